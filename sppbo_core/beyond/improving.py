"""The paper's algorithm with local search: create, improve each new solution, and then update."""

import numpy as np

from ..engines import Engine, KernelEngine
from ..kernels.arrays import Slots, Work, work_for
from ..kernels.exchanges import Layers, improve_assignments
from ..kernels.tables import nearest
from ..kernels.three_opt import Awake, Roads, improve_tours
from ..memory import Memory
from ..problems import QAP, TSP, Problem
from ..scheme import Scheme
from .revisions import NEAR, is_revised
from .stages import Stages

_LARGE = 100_000  # about so many steps of a search make a call long enough to be worth its cost


class ImprovingEngine(KernelEngine):
    def __init__(self, problem: Problem, scheme: Scheme, previous: Engine | None = None) -> None:
        super().__init__(problem, scheme, previous)
        self.search: Roads | Layers
        if isinstance(previous, ImprovingEngine) and previous.scheme.revision == scheme.revision:
            self.search = previous.search
        elif isinstance(problem, TSP):
            self.search = _roads(problem, is_revised(problem, scheme))
        else:
            assert isinstance(problem, QAP), "see Scheme.for_problem"
            self.search = layers(problem, is_revised(problem, scheme))

    def kernels(self) -> object:
        return type(self.search)

    def rehearsal(self) -> tuple[Problem, Scheme]:
        square = [[0, 1], [1, 0]]
        is_tour = isinstance(self.search, Roads)
        return TSP(square) if is_tour else QAP(distances=square, flows=square), Scheme(improve=True)

    def advance(self, memory: Memory, log: np.ndarray, count: int, target: float) -> None:
        slots, work, new = memory.slots, work_for(memory.slots), memory.new_rows
        stages = Stages(self, memory, work)
        at_once = max(1, _LARGE // self.problem.n**2)  # Interrupt is seen only between two calls
        for _ in range(count):
            stages.create()
            for first in new[::at_once]:
                self._improve(slots, work, first, min(first + at_once, new.stop))
            stages.update(log)
            if slots.cost[-1] <= target:
                break

    def _improve(self, slots: Slots, work: Work, first: int, end: int) -> None:
        n = self.problem.n
        if isinstance(self.search, Roads):
            awake = Awake(np.zeros(n + 1, dtype=np.int64), np.zeros(n, dtype=np.bool_))
            improve_tours(self.search, awake, slots, work, first, end)
        else:
            improve_assignments(self.search, self.terms, np.empty((n, n)), slots, work, first, end)


def _roads(problem: TSP, past_the_lists: bool) -> Roads:
    near = nearest(problem.distances, True, NEAR)[:, : min(NEAR, problem.n - 1)].copy()
    lengths = np.take_along_axis(problem.distances, near.astype(np.intp), axis=1)
    return Roads(problem.symmetric, problem.distances, near, lengths, past_the_lists)


def layers(problem: QAP, careful: bool = False) -> Layers:
    d, f = problem.distances, problem.flows
    if np.array_equal(d, d.T):
        distances, flows = [d], [f + f.T]
    elif np.array_equal(f, f.T):
        distances, flows = [d + d.T], [f]
    else:
        distances, flows = [d, d.T], [f, f.T]
    pairs = [m.diagonal()[:, None] + m.diagonal() - m - m.T for m in (d, f)]
    rounding = 0.0 if problem.integral else 1e-13 * problem.n
    farthest, largest = (np.maximum(m.max(axis=0), m.max(axis=1)) for m in (d, f))
    doubt, noise = rounding * farthest, rounding * float(d.max()) * float(f.max())
    arrays = map(np.ascontiguousarray, (distances, flows, *pairs, doubt, largest))
    limits = (4 * noise, 0.0) if careful else (0.0, noise)
    return Layers(*arrays, *limits)  # type: ignore[call-arg, arg-type]
