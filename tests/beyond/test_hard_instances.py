"""Clustered cities and huge penalties, against trying every move."""

import itertools
from fractions import Fraction

import numpy as np
import pytest

import sppbo_core as sp
from sppbo_core.views.playground.timeline import of_first_revision


def towns(seed, symmetric):
    """Each town has more stops than a neighbour list holds."""
    rng = np.random.default_rng(seed)
    stops = (rng.random((5, 2)) * 1000).repeat(43, 0) + rng.random((215, 2))
    d = sp.TSP.from_coordinates(rng.permutation(stops)).distances
    return sp.TSP(d if symmetric else d * rng.uniform(1, 1.2, d.shape))


def best_saving(problem, tour):
    """Of all ways to cut the legs after three positions i < j < k, and to join the pieces again."""
    d, after, best = problem.distances, np.roll(tour, -1), 0.0
    for i in range(len(tour) - 2):
        j, k = np.add(np.triu_indices(len(tour) - i - 1, 1), i + 1)
        start, end, one, two = tour[i], after[k], (after[i], tour[j]), (after[j], tour[k])
        dropped = d[start, one[0]] + d[one[1], two[0]] + d[two[1], end]
        ways = [(two, one)]
        for a, b in itertools.product([1, -1], repeat=2) if problem.symmetric else ():
            ways += [(one[::a], two[::b]), (two[::a], one[::b])]
        for first, second in ways:
            added = d[start, first[0]] + d[first[1], second[0]] + d[second[1], end]
            best = max(best, (dropped - added).max())
    return best


def forbidding(seed, n, penalty, symmetric, share):
    """A share of all legs is forbidden, and always the one between two closest cities."""
    rng = np.random.default_rng(seed)
    d = rng.integers(1, 100, (n, n)) * 1.0
    forbidden = rng.random((n, n)) < share
    forbidden.flat[(d + 100 * np.eye(n)).argmin()] = True
    d[forbidden] = penalty
    return sp.TSP(np.triu(d) + np.triu(d, 1).T if symmetric else d)


def penalised_qap(seed, n, penalty, where="distances"):
    rng = np.random.default_rng(seed)
    full = rng.integers(1, 10, (n, n)) * 1.0
    sparse = rng.integers(1, 10, (n, n)) * (rng.random((n, n)) < 0.3) * 1.0
    full[0, 1] = full[1, 0] = penalty
    if where == "both":
        full, sparse[2, 3] = full + full.T, penalty
        full[4:6, 4:6] = 0
    if where == "flows":
        return sp.QAP(distances=sparse, flows=full)
    return sp.QAP(distances=full, flows=sparse)


def best_exchange(problem, solution):
    """The least cost that an exchange gives, less the present one. Python's integers are exact."""
    d, f = (np.vectorize(int, [object])(m) for m in (problem.distances, problem.flows))
    costs = [(d * f[np.ix_(solution, solution)]).sum()]
    for pair in map(list, itertools.combinations(range(problem.n), 2)):
        s = solution.copy()
        s[pair] = solution[pair[::-1]]
        costs.append((d * f[np.ix_(s, s)]).sum())
    return Fraction(min(costs) - costs[0], costs[0])


@pytest.mark.parametrize("symmetric", [True, False])
def test_no_move_shortens_the_best_tour_through_towns(symmetric):
    stalled = 0
    for seed in range(3):
        problem, scheme = towns(seed, symmetric), sp.variant(5, k_new=1, beta=0, improve=True)
        run = sp.Run(problem, scheme, seed).step(1 + seed)
        assert run.cost == problem.cost(run.solution)
        assert best_saving(problem, run.solution) < 1e-9
        earlier = sp.Run(problem, of_first_revision(scheme), seed).step(1 + seed)
        stalled += earlier.cost > run.cost + 1
    assert stalled  # or these towns would be no test


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize(("penalty", "share"), [(1e9, 0), (1e15, 0.1), (1e30, 0.7)])
def test_no_move_shortens_the_best_tour_beside_forbidden_legs(symmetric, penalty, share):
    problem = forbidding(1, 60, penalty, symmetric, share)
    run = sp.Run(problem, sp.variant(5, k_new=2, beta=0, improve=True), 1).step(2)
    assert run.cost < penalty and best_saving(problem, run.solution) == 0


@pytest.mark.parametrize("where", ["distances", "flows", "both"])
@pytest.mark.parametrize("penalty", [1e13, 1e15, 1e30])
def test_every_assignment_is_a_local_optimum_beside_a_penalty(penalty, where):
    problem = penalised_qap(0, 12, penalty, where)
    for new in sp.Run(problem, sp.variant(5, k_new=4, improve=True), 1).step(2).newcomers:
        assert best_exchange(problem, new.solution) > -1e-14


def penalised(kind, penalty):
    if kind == "qap":
        return penalised_qap(0, 12, penalty)
    return forbidding(2, 12, penalty, kind == "tsp", 0.04)


@pytest.mark.parametrize("kind", ["tsp", "one-way", "qap"])
@pytest.mark.parametrize("rival", ["hill climber", "annealing"])
def test_a_rival_keeps_count_of_its_cost_beside_a_penalty(kind, rival):
    problem = penalised(kind, 1e30)
    for seed in range(3):
        run = sp.Run(problem, sp.rival(rival), seed)
        for _ in range(60):
            [here] = run.step().newcomers
            assert here.cost == pytest.approx(problem.cost(here.solution), rel=1e-9)
            assert run.cost <= here.cost * (1 + 1e-9)


@pytest.mark.parametrize("compiled", [True, False])
@pytest.mark.parametrize("kind", ["tsp", "one-way", "qap"])
def test_a_penalty_does_not_heat_annealing(kind, compiled):
    problem, overheated = penalised(kind, 1e9), 0
    if not compiled:
        matters = {"tsp": "neighbour", "one-way": "successor", "qap": "position"}[kind]
        problem = sp.Permutation(problem.n, problem.cost, matters=matters)
    for seed in range(4):
        annealing = sp.Run(problem, sp.rival("annealing"), seed).step(11).algorithm
        assert 10 < annealing.typical < 300  # a move changes a few numbers below 100
        overheated += annealing.sizes.mean() > 1e6
    assert overheated  # or no penalty was met


@pytest.mark.parametrize("name", ["burma14", "br17", "berlin52", "nug12", "lipa20a"])
def test_runs_that_share_a_key_are_the_same_in_both_revisions(name):
    problem, scheme = sp.load(name), sp.variant(5, improve=True)
    if scheme.revision_on(problem) == 1:
        one, two = (sp.solve(problem, x, 30, 1) for x in (of_first_revision(scheme), scheme))
        assert (one.history == two.history).all() and one.evaluations == two.evaluations
    else:
        assert name == "berlin52"
