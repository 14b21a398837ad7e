"""Builds `Tables`. It runs when α, β or the heuristic changes, never in the loop."""

import numpy as np

from .arrays import BATCH, Tables
from .jit import entry

# Longer lists are no faster. Values beyond them are still drawn, by the scan in `choose`.
LISTED = 512


def tables_for(
    far: np.ndarray,
    nearest: float,
    prob_v: np.ndarray,
    alpha: float,
    beta: float,
    tour: bool,
    sides: int,
    near: np.ndarray | None = None,
) -> Tables:
    """The tables for η = 1 / max(far, nearest) and w_r = 1. `near` depends on `far` alone."""
    n = len(far)
    near = _near(far, tour) if near is None else near
    flat = alpha == 1 and bool((prob_v == 1).all()) and (beta == 0 or far.min() == far.max())
    tables = Tables(
        tour=tour,
        sides=sides,
        flat=bool(flat) and not tour,
        alpha=alpha,
        beta=beta,
        w_r=1.0,
        base=1.0,
        prob_v=prob_v,
        prior=np.array([p**alpha for p in prob_v.tolist()]),
        far=far,
        nearest=nearest,
        heuristic=np.empty((n, n)),
        near=near,
        near_weight=np.zeros(near.shape),
        tail=np.zeros((n, near.shape[1] // BATCH + 1)),
        front=near[:, :BATCH].T.copy(),
        front_weight=np.empty((BATCH + 1, n)),
    )
    _fill(tables, np.empty(n))
    tables.front_weight[:] = *tables.near_weight[:, :BATCH].T, tables.tail[:, 1]
    return tables


def _near(far: np.ndarray, tour: bool) -> np.ndarray:
    n = len(far)
    listed = min(n, LISTED)
    near = np.empty((n, -(-listed // BATCH) * BATCH), dtype=np.uint16)
    for i in range(n):
        row = far[i].copy()
        if tour:
            row[i] = np.inf
        # A stable sort, because NumPy's fast ones break ties differently on each processor.
        close = np.flatnonzero(row <= np.partition(row, listed - 1)[listed - 1])
        near[i, :listed] = close[np.argsort(row[close], kind="stable")][:listed]
        near[i, listed:] = near[i, listed - 1]  # padding, which gets no weight
    return near


@entry
def _fill(T: Tables, weight: np.ndarray) -> None:
    n, whole = len(T.far), T.beta < 1024 and T.beta == int(T.beta)
    for i in range(n):
        least = max(T.far[i, T.near[i, 0]], T.nearest)
        for j in range(n):
            ratio = min(least / max(T.far[i, j], T.nearest), 1.0) if least < np.inf else 0.0
            # A whole power is a few multiplications, which round alike on every machine.
            T.heuristic[i, j] = ratio ** int(T.beta) if whole else ratio**T.beta
            if T.tour and j == i:
                T.heuristic[i, j] = 0.0
            weight[j] = T.prior[j] * T.heuristic[i, j]
        for r, j in enumerate(T.near[i]):
            T.near_weight[i, r], weight[j] = weight[j], 0.0
        # Added from the light end: subtracting from the total would lose the tail to rounding.
        rest = 0.0
        for j in range(n):
            rest += weight[j]
        T.tail[i, -1] = rest
        for r in range(T.near.shape[1] - 1, -1, -1):
            rest += T.near_weight[i, r]
            T.tail[i, r // BATCH] = rest
