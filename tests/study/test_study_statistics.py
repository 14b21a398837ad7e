import csv
import io
import itertools
import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import sppbo_core as sp
from sppbo_core.study import Study, grid, s_matrix, tune
from sppbo_core.study.statistics import p_value


def frame_of(**costs):
    rows = [
        ("x", name, repeat, cost)
        for name, runs in costs.items()
        for repeat, cost in enumerate(runs)
    ]
    return pd.DataFrame(rows, columns=["instance", "algorithm", "repeat", "cost"])


def test_p_is_the_share_of_all_sign_patterns():
    differences = np.array([-9, -7, 2, -4, -12, 1, -5, -6])
    ranks = np.abs(differences).argsort().argsort() + 1
    sums = np.array(list(itertools.product([0, 1], repeat=8))) @ ranks
    p = s_matrix(frame_of(a=100 + differences, b=[100] * 8)).p
    assert p.loc["a", "b"] == (sums <= 3).mean() == 5 / 256
    assert p.loc["b", "a"] == (sums >= 3).mean()


@pytest.mark.parametrize(("rows", "divisor", "needed"), [(2, 2, 8), (3, 6, 10), (7, 42, 13)])
def test_a_clean_sweep_earns_a_mark_from_the_needed_repeats_on(rows, divisor, needed):
    def matrix(n):
        return s_matrix(frame_of(**{f"a{i}": (i + 1) * np.arange(1, n + 1) for i in range(rows)}))

    enough, too_few = matrix(needed), matrix(needed - 1)
    assert enough.threshold == 0.01 / divisor
    assert (enough.marks.to_numpy() == np.triu(np.ones((rows, rows)), 1)).all()
    assert too_few.p.to_numpy().min() >= too_few.threshold
    assert not too_few.marks.any(axis=None)
    assert "Too few repeats" in too_few.format("html")
    assert "Too few" not in enough.format("html")


def test_one_round_trip_in_two_directions_earns_no_mark_and_misses_no_target():
    problem = sp.TSP.from_coordinates(np.random.default_rng(1).random((9, 2)))
    study = Study(grid(problem, [1, "annealing"]), 50, 500).run(progress=False)
    lengths = np.unique(study.costs())
    assert len(lengths) == 2 and lengths[1] - lengths[0] < 1e-15
    for paired in True, False:
        assert (s_matrix(study, paired=paired).p.to_numpy() == 1).all()
    assert "2.80 ± 0.00 " in s_matrix(study).format()
    assert np.isfinite(study.time_to_target(lengths[0]).needed).all()
    assert np.isinf(study.time_to_target(lengths[0] - 1e-9).needed).all()


def test_the_last_digit_wins_no_tuning():
    def flat(x):
        return 0.1 + 0.2 if next(calls) < 10 else 0.3

    calls = itertools.count()
    size = {"repeats": 1, "test_repeats": 1, "iterations": 1, "widen": 0}
    tuning = tune(sp.Continuous(flat, [(0, 1)]), 1, w_total=[1, 2, 3], **size).run(progress=False)
    assert tuning.winners().tied[0] == 2


def test_a_small_but_real_difference_counts():
    assert p_value(np.full(10, 1.0), np.full(10, 1 + 1e-11)) == 0.5**10
    assert p_value(np.full(10, 1e15), np.full(10, 1e15 + 1)) == 0.5**10


@pytest.mark.parametrize("paired", [True, False])
def test_a_missing_run_is_an_error_and_unsigned_costs_do_not_wrap(paired):
    with pytest.raises(ValueError, match="1 of the 6 costs are NaN"):
        p_value([1, 2, math.nan], [4, 5, 6], paired)
    low = np.arange(20, dtype=np.uint32)
    assert p_value(low, low + 5, paired) == p_value(low * 1.0, low + 5.0, paired) < 0.05


@pytest.mark.parametrize("few", [2, 5, 8])
def test_few_runs_against_many_get_the_exact_p(few):
    assert p_value(range(few), range(10, 40), False) == pytest.approx(1 / math.comb(30 + few, few))
    assert p_value([1] * 30, [2] * few, False) == pytest.approx(1 / math.comb(30 + few, few))
    some, many = np.split(np.random.default_rng(few).random(few + 60), [few])
    for a, b in (some, many), (many, some):
        expected = stats.mannwhitneyu(a, b, alternative="less", method="exact").pvalue
        assert p_value(a, b, False) == pytest.approx(expected)


def test_tied_differences_do_not_cost_a_clean_sweep_its_mark():
    assert p_value(np.zeros(15), np.array([1.0, *range(1, 15)])) == 0.5**15
    assert p_value(np.zeros(15), np.array([0.0, 1, *range(1, 14)])) == 0.5**14


@pytest.mark.parametrize("runs", [26, 50, 51, 300])
@pytest.mark.parametrize("spread", [4, 60, 10**9], ids=["draws", "ties", "neither"])
def test_with_many_runs_p_is_scipys(runs, spread):
    rng = np.random.default_rng(runs)
    for lead in 0, spread // 4, spread:
        a, b = rng.integers(spread, size=(2, runs)).astype(float)
        if np.count_nonzero(a != b + lead) > 25:
            expected = stats.wilcoxon(a - b - lead, alternative="less").pvalue
            assert p_value(a, b + lead) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("runs", [5, 9, 12])
@pytest.mark.parametrize("spread", [3, 12, 10**9], ids=["draws", "ties", "neither"])
def test_with_few_runs_p_is_that_of_scipys_permutation_tests(runs, spread):
    a, b = np.random.default_rng(runs).integers(spread, size=(2, runs)).astype(float)
    every_way = stats.PermutationMethod(n_resamples=np.inf)
    expected = stats.wilcoxon((a - b)[a != b], alternative="less", method=every_way).pvalue
    assert p_value(a, b) == pytest.approx(expected)
    expected = stats.mannwhitneyu(a[:7], b[:6], alternative="less", method=every_way).pvalue
    assert p_value(a[:7], b[:6], paired=False) == pytest.approx(expected)


@pytest.mark.parametrize("runs", [26, 50, 300])
@pytest.mark.parametrize("spread", [4, 60, 10**9], ids=["draws", "ties", "neither"])
def test_with_many_unpaired_runs_p_is_scipys(runs, spread):
    a, b = np.random.default_rng(runs).integers(spread, size=(2, runs)).astype(float)
    for lead in 0, spread // 4, spread:
        expected = stats.mannwhitneyu(a, b[3:] + lead, alternative="less").pvalue
        assert p_value(a, b[3:] + lead, paired=False) == pytest.approx(expected, rel=1e-9, abs=0)


def test_runs_are_paired_by_the_pooled_labels_in_any_order():
    """a wins every pair by a little, while the pooled setting moves the costs by a lot."""
    rows = [
        (name, w, repeat, 1000 * w + 50 * repeat + (name == "b") * (1 + repeat + 7 * w))
        for name, w, repeat in itertools.product("ab", range(3), range(5))
    ]
    frame = pd.DataFrame(rows, columns=["algorithm", "w", "repeat", "cost"])
    frame = frame.assign(gap=frame.cost / 2).sample(frac=1, random_state=0)
    assert s_matrix(frame).p.loc["a", "b"] == 2.0**-15
    assert not s_matrix(frame, paired=False).marks.any(axis=None)


def test_rows_may_each_have_their_own_setting():
    frame = frame_of(a=range(9), b=range(10, 28, 2))
    frame.insert(2, "w_total", frame.algorithm.map({"a": 3, "b": np.nan}))
    assert s_matrix(frame).marks.loc["a", "b"]
    assert s_matrix(frame, ["algorithm", "w_total"]).frame().better_than.tolist() == ["2", ""]


@pytest.mark.filterwarnings("error")
def test_ties_infinite_costs_and_unfinished_rows():
    matrix = s_matrix(frame_of(a=[1] * 20, b=[1] * 21, c=[np.inf] * 20, d=[np.inf] * 19 + [5]))
    assert matrix.pairs == 20
    assert matrix.frame().better_than.tolist() == ["3 4", "3 4", "", ""]
    assert "inf" in repr(matrix)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda f: f.assign(instance=f.repeat), "differ in instance"),
        (lambda f: f.assign(iterations=[5, 5, 9, 9]), "differ in iterations"),
        (lambda f: pd.concat([f, f]), "same labels and repeat"),
        (lambda f: f.head(2), "two rows or more"),
        (lambda f: f.head(0), "two rows or more"),
        (lambda f: f.drop(columns="cost"), "no column 'cost'"),
        (lambda f: f.assign(cost=[1, 2, 3, None]), "gaps"),
        (lambda f: f.assign(repeat=range(4)), "no repeat"),
        (lambda f: pd.concat([pd.Series([1, 2, 1, 1], name="k"), f], axis=1), "different values"),
    ],
)
def test_runs_that_do_not_belong_together_are_refused(change, words):
    with pytest.raises(ValueError, match=words):
        s_matrix(change(frame_of(a=[1, 2], b=[3, 4])))


def test_a_users_text_stays_text_in_every_format():
    name = "=1+1 <b>|$x_1$ & 5% \\end{table}"
    matrix = s_matrix(frame_of(**{name: [1, 2], "b": [3, 4]}))
    assert name in matrix.format("text")
    assert "&lt;b&gt;" in matrix.format("html")
    assert r"\<b\>\|\$x_1\$" in matrix.format("markdown")
    assert r"\$x\_1\$ \& 5\% \textbackslash{}end\{table\}" in matrix.format("latex")
    assert list(csv.reader(io.StringIO(matrix.format("csv"))))[1][0] == "'" + name


@pytest.mark.parametrize("seed", range(20))
def test_p_with_ties_is_the_share_of_all_ways_to_deal_the_runs(seed):
    a, b = np.random.default_rng(seed).integers(0, 4, (2, 6)).astype(float)

    def ranks(values):
        return np.array([(values < v).sum() + ((values == v).sum() + 1) / 2 for v in values])

    d = (a - b)[a != b]
    sums = np.array(list(itertools.product([0, 1], repeat=len(d)))) @ ranks(abs(d))
    assert p_value(a, b) == pytest.approx((sums <= ranks(abs(d))[d > 0].sum()).mean())
    both = ranks(np.concatenate([a, b]))
    sums = np.array([sum(dealt) for dealt in itertools.combinations(both, 6)])
    assert p_value(a, b, paired=False) == pytest.approx((sums <= both[:6].sum()).mean())


def test_many_runs_get_the_normal_approximation_but_many_draws_do_not():
    a, b = np.zeros(60), np.arange(1.0, 61)
    z = (60 * 61 / 4) / (60 * 61 * 121 / 24) ** 0.5
    assert p_value(a, b) == pytest.approx(math.erfc(z / 2**0.5) / 2, rel=1e-6, abs=0)
    z = (60 * 60 / 2 - 0.5) / (60 * 60 * 121 / 12) ** 0.5
    assert p_value(b, b + 100, False) == pytest.approx(math.erfc(z / 2**0.5) / 2, rel=1e-6, abs=0)
    assert p_value(a, np.where(b <= 4, 1.0, 0.0)) == 1 / 16
    assert p_value(a[:25], np.ones(25)) == 0.5**25
    assert p_value(a[:25], np.ones(25), paired=False) == 1 / math.comb(50, 25)


@pytest.mark.parametrize("paired", [True, False])
@pytest.mark.parametrize("runs", [6, 7, 8, 12, 13])
def test_possible_p_and_marks_agree_for_tied_runs(runs, paired):
    matrix = s_matrix(frame_of(**{f"a{i}": [i] * runs for i in range(7)}), paired=paired)
    least = 0.5**runs if paired else 1 / math.comb(2 * runs, runs)
    assert matrix.p.to_numpy().min() == least
    assert matrix.possible == matrix.marks.any(axis=None) == (least < 0.01 / 42)


def test_a_p_on_the_threshold_earns_no_mark():
    frame = frame_of(a=[1, 2, 3], b=[2, 4, 6])
    on, below = (s_matrix(frame, level=level) for level in (0.25, 0.26))
    assert (on.possible, on.marks.loc["a", "b"]) == (False, False)
    assert (below.possible, below.marks.loc["a", "b"]) == (True, True)


@pytest.mark.parametrize("level", [0.0, 1.0, 1.5, 5, "0.01"])
def test_a_level_is_a_probability(level):
    with pytest.raises(ValueError, match="level must be"):
        s_matrix(frame_of(a=[1], b=[2]), level=level)


def test_26_tied_runs_get_the_approximation():
    assert p_value(np.zeros(26), np.ones(26)) == pytest.approx(
        math.erfc(13**0.5) / 2, abs=0, rel=1e-6
    )


def test_the_printed_matrix_by_hand():
    sheet = s_matrix(frame_of(a=[1] * 8, b=[20] * 8)).sheet()
    assert (sheet.header, sheet.left) == (["#", "algorithm", "mean ± SD", "1", "2"], 2)
    assert [[entry.text for entry in row] for row in sheet.blocks[0]] == [
        ["1", "a", "1.00 ± 0.00", "-", "X"],
        ["2", "b", "20.00 ± 0.00", "-", "-"],
    ]
    assert "0.00100 ± 0.00141" in repr(s_matrix(frame_of(a=[0, 0.002], b=[1, 1])))
