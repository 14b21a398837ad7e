"""The files that each lesson of a handout needs. To find them, the students' copy is run."""

import copy
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup
from nbconvert.filters import markdown2html_mistune
from nbformat import NotebookNode

from ..._paths import NOTEBOOKS
from ..authoring import read
from ..book.belongings import Belongings, Files
from ..book.deck import is_lecture
from ..book.folder import answers_within
from ..book.runs import Runs
from ..book.trail import Trail
from ..exercises import Feedback
from . import checks, lessons, solutions

_UNFINISHED = "AssertionError", "NotImplementedError"
_RIGHT = repr(Feedback("right", ""))


def of(
    notebooks: Mapping[Path, NotebookNode], included: Sequence[Path], say: Callable[[str], None]
) -> dict[Path, Files]:
    """`notebooks` have lost their solutions. So a file that only a solution opens stays behind."""
    home = next(iter(notebooks)).parent.resolve()
    belongings = Belongings(home, included, say)
    found = {}

    def take(path: Path, trail: Trail, notebook: NotebookNode) -> None:
        files = belongings.of(path, trail, _linked(home, notebook))
        found[path] = {name: _checked(home / name, data) for name, data in files.items()}

    to_run = {}
    for path, notebook in notebooks.items():
        if _has_the_courses_code(path, notebook):
            take(path, Trail(), notebook)
        else:
            to_run[path] = copy.deepcopy(notebook)
    with closing(Runs(home, "handout", say, included=included).of(to_run)) as trails:
        for path, trail in trails:
            _mention_errors(path, to_run[path], say)
            _mention_solved_exercises(path, to_run[path], say)
            take(path, trail, to_run[path])
    belongings.tell()
    taken = {Path(name).parts[0] for files in found.values() for name in files}
    others = [x.name for x in sorted(home.glob("[!._]*")) if x.suffix != ".ipynb"]
    if left := [name for name in others if name not in taken]:
        more = f", and {len(left) - 10} more" if len(left) > 10 else ""
        say(f"These stay with you, unless you --include them: {', '.join(left[:10])}{more}")
    return found


def _has_the_courses_code(path: Path, notebook: NotebookNode) -> bool:
    """Our own lessons read no files, and to run them all would take minutes."""
    ours = NOTEBOOKS / path.name
    return ours.is_file() and _code(notebook) == _code(lessons.strip(ours, read(ours)))


def _code(notebook: NotebookNode) -> list[str]:
    return [cell.source for cell in notebook.cells if cell.cell_type == "code"]


def _mention_errors(path: Path, notebook: NotebookNode, say: Callable[[str], None]) -> None:
    for cell in notebook.cells:
        errors = [output for output in cell.get("outputs", []) if output.output_type == "error"]
        if errors and errors[0].ename not in _UNFINISHED and not checks.has_check(cell):
            say(
                f"warning: the students' {path.name} raises {errors[0].ename}: {errors[0].evalue}. "
                "If it would open a file after that, name the file with --include"
            )
            return


def _mention_solved_exercises(
    path: Path, notebook: NotebookNode, say: Callable[[str], None]
) -> None:
    """An author who has tried an exercise out may have left the answer in it."""
    for cell in filter(checks.has_check, notebook.cells):
        texts = [output.get("data", {}).get("text/plain", "") for output in cell.outputs]
        if any(text.startswith(_RIGHT) for text in texts):
            line = cell.source.strip().splitlines()[-1]
            say(f"warning: in the students' {path.name}, this is right already: {line}")


def _linked(home: Path, notebook: NotebookNode) -> Iterator[Path]:
    """The files that its texts and outputs show or link to. A browser opens those, not Python."""
    pages = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            pages.append(markdown2html_mistune(cell.source))
        for data in (output.get("data", {}) for output in cell.get("outputs", [])):
            pages += [
                data.get("text/html", ""),
                markdown2html_mistune(data.get("text/markdown", "")),
            ]
    for tag in BeautifulSoup("".join(pages), "html.parser").select("[src], [href]"):
        address = urlsplit(str(tag.get("src") or tag.get("href") or ""))
        file = Path(os.path.abspath(home / unquote(address.path)))
        is_local = not address.scheme and not address.netloc
        if is_local and file.suffix != ".ipynb" and os.path.isfile(file):
            yield file


def _checked(file: Path, data: bytes) -> bytes:
    """A notebook that another runs loses its solutions too. No other file may hold one."""
    if file.suffix == ".ipynb":
        notebook = read(file)
        if is_lecture(notebook):
            raise ValueError(f"the students would get {file}, whose notes are not for them")
        return lessons.as_bytes(lessons.strip(file, notebook))
    if file.suffix == ".py" and solutions.has_markers(data.decode(errors="replace")):
        raise ValueError(f"the students would get {file}, but it has a marked solution in it")
    if file.name.startswith(("key", "moodle-", "qti-")) and answers_within(file.parent):
        raise ValueError(f"the students would get {file}, which lies among the answers")
    return data
