"""The lessons without their solutions, a sheet of problems for each student, and the key."""

import html
import json
import re
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

from .._paths import NOTEBOOKS
from .book.deck import is_lecture
from .book.folder import Folder
from .markup import inline
from .practice_problems import TOPICS, make

LIST = ".sppbo-handout.json"
_SOLUTION = re.compile(r"\s*<details>\s*<summary>Solution</summary>.*?</details>", re.DOTALL)
_STYLE = """
@page { margin: 1.5cm; }
body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; font: 11pt/1.4 sans-serif; }
h1 { font-size: 1.4em; overflow-wrap: anywhere; } h2 { margin: 1.2em 0 0; font-size: 1.1em; }
section { break-inside: avoid; } article + article { break-before: page; } p { margin: 0.5em 0; }
table { border-collapse: collapse; } th, td { padding: 1px 10px; border: 1px solid #999; }
.room { height: 2.4cm; border-bottom: 1px solid #999; } small { color: #555; }
"""


def write(
    target: Path, key: Path, seed: int | None, students: Sequence[str]
) -> list[tuple[str, Path]]:
    """Write all or nothing, and return what went where. Without a seed, only the lessons."""
    jobs = [("The lessons", target, _lessons())]
    if seed is not None:
        if key.resolve().is_relative_to(target.resolve()):
            raise ValueError(f"the key would lie in {target}, which the students get; move --key")
        names = _told_apart(students) or [""]
        width = len(str(len(names)))
        sheets = {
            f"{number:0{width}}-{_for_a_file(name)}.html": _page("Homework", [_sheet(name, seed)])
            for number, name in enumerate(names, 1)
        }
        answers = _page("The key", [_sheet(name, seed, worked=True) for name in names])
        jobs += [(f"{len(sheets)} sheet{'s' * (len(sheets) > 1)}", target / "homework", sheets)]
        jobs += [("The key", key, {"key.html": answers})]
    folders = [Folder(path, "handout", LIST) for _, path, _ in jobs]
    for folder, (_, _, files) in zip(folders, jobs, strict=True):
        folder.check(files)
    for folder, (_, _, files) in zip(folders, jobs, strict=True):
        folder.write(files)
    return [(what, path) for what, path, _ in jobs]


def _lessons() -> Mapping[str, bytes]:
    """The lecture stays behind, since its notes give the answers away."""
    files = {}
    for path in sorted(NOTEBOOKS.glob("*.ipynb")):
        notebook = json.loads(path.read_bytes())
        if is_lecture(notebook):
            continue
        for cell in notebook["cells"]:
            if cell["cell_type"] == "markdown":
                cell["source"] = _SOLUTION.sub("", "".join(cell["source"])).splitlines(
                    keepends=True
                )
            elif cell["cell_type"] == "code":  # in a checkout, the lecturer may have run them
                cell["outputs"], cell["execution_count"] = [], None
        notebook["metadata"].pop("widgets", None)
        files[path.name] = (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()
    return files


def _sheet(name: str, seed: int, worked: bool = False) -> str:
    """A student's problems follow from the seed and the name, whoever else is on the list."""
    kind = "Key" if worked else "Homework"
    parts = [f"<h1>{kind}{': ' * bool(name)}<bdi>{html.escape(name)}</bdi></h1>"]
    parts.append(f"<p>Give each answer as a fraction, or to two decimals. (Seed {seed}.)</p>")
    for number, (topic, (title, _)) in enumerate(TOPICS.items(), 1):
        problem = make(topic, f"{seed} {name}")
        after = '<div class="room"></div>'
        if worked:
            slips = (f"{answer:.2f}: {inline(words)}" for words, answer in problem.mistakes.items())
            after = f"{problem.worked()}<small>Usual mistakes:<br>{'<br>'.join(slips)}</small>"
        parts.append(f"<section><h2>{number}. {title}</h2>{problem.asked()}{after}</section>")
    return f"<article>{''.join(parts)}</article>"


def _page(title: str, sheets: Sequence[str]) -> bytes:
    head = f'<meta charset="utf-8"><title>{title}</title><style>{_STYLE}</style>'
    return f'<!doctype html>\n<html lang="en">{head}\n{"".join(sheets)}</html>\n'.encode(
        errors="replace"
    )


def _told_apart(students: Sequence[str]) -> list[str]:
    """Two students of one name get different problems."""
    times, names = Counter[str](), []
    for name in (unicodedata.normalize("NFC", " ".join(name.split())) for name in students):
        times[name] += 1
        names.append(name if times[name] == 1 else f"{name} ({times[name]})")
    return names


def _for_a_file(name: str) -> str:
    """Letters, digits and their accents of any script. The number before it makes it unique."""
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in name)
    return "-".join(kept.split())[:50] or "sheet"
