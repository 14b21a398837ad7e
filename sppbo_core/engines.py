"""Two engines create solutions: the reference rule for any problem, and the kernels."""

import math
from collections.abc import Callable

import numpy as np

from .kernels.arrays import OWN_RULE, Layout, Slots, Tables, work_for
from .kernels.jit import on_compiling
from .kernels.loop import iterate
from .kernels.tables import tables_for
from .memory import Memory
from .problems import QAP, TSP, Problem
from .problems.base import overrides
from .problems.qap import Terms
from .reference import Creator
from .scheme import Scheme, own_eta, relative_prob_v

# The kernels have their own versions of these methods, so they cannot obey another.
BUILT_IN = ("cost", "check", "feasible", "component", "components", "successors")
COMPILING = "sppbo is compiling the kernels. This takes some seconds, and only the first time."
Say = Callable[[str], None]


class Engine:
    """Carries out one scheme on one problem. All that changes during a run is in `Memory`."""

    def __init__(self, problem: Problem, scheme: Scheme, previous: "Engine | None" = None) -> None:
        self.problem, self.scheme = problem, scheme.for_problem(problem)
        self.eta: np.ndarray | None
        if previous is not None and previous.scheme.eta == scheme.eta:
            self.eta = previous.eta
        else:
            self.eta = own_eta(problem, scheme.eta)

    def load(self, say: Say | None) -> None:
        """Get ready, so that no compilation counts against a time limit."""

    def creator(self, memory: Memory, sce: int) -> Creator:
        return Creator(self.problem, self.scheme, self.eta, memory.seen_by(sce))

    def sample(self, memory: Memory, sce: int, count: int, seed: int) -> np.ndarray:
        creator, rng = self.creator(memory, sce), np.random.Generator(np.random.PCG64(seed))
        solutions = np.empty((count, self.problem.n), dtype=self.problem.values.dtype)
        for row in solutions:
            row[:] = creator.create(rng)[0]
        return solutions


class KernelEngine(Engine):
    """The same for the TSP and the QAP, compiled."""

    def __init__(self, problem: TSP | QAP, scheme: Scheme, previous: Engine | None = None) -> None:
        super().__init__(problem, scheme, previous)
        self.terms = _terms(problem)
        self.tables: Tables
        old = previous if isinstance(previous, KernelEngine) and previous.eta is self.eta else None
        if old is not None and _shape_of_eq5(old.scheme) == _shape_of_eq5(self.scheme):
            self.tables = old.tables  # so moving a weight costs nothing
        else:
            self.tables = self._tables(problem, None if old is None else old.tables.ranked)

    def load(self, say: Say | None) -> None:
        warm_up(say)

    def advance(self, memory: Memory, log: np.ndarray, count: int, target: float | None) -> None:
        """Do from 1 to `count` iterations, and none after reaching `target`.

        Row t of `log` gets the best cost so far and the share of choices made by RANDOM.
        """
        t, own = memory.iteration, np.flatnonzero(memory.layout.rule == OWN_RULE)
        rows = log[t : t + (1 if len(own) else count)]
        goal = -math.inf if target is None else target
        creators = np.arange(memory.k_new, dtype=np.int64)
        self._iterate(memory.layout, memory.slots, creators, rows, goal)
        newcomers = memory.read(memory.new_rows) if len(own) else []
        for shelf in own.tolist():
            memory.update(shelf, newcomers)

    def sample(self, memory: Memory, sce: int, count: int, seed: int) -> np.ndarray:
        # Iterations in which every newcomer is this SCE's and no population is updated.
        layout = memory.layout._replace(rule=np.full_like(memory.layout.rule, OWN_RULE))
        stored, solutions = layout.first_row[-1], np.empty((count, self.problem.n), dtype=np.int64)
        piece = max(1, min(count, 5_000_000 // self.problem.n**2, 4096))  # Interrupt stays quick
        rows = np.minimum(np.arange(stored + piece + 1), stored)
        solution, cost, born, maker = (array[rows] for array in memory.slots[:4])
        counters, rng = np.zeros(2, dtype=np.int64), np.array([seed], dtype=np.uint64)
        slots = Slots(solution, cost, born, maker, counters, rng)
        for start in range(0, count, piece):
            size = min(piece, count - start)
            creators = np.full(size, sce, dtype=np.int64)
            self._iterate(layout, slots, creators, np.empty((1, 2)), -math.inf)
            solutions[start : start + size] = slots.solution[stored : stored + size]
        return solutions

    def _iterate(
        self, layout: Layout, slots: Slots, creators: np.ndarray, log: np.ndarray, target: float
    ) -> None:
        # Scaling all weights together changes no probability. With every bracket below 1, no
        # power of it overflows; and scaling by a power of two changes no digit.
        w_r = (self.scheme.w_r or 0.0) * relative_prob_v(self.problem, self.scheme).max()
        most = w_r + sum(p.weight * p.size for p in self.scheme.populations)
        shift = -math.frexp(most)[1]
        w_r = math.ldexp(w_r, shift)
        tables = self.tables._replace(w_r=w_r, w_r_power=w_r**self.scheme.alpha)
        layout = layout._replace(weight=np.ldexp(layout.weight, shift))
        iterate(tables, layout, slots, work_for(slots), self.terms, creators, log, target)

    def _tables(self, problem: TSP | QAP, ranked: np.ndarray | None) -> Tables:
        is_tour, eta = isinstance(problem, TSP), self.eta
        if eta is None and overrides(problem, TSP if is_tour else QAP, "eta"):
            eta = own_eta(problem, _eta_by_rows)
        if eta is not None:
            with np.errstate(divide="ignore", over="ignore"):
                distance, least = 1 / eta, 0.0
        elif isinstance(problem, TSP):
            distance, least = problem.distances, problem.zero_distance
        else:
            distance, least = np.ones((problem.n, problem.n)), 0.0
        distance.flags.writeable = False  # numba would compile again for a writable array
        prob_v = relative_prob_v(problem, self.scheme)
        sides = problem.components(problem.values).shape[1]
        exponents = self.scheme.alpha, self.scheme.beta or 0.0
        return tables_for(
            distance, least, prob_v / prob_v.max(), *exponents, is_tour, sides, ranked
        )


def _eta_by_rows(problem: Problem) -> np.ndarray:
    eta = np.array([problem.eta(i) for i in range(problem.n)], dtype=float)
    if isinstance(problem, TSP):  # no city follows itself, so 1/0 may stand there
        np.fill_diagonal(eta, 0)
    return eta


def _shape_of_eq5(scheme: Scheme) -> tuple[object, ...]:
    return scheme.alpha, scheme.beta, scheme.prob_v


def _terms(problem: TSP | QAP) -> Terms:
    """What the kernel costs a solution with. A tour needs only the matrix."""
    none = np.empty(0, dtype=np.uint16)
    if isinstance(problem, TSP):
        return Terms(0.0, none, none, np.empty(0), problem.distances, False)
    terms = problem.terms
    return terms._replace(a=terms.a.astype(np.uint16), b=terms.b.astype(np.uint16))


def engine_for(problem: Problem, scheme: Scheme, previous: Engine | None = None) -> Engine:
    if isinstance(problem, TSP | QAP):
        base = TSP if isinstance(problem, TSP) else QAP
        if not overrides(problem, base, *BUILT_IN):
            return KernelEngine(problem, scheme, previous)
    return Engine(problem, scheme, previous)


def compiled() -> bool:
    """Whether the kernels are loaded in this process."""
    return bool(iterate.signatures)


def warm_up(say: Say | None = None) -> None:
    """Load the kernels from disk or, failing that, compile them; `say` then explains the wait."""
    if not compiled():
        with on_compiling(lambda: say(COMPILING) if say else None):
            problem, scheme = TSP([[0, 1], [1, 0]]), Scheme()
            engine_for(problem, scheme).sample(Memory(problem, scheme), 0, 1, 0)
