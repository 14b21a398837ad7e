"""numba's cache raises if its file is damaged or the disk is full. Ours compiles and goes on."""

from contextlib import suppress
from typing import Any

from . import may_patch


def keep_on_disk(kernel: Any) -> None:
    """What `cache=True` would do. With a numba that we do not know, it is just that."""
    with suppress(RuntimeError):  # no folder is writable
        if may_patch("numba"):
            kernel._cache = _forgiving_cache()(kernel.py_func)
        else:
            kernel.enable_caching()


def _forgiving_cache() -> type:
    from numba.core.caching import FunctionCache

    class ForgivingCache(FunctionCache):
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

    return ForgivingCache
