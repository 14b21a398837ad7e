"""Does memory stay flat while the playground plays, and when its cell is run again and again?

    python benchmarks/soak.py [--minutes 20] [--speed 10]
    python benchmarks/soak.py --reruns 20

It plays rat195 in JupyterLab in headless Chromium, and moves a slider at every reading.
"""

import argparse
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import psutil

# Ahead of this folder, where the name `browser` would mean a benchmark.
sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from browser.harness import Tab, open_lab

READINGS = 10
GROWTH = 1.1  # at most, from the end of the warm-up (the first fifth) to the end
SCRIPT = 1.0  # MB of heap for each rerun, at most: a browser never unloads a view's modules


def memory(tab: Tab) -> dict[str, float]:
    """Resident memory of each process, and what the page holds after a garbage collection."""
    context = tab.lab.context
    page, browser = context.new_cdp_session(tab.page), context.browser.new_browser_cdp_session()
    page.send("HeapProfiler.collectGarbage")
    heap, dom = page.send("Runtime.getHeapUsage"), page.send("Memory.getDOMCounters")
    processes = browser.send("SystemInfo.getProcessInfo")["processInfo"]
    page.detach()
    browser.detach()
    return {
        "kernel MB": resident(tab.python("__import__('os').getpid()")),
        "server MB": resident(tab.lab.server.pid),
        "browser MB": sum(resident(process["id"]) for process in processes),
        "JS heap MB": heap["usedSize"] / 1e6,
        "DOM nodes": dom["nodes"],
    }


def resident(pid: int) -> float:
    return psutil.Process(pid).memory_info().rss / 1e6


def playing(tab: Tab, minutes: float) -> Iterator[dict[str, float]]:
    """Stop for each reading, and say how far the view has come."""
    view, start = tab.view(), time.monotonic()
    for reading in range(READINGS + 1):
        due = start + 60 * minutes * reading / READINGS
        tab.page.wait_for_timeout(1000 * max(0, due - time.monotonic()))
        tab.slide(view, "w_r", 0.3 + 0.2 * (reading % 2))
        done = {key: int(view.get_attribute(f"data-{key}")) for key in ("iteration", "frames")}
        yield {"minute": (time.monotonic() - start) / 60} | done


def rerunning(tab: Tab, reruns: int) -> Iterator[dict[str, float]]:
    """Stop for a reading after each run of the cell, once its view has drawn."""
    for rerun in range(reruns + 1):
        if rerun:
            tab.run_cell(0)
        tab.slide(tab.view(), "w_r", 0.3)
        yield {"reruns": rerun}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--minutes", type=float, default=20)
    parser.add_argument("--speed", type=float, default=10, help="iterations a second")
    parser.add_argument("--reruns", type=int, help="run the cell this often, instead of waiting")
    args = parser.parse_args()
    cell = f"from sppbo_core import views\nviews.Playground('rat195', speed={args.speed})"
    rows: list[dict[str, float]] = []
    with open_lab() as lab, lab.scratch(cell).run_all() as tab:
        for done in rerunning(tab, args.reruns) if args.reruns else playing(tab, args.minutes):
            used = memory(tab)
            rows.append(done | used)
            if len(rows) == 1:
                print("|", " | ".join(rows[0]), "|\n" + "|---" * len(rows[0]) + "|")
            print("|", " | ".join(f"{x:,.0f}" for x in rows[-1].values()), "|", flush=True)
        faults = list(tab.errors)
    warm, last = rows[len(rows) // 5], rows[-1]
    allowed = {key: GROWTH * warm[key] for key in used}
    allowed["JS heap MB"] += SCRIPT * (args.reruns or 0)
    faults += [f"{key} grew" for key in used if last[key] > allowed[key]]
    if not args.reruns and last["iteration"] == rows[-2]["iteration"]:
        faults.append("it stopped playing")
    print("\n" + ("\n".join(faults) or "Nothing grew by more than is allowed."))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
