"""Lesson 00: start here."""

import numpy as np
from numpy.typing import ArrayLike

from ...problems import Discrete
from ...run import Run
from ...variants import variant
from ..exercises import Code, Value
from ..experiments import runs
from ..predictions import Bars, Number
from ..quizzes import Quiz


def _random_share(weights: ArrayLike, w_r: float) -> float:
    return w_r * np.size(weights) / np.sum(weights)


EXERCISES = {
    "elite": Value(
        (1 + 6 + 7) / (14 + 5 + 1),
        {
            "That is A's weight. Divide it by that of the whole wheel.": 14,
            "The elite's wider slice is on the wheel too, so the sum is more than 15.": 14 / 15,
            "That is the chance at the old weight. The elite now gives 7, not 2.": 9 / 15,
            "RANDOM still gives 1 to every city, A included.": 13 / 17,
            'For a percentage, write `"70%"` in quotes. Or give a number from 0 to 1.': 70,
        },
        praise="14 of 20. B and C lost no weight, and still their chances fell.",
    ),
    "share": Code(
        _random_share,
        [
            (np.array([9, 5, 1]), 1),
            (np.array([10, 6, 2]), 2),
            (np.array([0.5, 0.5]), 0.5),
            (np.array([12.1, 0.1, 1.1, 0.1, 0.1]), 0.1),
        ],
        {
            "RANDOM gives `w_r` to *each* city, not to one.": (
                lambda weights, w_r: w_r / weights.sum()
            ),
            "That is the share of the cities that no tour offers. RANDOM can pick any city.": (
                lambda weights, w_r: weights[weights == w_r].sum() / weights.sum()
            ),
            "The totals already include RANDOM's weight, so do not add it again.": (
                lambda weights, w_r: w_r * len(weights) / (weights.sum() + w_r * len(weights))
            ),
        },
        praise="With 194 cities to choose from, even a tiny `w_r` adds up.",
    ),
}

QUIZZES = {
    "loud": Quiz(
        "The search has found a short tour. You drag `w_r` to 100, so that RANDOM makes nearly "
        "every choice. What do the two curves do?",
        (
            "The mean of the new tours jumps up; the best so far stays level.",
            "The new tours ignore what was learnt, but a record stays a record.",
        ),
        {
            "Both jump up.": "The best so far is a record. Bad new tours cannot take it away.",
            "Both fall faster, because the search tries more.": (
                "It does try more, but a tour built without copying is far worse than the "
                "stored ones, so it finds nothing worth keeping."
            ),
            "Nothing, until you press Reset.": "A weight acts on the very next iteration.",
        },
    ),
    "silent": Quiz(
        "With `w_r` = 0 from the start, the search copies whenever it can. How does the run go?",
        (
            "It improves no more after the first iteration.",
            "The first iteration stores one tour, and copies of one tour are that tour again.",
        ),
        {
            "It finds the shortest tour sooner, since no choice is wasted.": (
                "Copying can only reuse stored legs. Where would a better leg come from?"
            ),
            "It improves steadily, but more slowly.": (
                "That needs different tours to mix. Count how many the first iteration stores."
            ),
            "It cannot build a tour at all, because nothing is stored at first.": (
                "A fair worry. When there is nothing to copy, RANDOM steps in even at weight 0."
            ),
        },
    ),
    "tenfold": Quiz(
        "You make all three weights ten times as large. What happens to each city's chance?",
        ("It ends up exactly as it was.", "Only the ratios between the weights count."),
        {
            "They all grow.": "They are probabilities: together they always make 100%.",
            "The large ones grow, and the small ones shrink.": (
                "Ten times the weight favours no city over another."
            ),
            "RANDOM's part grows, because it backs every city.": (
                "It does while only `w_r` has moved. Then the other two catch up."
            ),
        },
    ),
}


def _three_cities() -> np.ndarray:
    """In per cent. Without a heuristic, a city is a value like any other."""
    run = Run(Discrete(1, "ABC", len), variant(1, w_r=1, w_total=10, w_elite=2))
    run.fill("ib", "AAABB").fill("elite", "A")
    return 100 * run.probabilities(0, [])


def _random_at_its_best(seed: int = 1) -> float:
    """RANDOM's share of the choices in per cent, at the w_r that gives the shortest tours."""
    tried = [runs("rat195", variant(1, w_r=w_r), 1000, seed, 5) for w_r in (0.001, 0.03, 1, 10)]
    best = min(tried, key=lambda results: sum(result.cost for result in results))
    return float(100 * np.mean([result.random_share[100:] for result in best]))


PREDICTIONS = {
    "legs": Bars(
        "Three cities are left. From here, the elite (weight 2) goes to A. Of the five iteration "
        "bests (weight 10 together), three go to A and two to B. RANDOM gives every city 1. How "
        "likely is each city?",
        _three_cities,
        "The heaviest source does not simply win. Every city keeps a chance, in proportion to the "
        "weight behind it.",
        unit="%",
        labels=["A", "B", "C"],
        axes=("next city", "chance"),
        most=100,
        near=7,
    ),
    "random": Number(
        "At the w_{r} that gives the shortest tours, what share of the choices does RANDOM make?",
        _random_at_its_best,
        "A good search is nearly all copying. A tour has 195 choices, so even this changes a few "
        "legs in every tour.",
        unit="%",
        most=100,
        near=3,
        too_high="A choice of RANDOM's is far more likely to spoil a good tour than to mend it.",
    ),
}
