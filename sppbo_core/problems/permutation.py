"""Putting n things in order: the TSP, the QAP, or a cost function of the user's."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._checks import non_negative_array, whole
from . import inputs
from .base import MAX_N, check_length, overrides
from .own_cost import CostFunction, OwnCost

MATTERS = "position", "neighbour", "successor"


class Permutation(OwnCost):
    """Put 0, 1, …, n − 1 in the best order. `TSP` and `QAP` are subclasses.

    n: how many things there are.
    cost: the paper's f, a function from an order to a number that is to be made small. A subclass
        may write the method `cost` instead, and pass `(n, name, optimum, labels)` in that order.
    matters: what is copied from a good order. "position": where each thing stands, as in a
        schedule. "neighbour": which things are next to each other, as on a round trip.
        "successor": the same, where the direction counts. A round trip may begin anywhere.
    eta: the heuristic η as an n × n matrix; larger is more promising. `eta[i, j]` is for thing j
        at position i or, on a round trip, for j after i.
    batch: whether `cost` takes many orders, one a row, and returns a cost for each.
    name: what results and plots call the problem.
    optimum: the least cost, if it is known. It serves only to report the gap.
    labels: a name for each thing.
    version: any number or text, by which you let a study store its runs.
    """

    labels: tuple[Any, ...]
    matters = "position"
    symmetric = False  # whether a round trip is the same in both directions
    heuristic: np.ndarray | None = None
    packed_type = np.uint16
    _has_own_labels = False

    def __init__(
        self,
        n: int,
        cost: CostFunction | str | None = None,
        *_details: Any,
        matters: str = "position",
        eta: ArrayLike | None = None,
        batch: bool = False,
        name: str = "Permutation",
        optimum: float | None = None,
        labels: Sequence[Any] | None = None,
        version: object = None,
    ) -> None:
        if not callable(cost) and overrides(self, Permutation, "cost") and not batch:
            name = name if cost is None else cost
            optimum, labels = _details + (optimum, labels)[len(_details) :]
            self.n, self.name, self.optimum = whole("n", n, 1, MAX_N), name, optimum
        elif _details:
            raise TypeError("after n and cost, Permutation takes its arguments by name")
        else:
            self.n, self.name = whole("n", n, 2, MAX_N), str(name)
            self.optimum = inputs.optimum(optimum)
            self._take(cost, batch)
        self.values = np.arange(self.n)
        self.labels = tuple(range(self.n) if labels is None else inputs.listed(labels))
        if labels is not None:
            self._has_own_labels = True
        if len(self.labels) != n:
            raise ValueError(f"labels must have {n} entries, not {len(self.labels)}")
        if matters not in (*MATTERS, "neighbor"):
            raise ValueError(f"matters must be one of {list(MATTERS)}, not {matters!r}")
        # What is not given stays as a subclass has it.
        if matters != "position":
            self.is_tour, self.symmetric = True, matters != "successor"
            self.matters = "neighbour" if self.symmetric else matters
        if eta is not None:
            self.heuristic = self._checked(eta)
        if version is not None:
            self.version = version

    @property
    def is_labelled(self) -> bool:
        return self._has_own_labels or tuple(self.labels) != tuple(range(self.n))

    @property
    def default_w_r(self) -> float:
        return 1 / (self.n - self.is_tour)

    @property
    def has_eta(self) -> bool:
        return isinstance(self.heuristic, np.ndarray) or overrides(self, Permutation, "eta")

    @property
    def has_constraints(self) -> bool:
        return overrides(self, Permutation, "feasible")

    def check(self, solution: ArrayLike, *, partial: bool = False) -> np.ndarray:
        array = check_length(np.asarray(solution), self.n, partial)
        known = np.isin(array, self.values)
        if not known.all():
            stranger = array[~known].tolist()[0]
            raise ValueError(f"a solution holds the numbers 0 to {self.n - 1}, not {stranger!r}")
        array = array.astype(np.int64)
        times = np.bincount(array, minlength=1)
        if times.max() > 1:
            raise ValueError(f"a solution holds each number once, but {times.argmax()} is repeated")
        return array

    def feasible(self, partial: np.ndarray) -> np.ndarray:
        free = np.ones(self.n, dtype=bool)
        free[partial] = False
        return free

    def component(self, partial: np.ndarray) -> int | None:
        if not self.is_tour:
            return len(partial)
        return int(partial[-1]) if len(partial) else None  # the thing whose successor is chosen

    def components(self, solution: np.ndarray) -> np.ndarray:
        if not self.is_tour:
            return np.asarray(solution)[:, None]
        # Row i has the thing after i and, if the direction does not count, the one before.
        both = np.empty((self.n, 2), dtype=np.int64)
        after = np.concatenate([solution[1:], solution[:1]])
        both[solution, 0], both[after, 1] = after, solution
        return both if self.symmetric and self.n > 2 else both[:, :1]

    def eta(self, i: int) -> np.ndarray:
        return self.heuristic[i] if isinstance(self.heuristic, np.ndarray) else super().eta(i)

    def value_indices(self, solution: np.ndarray) -> np.ndarray:
        return solution

    @property
    def move_kind(self) -> str:
        """Two things are exchanged, one is relocated, or a stretch is reversed."""
        return "exchange" if not self.is_tour else "reverse" if self.symmetric else "relocate"

    @property
    def number_of_moves(self) -> float:
        return self.n * (self.n - 1) / (1 if self.move_kind == "relocate" else 2)

    def draw_blindly(self, rng: np.random.Generator) -> np.ndarray:
        return rng.permutation(self.n)

    def change_a_little(self, solution: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        n = self.n
        new, first = solution.copy(), int(rng.integers(n))
        if n > 1:
            stretch = (first + np.arange(rng.integers(2, n + 1))) % n
            if self.move_kind == "exchange":
                stretch = stretch[[0, -1]]
            moved = np.roll(stretch, -1) if self.move_kind == "relocate" else stretch[::-1]
            new[stretch] = solution[moved]
        return new

    def _checked(self, eta: ArrayLike) -> np.ndarray:
        if np.shape(eta) != (self.n, self.n):
            raise ValueError(f"eta must have the shape {(self.n, self.n)}, not {np.shape(eta)}")
        if self.is_tour:  # nothing follows itself, so 1/0 may stand there
            eta = np.where(np.eye(self.n, dtype=bool), 0, eta)
        return non_negative_array("eta", eta)
