"""What a run found."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .problems import Permutation, Problem


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What `solve` and `Run.result` give.

    problem: the problem that was solved.
    scheme: the scheme in force at the end. With `seed`, it gives the same run again, unless the
        run was steered or filled by hand.
    seed: the seed, also if the run drew it itself.
    cost: the paper's f(s) of the best solution.
    solution: the best solution s.
    history: the best cost so far, one value an iteration.
    random_share: the share of choices made by RANDOM, one value an iteration. It is NaN for an
        `Algorithm` of your own.
    messages: how many solutions the SCEs would have sent to each other.
    evaluations: how many costs were worked out.
    incremental: how many of those costed only a small change of a solution.
    changes: the iterations after which the problem changed. `problem` is then the last one.
    """

    problem: Problem
    scheme: Any  # a Scheme or an Algorithm
    seed: int
    cost: float
    solution: np.ndarray
    history: np.ndarray
    random_share: np.ndarray
    messages: int
    evaluations: int = 0
    incremental: int = 0
    changes: tuple[int, ...] = ()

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
        gap = f", {(self.cost - optimum) / abs(optimum):z.2%} above the optimum" if optimum else ""
        cost = self.cost if isinstance(self.cost, int) else f"{self.cost:.10g}"
        return (
            f"{self.scheme.full_title()} on {self.problem.name}: cost {cost}{gap} "
            f"({self.iterations:,} iterations, seed {self.seed})"
        )
