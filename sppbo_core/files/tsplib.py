"""TSPLIB instances of type TSP and ATSP."""

import re
from collections.abc import Callable, Iterable

import numpy as np

from ..problems import MAX_N, TSP, metrics
from ..problems.inputs import first_fault
from . import directions, measuring
from .numbers import Numbers, is_number, parse
from .options import spelled
from .source import Line, Source, shown

KEYWORD = re.compile(r"\s*([A-Za-z][A-Za-z0-9_]*)\s*[:=]?(.*)")
_HEADERS = "NAME", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"

# The columns that each format lists for row i of n.
_COLUMNS: dict[str, Callable[[int, int], range]] = {
    "FULL_MATRIX": lambda i, n: range(n),
    "UPPER_ROW": lambda i, n: range(i + 1, n),
    "LOWER_ROW": lambda i, n: range(i),
    "UPPER_DIAG_ROW": lambda i, n: range(i, n),
    "LOWER_DIAG_ROW": lambda i, n: range(i + 1),
}
# One triangle by columns is the other by rows.
_COLUMNS |= {
    f"{one}_{diagonal}COL": _COLUMNS[f"{other}_{diagonal}ROW"]
    for one, other in (("UPPER", "LOWER"), ("LOWER", "UPPER"))
    for diagonal in ("", "DIAG_")
}


def read(source: Source, lines: Iterable[Line]) -> TSP:
    header = _Header(source)
    sections: dict[str, _Nodes | _Weights] = {}
    section: _Nodes | _Weights | None = None
    line = 0
    for line, text in lines:
        if text.lstrip()[:1] in ("", "#"):
            continue
        match = KEYWORD.match(text)
        key, value = (match[1].upper(), match[2].strip()) if match else ("", "")
        if key == "EOF":
            break
        if key.endswith("_SECTION"):
            if key in sections:
                raise source.error(f"there is a second {key}", line)
            section = sections[key] = _section(source, header, key, line)
            if value:
                section.add(line, value)
        elif key in _HEADERS:
            header.add(key, value, line)
        elif section and (not key or is_number(key) or not value or ":" not in text):
            section.add(line, text)
        elif not key and all(map(is_number, text.split()[:3])):
            raise source.error("numbers come before any section, such as NODE_COORD_SECTION", line)
    for _ in lines:  # a gzip's checksum comes last
        pass
    return _problem(source, header, sections, line)


class _Header:
    def __init__(self, source: Source) -> None:
        self.source, self.name = source, source.stem
        self.n: int | None = None
        self.words: dict[str, str] = {}

    def add(self, key: str, value: str, line: int) -> None:
        if key == "NAME":
            self.name = re.sub(r"(?i)\.a?tsp$", "", " ".join(value.split())) or self.name
            return
        word = value.split()[0].upper() if value else ""  # si175 has a name after its TYPE
        if self.words.setdefault(key, word) != word:
            raise self.source.error(f"{key} is given twice, with different values", line)
        if key == "DIMENSION":
            self.n = self.source.size(value, key, line)
            return
        known = {
            "TYPE": ["TSP", "ATSP"],
            "EDGE_WEIGHT_TYPE": ["EXPLICIT", *metrics.TSPLIB],
            "EDGE_WEIGHT_FORMAT": ["FUNCTION", *_COLUMNS],
        }[key]
        if (key, word) == ("TYPE", "TOUR"):
            raise self.source.error("this is a TOUR, not an instance; load its instance", line)
        if word not in known:
            message = f"{key} {shown(word)} is not supported, only {', '.join(known)}"
            raise self.source.error(message, line)


class _Nodes:
    """Lines of a node number and its coordinates."""

    def __init__(self, source: Source, header: _Header, key: str) -> None:
        self.source, self.header, self.key = source, header, key
        self.nodes: dict[int, tuple[int, list[float]]] = {}

    def add(self, line: int, text: str) -> None:
        node, *point = next(parse(self.source, line, text)).tolist() or [np.nan]
        error, n = self.source.error, self.header.n
        if not node.is_integer():
            raise error(f"a line of {self.key} starts with a node number, not {node:g}", line)
        if not np.isfinite(point).all():
            raise error(f"coordinates must be finite, not {shown(text.strip())}", line)
        if node in self.nodes:
            raise error(f"node {node:.0f} is repeated from line {self.nodes[node][0]}", line)
        if len(self.nodes) == (n or MAX_N):
            claim = f"DIMENSION is {n}" if n else f"the size limit is {MAX_N:,}"
            raise error(f"{claim}, but {self.key} has more nodes", line)
        self.nodes[int(node)] = line, point

    def points(self, width: int | None, last_line: int) -> tuple[list[int], np.ndarray]:
        """The node numbers in rising order, and their points."""
        for line, point in self.nodes.values():
            width = width or (3 if len(point) == 3 else 2)
            if len(point) != width:
                message = f"a node needs its number and {width} coordinates, not {len(point)}"
                raise self.source.error(message, line)
        n, count = self.header.n, len(self.nodes)
        if count != n if n else count < 2:
            claim = f"DIMENSION is {n}" if n else "a tour needs 2 nodes"
            message = f"{claim}, but {self.key} has {count}. Is the file cut short?"
            raise self.source.error(message, last_line)
        numbers = sorted(self.nodes)
        return numbers, np.array([self.nodes[number][1] for number in numbers])


class _Weights:
    def __init__(self, source: Source, header: _Header, line: int) -> None:
        n, form = header.n, header.words.get("EDGE_WEIGHT_FORMAT")
        if n is None or form is None or form not in _COLUMNS:
            message = "EDGE_WEIGHT_SECTION needs DIMENSION and a matrix's EDGE_WEIGHT_FORMAT first"
            raise source.error(message, line)
        self.rows = [_COLUMNS[form](i, n) for i in range(n)]
        self.full = form == "FULL_MATRIX"
        self.listed = np.empty((n, n) if self.full else sum(map(len, self.rows)))
        self.numbers = Numbers(source, self.listed, f"{form} with DIMENSION {n}")
        self.add = self.numbers.add

    def matrix(self, last_line: int) -> np.ndarray:
        self.numbers.check_full(last_line)
        n, start = len(self.rows), 0
        matrix = self.listed if self.full else np.zeros((n, n))
        for i, columns in enumerate(self.rows):
            row = self.numbers.values[start : start + len(columns)]
            start += len(columns)
            if i in columns:  # files put anything on the diagonal
                row[i - columns.start] = 0
            if not self.full:
                span = slice(columns.start, columns.stop)
                matrix[i, span] = matrix[span, i] = row
        self.numbers.check_weights("distances")
        return matrix


def _section(source: Source, header: _Header, key: str, line: int) -> _Nodes | _Weights:
    if key in ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"):
        return _Nodes(source, header, key)
    if key == "EDGE_WEIGHT_SECTION":
        return _Weights(source, header, line)
    raise source.error(f"{key} is not supported: only plain TSP and ATSP instances are", line)


def _problem(
    source: Source, header: _Header, sections: dict[str, _Nodes | _Weights], line: int
) -> TSP:
    weights, nodes = sections.get("EDGE_WEIGHT_SECTION"), sections.get("NODE_COORD_SECTION")
    kind = header.words.get("EDGE_WEIGHT_TYPE", "EXPLICIT" if weights else None)
    metric, picture = source.options.metric, None
    source.facts.append("TSPLIB")
    if kind is None and not metric:
        raise source.error(
            "EDGE_WEIGHT_TYPE is missing, so the distances are not defined. Add it, or give one "
            f"such as {spelled({'metric': 'EUC_2D'})}",
            line,
        )
    if kind == "EXPLICIT":
        source.allow("a TSPLIB file with a matrix", "directed")
        if not isinstance(weights, _Weights):
            raise source.error("EDGE_WEIGHT_SECTION is missing. Is the file cut short?", line)
        labels = list(range(1, len(weights.rows) + 1))
        source.facts.append(f"distances as {header.words['EDGE_WEIGHT_FORMAT']}")
        if source.options.directed and not weights.full:
            raise source.error("there is only one triangle, so the distances cannot be directed")
        distances = directions.settled(
            source, weights.matrix(line), labels, header.words.get("TYPE")
        )
    elif weights:
        raise source.error(f"EDGE_WEIGHT_SECTION needs the type EXPLICIT, not {kind}", line)
    elif not isinstance(nodes, _Nodes):
        raise source.error("NODE_COORD_SECTION is missing. Is the file cut short?", line)
    else:
        source.allow("a TSPLIB file with coordinates", "metric")
        metric = metric or str(kind)
        width = metrics.TSPLIB[metric][0] if metric in metrics.TSPLIB else None
        labels, points = nodes.points(width, line)
        measuring.check_width(source, metric, points.shape[1])
        if metric in ("GEO", "great-circle"):
            _check_degrees(source, points, [nodes.nodes[label][0] for label in labels])
        distances, picture = measuring.measured(source, points, metric)
    drawn = sections.get("DISPLAY_DATA_SECTION", nodes if picture is None else None)
    if isinstance(drawn, _Nodes):
        picture = drawn.points(None, line)[1][:, :2]
    return TSP(distances, name=header.name, labels=labels, coordinates=picture, directed=True)


def _check_degrees(source: Source, points: np.ndarray, lines: list[int]) -> None:
    """Refuse points that cannot be degrees, unless the user has asked for GEO by name."""
    if source.options.metric == "GEO":
        return
    if fault := first_fault(points, geographic=True):
        flat, as_written = (spelled({"metric": metric}) for metric in ("EUC_2D", "GEO"))
        raise source.error(
            f"{fault[1]}. For points on a plane: {flat}. For GEO's formula anyway: {as_written}",
            lines[fault[0]],
        )
