"""Two operations."""

import random
from bisect import bisect
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from ...reference import Creator
from ...scheme import Population, Scheme
from ...views.palette import COLOURS
from .. import example
from ..example import LOCK_PB, lock
from ..exercises import Code, Function, Misfit, Value, listed
from ..own_optimiser import Part, as_numbers
from ..predictions import Choose, Order
from ..quizzes import Quiz

Solutions = list[list[int]]
_PLANS = [[3, 1, 2, 0], [0, 3, 1, 2], [1, 2, 0, 3]]


def _offers(population: Solutions, partial: list[int]) -> list[int]:
    return [s[len(partial)] for s in population if s[len(partial)] not in partial]


def _sorted_offers(offers: Function, *case: Any) -> list[int]:
    values = listed(offers(*case), "values")
    if any(np.ndim(value) for value in values):
        raise Misfit("Your list holds lists. Take only one value from each solution.", values)
    return sorted(values)


def _create(slip: str = "") -> Function:
    """SELECT+COPY and RANDOM, or the two with one slip in them."""

    def create(population: Solutions, q: int, p_r: float, rng: random.Random) -> list[int]:
        new, p_r = [], {"swapped": 1 - p_r, "no RANDOM": 0}.get(slip, p_r)
        once = slip.startswith("one") and (rng.random(), rng.choice(population))
        for i in range(len(population[0])):
            if (once[0] if once and slip == "one draw" else rng.random()) < p_r:
                new.append(rng.randrange(q + (slip == "too far")))
            else:
                selected = once[1] if once and slip == "one solution" else rng.choice(population)
                new.append(selected[i])
        return new

    return create


def _habits(create: Function, population: Solutions, *arguments: Any) -> dict[str, Any]:
    """How often each value comes up at two dials, and how often a whole stored solution does."""
    stored, n, new = sorted(map(tuple, population)), len(population[0]), []
    for _ in range(4000):
        new.append(tuple(listed(create(population, *arguments), "values, one for each dial")))
        if sorted(map(tuple, population)) != stored:
            raise Misfit("Your function changes the stored solutions. Build a new list instead.")
    as_numbers(min(new, key=len), n, "one for each dial")
    as_numbers(max(new, key=len), n, "one for each dial")
    first, last, whole = Counter(s[0] for s in new), Counter(s[-1] for s in new), Counter(new)
    return {
        "first dial": [round(first[value] / len(new), 2) for value in range(arguments[0])],
        "last dial": [round(last[value] / len(new), 2) for value in range(arguments[0])],
        "whole copies": round(sum(whole[s] for s in stored) / len(new), 2),
    }


_APART = [[0, 0, 0, 0], [1, 1, 1, 1]]

EXERCISES = {
    "create": Code(
        _create(),
        [
            (_APART, 2, 0, random.Random(1)),
            (_APART, 3, 1, random.Random(2)),
            ([[2, 0, 1, 2]], 4, 0.5, random.Random(3)),
            (LOCK_PB[:3], 5, 0.25, random.Random(4)),
        ],
        {
            "You select one solution and copy all from it. Select afresh for each dial.": (
                _create("one solution")
            ),
            "You decide once whether RANDOM makes the whole solution. Decide at each dial.": (
                _create("one draw")
            ),
            "The two operations are swapped: p_{r} is the chance of RANDOM.": _create("swapped"),
            "All your copies come from the first solution. Select with `rng.choice(population)`.": (
                lambda population, *rest: _create()(population[:1], *rest)
            ),
            "RANDOM never gets a turn.": _create("no RANDOM"),
            "The values run from 0 to q − 1. `randint(0, q)` can also give q.": _create("too far"),
        },
        observe=_habits,
        observed="shares in 4,000 calls",
        tolerance=0.055,
        praise="That is the first part of your optimiser.",
    ),
    "dial": Value(
        [0.08, 0.28, 0.08, 0.48, 0.08],
        {
            "That is SELECT+COPY alone. RANDOM makes 40% of the choices.": [0, 1 / 3, 0, 2 / 3, 0],
            "RANDOM can also pick a value that is stored: add its 0.08 to those too.": (
                [0.08, 0.2, 0.08, 0.4, 0.08]
            ),
            "RANDOM ignores the population, so it shares its 0.4 among all five values.": (
                [0.4 / 3, 0.2, 0.4 / 3, 0.4, 0.4 / 3]
            ),
            "Two of the three solutions hold a 3, so it is copied twice as often as the 1.": (
                [0.08, 0.38, 0.08, 0.38, 0.08]
            ),
            "Those add up to 0.6, the part of SELECT+COPY. RANDOM's 0.4 is missing.": (
                [0, 0.2, 0, 0.4, 0]
            ),
            "That is for p_{r} = 0.25. Here it is 0.4.": [0.05, 0.3, 0.05, 0.55, 0.05],
        },
        praise="The 2 that the lock needs has 8%, all of it from RANDOM.",
    ),
    "longer": Value(
        0.05,
        {
            "That makes one random choice in a dozen solutions, so new values come too "
            "slowly.": 0.002,
            "That was good for 8 dials. With 40 it makes eight random choices in each "
            "solution.": 0.2,
            "That sets half the dials at random, and little of what was learned survives.": 0.5,
        },
        tolerance=1e-9,
        praise="A longer solution wants less RANDOM in each choice.",
    ),
    "offers": Code(
        _offers,
        [
            (_PLANS, [3]),
            (_PLANS, []),
            ([[0, 1, 2, 3], [3, 1, 2, 0], [1, 0, 3, 2]], [1, 0]),
            (_PLANS, [3, 2, 0]),
            ([[2, 0, 1], [1, 2, 0]], [2]),
            ([[0, 1, 2, 3, 4], [4, 3, 0, 1, 2], [1, 0, 4, 2, 3], [3, 4, 2, 0, 1]], [1, 0]),
        ],
        {
            "Infeasible values are kept. Leave out those that are already in `partial`.": (
                lambda population, partial: [s[len(partial)] for s in population]
            ),
            "Keep the repeats: a value that two solutions offer is twice as likely to be "
            "copied.": lambda population, partial: set(_offers(population, partial)),
            "That looks at the component chosen last. The next one has the index `len(partial)`.": (
                lambda population, partial: [
                    s[len(partial) - 1] for s in population if s[len(partial) - 1] not in partial
                ]
            ),
        },
        observe=_sorted_offers,
        observed="offers, sorted",
    ),
}

QUIZZES = {
    "identical": Quiz(
        "With p_{r} = 0, the three stored solutions have become identical, at cost 4. "
        "What can still improve on that?",
        ("Raising p_{r}.", "Only RANDOM can bring in a value that no stored solution has."),
        {
            "More iterations.": "Every new solution is the same copy again, for ever.",
            "More new solutions in each iteration.": "Four identical copies or four thousand: the "
            "best of them costs 4.",
            "Copying from the best solution more often.": "All three are the same, so it makes "
            "no difference which one is selected.",
        },
    ),
    "cost": Quiz(
        "Where does our optimiser make use of the cost?",
        (
            "Only in the update.",
            "Creating is blind. It works because the update has filled the population with "
            "solutions that are worth copying.",
        ),
        {
            "In SELECT+COPY, which prefers the better solutions.": "SELECT picks each "
            "stored solution equally often, whatever it costs.",
            "In RANDOM, which changes the wrong dials.": "Nothing knows which dials are wrong. "
            "RANDOM hits right ones just as often.",
            "In every choice of a value.": "`create` is never given the cost function. Only whole "
            "solutions are costed.",
        },
    ),
}


_WHOLE, _MIXED, _OPEN = (
    "Cost 2: a copy is at best as good as the best original",
    "Cost 1: better than any original, but the lock stays shut",
    "Cost 0: sooner or later a copy opens the lock",
)


def _best_copy(seed: int = 1) -> tuple[str, str]:
    costs = [
        example.wrong_dials(s) for s in example.one_population(w_r=0, seed=seed).sample(0, 200)
    ]
    best = min(costs)
    found = f"The best of 200 copies has cost {best}, and {costs.count(best)} of them reach that."
    return (_OPEN, _MIXED, _WHOLE)[min(best, 2)], found


def _wrong_dials_in_the_end(seed: int = 1) -> list[float]:
    """The lesson's optimiser with p_r = 0, 1 and 0.2: the mean best cost of 200 runs at once."""
    rng, each, means = np.random.default_rng(seed), np.arange(200), []
    for p_r in 0, 1, 0.2:
        stored = rng.integers(5, size=(200, 3, 8))
        for _ in range(60):
            copied = np.take_along_axis(stored, rng.integers(3, size=(200, 4, 8)), axis=1)
            new = np.where(
                rng.random(copied.shape) < p_r, rng.integers(5, size=copied.shape), copied
            )
            worst = (stored != example.SECRET).sum(axis=2).argmax(axis=1)
            stored[each, worst] = new[each, (new != example.SECRET).sum(axis=2).argmin(axis=1)]
        means.append(float((stored != example.SECRET).sum(axis=2).min(axis=1).mean()))
    return means


PREDICTIONS = {
    "copies": Choose(
        "The three stored settings have the costs 4, 3 and 2. We make 200 new ones by SELECT+COPY "
        "alone. How good is the best of them?",
        _best_copy,
        "Copying can combine the good parts of different solutions. It cannot invent a value that "
        "none of them has.",
        options={
            _WHOLE: "So it would be, if one solution were selected and copied whole. But each "
            "dial selects afresh.",
            _MIXED: "",
            _OPEN: "Look at dial 6: no stored setting has the 2 that it needs.",
        },
    ),
    "alone": Order(
        "Put the three in order by the wrong dials that are left after 60 iterations, on average.",
        _wrong_dials_in_the_end,
        "Copying alone soon has nothing new to try, and then even blind guessing does better.",
        items={
            "SELECT+COPY alone": "It can only keep the right values that it began with.",
            "RANDOM alone": "It never learns, but it never gets stuck either.",
            "both, p_{r} = 0.2": "RANDOM finds the right values, and copying keeps them.",
        },
        ends=("fewest wrong dials", "most wrong dials"),
    ),
}


@lru_cache(maxsize=64)
def _wheels(population: tuple[tuple[int, ...], ...], p_r: float) -> list[list[float]]:
    """For each dial of the lock, where each value's slice ends by the library's rule."""
    weight = (1 - p_r) / len(population)
    scheme = Scheme([Population("stored", "best", "global", weight)], w_r=p_r / 5, beta=0)
    creator = Creator(lock, scheme, None, [("stored", weight, np.array(s)) for s in population])
    return [creator.choice(np.zeros(i, int)).probabilities.cumsum().tolist() for i in range(lock.n)]


def _library(population: Solutions, q: int, p_r: float, rng: random.Random) -> list[int]:
    wheels = _wheels(tuple(map(tuple, population)), p_r)
    return [bisect(wheel, rng.random(), hi=q - 1) for wheel in wheels]


def _setting(new: Any) -> list[int]:
    new = listed(new, "values, one for each dial")
    if len(new) != lock.n:
        raise Misfit(f"It should return {lock.n} values, one for each dial.", new)
    if strangers := set(new) - {0, 1, 2, 3, 4}:
        raise Misfit(f"A dial has the values 0 to 4, but it got {strangers.pop()!r}.")
    return new


def _shares(create: Function, p_r: float) -> np.ndarray:
    rng = random.Random(1)
    new = np.array([_setting(create(LOCK_PB[:3], 5, p_r, rng)) for _ in range(1000)])
    matches = np.logical_and.accumulate(new[:, None] == LOCK_PB[:3], axis=2).any(axis=1)
    return np.mean([*(new == value for value in range(5)), matches], axis=1)


def _search(create: Function, p_r: float, seed: int) -> Iterator[float]:
    """The lesson's optimiser."""
    rng, cost = random.Random(seed), example.wrong_dials
    population: list[Any] = [[rng.randrange(5) for _ in range(lock.n)] for _ in range(3)]
    while True:
        newcomers: list[Any] = [_setting(create(population, 5, p_r, rng)) for _ in range(4)]
        population.remove(max(population, key=cost))
        population.append(min(newcomers, key=cost))
        yield min(map(cost, population))


PARTS = {
    "create": Part(
        library=_library,
        caption="In 1,000 new settings: how often each value (row) stands on each dial (column). "
        "Last row: how often the dials from 0 up to that one all match a single stored setting.",
        grid=_shares,
        rows=[*"01234", "unmixed"],
        columns="01234567",
        tolerance=0.09,
        slider={
            "label": "p_r",
            "stops": [step / 20 for step in range(21)],
            "start": 0.25,
            "colour": COLOURS["RANDOM"],
        },
        search=_search,
        problem=lock,
        iterations=60,
    )
}
