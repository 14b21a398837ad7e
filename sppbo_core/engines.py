"""Two engines create solutions: the reference rule for any problem, and the kernels."""

import math
from collections.abc import Callable

import numpy as np

from .kernels.arrays import OWN_RULE, WHOLE, Layout, Slots, Tables, work_for
from .kernels.jit import on_compiling
from .kernels.loop import iterate
from .kernels.tables import tables_for
from .memory import Memory
from .problems import QAP, TSP, Problem
from .problems.base import Ordering, overrides
from .problems.built_in import BUILT_IN as BUILT_IN
from .problems.built_in import has_kernels
from .problems.qap import Terms
from .reference import Creator
from .scheme import Scheme, own_eta, relative_prob_v

COMPILING = "sppbo is compiling the kernels. This takes some seconds, and only the first time."
Say = Callable[[str], None]
_loaded: set[object] = set()


class Engine:
    """Carries out one scheme on one problem. All that changes during a run is in `Memory`."""

    def __init__(self, problem: Problem, scheme: Scheme, previous: "Engine | None" = None) -> None:
        self.problem, self.scheme = problem, scheme.for_problem(problem)
        self.eta: np.ndarray | None
        if previous is not None and previous.scheme.eta == scheme.eta:
            self.eta = previous.eta
        else:
            self.eta = own_eta(problem, scheme.eta)

    def __deepcopy__(self, _: object) -> "Engine":
        return self  # it never changes

    def load(self, say: Say | None) -> None:
        """Get ready, so that no compilation counts against a time limit."""
        if self.kernels() not in _loaded and (rehearsal := self.rehearsal()):
            with on_compiling(lambda: say(COMPILING) if say else None):
                engine_for(*rehearsal).advance(Memory(*rehearsal), np.empty((1, 2)), 1, -math.inf)
            _loaded.add(self.kernels())

    def kernels(self) -> object:
        """Engines that give the same here need the same kernels."""
        return type(self)

    def rehearsal(self) -> tuple[Problem, Scheme] | None:
        """A tiny run that needs those kernels; None if it has none beyond the paper's."""
        return None

    def advance(self, memory: Memory, log: np.ndarray, count: int, target: float) -> None:
        """Do from 1 to `count` iterations in kernels, or none if only Python can.

        It stops at the cost `target`.
        Row t of `log` gets the best cost so far and the share of choices made by RANDOM.
        """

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

    def __init__(self, problem: Problem, scheme: Scheme, previous: Engine | None = None) -> None:
        super().__init__(problem, scheme, previous)
        self.terms = terms_of(problem)
        self.tables: Tables
        old = previous if isinstance(previous, KernelEngine) and previous.eta is self.eta else None
        if old is not None and _shape_of_eq5(old.scheme) == _shape_of_eq5(self.scheme):
            self.tables = old.tables  # so moving a weight costs nothing
        else:
            self.tables = self._tables(problem, None if old is None else old.tables.ranked)

    def load(self, say: Say | None) -> None:
        warm_up(say)
        super().load(say)

    def advance(self, memory: Memory, log: np.ndarray, count: int, target: float) -> None:
        t, has_own_rule = memory.iteration, OWN_RULE in memory.layout.rule
        rows = log[t : t + (1 if has_own_rule else count)]
        creators = np.arange(memory.k_new, dtype=np.int64)
        self._iterate(memory.layout, memory.slots, creators, rows, target)
        memory.slots.counters[WHOLE] += (memory.iteration - t) * memory.k_new
        memory.update_by_own_rules()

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
        tables, layout = self.scaled(layout)
        iterate(tables, layout, slots, work_for(slots), self.terms, creators, log, target)

    def scaled(self, layout: Layout) -> tuple[Tables, Layout]:
        """With all weights scaled together, which changes no probability.

        With every bracket below 1, no power of it overflows; and a power of two changes no digit.
        """
        w_r = (self.scheme.w_r or 0.0) * relative_prob_v(self.problem, self.scheme).max()
        most = w_r + sum(p.weight * p.size for p in self.scheme.populations)
        shift = -math.frexp(most)[1]
        w_r = math.ldexp(w_r, shift)
        tables = self.tables._replace(w_r=w_r, w_r_power=w_r**self.scheme.alpha)
        return tables, layout._replace(weight=np.ldexp(layout.weight, shift))

    def _tables(self, problem: Problem, ranked: np.ndarray | None) -> Tables:
        assert isinstance(problem, Ordering)
        is_tour = problem.is_tour
        eta = eta_of(problem, TSP if isinstance(problem, TSP) else Problem, self.eta)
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


def eta_of(problem: Problem, base: type, given: np.ndarray | None) -> np.ndarray | None:
    """The scheme's own η, or else the problem's as a matrix, unless that is the one of `base`."""
    if given is None and problem.has_eta and overrides(problem, base, "eta"):
        return own_eta(problem, _eta_by_rows)
    return given


def _eta_by_rows(problem: Problem) -> np.ndarray:
    eta = np.array([problem.eta(i) for i in range(problem.n)], dtype=float)
    if getattr(problem, "is_tour", False):  # no city follows itself, so 1/0 may stand there
        np.fill_diagonal(eta, 0)
    return eta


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


def engine_for(problem: Problem, scheme: Scheme, previous: Engine | None = None) -> Engine:
    from .beyond.choice import special_engine  # it builds on this module

    usual = KernelEngine if has_kernels(problem) else Engine
    return (special_engine(problem, scheme) or usual)(problem, scheme, previous)


def compiled() -> bool:
    """Whether the kernels are loaded in this process."""
    return bool(iterate.signatures)


def warm_up(say: Say | None = None) -> None:
    """Load the paper's kernels from disk or else compile them; `say` then explains the wait."""
    if not compiled():
        with on_compiling(lambda: say(COMPILING) if say else None):
            problem, scheme = TSP([[0, 1], [1, 0]]), Scheme()
            engine_for(problem, scheme).sample(Memory(problem, scheme), 0, 1, 0)
