"""Does memory stay flat while the playground plays?

    python benchmarks/soak.py [--minutes 20] [--speed 10]

It plays rat195 in JupyterLab in headless Chromium, and moves a slider at every reading.
"""

import argparse
import sys
import time
from pathlib import Path

import psutil

# Ahead of this folder, where the name `browser` would mean a benchmark.
sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from browser.harness import Tab, open_lab

READINGS = 10
GROWTH = 1.1  # at most, from the end of the warm-up (the first fifth) to the end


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


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--minutes", type=float, default=20)
    parser.add_argument("--speed", type=float, default=10, help="iterations a second")
    args = parser.parse_args()
    cell = f"from sppbo_core import views\nviews.Playground('rat195', speed={args.speed})"
    rows: list[dict[str, float]] = []
    with open_lab() as lab, lab.scratch(cell).run_all() as tab:
        view, start = tab.view(), time.monotonic()
        for reading in range(READINGS + 1):
            due = start + 60 * args.minutes * reading / READINGS
            tab.page.wait_for_timeout(1000 * max(0, due - time.monotonic()))
            tab.slide(view, "w_r", 0.3 + 0.2 * (reading % 2))
            done = {key: int(view.get_attribute(f"data-{key}")) for key in ("iteration", "frames")}
            rows.append({"minute": (time.monotonic() - start) / 60} | done | memory(tab))
            if not reading:
                print("|", " | ".join(rows[0]), "|\n" + "|---" * len(rows[0]) + "|")
            print("|", " | ".join(f"{x:,.0f}" for x in rows[-1].values()), "|", flush=True)
        faults = list(tab.errors)
    warm, last = rows[READINGS // 5], rows[-1]
    faults += [f"{key} grew" for key in list(last)[3:] if last[key] > GROWTH * warm[key]]
    if last["iteration"] == rows[-2]["iteration"]:
        faults.append("it stopped playing")
    print("\n" + ("\n".join(faults) or f"Still playing, and nothing grew by {GROWTH - 1:.0%}."))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
