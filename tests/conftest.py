import os

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _private_store(tmp_path_factory):
    """No test, and no notebook that a test runs, may touch the user's store of runs."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPPBO_STORE", str(tmp_path_factory.mktemp("store") / "runs.sqlite"))
        yield


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"skipped in CI: {report.longrepr}"
    return report
