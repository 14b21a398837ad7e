"""Random search, the hill climber and annealing, and budgets of evaluations and seconds."""

import dataclasses
import itertools
import math

import numpy as np
import pytest
from scipy import stats

import sppbo_core as sp
from sppbo_core import study, views
from sppbo_core.pace import Pace
from sppbo_core.views import table_plots

KINDS = "random search", "hill climber", "annealing"
RNG = np.random.default_rng(1)
D, F = RNG.random((2, 7, 7))
COMPILED = {
    "tsp": sp.TSP(D + D.T),
    "one-way": sp.TSP(D),
    "qap": sp.QAP(distances=D, flows=F),
    "symmetric qap": sp.QAP(distances=D + D.T, flows=F),
}


def in_python(problem):
    """The same problem, for the engine that costs each solution whole."""
    matters = "position" if isinstance(problem, sp.QAP) else "successor"
    symmetric = getattr(problem, "symmetric", False)
    return sp.Permutation(problem.n, problem.cost, matters="neighbour" if symmetric else matters)


def steps(problem, scheme, count):
    """Where it stands after each single try."""
    run = sp.Run(problem, dataclasses.replace(scheme, tries=1), 1)
    return [run.step().newcomers[0] for _ in range(count)]


@pytest.mark.parametrize("name", COMPILED)
@pytest.mark.parametrize("twin", [False, True])
def test_each_step_is_one_small_change_with_its_true_cost(name, twin):
    problem = COMPILED[name]
    walk = steps(in_python(problem) if twin else problem, sp.rival("annealing"), 200)
    assert all(at.cost == pytest.approx(problem.cost(at.solution)) for at in walk)
    changed = {7 - b.shared(a) for a, b in itertools.pairwise(walk)}
    assert changed - {0} == {3 if name == "one-way" else 2}


@pytest.mark.parametrize("twin", [False, True])
def test_the_climber_never_goes_up_but_to_start_afresh(twin):
    problem = in_python(COMPILED["qap"]) if twin else COMPILED["qap"]
    costs = [at.cost for at in steps(problem, sp.rival("hill climber", patience=2), 400)]
    rises = np.flatnonzero(np.diff(costs) > 0)
    assert len(rises) > 1  # and each comes after exactly 2 × 21 tries in vain
    assert all(
        len(set(costs[t - 42 : t + 1])) == 1 < len(set(costs[t - 43 : t + 1])) for t in rises
    )


@pytest.mark.parametrize("twin", [False, True])
def test_annealing_at_a_steady_temperature_visits_solutions_as_boltzmann_says(twin):
    problem = sp.QAP(distances=D[:3, :3], flows=F[:3, :3])
    scheme = sp.rival("annealing", heat=1, span=10**12)
    run = sp.Run(in_python(problem) if twin else problem, scheme, 1).step(20)
    seen = [tuple(run.step().newcomers[0].solution) for _ in range(1000)]
    orders = list(itertools.permutations(range(3)))
    costs = np.array([problem.cost(order) for order in orders])
    weights = np.exp(-costs / run.algorithm.temperature)
    counts = [seen.count(order) for order in orders]
    assert stats.chisquare(counts, 1000 * weights / weights.sum()).pvalue > 1e-3


@pytest.mark.parametrize("twin", [False, True])
def test_the_temperature_falls_to_a_tenth_in_rounds_that_double(twin):
    problem = in_python(COMPILED["tsp"]) if twin else COMPILED["tsp"]
    scheme = dataclasses.replace(sp.rival("annealing", heat=0.5, span=40), tries=1)
    run, shares = sp.Run(problem, scheme, 1).step(101), []
    for tries in 20, 20, 40, 40:
        annealing = run.step(tries).algorithm
        shares.append(annealing.temperature / annealing.typical / 0.5)
    assert shares == pytest.approx([0.1**0.5, 0.1, 0.1**0.5, 0.1])


def test_a_rival_that_is_assigned_goes_on_from_where_the_last_one_stood():
    rival = sp.rival("annealing", heat=0.5)
    whole, cut = (sp.Run(sp.load("nug12"), rival, 1).step(20) for _ in range(2))
    cut.scheme = cut.scheme.replace(name="renamed")  # it keeps its place and its temperature
    assert np.array_equal(whole.step(30).newcomers[0].solution, cut.step(30).newcomers[0].solution)
    cut.scheme = sp.rival("hill climber")
    assert cut.algorithm.cost == whole.algorithm.cost >= cut.step().algorithm.cost
    cut.step(20).scheme = rival
    assert cut.step(20).algorithm.temperature > 0


def test_a_new_walk_is_stored_under_its_version_and_its_own_parameters():
    @dataclasses.dataclass(kw_only=True)
    class Threshold(type(sp.rival("hill climber"))):
        threshold: float = 1.0

    def key(version, threshold):
        walk = Threshold(threshold=threshold)
        walk.version = version
        return study.Setting(COMPILED["tsp"], walk).key(9)

    assert len({key(1, 1), key(2, 1), key(1, 2), key(1, 1)}) == 3


def test_a_rival_has_only_its_own_parameters():
    climber = sp.rival("hill climber")
    assert climber.parameter_names() == ["patience"]
    assert not [name for name in ("alpha", "heat", "improve", "revision") if hasattr(climber, name)]


def test_a_problem_without_a_feasible_of_its_own_has_no_constraints():
    class Bits(sp.problems.Problem):
        n, values = 3, np.arange(2)
        cost = staticmethod(sum)

        def check(self, solution, partial=False):
            return np.asarray(solution)

    class Sparse(Bits):
        def feasible(self, partial):
            return np.array([True, not partial.any()])

    assert (Bits().has_constraints, Sparse().has_constraints) == (False, True)


# Not results but tripwires: users' stores and seeds rest on them.
PINNED = {
    "random search": ["290dfcd1", 1060551, 28476, 93, 70],
    "hill climber": ["7374e67b", 784732, 26744, 26, 52],
    "annealing": ["8200ae0d", 944161, 26832, 40, 19],
}


@pytest.mark.parametrize("kind", PINNED)
def test_a_rival_keeps_its_key_and_its_runs(kind):
    def cost(x):
        return np.arange(len(x)) ** 2 @ x % 97

    knapsack = sp.Discrete(9, range(3), cost, feasible=lambda partial, x: partial.sum() + x < 7)
    field = sp.load("berlin52"), sp.load("nug12"), sp.Permutation(9, cost), knapsack
    runs = [sp.Run(problem, sp.rival(kind), 1).step(40) for problem in field]
    key = study.Setting(field[0], sp.rival(kind)).key(100)[:8]
    assert [key, *(int(run.history.sum() + run.newcomers[0].cost) for run in runs)] == PINNED[kind]


def test_random_search_is_uniform():
    walk = steps(sp.QAP(distances=D[:3, :3], flows=F[:3, :3]), sp.rival("random search"), 900)
    counts = np.unique([at.solution for at in walk], axis=0, return_counts=True)[1]
    assert len(counts) == 6 and stats.chisquare(counts).pvalue > 1e-3


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", ["berlin52", "br17", "nug12"])
def test_evaluations_are_counted_openly_and_cutting_changes_nothing(kind, name):
    problem, scheme = sp.load(name), sp.rival(kind)
    result = sp.solve(problem, scheme, 300, 1)
    assert result.evaluations == 3000 and result.cost == problem.cost(result.solution)
    assert (
        (result.incremental == 0) if kind == "random search" else (2950 < result.incremental < 3000)
    )
    cut = sp.Run(problem, scheme, 1).step(7).step(evaluations=930).step(200)
    coarse = sp.solve(problem, dataclasses.replace(scheme, tries=1000), 3, 1)
    assert (cut.history == result.history).all() and coarse.cost == result.cost


@pytest.mark.parametrize("kind", KINDS)
def test_on_any_problem_each_evaluation_is_a_call_with_a_feasible_solution(kind):
    calls = []

    def cost(x):
        return calls.append(x) or -x.sum()

    light = sp.Discrete(5, [0, 1], cost, feasible=lambda partial, x: partial.sum() + x <= 2)
    result = sp.solve(light, sp.rival(kind), 15, 1)
    assert result.cost == -2 == -max(map(sum, calls)) and result.evaluations == len(calls)
    assert -2 <= sp.solve(sp.Continuous(cost, [(0, 1)] * 2), sp.rival(kind), 15, 1).cost < -1.7


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: sp.rival("tabu"), "a rival must be one of"),
        (lambda: sp.rival("hill climber", heat=1), "has no parameter 'heat'"),
        (lambda: sp.rival("annealing", heat=0), "above 0"),
        (lambda: sp.rival("annealing").replace(w_r=1), "has no parameter 'w_r'"),
        (lambda: sp.solve(COMPILED["tsp"], sp.rival("annealing"), improve=True), "'improve'"),
        (lambda: study.grid("nug12", [1], heat=[1]), "heat would have no effect"),
        (lambda: study.grid("nug12", ["annealing"], w_r=[1]), "w_r would have no effect"),
        (lambda: study.Study(study.grid("nug12", 1), 2, 5, seconds=1), "give one budget"),
        (lambda: study.Study(study.grid("nug12", 1), seconds=1, store="s"), "no place in a store"),
        (lambda: views.Playground("nug12", sp.rival("annealing")), "put it in a Race"),
        (lambda: views.Race("nug12", seconds=0), "above 0"),
    ],
)
def test_what_cannot_be_obeyed_is_refused(make, words):
    with pytest.raises(ValueError, match=words):
        make()


def test_a_study_by_evaluations_is_stored_and_counts_nothing_beyond_its_budget(tmp_path):
    algorithms = [1, "Hill-Climber", sp.variant(5, k_new=7), sp.variant(5, improve=True)]
    settings = study.grid("nug12", algorithms, patience=[1, 2])
    found = study.Study(settings, 2, evaluations=995, store=tmp_path / "s").run(progress=False)
    frame = found.frame()
    assert len(settings) == 5 and (frame["evaluations"] == 995).all()
    for setting, row, done in zip(
        settings[:4], frame[::2].itertuples(), [99, 99, 99, 142], strict=False
    ):
        assert row.cost == sp.solve(setting.problem, setting.scheme, done, row.seed).cost
    assert (frame["cost"][-2:] == math.inf).all()  # its first iteration needs more
    again = study.Study(settings, 2, evaluations=995, store=tmp_path / "s")
    assert again.curves().equals(found.curves()) and again.curves().columns[-1] == 995
    assert (check := again.spot_check(4, seed=1))["cost"].equals(check["cost_again"])
    assert study.Study(settings, 2, 995, store=tmp_path / "s").missing == 10


def test_time_to_target_keeps_the_runs_that_miss():
    found = study.Study(study.grid("nug12", [KINDS[0], KINDS[1]]), 6, 40).run(progress=False)
    frame = found.time_to_target(620)
    for setting, rows in zip(found.settings, (frame[:6], frame[6:]), strict=True):
        for row in rows.itertuples():
            run = sp.solve(setting.problem, setting.scheme, 40, row.seed, target=620)
            assert row.needed == (run.iterations if run.cost <= 620 else math.inf)
    shares = [np.isfinite(rows["needed"]).mean() for rows in (frame[:6], frame[6:])]
    lines = table_plots.time_to_target(found, 620).lines
    assert [line.get_ydata()[-1] for line in lines] == shares and shares[0] < shares[1]


def test_a_timed_study_and_a_timed_race_stop_by_the_clock(monkeypatch):
    """On this clock, each iteration takes 1/1024 of a second and all else takes none."""
    now, record = [0.0], Pace.record

    def ticking(pace, done, cost):
        now[0] += done / 1024
        record(pace, done, cost)

    monkeypatch.setattr(Pace, "record", ticking)
    monkeypatch.setattr("time.perf_counter", lambda: now[0])
    problem, schemes = sp.load("lipa60a"), [sp.variant(1), sp.rival("annealing", span=10**5)]
    found = study.Study(study.grid(problem, schemes), 1, seconds=0.1).run(progress=False)
    raced = views.Race(problem, schemes, seconds=0.1, seeds=1).costs().values()
    rows = found.frame().itertuples()
    for scheme, count, row, [cost] in zip(schemes, [1020, 102_000], rows, raced, strict=True):
        assert row.cost == sp.solve(problem, scheme, seed=row.seed, evaluations=count).cost
        assert cost == sp.solve(problem, scheme, seed=1, evaluations=count).cost


def test_a_race_by_evaluations_shows_what_solve_gives_and_what_it_cost():
    problem, schemes = sp.load("nug12"), [sp.variant(1), sp.rival("annealing")]
    race = views.Race(problem, schemes, evaluations=600, seeds=2, sliders=["w_total"])
    race.do_slider("w_total", 3)
    expected = [sp.variant(1, w_total=3), schemes[1]]
    for scheme, costs in zip(expected, race.costs().values(), strict=True):
        assert costs.tolist() == [sp.solve(problem, scheme, 60, seed).cost for seed in (1, 2)]
    race.do_seek(30)
    assert race.frame()["spent"] == [[300, 0], [300, 299]]
