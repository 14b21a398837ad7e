"""The paper's create_A: one SCE builds one solution."""

import numpy as np

from .arrays import EMPTY, FEEDERS, FINDER, Layout, Slots, Tables, Work
from .choose import choose, take
from .jit import fill_uniform, inline, u
from .qap import assign
from .tsp import follow, weigh_guesses


@inline
def create(
    tables: Tables, layout: Layout, slots: Slots, work: Work, sce: int, same_view: bool
) -> float:
    """Leave a new solution in `work.solution`, and give the number of choices that RANDOM made.

    `same_view` says that this SCE sees just what the one before it saw.
    """
    n = len(work.solution)
    seen_count, shelf_count, guide = look(layout, slots, work, sce)
    for j in range(n):
        work.solution[j], work.position[j] = j, j
        work.possibly_free[j + 1], work.is_free[j] = j, 1.0
    work.possibly_free[0] = n
    if tables.random_is_uniform:
        return assign(tables, slots, work, seen_count, shelf_count)

    guided = tables.is_tour and tables.alpha == 1 and seen_count > 0
    if guided and not same_view:
        weigh_guesses(tables, work, seen_count, guide)
    step, guess, x, by_random = 0, 0, np.inf, 0.0
    if tables.is_tour:  # it starts at a random city
        fill_uniform(slots.rng, work.balls, n)
        take(work, step, int(work.balls[0] * n))
        step, by_random = 1, 1.0
    while step < n:
        if guided:
            step, guess, x = follow(work, step, guide)
        if step < n:
            i = u(work.solution[u(step - 1)] if tables.is_tour else step)
            value, random = choose(tables, work, slots.rng, i, step, seen_count, guess, x)
            take(work, step, value)
            step, by_random = step + 1, by_random + random
    return by_random


@inline
def look(layout: Layout, slots: Slots, work: Work, sce: int) -> tuple[int, int, int]:
    """List the rows with weight that an SCE sees.

    Gives how many they are, how many shelves they are on, and the heaviest (of those, the best).
    """
    seen_count, shelf_count, guide, heaviest = 0, 0, 0, 0.0
    for shelf in range(len(layout.rule)):
        w_P, audience, before = layout.weight[shelf], layout.audience[shelf], seen_count
        if layout.first_sce[shelf] <= sce < layout.end_sce[shelf] and w_P > 0:
            for row in range(layout.first_row[shelf], layout.first_row[shelf + 1]):
                only_viewer = slots.sce[u(row)] if audience == FINDER else 0
                if slots.born[u(row)] != EMPTY and (audience == FEEDERS or sce == only_viewer):
                    work.seen_rows[u(seen_count)], work.seen_weight[u(seen_count)] = row, w_P
                    seen_count += 1
                    cheaper = slots.cost[u(row)] < slots.cost[u(guide)]
                    if w_P > heaviest or (w_P == heaviest and cheaper):
                        guide, heaviest = row, w_P
        if seen_count > before:
            shelf_weight = (seen_count - before) * w_P
            work.weight_before[shelf_count + 1] = work.weight_before[shelf_count] + shelf_weight
            work.shelf_start[shelf_count + 1] = seen_count
            shelf_count += 1
    return seen_count, shelf_count, guide
