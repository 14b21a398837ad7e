"""What lesson 03 says in prose, from the lesson's own cells."""

import numpy as np
import pytest
from lesson_runs import run_lesson

from sppbo_core.course import check, example
from sppbo_core.course.example import A, paco, six_cities, tour

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("03_paco")


def choice(partial="BA", **settings):
    return example.run(paco(**settings)).choice(0, tour(partial))


@pytest.mark.parametrize(
    ("settings", "percent"),
    [
        ({}, [50, 30, 10, 10]),
        ({"beta": 1}, [40, 30, 20, 10]),
        ({"alpha": 0}, [25, 25, 25, 25]),
        ({"alpha": 2}, [69, 25, 3, 3]),
        ({"beta": 5}, [4, 8, 85, 3]),
        ({"tau_elite": 10}, [25, 15, 55, 5]),
    ],
)
def test_the_tables_by_hand(settings, percent):
    assert (100 * choice(**settings).probabilities[2:]).round().tolist() == percent


def test_the_pheromone(lesson):
    assert lesson.population == example.IB
    assert lesson.pheromone[A, 1:].tolist() == [7, 5, 3, 1, 1]
    assert (np.nanmin(lesson.pheromone), np.nanmax(lesson.pheromone)) == (1, 7)
    assert choice("CBA").probabilities[3] == pytest.approx(0.6)


@pytest.mark.parametrize(("alpha", "beta"), [(1, 0), (1, 1), (2, 5), (0.5, 2)])
def test_the_cells_equation_1_is_the_librarys(lesson, alpha, beta):
    for partial in "BA", "BAC", "F":
        theirs, i = choice(partial, alpha=alpha, beta=beta), tour(partial)[-1]
        counts = lesson.count_legs(lesson.population, 6)[i]
        ours = lesson.eq1(counts, six_cities.eta(i), theirs.feasible, 1, 2, alpha, beta)
        assert ours == pytest.approx(theirs.probabilities)


def test_equation_2_is_equation_1(lesson):
    at_a = choice(tau_elite=10)
    assert np.bincount(lesson.draws) / 5000 == pytest.approx(at_a.probabilities, abs=0.025)
    shares = {name: p.sum() for name, p in at_a.sources.items()}
    assert shares == pytest.approx({"ib": 0.3, "elite": 0.5, "RANDOM": 0.2})


def test_the_exercises_answers_are_the_librarys():
    assert check("03.by_hand", choice("BAC", beta=1).probabilities[3:])
    sources = choice("BAC", tau_elite=10).sources
    assert check("03.sources", [sources[name].sum() for name in ("ib", "elite", "RANDOM")])
    needed = [
        next(b for b in range(9) if choice(alpha=alpha, beta=b).probabilities.argmax() == example.E)
        for alpha in (1, 2)
    ]
    assert needed[0] == 2 and check("03.overtake", needed[1])
    assert choice(alpha=2, beta=3).probabilities[[2, 4]].round(2).tolist() == [0.42, 0.26]


def test_the_extreme_weights():
    def elites(**settings):
        tours = example.run(paco(**settings)).sample(0, 300)
        return np.mean([legs(t) == legs(example.ELITE) for t in tours])

    def legs(order):
        return {frozenset(leg) for leg in zip(order, np.roll(order, -1), strict=True)}

    assert elites(tau_elite=100) > 0.6 and elites(tau_elite=10, tau_init=100) < 0.06
    stuck = example.run(paco(tau_init=0, k=1, beta=5))
    assert all(legs(t) == legs(example.IB[-1]) for t in stuck.sample(0, 50))
    run = example.run(paco(tau_elite=10))
    sources = [source for _ in range(100) for source in run.trace(0)[1][1:]]
    assert max(set(sources), key=sources.count) == "elite"


def test_sight_gets_close_and_memory_closes_the_gap(lesson):
    neither, memory, sight, both = (np.array(h)[:, -1] / 7542 - 1 for h in lesson.runs.values())
    assert memory.max() < neither.min() and sight.max() < memory.min()
    assert np.median(neither) > 2 and 0.08 < np.median(sight) < 0.15 and np.median(both) < 0.04
    assert min(map(lesson.berlin.cost, lesson.winners)) < lesson.berlin.cost(lesson.winners[0])
