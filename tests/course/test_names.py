"""From a cell's code, the live book works out what rests on what."""

import ast

import pytest

from sppbo_core.course.book.runtime.names import Names

BEFORE = "import numpy as np\nn, rows, a = 2, [], np.zeros(2)\ndef f(x): return x * n"


@pytest.mark.parametrize(
    ("source", "uses", "changed"),
    [
        ("m = n + 1", "n", "m"),
        ("n = 2", "", ""),
        ("n = 3\nm = n", "", "m n"),
        ("n += 1", "n", "n"),
        ("m = f(1)", "f n", "m"),
        ("m = [n for n in rows]", "rows", "m"),
        ("rows.append(1)", "rows", "rows"),
        ("a[0] = 1", "a", "a"),
        ("a.mean()", "a", ""),
        ("a.sort()", "a", "a"),
        ("np.mean(a)", "a np", ""),
    ],
)
def test_what_a_cell_uses_and_changes(source, uses, changed):
    values = {"__builtins__": {"__import__": __import__}}
    names = Names(values)
    for code in BEFORE, source:
        exec(code, values)
        found = names.after(ast.parse(code).body)
    assert (found["uses"], found["changed"]) == (uses.split(), changed.split())
