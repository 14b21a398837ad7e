"""Lesson 10: the QAP experiments."""

from itertools import combinations

import numpy as np

from ...variants import variant
from ..exercises import Code, Value
from ..experiments import runs, table_gaps
from ..predictions import Bars, Paint
from ..quizzes import Quiz


def _shared(a: np.ndarray, b: np.ndarray) -> float:
    return float(np.mean(a == b))


EXERCISES = {
    "runs": Value(
        450,
        {
            "That pools the values of w_{elite}. On the QAP, k has three values too.": 150,
            "That is one setting. The row pools several.": 50,
            "That is the whole block. One row has one value of w_{total}.": 4050,
        },
        praise="With so many runs, even a small gap earns an X. Look at its size too.",
    ),
    "shared": Code(
        _shared,
        [
            (np.array([0, 1, 2, 3]), np.array([0, 1, 3, 2])),
            (np.array([2, 0, 1]), np.array([2, 0, 1])),
            (np.array([4, 3, 2, 1, 0]), np.array([0, 1, 2, 3, 4])),
        ],
        {
            "That is their number. Divide by n to get a share.": lambda a, b: np.sum(a == b),
            "That is the share where they differ.": lambda a, b: np.mean(a != b),
            "Every assignment uses every facility. Compare them location by location.": (
                lambda a, b: np.isin(a, b).mean()
            ),
        },
    ),
}

QUIZZES = {
    "pooling": Quiz(
        "The paper says that w_{elite} should be 10, and also that it hardly matters. "
        "How could both be true?",
        (
            "A heavy elite rescues the settings whose w_{total} is too small.",
            "Table IX averages over all w_{total}, bad ones included. At a good w_{total} there "
            "is nothing to rescue. The effect of one weight depends on the other.",
        ),
        {
            "One statement is about SPPBO-1, the other about SPPBO-7.": (
                "The paper says both of both."
            ),
            "The effect is real, but too small to matter.": (
                "In Table IX it is nearly 1,000 on lipa90a: many times the SD of a setting."
            ),
        },
    ),
}


def _overlaps(seed: int = 1) -> list[float]:
    """The share of their parts that two runs' results have in common, in per cent."""
    shares = []
    for name in "rat195", "lipa60a":
        found = runs(name, variant(1), 5000, seed, count=4)
        parts = [result.problem.components(result.solution) for result in found]
        pairs = [(a[:, :1] == b).sum(axis=1).mean() for a, b in combinations(parts, 2)]
        shares.append(float(100 * np.mean(pairs)))
    return shares


PREDICTIONS = {
    "squares": Paint(
        "Over all w_{total}, an elite of 10 was best. Which five single settings of SPPBO-1 end "
        "closest to the optimum of lipa90a?",
        lambda: table_gaps("XII", "lipa90a").pivot_table("gap", "w_elite", "w_total").to_numpy(),
        "The line of 10 wins on average, since it rescues the left side. But the value that is "
        "best on average need not be the value in the best setting.",
        unit="% above the optimum",
        columns=["0.75", "1.5", "3", "6", "12", "24", "48", "96", "192"],
        rows=["0.1", "1", "10"],
        axes=("w_{total}", "w_{elite}"),
        count=5,
    ),
    "alike": Bars(
        "Two runs of SPPBO-1 know nothing of each other. What share of their parts do their "
        "results have in common?",
        _overlaps,
        "Two good tours agree on most of their legs. Two good assignments share about as little as "
        "two guesses do.",
        unit="%",
        labels=["rat195 (legs)", "lipa60a (facilities at locations)"],
        axes=("", "in common"),
        most=100,
        near=15,
    ),
}
