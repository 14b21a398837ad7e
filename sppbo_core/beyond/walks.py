"""The rivals at work: one solution, which is changed a little or drawn afresh at each try.

`Walk` serves any problem, and costs each changed solution whole. `KernelWalk` serves the TSP and
the QAP, and works out only the change of cost.
"""

import math

import numpy as np

from ..engines import Engine, terms_of
from ..kernels import walk as kernel
from ..kernels.arrays import WHOLE, work_for
from ..kernels.walk import AGE, IN_VAIN, REHEAT_AT, SAMPLED, SAMPLES, TEMPERATURE, TYPICAL, Walker
from ..memory import Memory
from ..problems import QAP, TSP, Continuous, Discrete, Problem
from ..problems.base import Ordering, overrides
from ..problems.own_cost import costs
from ..reference import Creator
from ..rules import Member
from ..scheme import Scheme
from .improving import layers
from .revisions import is_revised, ordinary
from .rivals import Rival, rival


class Walk(Engine):
    def __init__(self, problem: Problem, scheme: Scheme, previous: Engine | None = None) -> None:
        super().__init__(problem, scheme, previous)
        assert isinstance(scheme, Rival)
        n, self.rival = problem.n, scheme
        if isinstance(problem, Ordering):
            self.move = _move(problem)
            changes = n * (n - 1) / (1 if self.move == kernel.RELOCATE else 2)
        else:  # a real variable has endless changes; ten stand for them
            changes = n * (10 if isinstance(problem, Continuous) else len(problem.values) - 1)
        self.patience = max(1.0, scheme.patience * changes) if scheme.patience else math.inf
        if scheme.kind == "random search":
            self.patience = 0.0
        kind = next((k for k in (Ordering, Discrete, Continuous) if isinstance(problem, k)), None)
        constraint = getattr(problem, "constraint", None)
        self.is_free = kind and not overrides(problem, kind, "feasible") and not constraint

    def creator(self, memory: Memory, sce: int) -> Creator:
        raise ValueError(f"{self.rival.kind!r} does not create solutions by Eq. 5")

    def advance(self, memory: Memory, log: np.ndarray, count: int, target: float) -> None:
        rng, notes = memory.random_numbers(), memory.notes
        here = next(iter(memory.read(memory.new_rows)), None)
        for _ in range(self.rival.tries):
            if here is None or notes[AGE] == 0 or notes[IN_VAIN] >= self.patience:
                notes[:] = 0
                here = self._member(memory, self._drawn(rng))
            elif self._is_feasible(changed := self._changed(here.solution, rng)):
                there = self._member(memory, changed)
                change = 0.0 if there.cost == here.cost else there.cost - here.cost  # ∞ − ∞ is 0
                notes[IN_VAIN] = 0 if change < 0 else notes[IN_VAIN] + 1
                if notes[AGE] <= SAMPLED and 1e-13 * abs(here.cost) < abs(change) < math.inf:
                    notes[SAMPLES + int(notes[AGE]) - 1] = abs(change)  # less is mere rounding
                here = there if change <= self._allowed(notes, change, rng) else here
            else:
                notes[IN_VAIN] += 1
            notes[AGE] += 1
            if here.cost < memory.slots.cost[-1] or memory.best is None:
                memory.offer_as_best([here])
        assert here is not None
        memory.end_iteration([here], evaluations=0)
        log[memory.iteration - 1] = memory.slots.cost[-1], 1.0

    def _member(self, memory: Memory, solution: np.ndarray) -> Member:
        [cost] = costs(self.problem, solution[None])
        memory.slots.counters[WHOLE] += 1
        return Member(solution, cost, memory.iteration + 1, 0, self.problem)

    def _allowed(self, notes: np.ndarray, change: float, rng: np.random.Generator) -> float:
        """By how much the cost may rise at this try."""
        heat, span = self.rival.heat, self.rival.span
        if heat is None or span is None:
            return 0.0
        if notes[AGE] <= SAMPLED:
            notes[TYPICAL] += abs(change) / SAMPLED if math.isfinite(change) else 0
            return np.finfo(float).max
        if notes[AGE] - SAMPLED > notes[REHEAT_AT]:
            sizes = notes[SAMPLES:]
            if self.rival.revision > 1 and (limit := ordinary(sizes)) < sizes.max():
                notes[TYPICAL] = math.fsum(sizes[sizes <= limit]) / SAMPLED
            notes[TEMPERATURE] = heat * notes[TYPICAL]
            notes[REHEAT_AT] = 2 * notes[REHEAT_AT] + span
        notes[TEMPERATURE] *= kernel.COOLING ** (2 / (notes[REHEAT_AT] + span))
        return -notes[TEMPERATURE] * math.log(1 - rng.random())

    def _drawn(self, rng: np.random.Generator) -> np.ndarray:
        problem = self.problem
        if not self.is_free:  # Eq. 5 with nothing stored, which asks what is feasible
            return Creator(problem, self.scheme, None, []).create(rng)[0]
        if isinstance(problem, Continuous):
            return rng.uniform(*problem.bounds.T)
        if isinstance(problem, Ordering):
            return rng.permutation(problem.n)
        return problem.values[rng.integers(len(problem.values), size=problem.n)]

    def _is_feasible(self, solution: np.ndarray) -> bool:
        """Whether the problem would allow each of this solution's choices."""
        if self.is_free:
            return True
        problem = self.problem
        chosen = solution if isinstance(problem, Ordering) else problem.components(solution)[:, 0]
        return all(problem.feasible(solution[:step])[j] for step, j in enumerate(chosen))

    def _changed(self, solution: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        problem, new = self.problem, solution.copy()
        i = int(rng.integers(n := problem.n))
        if isinstance(problem, Continuous):
            new[i] = rng.uniform(*problem.bounds[i])
        elif not isinstance(problem, Ordering):
            held, count = problem.components(solution)[i, 0], len(problem.values)
            new[i] = problem.values[(held + rng.integers(1, max(2, count))) % count]
        elif n > 1:
            stretch = (i + np.arange(rng.integers(2, n + 1))) % n
            if self.move == kernel.EXCHANGE:
                stretch = stretch[[0, -1]]
            moved = np.roll(stretch, -1) if self.move == kernel.RELOCATE else stretch[::-1]
            new[stretch] = solution[moved]
        return new


class KernelWalk(Walk):
    def __init__(self, problem: Problem, scheme: Scheme, previous: Engine | None = None) -> None:
        super().__init__(problem, scheme, previous)
        unused = np.empty((0, 0, 0)), np.empty((0, 0, 0)), np.empty((0, 0)), np.empty((0, 0))
        matrices = layers(problem)[:4] if isinstance(problem, QAP) else unused
        how = self.rival.tries, self.patience, self.rival.heat or 0.0, self.rival.span or 1.0
        self.walker = Walker(self.move, *how, is_revised(problem, scheme), *matrices)
        self.terms = terms_of(problem)

    def rehearsal(self) -> tuple[Problem, Scheme]:
        return TSP([[0, 1], [1, 0]]), rival("annealing")

    def advance(self, memory: Memory, log: np.ndarray, count: int, target: float) -> None:
        slots, rows = memory.slots, log[memory.iteration :][:count]
        kernel.walk(self.walker, self.terms, slots, work_for(slots), memory.notes, rows, target)


def _move(problem: Ordering) -> int:
    if not problem.is_tour:
        return kernel.EXCHANGE
    return kernel.REVERSE if getattr(problem, "symmetric", False) else kernel.RELOCATE
