"""One run of a study, and what is kept of it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..problems import Problem
from ..run import Run
from ..scheme import Scheme
from .settings import Setting

STEPS = 40


class Task(NamedTuple):
    setting: Setting
    iterations: int
    repeat: int


class Record(NamedTuple):
    seed: int
    messages: int
    curve: np.ndarray  # the best cost so far at each of `checkpoints`; the last is the result


def checkpoints(iterations: int) -> np.ndarray:
    """Where a curve is kept: at 40 even steps, and at 1, 2, 5, 10, 20, … before the first."""
    even = [-(-iterations * step // STEPS) for step in range(1, STEPS + 1)]
    early = [digit * 10**power for power in range(len(str(iterations))) for digit in (1, 2, 5)]
    return np.unique([t for t in early if t < even[0]] + even)


def perform(
    problem: Problem,
    scheme: Scheme,
    iterations: int,
    seed: int,
    stopped: Callable[[], bool] = lambda: False,
) -> Record | None:
    """The run that `solve` gives for this seed, or None if it was `stopped` on the way."""
    run = Run(problem, scheme, seed)
    while run.iteration < iterations:
        if stopped():
            return None
        run.step(iterations - run.iteration, seconds=0.25, progress=False)
    return Record(seed, run.messages, run.history[checkpoints(iterations) - 1])
