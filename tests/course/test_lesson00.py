"""What lesson 00 says, held over several seeds."""

import json
import math
from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest

import sppbo_core as sp
from sppbo_core import views
from sppbo_core.course.example import dozen, first_search

pytestmark = pytest.mark.slow

NOTEBOOK = Path(__file__).parents[2] / "notebooks/00_start_here.ipynb"
RAT195 = sp.load("rat195")
SEEDS = range(1, 6)


def five_runs(**weights):
    scheme = sp.variant(1, **weights)
    return [sp.solve(RAT195, scheme, 1000, seed, progress=False) for seed in SEEDS]


def mean_cost(results):
    return np.mean([result.cost for result in results])


def after(view, steps, **weights):
    for name, value in weights.items():
        view.do_slider(name, value)
    for _ in range(steps):
        view.do_step()
    return view.frame()


def test_the_numbers_of_the_introduction():
    assert round(math.factorial(dozen.n - 1) / 2, -6) == 20e6
    assert RAT195.default_w_r == 1 / 194
    frame = after(views.Primer(first_search()), 6)
    assert (frame["count"], len(frame["cards"])) == (10, 5)
    assert np.median([first_search(seed=s).step(50).cost for s in range(30)]) < 1.1 * dozen.optimum


def test_the_optimum_of_the_twelve_cities_by_dynamic_programming():
    d, paths = dozen.distances, {(1, 0): 0}
    for _ in range(11):
        longer = defaultdict(lambda: math.inf)
        for (visited, at), length in paths.items():
            for city in (city for city in range(12) if not visited >> city & 1):
                key = visited | 1 << city, city
                longer[key] = min(longer[key], length + d[at, city])
        paths = longer
    assert min(length + d[at, 0] for (_, at), length in paths.items()) == dozen.optimum


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_heavy_random_spoils_the_new_tours_and_the_population(seed):
    view = views.Primer(first_search(seed=seed))
    first = view.frame()["means"][0]
    record = after(view, 40)["best"][-1]
    spoilt = after(view, 5, w_r=100)
    assert spoilt["best"][-1] == record < min(card["cost"] for card in spoilt["cards"]) / 1.15
    assert spoilt["means"][-5:].mean() == pytest.approx(first, rel=0.12)
    assert spoilt["origins"].count(0) >= 11
    assert after(view, 1, w_r=0.05)["means"][-1] > 1.3 * record
    assert after(view, 40)["means"][-1] < 0.8 * first


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_without_random_one_tour_is_rebuilt_until_it_gets_some_weight(seed):
    view = views.Primer(first_search(w_r=0, seed=seed))
    first = view.frame()["cost"]
    stuck = after(view, 6)
    assert {card["cost"] for card in stuck["cards"]} == {first} == set(stuck["means"][1:])
    assert after(view, 20, w_r=0.01)["best"][-1] < first


def test_tenfold_weights_leave_the_wheel_as_it_was():
    started = first_search(w_r=0.5, w_total=5, w_elite=2).step(8)
    view = views.Primer(started, ["wheel"], sliders=["w_r", "w_total", "w_elite"])
    before = np.array(view.frame()["slices"])
    assert after(view, 0, w_r=5)["slices"][0].sum() > before[0].sum() + 0.3
    assert np.allclose(after(view, 0, w_total=50, w_elite=20)["slices"], before)


def test_the_wheel_is_what_the_library_does():
    cells = ["".join(cell["source"]) for cell in json.loads(NOTEBOOK.read_bytes())["cells"]]
    lesson = {"np": np}
    exec(next(cell for cell in cells if "def chances" in cell), lesson)
    # Cities 2, 3 and 4 are A, B and C. City 0 has been visited, and the tour is at city 1.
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
