"""Lesson 09: the TSP experiments."""

import numpy as np

from ..exercises import Code, Value
from ..quizzes import Quiz


def _unbeaten_rows(marks: np.ndarray) -> list[int]:
    return np.flatnonzero(~marks.any(axis=0)).tolist()


def _matrix(*rows: str) -> tuple[np.ndarray]:
    return (np.array([[mark == "X" for mark in row] for row in rows]),)


EXERCISES = {
    "pooled": Value(
        111528.2,
        {
            "That is the middle one. The row is the mean of all 150 runs.": 110785.3,
            "That is the best of the three. A pooled row keeps the bad settings too.": 110107.8,
        },
        tolerance=0.6,
        praise="Table IV prints just that. One bad setting has cost the row over 1,000.",
    ),
    "unbeaten": Code(
        _unbeaten_rows,
        [_matrix("-X", "--"), _matrix("--X", "---", "---"), _matrix("---", "X-X", "X--")],
        {
            "Those rows beat nobody. To see who beats a row, look down its column.": (
                lambda marks: _unbeaten_rows(marks.T)
            ),
            "Those rows beat somebody. A row can beat nobody and still be unbeaten.": (
                lambda marks: np.flatnonzero(marks.any(axis=1)).tolist()
            ),
            "Those are the beaten ones. Turn it round with `~` or `not`.": (
                lambda marks: np.flatnonzero(marks.any(axis=0)).tolist()
            ),
        },
    ),
}

QUIZZES = {
    "pooled": Quiz(
        "Table IV prints an SD of 2260 for that row. Its three settings have SDs of 1741, 1775 "
        "and 1398. How can the whole scatter more than any of its parts?",
        (
            "It also counts the distance between the three means.",
            "More runs would not change that distance, so it makes the row's mean no less sure. "
            "Our z uses the spread within the settings alone.",
        ),
        {
            "150 runs scatter more than 50.": "More runs pin an SD down. They do not raise it.",
            "It is a misprint.": "The printed means and SDs of the three settings do give 2260.",
        },
    ),
    "size": Quiz(
        "Suppose the best w_{total} is larger on pr439 than on rat195, beyond all doubt. "
        "Have we shown that larger instances need a larger w_{total}?",
        (
            "No. The two differ in more than their size.",
            "One is a rattled grid and the other has dense clusters. To isolate size, make many "
            "instances of one kind, and vary n alone.",
        ),
        {
            "Yes, if the difference has its X.": "An X rules out luck, not other causes.",
            "No, but 500 repeats would show it.": (
                "Repeats make us surer of these instances. For a claim about instances, the "
                "sample has a size of three."
            ),
        },
    ),
}
