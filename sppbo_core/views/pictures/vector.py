"""A solution as a row of cells. It suits any problem, and the other pictures build on it."""

from functools import cached_property
from typing import Any

import numpy as np

from ...problems import Problem
from ...reference import Choice

Part = tuple[int, int]  # a component and the index of its value; of a tour, a leg's two cities
OFFERED, INFEASIBLE, HERE = 1, 2, 3  # what a cell of a stored solution is to a choice


class Vector:
    kind = "discrete"  # what the playground's script calls it
    is_tour = False

    def __init__(self, problem: Problem) -> None:
        self.problem: Any = problem

    def __deepcopy__(self, _: object) -> "Vector":
        return self  # it never changes

    @cached_property
    def labels(self) -> list[str]:
        """One for each value."""
        return [
            str(label) for label in getattr(self.problem, "labels", self.problem.values.tolist())
        ]

    @cached_property
    def short(self) -> list[str]:
        """The labels' first letters if those tell them apart, and else the labels."""
        first = [label[:1] for label in self.labels]
        is_telling = len(set(first)) == len(first) and all(map(str.isalpha, first))
        return first if is_telling else self.labels

    @property
    def component_labels(self) -> list[str]:
        return [str(i) for i in range(self.problem.n)]

    @property
    def axes(self) -> tuple[str, str]:
        """What the rows and the columns of a matrix of weights stand for."""
        return self.problem.component_noun, self.problem.value_noun

    @cached_property
    def places(self) -> np.ndarray | None:
        """Where the components lie on a map, if it has one."""
        return None

    def scene(self) -> dict[str, Any]:
        """What solution-map.js draws on."""
        names = {"labels": self.labels, "short": self.short}
        return names | {"n": self.problem.n, "places": self.places, "isTour": self.is_tour}

    def question(self, i: int | None) -> str:
        return f"Which {self.problem.value_noun} goes in {self.where(i)}?"

    def latest_choice(self, chosen: list[int]) -> str:
        return f"{self.where(len(chosen) - 1, True)} gets {self.labels[chosen[-1]]}"

    def parts(self, solution: np.ndarray) -> list[Part]:
        """In the order in which they were chosen."""
        return list(enumerate(self.problem.value_indices(solution).tolist()))

    def part_name(self, part: Part) -> str:
        return f"the {self.labels[part[1]]} at {self.where(part[0])}"

    def cell_of(self, indices: np.ndarray, i: Any, j: Any) -> Any:
        """In the row of a solution, the cell that offers value j for component i."""
        return i

    def marks(self, solution: np.ndarray, choice: Choice | None) -> np.ndarray:
        """For each cell of a stored solution: OFFERED, INFEASIBLE, HERE, or else 0."""
        found = np.zeros(self.problem.n, dtype=np.uint8)
        if choice is not None and choice.component is not None:
            i = choice.component
            indices = self.problem.value_indices(solution)
            found[self.cell_of(indices, i, i)] = HERE  # it shows only where no offer stands there
            for j in self.problem.components(solution)[i]:
                found[self.cell_of(indices, i, j)] = OFFERED if choice.feasible[j] else INFEASIBLE
        return found

    def flows(self, placed: np.ndarray) -> list[tuple[int, int, float]]:
        return []

    def pairs(self, solution: np.ndarray) -> np.ndarray:
        """Each part as one complex number, which NumPy can sort far faster than rows."""
        return np.arange(self.problem.n) + 1j * self.problem.value_indices(solution)

    def heights(self, solution: np.ndarray) -> np.ndarray:
        """Each component's value on a scale from 0 to 1."""
        return (self.problem.components(solution)[:, 0] + 0.5) / len(self.problem.values)

    def where(self, i: Any, capital: bool = False) -> str:
        noun = self.problem.component_noun
        return f"{noun.capitalize() if capital else noun} {self.component_labels[i]}"


class RealVector(Vector):
    """Each variable lies between its bounds, which are drawn as 0 and 1."""

    kind = "continuous"

    @cached_property
    def labels(self) -> list[str]:
        return ["low", "high"]

    def pairs(self, solution: np.ndarray) -> np.ndarray:
        return np.arange(self.problem.n) + 1j * self.heights(solution)

    def heights(self, solution: np.ndarray) -> np.ndarray:
        low, high = self.problem.bounds.T
        return (solution - low) / np.where(high > low, high - low, 1)
