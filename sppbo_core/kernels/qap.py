"""The QAP's short cut: with α = 1 and no heuristic, Eq. 5 is Eq. 2, which needs no wheel."""

import numpy as np

from ..problems.qap import Terms
from .arrays import Slots, Tables, Work
from .jit import fill_uniform, inline, u, uniform


@inline
def assign(T: Tables, S: Slots, W: Work, seen: int, blocks: int) -> float:
    """Fill all locations, and give the number of choices that RANDOM made.

    SELECT a stored solution or a free value by its weight, as if all were feasible. If the value
    is taken, start again: that changes no probability. Such a proposal does not depend on the
    choices before it, so two for each location are drawn ahead, in loops that vectorise.
    """
    n, copy, by_random = len(W.chosen), W.block_edge[blocks], 0
    w_r = T.w_r if seen else 1.0  # with nothing to copy, RANDOM decides even if it weighs 0
    fill_uniform(S.rng, W.ball, 2 * n)
    for k in range(2 * n):
        left = n - (k >> 1)
        W.ball[k] *= copy + w_r * left
        # Picks from `seen` up stand for RANDOM's values: those from i on in `chosen`.
        W.pick[k] = seen + _slice(W.ball[k] - copy, w_r, left - 1.0)
    for b in range(blocks - 1, -1, -1):
        start, last = W.block[b], W.block[b + 1] - W.block[b] - 1.0
        low, high, weight = W.block_edge[b], W.block_edge[b + 1], W.seen_weight[W.block[b]]
        for k in range(2 * n):
            m = start + _slice(W.ball[k] - low, weight, last)
            W.pick[k] = m if W.ball[k] < high else W.pick[k]

    for i in range(n):
        m = W.pick[u(2 * i)]
        j = _proposed(S, W, i, m, seen)
        if W.place[j] < i:
            m = W.pick[u(2 * i + 1)]
            j = _proposed(S, W, i, m, seen)
            if W.place[j] < i:
                m = np.int32(_among_feasible(T, S, W, i, seen))
                j = _proposed(S, W, i, m, seen)
        other, k = W.chosen[i], W.place[j]  # one swap keeps the free values behind the chosen ones
        W.chosen[k], W.place[other], W.chosen[i], W.place[j], W.free[j] = other, k, j, i, 0.0
        by_random += m >= seen
    return by_random


@inline
def _slice(x: float, width: float, last: float) -> np.int32:
    """Which of the equal slices 0 … last holds x. The limits guard against rounding and 0 / 0."""
    return np.int32(max(min(x / max(width, 5e-324), last), 0.0))


@inline
def _proposed(S: Slots, W: Work, i: int, m: int, seen: int) -> int:
    copied = S.solution[W.seen[u(min(m, seen))], u(i)]
    fresh = W.chosen[u(i + max(m - seen, 0))]
    return copied if m < seen else fresh  # reading both is cheaper than a branch


@inline
def _among_feasible(T: Tables, S: Slots, W: Work, i: int, seen: int) -> int:
    """Eq. 2 as it stands, for when much of the weight turns out to be infeasible."""
    left, copy = len(W.chosen) - i, 0.0
    for m in range(seen):
        copy += W.seen_weight[m] * W.free[S.solution[W.seen[m], u(i)]]
        W.edge[m] = copy
    x = uniform(S.rng) * (copy + T.w_r * left)
    if x >= copy:  # also when no weight is left at all
        return seen + int(uniform(S.rng) * left)
    hit = 0
    for m in range(seen):
        hit += W.edge[m] <= x
    return hit


@inline
def assignment_cost(W: Work, terms: Terms) -> float:
    """Of the assignment in `chosen`. `QAP.terms` says why so few terms are enough."""
    p, cost = W.place if terms.inverse else W.chosen, 0.0
    for t in range(len(terms.a)):
        cost += terms.factor[t] * terms.matrix[p[terms.a[t]], p[terms.b[t]]]
    return terms.offset + cost
