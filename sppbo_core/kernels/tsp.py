"""The TSP's short cut: mostly a tour goes on along an edge that the stored tours agree on.

One stored tour is the guide. It has two links at each city. If one of them is visited, the other
is our guess, and its slice comes first on the wheel. Its weight, and a bound on the whole wheel,
do not depend on how we got there, so they are worked out ahead for all cities at once.
"""

import numpy as np

from .arrays import BATCH, TINY, Tables, Work
from .choose import take
from .jit import inline, u


@inline
def weigh_guesses(T: Tables, W: Work, seen: int, guide: int) -> None:
    """Fill `guess_weight` and `bound`. Each loop runs straight along i, so it vectorises."""
    a, b, n = W.link[guide, 0], W.link[guide, 1], len(W.chosen)
    to_a, to_b, but_b, but_a = W.guess_weight[0], W.guess_weight[1], W.bound[0], W.bound[1]
    for i in range(n):
        x = y = T.front_weight[BATCH, i]
        for r in range(BATCH):
            x += T.front_weight[r, i] * (T.front[r, i] != b[i])
            y += T.front_weight[r, i] * (T.front[r, i] != a[i])
        but_b[i], but_a[i] = T.base * x + TINY, T.base * y + TINY
    to_a[:], to_b[:] = 0.0, 0.0
    for m in range(seen):
        link, pull, w_P = W.link[W.seen[m]], W.pull[W.seen[m]], W.seen_weight[m]
        _add(to_a, but_a, a, link, pull, w_P)
        _add(to_b, but_b, b, link, pull, w_P)


@inline
def _add(
    to: np.ndarray, but: np.ndarray, a: np.ndarray, link: np.ndarray, pull: np.ndarray, w_P: float
) -> None:
    for i in range(len(a)):
        same = other = 0.0
        for side in range(2):
            weight, agrees = pull[side, i], link[side, i] == a[i]
            same += weight if agrees else 0.0
            other += 0.0 if agrees else weight
        to[i] += w_P * same
        but[i] += w_P * other


@inline
def follow(W: Work, step: int, guide: int) -> tuple[int, int, float]:
    """Follow the guide for as long as the ball lands on the guess.

    Gives the step, the guess and the ball of the first miss, for `choose` to go on with.
    """
    i, link = W.chosen[u(step - 1)], W.link[guide]
    behind = link[1, i] if W.free[link[0, i]] else link[0, i]
    while step < len(W.chosen):
        # The guess waits for no test and no arithmetic. So the processor, expecting a hit, is
        # several cities ahead while it checks this one.
        side = u(link[0, i] == behind)
        guess, other = (link[1, i], link[0, i]) if side else (link[0, i], link[1, i])
        if W.free[guess] <= W.free[other]:
            break
        x = W.ball[u(step)] * W.bound[side, i]
        if x >= W.guess_weight[side, i]:
            return step, guess, x
        take(W, step, guess)
        behind, i, step = i, guess, step + 1
    return step, i, np.inf


@inline
def tour_length(W: Work, distances: np.ndarray) -> float:
    """Of the tour in `chosen`, added in city order so that where it starts changes no digit."""
    n, length = len(W.chosen), 0.0
    for i in range(n):
        k = W.place[i] + 1
        length += distances[i, W.chosen[u(k if k < n else 0)]]
    return length
