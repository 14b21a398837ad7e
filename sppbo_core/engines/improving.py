"""Local search, as a part of an iteration: it improves each new solution before the update."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Slots, Work
from ..kernels.local_search.exchanges import Layers, improve_assignments
from ..kernels.local_search.three_opt import Awake, Roads, improve_tours
from ..kernels.tables import nearest
from ..memory import Memory
from ..problems import QAP, TSP
from ..scheme import NEAR, Scheme
from .orders import terms_of

# One call of the kernel should do about this many steps of local search. With far fewer, the
# overhead of calling it from Python would matter. A solution counts as n² steps.
_LARGE = 100_000


class LocalSearch(NamedTuple):
    improve_rows: Callable[[Slots, Work, int, int], None]  # from one row to before another

    def improve(self, memory: Memory, work: Work) -> None:
        new = memory.new_rows
        at_once = max(1, _LARGE // memory.problem.n**2)  # Interrupt is seen only between two calls
        for first in new[::at_once]:
            self.improve_rows(memory.slots, work, first, min(first + at_once, new.stop))


def local_search_for(problem: TSP | QAP, scheme: Scheme) -> LocalSearch:
    is_revised = scheme.revision_on(problem) > 1
    if isinstance(problem, TSP):
        return LocalSearch(_Tours(problem, is_revised))
    return LocalSearch(_Assignments(problem, is_revised))


class _Tours:
    def __init__(self, problem: TSP, past_the_lists: bool) -> None:
        near = nearest(problem.distances, True, NEAR)[:, : min(NEAR, problem.n - 1)].copy()
        lengths = np.take_along_axis(problem.distances, near.astype(np.intp), axis=1)
        self._roads = Roads(problem.symmetric, problem.distances, near, lengths, past_the_lists)

    def __call__(self, slots: Slots, work: Work, first: int, end: int) -> None:
        n = len(work.solution)
        awake = Awake(np.zeros(n + 1, dtype=np.int64), np.zeros(n, dtype=np.bool_))
        improve_tours(self._roads, awake, slots, work, first, end)


class _Assignments:
    def __init__(self, problem: QAP, careful: bool) -> None:
        self._layers, self._terms = layers(problem, careful), terms_of(problem)

    def __call__(self, slots: Slots, work: Work, first: int, end: int) -> None:
        n = len(work.solution)
        improve_assignments(self._layers, self._terms, np.empty((n, n)), slots, work, first, end)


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
