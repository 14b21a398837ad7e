"""A plot is data, which matplotlib and the page both draw."""

import json
import re

import pytest
from matplotlib.figure import Figure
from views.every_plot import EVERY_PLOT

from sppbo_core.views import plots, style
from sppbo_core.views.host import wire
from sppbo_core.views.plots import in_page, on_paper


def call(name, **more):
    names = {}
    exec("from sppbo_core.course import example\nfrom sppbo_core.views import plots", names)
    return eval(EVERY_PLOT[name].removesuffix(")") + ", **more)", names | {"more": more})


@pytest.mark.parametrize("name", EVERY_PLOT)
def test_the_page_gets_the_panels_that_matplotlib_draws(name, monkeypatch):
    figure = call(name)
    figure.draw_without_rendering()
    monkeypatch.setattr(plots, "draw", in_page.draw)
    frame = json.loads(json.dumps(wire.pack(call(name).frame(), bytearray())))
    said = [*(panel["alt"] for panel in frame["panels"]), frame["caption"]]
    assert " ".join(said).strip() == style.alt_text(figure)
    assert len(frame["panels"]) == len(figure.axes)


@pytest.mark.parametrize("name", sorted(EVERY_PLOT.keys() - {"tours"}))
def test_with_ax_it_draws_there(name):
    left, right = (figure := Figure()).subplots(1, 2)
    assert call(name, ax=right) is figure
    assert len(right.get_children()) > len(left.get_children())


def test_both_know_the_same_kinds():
    script = (wire.VIEWS / "plots/plot.js").read_text(encoding="utf-8")
    kinds = re.findall(r"^  (\w+)(?:: )?\(pen", script.partition("const KINDS")[2], re.MULTILINE)
    own_kinds = EVERY_PLOT.keys() - {"tours", "growth", "schedule"}
    assert set(kinds) == set(on_paper.KINDS) == own_kinds | {"chart"}
