"""Calling a cost function of the user's, which may fail, or change what it is given."""

import math
import sys
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .base import Problem, overrides

CostFunction = Callable[[np.ndarray], Any]


class OwnCost(Problem):
    """A problem whose cost is `function`. With `batch`, that takes many solutions at once."""

    batch = False
    _has_function = _has_warned = False

    @property
    def has_cost_function(self) -> bool:
        """Whether it was given a function, rather than have a method `cost` of its own."""
        return self._has_function

    def _take(self, cost: Any, batch: bool) -> None:
        if not callable(cost):
            raise ValueError(f"cost must be a function of a solution, not {cost!r}")
        if batch not in (True, False):
            raise ValueError(f"batch must be True or False, not {batch!r}")
        self.function, self.batch, self._has_function = cost, batch, True

    def cost(self, solution: ArrayLike) -> float:
        return self.costs_of_rows(self.check(solution)[None])[0]

    def costs_of_rows(self, solutions: np.ndarray) -> list[float]:
        """By the function, and with no check.

        solutions: one a row.
        """
        handed = solutions.copy()  # so that nothing the function does can reach the run
        if self.batch:
            answers = _call(self.function, handed, solutions)
            if not isinstance(answers, list | tuple):
                answers = np.asarray(answers).tolist()
            if not isinstance(answers, list | tuple) or len(answers) != len(solutions):
                raise ValueError(
                    f"with batch=True, cost must return {len(solutions)} numbers, one for each "
                    f"row, but gave {answers!r} for {_shown(solutions)}"
                )
        else:
            answers = [_call(self.function, *pair) for pair in zip(handed, solutions, strict=True)]
        found = list(map(_number, answers, solutions))
        changed = handed != solutions
        if not self._has_warned and changed.any():
            self._has_warned, row = True, changed.any(axis=1).argmax()
            warnings.warn(
                f"cost changed its argument {_shown(solutions[row])} to {_shown(handed[row])}. "
                "It got a copy, so the search goes on with the solution as it was",
                stacklevel=2,
            )
        return found


def costs(problem: Problem, solutions: np.ndarray) -> list[float]:
    """The cost of each row. The rows are known to be solutions, so they need no check."""
    if isinstance(problem, OwnCost) and not overrides(problem, OwnCost, "cost"):
        return problem.costs_of_rows(solutions)
    return [_number(_call(problem.cost, row.copy(), row), row) for row in solutions]


def _call(function: CostFunction, handed: np.ndarray, original: np.ndarray) -> Any:
    try:
        return function(handed)
    except Exception as error:
        error.add_note(f"The cost function was given {_shown(original)}")
        raise


def _number(answer: Any, solution: np.ndarray) -> float:
    try:
        cost = float(answer)
    except (TypeError, ValueError):
        cost = math.nan
    if math.isnan(cost):
        raise ValueError(f"cost must return a number, but gave {answer!r} for {_shown(solution)}")
    return cost


def _shown(solutions: np.ndarray) -> str:
    """With every digit, so that the failure can be repeated."""
    return np.array2string(solutions, max_line_width=sys.maxsize, floatmode="unique")
