"""Creates solutions for a `Discrete` problem whose `feasible` function is asked at every choice.

No kernel can call that function, so the reference rule does the work. But the same wheel comes up
again and again, since it depends only on what the stored solutions hold and on what is feasible.
So each wheel is laid out once, and then looked up.
"""

from functools import cache
from typing import Any

import numpy as np

from ..algorithm import create_all, share_of_random
from ..kernels.arrays import EMPTY, FEEDERS, FINDER, Work
from ..memory import Memory
from ..reference import Creator, Wheel, Wheels
from .equation import Equation

_MOST_SLICES = 50_000  # of all the wheels that are remembered


class KnownWheels:
    def __init__(self, equation: Equation) -> None:
        self.equation, self.scheme = equation, equation.scheme
        self.problem: Any = equation.problem
        self._wheels: dict[tuple[Any, ...], Wheel] = {}
        self._rows: np.ndarray | None = None

    def create(self, memory: Memory, _: Work) -> float:
        votes, known, allowed_after = self._votes(memory), self._wheels, self.problem.allowed_after

        @cache  # most iterations meet no new wheel, and so need no creator
        def creator(sce: int) -> Creator:
            return self.equation.creator(memory, sce)

        def wheels_of(sce: int) -> Wheels:
            def wheel_after(partial: np.ndarray) -> Wheel:
                allowed = allowed_after(partial)
                situation = votes[sce][len(partial)], *allowed
                wheel = known.get(situation)
                if wheel is None:
                    wheel = self._remember(
                        situation, creator(sce).wheel(partial, np.array(allowed))
                    )
                return wheel

            return wheel_after

        return share_of_random(create_all(memory, wheels_of))

    def _remember(self, situation: tuple[Any, ...], wheel: Wheel) -> Wheel:
        if len(self._wheels) * len(wheel.ends) > _MOST_SLICES:
            self._wheels.clear()
        # A list is quicker than an array for one entry at a time.
        wheel = Wheel(wheel.ends.tolist(), wheel.sources, list(wheel.values))
        self._wheels[situation] = wheel
        return wheel

    def _votes(self, memory: Memory) -> list[list[bytes]]:
        """A key for each SCE and component, under which its wheel is remembered.

        The key says how often each population holds each value for that component, among the
        solutions that the SCE sees.
        """
        if self._rows is None:
            self._rows = self._rows_in_range(memory)
        rows, population, audience = self._rows
        slots, sce = memory.slots, np.arange(memory.k_new)[:, None]
        viewer = np.where(audience == FINDER, slots.sce[rows], 0)
        is_seen = (slots.born[rows] != EMPTY) & ((audience == FEEDERS) | (viewer == sce))
        votes = slots.solution[rows] + (population * len(self.problem.values))[..., None]
        votes[~is_seen] = -1
        keys = np.zeros((memory.k_new, self.problem.n, 1 + rows.shape[1]), dtype=np.int32)
        keys[..., 1:] = np.sort(votes.swapaxes(1, 2))
        # With a heuristic, each component has its own wheels.
        if self.equation.eta is not None or self.problem.has_eta:
            keys[..., 0] = range(self.problem.n)
        return keys.view(f"V{keys[0, 0].nbytes}")[..., 0].tolist()

    def _rows_in_range(self, memory: Memory) -> np.ndarray:
        """The row, the population and the audience of each place that each SCE feeds."""
        number = {population.name: k for k, population in enumerate(self.scheme.populations)}
        places = [
            [
                (row, number[population.name], memory.layout.audience[shelf])
                for shelf, (population, team) in enumerate(memory.places)
                for row in memory.rows(shelf)
                if sce in team
            ]
            for sce in range(memory.k_new)
        ]
        return (
            np.array(places, dtype=np.int64)
            .reshape(memory.k_new, len(places[0]), 3)
            .transpose(2, 0, 1)
        )
