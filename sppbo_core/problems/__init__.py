"""The problems: each says what a solution is, what it costs, and which values are feasible."""

from .base import MAX_N, Permutation, Problem
from .custom import Continuous, Discrete
from .qap import QAP
from .tsp import TSP

__all__ = ["MAX_N", "QAP", "TSP", "Continuous", "Discrete", "Permutation", "Problem"]
