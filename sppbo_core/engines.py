"""Two engines for Algorithm 1: the reference rule for any problem, and the kernels."""

import math
import sys
from typing import Any

import numpy as np
from numba.core import event

from .kernels.arrays import OWN_RULE, Layout, Slots, Tables, work_for
from .kernels.loop import iterate
from .kernels.tables import tables_for
from .memory import Memory
from .problems import QAP, TSP, Problem
from .problems.qap import Terms
from .reference import Creator, Seen
from .rules import Member, best
from .scheme import RANDOM, Scheme, own_eta, relative_prob_v


class Engine:
    """Carries out one scheme on one problem. All that changes during a run is in `Memory`."""

    def __init__(self, problem: Problem, scheme: Scheme, previous: "Engine | None" = None) -> None:
        self.problem, self.scheme = problem, scheme.for_problem(problem)
        self.eta: np.ndarray | None
        if previous is not None and previous.scheme.eta == scheme.eta:
            self.eta = previous.eta
        else:
            self.eta = own_eta(problem, scheme.eta)

    def load(self, announce: bool) -> None:
        """Get ready, so that no compilation counts against a time limit."""

    def creator(self, memory: Memory, sce: int) -> Creator:
        return Creator(self.problem, self.scheme, self.eta, seen(memory, sce))

    def advance(self, memory: Memory, log: np.ndarray, count: int, target: float) -> None:
        """Do from 1 to `count` iterations, and none after reaching `target`.

        Row t of `log` gets the best cost so far and the share of choices made by RANDOM.
        """
        problem, t = self.problem, int(memory.slots.clock[0])
        rng = np.random.Generator(np.random.PCG64([int(memory.slots.rng[0]), t]))
        newcomers, by_random = [], 0
        for sce in range(self.scheme.k_new):  # create(A) for every SCE
            solution, origins = self.creator(memory, sce).create(rng)
            newcomers.append(Member(solution, problem.cost(solution), t + 1, sce, problem))
            by_random += origins.count(RANDOM)
        for shelf in range(len(memory.places)):  # update(P) for every population
            memory.update(shelf, newcomers)
        record = best(memory.read(memory.best_rows), newcomers, 1)
        memory.write(memory.new_rows, newcomers)
        memory.write(memory.best_rows, record)
        log[t] = record[0].cost, by_random / (problem.n * len(newcomers))
        memory.slots.clock[0] += 1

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
            self.tables = self._tables(problem, None if old is None else old.tables.near)

    def load(self, announce: bool) -> None:
        if not compiled():
            with event.install_listener("numba:compile", _Notice(announce)):
                warm_up()

    def advance(self, memory: Memory, log: np.ndarray, count: int, target: float) -> None:
        t, own = int(memory.slots.clock[0]), np.flatnonzero(memory.layout.rule == OWN_RULE)
        rows = log[t : t + (1 if len(own) else count)]
        self._iterate(memory.layout, memory.slots, np.arange(memory.k_new), rows, target)
        newcomers = memory.read(memory.new_rows) if len(own) else []
        for shelf in own.tolist():
            memory.update(shelf, newcomers)

    def sample(self, memory: Memory, sce: int, count: int, seed: int) -> np.ndarray:
        # Iterations in which every newcomer is this SCE's and no population is updated.
        layout = memory.layout._replace(rule=np.full_like(memory.layout.rule, OWN_RULE))
        stored, solutions = layout.first[-1], np.empty((count, self.problem.n), dtype=np.int64)
        piece = max(1, min(count, 5_000_000 // self.problem.n**2, 4096))  # Interrupt stays quick
        rows = np.minimum(np.arange(stored + piece + 1), stored)
        solution, cost, born, maker = (array[rows] for array in memory.slots[:4])
        clock, rng = np.zeros(2, dtype=np.int64), np.array([seed], dtype=np.uint64)
        slots = Slots(solution, cost, born, maker, clock, rng)
        for start in range(0, count, piece):
            size = min(piece, count - start)
            self._iterate(layout, slots, np.full(size, sce), np.empty((1, 2)), -math.inf)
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
        tables = self.tables._replace(w_r=w_r, base=w_r**self.scheme.alpha)
        layout = layout._replace(weight=np.ldexp(layout.weight, shift))
        iterate(tables, layout, slots, work_for(slots), self.terms, creators, log, target)

    def _tables(self, problem: TSP | QAP, near: np.ndarray | None) -> Tables:
        if self.eta is not None:
            with np.errstate(divide="ignore", over="ignore"):
                far, nearest = 1 / self.eta, 0.0
        elif isinstance(problem, TSP):
            far, nearest = problem.distances, problem.zero_distance
        else:
            far, nearest = np.ones((problem.n, problem.n)), 0.0
        far.flags.writeable = False  # numba would compile again for a writable array
        prob_v, tour = relative_prob_v(problem, self.scheme), isinstance(problem, TSP)
        sides = problem.components(problem.values).shape[1]
        alpha, beta = self.scheme.alpha, self.scheme.beta or 0.0
        return tables_for(far, nearest, prob_v / prob_v.max(), alpha, beta, tour, sides, near)


class _Notice(event.Listener):
    """Explains the wait. numba calls it only when it really compiles, not when it reads a cache."""

    def __init__(self, due: bool) -> None:
        self.due = due

    def on_start(self, _: Any) -> None:
        if self.due:
            print("sppbo: compiling the kernels, once; it takes some seconds", file=sys.stderr)
        self.due = False

    def on_end(self, _: Any) -> None:
        pass


def _shape_of_eq5(scheme: Scheme) -> tuple[object, ...]:
    return scheme.alpha, scheme.beta, scheme.prob_v


def _terms(problem: TSP | QAP) -> Terms:
    """What the kernel costs a solution with. A tour needs only the matrix."""
    none = np.empty(0, dtype=np.uint16)
    if isinstance(problem, TSP):
        return Terms(0.0, none, none, np.empty(0), problem.distances, False)
    terms = problem.terms
    return terms._replace(a=terms.a.astype(np.uint16), b=terms.b.astype(np.uint16))


def seen(memory: Memory, sce: int) -> Seen:
    return [
        (shelf.population.name, shelf.population.weight, member.solution)
        for shelf in memory.shelves(sce)
        for member in shelf.seen_by(sce)
    ]


def engine_for(problem: Problem, scheme: Scheme, previous: Engine | None = None) -> Engine:
    # A subclass with a cost of its own must not be costed by the kernel.
    if isinstance(problem, TSP | QAP) and type(problem).cost in (TSP.cost, QAP.cost):
        return KernelEngine(problem, scheme, previous)
    return Engine(problem, scheme, previous)


def compiled() -> bool:
    """Whether the kernels are loaded in this process."""
    return bool(iterate.signatures)


def warm_up() -> None:
    """Compile the kernels, or load them from disk."""
    problem, scheme = TSP([[0, 1], [1, 0]]), Scheme()
    engine_for(problem, scheme).sample(Memory(problem, scheme), 0, 1, 0)
