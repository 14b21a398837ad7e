"""What lesson 04 says in prose, from the lesson's own cells."""

import re

import numpy as np
import pytest
from lesson_runs import run_lesson

import sppbo_core as sp
from sppbo_core.course import check, example
from sppbo_core.course.example import SECRET, four_rooms, lock, swarm

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("04_sso")


def test_the_cells_rows_are_the_views(lesson):
    seen = [solution.tolist() for _, _, solution in lesson.grouped.members(0)]
    assert seen == [lesson.pp, lesson.pb, lesson.grb, lesson.gb]
    assert [*map(lock.cost, seen)] == [6, 4, 3, 2]
    assert [s.tolist() for _, _, s in swarm(four_rooms).members(0)] == lesson.plans


def test_the_dials_by_hand(lesson):
    assert swarm().probabilities(0, []) == pytest.approx([0.42, 0.02, 0.02, 0.52, 0.02])
    assert check("04.dial", swarm().probabilities(0, [0]))
    right = [run.probabilities(0, SECRET[:3])[1] for run in (swarm(), lesson.grouped)]
    assert right == pytest.approx([0.32, 0.52])
    assert swarm().probabilities(0, SECRET[:6])[SECRET[6]] == pytest.approx(0.02)


def test_equations_3_and_4_as_printed_are_cases_of_equation_5(lesson):
    assert lesson.printed.count("is a case of Eq. 5: True") == 2
    memories = [np.tile(row, (4000, 1)) for row in (lesson.pp, lesson.pb, lesson.grb, lesson.gb)]
    moves = lesson.move(memories, [0.1, 0.2, 0.3, 0.3, 0.1], 5, np.random.default_rng(2))
    for dial, values in enumerate(moves.T):
        expected = lesson.grouped.probabilities(0, SECRET[:dial])
        assert np.bincount(values) / 4000 == pytest.approx(expected, abs=0.03)


def test_a_step_now_and_then_beats_the_global_best():
    assert 0.005 < np.mean([lock.cost(s) < 2 for s in swarm().sample(0, 600)]) < 0.2


def test_what_each_line_is_for(lesson):
    printed, no_pb, no_gb, no_random = (
        np.array([lesson.sso(p, seed) for seed in range(100, 130)]) for p in lesson.cases.values()
    )
    assert min((printed[:, -1] == 0).mean(), (no_pb[:, -1] == 0).mean()) > 0.8
    assert printed[:, 9:].mean() < no_pb[:, 9:].mean()
    assert (no_gb[:, -1] == 0).mean() < 0.3 and no_gb[:, -1].mean() < no_gb[:, 19].mean() - 0.5
    assert no_random[:, 19].mean() - 0.2 < no_random[:, -1].mean() > 1.5


def test_whose_rows_coincide(lesson):
    def alike(sce):
        seen = {name: solution.tolist() for name, _, solution in lesson.grouped.members(sce)}
        return seen["pb"] == seen["grb"], seen["grb"] == seen["elite"]

    assert [*map(alike, range(4))] == [(False, False), (True, False), (True, True), (False, True)]


def test_infeasible_values_move_the_shares(lesson):
    def shares(partial):
        sources = swarm(four_rooms).choice(0, partial).sources
        return [round(sources[name].sum(), 2) for name in ("pp", "pb", "elite", "RANDOM")]

    assert shares([]) == [0.1, 0.3, 0.5, 0.1] and shares([3]) == [0.21, 0.63, 0, 0.16]
    assert shares([0])[-1] < 0.1 and shares([3, 2, 0])[-1] == 1
    on_lock, on_qap = map(int, re.findall(r"RANDOM made (\d+)%", lesson.printed))
    assert 9 <= on_lock <= 11 and 17 <= on_qap < 20
    for seed in 2, 3, 4:
        run = sp.solve(sp.load("lipa60a"), lesson.weights, 200, seed)
        assert 0.16 < run.random_share[10:].mean() < 0.2


def test_the_example_takes_only_its_own_problems():
    with pytest.raises(ValueError, match="lock or four_rooms"):
        swarm(example.six_cities)
