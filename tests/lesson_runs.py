"""Each lesson is run once, by `test_notebooks.py`. The live book's tests reuse its outputs."""

import hashlib
from pathlib import Path

import nbformat

from sppbo_core.course.authoring import read
from sppbo_core.course.book.execute import How, run

ROOT = Path(__file__).parents[1]


def fingerprint(*notebooks, root=ROOT):
    """It changes with these notebooks, and with any file of the package or of its data."""
    digest = hashlib.sha256()
    for path in *notebooks, *sorted([*root.glob("sppbo_core/**/*"), *root.glob("data/**/*")]):
        if path.is_file() and "__pycache__" not in path.parts:
            digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()


def run_and_keep(cache, path, cwd):
    before, notebook = (
        fingerprint(path),
        run(path, read(path), cwd, How(live=True, may_write=False)),
    )
    cache.set(f"lessons/{path.stem}", [before, notebook])
    return notebook


def kept_or_run(cache, path, source, cwd, how):
    made_from, notebook = cache.get(f"lessons/{path.stem}", [None, None])
    is_fresh = how.live and made_from == fingerprint(path)
    return nbformat.from_dict(notebook) if is_fresh else run(path, source, cwd, how)
