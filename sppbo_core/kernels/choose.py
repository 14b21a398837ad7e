"""One choice by Eq. 5, for any parameters. `tsp` and `qap` put a short cut in front of it.

A value's weight is what RANDOM gives it, w_r^α · η^β, plus what the stored solutions add. Few
values get an addition, and RANDOM's part falls steeply with distance. So the wheel is laid out
heavy slices first, and the unknown rest is covered by an upper bound.

The ball x is uniform below that bound. If it lies in a known slice, we are done. If not, we lay
out more slices, which tightens the bound. If x is then above the bound it is thrown again, and
otherwise it is still uniform below it. No value is ever cut off: this is exactly Eq. 5.
"""

import numpy as np

from .arrays import BATCH, TINY, Tables, Work
from .jit import inline, u, uniform


@inline
def choose(
    tables: Tables,
    work: Work,
    rng: np.ndarray,
    i: int,
    step: int,
    seen_count: int,
    guess: int,
    x: float,
) -> tuple[int, float]:
    """The value for component i, and how much of that choice is RANDOM's (see `Choice`).

    `guess` gets the first slice. x is a ball already thrown at such a wheel, or infinity.
    """
    n, copies, total = len(work.solution), u(1), 0.0
    if tables.alpha != 1:
        tally(tables, work, i, seen_count)
    first = 0.0  # the width of the guess's slice; `total` is that of all others so far
    for m in range(seen_count):  # the slices of SELECT+COPY
        row = work.seen_rows[m]
        for side in range(2):
            j = work.stored_value[row, side, i]
            weight = work.seen_weight[m] * work.stored_heuristic[row, side, i] * work.is_free[j]
            if tables.alpha != 1 and weight > 0:  # its share of what the populations add to τ^α
                tau = tables.w_r * tables.prob_v[j] + work.copy_weight[j]
                added = tau**tables.alpha - tables.w_r_power * tables.prob_v_power[j]
                weight *= added / work.copy_weight[j]
            first, weight = (first + weight, 0.0) if j == guess else (first, weight)
            total += weight
            # Written always, but kept only if it has weight: cheaper than a branch.
            work.slice_value[copies], work.slice_end[copies] = j, total
            copies += u(weight > 0)
    work.slice_value[0], work.slice_end[0] = guess, 0.0

    # RANDOM's slices, only as far as the ball needs them. `rest` bounds those still to come.
    count, rank, rest = copies, 0, tables.w_r_power * tables.weight_beyond[i, 0]
    while x >= first + total:
        if x >= first + total + rest:
            if first + total + rest < TINY:
                return in_logarithms(tables, work, rng, i, seen_count)
            x = uniform(rng) * (first + total + rest)
        elif rank < min(tables.ranked.shape[1], (n - step) // 2 + BATCH):
            for r in range(BATCH):
                j = tables.ranked[i, u(rank + r)]
                weight = tables.w_r_power * tables.ranked_weight[i, u(rank + r)] * work.is_free[j]
                total += weight
                work.slice_value[count], work.slice_end[count] = j, total
                count += u(weight > 0)
            rank += BATCH
            rest = tables.w_r_power * tables.weight_beyond[i, u(rank // BATCH)]
        else:  # by now it is quicker to go through the free values than further down the ranks
            listed, rest, values = count, 0.0, work.possibly_free[1 : tidy(work)]
            for k in range(copies, listed):
                work.is_free[work.slice_value[k]] = 0.0
            for j in values:
                random_weight = tables.w_r_power * tables.prob_v_power[j] * tables.heuristic[i, j]
                total += random_weight * work.is_free[j]
                work.slice_value[count], work.slice_end[count] = j, total
                count += u(1)
            for k in range(copies, listed):
                work.is_free[work.slice_value[k]] = 1.0

    hit = u(0)
    while first + work.slice_end[hit] <= x:
        hit += u(1)
    j = work.slice_value[hit]
    if tables.alpha != 1:
        return j, settle(tables, work, i, seen_count, j)
    return j, 1.0 if hit >= copies else 0.0


@inline
def in_logarithms(
    tables: Tables, work: Work, rng: np.ndarray, i: int, seen_count: int
) -> tuple[int, float]:
    """`reference.eq5` line by line, for when the feasible weights are 0 or too small to hold."""
    if tables.alpha == 1:
        tally(tables, work, i, seen_count)
    values, top = work.possibly_free[1 : tidy(work)], -np.inf
    for attempt in range(3):  # Eq. 5; RANDOM alone; all alike
        for k, j in enumerate(values):
            bracket = tables.w_r * tables.prob_v[j] + work.copy_weight[j]
            tau = bracket if attempt == 0 else tables.prob_v[j]
            work.slice_end[k] = 0.0
            if attempt < 2 and tables.alpha > 0:
                work.slice_end[k] += tables.alpha * np.log(tau)
            if attempt < 2 and tables.beta > 0 and work.slice_end[k] > -np.inf:
                distance = max(tables.distance[i, j], tables.least_distance)
                work.slice_end[k] -= tables.beta * np.log(distance)
            top = max(top, work.slice_end[k])
        if top > -np.inf:
            break
    total = 0.0
    for k in range(len(values)):
        total += np.exp(work.slice_end[k] - top)
        work.slice_end[k] = total
    x, hit = uniform(rng) * total, 0
    while work.slice_end[hit] <= x:
        hit += 1
    j = values[hit]
    return j, settle(tables, work, i, seen_count, j)


@inline
def tally(tables: Tables, work: Work, i: int, seen_count: int) -> None:
    """copy_weight[j] = Σ w_P · n_Pij."""
    for m in range(seen_count):
        for side in range(tables.sides):
            work.copy_weight[work.stored_value[work.seen_rows[m], side, i]] += work.seen_weight[m]


@inline
def settle(tables: Tables, work: Work, i: int, seen_count: int, j: int) -> float:
    """Wipe the tally, and give RANDOM's share of value j's bracket."""
    own, copied = tables.w_r * tables.prob_v[j], work.copy_weight[j]
    for m in range(seen_count):
        for side in range(tables.sides):
            work.copy_weight[work.stored_value[work.seen_rows[m], side, i]] = 0.0
    return own / (own + copied) if copied > 0 else 1.0


@inline
def take(work: Work, step: int, j: int) -> None:
    """Make value j the choice of this step."""
    work.solution[u(step)], work.is_free[j] = j, 0.0


@inline
def tidy(work: Work) -> int:
    """Leave just the free values in `possibly_free`, and give where they end."""
    count = u(1)
    for k in range(work.possibly_free[0]):
        j = work.possibly_free[u(k + 1)]
        work.possibly_free[count] = j
        count += u(work.is_free[j] > 0)
    work.possibly_free[0] = count - u(1)
    return count
