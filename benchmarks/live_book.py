"""How quickly does the live book start and answer, beside JupyterLab and the native kernels?

    sppbo export site --live
    python benchmarks/live_book.py site [--seconds 10]
    python benchmarks/live_book.py site --soak 20
    python benchmarks/live_book.py site --table

All runs in headless Chromium, one thing after the other. Use a quiet machine.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import psutil
from stopwatches import COUNT_FRAMES, TIME_MOVES

# Ahead of this folder, where the name `browser` would mean a benchmark.
sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from browser.harness import open_browser, open_lab
from live.reader import Reader, serving

FIRST_LESSON, ROUNDS, READINGS, GROWTH = "00_start_here", 5, 10, 1.1
PLAYGROUND = "from sppbo_core import views\nviews.Playground('rat195', speed=100)"
TABLE = """from sppbo_core import views
views.LiveTable("III", "lipa60a", repeats=50, iterations=10_000)"""
PAGE_FRAMES = """async () => {
  let frames = 0;
  for (const end = performance.now() + 1000; performance.now() < end; frames++) {
    await new Promise(requestAnimationFrame);
  }
  return frames;
}"""
# The page moves the pointer itself, since the driver would take a good part of a core.
DRAG = """(view, [x, y, seconds]) => {
  const [map, start] = [view.querySelector(".sp-instance > .sp-canvas"), performance.now()];
  requestAnimationFrame(function move(now) {
    const far = 100 * Math.abs(now - start) / 1000;
    const at = { clientX: x + (far % 300), clientY: y + (far % 200) };
    map.dispatchEvent(new PointerEvent("pointermove", at));
    if (now - start < 1000 * seconds) requestAnimationFrame(move);
  });
}"""
KERNELS = """import time
import sppbo_core as sp

run = sp.Run(sp.load("rat195"), sp.variant(1), seed=1).step(1, progress=False)
start = time.perf_counter()
run.step(10_000, progress=False)
rate = 10_000 / (time.perf_counter() - start)
"""


@contextmanager
def reading(base: str) -> Iterator[Reader]:
    """A browser that has never seen the book."""
    with open_browser() as browser:
        window: Any = {"width": 1280, "height": 720}
        with closing(browser.new_context(viewport=window)) as context:
            yield Reader(context, base)


def seconds_to_first_frame(base: str) -> float:
    with reading(base) as reader:
        reader.page.goto(f"{base}/{FIRST_LESSON}.html", wait_until="commit")
        reader.wait("document.querySelector('.sp-view')?.dataset.frames > 0")
        return reader.page.evaluate("performance.now()") / 1000


def megabytes(site: Path) -> tuple[float, float]:
    """What a plain server sends until the first lesson is live, and then for the playground."""
    with serving(site) as server, reading(server.url) as reader:
        reader.view(reader.open(FIRST_LESSON).cell("Primer"))
        first = sum(size for _, size in server.sent)
        reader.view(reader.open("playground").cell("Playground"))
        return first / 1e6, (sum(size for _, size in server.sent) - first) / 1e6


def smoothness(view: Any, seconds: float) -> tuple[float, float]:
    view.evaluate(COUNT_FRAMES, 2)  # to warm up
    frames = view.evaluate(COUNT_FRAMES, seconds)
    return frames, statistics.median(view.evaluate(TIME_MOVES, seconds))


def while_dragging(page: Any, view: Any, seconds: float) -> tuple[float, float]:
    """Pictures a second while a new city is dragged, and how many show a new iteration."""
    view.get_by_role("button", name="Edit cities").click()
    box = view.locator(".sp-instance > .sp-canvas").bounding_box()
    x, y = box["x"] + 3, box["y"] + 3
    page.mouse.click(x, y)
    page.wait_for_timeout(500)
    page.mouse.down()
    before = int(view.get_attribute("data-frames"))
    view.evaluate(DRAG, [x, y, seconds])
    new = view.evaluate(COUNT_FRAMES, seconds)
    drawn = (int(view.get_attribute("data-frames")) - before) / seconds
    page.mouse.up()
    view.get_by_role("option", name="rat195 (edited)").wait_for(state="attached")
    return drawn, new


def speeds(site: Path, seconds: float) -> bool:
    starts = [seconds_to_first_frame(site.as_uri()) for _ in range(ROUNDS)]
    with reading(site.as_uri()) as reader:
        cell, shares = reader.open("playground").cell("Playground"), []
        for _ in range(ROUNDS):
            in_page, native = float(reader.run(cell, KERNELS + "rate")), dict[str, Any]()
            exec(KERNELS, native)
            shares.append(100 * in_page / native["rate"])
        reader.run(cell, PLAYGROUND)
        frames, delay = smoothness(reader.view(cell), seconds)
        drawn, new = while_dragging(reader.page, reader.view(cell), seconds)
    with open_lab() as lab, lab.scratch(PLAYGROUND) as tab:
        lab_frames, lab_delay = smoothness(tab.run_all().view(), seconds)
    first, following = megabytes(site)
    start, share = statistics.median(starts), statistics.median(shares)
    spread = f"{start:.1f} s ({min(starts):.1f} to {max(starts):.1f})"
    rows = [
        ("Lesson 00 on disk, to its first live frame", spread, "", start <= 5),
        ("Playground, frames a second", f"{frames:.0f}", f"{lab_frames:.0f}", frames >= 50),
        (
            "Dragging a city, frames a second",
            f"{drawn:.0f}, {new:.0f} of them new",
            "",
            drawn >= 50,
        ),
        ("Slider to picture, median", f"{delay:.0f} ms", f"{lab_delay:.0f} ms", delay <= 50),
        ("Kernels on rat195, against native", f"{share:.0f}%", "", share >= 50),
        ("Download until lesson 00 is live", f"{first:.1f} MB", "", first <= 25),
        ("Download for the playground after that", f"{following:.1f} MB", "", following <= 2),
    ]
    print("| | Live book | JupyterLab | |\n|---|---|---|---|")
    for *figures, met in rows:
        print("|", " | ".join([*figures, "met" if met else "MISSED"]), "|")
    return all(met for *_, met in rows)


def memory(browser: Any) -> float:
    processes = browser.send("SystemInfo.getProcessInfo")["processInfo"]
    return sum(psutil.Process(p["id"]).memory_info().rss for p in processes) / 1e6


def table(site: Path) -> tuple[float, float]:
    """Table III on lipa60a: seconds until all rows have a run, and its time against native."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "sppbo_core", "reproduce", "III", "--instance=lipa60a"]
        warm_up = [*command, f"--store={folder}/warm.sqlite", "--repeats=1", "--iterations=1"]
        subprocess.run(warm_up, check=True, capture_output=True)
        start = time.perf_counter()
        subprocess.run([*command, f"--store={folder}/runs.sqlite"], check=True, capture_output=True)
        native = time.perf_counter() - start
    with reading(site.as_uri()) as reader:
        reader.run(cell := reader.open("playground").cell("Playground"), TABLE)
        view, browser = reader.view(cell), reader.context.browser.new_browser_cdp_session()
        reader.page.wait_for_timeout(2000)
        before, start = memory(browser), time.perf_counter()
        view.get_by_role("button", name="Start").click()
        reader.wait("document.querySelector('.rr-progress progress').value >= 7")
        first, frames = time.perf_counter() - start, reader.page.evaluate(PAGE_FRAMES)
        finished = "document.querySelector('.rr-note').textContent.includes('350 equal')"
        reader.page.wait_for_function(finished, polling=250, timeout=3_600_000)
        whole, more = time.perf_counter() - start, memory(browser) - before
    print(f"On {psutil.cpu_count()} cores, all rows have a run after {first:.1f} s.")
    print(f"All 350 take {whole:.0f} s against {native:.0f} s, or {whole / native:.2f} times.")
    print(f"The page draws {frames:.0f} frames a second meanwhile, and needs {more:.0f} MB more.")
    return first, whole / native


def soak(site: Path, minutes: float) -> bool:
    """Plays rat195 at ten iterations a second, and moves a slider at every reading."""
    used = []
    print("| Minute | Frames drawn | Browser, with Python, MB |\n|---|---|---|")
    with reading(site.as_uri()) as reader:
        view, start = reader.view(reader.open("playground").cell("Playground")), time.monotonic()
        page = reader.context.new_cdp_session(reader.page)
        browser = reader.context.browser.new_browser_cdp_session()
        for step in range(READINGS + 1):
            due = start + 60 * minutes * step / READINGS
            reader.page.wait_for_timeout(1000 * max(0, due - time.monotonic()))
            view.get_by_role("slider").first.press(["ArrowLeft", "ArrowRight"][step % 2])
            page.send("HeapProfiler.collectGarbage")
            used.append(memory(browser))
            frames = int(view.get_attribute("data-frames"))
            print(f"| {minutes * step / READINGS:g} | {frames:,} | {used[-1]:,.0f} |", flush=True)
    return used[-1] <= GROWTH * used[READINGS // 5] and not reader.faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("site", type=Path, help="a book from `sppbo export --live`")
    parser.add_argument("--seconds", type=float, default=10, help="for each measurement")
    parser.add_argument("--soak", type=float, metavar="MINUTES", help="watch the memory instead")
    parser.add_argument("--table", action="store_true", help="time a rerun of a table instead")
    args = parser.parse_args()
    site = args.site.resolve()
    if args.table:
        first, ratio = map(statistics.median, zip(*(table(site) for _ in range(3)), strict=True))
        print(f"The medians are {first:.1f} s and {ratio:.2f} times.")
        return 0 if first <= 10 and ratio <= 1.7 else 1
    return 0 if (soak(site, args.soak) if args.soak else speeds(site, args.seconds)) else 1


if __name__ == "__main__":
    sys.exit(main())
