"""What differs between browsers, and between versions of JupyterLab and ipywidgets."""

import pytest

from browser.harness import PANEL

pytestmark = pytest.mark.browser
SETUP = """
import gc, weakref
import sppbo_core as sp
from sppbo_core import views
made = []

def noted(view):
    made.append(weakref.ref(view))
    return view
"""
PLAYGROUND = "noted(views.Playground('berlin52', sp.variant(4), playing=False).step(5))"
NOTE_OPACITIES = """() => {
  const pens = CanvasRenderingContext2D.prototype, write = pens.fillText;
  window.opacities = {};
  pens.fillText = function (words, ...place) {
    window.opacities[words] = this.globalAlpha;
    return write.call(this, words, ...place);
  };
}"""


@pytest.fixture(scope="module")
def _tab(_lab):
    with _lab.scratch(SETUP, "", "").run_all() as tab:
        yield tab


@pytest.fixture
def tab(lab, _tab):
    _tab.errors.clear()
    yield _tab
    _tab.command("notebook:clear-all-cell-outputs")
    assert not _tab.errors


def steps(tab, index=0):
    """Press Step, and wait for the next iteration to be drawn."""
    view = tab.view(index)
    after = int(view.get_attribute("data-iteration")) + 1
    view.get_by_role("button", name="Step", exact=True).click()
    tab.wait(f"view => view.dataset.iteration === '{after}'", view.element_handle())
    return after


def test_what_is_drawn_after_a_pale_box_is_not_pale(tab):
    tab.page.evaluate(NOTE_OPACITIES)
    tab.run_cell(1, PLAYGROUND).view()
    tab.wait("'personal best' in opacities")
    opacities = tab.page.evaluate("opacities")
    assert [opacities[label] for label in ("elite", "iteration best", "personal best")] == [1, 1, 1]


def test_the_arrows_of_a_number_work_while_frames_are_drawn(tab):
    view = tab.run_cell(1, "view = views.Playground('berlin52')\nview").view()
    seed = view.get_by_label("seed")
    box = seed.bounding_box()
    seed.hover(position={"x": box["width"] - 12, "y": box["height"] / 2 - 5})  # the upper arrow
    tab.page.mouse.down()
    pressed = int(view.get_attribute("data-frames"))
    tab.wait(f"view => view.dataset.frames > {pressed + 2}", view.element_handle())
    focused = seed.evaluate("box => box === document.activeElement")
    tab.page.mouse.up()
    assert focused  # or each frame would write the old seed over the new one
    released = int(view.get_attribute("data-frames"))
    tab.wait(f"view => view.dataset.frames > {released + 5}", view.element_handle())
    assert tab.python("view.run.seed") > 1


def test_a_cell_that_is_run_again_frees_its_view_and_no_other(tab):
    tab.run_cell(2, f"made.clear()\n{PLAYGROUND}").view()
    for _ in range(3):
        tab.run_cell(1, PLAYGROUND).wait("document.querySelectorAll('.sp-view').length === 2")
        assert steps(tab) == 6
    assert tab.python("[view() is not None for view in made]") == [True, False, False, True]
    assert steps(tab, 1) == 6


def test_an_old_view_leaves_the_element_that_jupyterlab_keeps(tab):
    tab.run_cell(1, PLAYGROUND).view().evaluate("view => { window.kept = view.parentNode }")
    tab.run_cell(1, "pass")
    assert tab.page.evaluate("kept.querySelectorAll('canvas').length") == 0


def test_a_view_in_a_variable_is_shown_again_as_it_was(tab):
    tab.run_cell(1, f"view = {PLAYGROUND}\nview")
    assert steps(tab) == 6
    tab.run_cell(1, "pass").run_cell(2, "view")
    assert steps(tab) == 7


def test_a_view_that_no_variable_holds_outlasts_a_reload(tab):
    tab.run_cell(1, f"display({PLAYGROUND})")
    assert steps(tab) == 6
    tab.command("docmanager:save").python("gc.collect()")
    tab.page.reload()
    assert steps(tab.ready()) == 7


def test_a_lesson_has_all_its_cells_in_the_page(tab):
    assert tab.page.evaluate(f"{PANEL}.content.notebookConfig.windowingMode") == "none"


def test_frames_leave_the_kernel_looking_idle_but_a_cell_does_not(tab):
    tab.run_cell(1, PLAYGROUND)
    steps(tab)
    kernel = f"{PANEL}.sessionContext.session.kernel"
    note = f"{kernel}.statusChanged.connect((_, status) => window.statuses.push(status))"
    tab.page.evaluate(f"() => {{ window.statuses = []; {note} }}")
    steps(tab)
    assert tab.page.evaluate("statuses") == []
    tab.run_cell(2, "1")
    assert "busy" in tab.page.evaluate("statuses")
