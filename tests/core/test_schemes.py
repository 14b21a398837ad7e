"""The paper's variants and examples, and the checks on parameters."""

import math

import numpy as np
import pytest

import sppbo_core as sp

TABLE_I = {
    1: {"ib": 0.3},
    2: {"ib": 0.15, "pb": 0.075},
    3: {"ib": 0.15, "pp": 0.075},
    4: {"ib": 0.1, "pb": 0.05, "pp": 0.05},
    5: {"pb": 0.15},
    6: {"pp": 0.15},
    7: {"pb": 0.075, "pp": 0.075},
}


def weights(scheme):
    return {population.name: population.weight for population in scheme.populations}


@pytest.mark.parametrize("which", TABLE_I)
def test_table_i(which):
    scheme = sp.variant(which, w_total=1.5, w_elite=0.01, k=5, k_new=10)
    assert weights(scheme) == pytest.approx({"elite": 0.01, **TABLE_I[which]})
    assert scheme.for_problem(sp.load("rat195")).w_r == 1 / 194
    assert (scheme.w_total, scheme.w_elite) == pytest.approx((1.5, 0.01))


def test_unset_means_the_papers_value():
    tsp, qap = (sp.variant(1).for_problem(sp.load(name)) for name in ("rat195", "lipa60a"))
    assert (tsp.alpha, tsp.beta, tsp.k_new, tsp.populations[1].size) == (1, 5, 10, 5)
    assert (qap.alpha, qap.beta, qap.w_r) == (1, 0, 1 / 60)


def test_what_an_sce_sees_in_each_example():
    ib = ["ib"] * 5
    expected = [
        ib,
        ["elite", *ib],
        ["elite", "pp"],
        ["elite", "pb", "pp"],
        ["elite", *ib, "pp"],
        ["elite", *ib, "pb", "pp"],
    ]
    runs = [sp.Run(sp.load("nug12"), sp.example(number), seed=1).step(9) for number in range(1, 7)]
    assert [[name for name, _, _ in run.members(3)] for run in runs] == expected


def test_variants_by_name():
    assert sp.variant("sso-paco") == sp.variant("SPPBO-4") == sp.variant(np.int64(4))
    with pytest.raises(ValueError, match=r"1 to 7.*not 'ACO'"):
        sp.variant("ACO")


@pytest.mark.parametrize("which", range(1, 8))
def test_replace_is_the_same_as_starting_afresh_even_by_way_of_zero(which):
    k = 9 if which <= 4 else None
    moved = sp.variant(which).replace(w_total=0, w_elite=0).replace(w_total=3, w_elite=2, k=k)
    assert weights(moved) == pytest.approx(weights(sp.variant(which, w_total=3, w_elite=2, k=9)))


@pytest.mark.parametrize("value", [-1, math.nan, math.inf, "1", True])
@pytest.mark.parametrize("name", ["w_r", "w_total", "w_elite", "alpha", "beta", "k", "k_new"])
def test_a_bad_parameter_is_named(name, value):
    with pytest.raises(ValueError, match=f"^{name} must"):
        sp.variant(4, **{name: value})
    with pytest.raises(ValueError, match=f"^{name} must"):
        sp.variant(4).replace(**{name: value})


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: sp.Population("p", "oldest", "global", 1), "rule must be"),
        (lambda: sp.Population("p", "best", "local", 1), "range must be"),
        (lambda: sp.Population("p", "best", "global", -1), "the weight of 'p'"),
        (lambda: sp.Scheme([sp.Population("p", "best", "global", 1)] * 2), "two populations"),
        (lambda: sp.Scheme([sp.Population("p", "best", "group", 1, groups=11)]), "11 groups"),
        (lambda: sp.Scheme(prob_v=[0, 0]), "prob_v"),
        (lambda: sp.Scheme().replace(w_rr=1), "no parameter 'w_rr'"),
        (lambda: sp.Run(sp.load("nug12"), sp.Scheme(prob_v=[1, 2])), "12 entries, not 2"),
        (lambda: sp.Run(sp.load("nug12"), sp.Scheme(eta=[[1]])), r"shape \(12, 12\)"),
        (lambda: sp.Run("nug12"), "problem must be"),
        (lambda: sp.Run(sp.load("nug12"), 4), "scheme must be"),
        (lambda: sp.Run(sp.load("nug12"), seed=-1), "seed must be"),
        (lambda: sp.Run(sp.load("nug12")).members(10), "sce must be"),
        (lambda: sp.Run(sp.load("nug12")).probabilities(0, [1, 1]), "1 is repeated"),
        (lambda: sp.solve(sp.load("nug12"), iterations=0), "iterations must be"),
        (lambda: sp.solve(sp.load("nug12"), seconds=-1), "seconds must be"),
        (lambda: sp.solve(sp.load("nug12"), target=math.nan), "target must be"),
        (lambda: sp.scheduled(lambda t: None), "returns a Scheme"),
    ],
)
def test_other_mistakes_are_named(make, message):
    with pytest.raises(ValueError, match=message):
        make()
