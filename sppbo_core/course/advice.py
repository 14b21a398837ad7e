"""What a check says of an answer that is none of its exercise's usual mistakes."""

import dis
import random
import re
import traceback
from collections.abc import Iterator, Mapping
from types import CodeType
from typing import Any

import numpy as np

from ..scheme import Scheme
from .answers import as_letters, as_numbers, same

_LONGEST = 600  # characters of one value
_POWER = "Your function uses `^`, which is no power in Python. A power is written `**`."


def shown(value: Any, digits: int = 6) -> str:
    def plain(item: Any) -> Any:
        if isinstance(item, np.ndarray | np.generic):
            item = item.tolist()
        if isinstance(item, dict):
            return {key: plain(entry) for key, entry in item.items()}
        if isinstance(item, list | tuple):
            entries = [plain(entry) for entry in item]
            return entries if isinstance(item, list) else tuple(entries)
        return float(f"{item:.{digits}g}") if isinstance(item, float) else item

    if isinstance(value, np.random.Generator | random.Random):
        return "a random generator"
    if isinstance(value, Scheme):
        parts = [f"{p.name} ({p.range}, weight {p.weight:g})" for p in value.populations]
        return f"a scheme with {', '.join(parts) or 'no population'}"
    text = getattr(value, "__name__", None) or repr(plain(value))
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]} …"


def kind_wanted(given: Any, expected: Any) -> str:
    """Words for what is expected, if `given` is not even that kind of thing."""
    if isinstance(expected, str) and as_letters(given) is None:
        return "one piece of text, in quotes"
    if isinstance(expected, Mapping) and not isinstance(given, Mapping):
        return "a dict"
    got, want = as_numbers(given), as_numbers(expected)
    if isinstance(expected, bool | np.bool_) and not any(same(given, x, 0) for x in (0, 1)):
        return "`True` or `False`"
    if want is None or (got is not None and got.shape == want.shape):
        return ""
    if want.ndim == 0:
        return "one number"
    if want.ndim > 1:
        return f"an array of {' × '.join(map(str, want.shape))} numbers"
    return f"a list or an array of {want.size} {'number' if want.size == 1 else 'numbers'}"


def is_rounded(given: Any, expected: Any, most_places: int) -> bool:
    """Whether `given` is what one gets by rounding `expected`, or by cutting its decimals off."""
    got = as_numbers(given)
    if got is None:
        return False
    return any(
        np.allclose(got, got.round(places), rtol=0, atol=1e-15) and same(got, expected, 10**-places)
        for places in range(2, most_places + 1)
    )


def on_a_result(function: Any, result: Any, expected: Any) -> str:
    """For a function that ran to its end, and gave a wrong result of the right kind."""
    got, want = as_numbers(result), as_numbers(expected)
    if _uses_caret(function):
        return _POWER
    if got is not None and want is not None:
        if np.isnan(got).any() and not np.isnan(want).any():
            return (
                "Your result has `nan`, which stands for no number at all, such as 0 / 0. "
                "Work this input by hand, and find the step that makes it."
            )
        if ((want > 0) & (want < 1)).any() and same(got / 100, want, 1e-6):
            return "Your result is 100 times too large. Give 25% as `0.25`."
    return "Work this input by hand, and compare each step."


def on_a_crash(function: Any, error: BaseException) -> str:
    """The cause, if it is one of the usual slips in Python."""
    said = str(error)
    if isinstance(error, TypeError) and ("xor" in said or "^" in said):
        return _POWER
    if isinstance(error, ValueError) and "truth value of an array" in said:
        return (
            "Python needed one true or false there, and got a whole array. To treat each entry "
            "by itself, use `np.where` or a loop."
        )
    if isinstance(error, ValueError) and "could not be broadcast" in said:
        return "The shapes of two arrays do not fit. Compare them with the sizes of this input."
    if isinstance(error, NameError):
        attributes = {step.argval for step in _steps(function) if step.opname == "STORE_ATTR"}
        for name in re.findall(r"'(\w+)'", said):
            if isinstance(function, type) and name in attributes:
                return f"`{name}` is unknown there. What the object keeps is called `self.{name}`."
    return ""


def crash(error: BaseException, function: Any) -> str:
    """The error, and the reader's own line that led to it."""
    files = {code.co_filename for code in _codes(function)}
    lines = [f.line for f in traceback.extract_tb(error.__traceback__) if f.filename in files]
    where = f"\nin the line: {lines[-1]}" if lines and lines[-1] else ""
    return f"{type(error).__name__}: {error}{where}"


def _uses_caret(function: Any) -> bool:
    return any(s.opname == "BINARY_OP" and s.argrepr in ("^", "^=") for s in _steps(function))


def _steps(function: Any) -> Iterator[dis.Instruction]:
    for code in _codes(function):
        yield from dis.get_instructions(code)


def _codes(function: Any) -> list[CodeType]:
    """The code of a function or of a class's methods, and of the comprehensions inside them."""
    parts = vars(function).values() if isinstance(function, type) else [function]
    codes = [part.__code__ for part in parts if hasattr(part, "__code__")]
    for code in codes:  # the list grows as we go
        codes += [inner for inner in code.co_consts if isinstance(inner, CodeType)]
    return codes
