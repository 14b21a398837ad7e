"""The populations' contents: arrays for the kernels, and lists of members for everyone else."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .kernels.arrays import EMPTY, FEEDERS, FINDER, FIRST_SCE, OWN_RULE, Layout, Slots
from .problems import Problem
from .problems.base import Permutation
from .rules import RULES, Member
from .scheme import Population, Scheme

_AUDIENCES = {"finder": FINDER, "one": FIRST_SCE}


@dataclass(frozen=True)
class Shelf:
    """One copy of a population: the SCEs that feed it, and its members, oldest first."""

    population: Population
    feeders: Sequence[int]
    members: list[Member]

    def seen_by(self, sce: int) -> list[Member]:
        """The members that influence this SCE."""
        if self.population.range == "finder":
            return [member for member in self.members if member.sce == sce]
        if self.population.range == "one":
            return self.members if sce == 0 else []
        return self.members if sce in self.feeders else []


class Memory:
    """One row for each place on each shelf, then one for each newcomer, then the best so far."""

    def __init__(self, problem: Problem, scheme: Scheme) -> None:
        self.problem, self.k_new = problem, scheme.k_new
        self.places = [(p, team) for p in scheme.populations for team in p.teams(scheme.k_new)]
        self.layout = Layout(
            first=np.cumsum([0] + [p.size for p, _ in self.places], dtype=np.int64),
            low=np.array([team[0] for _, team in self.places], dtype=np.int64),
            high=np.array([team[-1] + 1 for _, team in self.places], dtype=np.int64),
            rule=np.array([_rule_code(p) for p, _ in self.places], dtype=np.int64),
            audience=np.array([_AUDIENCES.get(p.range, FEEDERS) for p, _ in self.places], np.int64),
            weight=np.array([p.weight for p, _ in self.places], dtype=float),
        )
        rows = int(self.layout.first[-1]) + scheme.k_new + 1
        dtype = np.uint16 if isinstance(problem, Permutation) else problem.values.dtype
        self.slots = Slots(
            solution=np.zeros((rows, problem.n), dtype=dtype),
            cost=np.zeros(rows),
            born=np.full(rows, EMPTY, dtype=np.int64),
            sce=np.zeros(rows, dtype=np.int64),
            clock=np.zeros(2, dtype=np.int64),
            rng=np.zeros(1, dtype=np.uint64),
        )

    def member(self, row: int) -> Member:
        slots, problem = self.slots, self.problem
        solution = slots.solution[row].astype(problem.values.dtype)
        cost = int(slots.cost[row]) if problem.integral else float(slots.cost[row])
        return Member(solution, cost, int(slots.born[row]), int(slots.sce[row]), problem)

    def read(self, rows: range) -> list[Member]:
        filled = [row for row in rows if self.slots.born[row] != EMPTY]
        return [self.member(row) for row in sorted(filled, key=lambda row: self.slots.born[row])]

    def write(self, rows: range, members: list[Member]) -> None:
        slots = self.slots
        slots.born[rows.start : rows.stop] = EMPTY
        for row, member in zip(rows, members, strict=False):
            slots.solution[row], slots.cost[row] = member.solution, member.cost
            slots.born[row], slots.sce[row] = member.born, member.sce

    def rows(self, shelf: int) -> range:
        return range(self.layout.first[shelf], self.layout.first[shelf + 1])

    @property
    def new_rows(self) -> range:
        return range(self.layout.first[-1], self.layout.first[-1] + self.k_new)

    @property
    def best_rows(self) -> range:
        return range(self.new_rows.stop, self.new_rows.stop + 1)

    def shelf(self, shelf: int) -> Shelf:
        return Shelf(*self.places[shelf], self.read(self.rows(shelf)))

    def shelves(self, sce: int | None = None) -> list[Shelf]:
        """All shelves, or those that `sce` feeds."""
        places = enumerate(self.places)
        return [self.shelf(s) for s, (_, team) in places if sce is None or sce in team]

    def update(self, s: int, newcomers: list[Member]) -> None:
        """The paper's update_P for shelf `s`, by the rule's Python form."""
        shelf = self.shelf(s)
        population, offered = shelf.population, [newcomers[a] for a in shelf.feeders]
        rule = population.rule if callable(population.rule) else RULES[population.rule]
        kept = rule(list(shelf.members), list(offered), population.size)
        if not isinstance(kept, list | tuple) or not all(
            isinstance(member, Member) and member in shelf.members + offered for member in kept
        ):
            raise ValueError(
                f"the rule of {population.name!r} must return a list of the members and "
                f"newcomers that it was given, not {kept!r}"
            )
        if len(kept) > population.size:
            raise ValueError(
                f"the rule of {population.name!r} kept {len(kept)} solutions, "
                f"but its size is {population.size}"
            )
        self.write(self.rows(s), kept)
        self.slots.clock[1] += sum(member in offered for member in kept) * (len(offered) - 1)

    def copy(self) -> "Memory":
        twin = object.__new__(Memory)
        vars(twin).update(vars(self), slots=Slots(*(array.copy() for array in self.slots)))
        return twin

    def rearranged(self, scheme: Scheme) -> "Memory":
        """These contents under another scheme. Populations are matched by name."""
        new = Memory(self.problem, scheme)
        if new._shape() == self._shape():
            new.slots = self.copy().slots
            return new
        new.slots.clock[:], new.slots.rng[:] = self.slots.clock, self.slots.rng
        new.write(new.best_rows, self.read(self.best_rows))
        new.write(new.new_rows, self.read(self.new_rows))
        old = self.shelves()
        for s, (population, team) in enumerate(new.places):
            # A shelf inherits from every shelf of its name that one of its SCEs fed.
            parents = [
                shelf
                for shelf in old
                if shelf.population.name == population.name and set(shelf.feeders) & set(team)
            ]
            heirs = [member for shelf in parents for member in shelf.members]
            if len(parents) > 1:  # they may hold copies of one solution
                heirs = list({(m.born, m.sce, m.cost): m for m in heirs}.values())
            by_cost = population.rule in ("best", "remove_worst")
            heirs.sort(key=lambda m: (m.cost, -m.born) if by_cost else (-m.born, m.cost))
            new.write(new.rows(s), heirs[: population.size])
        return new

    def _shape(self) -> tuple[int, list[tuple[str, int, Sequence[int]]]]:
        return self.k_new, [(p.name, p.size, team) for p, team in self.places]


def _rule_code(population: Population) -> int:
    return OWN_RULE if callable(population.rule) else list(RULES).index(population.rule)
