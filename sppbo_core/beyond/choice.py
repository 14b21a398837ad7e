"""Which engine carries out a scheme, where that is neither of the two in `engines.py`."""

import dataclasses

from ..engines import Engine, engine_for
from ..problems import QAP, TSP, Continuous, Discrete, Problem
from ..problems.base import overrides
from ..problems.built_in import BUILT_IN, has_kernels
from ..problems.permutation import Permutation
from ..scheme import Scheme
from .improving import ImprovingEngine
from .own import OrderingEngine, VectorEngine
from .rivals import Rival, rival
from .walks import KernelWalk, Walk


def special_engine(problem: Problem, scheme: Scheme) -> type[Engine] | None:
    if isinstance(scheme, Rival):
        return KernelWalk if has_kernels(problem) else Walk
    if scheme.improve:
        return ImprovingEngine
    for kind in Permutation, Discrete, Continuous:
        # Only the reference rule can ask Python what is feasible, choice by choice.
        if isinstance(problem, kind) and not overrides(problem, kind, *set(BUILT_IN) - {"cost"}):
            if kind is Permutation:
                return OrderingEngine
            return None if getattr(problem, "constraint", None) else VectorEngine
    return None


def for_timing(problem: Problem, scheme: Scheme) -> Scheme:
    """The same search with longer iterations, if its history would fill gigabytes in a minute."""
    if isinstance(scheme, Rival) and special_engine(problem, scheme) is KernelWalk:
        return dataclasses.replace(scheme, tries=1000)
    return scheme


def warm_up_all() -> None:
    """Load or compile every kernel that there is."""
    square = [[0, 1], [1, 0]]
    for problem, scheme in [
        (TSP(square), Scheme(improve=True)),
        (QAP(distances=square, flows=square), Scheme(improve=True)),
        (TSP(square), rival("annealing")),
        (Discrete(1, [0], sum), Scheme()),
    ]:
        engine_for(problem, scheme).load(None)
