"""A run that notes its cost, its diversity and RANDOM's share at fixed stops."""

import math
import os
import time
from collections.abc import Callable, Sequence

import numpy as np

from .. import files
from ..problems import Problem
from ..run import Run
from ..scheme import Scheme

MEASURES = "cost", "diversity", "random"
BUDGET = 0.02  # seconds of searching in one frame
STILL_BUDGET = 3.0  # seconds of processor time; a still shows what is done by then
_STOPS = 60


def as_problem(problem: Problem | str | os.PathLike[str]) -> Problem:
    if isinstance(problem, Problem):
        return problem
    if not isinstance(problem, str | os.PathLike):
        raise ValueError(f"problem must be a problem such as load('berlin52'), not {problem!r}")
    return files.load(problem)


def stops_up_to(iterations: int) -> np.ndarray:
    """The first iteration, then evenly spaced ones up to the last."""
    return np.unique(np.linspace(0, iterations, _STOPS + 1).round().clip(1).astype(int))


def diversity(problem: Problem, solutions: Sequence[np.ndarray]) -> float:
    """The share of components in which two of these solutions differ, averaged over all pairs."""
    if (count := len(solutions)) < 2:
        return 0.0
    held = np.array([problem.components(solution) for solution in solutions])
    same = sum((held[:, None, :, 0] == side).sum() for side in held.transpose(2, 0, 1))
    return float(1 - (same / problem.n - count) / (count * (count - 1)))


def within(seconds: float, now: Callable[[], float] = time.perf_counter) -> Callable[[], float]:
    """A function that gives how many of these seconds are left."""
    end = now() + seconds
    return lambda: max(0.0, end - now())


class Trial:
    """`notes` has a row for each of MEASURES and a column for each stop; `done` are filled.

    Diversity is that of the stop's own new solutions, and is noted only with `inside`. RANDOM's
    share is the mean since the stop before.
    """

    def __init__(
        self, problem: Problem, scheme: Scheme, seed: int, stops: np.ndarray, inside: bool
    ) -> None:
        self.run, self.stops, self.inside = Run(problem, scheme, seed), stops, inside
        self.notes, self.done = np.full((len(MEASURES), len(stops)), math.nan), 0

    def reach(self, done: int, left: Callable[[], float]) -> None:
        """Go on until `done` stops are noted, or no time is `left`."""
        run = self.run
        while self.done < done and (seconds := left()):
            goal = self.stops[self.done if self.inside else done - 1]
            run.step(int(goal) - run.iteration, seconds=seconds, progress=False)
            while self.done < done and self.stops[self.done] <= run.iteration:
                self._note()

    def _note(self) -> None:
        run, stop = self.run, self.stops[self.done]
        before = self.stops[self.done - 1] if self.done else 0
        new = [member.solution for member in run.newcomers] if self.inside else []
        self.notes[:, self.done] = (
            run.history[stop - 1],
            diversity(run.problem, new) if self.inside else math.nan,
            run.random_share[before:stop].mean(),
        )
        self.done += 1
