"""The QAP's short cut: with α = 1 and no heuristic, Eq. 5 is Eq. 2, which needs no wheel."""

import numpy as np

from .arrays import Slots, Tables, Terms, Work
from .jit import fill_uniform, inline, u, uniform


@inline
def assign(tables: Tables, slots: Slots, work: Work, seen_count: int, shelf_count: int) -> float:
    """Fill all locations, and give the number of choices that RANDOM made.

    SELECT a stored solution or a free value by its weight, as if all were feasible. If the value
    is taken, start again: that changes no probability. Such a proposal does not depend on the
    choices before it, so two for each location are drawn ahead.
    """
    n, by_random = len(work.solution), 0
    _propose(tables, slots, work, seen_count, shelf_count)
    # The first proposals stand for the stored solutions. The others stand for the free values,
    # which at location i are those from i on in `work.solution`.
    for m in range(seen_count):
        work.source[m] = n + 2 * n * work.seen_rows[m]
    for k in range(n):
        work.source[u(seen_count + k)] = work.solution[k] = work.position[k] = k

    for i in range(n):
        m = u(work.proposals[u(2 * i)])
        j = _proposed(work, m, i)
        if work.position[j] < i:
            m = u(work.proposals[u(2 * i + 1)])
            j = _proposed(work, m, i)
            if work.position[j] < i:
                m = u(_among_feasible(tables, slots, work, i, seen_count))
                j = _proposed(work, m, i)
        # One swap keeps the free values behind the chosen ones.
        other, k = work.solution[i], work.position[j]
        work.solution[k], work.position[other] = other, k
        work.solution[i], work.position[j], work.is_free[j] = j, i, 0.0
        by_random += int(m >= u(seen_count))
    return by_random


@inline
def _propose(tables: Tables, slots: Slots, work: Work, seen_count: int, shelf_count: int) -> None:
    """Fill `work.proposals`, in loops that vectorise. Each counts the slices before a ball."""
    n, copy = len(work.solution), work.weight_before[shelf_count]
    # With nothing to copy, RANDOM decides even if it weighs 0.
    w_r = tables.w_r if seen_count else 1.0
    fill_uniform(slots.rng, work.balls, 2 * n)
    for k in range(2 * n):
        left = np.int32(n - (k >> 1))
        work.balls[k] *= copy + w_r * left
        work.passed[k] = _slice(work.balls[k] - copy, w_r, left - 1.0)
    # To RANDOM's slices, we add those of the shelves.
    # Every k is written, and as a float, or WebAssembly could not do two at a time.
    for b in range(shelf_count):
        start, size = work.shelf_start[b], float(work.shelf_start[b + 1] - work.shelf_start[b])
        low, high = work.weight_before[b], work.weight_before[b + 1]
        weight = work.seen_weight[start]
        for k in range(2 * n):
            within = _slice(work.balls[k] - low, weight, size - 1) if size > 1 else 0.0
            work.passed[k] += within if work.balls[k] < high else size
    for k in range(2 * n):
        work.proposals[k] = np.int32(work.passed[k])


@inline
def _proposed(work: Work, m: int, i: int) -> int:
    """The value that proposal m stands for at location i."""
    return work.values[work.source[m] + u(i)]


@inline
def _slice(x: float, width: float, last: float) -> float:
    """Which of the equal slices 0 … last holds x. The limits guard against rounding and 0 / 0."""
    return np.floor(max(min(x / max(width, 5e-324), last), 0.0))


@inline
def _among_feasible(tables: Tables, slots: Slots, work: Work, i: int, seen_count: int) -> int:
    """Eq. 2 as it stands, for when much of the weight turns out to be infeasible."""
    left, copy = len(work.solution) - i, 0.0
    for m in range(seen_count):
        copy += work.seen_weight[m] * work.is_free[_proposed(work, m, i)]
        work.slice_end[m] = copy
    x = uniform(slots.rng) * (copy + tables.w_r * left)
    if x >= copy:  # also when no weight is left at all
        return seen_count + int(uniform(slots.rng) * left)
    hit = 0
    for m in range(seen_count):
        hit += work.slice_end[m] <= x
    return hit


@inline
def assignment_cost(work: Work, terms: Terms) -> float:
    """Of the assignment in `work.solution`. `QAP.terms` says why so few terms are enough."""
    p, cost = work.position if terms.inverse else work.solution, 0.0
    for t in range(len(terms.a)):
        cost += terms.factor[t] * terms.matrix[p[terms.a[t]], p[terms.b[t]]]
    return terms.offset + cost
