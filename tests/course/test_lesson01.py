"""What lesson 01 says in prose, from the lesson's own cells."""

from itertools import permutations

import numpy as np
import pytest
from course.notebook import NOTEBOOKS
from lesson_runs import run_lesson

import sppbo_core as sp
from sppbo_core.course import check
from sppbo_core.course.example import four_rooms, six_cities, spell, tour
from sppbo_core.views import plots, style

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("01_two_problems")


def test_the_table_of_distances_is_the_problems():
    text = (NOTEBOOKS / "01_two_problems.ipynb").read_text(encoding="utf-8")
    for city, row in zip("ABCDEF", six_cities.distances, strict=True):
        assert f"| **{city}** |" + "".join(f" {d:g} |" if d else " |" for d in row) in text


def legs_of(order):
    return {frozenset(leg) for leg in zip(order, np.roll(order, -1), strict=True)}


def test_the_picture_marks_the_shared_legs():
    orders = {"poor": tour("ABDFEC"), "best": tour("ABCDFE")}
    figure = plots.tours(six_cities, orders, shared=True)
    colours = figure.axes[0].collections[0].get_colors()
    assert [(c == colours[0]).all() for c in colours] == [True, False, True, True, False, False]
    assert "the 3 legs" in style.alt_text(figure)


def test_the_tour_by_hand(lesson):
    poor, best = tour("ABDFEC"), tour("ABCDFE")
    assert (six_cities.cost(poor), six_cities.cost(best)) == (25, 18)
    shared = legs_of(poor) & legs_of(best)
    assert {spell(sorted(leg)) for leg in shared} == {"AB", "DF", "EF"}
    assert "vector BDAFCE" in lesson.printed and "the library: BDAFCE 25" in lesson.printed
    assert check("01.vector", spell(six_cities.successors(tour("ACBEDF"))))
    assert len({frozenset(legs_of(order)) for order in permutations(range(6))}) == 60


def test_the_floor_plan_by_hand(lesson):
    assert lesson.cost == four_rooms.cost([0, 1, 2, 3]) == 2 * (1 + 4 + 15 + 8)
    assert four_rooms.cost([2, 1, 3, 0]) == 32
    assert check("01.rooms", four_rooms.cost([1, 2, 3, 0]))
    assert "as the location" in check("01.rooms", four_rooms.cost([3, 0, 1, 2])).message
    by_number = 2 * (5 * 2 + 4 * 1 + 2 * 1 + 1 * 3)
    assert "last door" in check("01.rooms", by_number).message


def test_trying_and_guessing_fail(lesson):
    assert "1.9 years" in lesson.printed
    best = np.minimum.accumulate(lesson.costs)[[99, 999, 9999, -1]]
    assert (best / 7542).round(1)[[0, -1]].tolist() == [3.3, 2.9]
    assert -np.diff(best).mean() == pytest.approx(1000, abs=200) and best[-1] - 7542 > 14_000


def test_the_heuristic(lesson):
    assert six_cities.cost(lesson.nearest_first(six_cities, 0)) == 18
    costs = [lesson.berlin.cost(lesson.nearest_first(lesson.berlin, s)) for s in range(52)]
    assert (round(costs[0] / 7542 - 1, 2), round(min(costs) / 7542 - 1, 2)) == (0.19, 0.08)
    assert "city 0" in check("01.starts", costs[0]).message


def test_good_tours_share_legs_and_random_ones_do_not(lesson):
    def shared(tours):
        legs = [legs_of(order) for order in tours]
        return [len(a & b) for a, b in zip(legs[::2], legs[1::2], strict=True)]

    good = [sp.solve(lesson.berlin, iterations=100, seed=seed).solution for seed in range(1, 13)]
    assert min(shared(good)) > 26 and np.mean(shared(good)) > 32
    assert np.mean(shared(lesson.guesses[:600])) == pytest.approx(2, abs=0.3)
