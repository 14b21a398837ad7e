"""Lesson 10: the QAP experiments."""

import numpy as np

from ..exercises import Code, Value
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
