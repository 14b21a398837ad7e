"""Notebooks as nbgrader's source assignments: solutions between its markers, and graded checks."""

import ast
import json
import re
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from ..authoring import is_hidden
from ..book.belongings import Files
from ..book.runtime.names import bound_by
from . import checks, lessons, solutions

# nbgrader is told to skip the cells with this tag. No cell can have it, because a tag cannot hold
# a comma. So a student cannot make nbgrader skip a check.
_NO_TAG = "no tag, so that every check runs"
_CONFIG = f"""c = get_config()  # noqa: F821
c.CourseDirectory.course_id = "sppbo"
# Seconds for one cell. nbgrader's own 30 are too few for the first compiling of the kernels.
c.Execute.timeout = 120
# A check that is skipped earns its point, and a student can give any cell any tag.
c.Execute.skip_cells_with_tag = "{_NO_TAG}"
"""
_REPEATS = ast.For, ast.While, ast.ListComp, ast.GeneratorExp, ast.FunctionDef, ast.Lambda
_PYTHON = re.compile(r"^ *``` *(?:python3?|py)? *\n(.*?)^ *```", re.DOTALL | re.MULTILINE)
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def config(is_the_lecturers: bool) -> Files:
    """nbgrader's settings. It reads two files, so ours can stand beside one of the user's."""
    files = {"nbgrader_config.py": _CONFIG.encode()}
    if is_the_lecturers:
        guard = {"Execute": {"skip_cells_with_tag": _NO_TAG}}
        files["nbgrader_config.json"] = json.dumps(guard, indent=1).encode()
    return files


def marked_up(paths: Sequence[Path]) -> dict[Path, NotebookNode]:
    """An assignment for each notebook that has a check, with one point for each."""
    found = {}
    for path, notebook in lessons.for_students(paths):
        if _mark_up(path, notebook):
            notebook.metadata["kernelspec"] = _KERNEL
            found[path] = lessons.strip(path, notebook, for_nbgrader=True)
    if not found:
        raise ValueError(f"no notebook in {paths[0].parent} has a `check` that could be marked")
    return found


def files(assignments: Mapping[Path, NotebookNode], needs: Mapping[Path, Files]) -> Files:
    found: Files = {}
    for path, notebook in assignments.items():
        name = re.sub(r"[^\w.-]", "_", path.stem)  # nbgrader makes a pattern of it
        if f"source/{name}/{name}.ipynb" in found:
            raise ValueError(f"two notebooks would both be the assignment {name}; rename {path}")
        own = needs.get(path, {}) | {f"{name}.ipynb": lessons.as_bytes(notebook)}
        for file, data in own.items():
            if file.startswith("../"):
                raise ValueError(
                    f"nbgrader hands out one folder, so move {file} into {path.parent}"
                )
            found[f"source/{name}/{file}"] = data
    return found


def _mark_up(path: Path, notebook: NotebookNode) -> bool:
    """Returns whether there is anything to mark."""
    cells, graded = notebook.cells, dict[int, list[NotebookNode]]()
    for leading, following in list(checks.exercises(cells)):
        place = leading[-1]
        try:
            graded[place] = _take_checks(cells[place], sum(map(len, graded.values())))
            _place_solution([cells[at] for at in leading], [cells[at] for at in following])
        except (ValueError, SyntaxError) as error:
            raise ValueError(f"{path}, the check in cell {place + 1}: {error}") from None
    notebook.cells = []
    for place, cell in enumerate(cells):
        if is_hidden(cell):  # nbgrader puts it back, if a student has changed the answers in it
            _describe(cell, f"hidden-{place}", locked=True)
        if cell.source or place not in graded:
            notebook.cells.append(cell)
        notebook.cells += graded.get(place, [])
    return bool(graded)


def _take_checks(cell: NotebookNode, earlier: int) -> list[NotebookNode]:
    """Move each check into a graded cell of its own, which a student cannot edit."""
    statements = checks.statements(cell)
    if not statements:
        raise ValueError("its cell is no valid Python")
    graded: list[NotebookNode] = []
    lines = cell.source.split("\n")
    tags = [tag for tag in cell.metadata.get("tags", []) if tag != "skip-execution"]
    for statement in statements:
        for call in checks.calls_in(statement):
            around = [node for node in ast.walk(statement) if call in ast.walk(node)]
            if any(isinstance(node, _REPEATS) for node in around):
                raise ValueError("it stands in a loop or a function; give it a line of its own")
            number = earlier + len(graded) + 1
            arguments = str(ast.get_source_segment(cell.source, call)).partition("(")[2]
            source = f"from sppbo_core.course import require\n\nrequire({arguments}"
            graded.append(new_code_cell(source, id=f"graded-{number}", metadata={"tags": [*tags]}))
            _describe(graded[-1], f"check-{number}", grade=True, locked=True, points=1)
    for statement in reversed(statements):
        others = [other for other in statements if other is not statement]
        shares_a_line = any(_lines_of(other) & _lines_of(statement) for other in others)
        if _is_only_a_check(statement) and not shares_a_line:
            del lines[statement.lineno - 1 : statement.end_lineno]
    cell.source = "\n".join(lines).strip()
    return graded


def _lines_of(statement: ast.stmt) -> set[int]:
    return set(range(statement.lineno, int(statement.end_lineno or 0) + 1))


def _is_only_a_check(statement: ast.stmt) -> bool:
    """True of `check(…)`, `assert check(…)` and `print(check(…))`, but not `x = check(…)`."""
    return isinstance(statement, ast.Expr | ast.Assert) and bool(checks.calls_in(statement))


def _place_solution(leading: Sequence[NotebookNode], following: Sequence[NotebookNode]) -> None:
    """An author who knows nbgrader may have put it between its markers already."""
    marked = [c for c in leading if c.cell_type == "code" and solutions.has_markers(c.source)]
    for cell in marked:
        _describe_as_answer(cell)
    if not marked:
        _fill_in(leading, _solution(following))


def _solution(following: Sequence[NotebookNode]) -> str:
    for cell in following:
        if cell.cell_type == "code" and solutions.is_tagged(cell):
            return cell.source
        texts = [
            cell.source[fold.start : fold.end] for fold in solutions.solution_folds(cell.source)
        ]
        for text in [cell.source] if solutions.is_tagged(cell) else texts:
            if blocks := _PYTHON.findall(text):
                return textwrap.dedent(blocks[0]).strip()
    raise ValueError("no folded Solution with a block of Python follows it")


def _fill_in(cells: Sequence[NotebookNode], solution: str) -> None:
    """The solution goes into the last cell that gives one of its names a value."""
    answer = ast.parse(solution).body
    names = set(bound_by([s for s in answer if not isinstance(s, ast.Import | ast.ImportFrom)]))
    for cell in reversed(cells):
        if stubs := [s for s in checks.statements(cell) if names & set(bound_by([s]))]:
            lines = cell.source.split("\n")
            if len(stubs) == len(answer) == 1 and _is_body_for(answer[0], stubs[0]):
                place = slice(stubs[0].lineno - 1, stubs[0].end_lineno)
                lines[place] = [_with_body(stubs[0], answer[0], solution)]
            else:
                lines.insert(int(stubs[-1].end_lineno or 0), _between_markers(solution))
                for stub in filter(_is_blank_value, stubs):
                    lines[stub.lineno - 1] = f"# Write here: {lines[stub.lineno - 1]}"
            cell.source = "\n".join(lines)
            return _describe_as_answer(cell)
    raise ValueError(
        "its Solution gives a value to no name of the exercise. Write `answer = ...` above the "
        "check, and set `answer` in the Solution"
    )


def _is_blank_value(stub: ast.stmt) -> bool:
    is_one_line = isinstance(stub, ast.Assign) and stub.lineno == stub.end_lineno
    return is_one_line and "..." in ast.unparse(stub)


def _body(function: Any) -> list[ast.stmt]:
    return function.body[ast.get_docstring(function) is not None :]


def _is_body_for(answer: ast.stmt, stub: ast.stmt) -> bool:
    """Whether the stub is an empty function, and the answer is the same one with a body."""
    if not (isinstance(answer, ast.FunctionDef) and isinstance(stub, ast.FunctionDef)):
        return False
    is_empty = {ast.unparse(step) for step in _body(stub)} <= {"return ...", "...", "pass"}
    has_lines = bool(_body(answer)) and _body(answer)[0].lineno > answer.lineno
    return is_empty and has_lines and ast.dump(answer.args) == ast.dump(stub.args)


def _with_body(stub: Any, answer: Any, solution: str) -> str:
    head = [f"def {stub.name}({ast.unparse(stub.args)}):"]
    explained = ast.get_docstring(stub)
    if explained is not None:
        head.append(textwrap.indent(f'"""{explained}"""', "    "))
    body = textwrap.dedent("\n".join(solution.split("\n")[_body(answer)[0].lineno - 1 :]))
    return "\n".join([*head, textwrap.indent(_between_markers(body), "    ")])


def _between_markers(code: str) -> str:
    return f"### BEGIN SOLUTION\n{code}\n### END SOLUTION"


def _describe_as_answer(cell: NotebookNode) -> None:
    _describe(cell, f"answer-{re.sub(r'[^A-Za-z0-9]', '-', cell.id)}", solution=True)


def _describe(cell: NotebookNode, name: str, **facts: Any) -> None:
    plain = dict.fromkeys(["grade", "locked", "solution", "task"], False)
    cell.metadata["nbgrader"] = plain | {"grade_id": name, "schema_version": 3} | facts
