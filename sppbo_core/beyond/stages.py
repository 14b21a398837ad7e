"""An iteration in stages, so that something can happen between create and update."""

import math

import numpy as np

from ..engines import KernelEngine
from ..kernels.arrays import OWN_RULE, WHOLE, Work
from ..kernels.finish import finish_orderings
from ..kernels.loop import iterate
from ..memory import Memory


class Stages:
    """The kernels' create and update for an ordering. Call them in turn, any number of times."""

    def __init__(self, engine: KernelEngine, memory: Memory, work: Work) -> None:
        self.engine, self.memory, self.work = engine, memory, work
        self.tables, layout = engine.scaled(memory.layout)
        self.creating = layout._replace(rule=np.full_like(layout.rule, OWN_RULE))
        self.creators, self.row = np.arange(memory.k_new, dtype=np.int64), np.empty((1, 2))

    def create(self) -> None:
        """An iteration of `kernels/loop.py` that updates nothing, and whose best is forgotten."""
        slots, terms = self.memory.slots, self.engine.terms
        best = [array[-1].copy() for array in slots[:4]]
        iterate(
            self.tables, self.creating, slots, self.work, terms, self.creators, self.row, -math.inf
        )
        slots.solution[-1], slots.cost[-1], slots.born[-1], slots.sce[-1] = best
        slots.counters[WHOLE] += self.memory.k_new

    def update(self, log: np.ndarray) -> None:
        memory = self.memory
        finish_orderings(self.tables, memory.layout, memory.slots, self.work)
        memory.update_by_own_rules()
        log[memory.iteration - 1] = memory.slots.cost[-1], self.row[0, 1]
