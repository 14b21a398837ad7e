import gc
import time

import pytest

from sppbo_core import study, views


def until(condition):
    deadline = time.monotonic() + 180
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.01)


def test_it_waits_then_fills_with_the_runs_of_the_plain_table():
    view = views.LiveTable("III", "lipa60a", repeats=2, iterations=20)
    assert (view.frame()["done"], view.running) == (0, False)
    view.start()
    until(lambda: not view.running)
    plain = study.table("III", "lipa60a", repeats=2, iterations=20).run(progress=False)
    assert view.report.format("csv") == plain.format("csv")
    assert (view.frame()["done"], view.frame()["line"]) == (14, "Done.")
    view.do_choose("elite", "global")
    assert view.frame()["done"] == 0
    view.do_choose("elite", "one")
    assert view.frame()["done"] == 14


def test_it_reruns_shipped_runs_and_can_be_stopped():
    view = views.LiveTable("VI", repeats=50, iterations=10_000, workers=1)
    assert view.frame()["done"] == 0
    view.start()
    until(lambda: view.frame()["done"])
    view.stop()
    frame = view.frame()
    assert not frame["running"]
    assert 0 < frame["done"] < frame["total"]
    assert frame["line"].startswith("Stopped")


def test_a_table_that_nobody_holds_stops():
    view = views.LiveTable("VI", repeats=50, iterations=10_000, workers=1)
    view.start()
    thread, runs = view._thread, view.report.study
    del view
    gc.collect()
    until(lambda: not thread.is_alive())
    assert runs.missing


def test_a_failure_is_a_line_in_the_view():
    view = views.LiveTable("II", workers=0)
    view.start()
    until(lambda: not view.running)
    assert "workers must be" in view.frame()["line"]


@pytest.mark.parametrize(("name", "repeats"), [("III", 50), ("VII", 10)])
def test_the_still_shows_the_reading_that_was_asked_for(name, repeats):
    view = views.LiveTable(name, "lipa60a", elite="global")
    assert f"{repeats} repeats of 10,000 iterations. Elite: global" in view.alt()
    ours = view.still().axes[0].containers[0].lines[0].get_data()[name == "VII"]
    asked = study.table(name, "lipa60a", elite="global", repeats=repeats).frame()
    assert list(ours) == asked["mean"].tolist()
