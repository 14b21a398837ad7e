"""The p-values of Wilcoxon's signed-rank test and of Mann and Whitney's, also with ties.

For few runs we count, among all equally likely ways to deal out the ranks, those that give a sum
as small as ours. Tied values share the mean of their ranks; doubled, that is a whole number.
"""

import numpy as np
from scipy import stats

EXACT_UP_TO = 25  # runs a row; with more, scipy's own choice of method is close enough


def p_value(a: np.ndarray, b: np.ndarray, paired: bool = True) -> float:
    """How often chance alone would put `a` this far below `b`."""
    if np.array_equal(a, b):
        return 1.0
    return _signed_rank(a, b) if paired else _rank_sum(a, b)


def _signed_rank(a: np.ndarray, b: np.ndarray) -> float:
    """By chance, each pair is as likely to be won as lost. Drawn pairs are left out."""
    differences = np.subtract(a, b, where=a != b, out=np.zeros(len(a)))  # inf - inf is a draw
    decided = differences[differences != 0]
    if len(decided) > EXACT_UP_TO:
        return float(stats.wilcoxon(differences, alternative="less").pvalue)
    ranks = _doubled_ranks(np.abs(decided))
    ways = np.zeros(ranks.sum() + 1, dtype=np.int64)  # by the sum of the lost pairs' ranks
    ways[0] = 1
    for rank in ranks:
        ways[rank:] = ways[rank:] + ways[:-rank]
    return float(ways[: ranks[decided > 0].sum() + 1].sum() / ways.sum())


def _rank_sum(a: np.ndarray, b: np.ndarray) -> float:
    """By chance, any len(a) of all the runs are as likely to be those of `a`."""
    if max(len(a), len(b)) > EXACT_UP_TO:
        return float(stats.mannwhitneyu(a, b, alternative="less").pvalue)
    ranks = _doubled_ranks(np.concatenate([a, b]))
    ways = np.zeros((len(a) + 1, ranks.sum() + 1), dtype=np.int64)  # by how many, and their sum
    ways[0, 0] = 1
    for rank in ranks:
        ways[1:, rank:] = ways[1:, rank:] + ways[:-1, :-rank]
    return float(ways[-1, : ranks[: len(a)].sum() + 1].sum() / ways[-1].sum())


def _doubled_ranks(values: np.ndarray) -> np.ndarray:
    return (2 * stats.rankdata(values)).astype(np.int64)
