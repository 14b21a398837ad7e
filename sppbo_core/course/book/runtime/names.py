"""Which names a cell sets and which it reads. From that, the page knows what rests on what."""

import ast
from collections.abc import Iterator, Mapping, Sequence
from types import ModuleType
from typing import Any

import numpy as np

_IN_PLACE = "sort", "fill", "put", "resize"  # an array's other methods leave it as it is


def bound_by(nodes: Sequence[ast.AST]) -> Iterator[str]:
    """The global names that these statements would set."""
    for node in nodes:
        if isinstance(node, ast.alias):
            yield node.asname or node.name.partition(".")[0]
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            yield node.id
        elif not isinstance(node, ast.comprehension | ast.Lambda):
            yield from bound_by(list(ast.iter_child_nodes(node)))


def altered_by(nodes: Sequence[ast.AST], values: Mapping[str, Any]) -> Iterator[str]:
    """The names whose objects they may change, as with `x[0] = 1`, `x += 1` or `x.append(1)`."""
    for node in nodes:
        if isinstance(node, ast.AugAssign):
            yield _root(node.target)
        elif isinstance(node, ast.Attribute | ast.Subscript) and not isinstance(node.ctx, ast.Load):
            yield _root(node)
        elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            call = node.value
            value, method = values.get(_root(call)), getattr(call.func, "attr", None)
            is_safe = isinstance(value, np.ndarray) and method not in _IN_PLACE
            if method and not is_safe and not isinstance(value, ModuleType):
                yield _root(call)
        elif not isinstance(node, ast.FunctionDef | ast.Lambda):
            yield from altered_by(list(ast.iter_child_nodes(node)), values)


def read_by(node: ast.AST) -> set[str]:
    """The names that it reads, less those that a function or a comprehension has for itself."""
    if isinstance(node, ast.Name):
        return {node.id} if isinstance(node.ctx, ast.Load) else set()
    names = set[str]().union(*map(read_by, ast.iter_child_nodes(node)))
    if isinstance(node, ast.AugAssign):
        names.add(_root(node.target))
    if isinstance(node, ast.FunctionDef | ast.Lambda):
        own = {part.arg for part in ast.walk(node.args) if isinstance(part, ast.arg)}
        own |= set(bound_by(node.body)) if isinstance(node, ast.FunctionDef) else set()
        return names - own | read_by(node.args)
    if loops := getattr(node, "generators", None):
        return names - set(bound_by([loop.target for loop in loops])) | read_by(loops[0].iter)
    return names


def _root(node: Any) -> str:
    while isinstance(node, ast.Attribute | ast.Subscript | ast.Call):
        node = node.func if isinstance(node, ast.Call) else node.value
    return getattr(node, "id", "")


class Names:
    """Follows the cells as they run. A call reads whatever its function reads, so that is noted."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self._values, self._before = values, dict(values)
        self._inside: dict[str, set[str]] = {}

    def after(self, statements: Sequence[ast.stmt]) -> dict[str, list[str]]:
        """What these statements `use` and `make`, and which of the latter have just `changed`."""
        uses: set[str] = set()
        bound: set[str] = set()
        for statement in statements:
            read, own = read_by(statement), set(bound_by([statement]))
            uses |= self._through_functions(read) - bound
            for name in own:
                self._inside[name] = read if callable(self._values.get(name)) else set()
            bound |= own
        altered = set(altered_by(statements, self._values)) - {""}
        changed = {name for name in bound if self._values.get(name) is not self._before.get(name)}
        self._before = dict(self._values)
        found = {
            "uses": uses | altered - bound,
            "makes": bound | altered,
            "changed": changed | altered,
        }
        return {kind: sorted(names) for kind, names in found.items()}

    def _through_functions(self, names: set[str]) -> set[str]:
        more = names.union(*(self._inside.get(name, ()) for name in names))
        return names if more == names else self._through_functions(more)
