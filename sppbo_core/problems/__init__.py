"""Each problem says what a solution is, what it costs, and what its components and moves are."""

from .base import MAX_N, Problem
from .permutation import Permutation
from .qap import QAP
from .tsp import TSP
from .vectors import Continuous, Discrete

__all__ = ["MAX_N", "QAP", "TSP", "Continuous", "Discrete", "Permutation", "Problem"]
