"""Where a run stands, and the book-keeping that Algorithm 1 would otherwise be cluttered with."""

import math
from typing import NamedTuple

import numpy as np

from .engines import Engine, engine_for
from .memory import Memory
from .pace import Pace
from .rules import Member
from .scheme import RANDOM, Scheme, in_force

COST, RANDOM_SHARE = range(2)  # the columns of the log


class State(NamedTuple):
    """A run replaces it in one assignment, so an interrupt or an error never leaves half of it."""

    scheme: Scheme
    engine: Engine
    memory: Memory
    log: np.ndarray  # one row an iteration, and spare rows for those to come

    @property
    def iteration(self) -> int:
        return self.memory.iteration

    @property
    def cost(self) -> float:
        return self.memory.cost

    def draft(self, count: int) -> "State":
        """A copy on which up to `count` more iterations can be done."""
        log, rows = self.log, self.iteration + count
        if len(log) < rows:
            log = np.concatenate([log, np.empty((rows, 2))])
        return self._replace(memory=self.memory.copy(), log=log)

    def under(self, scheme: Scheme) -> "State":
        """The same moment under another scheme, or under what its schedule says for now."""
        scheme = in_force(scheme, self.iteration)
        engine = engine_for(self.memory.problem, scheme, self.engine)
        return State(scheme, engine, self.memory.rearranged(scheme), self.log)

    def next_piece(self, stop: Pace) -> int:
        """How many iterations may be done before the schedule or the stop must be asked again."""
        count = stop.next_piece()
        if (left := stop.evaluations - self.memory.evaluations) < math.inf:
            # With local search, nobody knows how many evaluations an iteration will take.
            fitting = 1 if self.scheme.improve else math.ceil(left / self.scheme._evaluations)
            count = min(count, fitting)
        if self.scheme.schedule is None:
            return count
        return min(count, self.scheme.every - self.iteration % self.scheme.every)

    def following_schedule(self) -> "State":
        due = self.scheme.schedule is not None and self.iteration % self.scheme.every == 0
        return self.under(self.scheme) if due else self

    def evaluate(self, solution: np.ndarray, sce: int) -> Member:
        """A solution that this SCE has just created, with its cost."""
        problem = self.memory.problem
        cost = problem.cost(solution)
        if math.isnan(cost):
            raise ValueError(f"cost must return a number, but gave {cost} for {solution}")
        return Member(solution, cost, self.iteration + 1, sce, problem)

    def end_iteration(self, newcomers: list[Member], sources: list[str]) -> None:
        """Note an iteration's solutions. `sources` names the source of each of their choices."""
        self.memory.end_iteration(newcomers, evaluations=len(newcomers))
        self.log[self.iteration - 1] = self.cost, sources.count(RANDOM) / len(sources)
