"""A hill climber: it keeps a small change unless that is worse, and starts afresh when stuck."""

import math
from dataclasses import dataclass

import numpy as np

from ..problems import Problem
from .penalties import has_penalties
from .walk import Tries, Walk, needs_exchanges


@dataclass(kw_only=True, unsafe_hash=True)
class HillClimber(Walk):
    name: str = "hill climber"
    patience: float = 4.0

    learns = ("in_vain",)

    def start(self, problem: Problem, rng: np.random.Generator) -> None:
        super().start(problem, rng)
        self.in_vain = 0  # tries since the last gain

    def walk(self, tries: int) -> Tries:
        most_in_vain = self.most_in_vain(self.problem)
        for _ in range(tries):
            if self.age == 0 or self.in_vain >= most_in_vain:
                self.here = self.drawn_afresh()
                self.cost = yield self.here
                self.age, self.in_vain = 1, 0
                continue
            changed = self.changed_a_little()
            cost = math.inf if changed is None else (yield changed)
            self.age += 1
            self.in_vain = 0 if cost < self.cost else self.in_vain + 1
            if changed is not None and cost <= self.cost:
                self.here, self.cost = changed, cost

    def most_in_vain(self, problem: Problem) -> float:
        """After how many tries without a gain it starts afresh."""
        moves = problem.number_of_moves
        if needs_exchanges(problem):
            # A vector of n bits has at most n/2 · n/2 ways to exchange a 0 and a 1.
            moves += problem.n**2 / 4
        return max(1.0, self.patience * moves)

    def for_the_kernel(self, problem: Problem) -> tuple[float, float, float, bool]:
        return self.most_in_vain(problem), 0.0, 1.0, has_penalties(problem)
