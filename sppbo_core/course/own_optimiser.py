"""The optimiser that the reader writes, a part in each of lessons 02 to 05.

A part has the name of its exercise. `try_out` shows it at work, and `yours` puts it to use.
"""

import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..problems import Problem
from .advice import crash, on_a_crash
from .example import dozen
from .exercises import UNWRITTEN, Function, Misfit, Unanswered, answering
from .markup import plain

# From the reader's function, the slider's setting and a seed: the best cost after each iteration.
Search = Callable[[Function, float, int], Iterator[float]]
_SEEDS = 7


@dataclass(frozen=True, kw_only=True)
class Part:
    """library: the library's own code for the same job, behind the arguments of the exercise.

    grid: from a function and the slider's setting to numbers, with these `rows` and `columns`.
    tolerance: how far two such numbers may be apart by chance or by rounding.
    slider: its label, stops, start and colour.
    """

    library: Function
    caption: str
    grid: Callable[[Function, float], Any]
    rows: Sequence[str]
    columns: Sequence[str]
    percent: bool = True
    tolerance: float = 0.002
    slider: dict[str, Any]
    search: Search
    problem: Problem
    iterations: int

    def looks(self) -> dict[str, Any]:
        names = "caption", "percent", "slider", "iterations"
        about = f"Best cost on the {self.problem.name} (mean of {_SEEDS} runs)"
        more = {"rows": list(self.rows), "columns": list(self.columns), "search": about}
        return {n: getattr(self, n) for n in names} | more | {"optimum": self.problem.optimum}

    def numbers(self, function: Function, setting: float) -> np.ndarray:
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            return np.array(self.grid(_guarded(function), setting), dtype=float)

    def searches(self, function: Function, setting: float) -> Iterator[float | None]:
        """The mean best cost after each iteration. A None between runs lets a slider be heard."""
        runs = [self.search(_guarded(function), setting, seed) for seed in range(_SEEDS)]
        for _ in range(self.iterations):
            costs = []
            for run in runs:
                with np.errstate(all="ignore"):
                    costs.append(next(run))
                yield None
            yield float(np.mean(costs))

    def trouble(self, error: BaseException, function: Function) -> str:
        if isinstance(error, Unanswered):
            if error.feedback == UNWRITTEN:
                return "Write the function,\nand run the cell again."
            return plain(error.feedback.message)
        if isinstance(error, Misfit):
            return f"{plain(str(error))} {error.evidence:.100}".strip()
        return f"It crashed. {plain(on_a_crash(function, error)) or crash(error, function)}"


def _guarded(function: Function) -> Function:
    """The function on copies of its lists and arrays, so that it cannot spoil the lesson's own."""
    asked = answering(function)
    return lambda *arguments: asked(*map(_copied, arguments))


def _copied(argument: Any) -> Any:
    if isinstance(argument, list):
        return [entry.copy() if isinstance(entry, list) else entry for entry in argument]
    return argument.copy() if isinstance(argument, np.ndarray) else argument


def as_numbers(result: Any, count: int, what: str) -> np.ndarray:
    try:
        numbers = np.asarray(result, dtype=float)
    except (TypeError, ValueError):
        numbers = np.empty(0)
    if numbers.shape != (count,):
        raise Misfit(f"It should return a list or an array of {count} numbers, {what}.", result)
    return numbers


def as_chances(function: Function, *case: Any) -> np.ndarray:
    """The result of Eq. 1 or Eq. 5, read as NumPy will read it when it spins the wheel."""
    feasible = next(a for a in case if isinstance(a, np.ndarray) and a.dtype == bool)
    return as_numbers(function(*case), len(feasible), "each a probability")


ALPHA = {"label": "α", "stops": [0, 0.5, 1, 1.5, 2, 3, 4], "start": 1, "colour": None}


def leg_counts(tours: Sequence[Sequence[int]], n: int) -> np.ndarray:
    counts = np.zeros((n, n), dtype=int)
    for order in tours:
        counts[order, np.roll(order, -1)] += 1
    return counts + counts.T


def ant_search(chances: Function, seed: int) -> Iterator[float]:
    """Four ants on the twelve cities, with three iteration bests and an elite.

    `chances(counts, eta, feasible)` gets a row of counts for each of these two populations.
    """
    rng, n, winners = np.random.default_rng(seed), dozen.n, list[list[int]]()
    eta, elite = [dozen.eta(i) for i in range(n)], list[list[int]]()
    while True:
        counts, new = np.stack([leg_counts(winners, n), leg_counts(elite, n)], axis=1), []
        for luck in rng.random((4, n)):
            order, feasible = [int(luck[0] * n)], np.ones(n, dtype=bool)
            for ball in luck[1:]:
                i, feasible[order[-1]] = order[-1], False
                wheel = as_numbers(
                    chances(counts[i], eta[i], feasible), n, "one for each city"
                ).cumsum()
                if not 0 < wheel[-1] < np.inf:
                    raise Misfit("The search stopped: your probabilities make no wheel.")
                order.append(min(n - 1, int(wheel.searchsorted(ball * wheel[-1], side="right"))))
                if not feasible[order[-1]]:
                    raise Misfit("The search stopped: an ant went to a city for the second time.")
            new.append(order)
        winners = [*winners, min(new, key=_length)][-3:]
        elite = [min([*elite, winners[-1]], key=_length)]
        yield _length(elite[0])


def _length(order: list[int]) -> float:
    return float(dozen.distances[order, [*order[1:], order[0]]].sum())
