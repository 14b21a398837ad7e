"""Notebooks as the students get them: with hints and checks, but no solutions and no outputs."""

import copy
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from urllib.parse import unquote

import nbformat
from nbformat import NotebookNode

from ..authoring import is_hidden, read
from ..book.deck import is_lecture
from ..folds import fold_covered
from . import checks, solutions

_FOLDED = "# Run this cell. Its code is folded, because it holds answers.\n"


def for_students(paths: Sequence[Path]) -> Iterator[tuple[Path, NotebookNode]]:
    """A lecture stays behind, since its notes give the answers away."""
    for path in paths:
        notebook = read(path)
        if not is_lecture(notebook):
            yield path, notebook


def stripped(paths: Sequence[Path], say: Callable[[str], None]) -> dict[Path, NotebookNode]:
    """The lessons without their solutions. It raises where one may have stayed."""
    found = {}
    for path, notebook in for_students(paths):
        _look_for_leaks(path, notebook, say)
        found[path] = strip(path, notebook)
    if not found:
        raise ValueError(f"{paths[0].parent} has only lectures, whose notes are not for students")
    return found


def _look_for_leaks(path: Path, notebook: NotebookNode, say: Callable[[str], None]) -> None:
    cells = notebook.cells
    for leading, following in checks.exercises(cells):
        where = f"{path.name}, the check in cell {leading.stop}"
        after = [cells[place] for place in following if not is_hidden(cells[place])]
        code = [cells[place] for place in leading if cells[place].cell_type == "code"]
        if any(map(solutions.holds_one, code + after)):
            continue
        for suspect in (suspect for cell in after for suspect in solutions.suspects(cell)):
            raise ValueError(
                f"{where} has no known solution, and {suspect} may be it. If so, give its cell "
                'the tag "solution", or put it into a <details class="solution">. If it is for the '
                'students, use <details class="hint">'
            )
        say(f"warning: {where} has no known solution, so nothing was taken out for it")
    texts = [cell.source for cell in cells if cell.cell_type != "code" and not is_hidden(cell)]
    summaries = {fold.summary for text in texts for fold in solutions.solution_folds(text)}
    if unusual := sorted(s for s in summaries if not s.casefold().startswith("solution")):
        say(f"{path.name}: these folds count as solutions: {', '.join(map(repr, unusual))}")


def strip(path: Path, notebook: NotebookNode, for_nbgrader: bool = False) -> NotebookNode:
    """A copy without solutions and outputs, whose hidden code is folded.

    for_nbgrader: whether to leave the code of the cells that nbgrader will blank by itself.
    """
    notebook, kept = copy.deepcopy(notebook), []
    for number, cell in enumerate(notebook.cells, 1):
        if solutions.is_tagged(cell) or (is_hidden(cell) and cell.cell_type != "code"):
            continue
        original = cell.source
        roles = cell.metadata.get("nbgrader", {})
        if not (for_nbgrader and (roles.get("solution") or roles.get("grade"))):
            try:
                cell.source = solutions.blanked(cell)
            except ValueError as error:
                raise ValueError(f"{path}, cell {number}: {error}") from None
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
            if is_hidden(cell):
                _fold(cell)
        else:
            cell.source = solutions.without_folds(cell.source)
            if cell.source != original and not cell.source.strip():
                continue
            for name in list(cell.get("attachments", {})):
                if name not in unquote(cell.source):
                    del cell.attachments[name]
        kept.append(cell)
    notebook.cells = kept
    notebook.metadata.pop("widgets", None)
    return notebook


def as_bytes(notebook: NotebookNode) -> bytes:
    """With the outcomes of its predictions folded away."""
    folded = copy.deepcopy(notebook)
    fold_covered(folded)
    return f"{nbformat.writes(folded)}\n".encode()


def _fold(cell: NotebookNode) -> None:
    """JupyterLab still shows the first line of a folded cell. `cellView` is Colab's way to fold."""
    if not cell.source.startswith(("%%", _FOLDED)):
        cell.source = _FOLDED + cell.source
    cell.metadata.setdefault("jupyter", {})["source_hidden"] = True
    cell.metadata["cellView"] = "form"
