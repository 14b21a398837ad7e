"""What lesson 02 says in prose, from the lesson's own cells."""

from itertools import product

import numpy as np
import pytest
from lesson_runs import run_lesson

from sppbo_core.course import check, example
from sppbo_core.course.example import SECRET, four_rooms, lock, wrong_dials

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("02_two_operations")


def test_copying_can_improve_but_cannot_open_the_lock():
    stored = np.array([solution for _, _, solution in example.one_population().members(0)])
    assert [*map(wrong_dials, stored)] == [4, 3, 2]
    assert stored[:, 0].tolist() == [0, 3, 3] and stored[:, 6].tolist() == [3, 3, 1]
    costs = (np.array(list(product(*stored.T))) != SECRET).sum(axis=1)
    assert costs.min() == 1 and (costs == 1).mean() == pytest.approx((2 / 3) ** 6)
    assert (round((2 / 3) ** 6, 2), round(5**8 / (1 + 8 * 4), -3)) == (0.09, 12_000)
    assert round((1 - 0.8**3) ** 8, 3) == 0.003


def test_the_probabilities_by_hand(lesson):
    assert lesson.printed.count("[0.3  0.05 0.05 0.55 0.05]") == 2
    run = example.one_population(lock, w_r=0.4)  # 5 · 0.4 against 3: p_r = 0.4
    assert check("02.dial", run.probabilities(0, SECRET[:6]))


def test_most_of_the_runs_that_are_shown_open_the_lock(lesson):
    assert lesson.printed.count(", 0]\n") >= 4


def test_each_operation_fails_alone(lesson):
    copying, both, guessing = map(np.array, lesson.runs.values())
    assert set(np.median(copying, axis=0)[9:]) == {4}
    assert np.median(guessing[:, -1]) == 3 and guessing[:, -1].mean() < copying[:, -1].mean()
    assert (both[:, -1] == 0).mean() == pytest.approx(0.9, abs=0.08)


def test_copying_alone_ends_in_identical_solutions(lesson):
    for seed in range(20):
        first, *others = lesson.optimise(wrong_dials, 8, 5, 0, seed)[0]
        assert others == [first, first]


def test_a_longer_lock_wants_less_random(lesson):
    def cost(p_r, seed):
        return lesson.optimise(lesson.long_lock, 40, 5, p_r, seed, 150)[1][-1]

    for seed in range(5, 9):  # other seeds than the printed solution's
        assert check("02.longer", min([0.002, 0.05, 0.2, 0.5], key=lambda p: cost(p, seed)))


def test_sometimes_there_is_nothing_to_copy():
    run, path = example.one_population(four_rooms, w_r=0), [3, 2, 0]  # Tables, Pantry, Bar
    assert all(run.choice(0, path[:i]).sources["population"][path[i]] for i in range(3))
    assert run.choice(0, path).sources["RANDOM"].tolist() == [0, 1, 0, 0]
