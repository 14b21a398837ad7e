"""A scheme on a TSP or a QAP, by the kernels. This is how the paper's runs are made."""

import math
from typing import Any

import numpy as np

from ..kernels.arrays import OWN_RULE, Layout, Slots, Tables, Terms, work_for
from ..kernels.halves import create_orders
from ..kernels.loop import iterate
from ..kernels.tables import tables_for
from ..memory import Memory
from ..pace import say
from ..problems import QAP, TSP, Problem
from ..scheme import Scheme, relative_prob_v
from .base import Engine, announcing
from .reference import ReferenceEngine

TINY_TSP = TSP([[0, 1], [1, 0]])


class CompiledEngine(ReferenceEngine):
    def __init__(self, problem: Problem, scheme: Scheme, previous: Any = None) -> None:
        super().__init__(problem, scheme, previous)
        self.terms = terms_of(problem)
        self.tables: Tables
        old = (
            previous if isinstance(previous, CompiledEngine) and previous.eta is self.eta else None
        )
        if old is not None and _shape_of_eq5(old.scheme) == _shape_of_eq5(self.scheme):
            self.tables = old.tables  # so moving a weight costs nothing
        else:
            self.tables = self._tables(problem, None if old is None else old.tables.ranked)

    def rehearsal(self) -> Engine:
        return CompiledEngine(TINY_TSP, Scheme())

    def advance(self, memory: Memory, log: np.ndarray, count: int, target: float) -> None:
        count = 1 if OWN_RULE in memory.layout.rule else count
        slots, rows = memory.slots, log[memory.iteration :][:count]
        iterate(*self.scaled(memory.layout), slots, work_for(slots), self.terms, rows, target)
        memory.update_by_own_rules()

    def sample(self, memory: Memory, sce: int, count: int, seed: int) -> np.ndarray:
        """The same shelves get many rows for newcomers, and this SCE fills them all."""
        tables, layout = self.scaled(memory.layout)
        stored, solutions = layout.first_row[-1], np.empty((count, self.problem.n), dtype=np.int64)
        piece = max(1, min(count, 5_000_000 // self.problem.n**2, 4096))  # Interrupt stays quick
        counters, rng = np.zeros(1, dtype=np.int64), np.array([seed], dtype=np.uint64)
        with announcing(say):
            for start in range(0, count, piece):
                rows = np.arange(stored + min(piece, count - start) + 1).clip(max=stored)
                solution, cost, born, maker = (array[rows] for array in memory.slots[:4])
                slots = Slots(solution, cost, born, maker, counters, rng)
                create_orders(tables, layout, slots, work_for(slots), self.terms, sce, np.empty(1))
                solutions[start : start + piece] = slots.solution[stored:-1]
        return solutions

    def scaled(self, layout: Layout) -> tuple[Tables, Layout]:
        """With all weights scaled together, which changes no probability."""
        w_r = (self.scheme.w_r or 0.0) * relative_prob_v(self.problem, self.scheme).max()
        w_r = math.ldexp(w_r, shift := self.shift(w_r))
        tables = self.tables._replace(w_r=w_r, w_r_power=w_r**self.scheme.alpha)
        return tables, layout._replace(weight=np.ldexp(layout.weight, shift))

    def _tables(self, problem: Problem, ranked: np.ndarray | None) -> Tables:
        eta = self.eta_matrix(TSP if isinstance(problem, TSP) else Problem)
        if eta is not None:
            with np.errstate(divide="ignore", over="ignore"):
                distance, least = 1 / eta, 0.0
        elif isinstance(problem, TSP):
            distance, least, ranked = problem.distances, problem.zero_distance, problem._ranked
        else:
            distance, least = np.ones((problem.n, problem.n)), 0.0
        distance.flags.writeable = False  # numba would compile again for a writable array
        prob_v = relative_prob_v(problem, self.scheme)
        sides = problem.components(problem.values).shape[1]
        exponents = self.scheme.alpha, self.scheme.beta or 0.0
        return tables_for(
            distance, least, prob_v / prob_v.max(), *exponents, problem.is_tour, sides, ranked
        )


def _shape_of_eq5(scheme: Scheme) -> tuple[object, ...]:
    return scheme.alpha, scheme.beta, scheme.prob_v


def terms_of(problem: Problem) -> Terms:
    """What the kernel costs a solution with. A tour needs only the matrix."""
    none = np.empty(0, dtype=np.uint16)
    if isinstance(problem, QAP):
        terms = problem.terms
        return terms._replace(a=terms.a.astype(np.uint16), b=terms.b.astype(np.uint16))
    if isinstance(problem, TSP):
        return Terms(0.0, none, none, np.empty(0), problem.distances, False)
    zeros = np.zeros((problem.n, problem.n))  # Python has the cost
    zeros.flags.writeable = False
    return Terms(0.0, none, none, np.empty(0), zeros, False)
