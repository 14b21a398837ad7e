"""networkx graphs as matrices."""

import math
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from typing import Any

import numpy as np

from .inputs import check_size, is_graph


def flows(graph: Any, weight: str | None = "weight") -> np.ndarray:
    """A missing edge carries nothing, and parallel edges add up."""
    edges = _edges(graph, weight)
    matrix = np.zeros((len(graph), len(graph)))
    for i, j, value in edges:
        matrix[i, j] += value
    return matrix


def distances(graph: Any, weight: str | None = "weight") -> np.ndarray:
    """An edge keeps its length. Two nodes without one are as far apart as their shortest path."""
    edges = _edges(graph, weight, loops=False)
    matrix = np.full((len(graph), len(graph)), np.inf)
    for i, j, value in edges:
        matrix[i, j] = min(matrix[i, j], value)
    np.fill_diagonal(matrix, 0)
    if matrix.max() == np.inf:
        fill_by_paths(matrix, list(graph), graph.is_directed())
    matrix.flags.writeable = False
    return matrix


def positions(graph: Any) -> np.ndarray | None:
    """Where to draw the nodes, if each has `pos`, or `x` and `y`."""
    nodes = [data.get("pos", (data.get("x"), data.get("y"))) for _, data in graph.nodes(data=True)]
    try:
        xy = np.array(nodes, dtype=float)
    except (TypeError, ValueError):
        return None
    return xy[:, :2] if xy.ndim == 2 and xy.shape[1] >= 2 and np.isfinite(xy).all() else None


def fill_by_paths(matrix: np.ndarray, nodes: list[Any], directed: bool) -> None:
    """Put the length of the shortest path wherever `matrix` is infinite."""
    paths_from = _by_scipy(matrix) if find_spec("scipy") else _by_networkx(matrix)
    for i, row in enumerate(matrix):
        np.copyto(row, paths_from(i), where=row == np.inf)
        if row.max() == np.inf:
            raise ValueError(
                f"no path leads from {nodes[i]!r} to {nodes[row.argmax()]!r}. "
                "Add an edge, or pass one connected part of the graph"
            )
        if not directed:  # the way back adds the same lengths in another order
            matrix[:, i] = row


def _by_scipy(matrix: np.ndarray) -> Callable[[int], Any]:
    from scipy.sparse import csgraph, csr_array  # slow to import, and seldom needed

    present = np.nonzero(matrix < np.inf)
    roads = csr_array((matrix[present], present), shape=matrix.shape)  # keeps lengths of 0
    return lambda start: csgraph.dijkstra(roads, indices=start)


def _by_networkx(matrix: np.ndarray) -> Callable[[int], Any]:
    """Slower, for the live book, which has no scipy."""
    import networkx as nx

    roads = nx.empty_graph(len(matrix), create_using=nx.DiGraph)
    present = np.argwhere(matrix < np.inf).tolist()
    roads.add_weighted_edges_from((a, b, matrix[a, b]) for a, b in present)

    def paths_from(start: int) -> list[float]:
        lengths = nx.single_source_dijkstra_path_length(roads, start)
        return [lengths.get(end, np.inf) for end in roads]

    return paths_from


def _edges(graph: Any, weight: str | None, loops: bool = True) -> Iterator[tuple[int, int, float]]:
    """(from, to, weight), both ways round if the graph is undirected."""
    if not is_graph(graph):
        raise ValueError(f"graph must be a networkx graph, not a {type(graph).__name__}")
    check_size("the graph's matrix", graph)
    index = {node: i for i, node in enumerate(graph)}
    bare = weight == "weight" and not any(data for *_, data in graph.edges(data=True))

    def walk() -> Iterator[tuple[int, int, float]]:
        for a, b, data in graph.edges(data=True):
            if a == b and not loops:
                continue
            value = 1.0 if weight is None or bare else _weight((a, b), data, weight)
            yield index[a], index[b], value
            if a != b and not graph.is_directed():
                yield index[b], index[a], value

    return walk()  # not a generator itself, so that the size is checked before any matrix is made


def _weight(edge: tuple[Any, Any], data: dict[Any, Any], weight: str) -> float:
    if weight not in data:
        raise ValueError(
            f"edge {edge} has no {weight!r}; its attributes are {list(data)}. "
            "In TSP.from_graph, name the right one with weight=, or count edges with weight=None"
        )
    try:
        value = float(data[weight])
    except (TypeError, ValueError, OverflowError):
        value = math.nan
    if not 0 <= value < math.inf:
        raise ValueError(f"edge {edge} must weigh a finite number, 0 or more, not {data[weight]!r}")
    return value
