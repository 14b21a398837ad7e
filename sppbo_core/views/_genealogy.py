"""A run that notes, for each choice, which source made it and which solution was selected.

The kernels keep no such notes, so these iterations are done by the reference rule.
"""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..algorithm import iterate
from ..beyond.rivals import refuse_rival
from ..engines import Engine
from ..memory import Memory
from ..problems import TSP, Problem
from ..reference import Creator
from ..rules import Member
from ..scheme import RANDOM
from ..state import State
from ._of_run import indices

# A tour's leg as its two cities, or else a component and the index of its value.
Part = tuple[int, int]
GIVEN, WAY_HOME = "given", "way home"  # the two ways to get a part without choosing it


def noted_iteration(state: State) -> tuple[State, list[list[str]]]:
    """The state after one more iteration, and for each SCE the source of each of its choices."""
    refuse_rival(state.scheme)
    if state.scheme.improve:
        raise ValueError("this view traces each value to its source, which local search would hide")
    engine = _NotingEngine(state.memory.problem, state.scheme, state.engine)
    engine.notes = []
    iterate(draft := state.draft(1)._replace(engine=engine))
    return draft._replace(engine=state.engine), engine.notes


class _NotingEngine(Engine):
    notes: list[list[str]]

    def creator(self, memory: Memory, sce: int) -> Creator:
        creator = _NotingCreator(self.problem, self.scheme, self.eta, memory.seen_by(sce))
        creator.notes = self.notes
        return creator


class _NotingCreator(Creator):
    notes: list[list[str]]

    def create(self, rng: np.random.Generator) -> tuple[np.ndarray, list[str]]:
        solution, sources = super().create(rng)
        self.notes.append(sources)
        return solution, sources


def parts_of(problem: Problem, solution: np.ndarray) -> list[Part]:
    """In the order in which they were chosen. A tour's last leg is its way home."""
    values = indices(problem, solution).tolist()
    if not isinstance(problem, TSP):
        return list(enumerate(values))
    legs = list(pairwise([*values, values[0]]))
    return [(min(leg), max(leg)) for leg in legs] if problem.symmetric else legs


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
        self._problem, self._known = state.memory.problem, dict[tuple, Relative]()
        # Among the solutions of one population that offer a value, SELECT picks each as often.
        # Which one it picks changes nothing else, so it can have random numbers of its own.
        self._select = np.random.default_rng(seed)
        self.new: list[list[Relative]] = [[]]
        self.stored: list[dict[str, list[Relative]]] = []
        self.best: list[Relative | None] = []
        self._note(state.memory)
        for t in range(1, iterations + 1):
            before = state.memory
            state, sources = noted_iteration(state)
            newcomers = state.memory.read(state.memory.new_rows)
            self.new.append([self._born(t, new, sources[new.sce], before) for new in newcomers])
            self._note(state.memory)

    def _born(self, t: int, member: Member, sources: list[str], before: Memory) -> Relative:
        child = self._known[_key(member)] = Relative(t, member.sce, member)
        seen = {
            shelf.population.name: [self._relative(old) for old in shelf.seen_by(member.sce)]
            for shelf in before.shelves(member.sce)
        }
        if isinstance(self._problem, TSP):  # the first choice is a start, and makes no leg
            sources = [*sources[1:], WAY_HOME]
        for part, source in zip(parts_of(self._problem, member.solution), sources, strict=True):
            if source == RANDOM or source not in seen:
                child.origins[part] = Origin(source, None, child)
            else:
                offering = [old for old in seen[source] if part in old.origins]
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
            parts = parts_of(self._problem, member.solution)
            given.origins = dict.fromkeys(parts, Origin(GIVEN, None, given))
            self.new[0].append(given)
        return self._known[_key(member)]


def _key(member: Member) -> tuple:
    return member.born, member.sce, indices(member.problem, member.solution).tobytes()
