"""The runs that come with the project: gzipped CSV files, described in data/runs/README.md."""

import csv
import gzip
import io
import sys
import zlib
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from .._paths import DATA, RunsWanted
from ..budget import Budget
from ..run import STREAM
from .records import Record, Task, stops

VERSION = 1
FOLDER = DATA / "runs"
LABELS = ("instance", "algorithm", "elite", "k", "w_total", "w_elite", "change")
_COLUMNS = ("format", "key", "stream", *LABELS, "repeat", "seed", "messages")


def read(key: str, repeats: range) -> dict[int, Record]:
    lines = _lines(FOLDER).get(key)
    if not lines:
        return {}
    numbers = range(_COLUMNS.index("repeat"), len(next(csv.reader(lines))))
    # Whole numbers are read five times as fast.
    is_whole = all(line.split(",", numbers.start)[-1].replace(",", "").isdigit() for line in lines)
    how: dict[str, Any] = {"delimiter": ",", "quotechar": '"', "comments": None, "ndmin": 2}
    table = np.loadtxt(lines, np.int64 if is_whole else float, usecols=numbers, **how)
    rows = zip(table[:, :3].astype(np.int64).tolist(), table[:, 3:].astype(float), strict=True)
    return {n: Record(seed, sent, curve) for (n, seed, sent), curve in rows if n in repeats}


def write(path: Path, runs: Iterable[tuple[Task, Record]], budget: Budget) -> None:
    text = io.StringIO()
    table = csv.writer(text, lineterminator="\n")
    table.writerow([*_COLUMNS, *stops(budget)])
    for (setting, _, repeat), (seed, messages, curve) in runs:
        named = dict(setting.labels)
        if others := [f"{name} = {x:g}" for name, x in named.items() if name not in LABELS]:
            named["change"] = ", ".join(others)
        labels = [named.get(name) for name in LABELS]
        costs = [f"{cost:.17g}" for cost in curve]
        key = setting.key(int(budget.amount), budget.unit)
        table.writerow([VERSION, key, STREAM, *labels, repeat, seed, messages, *costs])
    draft = path.with_suffix(".draft")
    draft.write_bytes(gzip.compress(text.getvalue().encode(), mtime=0))
    draft.replace(path)
    _lines.cache_clear()


@cache
def _lines(folder: Path) -> dict[str, list[str]]:
    """The lines of all files, by key. They are parsed only when a study asks for them."""
    if sys.platform == "emscripten" and not folder.exists():
        raise RunsWanted
    lines = defaultdict(list)
    for path in sorted(folder.glob("*.csv.gz")):
        try:
            text = gzip.decompress(path.read_bytes()).decode()
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise ValueError(f"{path} is damaged ({error}); install sppbo again") from None
        for line in text.splitlines()[1:]:
            version, key, _ = line.split(",", 2)
            if version != str(VERSION):
                raise ValueError(f"{path} has format {version}; this sppbo reads format {VERSION}")
            lines[key].append(line)
    return dict(lines)
