"""Which problems the kernels can cost by themselves."""

from typing import TypeGuard

from .base import Problem, overrides
from .qap import QAP
from .tsp import TSP

# The kernels have their own versions of these methods, so they cannot obey another.
_BUILT_IN = ("cost", "check", "feasible", "component", "components", "successors")
# The smallest problems on which the kernels can be tried, so that they are compiled.
TINY_TSP = TSP([[0, 1], [1, 0]])
TINY_QAP = QAP(distances=TINY_TSP.distances, flows=TINY_TSP.distances)


def has_kernels(problem: Problem) -> bool:
    return is_unchanged(problem, TSP) or is_unchanged(problem, QAP)


def is_unchanged(problem: Problem, kind: type, but: str = "") -> bool:
    """Whether it is of this kind, and overrides none of those methods `but` the one named."""
    return isinstance(problem, kind) and not overrides(problem, kind, *set(_BUILT_IN) - {but})


def is_plain(problem: Problem) -> TypeGuard[TSP | QAP]:
    """Whether it is a TSP or a QAP whose matrices say all that there is to say of it."""
    kind = type(problem)
    return kind in (TSP, QAP) and not overrides(problem, kind, *_BUILT_IN, "eta")
