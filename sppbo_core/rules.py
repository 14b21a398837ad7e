"""Update rules: who enters a population, and who leaves.

A rule is a function `(members, newcomers, size) -> members`. `members` come oldest first, and
`newcomers` are this iteration's solutions from the SCEs that feed the population. Among equals,
the first wins. `kernels/update.py` holds the same four rules for the TSP and the QAP.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from .problems import Problem


@dataclass(frozen=True, eq=False)
class Member:
    """A solution with its cost, the iteration (from 1) that made it, and the SCE that did."""

    solution: np.ndarray
    cost: float
    born: int
    sce: int
    problem: Problem = field(repr=False)

    def shared(self, other: "Member") -> int:
        """In how many components this solution has a value that `other` counts for."""
        mine = self.problem.components(self.solution)[:, :1]
        return int((mine == self.problem.components(other.solution)).any(axis=1).sum())


Rule = Callable[[list[Member], list[Member], int], list[Member]]


def recent(members: list[Member], newcomers: list[Member], size: int) -> list[Member]:
    """The best newcomer enters, and the oldest member leaves."""
    return [*members, min(newcomers, key=_cost)][-size:]


def best(members: list[Member], newcomers: list[Member], size: int) -> list[Member]:
    """The best newcomer takes the worst member's place, but only if it is better."""
    if len(members) == size and min(map(_cost, newcomers)) >= max(map(_cost, members)):
        return members
    return remove_worst(members, newcomers, size)


def remove_worst(members: list[Member], newcomers: list[Member], size: int) -> list[Member]:
    """The worst member leaves, and the best newcomer enters, better or not."""
    leaver = max(members, key=_cost) if len(members) == size else None
    return [*(m for m in members if m is not leaver), min(newcomers, key=_cost)]


def diverse(members: list[Member], newcomers: list[Member], size: int) -> list[Member]:
    """The oldest leaves, and the newcomer that shares least with the rest enters."""
    staying = members[1:] if len(members) == size else members
    return [*staying, min(newcomers, key=lambda new: (sum(map(new.shared, staying)), new.cost))]


def _cost(member: Member) -> float:
    return member.cost


RULES: dict[str, Rule] = {rule.__name__: rule for rule in (recent, best, remove_worst, diverse)}
