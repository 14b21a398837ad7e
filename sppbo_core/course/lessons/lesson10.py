"""Lesson 10: Table III, and why it differs from Table II."""

import numpy as np

from ...study import guideline, s_matrix, table
from ..exercises import Code, Value
from ..experiments import shared_by_optima, table_gaps
from ..predictions import Bars, Choose, Number
from ..quizzes import Quiz


def _shared(a: np.ndarray, b: np.ndarray) -> float:
    return float(np.mean(a == b))


EXERCISES = {
    "valleys": Value(
        [2, 3],
        {
            "That is the lowest of all. There is a second solution with no cheaper neighbour.": [2],
            "111 costs 4, but one flip leads from it to 110, which costs 2.": [2, 3, 4],
            "Neighbours differ in one bit. They need not stand side by side in the table.": [
                2,
                3,
                5,
            ],
            "Those are the two. Put the lowest first.": [3, 2],
        },
        praise="110 and 001 are both good, and they have not one bit in common.",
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
    "apart": Quiz(
        "Which experiment could tell whether it is the landscape or the heuristic?",
        (
            "Take the heuristic away from a TSP, and keep its map.",
            "Then only one of the two has changed. We will also do the opposite: change the "
            "landscape of a problem that never has a heuristic.",
        ),
        {
            "Repeat Tables II and III with 500 runs a row.": (
                "That makes us surer that the tables differ. It says nothing of why."
            ),
            "Run many more TSPs, and many more QAPs.": (
                "Each new pair would differ in the same two ways at once."
            ),
            "Measure the two landscapes more exactly.": (
                "That they differ is settled. The question is whether that is the cause."
            ),
        },
    ),
    "honest": Quiz(
        "You tried 27 settings, and want to report how good the best one is. What is honest?",
        (
            "Run the winner again with new seeds, and report those runs.",
            "The new runs took no part in the choice, so their luck is as often bad as good.",
        ),
        {
            "Report its mean, with its standard error.": (
                "The error bar is centred on a mean that was chosen for being low."
            ),
            "Run the winner again with the same seeds, to be sure.": (
                "The same seeds give the same runs, and with them the same luck."
            ),
            "Try 81 settings, to be more thorough.": (
                "That may find a better setting, but it also gives luck more chances."
            ),
        },
    ),
    "why": Quiz(
        "So why does SPPBO-7 keep up in Table II, and not in Table III?",
        (
            "The TSP has a heuristic, and its good tours are alike.",
            "Without the heuristic, SPPBO-7 fell far behind. On a rugged landscape it fell behind "
            "a little. The QAP has both troubles, and our dials cannot tell their shares there.",
        ),
        {
            "Good tours are alike. The heuristic plays no part.": (
                "At β = 0 the good tours are as alike as ever, and SPPBO-7 is far behind."
            ),
            "The TSP has a heuristic. The landscape plays no part.": (
                "That is much of it. But at K = 0 there is no heuristic, and no lead either."
            ),
            "SPPBO-7 was tuned with less care on the QAP than on the TSP.": (
                "The paper tried 36 pairs of weights for it there, and only 27 on the TSP."
            ),
        },
    ),
}


def _overlaps_of_optima(seed: int = 1) -> list[float]:
    return [shared_by_optima(name, seed) for name in ("rat195", "lipa60a")]


_SAME, _SHARED, _ALONE, _ALL_LEVEL = (
    "As on the TSP: SPPBO-1 to -4 and -7 level, and the other two behind",
    "SPPBO-1 to -4 ahead, and the other three behind",
    "SPPBO-5 to -7 ahead, since ten separate searches get stuck less often",
    "All seven level, since the costs lie so close together",
)


def _shape_of_table_iii() -> tuple[str, str]:
    beats = s_matrix(table("III", "lipa60a").study).beats
    ahead, behind, gaps = beats[:4, 4:], beats[4:, :4], table_gaps("III", "lipa60a")
    shapes = {_SHARED: ahead.all(), _ALONE: behind.all(), _SAME: beats.any(), _ALL_LEVEL: True}
    return next(shape for shape, fits in shapes.items() if fits), (
        f"SPPBO-1 to -4 end about {gaps[:4].mean():.1f}% above the optimum, and the other three "
        f"{gaps[4:].min():.1f}% to {gaps[4:].max():.1f}%."
    )


_WINNERS = {
    "": "They stay level",
    "SPPBO-1": "SPPBO-1 pulls ahead",
    "SPPBO-7": "SPPBO-7 pulls ahead",
}


def _turning(family: str, start: int, end: int) -> tuple[str, str]:
    dial, last = guideline.DIALS[family].name, guideline.outcome(family, end)
    first = abs(guideline.outcome(family, start).lead)
    return _WINNERS[last.winner], (
        f"At {dial} = {start} the two differ by {first:.1f}%. At {dial} = {end}, SPPBO-1 leads by "
        f"{last.lead:.1f}%."
    )


PREDICTIONS = {
    "table": Choose(
        "SPPBO-1 to -4 share their iteration bests, and SPPBO-5 to -7 keep only personal "
        "populations. Each runs with its own best weights. What will the table on lipa60a show?",
        _shape_of_table_iii,
        "SPPBO-7 had the lowest mean on rat195. Here it is second to last.",
        options={
            _SAME: "A ranking on one problem promises nothing about the next.",
            _SHARED: "",
            _ALONE: "They cover more ground, but each learns from only a tenth of the solutions.",
            _ALL_LEVEL: "The costs lie close together, but so do the runs of one variant.",
        },
    ),
    "optima": Bars(
        "Start from a blind guess, and make small changes until none helps. Do that twice. What "
        "share of their parts do the two local optima have in common?",
        _overlaps_of_optima,
        "Two good tours agree on most of their legs. Two good assignments share about as little as "
        "two guesses do.",
        unit="%",
        labels=["rat195 (legs)", "lipa60a (placements)"],
        axes=("", "in common"),
        most=100,
        near=15,
    ),
    "beta": Choose(
        "At β = 5, SPPBO-1 and -7 are level. What happens on the way to β = 0?",
        lambda: _turning("rat195", 5, 0),
        "So we can have the QAP's result on a TSP, without touching its landscape. The heuristic "
        "gives every SCE the same good advice. Without it, all advice must come from other SCEs.",
        options={
            _WINNERS[""]: "That is what to expect if only the landscape matters.",
            _WINNERS["SPPBO-1"]: "",
            _WINNERS["SPPBO-7"]: "Each of its SCEs must now find the short legs all by itself.",
        },
    ),
    "rugged": Number(
        "At K = 0, SPPBO-1 and -7 both find the optimum in nearly every run. By how many per cent "
        "does SPPBO-1 lead at K = 8?",
        lambda: guideline.outcome("NK 1", 8).lead,
        "There is no heuristic at any K, so this is the landscape's doing. But it is a small lead, "
        "beside runs that scatter widely.",
        unit="%",
        most=70,
        near=3,
        too_low="That is what to expect if only the heuristic matters.",
        too_high="On a rugged landscape, SPPBO-1 gets stuck in some valley too.",
    ),
}
