"""Lesson 15: when the map changes."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...views.recovery import TRIALS, trial
from ..example import six_cities, tour
from ..exercises import Code, Function, Value
from ..predictions import Choose
from ..quizzes import Quiz

_ONE_WAY = np.array([[0, 1, 7, 4], [5, 0, 2, 9], [3, 8, 0, 6], [2, 3, 1, 0]])


def _inserting(price: Callable[..., float], home: bool = True) -> Function:
    def with_city(tour: list[int], city: int, d: Any) -> list[int]:
        legs = zip(tour, tour[1:] + tour[:home], strict=False)
        after = int(np.argmin([price(d[a, city], d[city, b], d[a, b]) for a, b in legs])) + 1
        return [*tour[:after], city, *tour[after:]]

    return with_city


EXERCISES = {
    "insert": Value(
        18,
        {
            "That is the detour alone. Add the 16.": 2,
            "The leg between its two neighbours is no longer walked.": 22,
            "That puts F at the end, between E and A. There is a better place.": 21,
        },
        praise="Here that happens to be the shortest tour. A repair does not promise that.",
    ),
    "repair": Code(
        _inserting(lambda there, back, saved: there + back - saved),
        [
            (tour("ABCDE"), 5, six_cities.distances),
            (tour("EABCD"), 5, six_cities.distances),
            ([0, 2, 1], 3, _ONE_WAY),
            ([4, 0, 3, 2], 1, six_cities.distances[:5, :5]),
        ],
        {
            "The new city may also go on the leg that leads home.": _inserting(
                lambda there, back, saved: there + back - saved, home=False
            ),
            "A detour also saves the leg that it replaces.": _inserting(
                lambda there, back, saved: there + back
            ),
        },
        observed="tour",
    ),
    "burden": Value(
        13,
        {
            "At that stop the repaired run is still far ahead.": 2,
            "It happens long before every city has moved.": 52,
        },
        tolerance=3.5,
        praise="That is a quarter of them. Each has two legs, so nearly half the legs are wrong.",
    ),
}

QUIZZES = {
    "stale": Quiz(
        "Suppose that the stored tours kept their old costs. All roads become twice as long. What "
        "goes wrong?",
        (
            "No new tour can ever replace the elite.",
            "Its old cost is below that of any tour on the new map. The run would report a length "
            "that no tour has. So after a change, every stored tour is costed afresh.",
        ),
        {
            "Nothing, since the shortest tour is still the same one.": (
                "It is, but the search may not have found it yet. Could it still set a record?"
            ),
            "The iteration bests are never replaced.": (
                "They leave by age, whatever they cost. Only a rule that compares costs is fooled."
            ),
        },
    ),
    "price": Quiz(
        "With w_{r} = 0.5, the repaired run is hardly behind at all. Should a search on a changing "
        "map always use that?",
        (
            "No. It hardly uses its memory, so it ends far worse, change or no change.",
            "Both curves then end near 30% above the shortest tour, and not near 5%. How much to "
            "trust a memory depends on how often and how much the map changes.",
        ),
        {
            "Yes, since it recovers at once.": "It only has less to lose. Look at where it ends.",
            "Yes, since it loses its old tours sooner.": (
                "k decides how long they stay. w_{r} only decides how much they count."
            ),
        },
    ),
}


def _gaps(moved: int, k: int, iteration: int) -> np.ndarray:
    """How far the repaired run and the fresh one are above the shortest tour, in per cent."""
    return np.mean(
        [trial(moved, 0.02, k, seed)[:, iteration - 1] for seed in range(TRIALS)], axis=0
    )


_REPAIRED, _LEVEL, _FRESH = "The repaired run", "They are about level", "The fresh start"


def _ahead_after_ten() -> tuple[str, str]:
    repaired, fresh = _gaps(2, 5, 10)
    option = _LEVEL if abs(repaired - fresh) < 3 else _REPAIRED if repaired < fresh else _FRESH
    return option, f"It is {repaired:.0f}% above the shortest tour, and the other {fresh:.0f}%."


_SOONER, _SAME, _LATER = "It catches up sooner", "It makes no difference", "It catches up later"


def _with_a_long_memory() -> tuple[str, str]:
    short, long = (-np.diff(_gaps(52, k, 30))[0] for k in (5, 50))
    option = _SAME if abs(long - short) < 3 else _LATER if long > short else _SOONER
    return option, f"After 30 iterations it is {long:.0f} points behind, and not {short:.0f}."


PREDICTIONS = {
    "sooner": Choose(
        "Two of the 52 cities move. Who has the shorter tour, ten iterations later?",
        _ahead_after_ten,
        "Most of its legs are still good ones, and it need only find new places for two cities.",
        options={
            _REPAIRED: "",
            _LEVEL: "They will be, but only after a hundred iterations or more.",
            _FRESH: "It has no wrong legs to unlearn, but it has all the right ones to learn.",
        },
    ),
    "longer": Choose(
        "Now k is 50. The stored tours together weigh as much as before. What does that do to the "
        "repaired run?",
        _with_a_long_memory,
        "One stored tour is replaced in each iteration. So the last of the nonsense leaves after k "
        "iterations, and until then it is copied.",
        options={
            _SOONER: "Each old tour weighs less, but so does each new one.",
            _SAME: "At the moment of the change, that is so. But how soon is the old weight gone?",
            _LATER: "",
        },
    ),
}
