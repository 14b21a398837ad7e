"""The arrays that the kernels work on. As in Eq. 5, i is a component and j a value."""

from typing import NamedTuple

import numpy as np

EMPTY = -(2**62)  # `born` of a row without a solution: older than any other
BATCH = 4  # ranked values that are looked at in one go; Tables.ranked is padded to fit
TINY = 1e-250  # below this, weights may have underflowed
COMPILED_RULES = "recent", "best", "remove_worst", "diverse"  # any other rule runs in Python
RECENT, BEST, REMOVE_WORST, DIVERSE, OWN_RULE = range(5)  # their codes, in the same order
FEEDERS, FINDER, FIRST_SCE = range(3)  # who sees a solution on a shelf
# What Slots.counters counts. An evaluation is of a WHOLE solution, or of just a change in one.
ITERATIONS, MESSAGES, WHOLE, INCREMENTAL = range(4)
SHARED, OWN = range(2)  # the layers of Work.guesses
BOUND = 2  # where a layer's bounds begin


class Layout(NamedTuple):
    """The scheme's populations, with one entry for each shelf."""

    first_row: np.ndarray  # its rows in `Slots` end where the next shelf's begin
    first_sce: np.ndarray  # the SCEs that feed it run from this one …
    end_sce: np.ndarray  # … to the one before this
    rule: np.ndarray  # RECENT, BEST, …
    audience: np.ndarray  # FEEDERS, FINDER or FIRST_SCE
    weight: np.ndarray  # w_P


class Slots(NamedTuple):
    """All that a run remembers. Rows: the shelves, the k_new newcomers, the best so far."""

    solution: np.ndarray
    cost: np.ndarray
    born: np.ndarray  # the iteration that created it
    sce: np.ndarray  # the SCE that did
    counters: np.ndarray  # ITERATIONS done, MESSAGES sent, and evaluations
    rng: np.ndarray  # the state of the random generator


class Tables(NamedTuple):
    """What Eq. 5 needs that stays the same from one iteration to the next."""

    is_tour: bool  # the TSP, or else the QAP
    sides: int  # 2 if a tour counts for both neighbours of a city, or else 1
    random_is_uniform: bool  # a QAP with α = 1, where RANDOM likes all values equally
    alpha: float
    beta: float
    w_r: float
    w_r_power: float  # w_r^α
    prob_v: np.ndarray
    prob_v_power: np.ndarray  # Prob_V^α
    distance: np.ndarray  # η = 1 / max(distance, least_distance)
    least_distance: float
    heuristic: np.ndarray  # η^β, scaled so that each row's largest is 1
    ranked: np.ndarray  # for each component, the values with the largest η, largest first
    ranked_weight: np.ndarray  # their Prob_V^α · η^β
    weight_beyond: np.ndarray  # [i, b]: the same, summed over all values after b batches
    first_batch: np.ndarray  # ranked[:, :BATCH] transposed, for loops along i
    first_batch_weight: np.ndarray  # likewise, with the weight beyond it as one more row


class Terms(NamedTuple):
    """cost = offset + Σ_t factor[t] · matrix[p[a[t]], p[b[t]]].

    p is the solution itself or, if `inverse`, the location of each facility.
    """

    offset: float
    a: np.ndarray
    b: np.ndarray
    factor: np.ndarray
    matrix: np.ndarray
    inverse: bool


class Work(NamedTuple):
    """Scratch space. It is rebuilt from `Slots`, so it never changes what a seed gives."""

    values: np.ndarray  # `solution` and then `stored_value`, which share its memory
    # What the stored solutions vote for.
    stored_value: np.ndarray  # [row, side, i]: the values that this solution counts for at i
    stored_heuristic: np.ndarray  # their η^β, so that it is not fetched from all over memory
    # What one SCE sees.
    seen_rows: np.ndarray
    seen_weight: np.ndarray  # the w_P of each
    shelf_start: np.ndarray  # where each shelf starts in `seen_rows`
    weight_before: np.ndarray  # the weight of all rows before that
    # The solution that it is building.
    solution: np.ndarray
    position: np.ndarray  # where each value is in it, for an assignment and for local search
    next_city: np.ndarray  # if it is a tour, where it goes from each city
    is_free: np.ndarray  # 1.0 or 0.0 for each value: multiplying by it needs no branch
    possibly_free: np.ndarray  # a count, then every free value and some that no longer are
    # One choice.
    copy_weight: np.ndarray  # Σ w_P · n_Pij for each value; all 0 between uses
    slice_value: np.ndarray  # the value on each slice of a roulette wheel
    slice_end: np.ndarray  # where that slice ends
    # The short cuts in `tsp` and `qap`.
    balls: np.ndarray  # the QAP's random numbers, drawn ahead
    # [layer, side, i]: the weight of the guide's neighbour on that side of i.
    # [layer, BOUND + side, i]: that of all values but its neighbour on the other side.
    guesses: np.ndarray
    weighed: np.ndarray  # the guide of the layer SHARED, how many rows are in it, and which
    passed: np.ndarray  # how many slices lie before each of the `balls`
    proposals: np.ndarray  # for each location, two draws of what to try
    source: np.ndarray  # where in `values` each proposal finds its value for location 0


def work_for(slots: Slots) -> Work:
    rows, n = slots.solution.shape
    slices = 2 * (rows + n) + 8  # the stored values, the ranked ones, then every free one
    values = np.zeros(n + rows * 2 * n, dtype=np.uint16)
    return Work(
        values=values,
        stored_value=values[n:].reshape(rows, 2, n),
        stored_heuristic=np.zeros((rows, 2, n)),
        seen_rows=np.zeros(rows, dtype=np.uint32),
        seen_weight=np.zeros(rows),
        shelf_start=np.zeros(rows + 1, dtype=np.uint32),
        weight_before=np.zeros(rows + 1),
        solution=values[:n],
        position=np.zeros(n, dtype=np.uint16),
        next_city=np.zeros(n, dtype=np.uint16),
        is_free=np.zeros(n),
        possibly_free=np.zeros(n + 1, dtype=np.uint16),
        copy_weight=np.zeros(n),
        slice_value=np.zeros(slices, dtype=np.uint16),
        slice_end=np.zeros(slices),
        balls=np.zeros(2 * n),
        guesses=np.zeros((2, 4, n)),
        weighed=np.zeros(rows + 2, dtype=np.int64),
        passed=np.zeros(2 * n),
        proposals=np.zeros(2 * n, dtype=np.uint32),
        source=np.zeros(rows + n, dtype=np.uint32),
    )
