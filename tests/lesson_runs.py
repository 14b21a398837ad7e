"""Each lesson is run once, in a kernel. All tests of it, and the live book's, use that run."""

import functools
import hashlib
import json
import pickle
import tempfile
from pathlib import Path
from types import SimpleNamespace

import nbformat

from sppbo_core.course.authoring import read
from sppbo_core.course.book.execute import How, run

ROOT = Path(__file__).parents[1]
KEPT = ROOT / ".pytest_cache/lessons"
# A last cell, which hands the lesson's names over. Of a map of weights it gives the costs, and any
# other view stays behind.
HAND_OVER = """
import contextlib, cloudpickle, types
from sppbo_core.views import WeightMap
from sppbo_core.views.base import LiveView

def _as_costs(view, _):
    return types.SimpleNamespace, (), {"costs": view.costs().copy}

LiveView.__reduce_ex__, WeightMap.__reduce_ex__ = None, _as_costs
_names = {}
for _name in set(globals()) - set(get_ipython().user_ns_hidden):
    with contextlib.suppress(Exception):
        if _name[0] != "_":
            _names[_name] = cloudpickle.dumps(globals()[_name])
with open("names.pickle", "wb") as _file:
    cloudpickle.dump(_names, _file)
"""


def fingerprint(*notebooks, root=ROOT):
    """It changes with these notebooks, and with any file of the package or of its data."""
    digest = hashlib.sha256()
    for path in *notebooks, *sorted([*root.glob("sppbo_core/**/*"), *root.glob("data/**/*")]):
        if path.is_file() and "__pycache__" not in path.parts:
            digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()


@functools.cache
def run_lesson(name):
    """The names that its cells define, what they have `printed`, and the notebook as it `ran`."""
    path = ROOT / f"notebooks/{name}.ipynb"
    made_from, source = fingerprint(path), read(path)
    source.cells.append(nbformat.v4.new_code_cell(HAND_OVER))
    with tempfile.TemporaryDirectory() as folder:
        ran = run(path, source, Path(folder), How(live=True, may_write=False))
        pickled = pickle.loads(Path(folder, "names.pickle").read_bytes())
    del ran.cells[-1]
    KEPT.mkdir(parents=True, exist_ok=True)
    (KEPT / f"{path.stem}.json").write_text(json.dumps([made_from, ran]), encoding="utf-8")
    outputs = [output for cell in ran.cells for output in cell.get("outputs", [])]
    printed = "".join(output.text for output in outputs if output.get("name") == "stdout")
    names = {name: pickle.loads(data) for name, data in pickled.items()}
    return SimpleNamespace(**names | {"ran": ran, "printed": printed})


def kept_or_run(path, source, cwd, how):
    """In place of `execute.run`, for a book that has a copy of one of the lessons."""
    kept = KEPT / f"{path.stem}.json"
    if how.live and kept.exists():
        made_from, notebook = json.loads(kept.read_bytes())
        if made_from == fingerprint(path):
            return nbformat.from_dict(notebook)
    return run(path, source, cwd, how)
