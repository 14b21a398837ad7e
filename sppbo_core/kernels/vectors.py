"""create_A for `Discrete` and `Continuous` problems, in which every value is always feasible.

The wheel is that of `reference.Creator.create`, slice for slice: first RANDOM's, then each
population's, and within each by rising value. So the same balls give the same solutions.
"""

from typing import NamedTuple

import numpy as np

from .arrays import ITERATIONS, TINY, Layout, Slots, Work
from .create import look
from .jit import entry, inline


class Wheel(NamedTuple):
    """What Eq. 5 needs. A discrete solution holds indices into the problem's values."""

    continuous: bool
    alpha: float
    w_r: float
    bounds: np.ndarray  # (low, high) for each continuous variable
    prob_v: np.ndarray
    heuristic: np.ndarray  # η^β for each component, or one row for all
    unstored: np.ndarray  # likewise (w_r · Prob_V)^α · η^β: the weight of a value that none holds
    unstored_sum: np.ndarray  # the sum of each row


@entry
def create_vectors(
    wheel: Wheel,
    layout: Layout,
    slots: Slots,
    work: Work,
    balls: np.ndarray,
    by_random: np.ndarray,
) -> None:
    """Fill the newcomers' rows, and leave the number of RANDOM's choices in `by_random[0]`.

    It stays NaN if a wheel has no weight that a float can hold. The reference rule can then go on.
    """
    first_new, thrown, count = layout.first_row[-1], 0, 0
    by_random[0] = np.nan
    for sce in range(len(slots.cost) - 1 - first_new):
        seen_count, shelf_count, _ = look(layout, slots, work, sce)
        for i in range(slots.solution.shape[1]):
            random, copy = _lay_out(wheel, slots, work, i, seen_count)
            if not random + copy > TINY:
                return
            x, thrown = balls[thrown] * (random + copy), thrown + 1
            if x >= random and copy > 0:
                value = _copied(slots, work, i, shelf_count, x - random)
            elif wheel.continuous:
                low, high = wheel.bounds[i, 0], wheel.bounds[i, 1]
                value = min(low + balls[thrown] * (high - low), high)
                thrown, count = thrown + 1, count + 1
            else:
                value, count = _drawn(wheel, slots, work, i, seen_count, x), count + 1
            slots.solution[first_new + sce, i] = value
        slots.born[first_new + sce] = slots.counters[ITERATIONS] + 1
        slots.sce[first_new + sce] = sce
    by_random[0] = count


@inline
def _lay_out(
    wheel: Wheel, slots: Slots, work: Work, i: int, seen_count: int
) -> tuple[float, float]:
    """RANDOM's part of the wheel, and the rest. Each stored solution's goes into `slice_end`."""
    if wheel.continuous and not seen_count:
        return 1.0, 0.0
    row = min(i, len(wheel.unstored_sum) - 1)
    random, copy, stored = wheel.unstored_sum[row], 0.0, 0.0
    for m in range(seen_count):
        value, width = slots.solution[work.seen_rows[m], i], work.seen_weight[m]
        j = 0 if wheel.continuous else int(value)
        width *= wheel.heuristic[row, j]
        if wheel.alpha != 1:
            own, copied = wheel.w_r * wheel.prob_v[j], _held(slots, work, i, seen_count, value)
            width *= (own + copied) ** wheel.alpha / (own + copied)
            # The power changes RANDOM's slice of this value too. Each holder sees to its share.
            random += (width * own - work.seen_weight[m] * wheel.unstored[row, j]) / copied
        work.slice_end[m] = width
        copy, stored = copy + width, stored + work.seen_weight[m]
    if wheel.continuous:  # α only shares out what RANDOM leaves: Section III-A
        return (wheel.w_r / stored * copy, copy) if copy > TINY else (0.0, 0.0)
    return random, copy


@inline
def _held(slots: Slots, work: Work, i: int, seen_count: int, value: float) -> float:
    """Σ w_P · n_Pij for this value."""
    weight = 0.0
    for m in range(seen_count):
        weight += work.seen_weight[m] * (slots.solution[work.seen_rows[m], i] == value)
    return weight


@inline
def _drawn(wheel: Wheel, slots: Slots, work: Work, i: int, seen_count: int, x: float) -> float:
    """The value on which a ball lies that is x into RANDOM's part."""
    row, hit = min(i, len(wheel.unstored_sum) - 1), 0
    for j in range(len(wheel.prob_v)):
        width = wheel.unstored[row, j]
        copied = 0.0 if wheel.alpha == 1 else _held(slots, work, i, seen_count, j)
        if copied > 0:
            own = wheel.w_r * wheel.prob_v[j]
            width = (own + copied) ** wheel.alpha * wheel.heuristic[row, j] * own / (own + copied)
        if width > 0:
            hit, x = j, x - width
            if x < 0:
                break
    return hit


@inline
def _copied(slots: Slots, work: Work, i: int, shelf_count: int, x: float) -> float:
    """The value on which a ball lies that is x into the populations' part."""
    first, end, before, passed = 0, 0, 0.0, 0.0
    for shelf in range(shelf_count):
        start, stop, width = int(work.shelf_start[shelf]), int(work.shelf_start[shelf + 1]), 0.0
        for m in range(start, stop):
            width += work.slice_end[m]
        if width > 0 and passed <= x:
            first, end, before = start, stop, passed
        passed += width
    # Rather than sort the shelf's values, try one, and rule out all on its wrong side.
    x, low, high, value = x - before, -np.inf, np.inf, 0.0
    for m in range(first, end):
        tried = slots.solution[work.seen_rows[m], i]
        if low < tried < high and work.slice_end[m] > 0:
            value, below, level = tried, 0.0, 0.0
            for other in range(first, end):
                held = slots.solution[work.seen_rows[other], i]
                below += work.slice_end[other] * (held < value)
                level += work.slice_end[other] * (held == value)
            if below <= x < below + level:
                break
            low, high = (low, value) if x < below else (value, high)
    return value
