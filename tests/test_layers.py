"""Imports point one way, and the core stays light."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

ROOT = Path(__file__).parents[1]
ABOVE_THE_CORE = ["study", "views", "course", "cli", "__main__"]


def height(module):
    part = [*module.split("."), ""][1]
    return ABOVE_THE_CORE.index(part) if part in ABOVE_THE_CORE else -1


def test_imports_point_one_way():
    edges = []
    for path in ROOT.glob("sppbo_core/**/*.py"):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                base = resolve_name(
                    "." * node.level + (node.module or ""), module.rsplit(".", 1)[0]
                )
                edges += [(module, f"{base}.{alias.name}") for alias in node.names]
            elif isinstance(node, ast.Import):
                edges += [(module, alias.name) for alias in node.names]
    inner = [(a, b) for a, b in edges if b.startswith("sppbo_core")]
    assert inner and not [(a, b) for a, b in inner if height(b) > height(a)]


def test_the_core_loads_nothing_heavy():
    code = "import sys, sppbo_core as sp; sp.solve(sp.load('nug12'), None, 5); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    heavy = {"IPython", "ipywidgets", "jupyterlab", "matplotlib", "pandas", "dask", "networkx"}
    assert "numba" in loaded and not heavy & set(loaded)
