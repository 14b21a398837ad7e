"""`load`: find an instance, tell its format, and hand it to that format's reader."""

import difflib
import io
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path

from .._paths import DATA
from ..problems import QAP, TSP
from . import cells, distances, points, qaplib, tables, tsplib
from .source import FileError, Line, Source

# The instances in data/instances, with their proven optima.
BUNDLED = {
    "burma14": 3323,
    "br17": 39,
    "berlin52": 7542,
    "rat195": 2323,
    "a280": 2579,
    "pr439": 107217,
    "nug12": 578,
    "lipa20a": 3683,
    "lipa60a": 107218,
    "lipa70a": 169755,
    "lipa90a": 360630,
}
SUFFIXES = ".tsp", ".atsp", ".dat", ".csv", ".tsv", ".txt", ".xlsx", ".gz"
_TSPLIB = re.compile(r"(?i)\s*(EDGE_WEIGHT_\w+|\w+_SECTION|DIMENSION\s*:\s*\d+)\s*(:|$)")


def load(
    source: str | os.PathLike[str],
    *,
    data: bytes | None = None,
    encoding: str | None = None,
    geographic: bool | None = None,
) -> TSP | QAP:
    """A bundled instance by its name, or the instance in a file.

    With `data`, those bytes are the file, and `source` is only its name. `encoding` is for text in
    a code page other than Western European Windows. `geographic` says that a table of points
    without a header holds latitude and longitude.
    """
    optimum = None
    if data is None and isinstance(source, str) and source.lower() in BUNDLED:
        optimum = BUNDLED[source.lower()]
        source = next((DATA / "instances").glob(f"{source.lower()}.*"))
    elif data is None and isinstance(source, str) and _is_unknown_name(source):
        close = difflib.get_close_matches(source.lower(), BUNDLED, 1)
        hint = f"Did you mean {close[0]}?" if close else f"Bundled: {', '.join(BUNDLED)}"
        raise FileError(f"{source!r} is neither a file nor a bundled instance. {hint}")
    with opened(source, data, encoding) as file:
        problem = _read(file, geographic)
    problem.optimum = optimum
    return problem


@contextmanager
def opened(
    path: str | os.PathLike[str], data: bytes | None = None, encoding: str | None = None
) -> Iterator[Source]:
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"expected a name or the path of a file, not a {type(path).__name__}")
    name = os.fspath(path)
    try:
        with open(os.path.expanduser(name), "rb") if data is None else io.BytesIO(data) as stream:
            source = Source(stream, name, encoding)
            with source.blamed():
                yield source
    except OSError as error:
        raise FileError(f"{name}: {error.strerror or error}") from None


def _is_unknown_name(source: str) -> bool:
    return Path(source).name == source and not os.path.exists(source)


def _read(source: Source, geographic: bool | None) -> TSP | QAP:
    if source.head.startswith(b"PK\x03\x04"):
        return _table(tables.find(source, cells.workbook_rows(source), ""), geographic)
    if source.head.startswith(b"\xd0\xcf\x11\xe0"):
        raise source.error("this is an old or a locked workbook; save it as plain xlsx or CSV")
    if source.suffix in (".sln", ".tour"):
        raise source.error("this is a solution, not an instance; see load_solution")
    rest = source.lines()
    first, size = [], 0
    for line in rest:  # enough to tell the format, but no more: a header may claim too much
        if line[1].strip():
            first.append(line)
            size += len(line[1])
        if len(first) == 40 or size > 1 << 20:
            break
    if not first:
        raise source.error("the file is empty")
    lines = chain(first, rest)
    opening = next((text[:80] for _, text in first if not qaplib.is_comment(text)), "")
    if source.suffix in (".tsp", ".atsp") or any(_TSPLIB.match(text) for _, text in first):
        reader: Callable[[Source, Iterator[Line]], TSP | QAP] = tsplib.read
    elif source.suffix in (".dat", ".qap") or (
        source.suffix not in (".csv", ".tsv") and re.fullmatch(r"\s*0*[1-9]\d*\s*", opening)
    ):
        reader = qaplib.read
    else:
        return _table(tables.find(source, *cells.text_rows(source, lines)), geographic)
    if geographic:
        raise source.error("only a table of points can be read as latitude and longitude")
    return reader(source, lines)


def _table(table: tables.Table, geographic: bool | None) -> TSP:
    layout = None if geographic else distances.layout(table)
    return distances.read(table, layout) if layout else points.read(table, geographic)
