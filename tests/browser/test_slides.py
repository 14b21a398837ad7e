"""Every lesson, presented with jupyterlab-deck at 1280×720 and without a network.

To look at the slides too, name a folder for the screenshots and a contact sheet of each lesson:

    SPPBO_SLIDES=slides pytest tests/browser/test_slides.py -k 05_
"""

import io
import os
from pathlib import Path

import nbformat
import pytest
from PIL import Image

from browser.harness import PANEL, ROOT

pytestmark = pytest.mark.browser
LESSONS = sorted(path.stem for path in ROOT.glob("notebooks/*.ipynb"))

# Each script that finds faults returns them as a list of lines.
SETTLED = f"""() => {PANEL}.content.widgets.every((cell) => {{
  if (!cell.node.matches(".jp-deck-mod-onscreen")) return true;
  const all = (selector) => [...cell.node.querySelectorAll(selector)];
  const widgets = (cell.model.toJSON().outputs ?? [])
    .filter((output) => output.data?.["application/vnd.jupyter.widget-view+json"]);
  return all(".jp-OutputArea-output > .lm-Widget, .jupyter-widgets").length >= widgets.length
    && all(".sp-view").every((view) => view.dataset.frames > 0 || view.matches(":has(.sp-line[data-kind=error])"))
    && all("img").every((image) => image.complete);
}})"""
TYPESET = """() => document.fonts.status === "loaded" && [...document.querySelectorAll(".jp-MarkdownCell")]
  .every((cell) => cell.querySelector(".jp-RenderedMarkdown")?.hasChildNodes())"""
BAD_EQUATIONS = r"""() => [...document.querySelectorAll(".jp-RenderedMarkdown")].flatMap((prose) => {
  const bare = prose.cloneNode(true);
  for (const part of bare.querySelectorAll("code, pre, mjx-container")) part.remove();
  const raw = bare.textContent.match(/\$[^$]*[\\_^][^$]*\$|\$\$.*|\\[a-z]{3,}.*/g) ?? [];
  const broken = prose.querySelectorAll("mjx-merror, mjx-mtext[style*='color: red']");
  return [...raw, ...[...broken].map((e) => e.dataset.mjxError ?? e.dataset.latex ?? e.textContent)];
})"""
SHOWN = f"""() => {PANEL}.content.widgets.flatMap((cell, index) =>
  cell.node.matches(".jp-deck-mod-onscreen.jp-deck-mod-visible") ? [index] : [])"""
MISFITS = """async () => {
  await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
  const slide = document.querySelector(".jp-Deck .jp-WindowedPanel-viewport"), faults = [];
  const all = (selector) => [...slide.querySelectorAll(`.jp-deck-mod-onscreen :is(${selector})`)];
  const words = (element) => JSON.stringify(element.innerText.trim().slice(0, 50));
  const heights = [slide.offsetHeight];
  for (const option of all(".sppbo-quiz details")) {
    option.open = true;
    heights.push(slide.offsetHeight);
    option.open = false;
  }
  if (Math.max(...heights) > innerHeight) faults.push(`${Math.max(...heights)} px high`);
  for (const part of all(".cm-scroller, .jp-OutputArea-output, .jp-RenderedMarkdown, .sp-view, pre, mjx-container[display]")) {
    const beyond = part.clientWidth && part.scrollWidth - part.clientWidth;
    if (beyond > 2) faults.push(`${beyond} px too wide: ${words(part)}`);
  }
  for (const line of all(".sp-line[data-kind=error]:not([hidden]), .jupyter-widgets-error-widget, .jupyter-widgets-disconnected")) {
    faults.push(`a view is not live: ${words(line)}`);
  }
  for (const warning of all("[data-mime-type='application/vnd.jupyter.stderr']")) {
    if (warning.innerText.trim()) faults.push(`a warning: ${words(warning)}`);
  }
  for (const popUp of document.querySelectorAll(".jp-Dialog, .Toastify__toast")) {
    faults.push(`a pop-up: ${words(popUp)}`);
  }
  return faults;
}"""


def slides_of(path):
    """For each slide, the indices of its cells."""
    slides = []
    for index, cell in enumerate(nbformat.read(path, 4).cells):
        kind = cell.metadata.get("slideshow", {}).get("slide_type", "")
        # Deck never shows a cell of the type "-", and it skips one of two subslides in a row.
        assert kind in ("slide", "fragment", "", "skip"), f"cell {index} has the type {kind!r}"
        assert index or kind == "slide", "the first cell must start a slide"
        if kind == "slide":
            slides.append([])
        if kind != "skip":
            slides[-1].append(index)
    return slides


def present(lab, name, shots=None):
    """Run a notebook, click through it as a lecturer would, and return what is wrong."""
    slides, faults = slides_of(lab.folder / name), []
    with lab.open(name) as tab:
        page = tab.run_all().page
        tab.wait(TYPESET)
        tab.select(0).command("deck:start")
        try:
            for number, cells in enumerate(slides, 1):
                for index in cells:
                    if index:
                        page.keyboard.press("PageDown")
                    tab.wait(f"{PANEL}.content.activeCellIndex === {index}")
                assert page.evaluate(SHOWN) == cells
                tab.wait(SETTLED)
                where = f"slide {number} (cells {cells[0]}–{cells[-1]})"
                faults += [f"{where}: {fault}" for fault in page.evaluate(MISFITS)]
                if shots is not None:
                    page.wait_for_timeout(250)  # fragments fade in
                    shots.append(Image.open(io.BytesIO(page.screenshot())))
            faults += [f"not typeset: {tex}" for tex in page.evaluate(BAD_EQUATIONS)]
        finally:
            leave(tab)
    return faults + [f"asked the network for {url}" for url in lab.blocked]


def leave(tab):
    """Deck stores that it is presenting, and the next tab would start in it."""
    with tab.page.expect_response(lambda r: "-deck" in r.url and r.request.method == "PUT"):
        tab.command("deck:stop")


def save(shots, folder, lesson):
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.glob(f"{lesson}-[0-9][0-9].png"):
        old.unlink()
    sheet = Image.new("RGB", (3 * 648, -(-len(shots) // 3) * 368), "grey")
    for i, shot in enumerate(shots):
        shot.save(folder / f"{lesson}-{i + 1:02}.png")
        sheet.paste(shot.resize((640, 360)), (i % 3 * 648 + 4, i // 3 * 368 + 4))
    sheet.save(folder / f"{lesson}.png")


@pytest.mark.parametrize("lesson", LESSONS)
def test_the_lesson_presents(lab, lesson):
    folder = os.environ.get("SPPBO_SLIDES")
    shots = [] if folder else None
    faults = present(lab, f"{lesson}.ipynb", shots)
    if folder:
        save(shots, Path(folder), lesson)
    assert not faults, "\n".join(faults)


def test_each_kind_of_fault_is_found(lab):
    broken_view = (
        "from sppbo_core import views\nview = views.Diagram()\nview.scene = lambda: 1 / 0\nview"
    )
    markdown, code = nbformat.v4.new_markdown_cell, nbformat.v4.new_code_cell
    cells = [
        markdown(r"Nothing is wrong with $x_1^2$."),
        markdown("A line.\n\n" * 30),
        code(f"long = {'1' * 200}"),
        markdown(r"$\nonesuch$ and $\frac{1}$"),
        code(broken_view),
    ]
    for cell in cells:
        cell.metadata["slideshow"] = {"slide_type": "slide"}
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), lab.folder / "bad.ipynb")
    high, wide, dead, unknown, malformed = present(lab, "bad.ipynb")
    assert high.startswith("slide 2") and "px high" in high
    assert wide.startswith("slide 3") and "too wide" in wide
    assert dead.startswith("slide 5") and "not live" in dead
    assert "nonesuch" in unknown and "frac" in malformed
