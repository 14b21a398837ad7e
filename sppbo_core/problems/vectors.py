"""Problems whose components are chosen one after the other, with a cost function of the user's."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._checks import whole
from .base import check_length, overrides
from .own_cost import CostFunction, OwnCost


class Discrete(OwnCost):
    """A problem whose components are chosen in order, each from the same list of values.

    n: the paper's n, how many components a solution has.
    values: the paper's V, what a component can hold.
    cost: the paper's f, a function from a solution to a number that is to be made small.
    feasible: a function `(partial, value)` that says whether a value may come next. Unset, all may.
    batch: whether `cost` takes many solutions, one a row, and returns a cost for each.
    name: what results and plots call the problem.
    optimum: the least cost, if it is known. It serves only to report the gap.
    version: any number or text, by which you let a study store its runs.
    """

    packed_type = float  # its values may be words, so a run keeps their indices

    def __init__(
        self,
        n: int,
        values: Iterable[Any],
        cost: CostFunction,
        *,
        feasible: Callable[[np.ndarray, Any], bool] | None = None,
        batch: bool = False,
        name: str = "Discrete",
        optimum: float | None = None,
        version: object = None,
    ) -> None:
        self.n, self.name, self.optimum = whole("n", n), name, optimum
        # A set has no order of its own, and a seed must give the same run every time.
        listed = sorted(values, key=repr) if isinstance(values, set | frozenset) else list(values)
        self._index = {value: j for j, value in enumerate(listed)}
        if not listed or len(self._index) != len(listed):
            raise ValueError("values must hold at least one value, and none twice")
        plain = len({type(value) for value in listed}) == 1 and np.isscalar(listed[0])
        self.values = np.array(listed) if plain else np.fromiter(listed, dtype=object)
        self.constraint = feasible
        self.version = self.version if version is None else version
        self._take(cost, batch)

    @property
    def has_constraints(self) -> bool:
        return self.constraint is not None or overrides(self, Discrete, "feasible")

    def check(self, solution: ArrayLike, *, partial: bool = False) -> np.ndarray:
        return check_length(self.values[self.packed_solution(solution)], self.n, partial)

    def feasible(self, partial: np.ndarray) -> np.ndarray:
        if self.constraint is None:
            return super().feasible(partial)
        return np.array(self.allowed_after(partial))

    def allowed_after(self, partial: np.ndarray) -> list[bool]:
        """What the function `feasible` says of each value.

        partial: the values chosen so far.
        """
        allows: Any = self.constraint
        return [bool(allows(partial, value)) for value in self._index]

    def components(self, solution: np.ndarray) -> np.ndarray:
        return self.packed_solution(solution)[:, None]

    def unpacked_rows(self, rows: np.ndarray) -> np.ndarray:
        return self.values[rows.astype(np.intp)]

    def packed_solution(self, solution: Any) -> np.ndarray:
        entries = solution.tolist() if isinstance(solution, np.ndarray) else solution
        try:
            return np.array([self._index[value] for value in entries], dtype=np.int64)
        except KeyError as error:
            raise ValueError(f"{error} is not one of the problem's values") from None
        except TypeError:
            raise ValueError("a solution is a flat list of the problem's values") from None


class Continuous(OwnCost):
    """Real variables. RANDOM draws uniformly from a variable's interval, which weighs w_r in all.

    cost: the paper's f, a function from an array x to a number that is to be made small.
    bounds: a pair (low, high) for each variable.
    batch: whether `cost` takes many solutions, one a row, and returns a cost for each.
    name: what results and plots call the problem.
    optimum: the least cost, if it is known. It serves only to report the gap.
    version: any number or text, by which you let a study store its runs.
    """

    is_continuous, has_constraints, drawn_as = True, False, "real vector"
    component_noun, default_w_r = "variable", 1.0

    def __init__(
        self,
        cost: CostFunction,
        bounds: ArrayLike,
        *,
        batch: bool = False,
        name: str = "Continuous",
        optimum: float | None = None,
        version: object = None,
    ) -> None:
        self.bounds = np.array(bounds, dtype=float)
        if self.bounds.ndim != 2 or self.bounds.shape[1] != 2 or not len(self.bounds):
            raise ValueError("bounds must be a list of (low, high) pairs, one for each variable")
        for i, (low, high) in enumerate(self.bounds.tolist()):
            if not 0 <= high - low < math.inf:
                raise ValueError(f"bounds[{i}] must be finite with low ≤ high, not {(low, high)}")
        self.n, self.name, self.optimum = len(self.bounds), name, optimum
        self.values = np.empty(0)  # too many to list
        self.version = self.version if version is None else version
        self._take(cost, batch)

    @property
    def number_of_moves(self) -> float:
        return 10 * self.n  # a real variable has endless moves; ten stand for them

    def components(self, solution: np.ndarray) -> np.ndarray:
        return np.asarray(solution)[:, None]  # the numbers themselves, since they have no indices

    def draw_blindly(self, rng: np.random.Generator) -> np.ndarray:
        return rng.uniform(*self.bounds.T)

    def change_a_little(self, solution: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        new, i = solution.copy(), int(rng.integers(self.n))
        new[i] = rng.uniform(*self.bounds[i])
        return new

    def check(self, solution: ArrayLike, *, partial: bool = False) -> np.ndarray:
        x = check_length(np.array(solution, dtype=float), self.n, partial)
        low, high = self.bounds[: len(x)].T
        inside = (low <= x) & (x <= high)
        if not inside.all():
            raise ValueError(f"variable {inside.argmin()} is outside its bounds: {x[~inside][0]}")
        return x
