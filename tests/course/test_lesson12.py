"""What lesson 12 says in prose, from the lesson's own cells."""

import json
from pathlib import Path

import numpy as np
import pytest

import sppbo_core as sp
from sppbo_core.study import Study, grid, s_matrix

pytestmark = pytest.mark.slow

NOTEBOOK = Path(__file__).parents[2] / "notebooks" / "12_your_own.ipynb"


@pytest.fixture(scope="module")
def lesson():
    """A function that runs the cell holding some words, and returns the lesson's names."""
    cells = json.loads(NOTEBOOK.read_text(encoding="utf-8"))["cells"]
    code = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    names = {"sp": sp, "np": np, "Study": Study, "grid": grid, "s_matrix": s_matrix}

    def run(*marks):
        for mark in marks:
            (source,) = (source for source in code if mark in source)
            exec("\n".join(line for line in source.split("\n") if "plots." not in line), names)
        return names

    exec("import itertools; from sppbo_core.course import example", names)
    run("def knapsack", "islands = ")
    return run


def test_from_leipzig(lesson):
    europe = lesson("A grand tour")["europe"]
    leipzig, *there = map(europe.labels.index, ["Leipzig", "Warsaw", "Paris"])
    assert europe.distances[leipzig, there].round().tolist() == [600, 761]
    run = sp.Run(europe, sp.variant(1, w_total=0, w_elite=0), seed=1).step(20)
    warsaw, paris = run.probabilities(0, [leipzig])[there]
    assert round(warsaw / paris, 1) == 3.3


def test_the_stove_by_hand(lesson):
    names = lesson("def counts")
    assert [-names["bag"].cost(load) for load in names["ib"]] == [13, 8, 14]
    assert names["bracket"].tolist() == [13, 5]
    assert names["run"].probabilities(0, [1]) == pytest.approx([13 / 18, 5 / 18])
    assert names["run"].probabilities(0, [1, 1]).tolist() == [1, 0]


def test_the_search_comes_close_and_leans_left(lesson, capsys):
    lesson("rucksack = ")
    lines = [line.partition(":")[2] for line in capsys.readouterr().out.splitlines()]
    (best, *load), *found = [list(map(int, line.replace("[", "")[:-1].split())) for line in lines]
    assert len(found) == 3
    for worth, *packed in found:
        assert 0.9 * best < worth < best
        assert np.flatnonzero(packed).mean() < np.flatnonzero(load).mean()


def test_the_first_item_is_packed_half_the_time_and_the_last_seldom(lesson):
    even = lesson()["knapsack"]([1] * 12, [1] * 12, limit=3)
    packed = sp.Run(even, seed=1).sample(0, 300).mean(axis=0)
    assert 0.4 < packed[0] < 0.6 and packed[-1] < 0.06  # the last: 67/4096


def test_a_triumph_that_a_fair_test_takes_away(lesson):
    names = lesson("first = Study", "means = Study", "winners = ", "def settling")
    assert s_matrix(names["first"]).marks.loc["islands", "SPPBO-1"]
    fair = s_matrix(names["final"])
    assert fair.possible and fair.pairs == 20 and not fair.marks.any(axis=None)

    before, after = (names[stage].costs().mean(axis=1) for stage in ("first", "final"))
    assert after[0] - after[7] < (before[0] - before[1]) / 2  # SPPBO-1 against the islands
    best = names["totals"][names["means"][0].argmin()]
    assert best < 12
    tuned = names["means"].min(axis=1)
    assert (tuned.argmin(), round(tuned.min()), round(after[7])) == (7, 2355, 2379)

    tuned_paco = sp.variant(1, w_total=best).replace(name="tuned")
    study = Study(grid("rat195", [*names["rivals"], tuned_paco]), 12, 300).run(progress=False)
    runs = study.frame()
    assert s_matrix(runs[runs["algorithm"] != "tuned"]).marks.iloc[0, 1]
    fair = s_matrix(runs[runs["algorithm"].isin(["settling", "tuned"])])
    assert not fair.marks.any(axis=None) and np.ptp(fair.costs.mean()) < 10


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_papers_claim_on_messages(lesson, seed):
    sent, ends = [], []
    for scheme, each in (sp.variant(1), 9), (lesson()["islands"], 8), (sp.variant(7), 0):
        result = sp.solve(sp.load("rat195"), scheme, 10_000, seed, progress=False)
        records = len(set(result.history))
        assert result.messages == each * 10_000 + 9 * records
        sent.append(result.messages)
        ends.append(result.cost)
    assert sent[0] > 200 * sent[2] and ends[2] <= ends[0]


def test_four_islands():
    scheme = sp.Scheme([sp.Population("island", "recent", "group", 1, size=5, groups=4)], k_new=16)
    assert sp.solve(sp.load("burma14"), scheme, 100, seed=1).messages == 1200


def test_the_workshop(lesson, capsys):
    names = lesson("minutes = ", "def ends", "def workshop")
    # Taillard's generator, with the seed of his first instance.
    states = [873654221 * 16807**k % (2**31 - 1) for k in range(1, 101)]
    assert names["minutes"].ravel().tolist() == [1 + 99 * s // (2**31 - 1) for s in states]
    assert names["ends"]([0, 1]) == [[54, 133, 149, 215, 273], [137, 140, 238, 296, 352]]
    given, *lines = (line.partition(": ")[2] for line in capsys.readouterr().out.splitlines())
    successors, positions = map(json.loads, lines)
    best = min(positions)
    assert np.mean(positions) < np.mean(successors) and positions.count(best) > 2
    assert round((float(given) - best) / 30) == 5 and round(100 * (best / 1278 - 1), 1) == 1.5
