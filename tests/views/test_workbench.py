"""Workbench and Mystery, driven by the browser's messages."""

import numpy as np
import pytest
from views.test_views_of_a_run import after, ask

import sppbo_core as sp
from sppbo_core.views import Mystery, Workbench, style

pytestmark = pytest.mark.slow

KINDS = {
    "elite": ("best", "global"),
    "ib": ("recent", "global"),
    "pb": ("best", "personal"),
    "pp": ("recent", "personal"),
    "grb": ("best", "group"),
}


def gauges(frame):
    """The curves of a mystery's latest try."""
    return np.array([chart["layers"][-1]["y"] for chart in frame["charts"]])


def built(*kinds, **options):
    view = Workbench(iterations=20, **options)
    for row, (rule, seen_by) in enumerate(map(KINDS.get, kinds)):
        after(view, ("add",), ("edit", row, "rule", rule), ("edit", row, "range", seen_by))
    return view


@pytest.mark.parametrize(
    ("kinds", "name", "equation"),
    [
        ("ib", "PACO (Example 1)", 6),
        ("ib elite", "PACO (Example 2, SPPBO-1)", 6),
        ("elite ib pb", "nsSSO-PACO (SPPBO-2)", 8),
        ("elite ib pp", "sSSO-PACO (Example 5, SPPBO-3)", 8),
        ("pp pb ib elite", "SSO-PACO (Example 6, SPPBO-4)", 8),
        ("elite pb", "nsSSO (SPPBO-5)", 8),
        ("elite pp", "sSSO (Example 3, SPPBO-6)", 8),
        ("pb pp elite", "SSO (Example 4, SPPBO-7)", 8),
        ("pp pb grb elite", "SSO with groups", 5),
        ("pb pp", None, 7),
        ("elite elite ib", None, 6),
    ],
)
def test_it_knows_what_was_built(kinds, name, equation):
    frame = built(*kinds.split()).frame()
    assert (frame["known"], frame["equation"]) == (bool(name), equation)
    assert (frame["verdict"] == f"You have built {name}.") == bool(name)


def test_a_goal_stays_found_and_a_population_without_weight_does_not_count():
    view = built("elite", "pb", "pp", goals=["SSO", "PACO", "SPPBO-6"])
    frame = after(view, ("edit", 1, "weight", 0))
    assert [goal["found"] for goal in frame["goals"]] == [True, False, True]
    assert [lane["label"] for lane in frame["race"]] == ["yours", "PACO", "SSO", "sSSO"]
    assert not after(view, ("edit", 0, "size", 3))["known"]
    assert [p.name for p in view.scheme.populations] == ["P1", "pb", "pp"]


def test_the_python_makes_the_scheme_and_the_race_is_its_runs():
    view, berlin = built("ib", "grb"), sp.load("berlin52")
    after(view, ("edit", 0, "size", 4), ("edit", 1, "weight", 0.3), ("w_r", 0.05))
    while view.playing:
        view.advance(0.1)
    frame, names = view.frame(), {"sp": sp}
    exec(frame["python"], names)
    assert names["scheme"].replace(name="yours") == view.scheme
    for lane, scheme in zip(frame["race"], [names["scheme"], sp.variant(1, beta=2)], strict=False):
        assert lane["y"][-1] == np.median([sp.solve(berlin, scheme, 20, s).cost for s in (1, 2, 3)])
    still = view.still()
    still.draw_without_rendering()
    assert "ib, grb" in style.alt_text(still)


def test_a_bad_edit_is_explained_and_loses_nothing():
    view = built(*KINDS)
    before = view.scheme
    for action, complaint in [
        (("add",), "room for 5"),
        (("edit", 0, "size", 10**6), "size"),
        (("edit", 0, "name", "x"), "not 'name'"),
        (("edit", 0, "rule", "worst"), "rule must be"),
        (("remove", 5), "row"),
        (("w_r", -1), "w_r"),
    ]:
        assert complaint in ask(view, action)["error"] and view.scheme == before
    with pytest.raises(ValueError, match="a goal is"):
        Workbench(goals=["ACO"])
    with pytest.raises(ValueError, match="schedule"):
        Workbench(sp.scheduled(lambda t: sp.variant(1)))


def test_each_mystery_shows_its_fault_on_the_gauges_and_can_be_mended():
    view, faults = Mystery(), []
    for _ in range(6):
        frame = view.frame()
        gap, diversity, random = gauges(frame)[:, -1]
        assert gap > view._goal and "w_total =" not in str(frame) + view.alt()
        assert "First say" in ask(view, ("move", "w_r", 0))["error"]
        assert (diversity < 0.05 and random < 0.05) or (diversity > 0.45 and random > 0.3)
        faults.append("too greedy" if random < 0.05 else "too random")
        frame = after(view, ("diagnose", "too greedy"))
        assert frame["words"].startswith("✓" if random < 0.05 else "✗ No, it is too random")
        while frame["stage"] == "mend":  # as the lesson advises: bring RANDOM to about a tenth
            share = gauges(frame)[2][-5:].mean()
            frame = after(view, ("move", "w_r", 3 - int(np.searchsorted([0.04, 0.1, 0.3], share))))
        assert frame["stage"] == "mended" and "w_total =" in frame["words"]
        view.do_another()
    assert faults.count("too greedy") == 3


def test_moves_the_wrong_way_use_a_mystery_up():
    view = Mystery()
    wrong_way = 0 if view._fault == "too greedy" else 3
    frame = after(view, ("diagnose", "too random"), *[("move", "w_r", wrong_way)] * 4)
    assert frame["stage"] == "failed" and "is over" in ask(view, ("move", "w_r", 1))["error"]
    view.still().draw_without_rendering()


def test_a_scheme_that_is_off_only_in_a_size_is_told_so():
    view = Workbench(sp.variant(7), iterations=20)
    assert after(view, ("edit", 2, "size", 3))["verdict"].startswith("That is nearly SSO.")
    assert "no name" in after(view, ("edit", 2, "range", "group"))["verdict"]


def test_the_first_three_mysteries_hold_both_faults():
    view, faults = Mystery(), set()
    for _ in range(3):
        faults.add(view._fault)
        view.do_another()
    assert len(faults) == 2
