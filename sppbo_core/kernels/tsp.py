"""The TSP's short cut: mostly a tour goes on along an edge that the stored tours agree on.

One stored tour is the guide. It has two neighbours at each city. If one of them is visited, the
other is our guess, and its slice comes first on the wheel. Its weight, and a bound on the whole
wheel, do not depend on how we got there, so they are worked out ahead for all cities at once.
"""

import numpy as np

from .arrays import BATCH, BOUND, OWN, SHARED, TINY, Tables, Work
from .choose import take
from .jit import inline, u, uniform_at


@inline
def weigh_guesses(
    tables: Tables, work: Work, shared_count: int, seen_count: int, guide: int
) -> int:
    """Fill a layer of `work.guesses`, and say which. Each loop runs along i, so it vectorises.

    The first `shared_count` tours are those that other SCEs see too. Their sums are the layer
    SHARED, which serves the next SCE again if it has the same guide. Its own tours go on top.
    """
    is_weighed = work.weighed[0] == guide and work.weighed[1] == shared_count
    for m in range(shared_count):
        is_weighed &= work.weighed[2 + m] == work.seen_rows[m]
        work.weighed[2 + m] = work.seen_rows[m]
    work.weighed[0], work.weighed[1] = guide, shared_count
    if not is_weighed:
        _start_with_random(tables, work, guide)
    layer = SHARED
    for m in range(shared_count if is_weighed else 0, seen_count):
        if m == shared_count:
            layer = OWN
            for part in range(4):
                for i in range(len(work.solution)):
                    work.guesses[OWN, part, i] = work.guesses[SHARED, part, i]
        _add_tour(work, m, guide, work.guesses[layer])
    return layer


@inline
def _start_with_random(tables: Tables, work: Work, guide: int) -> None:
    """RANDOM adds to the bounds, but nothing to a guess's own slice."""
    next_to, sums = work.stored_value[guide], work.guesses[SHARED]
    for i in range(len(work.solution)):
        but_before = but_after = tables.first_batch_weight[BATCH, i]
        for r in range(BATCH):
            weight, j = tables.first_batch_weight[r, i], tables.first_batch[r, i]
            but_before += weight if j != next_to[1, i] else 0.0
            but_after += weight if j != next_to[0, i] else 0.0
        sums[0, i], sums[BOUND, i] = 0.0, tables.w_r_power * but_before + TINY
        sums[1, i], sums[BOUND + 1, i] = 0.0, tables.w_r_power * but_after + TINY


@inline
def _add_tour(work: Work, m: int, guide: int, sums: np.ndarray) -> None:
    """Split one stored tour's weight at each city: for a neighbour of the guide's, or another."""
    row, w_P, next_to = work.seen_rows[m], work.seen_weight[m], work.stored_value[guide]
    value, heuristic = work.stored_value[row], work.stored_heuristic[row]
    for i in range(len(work.solution)):
        j, k, to_j, to_k = value[0, i], value[1, i], heuristic[0, i], heuristic[1, i]
        neighbours = next_to[0, i], next_to[1, i]
        for side in range(2):
            guess = neighbours[side]
            same = (to_j if j == guess else 0.0) + (to_k if k == guess else 0.0)
            other = (0.0 if j == guess else to_j) + (0.0 if k == guess else to_k)
            sums[side, i] += w_P * same
            sums[BOUND + 1 - side, i] += w_P * other


@inline
def follow(work: Work, step: int, guide: int, layer: int, balls: int) -> tuple[int, int, float]:
    """Follow the guide for as long as the ball lands on the guess.

    `layer` is from `weigh_guesses`, and `balls` from `set_aside`.
    Gives the step, the guess and the ball of the first miss, for `choose` to go on with.
    """
    i, next_to = work.solution[u(step - 1)], work.stored_value[guide]
    after, before = work.is_free[next_to[0, i]], work.is_free[next_to[1, i]]
    if after == before:
        return step, i, np.inf
    side = u(before > after)  # it stays the same, since the city behind us is never free
    ahead, weight = next_to[side], work.guesses[layer, side]
    bound = work.guesses[layer, u(BOUND) + side]
    # The next guess waits for no arithmetic. So the processor, expecting a hit, is several cities
    # ahead while it checks this one.
    guess = ahead[i]
    while work.is_free[guess] > 0:
        x = uniform_at(balls, step) * bound[i]
        if x >= weight[i]:
            return step, guess, x
        take(work, step, guess)
        work.next_city[i] = guess
        i, guess, step = guess, ahead[guess], step + 1
    return step, i, np.inf


@inline
def note_next_cities(work: Work) -> None:
    """For a `work.solution` that was changed in place, as local search does."""
    city = work.solution[-1]
    for after in work.solution:
        work.next_city[city], city = after, after


@inline
def tour_length(work: Work, distances: np.ndarray) -> float:
    """By `work.next_city`, added in city order so that where the tour starts changes no digit."""
    length = 0.0
    for i in range(len(work.solution)):
        length += distances[i, work.next_city[i]]
    return length
