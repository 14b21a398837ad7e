"""Tables from made-up runs, so that every figure can be worked by hand."""

import io
import math
import re

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import sppbo_core as sp
from sppbo_core import study
from sppbo_core.budget import Budget
from sppbo_core.study import shipped
from sppbo_core.study.records import Record, Task, checkpoints
from sppbo_core.study.tables import TABLES, Cell, printed, setting_of
from sppbo_core.views import style, table_plots


@pytest.fixture
def made_up(tmp_path, monkeypatch):
    """Ships runs of cost mean(cell) ± 7 in turn. Over 50 of them the variance is 50."""
    monkeypatch.setattr(shipped, "FOLDER", tmp_path)

    def make(name, instance, mean, repeats=50, iterations=10_000, shipping=None):
        cells = [c for block in TABLES[name].blocks([instance]) for r in block.values() for c in r]
        ones = np.ones(len(checkpoints(iterations)))
        runs = [
            (
                Task(setting_of(cell, "one"), iterations, repeat),
                Record(0, 0, ones * (mean(cell) + 7 * (-1) ** repeat)),
            )
            for cell in cells
            for repeat in range(shipping or repeats)
        ]
        shipped.write(tmp_path / "runs.csv.gz", runs, Budget("iterations", iterations))
        return study.table(name, instance, repeats=repeats, iterations=iterations)

    return make


def all_but_sppbo6_alike(cell):
    return 2360 if cell.algorithm == 6 else 2340


def test_the_declarations_have_the_printed_rows_and_divisors():
    sizes = {}
    for name, table in TABLES.items():
        blocks = table.blocks(table.instances)
        assert [row for block in blocks for row in block] == [*printed(name)] or not printed(name)
        sizes[name] = len(blocks[0]) * (len(blocks[0]) - 1)
    assert list(sizes.values()) == [42, 42, 72, 72, 72, 132, 6, 6, 702, 702, 702, 1260]
    assert sum(len(printed(name)) for name in TABLES) == 249


def test_the_papers_own_figures_pool_as_we_declare():
    """Tables X and XI print the single settings that IV, V and VIII pool."""
    singles = printed("X") | printed("XI")
    for name in "IV", "V", "VIII":
        for block in TABLES[name].blocks(["pr439"]):
            for row, cells in block.items():
                mean = np.mean([singles[cell._replace(k=None)].mean for cell in cells])
                assert mean == pytest.approx(printed(name)[row].mean, abs=0.1)


def test_z_and_marks_of_single_settings(made_up):
    report = made_up("II", "rat195", all_but_sppbo6_alike)
    frame = report.frame()
    assert frame.z[0] == pytest.approx((2340 - 2340.1) / math.sqrt(1 + 10.1**2 / 50))
    assert frame.better_than.tolist() == ["6", "6", "6", "6", "6", "", "6"]
    assert frame.differs_at.tolist() == ["5", "5", "5", "5", "6", "", "5"]
    text = " ".join(report.format("text").split())
    assert "5 SPPBO-5 6 0.1 2340.0 ± 7.1 2346.9 ± 8.6 [-4.4] - - - - - [X] -" in text
    assert "36 of 42 marks are as printed" in text
    assert report.format("html").count('is-differs">') == 7
    assert report.format("markdown").count("**[") == report.format("latex").count("textbf") == 7


def test_the_unbeaten_rows_have_no_mark_in_their_column(made_up):
    def mean(cell):
        return 2340 if cell.w_total in (6, 12) else 2400

    assert made_up("IV", "rat195", mean).unbeaten().iloc[0].tolist() == ["6, 12", "0.75, 1.5, 3"]
    assert made_up("IV", "rat195", mean, repeats=2).unbeaten().iloc[0].tolist() == [
        "no S-matrix yet"
    ]
    heat_map = table_plots.picture(made_up("X", "pr439", mean), Figure()).axes[0]
    frames = [box for box in heat_map.patches if not box.get_fill()]
    assert sorted(round(frame.get_center()[0]) for frame in frames) == [3] * 3 + [4] * 3


def test_a_pooled_mean_is_judged_by_the_spread_within_settings(made_up):
    frame = made_up("IV", "rat195", lambda c: 2355 + {0.1: -90, 1: 0, 10: 90}[c.w_elite]).frame()
    assert (frame.runs[0], frame.sd[0] > 70) == (150, True)
    assert frame.z[0] == pytest.approx((2355 - 2354.3) / math.sqrt(2 * 50 / 150))


@pytest.mark.parametrize("size", [{"repeats": 49}, {"iterations": 9999}, {"shipping": 49}])
def test_a_shortened_or_unfinished_table_is_never_compared(made_up, size):
    report = made_up("II", "rat195", all_but_sppbo6_alike, **size)
    assert report.frame()[["z", "differs_at"]].isna().all(axis=None)
    text = " ".join(report.format("text").split())
    assert not re.search(r"\[|as printed|within", text)
    assert ("7 runs are missing" if "shipping" in size else "not compared") in text
    legend = table_plots.picture(report, Figure()).legends[0]
    assert [label.get_text() for label in legend.texts] == ["ours"]


def test_more_repeats_compare_means_but_not_marks(made_up):
    frame = made_up("II", "rat195", all_but_sppbo6_alike, repeats=60).frame()
    assert frame.z.notna().all()
    assert frame.differs_at.isna().all()


def test_every_format_says_what_the_table_rests_on(made_up):
    report = made_up("II", "a280", all_but_sppbo6_alike, repeats=4, iterations=30)
    for kind in "text", "markdown", "latex", "html":
        text = " ".join(report.format(kind).split())
        assert "4 repeats of 30 iterations. Elite: one-SCE" in text
        assert "Too few repeats for any mark" in text and f"sppbo {sp.__version__}" in text
    table = pd.read_csv(io.StringIO(report.format("csv")))
    assert table.loc[1, ["elite", "repeats", "iterations"]].tolist() == ["one", 4, 30]
    assert {line.count("&") for line in report.format("latex").splitlines() if "&" in line} == {6}


def test_sppbo1_has_one_reading():
    cell = Cell("rat195", 1, None, 3, 1)
    assert len({setting_of(cell, elite).description for elite in ("one", "finder", "global")}) == 1


def test_latex_numbers_a_table_once():
    caption = r"\caption{The seven variants on the QAP (the paper's Table III)}"
    assert caption in study.table("III", repeats=1, iterations=1).format("latex")


def test_latex_tables_have_labels_of_their_own_and_real_symbols():
    tables = [study.table(name, repeats=1, iterations=1).format("latex") for name in TABLES]
    labels = re.findall(r"\\label\{(.*?)\}", text := "".join(tables))
    assert len(set(labels)) == len(labels) == text.count(r"\begin{table}")
    assert r"$w_{\mathrm{total}}$" in text and r"w\_" not in text and text.isascii()


def test_finder_runs_in_a_store_are_mentioned_and_stay_usable(tmp_path, capsys):
    def table(**more):
        return study.table("III", "lipa60a", repeats=2, store=tmp_path / "runs.sqlite", **more)

    kept = table(iterations=3, elite="finder").run(progress=False).frame()
    table(iterations=3, elite="one"), table(iterations=4)
    assert capsys.readouterr().err == ""
    assert table(iterations=3).study.missing == 12  # SPPBO-1 is the same under both
    assert re.search('holds 12 runs .* pass elite="finder"', capsys.readouterr().err)
    assert table(iterations=3, elite="finder").frame().equals(kept)


@pytest.mark.parametrize("name", ["III", "V", "IX", "XII"])
def test_a_table_without_runs_still_prints_and_draws(name):
    report = study.table(name, repeats=1, iterations=1)
    assert "runs are missing" in repr(report)
    figure = table_plots.picture(report, Figure())
    figure.savefig(io.BytesIO())
    assert f"Table {name}" in style.alt_text(figure)


def test_pictures_of_a_users_study_keep_labels_as_text():
    runs = study.Study(study.grid("nug12", {"$a^$": 1, "_b": 7}), 3, 40).run(progress=False)
    figure = table_plots.convergence(runs.curves(), figure=Figure())
    assert len(figure.legends[0].texts) == 2
    means = runs.frame().groupby("algorithm").cost.mean()
    assert [line.get_ydata()[-1] for line in figure.axes[0].lines] == means.tolist()
    table_plots.strips(runs.frame(), ax=figure.add_subplot())
    figure.savefig(io.BytesIO())


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"name": "I"}, "there is no 'I'"),
        ({"name": "X", "instance": "a280"}, "has pr439"),
        ({"name": "IV", "elite": "mine"}, "elite must be"),
    ],
)
def test_bad_input(options, words):
    with pytest.raises(ValueError, match=words):
        study.table(**options)


@pytest.mark.parametrize(
    ("length", "axis"),
    [({"evaluations": 200}, "evaluations"), ({"iterations": 20}, "iteration")],
)
def test_convergence_names_the_unit_of_its_runs(length, axis):
    runs = study.Study(study.grid("nug12", [1, 7]), 2, **length).run(progress=False)
    for given in runs, runs.curves():
        assert table_plots.convergence(given, figure=Figure()).axes[0].get_xlabel() == axis


def test_strips_keep_instances_and_lengths_apart():
    def lines(runs, **options):
        ax = table_plots.strips(runs, ax=Figure().add_subplot(), **options)
        return [text.get_text() for text in ax.get_yticklabels()]

    runs = study.Study(study.grid(["nug12", "burma14"], 1), 2, 20).run(progress=False)
    assert lines(runs) == ["nug12, SPPBO-1", "burma14, SPPBO-1"]
    assert lines(runs, by="instance") == ["nug12", "burma14"]
    longer = study.Study(study.grid("nug12", 1), 2, 40).run(progress=False)
    both = runs.rows()[:2] + longer.rows()
    assert lines(both) == ["20 iterations, SPPBO-1", "40 iterations, SPPBO-1"]


def test_a_table_in_a_page_has_the_views_numbers_and_symbols():
    report = study.table("II", "rat195")
    mean, page = report.rows()[0]["mean"], report.format("html")
    assert f">{mean:,.1f} ± " in page and "<i>w</i><sub>total</sub>" in page
    assert "w_total" not in page and f" {mean:.1f} ± " in report.format("text")
