"""Runs that are measured in evaluations or in seconds, so that unlike methods can be compared."""

import math
import time
from typing import NamedTuple

from ._checks import non_negative, whole
from .ask_tell import Algorithm
from .problems import Problem
from .run import Run
from .scheme import AnyAlgorithm


class Budget(NamedTuple):
    unit: str  # "iterations", "evaluations" or "seconds"
    amount: float

    @classmethod
    def of(
        cls, usual: int, iterations: int | None, evaluations: int | None, seconds: float | None
    ) -> "Budget":
        """The one of the three that is given, or else the `usual` number of iterations."""
        if [iterations, evaluations, seconds].count(None) < 2:
            raise ValueError("give one budget: iterations, evaluations or seconds")
        if seconds is not None:
            if not non_negative("seconds", seconds):
                raise ValueError("seconds must be above 0")
            return cls("seconds", float(seconds))
        if evaluations is not None:
            return cls("evaluations", whole("evaluations", evaluations))
        return cls("iterations", whole("iterations", usual if iterations is None else iterations))


class Meter:
    """A run, and how much it has spent. Setting it up and compiling are not counted."""

    def __init__(self, problem: Problem, scheme: AnyAlgorithm, seed: int, unit: str) -> None:
        if unit == "seconds" and isinstance(scheme, Algorithm):
            scheme = scheme.for_timing(problem)
        self.run, self.unit, self._seconds = Run(problem, scheme, seed), unit, 0.0

    @property
    def spent(self) -> float:
        counted = {"iterations": self.run.iteration, "evaluations": self.run.evaluations}
        return counted.get(self.unit, self._seconds)

    def spend(self, amount: float, seconds: float) -> None:
        """Go on until `amount` is spent in all, but pause after these seconds."""
        left = amount - self.spent
        if left <= 0:
            return
        run = self.run
        if self.unit == "iterations":
            run.step(int(left), seconds=seconds, progress=False)
        elif self.unit == "evaluations":
            run.step(evaluations=int(left), seconds=seconds, progress=False)
        else:
            run.load_kernels(None)
            start = time.perf_counter()
            run.step(seconds=min(left, seconds), progress=False)
            self._seconds += time.perf_counter() - start

    def best_within(self, amount: float) -> float:
        """The best cost that `amount` has bought, just after `spend` has come that far.

        An iteration that went beyond it does not count. Before the first one, that is infinity.
        """
        done = (
            int(amount) if self.unit == "iterations" else self.run.iteration - (self.spent > amount)
        )
        return float(self.run.history[done - 1]) if done > 0 else math.inf
