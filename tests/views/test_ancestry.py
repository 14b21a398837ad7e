"""Ancestry and Primer show what really happened in their runs."""

import numpy as np
import pytest
from views.test_views_of_a_run import RUNS, after, ask

import sppbo_core as sp
from sppbo_core.course import example
from sppbo_core.course.example import dozen, first_search, lock
from sppbo_core.views import Ancestry, Primer, style
from sppbo_core.views.shared.genealogy import GIVEN, WAY_HOME, Genealogy


class SlowTSP(sp.TSP):
    """Its runs are done by the reference rule."""

    def cost(self, solution):
        return super().cost(solution)


def alone(kind, seed=1):
    scheme = sp.Scheme([sp.Population("kept", "best", kind, 4)], beta=0, k_new=6, w_r=0.1)
    return sp.Run(dozen, scheme, seed)


@pytest.mark.parametrize(
    "make",
    [
        example.one_population,
        lambda: example.swarm(p_grb=0.3),
        lambda: sp.Run(SlowTSP(dozen.distances), sp.variant(4, k_new=4, w_total=2, elite="one"), 3),
    ],
)
def test_the_history_is_that_of_the_run_and_each_parent_was_in_sight(make):
    run, tree = make(), Genealogy(make().state, 12, seed=1)
    for t in range(1, 13):
        sights = [run.members(sce) for sce in range(run.scheme.k_new)]
        run.step()
        assert [r.member.solution.tolist() for r in tree.new[t]] == [
            new.solution.tolist() for new in run.newcomers
        ]
        assert tree.best[t].member.cost == run.cost
        origins = [(r, p, o) for r in tree.new[t] for p, o in r.origins.items()]
        # A tour's start is a choice of RANDOM's, and its way home is no choice.
        guessed = sum(o.source in ("RANDOM", WAY_HOME) for _, _, o in origins)
        assert guessed / len(origins) == pytest.approx(run.random_share[-1])
        for child, part, origin in origins:
            if origin.parent is None:
                assert origin.founder is child
                continue
            seen = [s.tolist() for name, _, s in sights[child.sce] if name == origin.source]
            assert origin.parent.member.solution.tolist() in seen
            assert origin.founder is origin.parent.origins[part].founder


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_news_travels_through_a_global_population_and_stays_in_a_personal_one(seed):
    def lanes_of_each_line(kind):
        view = Ancestry(alone(kind, seed), 40)
        frames = [after(view, ("follow", leg)) for leg in range(12)]
        return [len({dot["lane"] for dot in frame["dots"] if dot["family"]}) for frame in frames]

    assert max(lanes_of_each_line("personal")) == 1
    assert np.median(lanes_of_each_line("global")) == 6


def test_the_missing_value_of_lesson_02_is_born_by_random():
    view = Ancestry(example.one_population(), 25, follow=6, notation="plain")
    frame = view.frame()
    assert frame["values"] == list(example.SECRET) and "RANDOM chose the 2 at" in frame["story"]
    [founder] = [dot for dot in frame["dots"] if dot["family"] and dot["parent"] < 0]
    copies = sum(dot["family"] for dot in frame["dots"]) - 1
    assert founder["source"] == 0 and f"copied {copies} times" in frame["story"]
    early = after(view, ("seek", founder["t"] - 1))
    assert "not begun" in early["story"] and not any(early["stored"][0])
    stories = [after(view, ("seek", 25), ("follow", dial))["story"] for dial in range(8)]
    assert any("at the start" in story for story in stories)
    assert view._tree.new[0][0].origins[0, 0].source == GIVEN


def test_a_line_can_be_lost():
    view = Ancestry(alone("global"), 40)
    last = {tuple(after(view, ("follow", leg))["part"]) for leg in range(12)}
    for leg in range(12):
        frame = after(view, ("seek", 1), ("follow", leg), ("seek", 40))
        if tuple(frame["part"]) not in last:
            lost = frame["stored"][0].index(0, 1)
            assert frame["followed"] == -1 and f"left in iteration {lost}" in frame["story"]
    assert len(last) == 12 and frame["stored"][0][1] == 1
    stories = [after(view, ("dot", d))["story"] for d in range(len(frame["dots"]))]
    assert any("was not stored" in story for story in stories)


@pytest.mark.parametrize("case", RUNS)
def test_any_run_has_an_ancestry_and_is_left_alone(case):
    run, twin = RUNS[case](), RUNS[case]()
    view = Ancestry(run, 3)
    after(view, ("follow", 1), ("dot", 0), ("seek", 0), ("playing", True))
    after(view, ("seek", 3))
    still = view.still()
    still.draw_without_rendering()
    assert style.alt_text(still) == view.alt()
    assert run.step(2).history.tolist() == twin.step(2).history.tolist()


def test_the_primer_colours_each_leg_by_its_true_source():
    view = Primer(first_search(w_r=0.3, w_elite=2), ["curve", "stored", "wheel"])
    for _ in range(10):
        cards, frame = view.frame()["cards"], after(view, ("step",))
        tour = frame["values"]
        for a, b, source in zip(tour, tour[1:], frame["origins"][1:], strict=False):
            offers = [dozen.components(c["values"])[a] for c in cards if c["source"] == source]
            assert not source or b in np.ravel(offers)
    before = view.frame()
    view.still().draw_without_rendering()
    assert "iteration 25" in view.alt() and view.frame()["iteration"] == before["iteration"] == 11
    assert after(view, ("reset",), *[("step",)] * 10)["values"] == before["values"]
    assert "no slider" in ask(view, ("slider", "w_elite", 1))["error"]


@pytest.mark.parametrize(
    ("make", "complaint"),
    [
        (lambda: Ancestry(lock), "must be a Run"),
        (lambda: Ancestry(example.run(), 0), "iterations"),
        (lambda: Ancestry(example.run(), follow=6), "follow"),
        (lambda: Ancestry(example.run(), 10**6), "fewer iterations"),
        (lambda: Primer(example.swarm()), "needs a TSP"),
        (lambda: Primer(first_search(), ["bars"]), "not 'bars'"),
        (lambda: Primer(first_search(), sliders=["w_elite"]), "no effect"),
    ],
)
def test_bad_input_is_explained(make, complaint):
    with pytest.raises(ValueError, match=complaint):
        make()
