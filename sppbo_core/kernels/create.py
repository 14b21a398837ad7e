"""The paper's create_A: one SCE builds one solution."""

import numpy as np

from .arrays import EMPTY, FEEDERS, FINDER, Layout, Slots, Tables, Work
from .choose import choose, take
from .jit import fill_uniform, inline, u
from .qap import assign
from .tsp import follow, weigh_guesses


@inline
def create(T: Tables, L: Layout, S: Slots, W: Work, sce: int, same_view: bool) -> float:
    """Leave a new solution in `chosen`, and give the number of choices that RANDOM made.

    `same_view` says that this SCE sees just what the one before it saw.
    """
    n = len(W.chosen)
    seen, blocks, guide = look(L, S, W, sce)
    for j in range(n):
        W.chosen[j], W.place[j], W.maybe[j + 1], W.free[j] = j, j, j, 1.0
    W.maybe[0] = n
    if T.flat:
        return assign(T, S, W, seen, blocks)

    guided = T.tour and T.alpha == 1 and seen > 0
    if guided and not same_view:
        weigh_guesses(T, W, seen, guide)
    step, guess, x, by_random = 0, 0, np.inf, 0.0
    if T.tour:  # it starts at a random city
        fill_uniform(S.rng, W.ball, n)
        take(W, step, int(W.ball[0] * n))
        step, by_random = 1, 1.0
    while step < n:
        if guided:
            step, guess, x = follow(W, step, guide)
        if step < n:
            i = u(W.chosen[u(step - 1)] if T.tour else step)
            value, random = choose(T, W, S.rng, i, step, seen, guess, x)
            take(W, step, value)
            step, by_random = step + 1, by_random + random
    return by_random


@inline
def look(L: Layout, S: Slots, W: Work, sce: int) -> tuple[int, int, int]:
    """List the rows with weight that an SCE sees.

    Gives how many they are, how many shelves they are on, and the heaviest (of those, the best).
    """
    seen, blocks, guide, heaviest = 0, 0, 0, 0.0
    for s in range(len(L.rule)):
        w_P, before = L.weight[s], seen
        if L.low[s] <= sce < L.high[s] and w_P > 0:
            for row in range(L.first[s], L.first[s + 1]):
                viewer = S.sce[u(row)] if L.audience[s] == FINDER else 0
                if S.born[u(row)] != EMPTY and (L.audience[s] == FEEDERS or viewer == sce):
                    W.seen[u(seen)], W.seen_weight[u(seen)] = row, w_P
                    seen += 1
                    if w_P > heaviest or (w_P == heaviest and S.cost[u(row)] < S.cost[u(guide)]):
                        guide, heaviest = row, w_P
        if seen > before:
            W.block_edge[blocks + 1] = W.block_edge[blocks] + (seen - before) * w_P
            W.block[blocks + 1] = seen
            blocks += 1
    return seen, blocks, guide
