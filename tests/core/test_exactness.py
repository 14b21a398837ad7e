"""The reference is Eq. 5, and the kernels draw from it on every path."""

import dataclasses

import numpy as np
import pytest
from core.exact import LEVEL, enumerate_solutions, fit_of_ranks, fit_of_solutions, next_choice
from quick import slow_but

import sppbo_core as sp
from sppbo_core.kernels import loop

rng = np.random.default_rng(0)
PROBLEMS = {
    "tsp": sp.TSP.from_coordinates(rng.random((6, 2))),
    "atsp": sp.TSP(rng.integers(4, 12, (6, 6)) * (1 - np.eye(6))),
    "twins": sp.TSP.from_coordinates([(0, 0), (0, 0), (1, 0), (1, 1), (0, 2)]),
    "spread": sp.TSP.from_coordinates([(0, 0), (1e-9, 0), (1, 0), (1.01, 0.1), (1, 0.1)]),
    "qap": sp.QAP(distances=rng.integers(0, 9, (6, 6)), flows=rng.integers(0, 9, (6, 6))),
}
SETTINGS = {
    "paper": {},
    "gentle": {"w_total": 2, "w_elite": 0.3, "beta": 1},
    "no heuristic": {"w_total": 1, "beta": 0},
    "alpha 2": {"alpha": 2, "beta": 1, "w_total": 2, "w_elite": 0.2},
    "alpha 0.5": {"alpha": 0.5, "beta": 1.5},
    "alpha 0": {"alpha": 0, "beta": 2, "w_r": 0},
    "no RANDOM": {"w_r": 0, "beta": 1},
    "no RANDOM, alpha 3": {"w_r": 0, "alpha": 3, "beta": 1},
    "RANDOM alone": {"w_total": 0, "w_elite": 0, "beta": 2},
    "no weight": {"w_r": 0, "w_total": 0, "w_elite": 0, "beta": 2},
    "beta 50": {"beta": 50},
    "underflow": {"alpha": 60, "w_r": 1e-7, "beta": 1},
    "huge": {"w_r": 1e299, "w_total": 1e300, "w_elite": 1e299, "alpha": 2, "beta": 1},
    "prob_v": {"prob_v": [3, 1, 0, 2, 5, 1], "w_total": 1, "beta": 1},
    "prob_v, alpha 2": {"prob_v": [3, 1, 0, 2, 5, 1], "w_total": 1, "alpha": 2, "beta": 1},
    "eta": {"eta": rng.integers(0, 4, (6, 6)), "w_total": 2},
}


def prepared(problem, which=4, elite="global", **settings):
    """A run whose populations are full of different solutions."""
    scheme = sp.variant(which, k=3, k_new=3)
    first, *others = scheme.populations
    scheme = scheme.replace(populations=[dataclasses.replace(first, range=elite), *others])
    run = sp.Run(problem, scheme.replace(w_r=1e3, beta=0), seed=5).step(4)
    for name in {"prob_v", "eta"} & settings.keys():
        settings[name] = np.array(settings[name])[(slice(problem.n),) * np.ndim(settings[name])]
    run.scheme = scheme.replace(**settings)
    return run


@pytest.mark.parametrize("settings", slow_but(SETTINGS, "gentle"))
@pytest.mark.parametrize("name", PROBLEMS)
def test_whole_solutions_follow_eq5(name, settings):
    run = prepared(PROBLEMS[name], **SETTINGS[settings])
    assert fit_of_solutions(run.sample(1, 200_000), enumerate_solutions(run, 1)) > LEVEL
    order = [3, 0, 4, 1]
    for length in range(5):
        exact = next_choice(run, 1, order[:length])
        expected = [float(exact.get(j, 0)) for j in range(run.problem.n)]
        choice = run.choice(1, order[:length])
        np.testing.assert_allclose(choice.probabilities, expected, rtol=1e-9, atol=1e-300)
        np.testing.assert_allclose(sum(choice.sources.values()), choice.probabilities)


@pytest.mark.parametrize("elite", ["finder", "one", "personal"])
@pytest.mark.parametrize("which", [1, 5, 7])
@pytest.mark.parametrize("name", ["tsp", "atsp", "qap"])
@pytest.mark.slow
def test_each_sce_draws_from_its_own_view_in_a_real_step(name, which, elite):
    """`step`, unlike `sample`, serves several SCEs in turn, and after an update."""
    start = prepared(PROBLEMS[name], which, w_total=3, w_elite=2, beta=1, elite=elite)
    state, made = start.state, []
    for seed in range(4000):
        memory = state.memory.copy()
        memory.slots.rng[0] = seed * 2**40
        state.engine.advance(memory, np.empty((9, 2)), 1, -1.0)
        made.append(memory.slots.solution[memory.new_rows].astype(int))
    for sce in range(3):
        assert fit_of_solutions(np.array(made)[:, sce], enumerate_solutions(start, sce)) > LEVEL


@pytest.mark.parametrize("name", ["tsp", "qap"])
@pytest.mark.slow
def test_the_reference_draws_from_eq5(name):
    run = prepared(PROBLEMS[name], w_total=30, beta=2)
    samples = np.array([run.trace(0)[0] for _ in range(2000)])
    assert fit_of_solutions(samples, enumerate_solutions(run, 0)) > LEVEL


@pytest.mark.parametrize("wrong", [{"w_r": 0.21}, {"w_total": 2.1}, {"alpha": 1.03}])
@pytest.mark.parametrize("name", ["tsp", "atsp", "qap"])
@pytest.mark.slow
def test_enumeration_catches_a_slightly_wrong_sampler(name, wrong):
    right = {"w_r": 0.2, "w_total": 2, "w_elite": 0.3, "beta": 1}
    law = enumerate_solutions(prepared(PROBLEMS[name], **right), 1)
    samples = prepared(PROBLEMS[name], **right | wrong).sample(1, 2_000_000)
    assert fit_of_solutions(samples, law) < LEVEL


def large(**settings):
    problem = sp.TSP.from_coordinates(np.random.default_rng(1).random((700, 2)))
    run = sp.Run(problem, sp.variant(4, w_total=1.5, w_elite=0.1), seed=2).step(30)
    run.scheme = run.scheme.replace(**settings)
    return run


@pytest.mark.parametrize("settings", [{}, {"beta": 2}, {"beta": 1, "alpha": 0.5}, {"beta": 0}])
@pytest.mark.slow
def test_far_cities_keep_their_probability(settings):
    run = large(**settings)
    assert fit_of_ranks(run, 3, run.sample(3, 150)) > LEVEL


@pytest.mark.parametrize("listed", [20, 512])
@pytest.mark.slow
def test_ranks_catch_a_lost_tail(listed):
    """A candidate list: cities beyond the nearest `listed` count only if no other is free."""
    run = large(beta=2 if listed == 20 else 1)
    d = run.problem.distances + np.diag([np.inf] * 700)
    eta = np.where(d.argsort(axis=1).argsort(axis=1) < listed, 1, 1e-9) / d
    cut = large(beta=run.scheme.beta, eta=eta)
    assert fit_of_ranks(run, 3, cut.sample(3, 150)) < LEVEL


@pytest.mark.parametrize(
    "settings", ["paper", "gentle", "alpha 2", "no RANDOM", "prob_v", "prob_v, alpha 2"]
)
@pytest.mark.parametrize("name", ["tsp", "qap"])
def test_the_share_of_random_is_what_the_split_by_source_says(name, settings):
    run = prepared(PROBLEMS[name], 1, **SETTINGS[settings])
    state, shares, expected = run.state, [], []
    for seed in range(1500):
        memory, log = state.memory.copy(), np.empty((9, 2))
        memory.slots.rng[0] = seed * 2**40
        state.engine.advance(memory, log, 1, -1.0)
        shares.append(log[4, 1])
    for solution in run.sample(0, 300):
        expected.append(
            np.mean([run.choice(0, solution[:i]).sources["RANDOM"].sum() for i in range(6)])
        )
    error = np.hypot(np.std(shares) / 1500**0.5, np.std(expected) / 300**0.5)
    assert abs(np.mean(shares) - np.mean(expected)) <= 5 * error + 1e-9


def test_one_compilation_serves_everything():
    for problem in PROBLEMS.values():
        for settings in SETTINGS.values():
            prepared(problem, **settings).step(2).sample(0, 2)
    assert len(loop.iterate.signatures) == 1
