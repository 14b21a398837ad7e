"""A lesson's cells, and what must hold for their outputs."""

from pathlib import Path

from sppbo_core.course import authoring

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"


def cells_of(path):
    """As they were written: without the folds in which the covered ones are stored."""
    return authoring.read(path).cells


def assert_pictures_and_no_warning(cells):
    """For the cells of a lesson that has been run."""
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    said = "".join("".join(o["text"]) for o in outputs if o.get("name") == "stderr")
    assert "Warning" not in said
