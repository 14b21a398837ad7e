"""Whether two answers are the same, in whatever form a person has typed them."""

import re
from collections.abc import Iterator, Mapping, ValuesView
from typing import Any

import numpy as np

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_FRACTION = re.compile(rf"({_NUMBER})(?:/({_NUMBER}))?(%?)")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")  # as the lessons print 8,181


def same(given: Any, expected: Any, tolerance: float) -> bool:
    if isinstance(expected, str):
        return as_letters(given) == as_letters(expected)
    if isinstance(expected, Mapping):
        if not isinstance(given, Mapping) or given.keys() != expected.keys():
            return False
        return all(same(given[key], value, tolerance) for key, value in expected.items())
    if (want := as_numbers(expected)) is not None:
        got = as_numbers(given)
        if got is None or got.shape != want.shape:
            return False
        return bool(np.allclose(got, want, rtol=1e-9, atol=tolerance, equal_nan=True))
    if _is_list(expected):
        if not _is_list(given) or len(given) != len(expected):
            return False
        return all(same(a, b, tolerance) for a, b in zip(given, expected, strict=True))
    return type(given) is type(expected) and bool(given == expected)


def as_letters(value: Any) -> str | None:
    """ "ceb" for each of "CEB", "C, E, B", "(C E B)" and ["C", "E", "B"]."""
    parts = list(value) if _is_list(value) else [value]
    if not all(isinstance(part, str) for part in parts):
        return None
    return re.sub(r"""[\s,;()\[\]"']""", "", "".join(parts)).lower()


def as_numbers(value: Any) -> np.ndarray | None:
    """0.7 for each of "70%", "7/10" and "0,7". A list may hold such texts, or be one text."""
    try:
        return None if value is None else np.asarray(_read(value), dtype=float)
    except (TypeError, ValueError, ArithmeticError):
        return None


def rounding_slack(results: Any) -> float:
    """How far off these results may be, if they were all rounded to three places or more."""
    numbers = np.array(list(_floats(results)))
    for places in range(3, 7):
        if np.array_equal(numbers.round(places), numbers):
            # Whole numbers show no sign of rounding, and small errors must not hide among them.
            return 0.51 * 10.0**-places if (numbers % 1).any() else 0.0
    return 0.0


def _read(value: Any) -> Any:
    if not isinstance(value, str):
        return [_read(entry) for entry in value] if _is_list(value) else value
    text = re.sub(r"\s+(?=[/%])|(?<=/)\s+", "", value.lower().replace("−", "-")).strip("[]() \n")
    parts = re.split(r"\s*;\s*|,?\s+", text)
    if len(parts) == 1 and text.count(",") + ("." in text) > 1 and not _GROUPED.fullmatch(text):
        parts = text.split(",")  # these cannot be decimal commas
    return _one_number(text) if len(parts) == 1 else [_one_number(part) for part in parts]


def _one_number(text: str) -> float:
    plain = text.replace(",", "" if _GROUPED.fullmatch(text) else ".")
    if (match := _FRACTION.fullmatch(plain)) is None:
        raise ValueError(f"{text!r} is no number")
    above, below, per_cent = match.groups()
    return float(above) / float(below or 1) / (100 if per_cent else 1)


def _floats(value: Any) -> Iterator[float]:
    if isinstance(value, Mapping):
        value = value.values()
    if _is_list(value):
        for entry in value:
            yield from _floats(entry)
    elif isinstance(value, float | np.floating) and np.isfinite(value):
        yield float(value)


def _is_list(value: Any) -> bool:
    is_array = isinstance(value, np.ndarray) and value.ndim > 0
    return is_array or isinstance(value, list | tuple | ValuesView)
