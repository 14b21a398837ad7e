"""What lesson 00 says, held over several seeds."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import sppbo_core as sp
from sppbo_core import views

NOTEBOOK = Path(__file__).parents[2] / "notebooks/00_start_here.ipynb"
RAT195 = sp.load("rat195")
SEEDS = range(1, 6)


def mean_of_the_new(run):
    return np.mean([member.cost for member in run.newcomers])


def five_runs(**weights):
    scheme = sp.variant(1, **weights)
    return [sp.solve(RAT195, scheme, 1000, seed, progress=False) for seed in SEEDS]


def mean_cost(results):
    return np.mean([result.cost for result in results])


def test_the_numbers_of_the_introduction():
    assert len(str(math.factorial(RAT195.n - 1) // 2)) == 361
    assert RAT195.default_w_r == 1 / 194
    frame = views.Playground("rat195").step(6).frame()
    assert len(frame["new"]) == 10
    assert [len(row["shelves"][0]["cards"]) for row in frame["shelves"]] == [1, 5]


@pytest.mark.parametrize("seed", SEEDS)
def test_loud_random_spoils_the_new_tours_but_not_for_good(seed):
    view = views.Playground(RAT195, seed=seed)
    first = mean_of_the_new(view.step(1).run)
    run = view.step(299).run
    record = run.cost
    view.steer(w_r=100).step(5)
    assert all(RAT195.cost(tour) > 1.2 * record for name, _, tour in run.members(0) if name == "ib")
    view.step(100)
    assert run.cost == record
    assert mean_of_the_new(run) == pytest.approx(first, rel=0.1)
    assert run.random_share[-100:].mean() > 0.9
    spoilt = mean_of_the_new(run)
    view.steer(w_r=1 / 194).step(300)
    assert mean_of_the_new(run) - record < (spoilt - record) / 3


@pytest.mark.parametrize("seed", SEEDS)
def test_without_random_one_tour_is_rebuilt_until_a_nudge(seed):
    view = views.Playground(RAT195, sp.variant(1, w_r=0), seed).step(1)
    run, first = view.run, view.run.cost
    assert len({tuple(member.solution) for member in run.newcomers}) == 10
    view.step(100)
    cards = [*run.newcomers, *(member for shelf in run.shelves for member in shelf.members)]
    assert {member.cost for member in cards} == {first}
    assert view.steer(w_r=0.0001).step(100).run.cost < 0.95 * first


def test_tenfold_weights_leave_the_bars_as_they_were():
    view = views.Playground("berlin52", sp.variant(1, w_r=0.1, w_total=3, w_elite=1)).step(3)
    before = np.array(view.frame()["bars"]["heights"])
    halfway = np.array(view.steer(w_r=1).frame()["bars"]["heights"])
    assert halfway[-1].sum() > before[-1].sum() + 0.1  # RANDOM's part, by enough to see
    assert np.allclose(view.steer(w_total=30, w_elite=10).frame()["bars"]["heights"], before)


def test_the_raffle_is_what_the_library_does():
    cells = ["".join(cell["source"]) for cell in json.loads(NOTEBOOK.read_bytes())["cells"]]
    lesson = {"np": np}
    exec(next(cell for cell in cells if cell.startswith("def chances")), lesson)
    # Cities 2, 3 and 4 are A, B and C. City 0 has been visited, and the builder is at city 1.
    by_a, by_b = [0, 1, 2, 3, 4], [0, 1, 3, 2, 4]
    run = sp.Run(sp.TSP(np.ones((5, 5))), sp.variant(1, w_r=1, w_total=10, w_elite=2))
    run.fill("ib", 3 * [by_a] + 2 * [by_b]).fill("elite", [by_a])
    assert run.probabilities(0, [0, 1])[2:] == pytest.approx([9 / 15, 5 / 15, 1 / 15])
    assert lesson["chances"](1, 10, 2) == pytest.approx([9 / 15, 5 / 15, 1 / 15], abs=5e-4)


def test_cost_against_w_r_is_a_valley_whose_floor_is_nearly_all_copying():
    results = {w_r: five_runs(w_r=w_r) for w_r in (0.0001, 0.001, 0.01, 0.03, 0.1, 1, 10)}
    floor = min(results, key=lambda w_r: mean_cost(results[w_r]))
    steps = np.diff([mean_cost(runs) for runs in results.values()])
    assert floor == 0.03 and (steps[:3] < 0).all() and (steps[3:] > 0).all()
    assert 0.01 < np.mean([result.random_share[-500:] for result in results[floor]]) < 0.025
    assert mean_cost(results[floor]) < 1.03 * RAT195.optimum


def test_the_exploration_needs_smaller_weights():
    assert mean_cost(five_runs(w_total=1.5, w_elite=0.1)) < 2365
    assert mean_cost(five_runs(w_total=12, w_elite=1)) > 2365
    assert mean_cost(five_runs(w_total=96, w_elite=10)) > 2365


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_builders_come_to_agree_on_the_qap(seed):
    view = views.Playground(seed=seed, preset="the paper's best QAP")

    def columns_with_a_majority():
        return (view.frame()["weights"]["shares"].sum(axis=0) > 0.5).sum()

    view.step(30)
    assert columns_with_a_majority() < 30
    view.step(5000)
    assert columns_with_a_majority() > 45
