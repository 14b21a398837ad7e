"""Looks a view over as a reader would: is its text whole, and does each slider follow a drag?"""

import os
import re
from pathlib import Path

WIDTHS = 360, 1024, 1280  # of the window: a phone, an old projector and a new one
SHORTEST = 60  # pixels that a slider must be long
_LEGIBILITY = Path(__file__).with_name("legibility.js").read_text(encoding="utf-8")
# A new size reaches a canvas at one repaint, and is drawn at the next.
_STILL = """async (view) => {
  const deadline = performance.now() + 120_000;
  for (let calm = 0; calm < 2; calm = view.hasAttribute("data-still") ? calm + 1 : 0) {
    const error = view.querySelector(".sp-line[data-kind=error]:not([hidden])")?.textContent;
    if (error || performance.now() > deadline) throw new Error(error ?? "it never comes to rest");
    await new Promise(requestAnimationFrame);
  }
}"""
_LOOK = f"""async (view, names) => {{
  await ({_STILL})(view);
  return [view.offsetHeight, illegible(view, names)];
}}"""
_MEASURE = """(slider) => {
  slider.scrollIntoView({block: "nearest"});
  const {left, width, top, height} = slider.getBoundingClientRect();
  const share = (slider.value - slider.min) / (slider.max - slider.min);
  return [slider.ariaLabel, left, width, top + height / 2, left + 9 + share * (width - 18)];
}"""


def watch_canvases(page):
    """From now on, note what is written on each canvas."""
    page.evaluate(f"() => {{ {_LEGIBILITY} }}")


def rest(view):
    """Wait until the view has drawn all that it will."""
    view.evaluate(_STILL)


class Inspection:
    """`faults` are in words. `names` are the user's own, which a view may shorten."""

    def __init__(self, page, title, names=()):
        self.page, self.title, self.names, self.faults = page, title, list(names), []

    def at_each_width(self, views):
        for width in WIDTHS:
            self.page.set_viewport_size({"width": width, "height": 720})
            self.page.wait_for_function(f"innerWidth === {width}")
            for view in views:
                view.evaluate("view => view.scrollIntoView({block: 'center'})")
                yield view

    def look(self, view):
        """Note the text that is not whole, and return the view's height."""
        height, faults = view.evaluate(_LOOK, self.names)
        for fault in faults:
            self.note(fault)
        return height

    def photograph(self, view):
        if folder := os.environ.get("SPPBO_VIEWS"):
            name = re.sub(r"\W+", "-", f"{self.title} {self.page.viewport_size['width']}")
            view.screenshot(path=Path(folder, f"{name}.png"))

    def note(self, fault):
        line = f"{self.page.viewport_size['width']} px: {fault}"
        if line not in self.faults:
            self.faults.append(line)

    def drag_sliders(self, view, height):
        """Take each thumb to both ends and back. The view must stay legible and as high."""
        mouse = self.page.mouse
        for slider in view.query_selector_all("[type=range]:enabled"):
            if not slider.is_visible():
                continue
            name, left, width, y, thumb = slider.evaluate(_MEASURE)
            if width < SHORTEST:
                self.note(f"the slider {name} is only {width:.0f} px long")
                continue
            mouse.move(thumb, y)
            mouse.down()
            for end, x in ("min", left + 1), ("max", left + width - 1):
                mouse.move(x, y)
                if (now := self.look(view)) != height:
                    self.note(f"the slider {name} takes the height from {height} to {now} px")
                if not slider.evaluate("(slider, end) => +slider.value === +slider[end]", end):
                    self.note(f"the slider {name} does not follow a drag to its {end}")
            mouse.move(thumb, y)
            mouse.up()
            rest(view)
