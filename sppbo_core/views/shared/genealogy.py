"""A run that notes, for each choice, which source made it and which solution was selected.

The kernels keep no such notes, so these iterations are done by the reference rule.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...memory import Memory
from ...rules import Member
from ...scheme import RANDOM
from ...state import State
from ..pictures import picture_of
from ..pictures.vector import Part

GIVEN, WAY_HOME = "given", "way home"  # the two ways to get a part without choosing it


class Origin(NamedTuple):
    """How a solution came by a part: from which source and, if it was copied, from whom."""

    source: str
    parent: "Relative | None"
    founder: "Relative"  # where the line of copies begins


@dataclass(eq=False)
class Relative:
    """A solution of the run. Those that were stored at the start have the iteration 0."""

    iteration: int
    sce: int
    member: Member
    origins: dict[Part, Origin] = field(default_factory=dict)


class Genealogy:
    """Entry t of each list is for the moment after t iterations.

    new: the solutions that were created. stored: what each population holds, on all its shelves.
    best: the best so far, which is None until there is one.
    """

    def __init__(self, state: State, iterations: int, seed: int) -> None:
        self._picture, self._known = picture_of(state.memory.problem), dict[tuple, Relative]()
        # Among the solutions of one population that offer a value, SELECT picks each as often.
        # Which one it picks changes nothing else, so it can have random numbers of its own.
        self._select = np.random.default_rng(seed)
        self.new: list[list[Relative]] = [[]]
        self.stored: list[dict[str, list[Relative]]] = []
        self.best: list[Relative | None] = []
        self._note(state.memory)
        for t in range(1, iterations + 1):
            before = state.memory
            state, sources = state.advanced_noting_sources()
            newcomers = state.memory.read(state.memory.new_rows)
            self.new.append([self._born(t, new, sources[new.sce], before) for new in newcomers])
            self._note(state.memory)

    def _born(self, t: int, member: Member, sources: list[str], before: Memory) -> Relative:
        child = self._known[_key(member)] = Relative(t, member.sce, member)
        seen = {
            shelf.population.name: [self._relative(old) for old in shelf.seen_by(member.sce)]
            for shelf in before.shelves(member.sce)
        }
        if self._picture.is_tour:  # the first choice is a start, and makes no leg
            sources = [*sources[1:], WAY_HOME]
        for part, source in zip(self._picture.parts(member.solution), sources, strict=True):
            if source == RANDOM or source not in seen:
                child.origins[part] = Origin(source, None, child)
            else:
                offering = [old for old in seen[source] if part in old.origins]
                if not offering:
                    raise ValueError("an ancestry needs components that are positions, or legs")
                parent = offering[self._select.integers(len(offering))]
                child.origins[part] = Origin(source, parent, parent.origins[part].founder)
        return child

    def _note(self, memory: Memory) -> None:
        stored: dict[str, list[Relative]] = {}
        for shelf in memory.shelves():
            stored.setdefault(shelf.population.name, []).extend(map(self._relative, shelf.members))
        self.stored.append(stored)
        self.best.append(None if memory.best is None else self._relative(memory.best))

    def _relative(self, member: Member) -> Relative:
        """A solution that is not known yet was there before the first iteration."""
        if _key(member) not in self._known:
            given = self._known[_key(member)] = Relative(0, member.sce, member)
            parts = self._picture.parts(member.solution)
            given.origins = dict.fromkeys(parts, Origin(GIVEN, None, given))
            self.new[0].append(given)
        return self._known[_key(member)]


def _key(member: Member) -> tuple:
    return member.born, member.sce, member.problem.value_indices(member.solution).tobytes()
