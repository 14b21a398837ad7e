"""The runs in data/runs: complete, true, and the source of docs/reproduction.md."""

import gzip
import random
import re
from pathlib import Path

import pandas as pd
import pytest

from sppbo_core import study
from sppbo_core.study import ship, shipped
from sppbo_core.study.records import perform
from sppbo_core.study.score import score
from sppbo_core.study.tables import TABLES
from sppbo_core.study.tuned import paper_tuning

pytestmark = pytest.mark.slow

PIECES, TUNED = ship.pieces(), sorted(shipped.FOLDER.glob("*-tuned.csv.gz"))


def test_every_table_is_complete_in_under_10_mb():
    tables = [study.table(name) for name in TABLES]
    tables += [study.table(name, elite="global") for name in ("II", "III")]
    tables += [study.table(name, elite="finder") for name in TABLES]
    assert [table.study.missing for table in tables] == [0] * 26
    assert sum(path.stat().st_size for path in shipped.FOLDER.iterdir()) < 10e6


@pytest.mark.parametrize("name", PIECES)
def test_a_file_holds_its_settings_with_their_own_seeds(name):
    """No run was picked, dropped or repeated: each has the seed that its place dictates."""
    runs = pd.read_csv(shipped.FOLDER / f"{name}.csv.gz")
    expected = [(s.key(10_000), r, s.seed(r)) for s in PIECES[name] for r in range(50)]
    assert list(zip(runs.key, runs["repeat"], runs.seed, strict=True)) == expected


def assert_a_run_comes_out_the_same(runs, setting, pick):
    repeat, kept = pick.choice(list(runs.records(setting).items()))
    again = perform(setting.problem, setting.scheme, 10_000, setting.seed(repeat))
    assert (again.curve.tolist(), again.messages) == (kept.curve.tolist(), kept.messages)


@pytest.mark.parametrize("name", PIECES)
def test_a_run_picked_at_random_comes_out_exactly_the_same(name):
    pick = random.Random(name)
    setting = pick.choice(PIECES[name])
    assert_a_run_comes_out_the_same(study.Study([setting]), setting, pick)


@pytest.mark.parametrize("path", TUNED, ids=lambda path: path.name)
def test_a_tuning_is_whole_and_its_winners_are_the_best_of_their_trials(path):
    tuning, runs = paper_tuning([path.name.split("-")[0]]), pd.read_csv(path)
    held = ship.tuning_runs(tuning)
    repeats = {tuning.trials: range(10), tuning.test: range(1_000_000, 1_000_050)}
    expected = [(s.key(10_000), r, s.seed(r)) for stage, s in held for r in repeats[stage]]
    assert list(zip(runs.key, runs["repeat"], runs.seed, strict=True)) == expected
    trials, winners = tuning.trials.frame(), tuning.winners().set_index("algorithm")
    means = trials.groupby(["algorithm", "k", "w_total", "w_elite"], dropna=False).cost.mean()
    assert winners.tuned_mean.tolist() == pytest.approx(means.groupby("algorithm").min().tolist())
    assert not winners.on_edge.any()
    pick = random.Random(path.name)
    for stage, setting in pick.choice(held[:-7]), pick.choice(held[-7:]):
        assert_a_run_comes_out_the_same(stage, setting, pick)


@pytest.mark.parametrize("costs", [(30, 20), (30, 20.5), (1e300, -2)])
def test_costs_are_read_as_they_stand(tmp_path, monkeypatch, costs):
    line = f'1,abc,1,a280,SPPBO-1,global,5,0.75,0.1,"a = 1, b = 2",0,77,9,{costs[0]},{costs[1]}'
    text = f"heading\n{line}\n" + line.replace("abc", "plain").replace('"a = 1, b = 2"', "")
    (tmp_path / "runs.csv.gz").write_bytes(gzip.compress(text.encode()))
    monkeypatch.setattr(shipped, "FOLDER", tmp_path)
    for key in "abc", "plain":
        seed, messages, curve = shipped.read(key, range(1))[0]
        assert (seed, messages, *curve) == (77, 9, *costs) and curve.dtype == float


def test_a_tuning_that_is_not_shipped_names_the_command(tmp_path, monkeypatch):
    monkeypatch.setattr(shipped, "FOLDER", tmp_path)
    with pytest.raises(ValueError, match="sppbo reproduce tuned --instance a280`"):
        study.tuned_table("II", "a280")
    with pytest.raises(ValueError, match="only Tables II and III"):
        study.tuned_table("IV")


def test_the_docs_give_the_score_of_these_runs():
    page = (Path(__file__).parents[2] / "docs/reproduction.md").read_text(encoding="utf-8")
    assert page[page.index("## The score") :] == score()


def test_the_score_counts_what_the_tables_show():
    """The tables count their own brackets, by another route than the score."""
    lines = {line.split(" | ")[0]: line for line in score().splitlines()[:14]}
    for name in "II", "III", "IX":
        notes = " ".join(study.table(name).sheet().notes)
        means, marks = re.findall(r"(\d+ of \d+) (?:lie|marks)", notes)
        assert f"| {name} | {means}" in lines[f"| {name}"]
        assert f"| {marks} |" in lines[f"| {name}"]
