"""The arrays that the kernels work on."""

from typing import NamedTuple

import numpy as np

EMPTY = -(2**62)  # `born` of a row without a solution: older than any other
BATCH = 4  # nearest values that are looked at in one go; Tables.near is padded to fit
TINY = 1e-250  # below this, weights may have underflowed
RECENT, BEST, REMOVE_WORST, DIVERSE, OWN_RULE = range(5)  # in the order of rules.RULES
FEEDERS, FINDER, FIRST_SCE = range(3)  # who sees a solution on a shelf


class Layout(NamedTuple):
    """For each shelf: its rows first[s] … first[s + 1] − 1, and its SCEs low[s] … high[s] − 1."""

    first: np.ndarray
    low: np.ndarray
    high: np.ndarray
    rule: np.ndarray
    audience: np.ndarray
    weight: np.ndarray


class Slots(NamedTuple):
    """All that a run remembers. Rows: the shelves, the k_new newcomers, the best so far."""

    solution: np.ndarray
    cost: np.ndarray
    born: np.ndarray
    sce: np.ndarray
    clock: np.ndarray  # iterations done, messages sent
    rng: np.ndarray


class Tables(NamedTuple):
    """What Eq. 5 needs that stays the same from one iteration to the next."""

    tour: bool  # the TSP, or else the QAP
    sides: int  # 2 if a tour counts for both neighbours of a city, or else 1
    flat: bool  # a QAP with α = 1, where RANDOM likes all values equally
    alpha: float
    beta: float
    w_r: float
    base: float  # w_r^α
    prob_v: np.ndarray
    prior: np.ndarray  # Prob_V^α
    far: np.ndarray  # η = 1 / max(far, nearest)
    nearest: float
    heuristic: np.ndarray  # η^β, scaled so that each row's largest is 1
    near: np.ndarray  # for each component, the values with the largest η, largest first
    near_weight: np.ndarray  # their prior × heuristic
    tail: np.ndarray  # tail[i, b]: Σ prior × heuristic over all but b batches of near[i]
    front: np.ndarray  # near[:, :BATCH] transposed, for loops along i
    front_weight: np.ndarray  # likewise, with tail[:, 1] as one more row


class Work(NamedTuple):
    """Scratch space. It is rebuilt from `Slots`, so it never changes what a seed gives."""

    link: np.ndarray  # link[row, side, i]: the values that a stored solution counts for at i
    pull: np.ndarray  # the heuristic of each link, so that it is not fetched from all over memory
    guess_weight: np.ndarray  # [side, i]: the weight of the guide's link there (see `tsp`)
    bound: np.ndarray  # [side, i]: of all values but the guide's other link
    ball: np.ndarray  # random numbers, drawn ahead
    pick: np.ndarray  # the QAP's proposals
    seen: np.ndarray  # the rows that an SCE sees
    seen_weight: np.ndarray
    block: np.ndarray  # where each shelf starts in `seen`
    block_edge: np.ndarray  # the weight of all before that
    chosen: np.ndarray  # the solution being built
    place: np.ndarray  # where each value is in it
    maybe: np.ndarray  # how many values follow, then every free value and some that no longer are
    free: np.ndarray  # 1.0 or 0.0: multiplying by it needs no branch
    tau: np.ndarray  # Σ w_P · n_Pij for one i; all 0 between uses
    wheel: np.ndarray  # the values on a roulette wheel
    edge: np.ndarray  # where the slice of each ends


def work_for(slots: Slots) -> Work:
    rows, n = slots.solution.shape
    slices = 2 * (rows + n) + 8  # the links, the nearest values, then every free one
    return Work(
        link=np.zeros((rows, 2, n), dtype=np.uint16),
        pull=np.zeros((rows, 2, n)),
        guess_weight=np.zeros((2, n)),
        bound=np.zeros((2, n)),
        ball=np.zeros(2 * n),
        pick=np.zeros(2 * n, dtype=np.int32),
        seen=np.zeros(rows, dtype=np.uint32),
        seen_weight=np.zeros(rows),
        block=np.zeros(rows + 1, dtype=np.uint32),
        block_edge=np.zeros(rows + 1),
        chosen=np.zeros(n, dtype=np.uint16),
        maybe=np.zeros(n + 1, dtype=np.uint16),
        place=np.zeros(n, dtype=np.uint16),
        free=np.zeros(n),
        tau=np.zeros(n),
        wheel=np.zeros(slices, dtype=np.uint16),
        edge=np.zeros(slices),
    )
