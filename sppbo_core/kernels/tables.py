"""Builds `Tables`. It runs when α, β or the heuristic changes, never in the loop."""

import numpy as np

from .arrays import BATCH, Tables
from .jit import entry

# Longer lists are no faster. Values beyond them are still drawn, by the scan in `choose`.
LISTED = 512


def tables_for(
    distance: np.ndarray,
    least_distance: float,
    prob_v: np.ndarray,
    alpha: float,
    beta: float,
    is_tour: bool,
    sides: int,
    ranked: np.ndarray | None = None,
) -> Tables:
    """The tables for w_r = 1. `ranked` depends on `distance` alone, so an old one may be given."""
    n = len(distance)
    ranked = nearest(distance, is_tour, LISTED) if ranked is None else ranked
    no_heuristic = beta == 0 or distance.min() == distance.max()
    tables = Tables(
        is_tour=is_tour,
        sides=sides,
        random_is_uniform=bool(not is_tour and alpha == 1 and no_heuristic and (prob_v == 1).all()),
        alpha=alpha,
        beta=beta,
        w_r=1.0,
        w_r_power=1.0,
        prob_v=prob_v,
        prob_v_power=np.array([p**alpha for p in prob_v.tolist()]),
        distance=distance,
        least_distance=least_distance,
        heuristic=np.empty((n, n)),
        ranked=ranked,
        ranked_weight=np.zeros(ranked.shape),
        weight_beyond=np.zeros((n, ranked.shape[1] // BATCH + 1)),
        first_batch=ranked[:, :BATCH].T.copy(),
        first_batch_weight=np.empty((BATCH + 1, n)),
    )
    _fill(tables, np.empty(n))
    tables.first_batch_weight[:] = *tables.ranked_weight[:, :BATCH].T, tables.weight_beyond[:, 1]
    return tables


def nearest(distance: np.ndarray, is_tour: bool, most: int) -> np.ndarray:
    """For each component its nearest values, nearest first, in whole batches."""
    n = len(distance)
    listed = min(n, most)
    ranked = np.empty((n, -(-listed // BATCH) * BATCH), dtype=np.uint16)
    for i in range(n):
        row = distance[i].copy()
        if is_tour:
            row[i] = np.inf
        # A stable sort, because NumPy's fast ones break ties differently on each processor.
        close = np.flatnonzero(row <= np.partition(row, listed - 1)[listed - 1])
        ranked[i, :listed] = close[np.argsort(row[close], kind="stable")][:listed]
        ranked[i, listed:] = ranked[i, listed - 1]  # padding, which gets no weight
    return ranked


@entry
def _fill(tables: Tables, weight: np.ndarray) -> None:
    n, whole = len(tables.distance), tables.beta < 1024 and tables.beta == int(tables.beta)
    for i in range(n):
        least = max(tables.distance[i, tables.ranked[i, 0]], tables.least_distance)
        for j in range(n):
            distance = max(tables.distance[i, j], tables.least_distance)
            ratio = min(least / distance, 1.0) if least < np.inf else 0.0
            # A whole power is a few multiplications, which round alike on every machine.
            tables.heuristic[i, j] = ratio ** int(tables.beta) if whole else ratio**tables.beta
            if tables.is_tour and j == i:
                tables.heuristic[i, j] = 0.0
            weight[j] = tables.prob_v_power[j] * tables.heuristic[i, j]
        for r, j in enumerate(tables.ranked[i]):
            tables.ranked_weight[i, r], weight[j] = weight[j], 0.0
        # Added from the light end: subtracting from the total would lose the tail to rounding.
        rest = 0.0
        for j in range(n):
            rest += weight[j]
        tables.weight_beyond[i, -1] = rest
        for r in range(tables.ranked.shape[1] - 1, -1, -1):
            rest += tables.ranked_weight[i, r]
            tables.weight_beyond[i, r // BATCH] = rest
