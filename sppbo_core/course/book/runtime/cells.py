"""Runs the cells of a lesson as a notebook would, in a Python that lacks some libraries.

A cell that needs one of those does not fail: it reports what it `lacks`, and so does any later cell
that uses one of its names. The page then shows the output from the build.
"""

import ast
import copy
import io
import linecache
import traceback
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass, field
from typing import Any

from ...._paths import Wanted
from ....files.source import FileError
from ....views.base import LiveView
from ....views.plots.in_page import Plot
from ...exercises import Feedback
from . import later
from .names import Names, bound_by

ABSENT = {"matplotlib", "pandas", "scipy", "numba", "tqdm", "platformdirs", "sqlite3", "dask"}
ABSENT |= {"IPython", "ipywidgets", "PIL"}
_LONGEST = 20_000  # characters of text from one cell
_FILE = "<cell, run "


@dataclass
class Result:
    """Each output is {"text": …}, {"error": …}, {"html": …} or {"view": …, "script": …}.

    After an error about a missing or faulty file comes {"wantsFile": True}.
    """

    outputs: list[dict[str, Any]] = field(default_factory=list)
    views: list[Any] = field(default_factory=list)
    lacks: str | None = None
    right: bool | None = None  # the verdict of a check
    fault: str | None = None  # the kind of error that ended the cell
    names: dict[str, list[str]] = field(default_factory=dict)  # see `Names.after`


class Cells:
    def __init__(self) -> None:
        self._names: dict[str, Any] = {"__name__": "__main__", "input": _no_input}
        self._names["display"] = self._display
        self._lost: dict[str, str] = {}  # a name that could not be made, and the library it needed
        self._result, self._runs, self._written = Result(), 0, 0
        self._traced = Names(self._names)

    def run(self, source: str) -> Result:
        self._result, self._runs, self._written = Result(), self._runs + 1, 0
        file, printed = f"{_FILE}{self._runs}>", _Printed(self)
        linecache.cache[file] = len(source), None, source.splitlines(keepends=True), file
        statements: list[ast.stmt] = []
        Plot.due.clear()
        try:
            statements += _one_import_each(ast.parse(source, file).body)
            later.want_those_of(statements)
            with redirect_stdout(printed), redirect_stderr(printed):
                self._execute(statements, file, is_quiet=source.rstrip().endswith(";"))
            self._display(*(plot for plot in Plot.due if plot not in self._result.views))
        except Wanted:
            raise
        except BaseException as error:
            self._result.outputs.append({"error": _explained(error, file)})
            self._result.fault = type(error).__name__
            if isinstance(error, FileError | FileNotFoundError):
                self._result.outputs.append({"wantsFile": True})
        self._result.names = self._traced.after(statements)
        return self._result

    def write(self, text: str) -> None:
        room, outputs = _LONGEST - self._written, self._result.outputs
        self._written += len(text)
        if room < 0 or not text:
            return
        if not outputs or "text" not in outputs[-1]:
            outputs.append({"text": ""})
        outputs[-1]["text"] += text[:room]
        if len(text) > room:
            outputs[-1]["text"] += "\n… and more, which is left out."

    def _execute(self, statements: list[ast.stmt], file: str, is_quiet: bool) -> None:
        sets_up = any(isinstance(s, ast.Import | ast.ImportFrom) for s in statements)
        for statement in statements:
            try:
                if isinstance(statement, ast.Expr) and statement is statements[-1]:
                    value = eval(
                        compile(ast.Expression(statement.value), file, "eval"), self._names
                    )
                    if not is_quiet:
                        self._show(value)
                else:
                    exec(compile(ast.Module([statement], []), file, "exec"), self._names)
            except (ImportError, NameError) as error:
                library = self._lacking(error)
                if library is None:
                    raise
                self._result.lacks = library
                # A cell of imports goes on, since its other imports are still of use. Any other
                # cell stops here, or it might leave half a result.
                for name in bound_by([statement] if sets_up else statements):
                    self._names.pop(name, None)
                    self._lost[name] = library
                if not sets_up:
                    return

    def _lacking(self, error: ImportError | NameError) -> str | None:
        if isinstance(error, NameError):
            return self._lost.get(error.name or "")
        library = (error.name or "").partition(".")[0]
        return library if library in ABSENT else None

    def _display(self, *values: Any) -> None:
        for value in values:
            self._show(value)

    def _show(self, value: Any) -> None:
        outputs = self._result.outputs
        if isinstance(value, Feedback):
            self._result.right = bool(value)
        if isinstance(value, LiveView):
            self._result.views.append(value)
            outputs.append({"view": vars(value)["number"], "script": value.script})
        elif not isinstance(value, type) and hasattr(value, "_repr_html_"):
            outputs.append({"html": value._repr_html_()})
        elif value is not None:
            self.write(f"{value!r}\n")


class _Printed(io.TextIOBase):
    def __init__(self, cells: Cells) -> None:
        self._cells = cells

    def write(self, text: str) -> int:
        self._cells.write(text)
        return len(text)


def _one_import_each(statements: list[ast.stmt]) -> Iterator[ast.stmt]:
    """So that `from sppbo_core import study, views` gives the views, at least."""
    for statement in statements:
        if isinstance(statement, ast.Import | ast.ImportFrom):
            for name in statement.names:
                single = copy.copy(statement)
                single.names = [name]
                yield single
        else:
            yield statement


def _explained(error: BaseException, file: str) -> str:
    """A traceback of the reader's own lines, without those of the libraries."""
    lines = []
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename.startswith(_FILE)]
    for frame in frames[:2] + frames[2:][-4:]:  # an endless recursion has a thousand
        cell = "this cell" if frame.filename == file else "an earlier cell"
        inside = "" if frame.name == "<module>" else f", in {frame.name}"
        lines.append(f"Line {frame.lineno} of {cell}{inside}:\n    {frame.line}\n")
    ending = "".join(traceback.format_exception_only(error))
    if isinstance(error, SyntaxError):
        ending = ending.replace(f'  File "{file}", line {error.lineno}', f"Line {error.lineno}:")
    return "".join([*lines, ending])[:_LONGEST]


def _no_input(prompt: object = "") -> str:
    raise RuntimeError("this page cannot ask for input; write the value into the cell")
