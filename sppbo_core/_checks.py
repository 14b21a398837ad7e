"""Checks on parameters. Each error names the parameter."""

import math
from numbers import Integral, Real
from typing import Any

import numpy as np

LARGEST = 1e300  # so that a sum of weights stays finite


def non_negative(name: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) < math.inf:
        raise ValueError(f"{name} must be a finite number, 0 or more, not {_shown(value)}")
    if float(value) > LARGEST:
        raise ValueError(f"{name} must be at most {LARGEST:g}, not {_shown(value)}")
    return float(value) + 0.0  # adding 0.0 turns -0.0 into 0.0


def whole(name: str, value: Any, least: int = 1, most: float = math.inf) -> int:
    is_whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    if isinstance(value, bool) or not is_whole or not least <= int(value) <= most:
        span = f"{least} or more" if most == math.inf else f"from {least} to {most}"
        raise ValueError(f"{name} must be a whole number, {span}, not {_shown(value)}")
    return int(value)


def non_negative_array(name: str, values: Any) -> np.ndarray:
    """A read-only float copy of `values`."""
    try:
        array = np.array(values, dtype=float, order="C")
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be an array of numbers: {error}") from None
    if array.size and not (array.min() >= 0 and array.max() < np.inf):
        where = np.unravel_index(np.argmin((array >= 0) & (array < np.inf)), array.shape)
        raise ValueError(
            f"{name} must be finite and 0 or more, "
            f"but {name}{[int(i) for i in where]} is {array[where]}"
        )
    array.flags.writeable = False
    return array


def set_fields(frozen: Any, **fields: Any) -> None:
    """Store checked values in a frozen dataclass, from its `__post_init__`."""
    for name, value in fields.items():
        object.__setattr__(frozen, name, value)


def _shown(value: Any) -> str:
    return repr(value.item() if isinstance(value, np.generic) else value)
