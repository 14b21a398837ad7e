"""Two problems."""

import numpy as np

from ...variants import variant
from ..example import six_cities, tour
from ..exercises import Code, Value
from ..experiments import instance, runs
from ..predictions import Number
from ..quizzes import Quiz


def _length(order: list[int], d: np.ndarray) -> float:
    return d[order, np.roll(order, -1)].sum()


_ONE_WAY = np.array([[0, 1, 7, 4], [5, 0, 2, 9], [3, 8, 0, 6], [2, 3, 1, 0]])

EXERCISES = {
    "vector": Value(
        "CEBFDA",
        {
            "That is the order of the visits. The vector says, for A, B, C, … in turn, which city "
            "comes next.": "ACBEDF",
            "Those are the right cities, but in the order of the trip. The second letter must be "
            "the city after B.": "CBEDFA",
            "That is the city before each city. Write the one after it.": "FCAEBD",
        },
    ),
    "length": Code(
        _length,
        [
            (tour("ABDFEC"), six_cities.distances),
            (tour("FBCADE"), six_cities.distances),
            ([2, 0, 1, 3], _ONE_WAY),
            ([1, 0], _ONE_WAY[:2, :2]),
        ],
        {
            "One leg is missing: the way home, from the last city to the first.": (
                lambda order, d: d[order[:-1], order[1:]].sum()
            ),
            "You read `order` as the vector of successors. It lists the cities in the order "
            "visited.": lambda order, d: d[range(len(order)), order].sum(),
            "You walk the tour backwards, which matters with one-way streets. `d[i, j]` is from "
            "`i` to `j`.": lambda order, d: _length(order, d.T),
        },
    ),
    "rooms": Value(
        44,
        {
            "That counts each pair once. Every trip is also made the other way.": 22,
            "You read the vector as the location of each facility. It lists the facility at each "
            "location, so the Kitchen is at location 0.": 42,
            "You took the locations' numbers for their doors. The last door is at 4, not 3.": 38,
        },
        praise="Better than 56, but not yet the optimum of 32.",
    ),
    "starts": Value(
        8181,
        {
            "That is the tour from city 0. Another start does better.": 8980,
            "That is the optimum. Does any start really reach it?": 7542,
            "That is the best start. How long is its tour?": 39,
        },
        praise="No start reaches the optimum, 7,542.",
    ),
}

QUIZZES = {
    "loops": Quiz(
        "The vector (B, C, A, E, F, D) has B after A, C after B, and so on. Is it a tour?",
        (
            "No: it makes two separate loops.",
            "A→B→C→A never reaches D, E or F. Choosing one unvisited city after another, as you "
            "did in the puzzle, can't go wrong in this way.",
        ),
        {
            "Yes: each city appears exactly once.": "That is needed, but not enough. Start at A "
            "and follow the vector: which cities do you reach?",
            "Yes: it is the tour BCAEFD.": "That reads the vector as the order of the visits. Its "
            "third entry says that A follows C; its first, that B follows A.",
            "No: a tour has to start with A.": "A vector has no start. Its first entry is the city "
            "after A, which is never A itself.",
        },
    ),
    "feasible": Quiz(
        "A partial tour goes from B to A. Which cities are feasible for the next choice?",
        ("C, D, E and F.", "Every city that is not yet in use, however far away it is."),
        {
            "Only E, the nearest.": "E may be a good choice, but feasible only means allowed.",
            "B, C, D, E and F.": "Going back to B now would close the loop with four cities "
            "left out.",
            "All six.": "A tour visits each city once, and A and B have had their visit.",
        },
    ),
    "clue": Quiz(
        "What does pure guessing waste?",
        (
            "What its better guesses had in common.",
            "Each guess starts from nothing, even when earlier ones contained good legs.",
        ),
        {
            "Time, on tours that are not feasible.": "Every guess was a shuffle of the 52 cities, "
            "so every one was a proper tour.",
            "Time, on trying the same tour twice.": "Among 10^{65} tours and more, a repeat "
            "practically never happens.",
            "Nothing: it only needs a faster computer.": "A thousand times as many guesses took "
            "us from 3.3 times the optimum to 2.9 times.",
        },
    ),
}


def _best_guess(seed: int = 1) -> float:
    """How far the best of 100,000 random tours of Berlin lies above the optimum, in per cent."""
    berlin, cities = instance("berlin52"), np.tile(np.arange(52), (100_000, 1))
    guesses = np.random.default_rng(seed).permuted(cities, axis=1)
    costs = berlin.distances[guesses, np.roll(guesses, -1, axis=1)].sum(axis=1)
    return float(100 * (costs.min() / berlin.optimum - 1))


def _shared_legs(seed: int = 1) -> int:
    one, other = runs("berlin52", variant(1), 100, seed, count=2)
    after = one.problem.components(one.solution)[:, :1]
    return int((after == other.problem.components(other.solution)).sum())


PREDICTIONS = {
    "guess": Number(
        "By how much is the best of those 100,000 tours longer than the shortest one?",
        _best_guess,
        "It is about three times as long as it need be. The picture below shows why.",
        unit="%",
        most=300,
        near=40,
        too_low="A hundred thousand sounds like many, but the number of tours has 66 digits.",
        too_high="A single guess is about 300% too long. The best of many does gain something.",
    ),
    "shared": Number(
        "Two random tours share about two of their 52 legs. How many do two good tours share?",
        _shared_legs,
        "That is well over half, though neither run knew of the other.",
        most=52,
        near=7,
        too_low="There are few ways to be short: most cities have only a few near neighbours.",
        too_high="Two tours can be about equally short, and yet differ in whole stretches.",
    ),
}
