"""A cache that is damaged, or a disk that is full, costs a compilation and nothing else."""

import errno
import importlib.util
import sys

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

from sppbo_core.patches import of_numba

SOURCE = """
from sppbo_core.kernels.jit import entry

@entry
def double(x):
    return 2 * x
"""


@pytest.fixture
def start(tmp_path, monkeypatch):
    """A function that does what a new process would, and tells whether the cache served it."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    (tmp_path / "kernel.py").write_text(SOURCE)

    def from_cache():
        spec = importlib.util.spec_from_file_location("kernel", tmp_path / "kernel.py")
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "kernel", module)
        spec.loader.exec_module(module)
        assert module.double(21) == 42
        return bool(module.double.stats.cache_hits)

    return from_cache


def fill_the_disk(monkeypatch):
    def refuse(self, path):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", refuse)


@pytest.mark.parametrize("kept", [0, 0.5])
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_file_that_is_cut_short_is_replaced(start, tmp_path, suffix, kept):
    assert [start(), start()] == [False, True]
    (path,) = tmp_path.glob(f"__pycache__/*.{suffix}")
    path.write_bytes(path.read_bytes()[: int(kept * path.stat().st_size)])
    assert [start(), start()] == [False, True]


def test_a_numba_that_was_not_tried_keeps_its_own_cache(start, monkeypatch):
    monkeypatch.setattr(numba, "__version__", "9.0")
    monkeypatch.delattr(of_numba, "_forgiving_cache")
    assert [start(), start()] == [False, True]


def test_a_full_disk(start, monkeypatch):
    fill_the_disk(monkeypatch)
    assert [start(), start()] == [False, False]


def test_a_damaged_index_on_a_full_disk(start, tmp_path, monkeypatch):
    start()
    next(tmp_path.glob("__pycache__/*.nbi")).write_bytes(b"")
    fill_the_disk(monkeypatch)
    assert not start()
