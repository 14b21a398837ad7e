"""Distances between points: the plain ones, and TSPLIB's (Reinelt, 1995)."""

from collections.abc import Callable

import numpy as np

# From one point, of shape (dimensions,), to all of them, of shape (dimensions, n).
Metric = Callable[[np.ndarray, np.ndarray], np.ndarray]

EARTH_RADIUS = 6371.0088  # the mean radius, in km


def pairwise(points: np.ndarray, metric: Metric) -> np.ndarray:
    """The read-only distance matrix. It is made row by row, so nothing else is of its size."""
    columns = np.ascontiguousarray(points.T)
    matrix = np.empty((len(points), len(points)))
    with np.errstate(over="ignore", invalid="ignore"):
        for i, point in enumerate(points):
            # Mirrored, because a sine need not give the same last digit both ways round.
            matrix[i, i:] = matrix[i:, i] = metric(point, columns[:, i:])
    np.fill_diagonal(matrix, 0)
    if not matrix.max() < np.inf:
        raise ValueError("the points are too far apart to measure; scale the coordinates down")
    matrix.flags.writeable = False
    return matrix


def straight(p: np.ndarray, q: np.ndarray) -> np.ndarray:
    """The straight line. `hypot` squares nothing, so tiny and huge distances survive."""
    return np.hypot.reduce(np.abs(q - p[:, None]))


def great_circle(p: np.ndarray, q: np.ndarray) -> np.ndarray:
    """Kilometres over a sphere between (latitude, longitude) pairs in degrees."""
    north, east = np.sin(np.radians(q - p[:, None]) / 2) ** 2
    haversine = north + np.cos(np.radians(p[0])) * np.cos(np.radians(q[0])) * east
    return 2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))


def degrees(points: np.ndarray) -> np.ndarray:
    """TSPLIB writes 12° 30′ as 12.30."""
    whole = np.trunc(points)
    return whole + 5.0 * (points - whole) / 3.0


def _nearest(x: np.ndarray) -> np.ndarray:
    return np.floor(x + 0.5)  # halves go up; `round` would send them to the even side


def _squared(p: np.ndarray, q: np.ndarray) -> np.ndarray:
    return ((q - p[:, None]) ** 2).sum(axis=0)


def _geo(p: np.ndarray, q: np.ndarray) -> np.ndarray:
    # The short π and this radius are part of the definition: the known optima depend on them.
    p, q = 3.141592 * degrees(p) / 180.0, 3.141592 * degrees(q) / 180.0
    q1, q2, q3 = np.cos(p[1] - q[1]), np.cos(p[0] - q[0]), np.cos(p[0] + q[0])
    cosine = 0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3)
    return np.floor(6378.388 * np.arccos(np.clip(cosine, -1, 1)) + 1.0)


_ANY_DIMENSION: dict[str, Metric] = {
    "EUC": lambda p, q: _nearest(np.sqrt(_squared(p, q))),
    "CEIL": lambda p, q: np.ceil(np.sqrt(_squared(p, q))),
    "MAN": lambda p, q: _nearest(np.abs(q - p[:, None]).sum(axis=0)),
    "MAX": lambda p, q: _nearest(np.abs(q - p[:, None]).max(axis=0)),
}
# EDGE_WEIGHT_TYPE: (coordinates a point, metric)
TSPLIB: dict[str, tuple[int, Metric]] = {
    **{f"{name}_{d}D": (d, metric) for name, metric in _ANY_DIMENSION.items() for d in (2, 3)},
    "ATT": (2, lambda p, q: np.ceil(np.sqrt(_squared(p, q) / 10.0))),
    "GEO": (2, _geo),
}
# These are not rounded. Each has the words for it in an account of a file.
PLAIN: dict[str, tuple[str, Metric]] = {
    "euclidean": ("straight-line distances", straight),
    "manhattan": ("Manhattan distances", lambda p, q: np.abs(q - p[:, None]).sum(axis=0)),
    "great-circle": ("great-circle kilometres", great_circle),
}
