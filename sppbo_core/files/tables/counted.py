"""Files that begin with a size n. QAPLIB's two matrices may follow, or n points, or one matrix."""

from collections.abc import Iterator
from itertools import chain

from ...problems import QAP, TSP
from .. import qaplib
from ..numbers import is_number
from ..options import spelled
from ..source import FileError, Line, Source
from . import cells, shapes


def read(source: Source, lines: Iterator[Line]) -> TSP | QAP:
    """Read a file that begins with its size. The count of numbers after it shows what it is."""
    filled = (line for line in lines if not qaplib.is_comment(line[1]) and not _is_end(line[1]))
    first = next(filled)
    n = source.size(first[1].strip(), "the size on the first line", first[0])
    body, count = [], 0
    for line in filled:
        body.append(line)
        count += len(line[1].split())
        if count > 2 * n * n + 1000:
            break
    try:
        return qaplib.read(source, [first, *body])
    except FileError as error:
        refusal = error
    if not body or (count == 2 * n * n and n > 2):
        raise refusal

    rows = _in_rows_of(n, body) if count == n * n else body
    try:
        problem = shapes.read(source, *cells.text_rows(source, chain(rows, filled)))
    except FileError:
        if sum(any(c.isdecimal() for c in text) for _, text in rows) == n:
            raise  # there is a row for each place, so the table's own fault is the cause
        problem = None
    if problem is None or problem.n != n:
        if problem is not None and problem.coordinates is not None and n > 2:
            message = f"the first line says {n}, but {problem.n} points follow"
            if problem.n < n:
                message += ". Is the file cut short?"
            raise source.error(message, first[0])
        raise refusal.adding(f"Nor is it a table of {n} places")
    source.remarks.append(f"the size from line {first[0]}")
    if count == n * n and source.suffix in qaplib.SUFFIXES and not source.options.shape:
        shape = "distances" if problem.coordinates is None else "points"
        source.warn(
            "there is one matrix, so this is read as a TSP. It may be a QAPLIB file that is cut "
            f"short. To confirm: {spelled({'shape': shape})}"
        )
    return problem


def _is_end(text: str) -> bool:
    return text.strip().upper() == "EOF"


def _in_rows_of(n: int, body: list[Line]) -> list[Line]:
    """The rows of a matrix may run on over several lines, or share one."""
    rows: list[Line] = []
    words: list[str] = []
    for line, text in body:
        words += text.split()
        if not all(map(is_number, words[-2:])):
            return body
        whole = len(words) - len(words) % n
        rows += [(line, " ".join(words[i : i + n])) for i in range(0, whole, n)]
        words = words[whole:]
    return rows
