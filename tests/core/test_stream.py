"""A seed gives the same run on any processor, and for as long as STREAM stays the same."""

import os
import subprocess
import sys

import pytest

import sppbo_core as sp

# Every path of the kernels: any other choice on the way gives other newcomers at the end.
DIGEST = """
import hashlib
import sppbo_core as sp

digest = hashlib.sha256()
for name in "rat195", "a280", "br17", "lipa60a", "nug12":
    for which in 1, 4, 7:
        for more in {}, {"w_total": 0.75}, {"w_r": 0}, {"alpha": 2, "beta": 2}, {"beta": 50}:
            run = sp.Run(sp.load(name), sp.variant(which, elite="finder", **more), seed=1).step(25)
            made = [(new.cost, new.solution.tolist()) for new in run.newcomers]
            digest.update(repr((made, run.history.tolist(), run.messages)).encode())
answer = digest.hexdigest()[:16]
"""
# Not a result but a tripwire. If it moves, raise STREAM, and run the shipped runs again.
PINNED = {1: "db0169682d816100"}
NOWHERE_TO_CACHE = """
from numba.core import caching

def refuse(self):
    raise PermissionError

caching._CacheLocator.ensure_cache_path = refuse
"""


def test_a_seed_still_gives_the_same_run():
    names = {}
    exec(DIGEST, names)
    assert names["answer"] == PINNED[sp.STREAM]


@pytest.mark.slow
def test_also_without_vector_instructions_and_with_no_writable_folder():
    """One test for both, since each needs a compilation of its own."""
    code = NOWHERE_TO_CACHE + DIGEST + "print(answer, sp.kernels.loop.iterate._cache.cache_path)"
    env = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    done = subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, text=True)
    assert done.stdout.split() == [PINNED[sp.STREAM], "None"], done.stderr
    assert done.stderr.count("compiling the kernels") == 1
