"""How numba compiles the kernels for this machine.

There is no `fastmath`: it would let each processor add in another order, and so choose otherwise.
"""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numba
from numba.core import event

from ..patches.of_numba import keep_on_disk

# `_nrt=False` turns off reference counts, which would cost more than a choice. It also makes
# allocating an array inside a kernel a compile error.
_jit: Any = partial(numba.njit, nogil=True, error_model="numpy", _nrt=False, no_cfunc_wrapper=True)
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
ENTRIES: dict[str, Any] = {}  # by name, for the live book's build


def inline(function: Callable[..., Any]) -> Any:
    """A piece of a kernel. It is pasted into its caller, since a call would copy every array."""
    return _jit(forceinline=True, no_cpython_wrapper=True)(function)


def entry(function: Callable[..., Any]) -> Any:
    """A kernel that Python calls. It is compiled once, and kept on disk where that is possible."""
    # numba notices edits only in the function's own file. The name makes it notice the others.
    function.__qualname__ += "_" + hashlib.sha256(_SOURCES).hexdigest()[:8]
    kernel = ENTRIES[function.__name__.lstrip("_")] = _jit(function)
    keep_on_disk(kernel)
    return kernel


@contextmanager
def on_compiling(tell: Callable[[], None]) -> Iterator[None]:
    """Call `tell` once if numba really compiles in this block, and does not just read a cache."""
    with event.install_listener("numba:compile", _Notice(tell)):
        yield


class _Notice(event.Listener):
    def __init__(self, tell: Callable[[], None]) -> None:
        self.tell, self.told = tell, False

    def on_start(self, _: Any) -> None:
        if not self.told:
            self.told = True
            self.tell()

    def on_end(self, _: Any) -> None:
        pass
