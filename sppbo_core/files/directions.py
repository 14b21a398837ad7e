"""Whether the distances in a file hold both ways."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..problems import triangles
from .options import spelled
from .source import Source

BOTH_WAYS, DIRECTED = spelled({"directed": False}), spelled({"directed": True})


def settled(
    source: Source, matrix: np.ndarray, labels: Sequence[Any], declared: str | None = None
) -> np.ndarray:
    """The read-only distances that `matrix` means. `declared` is the TYPE of a TSPLIB file."""
    directed = source.options.directed
    half = None if directed else triangles.zero_half(matrix, expected=directed is False)
    if half and directed is None and declared == "ATSP":
        source.warn(
            f"the {half} triangle is all zeros, and is kept, since the TYPE is ATSP. If the other "
            f"holds both ways: {BOTH_WAYS}. To confirm: {DIRECTED}"
        )
    elif half:
        matrix = triangles.mirrored(matrix)
        source.facts.append(f"the zeros of the {half} triangle filled in from the other")
        if directed is None:
            source.warn(
                f"the {half} triangle is all zeros, so the other is taken to hold both ways. "
                f"If the zeros are distances: {DIRECTED}. To confirm: {BOTH_WAYS}"
            )
    if directed is False:
        triangles.check_symmetric(matrix, labels)
    symmetric = np.array_equal(matrix, matrix.T)
    if declared == "TSP" and directed is None and not symmetric:
        source.warn(f"the TYPE is TSP, but the matrix is not symmetric. To confirm: {DIRECTED}")
    source.facts.append("the same both ways" if symmetric else "directed, from row to column")
    matrix.flags.writeable = False
    return matrix
