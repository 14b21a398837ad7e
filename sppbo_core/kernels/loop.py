"""Algorithm 1."""

import numpy as np

from ..problems.qap import Terms
from .arrays import EMPTY, FEEDERS, Layout, Slots, Tables, Work
from .create import create
from .jit import entry, u
from .qap import assignment_cost
from .tsp import tour_length
from .update import copy_row, link, update


@entry
def iterate(
    T: Tables,
    L: Layout,
    S: Slots,
    W: Work,
    terms: Terms,
    creators: np.ndarray,
    log: np.ndarray,
    target: float,
) -> None:
    """One iteration for each row of `log`, which gets the best cost and RANDOM's share.

    `creators` names the SCE for each newcomer's row: 0, 1, …, k_new − 1 in a run.
    """
    new, best, n = L.first[-1], len(S.cost) - 1, len(W.chosen)
    for row in range(new):
        if S.born[row] != EMPTY:
            link(T, S, W, row)
    all_global = True
    for s in range(len(L.rule)):
        all_global &= L.high[s] - L.low[s] == len(creators) and L.audience[s] == FEEDERS
    for t in range(len(log)):
        S.clock[0] += 1
        by_random = 0.0
        for a, sce in enumerate(creators):  # create(A) for every SCE
            same_view = a > 0 and (all_global or sce == creators[a - 1])
            by_random += create(T, L, S, W, sce, same_view)
            row = new + a
            S.cost[row] = tour_length(W, terms.matrix) if T.tour else assignment_cost(W, terms)
            S.born[row], S.sce[row] = S.clock[0], sce
            for i in range(n):
                S.solution[u(row), i] = W.chosen[i]
            if S.born[best] == EMPTY or S.cost[row] < S.cost[best]:
                copy_row(S, row, best)
        for s in range(len(L.rule)):  # update(P) for every population
            update(T, L, S, W, s)
        log[t, 0], log[t, 1] = S.cost[best], by_random / (n * len(creators))
        if S.cost[best] <= target:
            break
