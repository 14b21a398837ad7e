"""A lesson's own code, run without a kernel."""

import contextlib
import io
from pathlib import Path
from types import SimpleNamespace

import matplotlib as mpl
import numpy as np

from sppbo_core.course import authoring

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"


def cells_of(path):
    """As they were written: without the folds in which the covered ones are stored."""
    return authoring.read(path).cells


def run_lesson(name, without=()):
    """The names that its cells define, and what they print. Cells that hold `without` are left."""
    cells = cells_of(NOTEBOOKS / f"{name}.ipynb")
    sources = [cell["source"] for cell in cells if cell["cell_type"] == "code"]
    names, printed = {}, io.StringIO()
    with contextlib.redirect_stdout(printed), np.printoptions(), mpl.rc_context():
        for source in sources:
            if not any(words in source for words in (*without, "predict(", "try_out(")):
                exec(source, names)
            elif "try_out(" in source:
                exec(source.partition("try_out(")[0], names)
    return SimpleNamespace(**names, printed=printed.getvalue())


def assert_pictures_and_no_warning(cells):
    """For the cells of a lesson that has been run."""
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    said = "".join("".join(o["text"]) for o in outputs if o.get("name") == "stderr")
    assert "Warning" not in said
