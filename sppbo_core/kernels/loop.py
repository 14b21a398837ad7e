"""The compiled twin of `algorithm.iterate`. It does many iterations in one call."""

import numpy as np

from ..problems.qap import Terms
from .arrays import EMPTY, FEEDERS, ITERATIONS, Layout, Slots, Tables, Work
from .create import create
from .jit import entry, u
from .qap import assignment_cost
from .tsp import tour_length
from .update import copy_row, note_values, update


@entry
def iterate(
    tables: Tables,
    layout: Layout,
    slots: Slots,
    work: Work,
    terms: Terms,
    creators: np.ndarray,
    log: np.ndarray,
    target: float,
) -> None:
    """One iteration for each row of `log`, which gets the best cost and RANDOM's share.

    `creators` names the SCE for each newcomer's row: 0, 1, …, k_new − 1 in a run.
    """
    first_new, best, n = layout.first_row[-1], len(slots.cost) - 1, len(work.solution)
    for row in range(first_new):
        if slots.born[row] != EMPTY:
            note_values(tables, slots, work, row)
    all_global = True
    for shelf in range(len(layout.rule)):
        fed_by_all = layout.end_sce[shelf] - layout.first_sce[shelf] == len(creators)
        all_global &= fed_by_all and layout.audience[shelf] == FEEDERS

    for t in range(len(log)):
        slots.counters[ITERATIONS] += 1
        by_random = 0.0
        for a, sce in enumerate(creators):  # create(A) for every SCE
            same_view = a > 0 and (all_global or sce == creators[a - 1])
            by_random += create(tables, layout, slots, work, sce, same_view)
            row = first_new + a
            if tables.is_tour:
                slots.cost[row] = tour_length(work, terms.matrix)
            else:
                slots.cost[row] = assignment_cost(work, terms)
            slots.born[row], slots.sce[row] = slots.counters[ITERATIONS], sce
            for i in range(n):
                slots.solution[u(row), i] = work.solution[i]
            if slots.born[best] == EMPTY or slots.cost[row] < slots.cost[best]:
                copy_row(slots, row, best)
        for shelf in range(len(layout.rule)):  # update(P) for every population
            update(tables, layout, slots, work, shelf)
        log[t, 0], log[t, 1] = slots.cost[best], by_random / (n * len(creators))
        if slots.cost[best] <= target:
            break
