"""A scheme on any problem, by `algorithm.iterate`. The other engines for schemes build on it."""

import math
from typing import Any

import numpy as np

from ..algorithm import iterate
from ..memory import Memory
from ..problems import Problem
from ..problems.base import eta_by_rows, overrides
from ..reference import Creator
from ..scheme import RANDOM, Scheme, own_eta
from .base import Engine


class ReferenceEngine(Engine):
    def __init__(self, problem: Problem, scheme: Scheme, previous: Any = None) -> None:
        super().__init__(problem, scheme)
        self.scheme, self.most_evaluations = scheme.for_problem(problem), scheme.k_new
        if any(callable(population.rule) for population in scheme.populations):
            self.most_evaluations = math.inf  # a rule of the user's may work out costs too
        is_same = isinstance(previous, ReferenceEngine) and previous.scheme.eta == scheme.eta
        self.eta: np.ndarray | None = previous.eta if is_same else own_eta(problem, scheme.eta)

    def take_over(self, memory: Memory) -> Memory:
        return memory.rearranged(self.scheme)

    def advance(self, memory: Memory, log: np.ndarray, count: int, target: float) -> None:
        self.iterate_by_reference(memory, log)

    def iterate_by_reference(self, memory: Memory, log: np.ndarray) -> list[list[str]]:
        sources = iterate(memory, self.creator)
        by_random = sum(chosen_by.count(RANDOM) for chosen_by in sources)
        log[memory.iteration - 1] = memory.cost, by_random / (memory.k_new * self.problem.n)
        return sources

    def creator(self, memory: Memory, sce: int) -> Creator:
        return Creator(self.problem, self.scheme, self.eta, memory.seen_by(sce))

    # What the engines with kernels need to know of Eq. 5.

    def shift(self, w_r: float) -> int:
        """Scaled by this power of two, which changes no digit, every bracket is below 1.

        No power of a bracket can then overflow. `w_r` is the largest of RANDOM's terms.
        """
        return -math.frexp(w_r + sum(p.weight * p.size for p in self.scheme.populations))[1]

    def eta_matrix(self, usual: type) -> np.ndarray | None:
        """The scheme's own η, or else the problem's, unless that is the one of `usual`."""
        if self.eta is None and self.problem.has_eta and overrides(self.problem, usual, "eta"):
            return own_eta(self.problem, eta_by_rows)
        return self.eta
