"""The same as `walk.py` on a TSP or a QAP, by a kernel that works out only each change of cost."""

from typing import Any

import numpy as np

from ..kernels.arrays import work_for
from ..kernels.local_search.walk import MOVES, NOTES, SAMPLED, Walker, walk
from ..memory import Memory
from ..problems import QAP, TSP
from ..problems.built_in import TINY_TSP
from .base import Engine
from .improving import layers
from .orders import terms_of
from .walk import drafted, taken_over_by


class CompiledWalkEngine(Engine):
    def __init__(self, problem: TSP | QAP, rival: Any) -> None:
        super().__init__(problem, rival)
        self.stated, self.most_evaluations = rival.copy_for_run(problem), rival.tries
        unused = np.empty((0, 0, 0)), np.empty((0, 0, 0)), np.empty((0, 0)), np.empty((0, 0))
        matrices = layers(problem)[:4] if isinstance(problem, QAP) else unused
        move = MOVES.index(problem.move_kind)
        self.walker = Walker(move, rival.tries, *rival.for_the_kernel(problem), *matrices)
        self.terms = terms_of(problem)

    def take_over(self, memory: Memory) -> Memory:
        return taken_over_by(self.stated, memory)

    def advance(self, memory: Memory, log: np.ndarray, count: int, target: float) -> None:
        rival, slots, rows = drafted(memory), memory.slots, log[memory.iteration :][:count]
        # The kernel keeps the notes of all three rivals, and each has only some of them.
        notes = np.array([getattr(rival, name, 0.0) for name in NOTES], dtype=float)
        sizes = np.array(getattr(rival, "sizes", np.zeros(SAMPLED)))
        walk(self.walker, self.terms, slots, work_for(slots), notes, sizes, rows, target)
        learnt = dict(zip(NOTES, notes.tolist(), strict=True)) | {"sizes": sizes}
        for name in rival.learns:
            setattr(rival, name, learnt[name])
        rival.age = int(learnt["age"])
        rival.here, rival.cost = memory.solutions(0), slots.cost[0]

    def kernels(self) -> tuple[object, ...]:
        return ("walk",)

    def rehearsal(self) -> Engine:
        return CompiledWalkEngine(TINY_TSP, type(self.stated)())
