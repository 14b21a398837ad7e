"""`load`: find an instance, tell its format, and hand it to that format's reader."""

import difflib
import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path

from .._paths import DATA
from ..problems import QAP, TSP
from . import qaplib, tsplib
from .source import FileError, Source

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
_TSPLIB = re.compile(r"(?i)\s*(EDGE_WEIGHT_\w+|\w+_SECTION|DIMENSION\s*:\s*\d+)\s*(:|$)")


def load(
    source: str | os.PathLike[str], *, data: bytes | None = None, encoding: str | None = None
) -> TSP | QAP:
    """A bundled instance by its name, or the instance in a file.

    With `data`, those bytes are the file, and `source` is only its name. `encoding` is for text in
    a code page other than Western European Windows.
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
        problem = _read(file)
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


def _read(source: Source) -> TSP | QAP:
    rest = source.lines()
    first = list(islice((line for line in rest if line[1].strip()), 40))
    lines = chain(first, rest)
    if not first:
        raise source.error("the file is empty")
    if source.suffix in (".tsp", ".atsp") or any(_TSPLIB.match(text) for _, text in first):
        return tsplib.read(source, lines)
    return qaplib.read(source, lines)
