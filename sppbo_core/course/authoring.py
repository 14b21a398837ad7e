"""What the books and the handouts ask of a notebook, be it the course's or a lecturer's own."""

from pathlib import Path

import nbformat
from nbformat import NotebookNode

from . import folds

HIDDEN = "hide-cell"  # the tag of a cell that students do not see. Its code still runs.


def notebooks_in(folder: Path) -> list[Path]:
    found = sorted(folder.glob("[!.]*.ipynb"))
    if not found:
        hint = "; name the folder that it lies in" if folder.is_file() else ""
        raise ValueError(f"there are no notebooks in {folder}{hint}")
    return found


def read(path: Path) -> NotebookNode:
    """The notebook, with an id for each cell. It is refused if a prediction would hide nothing.

    Its covered cells come out of their folds: a book and a handout each fold them in their own way.
    """
    try:
        notebook = nbformat.reads(path.read_bytes().decode("utf-8-sig"), as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError):
        raise ValueError(f"{path} is no notebook, or it is damaged") from None
    notebook.nbformat_minor = max(5, notebook.nbformat_minor)
    tags = {tag for cell in notebook.cells for tag in cell.metadata.get("tags", [])}
    for number, cell in enumerate(notebook.cells):
        cell.setdefault("id", f"cell-{number}")
        folds.unfold(cell)
    for number, tag in folds.hides_in(notebook):
        if tag not in tags:
            raise ValueError(
                f"{path}, cell {number + 1}: the prediction hides the cells with the tag {tag!r}, "
                "but no cell has that tag"
            )
    return notebook


def is_hidden(cell: NotebookNode) -> bool:
    return HIDDEN in cell.metadata.get("tags", [])
