"""Where in a notebook's code `check` is called."""

import ast
import re
from collections.abc import Iterator

from nbformat import NotebookNode

from ..authoring import is_hidden


def statements(cell: NotebookNode) -> list[ast.stmt]:
    """The statements that a student sees. A magic or a shell command counts as `pass`."""
    if cell.cell_type != "code" or is_hidden(cell):
        return []
    try:
        return ast.parse(re.sub(r"(?m)^([ \t]*)[%!](?!=).*$", r"\1pass", cell.source)).body
    except SyntaxError:
        return []


def calls_in(statement: ast.AST) -> list[ast.Call]:
    """The calls that check an exercise. A problem's own method `check` is not one of them."""
    found = []
    for node in ast.walk(statement):
        if isinstance(node, ast.Call):
            name = ast.unparse(node.func).split(".")[-1]
            keywords = [word for word in node.keywords if word.arg in ("name", "answer")]
            if name in ("check", "require") and len(node.args) + len(keywords) == 2:
                found.append(node)
    return sorted(found, key=lambda call: (call.lineno, call.col_offset))


def has_check(cell: NotebookNode) -> bool:
    """Whether it calls a check, even if it is no valid Python until it is filled in."""
    if cell.cell_type != "code" or is_hidden(cell):
        return False
    if parsed := statements(cell):
        return any(map(calls_in, parsed))
    return bool(re.search(r"(?m)^[^#\n]*(?<![\w.])check\(", cell.source))


def exercises(cells: list[NotebookNode]) -> Iterator[tuple[range, range]]:
    """For each cell with a check: the places that lead up to it and end with it, and those after.

    Both reach as far as the neighbouring checks.
    """
    places = [place for place, cell in enumerate(cells) if has_check(cell)]
    for before, place, after in zip([-1, *places], places, [*places[1:], len(cells)], strict=False):
        yield range(before + 1, place + 1), range(place + 1, after)
