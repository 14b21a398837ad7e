"""How long the live book takes to build and to open: `python benchmarks/waits.py`.

A first small build makes all that is made only once. It takes some minutes. Use a quiet machine.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import nbformat
from kernels import row
from live_book import FIRST_LESSON, megabytes, memory, reading, seconds_to_first_frame

ROOT = Path(__file__).resolve().parents[1]
ROUNDS, CHANGED = 7, "05_one_scheme.ipynb"
WARM_UP = """import sppbo_core as sp
for name in "burma14", "nug12":
    for scheme in sp.variant(1), sp.variant(1, improve=True), sp.rival("annealing"):
        sp.solve(sp.load(name), scheme, 1)
for own in sp.Discrete(2, [0, 1], sum), sp.Permutation(3, sum):
    sp.solve(own, None, 1)"""


def build(folder: Path, notebooks: Path) -> float:
    """The seconds for a live book in `folder`, which has the cache too."""
    command = [sys.executable, "-m", "sppbo_core", "export", folder / "site", "--live"]
    env = os.environ | {"PYTHONPATH": str(ROOT), "SPPBO_CACHE": str(folder / "cache")}
    env["SPPBO_STORE"], start = str(folder / "runs.sqlite"), time.perf_counter()
    subprocess.run(
        [*command, "--notebooks", notebooks], cwd=ROOT, env=env, check=True, capture_output=True
    )
    return time.perf_counter() - start


def change(path: Path, kind: str) -> None:
    notebook = nbformat.read(path, 4)
    next(cell for cell in notebook.cells if cell.cell_type == kind).source += "\n# changed"
    nbformat.write(notebook, path)


def memory_of_a_page(site: Path) -> float:
    with reading(site.as_uri()) as reader:
        reader.view(reader.open(FIRST_LESSON).cell("Primer"))
        reader.page.wait_for_timeout(15_000)  # until the browser has done compiling
        return memory(reader.context.browser.new_browser_cdp_session())


def show(what: str, figure: float) -> None:
    row(what, f"{figure:.1f}")


def measure(folder: Path) -> None:
    small, site = folder / "small", folder / "site"
    small.mkdir()
    cell = nbformat.v4.new_code_cell(WARM_UP)
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), small / "small.ipynb")
    build(folder, small)
    lessons = shutil.copytree(ROOT / "notebooks", folder / "notebooks")
    row("The live book", "", head=True)
    show("Seconds to build it", build(folder, lessons))
    for what, kind in ("a word", "markdown"), ("one lesson's code", "code"):
        change(lessons / CHANGED, kind)
        show(f"Again, after {what} has changed", build(folder, lessons))
    starts = [seconds_to_first_frame(site.as_uri()) for _ in range(ROUNDS)]
    show("Seconds until lesson 00 is live", median(starts))
    show("MB to download until then", megabytes(site)[0])
    show("MB of the browser's memory", memory_of_a_page(site))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        measure(Path(temporary).resolve())
