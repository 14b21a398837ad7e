"""Counts the costs that a user's algorithm or update rule works out for itself.

If those were free, it could try many solutions, show only the best, and win any comparison at
equal evaluations. It may have the problem from `start` or from a global, so the problem counts.
"""

import functools
import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any


@dataclass
class Tally:
    problem: object
    evaluations: int = 0


# Each thread has its own, so the runs of a study do not count each other's evaluations.
_open: ContextVar[Tally | None] = ContextVar("tally", default=None)


@contextmanager
def counting(problem: object) -> Iterator[Tally]:
    """Within this block, the problem's evaluations go into a new tally, and into no other."""
    tally = Tally(problem)
    before = _open.set(tally)
    try:
        yield tally
    finally:
        _open.reset(before)


def report(problem: object, evaluations: int) -> None:
    """Add them to the tally that is open for this problem, if there is one."""
    tally = _open.get()
    if tally is not None and tally.problem is problem:
        tally.evaluations += evaluations


def count_calls_of_cost(kind: Any) -> None:
    """From now on, the method `cost` of this class of problems reports each of its calls."""
    cost = inspect.getattr_static(kind, "cost")
    if not inspect.isfunction(cost) or getattr(cost, "reporter", None) is cost:
        return

    @functools.wraps(cost)
    def reporting_cost(self: object, *arguments: Any, **options: Any) -> Any:
        return _call(cost, self, arguments, options)

    vars(reporting_cost)["reporter"] = reporting_cost
    kind.cost = reporting_cost


def _call(cost: Callable[..., Any], problem: object, arguments: Any, options: Any) -> Any:
    if _open.get() is None:
        return cost(problem, *arguments, **options)
    report(problem, 1)
    with counting(problem):  # a `cost` that calls `super().cost` is still one evaluation
        return cost(problem, *arguments, **options)
