"""What SPPBO's five relatives share: checks on their parameters, and a way to obey `feasible`."""

from dataclasses import dataclass, fields
from typing import ClassVar

import numpy as np

from .._checks import non_negative, whole
from ..ask_tell import Algorithm
from ..problems import Problem


@dataclass(kw_only=True)
class Relative(Algorithm):
    """A textbook method in plain NumPy. A subclass says which problems it `serves`."""

    version = 1
    known_for: ClassVar[str] = "any problem"
    shares: ClassVar[tuple[str, ...]] = ()  # the fields that lie between 0 and 1

    def __post_init__(self) -> None:
        for field in fields(self):
            name, value = field.name, getattr(self, field.name)
            if name != "name":
                vars(self)[name] = (whole if field.type is int else non_negative)(name, value)
            if name in self.shares and value > 1:
                raise ValueError(f"{name} must be from 0 to 1, not {value}")

    def serves(self, problem: Problem) -> bool:
        return True

    def check_problem(self, problem: Problem) -> None:
        if not self.serves(problem):
            raise ValueError(f"{type(self).name!r} is made for {self.known_for}, not {problem!r}")


def made_feasible(problem: Problem, wish: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """From left to right, a value that is not feasible gives way to a random one that is."""
    if not problem.has_constraints:
        return wish
    solution = wish.copy()
    for step, wished in enumerate(problem.value_indices(wish)):
        feasible = problem.feasible(solution[:step])
        if not feasible.any():
            raise ValueError(f"no value is feasible after {solution[:step].tolist()}")
        if not feasible[wished]:
            solution[step] = problem.values[rng.choice(np.flatnonzero(feasible))]
    return solution
