"""What a lecturer does in JupyterLab: the deck, moments, linked views and practice."""

import json

import pytest

from browser.harness import PANEL
from browser.test_lesson_views import press, shows
from sppbo_core.course.practice_problems import make

pytestmark = pytest.mark.browser
CELLS = [
    "import ipywidgets\nfrom sppbo_core import views\n"
    "from sppbo_core.course import example, practice\n"
    "from sppbo_core.course.lecture import stage, vote\n"
    "p = views.Playground('berlin52', playing=False).step(60)\np",
    "a, b = (views.Primer(example.first_search(seed=seed)) for seed in (1, 2))\n"
    "ipywidgets.link((a, 'w_r'), (b, 'w_r'))\nipywidgets.HBox([a, b])",
    "practice('eq1', 'table1')",
    "stage(views.Primer(example.first_search()))",
    "vote('03.square')",
]


@pytest.fixture(scope="module")
def tab(_lab):
    with _lab.scratch(*CELLS) as tab:
        tab.run_all().wait("document.querySelectorAll('.sp-view').length === 6")
        yield tab
        assert not tab.errors


def test_going_back_branching_saving_and_opening(tab):
    view = tab.view(0)
    tab.slide(view, "iteration", 0.4)
    tab.wait("view => view.dataset.iteration < 28", view.element_handle())
    view.get_by_role("slider", name="w_r").press("End")
    press(view, "Step")
    saved = tab.download(view.get_by_role("button", name="Save", exact=True))
    facts = json.loads(saved.read_bytes())
    assert facts["moves"] == [[facts["iteration"] - 1, "w_r", 100]]
    assert tab.python("len(p.frame()['futures'])") == 1
    assert view.get_by_role("slider", name="iteration").get_attribute("max") == "60"
    view.get_by_role("combobox", name="instance").select_option("nug12")
    shows(view, "No solution yet")
    view.locator("[type=file]").last.set_input_files(saved)
    shows(view, f"iteration {facts['iteration']}")
    assert tab.python("[p.run.problem.name, p.w_r]") == ["berlin52", 100]


def test_two_linked_views_share_a_row(tab):
    one, other = tab.view(1), tab.view(2)
    assert one.bounding_box()["width"] == pytest.approx(other.bounding_box()["width"], abs=1)
    assert one.bounding_box()["width"] > 400
    other.get_by_role("slider").press("Home")
    tab.wait("view => view.querySelector('output').textContent === '0'", one.element_handle())
    tab.python("setattr(a, 'w_r', 0.25)")
    shows(other.locator("output"), "0.25")


def test_practice_by_typing(tab):
    view = tab.view(3)
    field = view.get_by_role("textbox")
    words, mistaken = next(iter(make("eq1", 1).mistakes.items()))
    field.fill(f"{mistaken:.1%}")
    field.press("Enter")
    shows(view, words)
    assert view.locator("table").count() == 2
    press(view, "Another one")
    shows(view, "problem 2")
    field.press_sequentially(f"{make('eq1', 2).answer:.2f}\n")
    shows(view, "✓ Right")


def test_a_clicker_turns_the_page_after_a_drag_and_the_view_starts_afresh(tab):
    def turn(key, cell):
        tab.page.keyboard.press(key)
        tab.wait(f"{PANEL}.content.activeCellIndex === {cell}")

    tab.select(3).command("deck:start")
    slide = tab.page.locator(".jp-deck-mod-onscreen")
    try:
        for forward in "ArrowRight", "PageDown":
            tab.wait("document.querySelector('.jp-deck-mod-onscreen .sp-view')?.dataset.frames > 0")
            assert slide.locator("output").inner_text() == "0.05"
            tab.slide(slide, "w_r", 0.99)
            tab.page.wait_for_timeout(100)
            assert slide.locator("output").inner_text() != "0.05"
            turn(forward, 4)
            if forward == "ArrowRight":
                slide.get_by_label("Hands for A").fill("14")
                slide.get_by_label("Hands for C").press_sequentially("6\n")
                shows(slide, "6 of 20 had it right")
            tab.page.wait_for_timeout(500)
            turn("ArrowLeft" if forward == "ArrowRight" else "PageUp", 3)
    finally:
        with tab.page.expect_response(lambda r: "-deck" in r.url and r.request.method == "PUT"):
            tab.command("deck:stop")
