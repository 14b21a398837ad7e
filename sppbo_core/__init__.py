"""Simple probabilistic population-based optimisation (Lin, Clauß and Middendorf, 2016)."""

from .beyond.rivals import rival
from .files import load, load_solution, save_solution
from .problems import QAP, TSP, Continuous, Discrete
from .problems.permutation import Permutation
from .result import Result
from .run import STREAM, Run, solve
from .scheme import Population, Scheme, scheduled
from .variants import example, variant

__all__ = [
    "QAP",
    "STREAM",
    "TSP",
    "Continuous",
    "Discrete",
    "Permutation",
    "Population",
    "Result",
    "Run",
    "Scheme",
    "example",
    "load",
    "load_solution",
    "rival",
    "save_solution",
    "scheduled",
    "solve",
    "variant",
]
