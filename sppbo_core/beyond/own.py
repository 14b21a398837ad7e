"""Engines for a problem with the user's cost function: all but that function is compiled.

They do one iteration at a time, so an error in the function costs no more than that iteration.
"""

import math
from functools import cache

import numpy as np

from ..engines import Engine, KernelEngine, eta_of
from ..kernels.arrays import ITERATIONS, WHOLE, Tables, work_for
from ..kernels.finish import finish_vectors
from ..kernels.tables import tables_for
from ..kernels.vectors import Wheel, create_vectors
from ..memory import Memory
from ..problems import Continuous, Discrete, Problem
from ..problems.own_cost import costs
from ..problems.permutation import Permutation
from ..scheme import Scheme, relative_prob_v
from .stages import Stages


class OrderingEngine(KernelEngine):
    """For a `Permutation`. It is created as a tour is, or as an assignment is."""

    def rehearsal(self) -> tuple[Problem, Scheme]:
        return Permutation(2, sum), Scheme()

    def advance(self, memory: Memory, log: np.ndarray, count: int, target: float) -> None:
        stages = Stages(self, memory, work_for(memory.slots))
        stages.create()
        _evaluate(memory)
        stages.update(log)


class VectorEngine(Engine):
    """For `Discrete` and `Continuous`. A seed gives the same run as by the reference rule."""

    def __init__(self, problem: Problem, scheme: Scheme, previous: Engine | None = None) -> None:
        super().__init__(problem, scheme, previous)
        scheme, is_continuous = self.scheme, isinstance(problem, Continuous)
        prob_v = np.ones(1) if is_continuous else relative_prob_v(problem, scheme)
        w_r = scheme.w_r or 0.0
        # As in `KernelEngine.scaled`: with every bracket below 1, no power of it overflows.
        most = w_r * prob_v.max() + sum(p.weight * p.size for p in scheme.populations)
        self.shift = -math.frexp(most)[1]
        w_r = math.ldexp(w_r, self.shift)
        eta = None if is_continuous else eta_of(problem, Problem, self.eta)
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

    def rehearsal(self) -> tuple[Problem, Scheme]:
        return Discrete(1, [0], sum), Scheme()

    def advance(self, memory: Memory, log: np.ndarray, count: int, target: float) -> None:
        slots, layout, work = memory.slots, memory.layout, work_for(memory.slots)
        choices, by_random = memory.k_new * self.problem.n, np.empty(1)
        # RANDOM needs a second ball to draw a real number.
        balls = memory.random_numbers().random(choices * (1 + self.wheel.continuous))
        scaled = layout._replace(weight=np.ldexp(layout.weight, self.shift))
        create_vectors(self.wheel, scaled, slots, work, balls, by_random)
        if math.isnan(by_random[0]):
            return
        _evaluate(memory)
        # An update only copies values and compares them, so their bits will do.
        finish_vectors(
            _no_tour(), layout, slots._replace(solution=slots.solution.view(np.int64)), work
        )
        slots.counters[ITERATIONS] += 1
        slots.counters[WHOLE] += memory.k_new
        memory.update_by_own_rules()
        log[memory.iteration - 1] = slots.cost[-1], by_random[0] / choices


def _evaluate(memory: Memory) -> None:
    new = slice(memory.new_rows.start, memory.new_rows.stop)
    memory.slots.cost[new] = costs(memory.problem, memory.solutions(new))


@cache
def _no_tour() -> Tables:
    """All that an update asks of the tables here is that a solution is no tour."""
    distance = np.ones((1, 1))
    distance.flags.writeable = False
    return tables_for(distance, 0.0, np.ones(1), 1.0, 0.0, False, 1)
