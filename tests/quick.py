"""For a test with many cases, of which `--quick` runs only a few."""

import pytest


def slow_but(cases, *quick):
    return [pytest.param(x, marks=() if x in quick else pytest.mark.slow) for x in cases]
