"""The paper's create_A: one SCE builds one solution."""

import numpy as np

from .arrays import EMPTY, FEEDERS, FINDER, Layout, Slots, Tables, Work
from .choose import choose, take
from .jit import inline, set_aside, u, uniform_at
from .qap import assign
from .tsp import follow, weigh_guesses


@inline
def create(tables: Tables, layout: Layout, slots: Slots, work: Work, sce: int) -> float:
    """Leave a new solution in `work.solution`, and give the number of choices that RANDOM made."""
    n = len(work.solution)
    seen_count, shelf_count, guide = look(layout, slots, work, sce)
    for j in range(n):
        work.is_free[j] = 1.0
    if tables.random_is_uniform:
        return assign(tables, slots, work, seen_count, shelf_count)

    for j in range(n):
        work.possibly_free[j + 1] = j
    work.possibly_free[0] = n
    guided = tables.is_tour and tables.alpha == 1 and seen_count > 0
    layer = 0
    if guided:
        layer = weigh_guesses(tables, work, _shared(layout, work, seen_count), seen_count, guide)
    step, guess, x, by_random, balls = 0, 0, np.inf, 0.0, u(0)
    if tables.is_tour:  # it starts at a random city
        balls = set_aside(slots.rng, n)  # one for each step
        take(work, step, int(uniform_at(balls, 0) * n))
        step, by_random = 1, 1.0
    while step < n:
        if guided:
            step, guess, x = follow(work, step, guide, layer, balls)
        if step < n:
            i = u(work.solution[u(step - 1)] if tables.is_tour else step)
            value, random = choose(tables, work, slots.rng, i, step, seen_count, guess, x)
            take(work, step, value)
            work.next_city[i], work.position[value] = value, step
            step, by_random = step + 1, by_random + random
    work.next_city[work.solution[u(n - 1)]] = work.solution[0]  # a tour ends where it began
    return by_random


@inline
def _shared(layout: Layout, work: Work, seen_count: int) -> int:
    """How many of the rows that an SCE sees come before the first personal shelf."""
    shelf = 0
    while shelf < len(layout.rule) and layout.end_sce[shelf] - layout.first_sce[shelf] > 1:
        shelf += 1
    count = 0
    for m in range(seen_count):
        count += work.seen_rows[m] < layout.first_row[shelf]
    return count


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
