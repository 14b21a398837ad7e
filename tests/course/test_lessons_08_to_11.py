"""What the prose of lessons 08 to 11 says, held against their own cells and the shipped runs."""

import json
import re
from functools import cache
from pathlib import Path

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from pytest import approx

import sppbo_core as sp
from sppbo_core import study, views
from sppbo_core.course.lessons import find
from sppbo_core.course.verdicts import Scorecard
from sppbo_core.study.tables import printed

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
ONLY_SHOWS = re.compile(
    r"^(table_plots\.\w+\(.*\);|views\..*|quiz\(.*|predict\(.*|check\(.*)$", re.MULTILINE
)


@cache
def lesson(number):
    """The names that a lesson has defined by its end."""
    cells = json.loads(next(NOTEBOOKS.glob(f"{number}_*")).read_text(encoding="utf-8"))["cells"]
    names = {}
    with mpl.rc_context():
        for cell in cells:
            if cell["cell_type"] == "code":
                exec(ONLY_SHOWS.sub("", "".join(cell["source"])), names)
    plt.close("all")
    return names


def verdicts(number):
    return [verdict.word for verdict in lesson(number)["card"].verdicts.values()]


def as_written(number):
    return [verdict.word for verdict in lesson(number)["card"].as_written.values()]


def marks(table, instance):
    runs = table.study.frame()
    return study.s_matrix(runs[runs.instance == instance]).marks


@pytest.mark.parametrize("number", ["08", "09", "10", "11"])
def test_no_lesson_starts_a_study(number):
    text = next(NOTEBOOKS.glob(f"{number}_*")).read_text(encoding="utf-8")
    assert not re.search(r"\.(run|start)\(", text)


def test_a_verdict_follows_its_cases_and_needs_the_full_experiment():
    card, full, short = Scorecard(), study.table("III"), study.table("III", repeats=49)
    words = [card.judge("<b>", bool, cases, full).word for cases in ([1, 2], [1, 0], [0])]
    assert words == ["Holds", "Holds in part", "Does not hold"]
    assert card.judge("<b>", bool, [1], full, short).word == "Open"
    assert card._repr_html_().count("&lt;b&gt;") == 1


def test_each_reading_gets_its_own_verdict_and_a_lack_of_runs_leaves_it_open():
    card = Scorecard()
    both = card.judge_both("c", dict.get, "ab", {"a": 1, "b": 0}, {"a": 1})
    assert (both.printed.word, both.written.word) == ("Holds in part", "Open")
    assert "b has too few runs" in both._repr_html_()
    card.judge("only printed", bool, [1])
    assert re.findall("<b>(.*?)</b>", card._repr_html_()) == [
        "Holds in part",
        "Open",
        "Holds",
        "Open",
    ]


def test_08_single_runs_disagree_and_the_loop_makes_the_shipped_runs():
    told = lesson("08")
    one, two = (
        np.array([sp.solve(told["problem"], told[name], seed=s).cost for s in range(1, 6)])
        for name in ("one", "two")
    )
    assert 0 < (one < two).sum() < 5
    assert told["costs"].tolist() == told["cell"][:10].tolist()


def test_08_wilcoxon_by_hand():
    told = lesson("08")
    assert (told["w"], (told["every_w"] <= 5).sum()) == (5, 10)


def test_08_the_gap_that_earns_no_mark():
    rows = study.table("III", "lipa60a").frame()
    assert (rows.z.abs() <= 3).all() and not rows.differs_at.any()
    gap = rows["mean"][0] - rows["mean"][1]
    assert (round(gap), round(gap / rows.sd[:2].mean(), 1)) == (15, 0.3)
    rows = study.table("III", "lipa90a").frame()
    assert rows[["mean", "paper_mean"]].diff().iloc[1].round().tolist() == [95, 102]
    assert "2" in rows.paper_better_than[0] and "2" not in rows.better_than[0]


def test_08_false_marks_and_missed_ones():
    def chance(**chosen):
        view, frames = views.Chance(**chosen), []
        for _ in range(5):
            frames.append(view.frame())
            view.do_again()
        misled = np.mean([frame["misled"] for frame in frames])
        return misled, np.mean([frame["found"] or 0 for frame in frames])

    assert 0.19 < chance()[0] < 0.27
    assert chance(algorithms=12)[0] == approx(0.5, abs=0.05)
    assert chance(corrected=True)[0] < 0.017  # 0.01 and three standard errors
    half = find("08.power", "EXERCISES").answer
    assert chance(corrected=True, lead=half)[1] == approx(0.5, abs=0.05)
    assert chance(corrected=True, lead=0.4)[1] < 0.1


def test_08_the_other_test_changes_two_marks():
    changes = {}
    for instance, runs in lesson("08")["both"].groupby("instance"):
        old, new = (study.s_matrix(runs, paired=p).marks.to_numpy() for p in (True, False))
        changes[instance] = (new & ~old).sum(), (old & ~new).sum()
    assert sorted(change for change in changes.values() if any(change)) == [(0, 1), (1, 0)]


def test_08_the_winners_curse():
    told = lesson("08")
    assert (told["reported"].mean(), told["rerun"].mean()) == approx((-18, 0), abs=0.7)
    z = told["cells"].z
    assert ((z > 0).sum(), round(z.mean(), 1)) == (31, 0.7)


def test_09_the_claims_on_table_ii():
    told, part, fails = lesson("09"), "Holds in part", "Does not hold"
    assert verdicts("09")[:4] == ["Holds", part, part, "Holds"]
    assert as_written("09")[:4] == [fails, part, fails, "Holds"]
    rows = told["II"].frame().set_index(["instance", "algorithm"])
    assert (rows.z.abs() <= 3).all()
    assert rows.paper_mean["a280"].idxmin() == "SPPBO-3"
    assert marks(told["II"], "a280").loc["SPPBO-3"].sum() == 6
    assert marks(told["II"], "pr439")["SPPBO-7"].tolist() == [0, 0, 1, 0, 0, 0, 0]
    defeats = sum(marks(told["written"], name) for name in told["TSPS"]).sum()
    assert defeats["SPPBO-5"] == 0
    assert list(defeats.index[defeats == defeats.max()]) == ["SPPBO-3", "SPPBO-4"]
    curves = told["II"].study.curves().loc["rat195"].groupby("algorithm").mean()
    assert curves[1000].iloc[:4].max() < curves[1000].iloc[4:].min()
    assert curves[5000]["SPPBO-7"] < curves[5000].iloc[:4].max()
    means, sent = rows["mean"].unstack(), told["sent"](told["II"])
    assert (means["SPPBO-7"] / means.min(axis=1)).max() < 1.011
    assert (100 * sent["SPPBO-7"] < sent["SPPBO-1"]).all()


def test_09_random_speaks_more_on_the_larger_map_and_less_with_more_weight():
    counts = pd.DataFrame(lesson("09")["counts"])
    assert (counts.pr439 > 1.5 * counts.rat195).all()
    assert (counts.loc[48] < counts.loc[0.75] / 2).all()


def test_09_the_printed_settings_pool_to_the_printed_sd():
    means, sds, _ = zip(*list(printed("X").values())[:3], strict=True)
    squares = 49 * np.square(sds).sum() + 150 * np.var(means)
    assert np.sqrt(squares / 149) == approx(2260, abs=0.5)
    assert np.mean(means) == approx(find("09.pooled", "EXERCISES").answer, abs=0.1)


def test_09_the_claims_on_the_weights():
    told = lesson("09")
    assert verdicts("09")[4:] == ["Holds"] * 4
    assert (told["IV"].frame().z.abs() <= 3).all()
    ours, theirs = told["IV"].unbeaten().to_numpy().T.tolist()
    assert [*ours[:2], ours[2] + ", 24"] == theirs
    assert as_written("09")[4:] == ["Holds", "Holds", "Holds in part", "Open"]
    assert (told["V"].frame().z.abs() <= 3).all()
    means = told["VIII"].frame().set_index(["instance", "algorithm", "w_elite"])["mean"].unstack()
    heavy = means[10] - means[0.1]
    assert heavy["rat195", "SPPBO-1"] > 0 > heavy["pr439"].max()
    square = told["X"].frame().pivot_table("mean", "w_elite", "w_total")
    assert (square.max() - square.min()).idxmax() == 0.75


def test_10_the_claims_on_the_weights():
    told, part = lesson("10"), "Holds in part"
    assert verdicts("10")[4:] == ["Holds", "Holds", part, part, "Holds", "Holds", "Does not hold"]
    assert as_written("10")[4:] == [*verdicts("10")[4:6], "Open", *verdicts("10")[7:]]
    square = told["XII"].frame().pivot_table("mean", "w_elite", "w_total")
    assert (square.mean(axis=1).idxmin(), square.stack().idxmin()) == (10, (1, 24))
    assert square[24][0.1] / square[24][1] == approx(1.0005, abs=5e-5)
    by = ["w_total", "w_elite"]
    one, seven = (study.s_matrix(told[name].study.frame(), by).marks for name in ("XII", "XIII"))
    assert [one.loc[w][w].sum().sum() for w in (24, 48)] == [1, 0]
    assert [seven.loc[w][w].any(axis=None) for w in (192, 384, 768)] == [True, False, False]
    assert [told["larger_wins"](told["grid"], name) for name in told["QAPS"]] == [
        False,
        False,
        True,
    ]
    worst = told["losses"][0]
    assert [worst[name].max().round(1) for name in ("SPPBO-1", "SPPBO-7")] == [2.7, 7.1]
    assert [worst["SPPBO-1", 12].round(2), worst["SPPBO-7", 48].round(2)] == [0.75, 0.54]


def test_10_the_claims_on_table_iii():
    told, fails = lesson("10"), "Does not hold"
    assert verdicts("10")[:4] == ["Holds"] * 4
    assert as_written("10")[:4] == [fails, fails, "Holds in part", fails]
    assert (told["III"].frame().z.abs() <= 3).all()
    written = [marks(told["written"], name) for name in told["QAPS"]]
    assert not any(beats["SPPBO-5"].iloc[:4].all() for beats in written)
    assert [beats.loc["SPPBO-1", "SPPBO-3"] for beats in written] == [False, False, True]
    curves = told["III"].study.curves().groupby(["instance", "algorithm"]).mean()
    assert (curves[10_000] < curves[9000]).all()


def test_10_guesses_and_overlaps():
    told = lesson("10")
    optimum = told["lipa60a"].optimum
    assert told["guess"] / optimum < 1.03
    assert (told["run"] - optimum) / (told["guess"] - optimum) == approx(0.5, abs=0.1)
    assert told["overlap"]["rat195"] > 0.7
    assert told["overlap"]["lipa60a"] < 2 / 60


def test_10_no_run_of_the_pooled_row_is_near_its_mean():
    row = lesson("10")["row"]
    assert len(row) == 450
    assert (row.cost - row.cost.mean()).abs().min() > 50


def test_10_robustness_in_the_printed_tables():
    cells = printed("IV") | printed("V") | printed("VI") | printed("VII")
    means = pd.Series({(c.algorithm, c.w_total, c.instance): p.mean for c, p in cells.items()})
    means = means.unstack().dropna(how="all")
    loss = 100 * (means / means.groupby(level=0).transform("min") - 1)
    worst = loss.max(axis=1, skipna=False).round(1)
    assert [worst[1].max(), worst[7].max(), worst[1, 12], worst[7, 48]] == [3.0, 7.2, 0.7, 0.5]


def test_11_the_discovery_and_the_clues():
    told = lesson("11")
    assert max(told["costs"]) < 108668.6
    assert told["written"].z["lipa60a"].round().tolist() == [1, 1, 3, 0, -18, -23, 2]
    assert told["written"].z["pr439"].abs().gt(3).tolist() == [0, 0, 0, 0, 0, 1, 0]
    assert told["drawn"] == approx(told["weights"] / told["weights"].sum(), abs=0.01)
    assert list(told["shares"].values()) == ["43%", "1%", "27%", "0%", "33%", "90%", "1%"]
    assert told["curve"][750] > 108879.9 > told["curve"][1250]
    assert len(told["runs"]) == 50


def test_11_the_lineup():
    z = lesson("11")["lineup"]
    others = z.iloc[1:5]
    assert (others["lipa60a", "SPPBO-5"].abs() <= 3).sum() == 3
    assert (others.xs("SPPBO-6", axis=1, level=1).abs() > 3).all(axis=None)
    assert z.loc["w_elite divided by k_new"].round().tolist()[1::3] == [-8, 43]
    worst = z.abs().max(axis=1).round(1)
    assert (worst.iloc[:5].min(), worst.iloc[5]) == (9.0, 3.6)


def test_11_the_envelope_and_the_loose_end():
    told = lesson("11")
    written, finder = (told[name].query(told["sealed"]).z for name in ("written", "finder"))
    assert (len(finder), (written.abs() <= 3).sum(), (finder.abs() <= 3).sum()) == (24, 12, 24)
    assert {"SPPBO-2", "SPPBO-3"} <= set(written[written > 3].index.get_level_values(1))
    assert (told["finder"].z[~told["first_four"]] > 0).sum() == 16
    misses = told["rest"].groupby("algorithm").z.agg([lambda z: (z.abs() > 3).sum(), "count"])
    assert misses.to_numpy().tolist() == [[0, 99], [13, 108]]
    assert (told["finder"].z.abs() > 3).sum() == 2
    assert round(told["rest"].z.abs().max()) == 7


def test_11_the_residuals_lean_with_the_elite():
    residuals = lesson("11")["residuals"]
    assert (residuals.loc[0.1].abs() < 3).all()
    tsp, qap = residuals.loc[[1, 10]].iloc[:, :3], residuals.loc[[1, 10]].iloc[:, 3:]
    assert list(tsp) == ["rat195", "a280", "pr439"]
    assert (tsp > 0).all(axis=None) and (qap < 0).all(axis=None)


def test_11_the_elite_changes_hands_only_where_the_finder_misses():
    def holders(number, w_total, w_elite, seed):
        scheme = sp.variant(number, w_total=w_total, w_elite=w_elite, elite="finder")
        run = sp.Run(sp.load("lipa60a"), scheme, seed)
        return {run.step(250).shelves[0].members[0].sce for _ in range(30)}

    assert sum(len(holders(7, 192, 1, seed)) > 1 for seed in (1, 2, 3)) == 2
    assert all(len(holders(6, 0.75, 10, seed)) == 1 for seed in range(1, 7))


def test_11_one_fixed_sce_mends_every_miss():
    every = lesson("11")["every"]
    z = every["one"].z
    assert (z.count(), round(z.abs().max(), 1), round(z.std(), 1)) == (249, 2.5, 1.0)
    misses = every["finder"][every["finder"].z.abs() > 3]
    assert (len(misses), set(misses.algorithm)) == (15, {"SPPBO-6", "SPPBO-7"})
    worst = misses.iloc[misses.z.abs().argmax()]
    assert worst.equals(study.table("IX", "lipa60a", elite="finder").frame().iloc[4])


def test_11_who_wins_as_written():
    told, tuned = lesson("11"), study.tuned_table("III")
    qap = [marks(tuned, name) for name in ("lipa60a", "lipa70a", "lipa90a")]
    defeats = sum(qap).sum()
    assert list(defeats.index[defeats == 0]) == ["SPPBO-1"]
    assert qap[2].loc["SPPBO-1"].sum() == 6
    assert (told["gaps"]["as written"] < told["gaps"]["as printed"] / 3).all()
    assert set(tuned.frame().query("algorithm >= 'SPPBO-5'").w_elite) == {10, 100}
    tsp = told["tuned_tsp"]
    defeats = sum(marks(tsp, name) for name in ("rat195", "a280", "pr439")).sum()
    assert list(defeats.index[defeats == 0]) == ["SPPBO-5", "SPPBO-7"]
    assert not marks(tsp, "pr439").any(axis=None)
    means = tsp.frame().groupby("instance")["mean"]
    assert (means.max() / means.min()).max() < 1.011
    assert not any(table.tuning.winners().on_edge.any() for table in (tuned, tsp))
