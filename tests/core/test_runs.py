"""Stopping, interrupting, the ends of the sliders, and problems of the user's."""

import copy
import itertools
import threading

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sppbo_core as sp
from sppbo_core import engines, pace
from sppbo_core.kernels import loop

BERLIN = sp.load("berlin52")


@pytest.fixture
def clock(monkeypatch):
    """A clock by which each iteration of a kernel takes a millisecond. It lists their pieces."""
    pieces, advance = [], engines.SchemeEngine.advance

    def timed(self, memory, log, count, target):
        advance(self, memory, log, count, target)
        pieces.append(count)

    class Time:
        perf_counter = staticmethod(lambda: sum(pieces) / 1000)

    monkeypatch.setattr(engines.SchemeEngine, "advance", timed)
    monkeypatch.setattr(pace, "time", Time)
    return pieces


def test_a_target_stops_at_the_first_iteration_that_meets_it():
    history = sp.solve(BERLIN, iterations=300, seed=1).history
    result = sp.solve(BERLIN, seed=1, target=history[-1])
    assert 1 < result.iterations == history.argmin() + 1
    assert result.cost == history[-1] == BERLIN.cost(result.solution)
    assert sp.solve(BERLIN, iterations=7, seed=1, target=0).iterations == 7


def test_a_time_limit_is_kept_and_python_is_back_often_enough_for_an_interrupt(clock):
    assert sp.solve(BERLIN, seconds=0.7305, seed=1).iterations == 731
    assert max(clock) <= 50
    assert sp.solve(BERLIN, seconds=0).iterations == 1


@pytest.mark.filterwarnings("ignore:IProgress")
def test_only_a_long_run_shows_progress(clock, capsys):
    sp.Run(BERLIN).step()
    sp.solve(BERLIN, iterations=1000)
    sp.solve(BERLIN, iterations=3000, progress=False)
    assert capsys.readouterr() == ("", "")
    sp.solve(BERLIN, iterations=3000)
    out, err = capsys.readouterr()
    assert "/3000" in err and not out


def test_an_interrupt_leaves_the_run_as_it_would_have_been(monkeypatch):
    run, advance = sp.Run(BERLIN, sp.variant(4), seed=1), engines.SchemeEngine.advance

    def interrupted(*args):
        advance(*args)
        if run.iteration:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(engines.SchemeEngine, "advance", interrupted)
        run.step(100)
    assert 0 < run.iteration < 100
    run.step(100 - run.iteration)
    whole = sp.solve(BERLIN, sp.variant(4), 100, seed=1)
    assert run.random_share.tolist() == whole.random_share.tolist()


def test_a_copy_goes_on_by_itself():
    run = sp.Run(BERLIN, seed=1).step(9).step(1)
    same, other = copy.copy(run), copy.deepcopy(run)
    other.scheme = other.scheme.replace(beta=0)
    for each in run, same, other:
        each.step(5)
    assert run.random_share.tolist() == same.random_share.tolist() != other.random_share.tolist()
    assert run.sample(0, 3).tolist() == same.sample(0, 3).tolist()


def test_runs_on_threads_are_independent():
    def job(seed):
        shares[seed] = sp.solve(BERLIN, sp.variant(7), 400, seed).random_share.tolist()

    shares = {}
    threads = [threading.Thread(target=job, args=[seed]) for seed in range(4)]
    for act in threading.Thread.start, threading.Thread.join:
        for thread in threads:
            act(thread)
    together = dict(shares)
    for seed in range(4):
        job(seed)
    assert together == shares and shares[0] != shares[1]
    assert loop.iterate.targetoptions["nogil"]


WEIGHT = st.sampled_from([0, 5e-324, 1e-30, 0.01, 1, 1e4, 1e300])
POWER = st.sampled_from([0, 1e-9, 0.5, 1, 1, 5, 50, 1e4])


@st.composite
def problems(draw):
    n, rng = draw(st.integers(2, 9)), np.random.default_rng(draw(st.integers(0, 99)))
    scale, most = draw(st.sampled_from([1, 0.1, 1e-100, 1e100])), draw(st.sampled_from([1, 3, 99]))
    a, b = rng.integers(0, most, (2, n, n)) * scale
    kind = draw(st.sampled_from(["points", "matrix", "qap", "symmetric qap"]))
    if "qap" in kind:
        return sp.QAP(distances=a + a.T if "symmetric" in kind else a, flows=b)
    return sp.TSP.from_coordinates(a[:, :2]) if kind == "points" else sp.TSP(a * (1 - np.eye(n)))


@settings(max_examples=400)
@pytest.mark.filterwarnings("error")
@given(problems(), st.integers(1, 7), WEIGHT, WEIGHT, WEIGHT, POWER, POWER, st.integers(1, 3))
def test_the_ends_of_the_sliders(problem, which, w_r, w_total, w_elite, alpha, beta, k):
    weights = {"w_r": w_r, "w_total": w_total, "w_elite": w_elite}
    run = sp.Run(problem, sp.variant(which, alpha=alpha, beta=beta, k=k, k_new=k, **weights), 1)
    for new in run.step(8).newcomers:
        assert sorted(new.solution) == list(range(problem.n))
        assert new.cost == problem.cost(new.solution)
    assert (np.diff(run.history) <= 0).all() and run.history[-1] == problem.cost(run.solution)
    assert ((run.random_share >= 0) & (run.random_share <= 1)).all()
    for length in range(problem.n):
        p = run.probabilities(0, run.solution[:length])
        assert p.sum() == pytest.approx(1) and not p[run.solution[:length]].any()


@given(st.integers(0, 999), st.sampled_from([1, 0.37]), st.booleans(), st.booleans())
def test_the_qaps_short_sum_is_the_double_sum(seed, scale, symmetric, swapped):
    rng = np.random.default_rng(seed)
    a = np.where(rng.random((7, 7)) < 0.7, seed % 3, rng.integers(0, 10**6, (7, 7))) * scale
    b = rng.integers(0, 10**6, (7, 7))
    d, f = (a, b + b.T if symmetric else b)[:: -1 if swapped else 1]
    for new in sp.Run(sp.QAP(distances=d, flows=f), seed=seed).step().newcomers:
        s = new.solution
        plain = sum(d[i, j] * f[s[i], s[j]] for i, j in itertools.product(range(7), repeat=2))
        assert new.cost == (plain if scale == 1 else pytest.approx(plain, rel=1e-12))


@pytest.mark.parametrize("which", range(1, 8))
def test_each_variant_finds_the_enumerated_optimum_of_a_tiny_instance(which):
    d = np.random.default_rng(3).integers(1, 99, (7, 7)) * (1 - np.eye(7))
    tours = ((0, *rest) for rest in itertools.permutations(range(1, 7)))
    least = min(d[tour, np.roll(tour, -1)].sum() for tour in tours)
    assert sp.solve(sp.TSP(d), sp.variant(which, w_total=1, beta=1), 200, seed=1).cost == least


def test_a_discrete_problem_by_hand():
    problem = sp.Discrete(2, "abc", lambda s: 0, feasible=lambda done, value: value not in done)
    scheme = sp.Scheme([sp.Population("p", "recent", "global", 2, size=2)], w_r=1)
    run = sp.Run(problem, scheme, seed=1).fill("p", [["a", "b"], ["a", "c"]])
    assert run.probabilities(0, []) == pytest.approx([5 / 7, 1 / 7, 1 / 7])
    assert run.probabilities(0, ["b"]) == pytest.approx([1 / 4, 0, 3 / 4])
    assert all(first != second for first, second in run.sample(0, 50))


def test_a_continuous_problem_copies_or_draws_from_its_interval():
    problem = sp.Continuous(lambda x: (x**2).sum(), [(2, 4)])
    scheme = sp.Scheme([sp.Population("p", "best", "global", 3)], w_r=1)
    x = sp.Run(problem, scheme, seed=1).fill("p", [[2.5]]).sample(0, 2000)[:, 0]
    fresh = x[x != 2.5]
    assert len(fresh) == pytest.approx(500, abs=5 * (2000 * 3 / 16) ** 0.5)
    assert fresh.min() >= 2 and fresh.max() <= 4 and fresh.mean() == pytest.approx(3, abs=0.13)
    assert sp.solve(problem, scheme, 100, seed=1).cost < 2.1**2


def test_a_cost_function_that_fails_is_named_and_the_run_goes_on():
    answers = itertools.chain([1] * 15, [None], itertools.repeat(0))
    run = sp.Run(sp.Discrete(2, [0, 1], lambda s: next(answers)), seed=1)
    with pytest.raises(ValueError, match="cost must return a number, but gave None"):
        run.step(5)
    assert run.step().history.tolist() == [1, 0]
