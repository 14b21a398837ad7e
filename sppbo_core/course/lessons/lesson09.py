"""Lesson 09: the TSP experiments."""

import numpy as np

from ..exercises import Code, Function, Misfit, Value, listed
from ..experiments import table_gaps
from ..predictions import Choose, Sketch
from ..quizzes import Quiz


def _unbeaten_rows(marks: np.ndarray) -> list[int]:
    return np.flatnonzero(~marks.any(axis=0)).tolist()


def _in_order(function: Function, marks: np.ndarray) -> list[int]:
    rows = listed(function(marks), "row numbers")
    if any(np.ndim(row) or isinstance(row, bool | np.bool_) for row in rows):
        raise Misfit("It should return a flat list of row numbers, such as `[0, 2]`.", rows)
    return sorted(rows)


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
        observe=_in_order,
        observed="rows, sorted",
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


_BOTH, _NEITHER, _LARGE, _SMALL = (
    "It helps on both maps",
    "It harms on both maps",
    "It harms on rat195, and helps on pr439",
    "It helps on rat195, and harms on pr439",
)


def _heavy_elite() -> tuple[str, str]:
    small, large = (
        table_gaps("VIII", name)["gap"][[0, 2]].tolist() for name in ("rat195", "pr439")
    )
    options = {(1, 1): _BOTH, (0, 0): _NEITHER, (0, 1): _LARGE, (1, 0): _SMALL}
    found = (
        f"The gap to the optimum goes from {small[0]:.1f}% to {small[1]:.1f}% on rat195, and from "
        f"{large[0]:.1f}% to {large[1]:.1f}% on pr439."
    )
    return options[small[1] < small[0], large[1] < large[0]], found


PREDICTIONS = {
    "curve": Sketch(
        "How far above the optimum does SPPBO-1 end on pr439? Only the curve's shape counts.",
        lambda: table_gaps("IV", "pr439")["gap"].tolist(),
        "With too little weight the search guesses, and with too much it only copies. On this "
        "larger map the floor lies further right than in Berlin.",
        unit="%",
        labels=["0.75", "1.5", "3", "6", "12", "24", "48", "96", "192"],
        axes=("w_{total}", "above the optimum"),
        most=6,
        near=0.4,
        shapes={
            "fall": "But past some weight, the same tour is built again and again.",
            "rise": "So it goes on the two smaller maps. This one needs more weight at first.",
            "level": "The heuristic does much of the work, but not all of it.",
            "hill": "Both ends have their own way to fail, so the middle is best.",
        },
    ),
    "elite": Choose(
        "In SPPBO-1, w_{elite} goes from 0.1 to 10. What does that do?",
        _heavy_elite,
        "A heavy elite is more weight. On the small map nearly all nine values of w_{total} are "
        "too heavy already. On the large one the elite rescues those that are too light.",
        options={
            _BOTH: "The best tour is worth copying, but not all the time.",
            _NEITHER: "That holds where the search copies enough without it.",
            _LARGE: "",
            _SMALL: "A longer tour holds more guesses, so it needs more weight, not less.",
        },
    ),
}
PREDICTIONS["valley"] = PREDICTIONS["curve"]
RETIRED = {"PREDICTIONS": ["valley"]}
