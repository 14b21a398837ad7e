"""Tune, then test. Where a cost depends on the parameters alone, the winner is known."""

import math
import threading

import numpy as np
import pytest

import sppbo_core as sp
from sppbo_core.study import Study, s_matrix, threads, tune
from sppbo_core.study.records import Record, stops

SMALL = {"repeats": 2, "test_repeats": 3, "iterations": 5}


@pytest.fixture
def landscape(monkeypatch):
    """Put a function of the scheme in place of the search."""

    def use(cost):
        def perform(problem, scheme, iterations, seed, stopped):
            return Record(seed, 0, np.full(len(stops(iterations)), cost(scheme)))

        monkeypatch.setattr(threads, "perform", perform)

    return use


def bowl(w_total, w_elite):
    return lambda s: math.log(s.w_total / w_total) ** 2 + math.log(s.w_elite / w_elite) ** 2


def winner(**options):
    return tune("nug12", 1, **SMALL, **options).run(progress=False).winners().iloc[0]


def test_a_best_point_inside_the_grid_adds_nothing(landscape):
    landscape(bowl(6, 1))
    found = winner(w_total=[12, 3, 6], w_elite=[0.1, 1, 10])
    assert found[["w_total", "w_elite", "tried", "on_edge"]].tolist() == [6, 1, 9, ""]


def test_the_grid_is_widened_until_the_best_point_is_inside(landscape):
    landscape(bowl(48, 0.01))
    found = winner(w_total=[3, 6, 12], w_elite=[0.1, 1, 10])
    # The corner (12, 0.1) adds five neighbours, (24, 0.01) five, and (48, 0.01) three.
    assert found[["w_total", "w_elite", "tried", "on_edge"]].tolist() == [48, 0.01, 22, ""]


@pytest.mark.parametrize(("widen", "w_total"), [(0, 12), (1, 24)])
def test_a_winner_that_stays_on_the_edge_is_reported(landscape, widen, w_total):
    landscape(bowl(1000, 1))
    found = winner(w_total=[3, 6, 12], w_elite=[0.1, 1, 10], widen=widen)
    assert found[["w_total", "on_edge"]].tolist() == [w_total, "w_total"]


def test_counts_stay_whole_and_words_have_no_edge(landscape):
    landscape(lambda s: s.populations[1].size + (s.populations[0].range == "global"))
    found = winner(k=[5, 15], elite=["global", "one"])
    assert found[["k", "elite", "on_edge"]].tolist() == [1, "one", ""]


def test_the_test_has_fresh_seeds_and_the_winners_are_those_of_the_trials():
    tuning = tune("nug12", [1, 7], w_total=[3, 48], widen=1, **SMALL).run(progress=False)
    trials, test, winners = tuning.trials.frame(), tuning.test.frame(), tuning.winners()
    means = trials.groupby(["algorithm", "w_total"]).cost.mean()
    assert winners.tuned_mean.tolist() == means.groupby("algorithm").min().tolist()
    assert winners["mean"].tolist() == test.groupby("algorithm").cost.mean().tolist()
    ordinary = Study(tuning.test.settings, 50, 5).run(progress=False).frame()
    assert len(test) == 6 and not set(test.seed) & {*trials.seed, *ordinary.seed}
    checked = tuning.test.spot_check(6)
    assert checked.cost.tolist() == checked.cost_again.tolist()
    assert s_matrix(test).pairs == 3


def test_it_goes_on_where_it_was_stopped(tmp_path):
    def make(**more):
        return tune("nug12", [1, 7], w_total=[3, 48], **SMALL, **more)

    stop, lines = threading.Event(), []

    def stop_at_the_second_round(line):
        lines.append(line)
        if sum(said.startswith("Tuning on") for said in lines) == 2:
            stop.set()

    store = tmp_path / "runs.sqlite"
    first = make(store=store).run(progress=stop_at_the_second_round, stop=stop)
    assert lines[0] == "Tuning on 4 settings." and 0 < first.trials.missing < first.trials.total
    with pytest.raises(ValueError, match="no winners yet"):
        first.winners()
    second = make(store=store)
    assert second.missing == first.missing
    assert second.run(progress=False).winners().equals(make().run(progress=False).winners())
    assert make(store=store).missing == 0


def test_a_problem_that_is_never_stored_is_tuned_too():
    bits = sp.Discrete(3, [0, 1], sum)
    tuning = tune(bits, 1, w_total=[1, 2], widen=1, **SMALL).run(progress=False)
    assert tuning.missing == 0 and tuning.winners()["mean"].tolist() == [0]


def test_nothing_wins_if_no_run_ends_an_iteration():
    tuning = tune("berlin52", [1, 5], improve=True, evaluations=50, w_total=[3, 12], repeats=2)
    with pytest.warns(UserWarning, match="no winner for SPPBO-1 on berlin52, SPPBO-5 on"):
        tuning.run(progress=False)
    with pytest.raises(ValueError, match="Within 50 evaluations they ended no iteration"):
        tuning.winners()
    assert tuning.missing == 0 and len(tuning.trials.settings) == 4
    assert "8 of the 8 runs have an infinite cost" in " ".join(
        str(s_matrix(tuning.trials.frame())).split()
    )
    assert (tuning.trials.time_to_target(math.inf).needed == math.inf).all()


@pytest.mark.parametrize("nothing", [math.inf, math.nan])
def test_only_a_finite_mean_wins(landscape, nothing):
    landscape(lambda s: s.w_total if "PACO" in s.name and s.w_total > 5 else nothing)
    with pytest.warns(UserWarning, match="no winner for SPPBO-7 on nug12:"):
        tuning = tune("nug12", [7, 1], w_total=[3, 6, 12], **SMALL).run(progress=False)
    without, found = tuning.winners().to_dict("records")
    assert (without["algorithm"], without["runs"], without["tried"]) == ("SPPBO-7", 0, 3)
    assert math.isnan(without["w_total"])
    assert (found["w_total"], found["mean"], found["tied"]) == (6, 6, 0)
    assert set(tuning.test.frame().algorithm) == {"SPPBO-1"}


def test_a_tie_is_reported(landscape):
    landscape(lambda s: max(round(s.w_total), 6))
    assert winner(w_total=[6, 3, 12])[["w_total", "tied"]].tolist() == [6, 1]


def test_a_larger_k_new_buys_no_more_evaluations():
    with pytest.warns(UserWarning, match="every run gets 100 evaluations"):
        tuning = tune("nug12", [1, "annealing"], k_new=[5, 10, 20], **SMALL).run(progress=False)
    for stage in tuning.trials, tuning.test:
        for setting in stage.settings:
            for record in stage.records(setting).values():
                affordable = 100 // setting.labels.get("k_new", 10)
                run = sp.Run(setting.problem, setting.scheme, record.seed).step(affordable)
                assert run.evaluations <= 100 and record.curve[-1] == run.cost


@pytest.mark.parametrize("axes", [{"improve": [False, True]}, {"improve": True, "k_new": [2, 4]}])
def test_iterations_cannot_be_made_fair_with_local_search(axes):
    with pytest.warns(UserWarning, match="not fair.*give evaluations= or seconds="):
        tuning = tune("nug12", 1, **axes, **SMALL).run(progress=False)
    assert len(tuning.trials.settings) == 2
    assert tune("nug12", 1, **axes, evaluations=10**4).trials.unit == "evaluations"


def test_algorithms_whose_iterations_differ_in_price_get_a_warning():
    schemes = [sp.variant(1), sp.variant(5, improve=True)]
    with pytest.warns(UserWarning, match="more evaluations than others"):
        assert tune("nug12", schemes, w_total=[3, 12], **SMALL).trials.unit == "iterations"
