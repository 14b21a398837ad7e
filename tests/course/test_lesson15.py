"""What lesson 15 says in prose, from its own cells and the trials of its view."""

import numpy as np
import pytest
from lesson_runs import run_lesson

from sppbo_core.course.lessons import find
from sppbo_core.views.recovery import TRIALS, trial

pytestmark = pytest.mark.slow


def gaps(moved, w_r=0.02, k=5):
    return np.mean([trial(moved, w_r, k, seed) for seed in range(TRIALS)], axis=0)


def test_the_two_repairs_agree():
    printed = run_lesson("15_when_the_map_changes").printed
    assert printed.count("ABCDFE") == 2 and "of length 18" in printed


def test_memory_becomes_a_burden_at_a_quarter_of_the_cities():
    behind = [moved for moved in (2, 6, 9, 13, 18, 52) if np.diff(gaps(moved)[:, 2]) < 0]
    assert behind == [find("15.burden", "EXERCISES").answer, 18, 52]


def test_the_worst_case_and_the_price_of_chance():
    usual, random = gaps(52), gaps(52, w_r=0.5)
    burden, with_chance = usual[0] - usual[1], random[0] - random[1]
    assert burden[0] > 50 and burden[29] < 5 and with_chance.max() < 12
    assert (abs(usual[:, -1] - 5) < 2).all() and (abs(random[:, -1] - 30) < 5).all()
    assert -np.diff(gaps(52, k=1)[:, 2]) < burden[2]
