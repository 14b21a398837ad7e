import os
import shutil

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


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    """A lesson that is run in the browser gets the same checks there, so it is not run twice."""
    names = {item.name for item in items} if shutil.which("chromium") else set()
    plain, presented = "test_it_runs_without_an_error_or_a_warning", "test_the_lesson_presents"
    twice = [i for i in items if plain in i.name and i.name.replace(plain, presented) in names]
    config.hook.pytest_deselected(items=twice)
    items[:] = [item for item in items if item not in twice]
    # The longest file starts first, and the other live books reuse the kernels that it compiles.
    items.sort(key=lambda item: item.path.name != "test_live_book.py")
