"""How the kernels are compiled, and their random numbers.

There is no `fastmath`: it would let each processor add in another order, and so choose otherwise.
"""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.caching import FunctionCache

# u(k) is k as an unsigned number. As an index, it spares numba's test for a negative one.
u: Any = np.uint64

# `_nrt=False` turns off reference counts, which would cost more than a choice. It also makes
# allocating an array inside a kernel a compile error.
_jit: Any = partial(numba.njit, nogil=True, error_model="numpy", _nrt=False, no_cfunc_wrapper=True)
_STRIDE = 0x9E3779B97F4A7C15
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))


def inline(function: Callable[..., Any]) -> Any:
    """A piece of a kernel. It is pasted into its caller, since a call would copy every array."""
    return _jit(forceinline=True, no_cpython_wrapper=True)(function)


def entry(function: Callable[..., Any]) -> Any:
    """A kernel that Python calls. It is compiled once, and kept on disk where that is possible."""
    # numba notices edits only in the function's own file. The name makes it notice the others.
    function.__qualname__ += "_" + hashlib.sha256(_SOURCES).hexdigest()[:8]
    kernel = _jit(function)
    with suppress(RuntimeError):  # no folder is writable
        kernel._cache = _ForgivingCache(function)  # where `cache=True` would put numba's own
    return kernel


class _ForgivingCache(FunctionCache):
    """A cache only saves time. If it is damaged or the disk is full, we compile and go on."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling a damaged file can raise nearly anything
            with suppress(OSError):
                self.flush()  # so that the fresh kernel can take its place
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # saving reads the index too, which may still be damaged
            super().save_overload(sig, data)


@inline
def uniform(rng: np.ndarray) -> float:
    """A number in [0, 1) from SplitMix64 (Steele, Lea and Flood, 2014), whose state is rng[0]."""
    rng[0] += u(_STRIDE)
    return _mix(rng[0])


@inline
def fill_uniform(rng: np.ndarray, out: np.ndarray, count: int) -> None:
    """The same, `count` times. The state only counts up, so this loop vectorises."""
    state = rng[0]
    for k in range(count):
        state += u(_STRIDE)
        out[k] = _mix(state)
    rng[0] = state


@inline
def _mix(z: Any) -> float:
    z = (z ^ (z >> u(30))) * u(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> u(27))) * u(0x94D049BB133111EB)
    return np.int64((z ^ (z >> u(31))) >> u(11)) * 2.0**-53
