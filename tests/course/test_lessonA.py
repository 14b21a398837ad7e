"""What lesson A says of its samplers, taken from the notebook itself."""

import json
from pathlib import Path

import numpy as np
import pytest

from sppbo_core.course.trials import Trials

pytestmark = pytest.mark.slow

NOTEBOOK = Path(__file__).parents[2] / "notebooks/A_inside_the_kernel.ipynb"


@pytest.fixture(scope="module")
def lesson():
    names = {}
    for cell in json.loads(NOTEBOOK.read_text(encoding="utf-8"))["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "code" and "plot_" not in source:
            exec(source, names)
    return names


def listed(lesson, length, seed):
    data, rng = (
        (lesson["weight"], lesson["order"], lesson["heavy"], length),
        np.random.default_rng(seed),
    )
    return Trials(lesson["weight"]).run(
        "", lambda count: lesson["compiled"](lesson["short_list"], data, 195, count, rng)
    )


def test_only_the_candidate_list_fails(lesson):
    results = lesson["trials"].results.values()
    assert [trial.passed for trial in results] == [True, True, False, True, True]


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_short_list_is_caught_and_a_long_one_is_not(lesson, seed):
    short = listed(lesson, 8, seed)
    assert short.worst > 10
    assert short.observed[2] > short.expected[2] and short.observed[3] < short.expected[3]
    assert listed(lesson, 120, seed).passed


def test_where_the_weight_lies(lesson):
    beyond = np.median(lesson["tail"] / lesson["tail"][:, :1], axis=0)
    assert beyond[2] < 0.05 and beyond[8] < 0.001


def test_the_judge_by_hand():
    weight = np.array([[0, 6, 3, 1], [1, 0, 1, 1], [1, 1, 0, 1], [1, 1, 1, 0.0]])
    trial = Trials(weight).run("", lambda count: np.tile([0, 3, 1, 2], (count, 1)), 10)
    # From 0, the third rank has 1/10. From 3, it is city 2, one of two. From 1, only 2 is left.
    assert trial.expected[:2] == pytest.approx([10 * (0.9 + 0.5 + 1), 10 * (0.1 + 0.5)])
    assert trial.observed[:2].tolist() == [20, 10]
    with pytest.raises(ValueError, match="each of the 4 cities once"):
        Trials(weight).run("", lambda count: np.zeros((count, 4), dtype=int))
