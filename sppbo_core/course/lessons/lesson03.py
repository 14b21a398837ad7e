"""PACO."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...reference import eq5
from .. import example
from ..exercises import Code, Function, Value
from ..experiments import gap
from ..own_optimiser import ALPHA, Part, ant_search, as_chances, as_numbers, leg_counts
from ..predictions import Bars, Choose, Order
from ..quizzes import Quiz


def _counts(solutions: list[list[int]], n: int) -> np.ndarray:
    return sum((np.eye(n, dtype=int)[s] for s in solutions), np.zeros((n, n), dtype=int))


def _shares(*weights: float) -> list[float]:
    return [weight / sum(weights) for weight in weights]


def _eq1(slip: str = "") -> Function:
    """Eq. 1, or Eq. 1 with one slip in it."""

    def eq1(
        counts: np.ndarray,
        eta: np.ndarray,
        feasible: np.ndarray,
        tau_init: float,
        tau_solution: float,
        alpha: float,
        beta: float,
    ) -> np.ndarray:
        if slip == "no tau_init":
            tau_init = 0.0
        pheromone = tau_init + counts * tau_solution
        weight = {
            "alpha on eta": (pheromone * eta**beta) ** alpha,
            "swapped": pheromone**beta * eta**alpha,
            "no alpha": pheromone * eta**beta,
            "alpha on tau": (tau_init + counts * tau_solution**alpha) * eta**beta,
            "no bracket": tau_init + counts * tau_solution**alpha * eta**beta,
            "times both": pheromone * alpha * eta * beta,
            "times alpha": pheromone * alpha * eta**beta,
            "times beta": pheromone**alpha * eta * beta,
            "no eta": pheromone**alpha,
            "plus eta": pheromone**alpha + eta**beta,
            "no tau_solution": (tau_init + counts) ** alpha * eta**beta,
        }.get(slip, pheromone**alpha * eta**beta)
        kept = weight if slip == "infeasible" else weight * feasible
        if slip == "no bracket at all":
            kept = tau_init + counts * tau_solution**alpha * eta**beta * feasible
        return kept / {"raw": 1, "early sum": weight.sum()}.get(slip, kept.sum())

    return eq1


def _choices() -> list[tuple[Any, ...]]:
    """The arguments with which the reader's Eq. 1 is tried."""
    counts = np.array([3, 2, 1, 0, 0])
    eta, feasible = 1 / np.array([3, 5, 4, 2, 4]), np.array([False, True, True, True, True])
    far = np.array([0, 1 / 666, 1 / 281, 1 / 396, 1 / 1220, 1 / 945, 1 / 291])
    return [
        (counts, eta, feasible, 1.0, 2.0, 1, 0),
        (counts, eta, feasible, 1.0, 2.0, 1, 1),
        (counts, eta, feasible, 1.0, 2.0, 2, 1),
        (counts[::-1], eta, np.roll(feasible, 2), 0.2, 0.5, 0.5, 3),
        (np.array([0, 3, 2, 1, 0, 0]), example.six_cities.eta(0), np.arange(6) > 1, 1.0, 2.0, 0, 1),
        # The first ant in Berlin has no counts yet, η = 0 where it stands, and tiny terms.
        (np.zeros(7, dtype=int), far, np.arange(7) > 2, 1 / 51, 1.0, 1, 5),
    ]


_SLIPS = {
    "These are the numerators, not yet probabilities. Divide by their sum.": "raw",
    "Infeasible cities are kept. Their probability must be 0.": "infeasible",
    "You divided before dropping the infeasible cities, so the sum is not 1.": "early sum",
    "α is applied to η as well. It belongs on the bracket alone.": "alpha on eta",
    "The exponents are swapped: α is for the bracket, and β for η.": "swapped",
    "α has no effect on your result. Raise the whole bracket to it, with `**`.": "no alpha",
    "The bracket is missing, so η multiplies only the stored tours' part. Put the whole pheromone "
    "in brackets.": "no bracket",
    "The bracket is missing, so τ_{init} is added last, even for a city that is not feasible. Put "
    "the whole pheromone in brackets.": "no bracket at all",
    "α and β are used as factors, which `*` does. A power is written `**`.": "times both",
    "α is used as a factor, which `*` does. A power is written `**`.": "times alpha",
    "β is used as a factor, which `*` does. A power is written `**`.": "times beta",
    "The heuristic has no effect on your result. Multiply by η^{β}.": "no eta",
    "The heuristic is added. It should multiply the pheromone.": "plus eta",
    "Each count should be multiplied by τ_{solution}.": "no tau_solution",
    "α is applied to τ_{solution} alone. It belongs on the whole bracket.": "alpha on tau",
}

EXERCISES = {
    "eq1": Code(
        _eq1(),
        _choices,
        {words: _eq1(slip) for words, slip in _SLIPS.items()}
        | {"τ_{init} is missing: every city gets it.": _eq1("no tau_init")},
        observe=as_chances,
        reused=True,
        praise="Your ants can choose.",
    ),
    "counts": Code(
        _counts,
        [
            ([[1, 2, 0]], 3),
            ([[1, 2, 0], [1, 0, 2]], 3),
            ([[3, 1, 2, 0], [0, 3, 1, 2], [3, 0, 1, 2]], 4),
        ],
        {
            "Rows and columns are swapped. Row i is a location, and column j a facility.": (
                lambda solutions, n: _counts(solutions, n).T
            ),
            "You counted both directions. Facility j at location i says nothing about facility i "
            "at location j.": lambda solutions, n: _counts(solutions, n) + _counts(solutions, n).T,
            "No count goes above 1. Add with `+=`, so that two solutions count twice.": (
                lambda solutions, n: _counts(solutions, n).clip(max=1)
            ),
            "You counted legs, as for a tour. Here the pairs are a location and its facility.": (
                lambda solutions, n: _counts(
                    [np.roll(s, -1)[np.argsort(s)].tolist() for s in solutions], n
                )
            ),
        },
        praise="With these counts, Eq. 1 serves the QAP as it stands.",
    ),
    "by_hand": Value(
        [0.2, 0.5, 0.3],
        {
            "Those are the numerators. Normalise: divide by their sum.": [2 / 6, 5 / 6, 3 / 6],
            "That leaves out the heuristic. With β = 1, multiply by η = 1/d.": _shares(1, 5, 3),
            "You multiplied by the distance, which favours far cities. η is 1/d.": (
                _shares(3, 30, 18)
            ),
            "You counted only the city after C. The one before it counts too.": _shares(2, 3, 1),
            "A and B are not feasible, so they have no part in τ_{sum}.": (
                _shares(2 / 6, 5 / 6, 3 / 6, 5 / 5, 3 / 4)[:3]
            ),
            "D is in no stored tour beside C, but it still has τ_{init}.": _shares(0, 2, 1),
        },
    ),
    "overtake": Value(
        4,
        {
            "That is enough for α = 1. With α = 2, the pheromone counts for more.": 2,
            "At β = 3, C still has 42% and E only 26%.": 3,
            "E leads there, but it already does at a smaller β.": 5,
        },
    ),
    "sources": Value(
        _shares(6, 10, 3),
        {
            "Those are the weights. Divide by their sum, τ_{sum}.": [6, 10, 3],
            "RANDOM has τ_{init} for each feasible city, and there are three.": _shares(6, 10, 1),
            "RANDOM has τ_{init} only for the cities that are still feasible.": _shares(6, 10, 5),
            "Each of the three counts weighs τ_{solution} = 2.": _shares(3, 10, 3),
            "The elite's other neighbour of C is B, which is not feasible.": _shares(6, 20, 3),
            "Those were the shares at A. Now one city fewer is feasible.": [0.3, 0.5, 0.2],
        },
    ),
}

QUIZZES = {
    "pheromone": Quiz(
        "With τ_{init} = 1, τ_{solution} = 2 and k = 3, a leg was in the iteration best 100 times "
        "running, but not in the last three. How much pheromone has it now?",
        ("1", "No stored tour uses it, so only τ_{init} is left. PACO forgets completely."),
        {
            "0": "Every leg keeps τ_{init}, whether a tour uses it or not.",
            "7": "It had 7 while all three stored tours used it. They have left since.",
            "A little under 201": "Pheromone does not pile up. Each tour takes its 2 away again "
            "when it leaves.",
        },
    ),
    "split": Quiz(
        "Why does Eq. 2 need α = 1?",
        (
            "Otherwise the sources' parts would not simply add up.",
            "With α = 2, C has (1 + 4)² = 25, which is not 1² + 4². The sources reinforce each "
            "other, and the wheel no longer falls apart by colour.",
        ),
        {
            "Otherwise the probabilities would not add up to 1.": "Dividing by τ_{sum} makes them "
            "add up to 1 for any α.",
            "Otherwise an ant could choose an infeasible city.": "Infeasible cities are left out "
            "whatever α is.",
            "Otherwise the heuristic would count.": "That is β's job. α acts on the bracket alone.",
        },
    ),
    "floor": Quiz(
        "The population holds one tour, and we set τ_{init} = 0. What do the ants build?",
        (
            "That tour, again and again.",
            "Every other leg has no pheromone, and 0 times any η is 0. Without τ_{init} there is "
            "no RANDOM, and the search stalls as in lesson 02.",
        ),
        {
            "Nearest-city tours, if β is large.": "The heuristic multiplies the pheromone. It "
            "can't rescue a leg that has none.",
            "Random tours.": "That is what a very large τ_{init} gives. It is RANDOM's weight.",
            "Better and better tours.": "A better tour needs a leg that the stored one lacks, "
            "and each such leg has probability 0.",
        },
    ),
}


def _without_c() -> np.ndarray:
    """In per cent, for D, E and F, after C, B and A."""
    return 100 * example.run(example.paco()).probabilities(0, example.tour("CBA"))[3:]


def _pheromone_over_time() -> list[float]:
    """The pheromone on the leg A–F, which only one iteration's winner uses."""
    run, winners, levels = example.run(example.paco()), list(example.IB), []
    for winner in "ABCDEF", "ABCEFD", "ABCEFD", "ABCEFD", "ABCEFD":
        winners.append(example.tour(winner))
        terms = run.fill("ib", winners[-3:]).choice(0, [example.A]).terms
        levels.append(float(sum(term[example.F] for term in terms.values())))
    return levels


def _memory_and_sight(seed: int = 1) -> list[float]:
    cases = (1, 0), (0, 5), (1, 5)
    colonies = [example.paco(1 / 51, tau, k=5, k_new=10, beta=beta) for tau, beta in cases]
    return [gap("berlin52", colony, 300, seed, count=15) for colony in colonies]


_GROWS, _SAME, _SHRINKS = "It grows", "It stays as it is", "It shrinks"


def _underdog_at_alpha_2() -> tuple[str, str]:
    runs = (example.run(example.paco(alpha=alpha)) for alpha in (1, 2))
    before, after = (run.probabilities(0, example.PARTIAL) for run in runs)
    change = after[example.D] - before[example.D]
    option = _SAME if abs(change) < 1e-9 else _GROWS if change > 0 else _SHRINKS
    moves = (f"{c} from {before[j]:.0%} to {after[j]:.0%}" for j, c in enumerate("CDE", 2))
    return option, f"The chances go: {', '.join(moves)}."


PREDICTIONS = {
    "square": Choose(
        "C, D, E and F have the pheromone 5, 3, 1 and 1, and β = 0. We raise α from 1 to 2, so D's "
        "numerator goes from 3 to 9. What happens to D's chance?",
        _underdog_at_alpha_2,
        "An exponent sharpens a preference: the leader gains at the cost of the rest.",
        options={
            _GROWS: "Its numerator triples, but τ_{sum} goes from 10 to 36.",
            _SAME: "So it would, if all numerators grew by the same factor.",
            _SHRINKS: "",
        },
    ),
    "without": Bars(
        "The chances of C, D, E and F are 50%, 30%, 10% and 10%. Another ant stands at A too, but "
        "it has been to C already. What are its chances?",
        _without_c,
        "No weight has changed, but each is now divided by a smaller sum. So a weight is not a "
        "probability, and every city's chance grows by the same factor.",
        unit="%",
        labels=["D", "E", "F"],
        axes=("next city", "chance"),
        most=100,
        near=6,
    ),
    "fading": Bars(
        "No stored tour has the leg A–F, so its pheromone is 1. In iteration 1 a tour with that "
        "leg wins, and no later winner has it. With k = 3, what is its pheromone after each "
        "iteration?",
        _pheromone_over_time,
        "Nothing evaporates. The tour counts in full for as long as it is stored, and not at all "
        "once it has left.",
        labels=[f"iteration {t}" for t in range(1, 6)],
        axes=("", "pheromone on A–F"),
        most=4,
        near=0.3,
    ),
    "sight": Order(
        "Ten ants search Berlin for 300 iterations. Put the colonies in order, by how far their "
        "best tour ends above the optimum.",
        _memory_and_sight,
        "Sight gets close, and memory closes the gap.",
        unit="%",
        items={
            "pheromone only": "It learns, but it has to start from blind guesses.",
            "heuristic only": "It starts well, and then improves only by luck.",
            "both": "The two do not get in each other's way.",
        },
        ends=("shortest tour", "longest tour"),
    ),
}


def _library(
    counts: np.ndarray,
    eta: np.ndarray,
    feasible: np.ndarray,
    tau_init: float,
    tau_solution: float,
    alpha: float,
    beta: float,
) -> np.ndarray:
    return eq5(tau_init + counts * tau_solution, eta, feasible, alpha, beta, np.ones(len(eta)))


_WALKS = "BA", "FD", "ABE"


def _chances(eq1: Function, alpha: float) -> list[np.ndarray]:
    counts, cities, rows = leg_counts(example.IB, 6), example.six_cities, []
    for partial in map(example.tour, _WALKS):
        i, feasible = partial[-1], cities.feasible(np.array(partial))
        chances = eq1(counts[i], cities.eta(i), feasible, 1.0, 2.0, alpha, 1)
        rows.append(as_numbers(chances, 6, "one for each city"))
    return rows


def _search(eq1: Function, alpha: float, seed: int) -> Iterator[float]:
    return ant_search(lambda counts, *rest: eq1(counts[0], *rest, 1.0, 2.0, alpha, 1), seed)


PARTS = {
    "eq1": Part(
        library=_library,
        caption="Three ants' next city, with the tours and weights above, and β = 1.",
        grid=_chances,
        rows=["→".join(walk) for walk in _WALKS],
        columns=example.CITIES,
        slider=ALPHA,
        search=_search,
        problem=example.dozen,
        iterations=30,
    )
}
