"""The TSP's short cut: mostly a tour goes on along an edge that the stored tours agree on.

One stored tour is the guide. It has two neighbours at each city. If one of them is visited, the
other is our guess, and its slice comes first on the wheel. Its weight, and a bound on the whole
wheel, do not depend on how we got there, so they are worked out ahead for all cities at once.
"""

import numpy as np

from .arrays import BATCH, TINY, Tables, Work
from .choose import take
from .jit import inline, u


@inline
def weigh_guesses(tables: Tables, work: Work, seen_count: int, guide: int) -> None:
    """Fill `guess_weight` and `wheel_bound`. Each loop runs straight along i, so it vectorises."""
    after, before = work.stored_value[guide, 0], work.stored_value[guide, 1]
    to_after, to_before = work.guess_weight[0], work.guess_weight[1]
    all_but_before, all_but_after = work.wheel_bound[0], work.wheel_bound[1]
    for i in range(len(work.solution)):  # what RANDOM gives
        x = y = tables.first_batch_weight[BATCH, i]
        for r in range(BATCH):
            x += tables.first_batch_weight[r, i] * (tables.first_batch[r, i] != before[i])
            y += tables.first_batch_weight[r, i] * (tables.first_batch[r, i] != after[i])
        all_but_before[i] = tables.w_r_power * x + TINY
        all_but_after[i] = tables.w_r_power * y + TINY
    to_after[:], to_before[:] = 0.0, 0.0
    for m in range(seen_count):  # what each stored tour adds
        row, w_P = work.seen_rows[m], work.seen_weight[m]
        value, heuristic = work.stored_value[row], work.stored_heuristic[row]
        _add_tour(value, heuristic, w_P, after, to_after, all_but_after)
        _add_tour(value, heuristic, w_P, before, to_before, all_but_before)


@inline
def _add_tour(
    value: np.ndarray,
    heuristic: np.ndarray,
    w_P: float,
    neighbour: np.ndarray,
    to_neighbour: np.ndarray,
    to_others: np.ndarray,
) -> None:
    """Split one stored tour's weight at each city: for the guide's neighbour, or for another."""
    for i in range(len(neighbour)):
        same = other = 0.0
        for side in range(2):
            weight, agrees = heuristic[side, i], value[side, i] == neighbour[i]
            same += weight if agrees else 0.0
            other += 0.0 if agrees else weight
        to_neighbour[i] += w_P * same
        to_others[i] += w_P * other


@inline
def follow(work: Work, step: int, guide: int) -> tuple[int, int, float]:
    """Follow the guide for as long as the ball lands on the guess.

    Gives the step, the guess and the ball of the first miss, for `choose` to go on with.
    """
    i, next_to = work.solution[u(step - 1)], work.stored_value[guide]
    behind = next_to[1, i] if work.is_free[next_to[0, i]] else next_to[0, i]
    while step < len(work.solution):
        # The guess waits for no test and no arithmetic. So the processor, expecting a hit, is
        # several cities ahead while it checks this one.
        side = u(next_to[0, i] == behind)
        guess, other = (next_to[1, i], next_to[0, i]) if side else (next_to[0, i], next_to[1, i])
        if work.is_free[guess] <= work.is_free[other]:
            break
        x = work.balls[u(step)] * work.wheel_bound[side, i]
        if x >= work.guess_weight[side, i]:
            return step, guess, x
        take(work, step, guess)
        behind, i, step = i, guess, step + 1
    return step, i, np.inf


@inline
def tour_length(work: Work, distances: np.ndarray) -> float:
    """Of `work.solution`, added in city order so that where it starts changes no digit."""
    n, length = len(work.solution), 0.0
    for i in range(n):
        k = work.position[i] + 1
        length += distances[i, work.solution[u(k if k < n else 0)]]
    return length
