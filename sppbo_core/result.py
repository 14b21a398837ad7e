"""What a run found."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .problems import Problem
from .problems.base import Permutation
from .scheme import Scheme


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The best solution of a run. `history` and `random_share` have one value an iteration."""

    problem: Problem
    scheme: Scheme
    seed: int
    cost: float
    solution: np.ndarray
    history: np.ndarray
    random_share: np.ndarray
    messages: int

    @property
    def iterations(self) -> int:
        return len(self.history)

    @property
    def labelled(self) -> list[Any]:
        """The solution in the user's own labels."""
        if isinstance(self.problem, Permutation):
            return [self.problem.labels[value] for value in self.solution]
        return self.solution.tolist()

    def __repr__(self) -> str:
        optimum = self.problem.optimum
        gap = f", {(self.cost - optimum) / abs(optimum):.2%} above the optimum" if optimum else ""
        cost = self.cost if self.problem.integral else f"{self.cost:.10g}"
        return (
            f"{self.scheme.name} on {self.problem.name}: cost {cost}{gap} "
            f"({self.iterations:,} iterations, seed {self.seed})"
        )
