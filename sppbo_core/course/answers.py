"""Whether two answers are the same, in whatever form a person has typed them."""

import re
import unicodedata
from collections import deque
from collections.abc import Iterator, Mapping, ValuesView
from itertools import islice, product
from typing import Any

import numpy as np

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_PLAIN_SIGNS = str.maketrans("−‐‑‒–—÷⁄∕’", "------///'")
_BETWEEN_LETTERS = r"[-‐‑‒–—−=>→⇒⟶➔➜↦./|·_]"
_LONGEST = 10_000  # entries are taken from a generator, which may have no end


def same(given: Any, expected: Any, tolerance: float) -> bool:
    if isinstance(expected, str):
        letters, wanted = as_letters(given), as_letters(expected) or ""
        if letters and wanted.isalpha():  # in any other answer, a dash may mean something
            letters = re.sub(rf"(?<=\w){_BETWEEN_LETTERS}+(?=\w)|\.$", "", letters)
        return letters == wanted
    if isinstance(expected, Mapping):
        if not isinstance(given, Mapping) or given.keys() != expected.keys():
            return False
        return all(same(given[key], value, tolerance) for key, value in expected.items())
    want = as_numbers(expected)
    if want is not None:
        return any(
            got.shape == want.shape
            and np.allclose(got, want, rtol=1e-9, atol=tolerance, equal_nan=True)
            for got in _readings(given)
        )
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
    return re.sub(r"""[\s,;()\[\]"'“”]""", "", "".join(parts)).lower()


def as_numbers(value: Any) -> np.ndarray | None:
    """0.7 for each of "70%", "7/10" and "0,7". A list may hold such texts, or be one text."""
    return next(_readings(value), None)


def unrolled(value: Any) -> Any:
    """A generator, a `map` or the like as a list, since it can be read only once."""
    return list(islice(value, _LONGEST)) if isinstance(value, Iterator) else value


def rounding_slack(results: Any) -> float:
    """How far off these results may be, if they were all rounded to three places or more."""
    numbers = np.array(list(_floats(results)))
    for places in range(3, 7):
        if np.array_equal(numbers.round(places), numbers):
            # Whole numbers show no sign of rounding, and small errors must not hide among them.
            return 0.51 * 10.0**-places if (numbers % 1).any() else 0.0
    return 0.0


def _readings(value: Any) -> Iterator[np.ndarray]:
    """What it means with a decimal point, and what with a decimal comma: "2,183" may be either."""
    forms = [value]
    if isinstance(value, str) and len(value.split()) > 1:
        forms.append(value.split())  # "1 200" may be two numbers as well
    for form, point in product(forms, ".," if value is not None else ""):
        try:
            yield np.asarray(_read(form, point), dtype=float)
        except (TypeError, ValueError, ArithmeticError):
            continue


def _read(value: Any, point: str) -> Any:
    if not isinstance(value, str):
        return [_read(entry, point) for entry in value] if _is_list(value) else value
    text = re.sub(r"per ?cent", "%", value.lower().translate(_PLAIN_SIGNS))
    text = re.sub(r"\s+(?=[/%])|(?<=/)\s+", "", " ".join(text.split()))
    text = re.sub(r"^(\w+ ?(?=[=≈]))?[=≈~]", "", text).strip("[]() ")
    try:
        return _fraction(text, point)
    except ValueError:
        # A comma with no space after it parts two numbers only where it cannot be a decimal comma.
        commas_part = point == "." and ";" not in text and text.count(",") + ("." in text) > 1
        parts = re.split(r" ?; ?| ?, | " + ("|," if commas_part and " " not in text else ""), text)
        if len(parts) == 1:
            raise
        return [_read(part, point) for part in parts]


def _fraction(text: str, point: str) -> float:
    above, slash, below = text.removesuffix("%").partition("/")
    quotient = _number(above, point) / (_number(below, point) if slash else 1)
    return quotient / 100 if text.endswith("%") else quotient


def _number(text: str, point: str) -> float:
    if len(text) == 1 and "FRACTION" in unicodedata.name(text, ""):
        return unicodedata.numeric(text)
    mark = "[, ']" if point == "." else "[. ']"  # between thousands, as the lessons print 8,181
    if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}({mark}\d{{3}})+([{point}]\d*)?", text):
        text = re.sub(mark, "", text)
    elif point == "," and "," not in text and re.fullmatch(_NUMBER, text):
        return float(text)  # in a list with decimal commas, one entry may still have a point
    text = text.replace(point, ".")
    if not re.fullmatch(_NUMBER, text):
        raise ValueError(f"{text!r} is no number")
    return float(text)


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
    return is_array or isinstance(value, list | tuple | range | deque | ValuesView)
