"""Writes the lessons as a static site, which opens from disk with no network."""

import importlib.resources
import json
import tempfile
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ..._paths import NOTEBOOKS
from .. import authoring
from . import deck, inputs, kept, pages
from . import live as live_book
from .folder import Folder
from .live import markup, search
from .runs import Runs

_HERE, _SEARCH = Path(__file__).parent, "search.js"


def build(
    target: Path,
    notebooks: Path | None,
    say: Callable[[str], None],
    *,
    live: bool = False,
    fresh: bool = False,
) -> Path:
    """Run the notebooks (unset: the course's), write the book, and return its first page.

    With `live`, the lessons run in the reader's browser. With `fresh`, no kept output is used.
    """
    home = (notebooks or NOTEBOOKS).resolve()
    lessons = authoring.notebooks_in(home)
    docs = sorted((home.parent / "docs").glob("[!.]*.md"))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        if live and not (home / live_book.PLAYGROUND).exists():
            lessons.append(Path(scratch, live_book.PLAYGROUND))
            nbformat.write(live_book.playground(), lessons[-1])
        names = {path: f"{path.stem}.html" for path in lessons}
        names |= {path: f"docs-{path.stem}.html" for path in docs}
        if len({name.lower() for name in [*names.values(), pages.INDEX]}) <= len(names):
            raise ValueError(
                f"two pages would have one name; is a notebook in {home} called index?"
            )
        folder, files = Folder(target), _assets()
        folder.check([*files, *names.values(), pages.INDEX])  # before minutes of running
        if live:
            files |= live_book.assets(say) | {_SEARCH: b""}
            files["mathjax-packed.js"] = live_book.packed(files["mathjax.js"])
            folder.check(files)

        finished, binder = {}, _Binder(home, names, live, fresh)
        # The course's own folder may be read-only. A user's may hold data for the notebooks.
        runs = Runs(home if notebooks else None, live, fresh, say)
        with closing(runs.of(lessons)) as executed:
            for path, notebook in executed:
                finished[path] = binder.page(path, notebook)
    made = {path: finished[path] for path in lessons}
    made |= {path: binder.page(path, path.read_text(encoding="utf-8")) for path in docs}
    for doubt in (doubt for page in made.values() for doubt in page.doubts):
        say(f"warning: {doubt}")
    if live:
        files[_SEARCH] = search.index(made.values())
    folder.write(files | pages.bound(made, live))
    return target / pages.INDEX


class _Binder:
    """Turns a notebook that has been run, or a text, into its page, unless that page is kept."""

    def __init__(self, home: Path, names: dict[Path, str], live: bool, fresh: bool) -> None:
        self._home, self._names, self._live, self._fresh = home, names, live, fresh
        self._book = inputs.digest(inputs.of_the_package(), list(names.values()))

    def page(self, path: Path, source: NotebookNode | str) -> pages.Page:
        name = "page", str(self._home), path.name, self._live
        made_from = inputs.digest(self._book, json.dumps(source, sort_keys=True))
        if not self._fresh and (found := kept.recall(name, made_from)):
            page = pages.Page(**found["page"])
            if inputs.of_files(map(Path, page.pictures)) == found["pictures"]:
                return page
        page = self._made(path, source)
        pictures = inputs.of_files(map(Path, page.pictures))
        kept.keep(name, made_from, {"page": vars(page), "pictures": pictures})
        return page

    def _made(self, path: Path, source: NotebookNode | str) -> pages.Page:
        tasks = []
        if isinstance(source, str):
            body = pages.doc(source)
        else:
            if self._live:
                markup.fold_code(source)
            body = pages.lesson(source)
            if self._live:
                tasks = markup.prepare(body, source)
            if deck.is_lecture(source):
                deck.gather(body, source)
        words = search.words_of(body) if self._live else []
        return replace(pages.page(path, body, self._names), tasks=tasks, words=words)


def _assets() -> dict[str, bytes]:
    # MathJax's SVG build is one file and needs no fonts, so a page on disk can load it.
    mathjax = importlib.resources.files("mathjax") / "static" / "mathjax"
    return {
        "book.css": (_HERE / "book.css").read_bytes(),
        "mathjax.js": (mathjax / "es5" / "tex-svg-full.js").read_bytes(),
        "mathjax-licence.txt": (mathjax / "LICENSE").read_bytes(),
    }
