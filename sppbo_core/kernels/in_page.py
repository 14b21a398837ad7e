"""The kernels in a web page, which has no numba.

The book's build compiles the same kernels to WebAssembly, and lays `kernels.so` and `kernels.json`
beside this file: see `course/book/bundle/wasm.py`. Here they are called on NumPy's own buffers.
"""

import ctypes
import json
import struct
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

_RETURNED = 0, -2  # numba's codes for a value and for None; any other is an exception


def inline(function: Callable[..., Any]) -> Any:
    """A piece of a kernel is part of the compiled module already."""
    return function


def entry(function: Callable[..., Any]) -> Any:
    name = function.__name__.lstrip("_")
    kinds = json.loads(Path(__file__).with_name("kernels.json").read_bytes())[name]
    return Kernel(name, getattr(_library(), name), kinds)


def on_compiling(tell: Callable[[], None]) -> AbstractContextManager[None]:
    """Nothing is ever compiled here."""
    return nullcontext()


class Kernel:
    """`kinds` has a type and a number of axes for each argument, with tuples taken apart."""

    def __init__(self, name: str, compiled: Callable[[bytes], int], kinds: Sequence[Any]) -> None:
        self.name, self.compiled = name, compiled
        self.kinds = [(np.dtype(dtype), axes) for dtype, axes in kinds]
        self.signatures = [self.kinds]  # as a numba function has once it is compiled
        codes = [
            "q" * (5 + 2 * axes) if axes else "d" if dtype.kind == "f" else "q"
            for dtype, axes in self.kinds
        ]
        self.slots = struct.Struct("<" + "".join(codes))

    def __call__(self, *arguments: Any) -> None:
        slots: list[Any] = []
        for value, (dtype, axes) in zip(_flat(arguments), self.kinds, strict=True):
            if not axes:
                slots.append(value)
                continue
            # NumPy's default integer has 32 bits here, and the kernel would misread it.
            if value.dtype != dtype or value.ndim != axes or not value.flags.c_contiguous:
                raise TypeError(
                    f"the kernel {self.name} needs a contiguous array of {dtype} with {axes} axes, "
                    f"not one of {value.dtype} with the shape {value.shape}"
                )
            address = value.__array_interface__["data"][0]
            slots += 0, 0, value.size, value.itemsize, address, *value.shape, *value.strides
        if self.compiled(self.slots.pack(*slots)) not in _RETURNED:
            raise RuntimeError(f"the kernel {self.name} failed")


def _flat(arguments: Sequence[Any]) -> Iterator[Any]:
    for argument in arguments:
        yield from argument if isinstance(argument, tuple) else [argument]


@cache
def _library() -> ctypes.CDLL:
    return ctypes.CDLL(str(Path(__file__).with_name("kernels.so")))
