"""The p-values of Wilcoxon's signed-rank test and of Mann and Whitney's, also with ties.

For few runs we count, among all equally likely ways to deal out the ranks, those that give a sum
as small as ours. Tied values share the mean of their ranks; doubled, that is a whole number.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from .rounding import levelled

EXACT_UP_TO = 25  # runs a row; with more, we choose the method as scipy does
FEW = 8  # with no more runs than this in one row, a sum of ranks is far from normal


def p_value(a: ArrayLike, b: ArrayLike, paired: bool = True) -> float:
    """How often chance alone would put the costs `a` this far below the costs `b`."""
    a, b = np.asarray(a, dtype=float), np.asarray(b, dtype=float)
    if a.ndim != 1 or b.ndim != 1 or not a.size or not b.size:
        raise ValueError(f"a test needs two lists of costs, not the shapes {a.shape} and {b.shape}")
    if paired and len(a) != len(b):
        raise ValueError(f"{len(a)} costs cannot be paired with {len(b)}")
    costs = np.concatenate([a, b])
    if missing := np.isnan(costs).sum():
        raise ValueError(
            f"{missing:,} of the {len(costs):,} costs are NaN, as for a run that is missing; "
            "finish those runs, or drop them first"
        )
    a, b = np.split(levelled(costs), [len(a)])
    if np.array_equal(a, b):
        return 1.0
    return _signed_rank(a, b) if paired else _rank_sum(a, b)


def _signed_rank(a: np.ndarray, b: np.ndarray) -> float:
    """By chance, each pair is as likely to be won as lost. Drawn pairs are left out."""
    differences = np.subtract(a, b, where=a != b, out=np.zeros(len(a)))  # inf - inf is a draw
    decided = differences[differences != 0]
    ranks = _doubled_ranks(np.abs(decided))
    lost = ranks[decided > 0].sum()
    if len(decided) <= EXACT_UP_TO or len(set(ranks.tolist())) == len(a) <= 50:
        return float(_chance_of_at_most(tuple(sorted(ranks.tolist())))[lost])
    return _normal((2 * lost - ranks.sum()) / math.hypot(*ranks))  # the sum is nearly normal


def _normal(z: float) -> float:
    return math.erfc(-z / math.sqrt(2)) / 2


@lru_cache(maxsize=64)
def _chance_of_at_most(ranks: tuple[int, ...]) -> np.ndarray:
    """For each sum of the lost pairs' ranks."""
    ways = np.zeros(sum(ranks) + 1, dtype=np.int64)
    ways[0] = 1
    for rank in ranks:
        ways[rank:] = ways[rank:] + ways[:-rank]
    return ways.cumsum() / ways.sum()


def _rank_sum(a: np.ndarray, b: np.ndarray) -> float:
    """By chance, any len(a) of all the runs are as likely to be those of `a`."""
    ranks = _doubled_ranks(np.concatenate([a, b]))
    ours, theirs = ranks[: len(a)], ranks[len(a) :]
    if max(len(a), len(b)) > EXACT_UP_TO and min(len(a), len(b)) > FEW:
        # The sum is nearly normal, but moves in steps.
        sd = math.sqrt(len(a) * len(b) * ranks.var(ddof=1) / len(ranks))
        return _normal((ours.sum() - len(a) * ranks.mean() + 1) / sd) if sd else 1.0
    if len(a) <= len(b):
        return _chance_of_sum_up_to(ours.sum(), len(a), ranks)
    # The shorter row is quicker to count. Ours is as low as theirs is high, so rank from the top.
    top = 2 * (len(ranks) + 1)
    return _chance_of_sum_up_to((top - theirs).sum(), len(b), top - ranks)


def _chance_of_sum_up_to(most: int, count: int, ranks: np.ndarray) -> float:
    """For `count` of the ranks, picked at random."""
    ways = np.zeros((count + 1, most + 1))  # by how many are picked, and by their sum
    ways[0, 0] = 1
    for rank in ranks[ranks <= most]:
        ways[1:, rank:] = ways[1:, rank:] + ways[:-1, :-rank]
    return min(1.0, float(ways[-1].sum()) / math.comb(len(ranks), count))


def _doubled_ranks(values: np.ndarray) -> np.ndarray:
    ordered = np.sort(values)
    below, up_to = ordered.searchsorted(values), ordered.searchsorted(values, side="right")
    return below.astype(np.int64) + up_to + 1  # in a web page, their sum could pass 32 bits
