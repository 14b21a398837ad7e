"""The runs in data/runs: complete, true, and the source of docs/reproduction.md."""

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

PIECES = ship.pieces()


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


@pytest.mark.parametrize("name", PIECES)
def test_a_run_picked_at_random_comes_out_exactly_the_same(name):
    pick = random.Random(name)
    setting, repeat = pick.choice(PIECES[name]), pick.randrange(50)
    kept = study.Study([setting]).records(setting)[repeat]
    again = perform(setting.problem, setting.scheme, 10_000, setting.seed(repeat))
    assert (again.curve.tolist(), again.messages) == (kept.curve.tolist(), kept.messages)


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
