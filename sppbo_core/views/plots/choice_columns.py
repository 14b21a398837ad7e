"""Which values of a choice get a column of their own in a picture."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...reference import Choice


def likeliest(choice: Choice, most: int) -> np.ndarray:
    """The values that get a column: all if there is room, else the likeliest feasible ones."""
    p, free = choice.probabilities, np.flatnonzero(choice.feasible)
    if len(p) <= most:
        return np.arange(len(p))
    return free[np.argsort(-p[free], kind="stable")[: most - 1]]


def columns(numbers: np.ndarray, shown: np.ndarray) -> np.ndarray:
    """The numbers of the values `shown` and then, if there are others, their sum."""
    others = np.delete(numbers, shown)
    return np.append(numbers[shown], others.sum()) if len(others) else numbers[shown]


def column_labels(labels: Sequence[Any], shown: np.ndarray) -> list[str]:
    names = [str(labels[j]) for j in shown]
    if len(shown) < len(labels):
        names.append("others")
    return names


def odds(choice: Choice, labels: Sequence[Any]) -> str:
    """A choice's probabilities in words."""
    shown, p = likeliest(choice, 10), choice.probabilities
    pairs = zip(column_labels(labels, shown), columns(p, shown), strict=True)
    return f"The probabilities are: {', '.join(f'{name} {p:.0%}' for name, p in pairs if p)}."
