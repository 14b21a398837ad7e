"""The distances between a file's points, by the metric that the file or the user names."""

import numpy as np

from ..problems import metrics
from .options import spelled
from .source import Source


def check_width(source: Source, metric: str, width: int) -> None:
    due = metrics.TSPLIB[metric][0] if metric in metrics.TSPLIB else width
    due = 2 if metric == "great-circle" else due
    if width != due:
        raise source.error(f"the metric {metric} needs {due} coordinates a point, not {width}")


def measured(source: Source, points: np.ndarray, metric: str) -> tuple[np.ndarray, np.ndarray]:
    """The distances, and where to draw the points."""
    if metric in metrics.PLAIN:
        words, measure = metrics.PLAIN[metric]
        distances = metrics.pairwise(points, measure)
    else:
        words = f"TSPLIB's {metric} distances, in whole numbers"
        distances = metrics.pairwise(points, metrics.TSPLIB[metric][1])
        _check_rounding(source, metric, points, distances)
    source.facts.append(words)
    if metric == "GEO":
        return distances, metrics.degrees(points)[:, ::-1]
    return distances, points[:, ::-1] if metric == "great-circle" else points[:, :2]


def _check_rounding(source: Source, kind: str, points: np.ndarray, distances: np.ndarray) -> None:
    """TSPLIB's distances are whole numbers, which says little about points close together."""
    longest = distances.max()
    if longest > 3 or not np.ptp(points, axis=0).any():
        return
    unrounded = {"GEO": "great-circle", "MAN": "manhattan"}.get(kind[:3], "euclidean")
    cure = f"Scale the coordinates up, or do not round: {spelled({'metric': unrounded})}"
    if longest == 0:
        raise source.error(
            f"the points are so close that {kind} rounds every distance to 0. {cure}"
        )
    if kind == "GEO" or (points != np.floor(points)).any():
        source.warn(f"{kind} rounds every distance to a whole number up to {longest:.0f}. {cure}")
