"""`sppbo lab` leaves a notebook that is no lesson as JupyterLab would have it."""

import pytest

from browser.harness import PANEL

pytestmark = pytest.mark.browser
KERNEL = f"{PANEL}.sessionContext.session.kernel"
WINDOWING = f"{PANEL}.content.notebookConfig.windowingMode"
BUTTON = "import ipywidgets\nipywidgets.Button(description='Mine')"
LOOKS = """() => {
  const editor = document.querySelector("[data-jpf-cell-tags*=hide-cell] .cm-editor");
  const deck = document.body.dataset.jpDeckMode;
  document.body.dataset.jpDeckMode = "presenting";
  const unit = getComputedStyle(document.body).getPropertyValue("--slide-unit");
  if (deck) document.body.dataset.jpDeckMode = deck;
  else delete document.body.dataset.jpDeckMode;
  return {
    blanked: getComputedStyle(editor).opacity === "0",
    slides: unit !== "",
  };
}"""


def test_a_notebook_is_left_alone_until_it_names_the_package(lab):
    with lab.scratch("answer = 42", BUTTON, "") as tab:
        page = tab.page
        page.evaluate(f"{PANEL}.content.widgets[0].model.setMetadata('tags', ['hide-cell'])")
        page.locator("[data-jpf-cell-tags*=hide-cell] .cm-editor").wait_for()
        button = tab.run_cell(1).page.get_by_role("button", name="Mine")
        assert page.evaluate(LOOKS) == {"blanked": False, "slides": False}
        assert page.evaluate(WINDOWING) in ("full", "contentVisibility")  # JupyterLab's defaults

        button.wait_for()
        tab.wait(f"{KERNEL}.status === 'idle'")
        note = f"{KERNEL}.statusChanged.connect((_, status) => window.statuses.push(status))"
        page.evaluate(f"() => {{ window.statuses = []; {note} }}")
        button.click()
        page.wait_for_function("statuses.includes('busy')", timeout=20_000)

        tab.run_cell(2, "# import sppbo_core")
        assert page.evaluate(LOOKS) == {"blanked": True, "slides": True}
        assert not tab.errors
