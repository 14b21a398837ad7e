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


def _tickets(on_shelf: ArrayLike, in_elite: ArrayLike, w_r: float, w_elite: float) -> np.ndarray:
    return w_r + 2 * np.asarray(on_shelf) + w_elite * np.asarray(in_elite)


def _random_share(tickets: ArrayLike, w_r: float) -> float:
    return w_r * np.size(tickets) / np.sum(tickets)


_LOUD_ELITE = _tickets([3, 2, 0], [1, 0, 0], w_r=1, w_elite=7)

EXERCISES = {
    "tickets": Value(
        _LOUD_ELITE[0] / _LOUD_ELITE.sum(),
        {
            "That is the number of tickets. Divide it by all the tickets in the draw.": 14,
            "The elite's new tickets are in the draw too, so there are more than 15 now.": 14 / 15,
            "That is the chance at the old weight. The elite now gives 7 tickets, not 2.": 9 / 15,
            "RANDOM still gives one ticket to every road, A included.": 13 / 17,
            "Give the chance as a number from 0 to 1, not as a percentage.": 70,
        },
        praise="14 of 20. B and C lost no tickets, and still their chances fell.",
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
            "RANDOM gives `w_r` tickets to *each* road, not to one.": (
                lambda tickets, w_r: w_r / tickets.sum()
            ),
            "That is the share of the roads nobody stored. RANDOM can pick a stored road too.": (
                lambda tickets, w_r: tickets[tickets == w_r].sum() / tickets.sum()
            ),
            "`tickets` already includes RANDOM's, so do not add them again.": (
                lambda tickets, w_r: w_r * len(tickets) / (tickets.sum() + w_r * len(tickets))
            ),
        },
        praise="With 194 roads to choose from, even a tiny `w_r` adds up.",
    ),
}

QUIZZES = {
    "loud": Quiz(
        "After 300 iterations you drag `w_r` to 100, so that RANDOM makes nearly every choice. "
        "What do the two cost curves do?",
        (
            "The mean of the new tours jumps up; the best so far stays level.",
            "The new tours ignore what was learnt, but the best one is kept.",
        ),
        {
            "Both jump up.": "The best so far is a record. Bad new tours cannot take it away.",
            "Both fall faster, because the search explores more.": (
                "It does explore more, but a tour built without copying is far worse than the "
                "stored ones, so it finds nothing worth keeping."
            ),
            "Nothing, until you press Reset.": "A weight acts on the very next iteration.",
        },
    ),
    "silent": Quiz(
        "With `w_r` = 0 from the start, the builders copy whenever they can. How does the run go?",
        (
            "It improves no more after the first iteration.",
            "The first iteration stores one tour, and copies of one tour are that tour again.",
        ),
        {
            "It finds the optimum sooner, since no choice is wasted.": (
                "Copying can only reuse stored roads. Where would a better road come from?"
            ),
            "It improves steadily, but more slowly.": (
                "That needs different tours to mix. Count how many the first iteration stores."
            ),
            "It cannot build a tour at all, because the shelves start empty.": (
                "A fair worry. When there is nothing to copy, RANDOM steps in even at weight 0."
            ),
        },
    ),
    "tenfold": Quiz(
        "You make all three weights ten times as large. What happens to the bars?",
        ("They end up exactly as they were.", "Only the ratios between the weights count."),
        {
            "They all grow.": "They are probabilities: together they always make 100%.",
            "The tall ones grow, and the short ones shrink.": (
                "That is what the α slider does. Ten times the weight favours no road over another."
            ),
            "RANDOM's part grows, because it backs every road.": (
                "It does while only `w_r` has moved. Then the other two catch up."
            ),
        },
    ),
}


def _three_roads() -> np.ndarray:
    """In per cent. Roads of equal length are values without a heuristic."""
    run = Run(Discrete(1, "ABC", len), variant(1, w_r=1, w_total=10, w_elite=2))
    run.fill("ib", "AAABB").fill("elite", "A")
    return 100 * run.probabilities(0, [])


def _random_at_its_best(seed: int = 1) -> float:
    """RANDOM's share of the choices in per cent, at the w_r that gives the shortest tours."""
    tried = [runs("rat195", variant(1, w_r=w_r), 1000, seed, 3) for w_r in (0.001, 0.03, 1, 10)]
    best = min(tried, key=lambda results: sum(result.cost for result in results))
    return float(100 * np.mean([result.random_share[100:] for result in best]))


PREDICTIONS = {
    "roads": Bars(
        "Three equally long roads are left. The elite (weight 2) took A. Of the five tours on the "
        "shelf (weight 10 together), three took A and two took B. RANDOM gives every road 1. How "
        "likely is each road?",
        _three_roads,
        "The loudest voice does not simply win. Every road keeps a chance, in proportion to the "
        "weight behind it.",
        unit="%",
        labels=["A", "B", "C"],
        axes=("road", "chance"),
        most=100,
        near=7,
    ),
    "random": Number(
        "At the w_{r} that gives the shortest tours, what share of the choices does RANDOM make?",
        _random_at_its_best,
        "A good search is nearly all copying. A tour has 195 choices, so even this changes a few "
        "roads in every tour.",
        unit="%",
        most=100,
        near=3,
        too_high="A choice of RANDOM's is far more likely to spoil a good tour than to mend it.",
    ),
}
