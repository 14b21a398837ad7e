"""How smooth is the playground on rat195, beside `interact` with matplotlib?

    python benchmarks/browser.py [--seconds 10]

Both run in one JupyterLab in headless Chromium, one after the other. Use a quiet machine.
"""

import argparse
import statistics
import sys
from pathlib import Path

# Ahead of this folder, where the name `browser` would mean a benchmark.
sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from browser.harness import open_lab

FRAMES, MILLISECONDS, RATIO = 30, 120, 3  # the targets

PLAYGROUND = """
from sppbo_core import views
views.Playground("rat195", speed=100)
"""
# Three of the playground's five panels, and one iteration a picture.
INTERACT = """
import matplotlib.pyplot as plt
from ipywidgets import FloatLogSlider, interact
import sppbo_core as sp

run = sp.Run(sp.load("rat195"), seed=1).step(100)

@interact(w_r=FloatLogSlider(0.01, min=-4, max=2))
def show(w_r):
    run.scheme = sp.variant(1, w_r=w_r)
    run.step()
    _, (tours, bars, curve) = plt.subplots(1, 3, figsize=(11, 4))
    for _, _, tour in run.members(0):
        tours.plot(*run.problem.coordinates[tour].T)
    bars.bar(range(8), sorted(run.probabilities(0, [97]))[-8:])
    curve.plot(run.history)
    plt.show()
"""
# A frame counts only if it shows a later iteration than the one before.
COUNT_FRAMES = """async (view, seconds) => {
  const seen = new Set(), start = performance.now();
  while (performance.now() - start < 1000 * seconds) {
    await new Promise(requestAnimationFrame);
    seen.add(view.dataset.iteration);
  }
  return (seen.size - 1) / ((performance.now() - start) / 1000);
}"""
# Moves a slider, waits for the picture that follows from it to be painted, and moves it again.
TIME_MOVES = """async (element, seconds) => {
  const ours = element.matches(".sp-view"), times = [], start = performance.now();
  const picture = () => (ours ? element.dataset.sliders : element.querySelector("img")?.src);
  const move = (up) => {
    if (ours) {
      const input = element.querySelector("[type=range]");
      input.stepUp(up ? 1 : -1);
      input.dispatchEvent(new Event("input"));
    } else {
      const key = up ? "ArrowRight" : "ArrowLeft";
      element.querySelector(".noUi-handle").dispatchEvent(new KeyboardEvent("keydown", { key }));
    }
  };
  while (performance.now() - start < 1000 * seconds) {
    const before = picture(), moved = performance.now();
    move(times.length % 2);
    while (!picture() || picture() === before) {
      if (performance.now() - moved > 60_000) throw new Error("the picture never changed");
      await new Promise((done) => setTimeout(done, 2));
    }
    if (!ours) await element.querySelector("img").decode();
    await new Promise(requestAnimationFrame);
    times.push(performance.now() - moved);
  }
  return times;
}"""


def measure(seconds: float) -> tuple[float, list[float], list[float]]:
    """The playground's frames a second, and the milliseconds of each slider move for both."""
    with open_lab() as lab, lab.scratch(PLAYGROUND.strip(), INTERACT.strip()) as tab:
        view = tab.run_cell(0).view()
        view.evaluate(COUNT_FRAMES, 2)  # to warm up
        frames = view.evaluate(COUNT_FRAMES, seconds)
        ours = view.evaluate(TIME_MOVES, seconds)
        tab.command("notebook:clear-all-cell-outputs").run_cell(1)
        rival = tab.page.locator(".widget-interact")
        rival.locator("img").scroll_into_view_if_needed()
        rival.evaluate(TIME_MOVES, 2)
        return frames, ours, rival.evaluate(TIME_MOVES, seconds)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=10, help="for each measurement")
    frames, ours, theirs = measure(parser.parse_args().seconds)
    # `interact` draws only when the slider moves, so its rate is that of moves without a pause.
    their_frames = 1000 / statistics.mean(theirs)
    print("| View | Frames a second | Slider to picture, median | Slowest | Moves |")
    print("|---|---|---|---|---|")
    for name, rate, times in ("Playground", frames, ours), ("`interact`", their_frames, theirs):
        middle = statistics.median(times)
        print(f"| {name} | {rate:.1f} | {middle:.0f} ms | {max(times):.0f} ms | {len(times)} |")
    ratio = frames / their_frames
    targets = {
        f"at least {FRAMES} frames a second": frames >= FRAMES,
        f"a median of at most {MILLISECONDS} ms": statistics.median(ours) <= MILLISECONDS,
        f"at least {RATIO} times the frames of `interact` ({ratio:.1f})": ratio >= RATIO,
    }
    print()
    for target, met in targets.items():
        print(f"{'met' if met else 'MISSED'}: {target}")
    return 0 if all(targets.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
