"""All that a run, a grid or a store asks of a `Scheme` or an `Algorithm`. Both answer alike."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, Self

import numpy as np

from .problems import Problem


class Change(NamedTuple):
    """The problem has changed during a run.

    problem: the problem as it is now.
    repaired: a function from a solution of the old problem to that solution repaired, and its cost.
    moves_values: whether some values, such as cities, have other numbers now.
    moves_components: whether the locations of a QAP have.
    """

    problem: Problem
    repaired: Callable[[np.ndarray], tuple[np.ndarray, float]]
    moves_values: bool = False
    moves_components: bool = False


class Method(Protocol):
    """The methods that a `Scheme` and an `Algorithm` both have.

    Their names are long, so that they do not clash with the names in a user's own algorithm.
    """

    def full_title(self) -> str:
        """What results and plots call it."""

    def parameter_names(self) -> list[str]:
        """The parameters that have an effect on it. `replace` and a grid can vary them."""

    def replace(self, **changes: Any) -> Self:
        """A copy with other values."""

    def identity_on(self, problem: Problem) -> dict[str, Any]:
        """All that decides its runs on this problem. A study's seeds follow from it."""

    def revision_on(self, problem: Problem) -> int:
        """The number of the last revision that changed this method's runs on this problem.

        A revision is a change to sppbo's code after which a seed may give another run. A study uses
        the number to keep the runs of different revisions apart.
        """

    def carry_over(self, change: Change) -> None:
        """Make what it holds fit the changed problem, or raise a ValueError."""
