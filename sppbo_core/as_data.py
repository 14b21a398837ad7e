"""Any value as JSON can hold it. Seeds and the keys of stored runs rest on every letter of it."""

import hashlib
from collections.abc import Mapping
from functools import cached_property, partial
from types import MethodType
from typing import Any

import numpy as np


def as_data(value: Any, depth: int = 10) -> Any:
    """The same in every process. Code is known by its name."""
    if value is None or isinstance(value, str | int | float):
        return value
    inner = partial(as_data, depth=depth - 1) if depth else lambda deeper: "…"
    if hasattr(value, "__qualname__"):
        return [value.__qualname__, inner(value.__self__) if isinstance(value, MethodType) else 0]
    if isinstance(value, partial):
        return inner([value.func, value.args, value.keywords])
    if hasattr(value, "__array__"):
        array = np.asarray(value)
        is_numbers = array.ndim and array.dtype.kind in "biuf"
        return [array.shape, digest(array)] if is_numbers else inner(array.tolist())
    if isinstance(value, Mapping):
        return {str(key): inner(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set | frozenset):
        items = list(map(inner, value))
        return items if isinstance(value, list | tuple) else sorted(items, key=repr)
    if hasattr(value, "__dict__"):
        kind = type(value)  # what it notes down as it is used is no part of it
        notes = {key for key in vars(value) if isinstance(getattr(kind, key, 0), cached_property)}
        kept = {key: x for key, x in vars(value).items() if key not in {*notes, "_has_warned"}}
        return [kind.__qualname__, inner(kept)]
    return repr(value).partition(" at 0x")[0]


def digest(*arrays: Any) -> str:
    digest = hashlib.sha256()
    for array in arrays:
        digest.update(np.ascontiguousarray(array, dtype="<f8").data)
    return digest.hexdigest()
