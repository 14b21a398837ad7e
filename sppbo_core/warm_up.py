"""Loads or compiles every kernel, for `start.py` and for the live book's build."""

from .problems import Discrete
from .problems.built_in import TINY_QAP, TINY_TSP
from .rivals import rival
from .run import solve
from .variants import variant


def warm_up() -> None:
    for problem in TINY_TSP, TINY_QAP:
        for scheme in variant(1), variant(1, improve=True), rival("annealing"):
            solve(problem, scheme, 1, progress=False)
    solve(Discrete(1, [0], sum), None, 1, progress=False)
