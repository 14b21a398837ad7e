"""Solutions in and out: TSPLIB's .tour, QAPLIB's .sln, and CSV with the user's labels."""

import csv
import gzip
import io
import math
import os
import re
import secrets
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..problems import QAP, TSP, Permutation, Problem
from .numbers import is_number, parse
from .qaplib import is_comment
from .source import Source, opened
from .tsplib import KEYWORD

Entry = tuple[int, float]  # a number, after the line that it is on
Columns = dict[str, Sequence[Any]]  # by their headings


def load_solution(
    path: str | os.PathLike[str], problem: Problem, *, data: bytes | None = None
) -> np.ndarray:
    """The solution of `problem` in a .tour file (TSP) or a .sln file (QAP), counting from 0.

    path: the file, which may be gzipped.
    problem: the TSP or QAP that it solves.
    data: these bytes are the file, and `path` is only its name.
    """
    if not isinstance(problem, TSP | QAP):
        raise ValueError(f"solution files are for a TSP or a QAP, not for {problem!r}")
    with opened(path, data) as source:
        if source.suffix in (".tour", ".sln", ".csv") and source.suffix != _suffix(problem):
            raise source.error(f"a {type(problem).__name__} reads {_suffix(problem)} files")
        if isinstance(problem, TSP):
            return _read_tour(source, problem)
        return _read_sln(source, problem)


def save_solution(path: str | os.PathLike[str], problem: Problem, solution: ArrayLike) -> None:
    """Write a .tour (TSP), .sln (QAP) or .csv file. If that fails, an older file is unharmed.

    path: where to write. Its suffix gives the format, and a further .gz packs it.
    problem: the problem that is solved. A .csv file suits any.
    solution: as a run gives it. For a TSP that is the cities in the order visited, from 0.
    """
    target = check_target(path, problem)
    checked = problem.check(solution)
    name = os.fspath(path).lower()
    if name.removesuffix(".gz").endswith(".csv"):
        data = as_csv(columns_of(problem, checked))
    else:
        assert isinstance(problem, TSP | QAP)
        text = _tour(problem, checked) if isinstance(problem, TSP) else _sln(problem, checked)
        data = text.encode("utf-8", "replace")
    replace_whole(target, gzip.compress(data, mtime=0) if name.endswith(".gz") else data)


def replace_whole(target: Path, data: bytes) -> None:
    """Write a file. If that fails on the way, an older one is unharmed."""
    draft = _draft(target)
    try:
        draft.write_bytes(data)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def check_target(path: str | os.PathLike[str], problem: Problem) -> Path:
    """Where `save_solution` would write, or a ValueError if it could not."""
    if not isinstance(problem, Problem):
        raise ValueError(f"problem must be a problem such as load('berlin52'), not {problem!r}")
    name, target = os.fspath(path), Path(os.path.realpath(os.path.expanduser(path)))
    if target.exists() and not target.is_file():
        raise ValueError(f"cannot write {name}: it is a folder or a device, not a file")
    if isinstance(problem, TSP | QAP):
        endings, advice = [_suffix(problem), ".csv", ".txt"], f"{_suffix(problem)} or .csv"
    else:
        endings, advice = [".csv"], ".csv"
    if not name.lower().removesuffix(".gz").endswith(tuple(endings)):
        kind = type(problem).__name__
        raise ValueError(f"cannot write {name}: for a {kind}, end it in {advice}")
    try:
        if target.exists():
            target.open("ab").close()
        draft = _draft(target)
        draft.touch()
        draft.unlink()
    except OSError as error:
        cause = error.strerror if target.parent.is_dir() else "its folder does not exist"
        raise ValueError(f"cannot write {name}: {cause}") from None
    return target


def _draft(target: Path) -> Path:
    return target.with_name(f".sppbo-{secrets.token_hex(8)}")


def _suffix(problem: Problem) -> str:
    return ".tour" if problem.is_tour else ".sln"


def _node_numbers(problem: TSP) -> list[int]:
    """The labels if they can serve as TSPLIB's node numbers; otherwise 1 to n."""
    usable = all(type(label) is int and 0 < label < 2**53 for label in problem.labels)
    if usable and len(set(problem.labels)) == problem.n:
        return list(problem.labels)
    return list(range(1, problem.n + 1))


def _tour(problem: TSP, tour: np.ndarray) -> str:
    numbers = _node_numbers(problem)
    lines = [
        f"NAME: {' '.join(problem.name.split())}.tour",
        f"COMMENT: Length {problem.cost(tour)}",
        "TYPE: TOUR",
        f"DIMENSION: {problem.n}",
        "TOUR_SECTION",
        *(str(numbers[city]) for city in tour),
        "-1",
        "EOF",
    ]
    return "\n".join(lines) + "\n"


def _sln(problem: QAP, solution: np.ndarray) -> str:
    locations = np.argsort(solution) + 1  # QAPLIB lists the location of each facility
    return f"{problem.n} {problem.cost(solution)}\n{' '.join(map(str, locations))}\n"


def columns_of(problem: Problem, solution: np.ndarray) -> Columns:
    """A row for each component, with its value under the user's own label."""
    values = solution.tolist()
    if isinstance(problem, Permutation):
        values = [problem.labels[value] for value in values]
    if isinstance(problem, TSP):
        return {"stop": range(1, problem.n + 1), "city": values}
    if isinstance(problem, QAP):
        return {"location": problem.locations, "facility": values}
    # A tour's nouns are for a thing and the next one, and two columns need two headings.
    if problem.is_tour or problem.component_noun == problem.value_noun:
        return {"component": range(problem.n), "value": values}
    return {problem.component_noun: range(problem.n), problem.value_noun: values}


def as_csv(columns: Columns) -> bytes:
    text = io.StringIO()
    rows = [list(columns), *zip(*columns.values(), strict=True)]
    csv.writer(text).writerows(map(_inert, row) for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")  # Excel needs the mark


def _inert(label: Any) -> str:
    """An apostrophe keeps a spreadsheet from taking a label for a formula."""
    text = str(label)
    return "'" + text if re.match(r"\s*[=+\-@]", text) and not is_number(text) else text


def _read_tour(source: Source, problem: TSP) -> np.ndarray:
    entries: list[Entry] = []
    line = 1
    for line, text in source.lines():
        match = KEYWORD.match(text)
        key, value = (match[1].upper(), match[2].strip()) if match else ("", text)
        if key == "EOF":
            break
        if key == "DIMENSION" and source.size(value, key, line) != problem.n:
            raise source.error(f"DIMENSION is {value}, but the instance has {problem.n}", line)
        if key == "TYPE" and not value.upper().startswith("TOUR"):
            raise source.error("this is not a file of TYPE: TOUR", line)
        if key in ("", "TOUR_SECTION") and not is_comment(value):
            entries += _entries(source, line, value, problem.n + 2 - len(entries))
        if any(number == -1 for _, number in entries[-1:]) or len(entries) > problem.n + 1:
            break
    entries = entries[: next((k for k, (_, v) in enumerate(entries) if v == -1), None)]
    if len(entries) == problem.n + 1 and entries[0][1] == entries[-1][1]:
        entries.pop()  # the way home
    numbers = _node_numbers(problem)
    if any(number == 0 for _, number in entries):
        own = all(type(x) is int for x in problem.labels) and 0 in problem.labels
        numbers = list(problem.labels if own else range(problem.n))
    return _permutation(source, entries, numbers, line)


def _read_sln(source: Source, problem: QAP) -> np.ndarray:
    n, line = problem.n, 1
    entries: list[Entry] = []
    for line, text in source.lines():
        if len(entries) > n + 2 or text.strip().upper() == "EOF":
            break
        if not is_comment(text):
            entries += _entries(source, line, text, n + 3 - len(entries))
    if len(entries) < 2 or entries[0][1] != n:
        raise source.error(f"a .sln file starts with the size, here {n}, and the cost", line)
    (cost_line, stated), entries = entries[1], entries[2:]
    first = 0 if any(number == 0 for _, number in entries) else 1
    listed = _permutation(source, entries, list(range(first, first + n)), line)
    # Some of QAPLIB's files list the inverse permutation. Only the cost tells.
    orders = np.argsort(listed), listed
    costs = [problem.cost(order) for order in orders]
    gaps = [abs(cost - stated) for cost in costs]
    if not (min(gaps) == 0 if problem.integral else math.isclose(stated + min(gaps), stated)):
        raise source.error(
            f"it states the cost {stated:.15g}, but this solution costs {costs[0]}, and its "
            f"inverse {costs[1]}. Is it for another instance?",
            cost_line,
        )
    return orders[gaps.index(min(gaps))]


def _entries(source: Source, line: int, text: str, most: int) -> list[Entry]:
    numbers = next(parse(source, line, text.replace(",", " ")))
    return [(line, number) for number in numbers[:most].tolist()]


def _permutation(source: Source, entries: list[Entry], numbers: list[int], end: int) -> np.ndarray:
    index: dict[float, int] = {number: i for i, number in enumerate(numbers)}
    seen: dict[float, int] = {}
    for line, number in entries:
        if number not in index:
            raise source.error(f"the instance has no number {number:.15g}", line)
        if number in seen:
            raise source.error(f"{number:.0f} is repeated from line {seen[number]}", line)
        seen[number] = line
    if len(seen) < len(numbers):
        message = f"only {len(seen)} of the {len(numbers)} numbers. Is the file cut short?"
        raise source.error(message, end)
    return np.array([index[number] for number in seen])
