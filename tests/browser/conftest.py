import contextlib
import os

import pytest

from browser.harness import NoBrowser, open_lab


@pytest.fixture(scope="package")
def _lab():
    with contextlib.ExitStack() as stack:
        try:
            lab = stack.enter_context(open_lab())
        except NoBrowser as reason:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"browser tests: {reason}")
        yield lab


@pytest.fixture
def lab(_lab):
    """One JupyterLab for all tests. A test fails if a page reached for the network."""
    _lab.blocked.clear()
    yield _lab
    assert not _lab.blocked
