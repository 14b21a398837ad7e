"""Checks on what a prediction is given: by its author, by its experiment, and by the browser."""

from collections.abc import Iterable
from numbers import Real
from typing import Any

import numpy as np

from .._checks import non_negative, set_fields


def set_words(prediction: object, name: str, count: int | None = None) -> None:
    """Make a list of texts of this field. It may hold numbers, or be a text of letters."""
    given = getattr(prediction, name)
    words = [str(word) for word in given] if isinstance(given, Iterable) else []
    if not words or len(words) != (count or len(words)):
        raise ValueError(f"{name} must be a list of {count or 'one or more'} texts, not {given!r}")
    set_fields(prediction, **{name: words})


def require_scale(most: float, near: float) -> None:
    if not non_negative("near", near) < non_negative("most", most):
        raise ValueError(f"near must be less than most, or every guess is a hit: {near} ≥ {most}")


def measured(outcome: Any, shape: tuple[int, ...], most: float | None = None) -> Any:
    """An experiment's numbers, if they have this shape."""
    wanted = f"{' × '.join(map(str, shape))} numbers" if shape else "a number"
    wanted += "" if most is None else f" from 0 to {most:g}"
    try:
        numbers = np.asarray(outcome, dtype=float)
    except (TypeError, ValueError):
        numbers = np.array(np.nan)
    on_scale = most is None or ((numbers >= 0) & (numbers <= most)).all()
    if numbers.shape != shape or not np.isfinite(numbers).all() or not on_scale:
        raise ValueError(f"the experiment must give {wanted}, but it gave {outcome!r}")
    return outcome if isinstance(outcome, list | tuple) else numbers[()]


def indices(guess: Any, count: int) -> list[int]:
    listed = isinstance(guess, list) and all(type(i) is int and 0 <= i < count for i in guess)
    if not listed or len(set(guess)) != len(guess):
        raise ValueError("That guess does not fit this question.")
    return guess


def numbers(guess: Any, count: int, most: float) -> list[float]:
    listed = isinstance(guess, list) and len(guess) == count
    if not listed or not all(isinstance(x, Real) and 0 <= float(x) <= most for x in guess):
        raise ValueError(f"A guess must lie between 0 and {most:,.10g}.")
    return [float(x) for x in guess]
