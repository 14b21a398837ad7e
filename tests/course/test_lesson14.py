"""What lesson 14 says in prose, from its own cells and the shipped contest."""

import re
from pathlib import Path

import numpy as np
import pytest
from course.notebook import cells_of
from lesson_runs import run_lesson

import sppbo_core as sp
from sppbo_core import study, views
from sppbo_core.course import example
from sppbo_core.course.lessons import find
from sppbo_core.study import relatives
from sppbo_core.views.forgetting import unlikeness, winners_on

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]


def test_each_relative_is_eq5_in_the_lessons_cells():
    told = run_lesson("14_the_relatives")
    evaporated, bracket = re.findall(r"\[.*\]", told.printed)
    assert evaporated == bracket

    def shown(words):
        cells = cells_of(ROOT / "notebooks/14_the_relatives.ipynb")
        *before, last = next(c["source"] for c in cells if words in c["source"]).split("\n")
        exec("\n".join(before), vars(told))
        return eval(last, vars(told))

    assert shown("winners = ")[1] == pytest.approx(find("14.bit", "EXERCISES").answer)
    assert shown("parents = ")[3] == pytest.approx(find("14.child", "EXERCISES").answer)
    landed = shown("sp.Continuous").tolist()
    assert 7 <= sum(x in (2, 4, 8) for x in landed) < 12


def test_the_views_matrices_follow_the_rule_and_the_shelf():
    tours, legs = winners_on(example.six_cities, 1)
    view, tau = views.Forgetting(example.six_cities, rho=0.3, k=4), 0
    for new in legs[:12]:
        tau = 0.7 * tau + 0.3 * new
    shelf = sp.Run(example.six_cities, example.paco(0, 0.25, k=4)).fill("ib", tours[8:12])
    ants, paco = (panel["layers"][1]["words"][:5] for panel in view.frame()["rows"][0][1:3])
    assert [float(x or 0) for x in ants] == pytest.approx(tau[0, 1:], abs=0.051)
    assert [float(x or 0) for x in paco] == pytest.approx(
        shelf.choice(0, [0]).terms["ib"][1:], abs=0.051
    )
    assert unlikeness(legs, 1, 1) == 0
    for k in 3, 4, 7, 9:
        best = min(np.arange(1, 21) / 20, key=lambda rho: unlikeness(legs, rho, k))
        assert best == pytest.approx(2 / (k + 1), abs=0.11)


def test_the_readers_pbil_leads_and_then_stalls():
    own, nk = find("14.pbil", "EXERCISES").solution(), relatives.problem("NK")
    mine, full = (sp.Run(nk, one, 1).step(evaluations=2000) for one in (own, sp.rival("pbil")))
    assert mine.cost < full.cost
    assert len({one.cost for one in mine.step(evaluations=6000).newcomers}) == 1


def test_the_verdict_and_the_table_in_the_docs():
    docs = (ROOT / "docs/beyond.md").read_text(encoding="utf-8")
    beats = {name: study.s_matrix(relatives.contest(name)).beats for name in relatives.FIELDS}
    assert beats["rat195"][:2, 2].all() and beats["lipa60a"][:2, 2].all()
    assert not beats["rat195"][:, [0, 1, 3]].any() and beats["lipa60a"][0, 3]
    assert [n for n in list(beats)[1:] if beats[n][-1, :2].all()] == ["lipa60a", "NK", "Rastrigin"]
    assert beats["Rosenbrock"][2, :2].tolist() == [True, False]
    for name in beats:
        cells = re.findall(r"\**[\d.]+", re.findall(rf"(?m)^\| {name} (\|.*)", docs)[-1])
        medians = np.median(relatives.contest(name).costs(), axis=1)
        assert sorted(float(x.strip("*")) for x in cells) == pytest.approx(
            sorted(medians), rel=0.03
        )
        assert sum("*" in x for x in cells) == (~beats[name].any(axis=0)).sum()
