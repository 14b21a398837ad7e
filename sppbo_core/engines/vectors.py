"""The compiled parts for a `Discrete` or a `Continuous` problem."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from ..kernels.arrays import Tables, Work
from ..kernels.halves import update_vectors
from ..kernels.tables import tables_for
from ..kernels.vectors import Wheel, create_vectors
from ..memory import Memory
from ..problems import Problem
from ..scheme import relative_prob_v
from .equation import Equation


class Vectors:
    """A seed gives the same solutions as `by_reference`, which steps in if weights underflow."""

    def __init__(self, equation: Equation, by_reference: Callable[[Memory, Work], float]) -> None:
        problem, scheme = equation.problem, equation.scheme
        self._by_reference, is_continuous = by_reference, problem.is_continuous
        prob_v = np.ones(1) if is_continuous else relative_prob_v(problem, scheme)
        self._shift = equation.shift((scheme.w_r or 0.0) * prob_v.max())
        w_r = math.ldexp(scheme.w_r or 0.0, self._shift)
        eta = None if is_continuous else equation.eta_matrix(Problem)
        if eta is None:
            eta = np.ones((1, len(prob_v)))
        largest = eta.max(axis=1, keepdims=True)
        heuristic = (eta / np.where(largest > 0, largest, 1)) ** (scheme.beta or 0.0)
        unstored = (w_r * prob_v) ** scheme.alpha * heuristic
        bounds = np.array(getattr(problem, "bounds", np.empty((0, 2))), order="C")
        if is_continuous:  # its stored values share what RANDOM leaves, so w_r is in no bracket
            prob_v = np.zeros(1)
        arrays = bounds, prob_v, heuristic, unstored, unstored.sum(axis=1)
        self.wheel = Wheel(is_continuous, scheme.alpha, w_r, *arrays)

    def create(self, memory: Memory, work: Work) -> float:
        choices = memory.k_new * memory.problem.n
        # A ball is a random number for one spin of the roulette wheel. On a continuous problem a
        # choice may need a second one, with which RANDOM draws its real number.
        balls = memory.random_numbers().random(2 * choices if self.wheel.continuous else choices)
        scaled = memory.layout._replace(weight=np.ldexp(memory.layout.weight, self._shift))
        by_random = np.empty(1)
        create_vectors(self.wheel, scaled, memory.slots, work, balls, by_random)
        if math.isnan(by_random[0]):
            return self._by_reference(memory, work)
        return by_random[0] / choices


def update(memory: Memory, work: Work) -> None:
    # An update only copies values and compares them. So floats can be passed as integers with the
    # same bits, and one kernel serves both discrete and continuous problems.
    slots = memory.slots._replace(solution=memory.slots.solution.view(np.int64))
    update_vectors(_no_tour(), memory.layout, slots, work)
    memory.update_by_own_rules()


@cache
def _no_tour() -> Tables:
    """Placeholder tables for the update kernel. They tell it that a solution is no tour."""
    distance = np.ones((1, 1))
    distance.flags.writeable = False
    return tables_for(distance, 0.0, np.ones(1), 1.0, 0.0, False, 1)
