"""Which problems the kernels can cost by themselves."""

from .base import Problem, overrides
from .qap import QAP
from .tsp import TSP

# The kernels have their own versions of these methods, so they cannot obey another.
BUILT_IN = ("cost", "check", "feasible", "component", "components", "successors")


def has_kernels(problem: Problem) -> bool:
    kinds = (kind for kind in (TSP, QAP) if isinstance(problem, kind))
    return any(not overrides(problem, kind, *BUILT_IN) for kind in kinds)
