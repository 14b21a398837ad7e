"""Problems with a cost function of the user's: compiled, and still the reference rule."""

import itertools
import math

import numba
import numpy as np
import pytest
from scipy import stats

import sppbo_core as sp
from sppbo_core import problems, views
from sppbo_core.engines import known_wheels
from sppbo_core.engines import scheme as engine
from sppbo_core.engines.equation import Equation
from sppbo_core.rules import remove_worst


def bumpy(x):
    return float(
        np.sin(np.arange(1, len(x) + 1) * x.astype(float)).sum().round(1)
    )  # rounded, to make ties


def random_scheme(rng, values):
    rules = "recent", "best", "remove_worst", "diverse", remove_worst
    populations = [
        sp.Population(
            f"p{number}",
            rules[rng.integers(5)],
            str(rng.choice(["global", "personal", "group", "finder", "one"])),
            rng.choice([0, 0.1, 1, 7.5]),
            size=rng.integers(1, 6),
        )
        for number in range(rng.integers(4))
    ]
    extras = {}
    if values and rng.random() < 0.5:
        extras = {
            "eta": rng.choice([0, 0.2, 1, 3], (6, values)),
            "beta": rng.choice([0, 1, 2.5, 400]),
        }
    if values and rng.random() < 0.5:
        extras["prob_v"] = [1, *rng.choice([0, 1, 4], values - 1)]
    w_r, alpha = rng.choice([0, 0.02, 1]), rng.choice([0, 0.5, 1, 1, 2, 900])
    return sp.Scheme(populations, w_r=w_r, alpha=alpha, k_new=rng.integers(2, 5), **extras)


def story(run):
    shelves = [[(m.born, m.sce, m.solution.tolist()) for m in s.members] for s in run.shelves]
    curves = run.history.tolist(), run.random_share.tolist()
    return shelves, curves, run.solution.tolist(), run.messages, run.evaluations


@pytest.mark.parametrize("seed", range(80))
def test_a_seed_gives_the_run_of_the_reference_rule(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    problem = [
        sp.Discrete(6, [5, -1, 2.5, 0.5], bumpy),
        sp.Discrete(6, "cab", lambda word: bumpy(np.array(list(map(ord, word))))),
        sp.Continuous(bumpy, [(-2, 3)] * 5 + [(1, 1)]),
    ][seed % 3]
    first, second = (random_scheme(rng, len(problem.values)) for _ in range(2))

    def steered():
        run = sp.Run(problem, first, seed).step(8)
        run.scheme = second
        return run.step(8)

    compiled = steered()
    assert compiled.state.engine.kind == "vectors"
    monkeypatch.setattr(engine, "kind_of", lambda problem: "other")
    assert story(compiled) == story(steered())


@pytest.mark.parametrize("seed", range(60))
def test_with_a_feasible_function_too_and_that_hears_the_same_questions(seed, monkeypatch):
    rng, asked = np.random.default_rng(seed), []

    def allows(partial, value):
        asked.append((partial.tolist(), value))
        return value not in partial[-2:].tolist()

    values = [[5, -1, 2.5, 0.5], "cabd"][seed % 2]
    problem = sp.Discrete(
        6, values, lambda x: bumpy(np.searchsorted(np.sort(x), x)), feasible=allows
    )
    first, second = (random_scheme(rng, 4) for _ in range(2))

    def steered():
        asked.clear()
        run = sp.Run(problem, first, seed).step(8)
        run.scheme = second
        return story(run.step(8)), run.state.engine.kind, list(asked)

    monkeypatch.setattr(known_wheels, "_MOST_SLICES", 300)  # so that it has to forget, too
    quick = steered()
    assert quick[1] == "constrained"
    monkeypatch.setattr(engine, "kind_of", lambda problem: "other")
    assert (quick[0], "other", quick[2]) == steered()


@pytest.mark.parametrize(
    "problem",
    [
        sp.Discrete(5, range(3), bumpy),
        sp.Continuous(bumpy, [(0, 1)] * 5),
        sp.Permutation(5, bumpy),
        sp.Permutation(5, bumpy, matters="neighbour"),
    ],
)
def test_python_creates_nothing(problem, monkeypatch):
    monkeypatch.delattr(Equation, "creator")
    assert sp.solve(problem, sp.variant(4, alpha=2), 5, seed=1).evaluations == 50


@pytest.mark.parametrize("matters", ["position", "neighbour", "successor"])
@pytest.mark.parametrize("alpha", [1, 2])
def test_a_permutation_is_drawn_by_eq5(matters, alpha):
    """Against the equation written out, for all 24 orders."""
    eta, stored = np.arange(1.0, 17).reshape(4, 4) % 5 + 1, [[0, 1, 2, 3], [2, 0, 3, 1]]
    scheme = sp.Scheme([sp.Population("p", "recent", "global", 1.5, 2)], w_r=0.5, alpha=alpha)
    run = sp.Run(sp.Permutation(4, sum, matters=matters, eta=eta), scheme, 1).fill("p", stored)

    def holds(order, i, j):
        if matters == "position":
            return order[i] == j
        steps = (order.index(j) - order.index(i)) % 4
        return steps == 1 or (steps == 3 and matters == "neighbour")

    def chance(order):
        p = 1 if matters == "position" else 1 / 4
        for step in range(matters != "position", 4):
            i = step if matters == "position" else order[step - 1]
            tau = [0.5 + 1.5 * sum(holds(s, i, j) for s in stored) for j in order[step:]]
            weights = np.array(tau) ** alpha * eta[i, list(order[step:])]
            p *= weights[0] / weights.sum()
        return p

    orders, drawn = list(itertools.permutations(range(4))), run.sample(0, 40_000).tolist()
    expected = [40_000 * chance(order) for order in orders]
    assert stats.chisquare([drawn.count(list(o)) for o in orders], expected).pvalue > 1e-3


def test_a_route_with_a_heuristic_is_the_tsp():
    berlin = sp.load("berlin52")
    with np.errstate(divide="ignore"):
        own = sp.Permutation(52, berlin.cost, matters="neighbor", eta=1 / berlin.distances)
    mine, theirs = (sp.Run(p, sp.variant(4, beta=5), 3).step(40) for p in (own, berlin))
    assert mine.state.engine.kind == "orders"
    assert story(mine)[0] == story(theirs)[0] and (mine.history == theirs.history).all()
    assert sp.variant(1).for_problem(own).beta == 1
    assert sp.variant(1).for_problem(sp.Permutation(3, sum)).beta == 0
    assert views.Playground(own, playing=False).step(2).frame()["bars"]["component"] == 0


def test_a_subclass_of_the_base_class_keeps_its_arguments():
    class Sorting(problems.Permutation):
        def cost(self, solution):
            return int(abs(self.check(solution) - self.values).sum())

    result = sp.solve(Sorting(4, "sorting", 0, "abcd"), iterations=30, seed=1)
    assert result.labelled == list("abcd")


@pytest.mark.parametrize("values", [[-1, 1], [0.5, 7], ["no", "yes"]], ids=str)
def test_a_subclass_of_problem_may_have_any_values(values):
    class Spins(problems.Problem):
        n = 4

        def cost(self, solution):
            return float((solution != self.values[0]).sum())

        def check(self, solution, *, partial=False):
            return np.asarray(solution)

    (spins := Spins()).values = np.array(values)
    run = sp.Run(spins, sp.variant(1)).fill("elite", [values[:1] * 4])
    assert run.probabilities(0, []) == pytest.approx([0.75, 0.25])  # (1 + ½) against ½
    for scheme in sp.variant(1), sp.rival("hill climber"):
        assert "on Spins: cost 0" in repr(sp.solve(spins, scheme, 9, 1))


MAKERS = [
    lambda cost, **more: sp.Discrete(6, range(4), cost, **more),
    lambda cost, **more: sp.Continuous(cost, [(0, 1)] * 6, **more),
    lambda cost, **more: sp.Permutation(6, cost, **more),
]


def weighted(x):
    return (x * np.arange(6)).sum(axis=-1)


@pytest.mark.parametrize("make", MAKERS)
def test_a_jitted_or_a_batched_cost_gives_the_same_run(make):
    shapes = []
    batched = make(lambda rows: shapes.append(rows.shape) or weighted(rows), batch=True)
    jitted = make(numba.njit(lambda x: (x * np.arange(6)).sum()))
    plain, *others = (sp.solve(p, None, 20, 1) for p in (make(weighted), batched, jitted))
    assert all(other.history == pytest.approx(plain.history) for other in others)
    assert shapes == [(10, 6)] * 20 and batched.cost(plain.solution) == plain.cost
    with pytest.raises(ValueError, match="must return 10 numbers"):
        sp.solve(make(lambda rows: 1.0, batch=True), None, 1)


@pytest.mark.parametrize("make", MAKERS)
@pytest.mark.parametrize("fault", [KeyError, math.nan, None, KeyboardInterrupt])
def test_a_failing_cost_leaves_the_run_at_its_last_whole_iteration(make, fault):
    seen = []

    def cost(x):
        seen.append(x.copy())
        if len(seen) != 374:
            return weighted(x)
        x[:] = 0
        if isinstance(fault, type):
            raise fault
        return fault

    run = sp.Run(make(cost), seed=1)
    with pytest.raises(fault if isinstance(fault, type) else ValueError) as caught:
        run.step(50)
    if fault is not KeyboardInterrupt:
        words = " ".join([str(caught.value), *getattr(caught.value, "__notes__", [])])
        assert [float(x) for x in words.split("[")[1][:-1].split()] == seen[373].tolist()
    assert run.iteration == 37
    assert story(run.step(13)) == story(sp.Run(make(weighted), seed=1).step(50))


@pytest.mark.parametrize("make", MAKERS)
def test_a_cost_that_changes_its_argument_gets_one_warning_and_harms_nothing(make):
    def careless(x):
        cost, x[:] = weighted(x), 9
        return cost

    with pytest.warns(UserWarning, match=r"changed its argument \[.+\] to \[9") as caught:
        run = sp.Run(make(careless), seed=1).step(20)
    assert len(caught) == 1 and story(run) == story(sp.Run(make(weighted), seed=1).step(20))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"n": 1}, "n must be"),
        ({"cost": 3}, "cost must be a function"),
        ({"matters": "order"}, "matters must be one of"),
        ({"eta": np.ones((3, 4))}, "eta must have the shape"),
        ({"eta": -np.ones((3, 3))}, "0 or more"),
        ({"labels": "ab"}, "labels must have 3"),
        ({"batch": "yes"}, "batch must be"),
    ],
)
def test_a_bad_permutation_is_refused(options, words):
    with pytest.raises(ValueError, match=words):
        sp.Permutation(**{"n": 3, "cost": sum} | options)
