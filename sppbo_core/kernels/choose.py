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
    T: Tables, W: Work, rng: np.ndarray, i: int, step: int, seen: int, guess: int, x: float
) -> tuple[int, float]:
    """The value for component i, and how much of that choice is RANDOM's (see `Choice`).

    `guess` gets the first slice. x is a ball already thrown at such a wheel, or infinity.
    """
    n, copies, total = len(W.chosen), u(1), 0.0
    if T.alpha != 1:
        tally(T, W, i, seen)
    first = 0.0
    for m in range(seen):
        for side in range(2):
            j = W.link[W.seen[m], side, i]
            weight = W.seen_weight[m] * W.pull[W.seen[m], side, i] * W.free[j]
            if T.alpha != 1 and weight > 0:  # its share of what the populations add to τ^α
                own = T.w_r * T.prob_v[j]
                weight *= ((own + W.tau[j]) ** T.alpha - T.base * T.prior[j]) / W.tau[j]
            first, weight = (first + weight, 0.0) if j == guess else (first, weight)
            total += weight
            # Written always, but kept only if it has weight: cheaper than a branch.
            W.wheel[copies], W.edge[copies] = j, total
            copies += u(weight > 0)
    W.wheel[0], W.edge[0] = guess, 0.0

    count, rank, rest = copies, 0, T.base * T.tail[i, 0]
    while x >= first + total:
        if x >= first + total + rest:
            if first + total + rest < TINY:
                return in_logarithms(T, W, rng, i, seen)
            x = uniform(rng) * (first + total + rest)
        elif rank < min(T.near.shape[1], (n - step) // 2 + BATCH):
            for r in range(BATCH):
                j = T.near[i, u(rank + r)]
                weight = T.base * T.near_weight[i, u(rank + r)] * W.free[j]
                total += weight
                W.wheel[count], W.edge[count] = j, total
                count += u(weight > 0)
            rank += BATCH
            rest = T.base * T.tail[i, u(rank // BATCH)]
        else:  # by now it is quicker to go through the free values than further down the ranks
            listed, rest, values = count, 0.0, W.maybe[1 : tidy(W)]
            for k in range(copies, listed):
                W.free[W.wheel[k]] = 0.0
            for j in values:
                total += T.base * T.prior[j] * T.heuristic[i, j] * W.free[j]
                W.wheel[count], W.edge[count] = j, total
                count += u(1)
            for k in range(copies, listed):
                W.free[W.wheel[k]] = 1.0

    hit = u(0)
    while first + W.edge[hit] <= x:
        hit += u(1)
    j = W.wheel[hit]
    if T.alpha != 1:
        return j, settle(T, W, i, seen, j)
    return j, 1.0 if hit >= copies else 0.0


@inline
def in_logarithms(T: Tables, W: Work, rng: np.ndarray, i: int, seen: int) -> tuple[int, float]:
    """`reference.eq5` line by line, for when the feasible weights are 0 or too small to hold."""
    if T.alpha == 1:
        tally(T, W, i, seen)
    values, top = W.maybe[1 : tidy(W)], -np.inf
    for attempt in range(3):  # Eq. 5; RANDOM alone; all alike
        for k, j in enumerate(values):
            tau = T.w_r * T.prob_v[j] + W.tau[j] if attempt == 0 else T.prob_v[j]
            W.edge[k] = 0.0
            if attempt < 2 and T.alpha > 0:
                W.edge[k] += T.alpha * np.log(tau)
            if attempt < 2 and T.beta > 0 and W.edge[k] > -np.inf:
                W.edge[k] -= T.beta * np.log(max(T.far[i, j], T.nearest))
            top = max(top, W.edge[k])
        if top > -np.inf:
            break
    total = 0.0
    for k in range(len(values)):
        total += np.exp(W.edge[k] - top)
        W.edge[k] = total
    x, hit = uniform(rng) * total, 0
    while W.edge[hit] <= x:
        hit += 1
    j = values[hit]
    return j, settle(T, W, i, seen, j)


@inline
def tally(T: Tables, W: Work, i: int, seen: int) -> None:
    """tau[j] = Σ w_P · n_Pij."""
    for m in range(seen):
        for side in range(T.sides):
            W.tau[W.link[W.seen[m], side, i]] += W.seen_weight[m]


@inline
def settle(T: Tables, W: Work, i: int, seen: int, j: int) -> float:
    """Wipe the tally, and give RANDOM's share of value j's bracket."""
    own, copied = T.w_r * T.prob_v[j], W.tau[j]
    for m in range(seen):
        for side in range(T.sides):
            W.tau[W.link[W.seen[m], side, i]] = 0.0
    return own / (own + copied) if copied > 0 else 1.0


@inline
def take(W: Work, step: int, j: int) -> None:
    W.chosen[u(step)], W.place[j], W.free[j] = j, step, 0.0


@inline
def tidy(W: Work) -> int:
    """Leave just the free values in `maybe`, and give their end. Few choices need this list."""
    count = u(1)
    for k in range(W.maybe[0]):
        j = W.maybe[u(k + 1)]
        W.maybe[count] = j
        count += u(W.free[j] > 0)
    W.maybe[0] = count - u(1)
    return count
