"""Where to draw the cities of any TSP."""

import numpy as np

from ...problems import TSP
from . import globe

_LANDMARKS, _ROUNDS = 60, 150
_REFINED = 100  # cities; the spring model takes too long for more


def places(tsp: TSP) -> np.ndarray:
    """The coordinates on a flat map or, without any, points that keep the distances roughly."""
    if tsp.coordinates is None:
        return _straightened(_from_distances(tsp))
    if globe.is_geographic(tsp):
        return _straightened(globe.map_for(tsp.coordinates).flat(tsp.coordinates))
    return _straightened(tsp.coordinates)


def _straightened(xy: np.ndarray) -> np.ndarray:
    """Points that miss a line by a rounding error go onto it. No figure can be so thin."""
    extent = np.ptp(xy, axis=0)
    return np.where(extent < 1e-9 * extent.max(), xy[0], xy)


def _from_distances(tsp: TSP) -> np.ndarray:
    # Classical scaling, on the distances to a few landmarks so that it takes time linear in n.
    chosen = np.linspace(0, tsp.n - 1, min(tsp.n, _LANDMARKS)).astype(int)
    d = tsp.distances[:, chosen] / 2 + tsp.distances[chosen].T / 2
    # Many tables write "no road" as a huge number, which would squash all real distances.
    usual = np.median(d[d > 0]) if d.any() else 1.0
    d = np.minimum(d / usual, 4)
    centred = d**2 - (d**2).mean(axis=0)
    u, lengths, _ = np.linalg.svd(centred - centred.mean(axis=1)[:, None], full_matrices=False)
    xy = u[:, :2] * lengths[:2]
    if tsp.n > _REFINED:
        return xy

    # A little is added to every distance, so that cities at distance 0 can be told apart.
    apart = np.minimum((tsp.distances / 2 + tsp.distances.T / 2) / usual, 4) + 0.15
    start = xy / (np.abs(xy).max() or 1) + 0.02 * ring(tsp.n)[:, ::-1]
    return _relaxed(start, apart)


def ring(n: int) -> np.ndarray:
    turn = np.linspace(0, 2 * np.pi, n, endpoint=False)
    return _straightened(np.column_stack([np.sin(turn), np.cos(turn)]))


def _relaxed(xy: np.ndarray, apart: np.ndarray) -> np.ndarray:
    """Move the points until springs of these lengths are at rest, by stress majorisation."""
    stiffness = apart**-2.0
    np.fill_diagonal(stiffness, 0)
    inverse = np.linalg.pinv(np.diag(stiffness.sum(axis=1)) - stiffness, hermitian=True, rtol=1e-9)
    for _ in range(_ROUNDS):
        between = xy[:, None] - xy
        directions = between / np.linalg.norm(between, axis=2, keepdims=True).clip(1e-12)
        xy = inverse @ np.einsum("ij,ijk->ik", stiffness * apart, directions)
    return xy
