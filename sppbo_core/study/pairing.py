"""Sets the runs of several algorithms side by side, so that a test can compare like with like."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .rows import Row, grouped
from .settings import RESULTS

_UNITS = "iterations", "evaluations", "seconds"


class Paired(NamedTuple):
    """`costs` has a row for each of `heads`, and a column for each of `pairs`.

    A head holds the values of the labels `by`, and a pair those of the labels `paired_by`.
    """

    costs: np.ndarray
    by: Sequence[Any]
    heads: Sequence[tuple[Any, ...]]
    paired_by: Sequence[str]
    pairs: Sequence[tuple[Any, ...]]


def in_order(costs: Mapping[Any, Any], by: str | None = "algorithm") -> Paired:
    """Each name's first run is paired with the others' first, and so on."""
    runs = [np.asarray(one, dtype=float) for one in costs.values()]
    if len(runs) < 2:
        raise ValueError(f"an S-matrix compares two rows or more, not {len(runs)}")
    if len({one.shape for one in runs}) > 1 or runs[0].ndim != 1 or not runs[0].size:
        sizes = ", ".join(str(one.size) for one in runs)
        raise ValueError(f"each name needs a flat list of as many costs as the others, not {sizes}")
    if np.isnan(runs).any():
        raise ValueError("the costs have gaps; drop those runs first")
    repeats = [(repeat,) for repeat in range(runs[0].size)]
    return Paired(np.array(runs), [by], [(name,) for name in costs], ["repeat"], repeats)


def by_labels(runs: list[Row], by: Sequence[str]) -> tuple[Paired, str]:
    """Runs are paired by repeat, and by whatever a row pools. With the words for all that."""
    if not runs:
        raise ValueError("an S-matrix compares two rows or more, but there are no runs")
    if lacking := [name for name in (*by, "repeat", "cost") if name not in runs[0]]:
        raise ValueError(f"the frame has no column {lacking[0]!r}, only {list(runs[0])}")
    facts: dict[str, Any] = {}
    for name in {"instance", *_UNITS}.intersection(runs[0]).difference(by):
        values = [value for (value,) in grouped(runs, name) if value is not None]
        if len(values) > 1:
            raise ValueError(
                f"the runs differ in {name} ({', '.join(map(str, values))}); "
                f"make one S-matrix for each, as with frame.groupby({name!r})"
            )
        facts |= dict(zip([name], values, strict=False))
    if any(run["cost"] is None for run in runs):
        raise ValueError("the column 'cost' has gaps; drop those runs first")
    rows = grouped(runs, *by)
    if len(rows) < 2:
        raise ValueError(f"an S-matrix compares two rows or more, but {', '.join(by)} gives 1")
    # A study puts its labels before its results. Columns added after them are no labels.
    labels = itertools.takewhile(lambda name: name not in RESULTS, runs[0])
    pooled = [name for name in labels if any(len(grouped(r, name)) > 1 for r in rows.values())]
    lines = [grouped(row, *pooled, "repeat") for row in rows.values()]
    if any(len(same) > 1 for line in lines for same in line.values()):
        raise ValueError("two runs have the same labels and repeat, so they cannot be paired")
    if len({frozenset(pair[:-1] for pair in line) for line in lines}) > 1:
        raise ValueError(
            f"the rows pool different values of {', '.join(pooled)}, so their runs cannot be "
            "paired; add that to `by`, or keep one value for each row"
        )
    pairs = [pair for pair in lines[0] if all(pair in line for line in lines)]
    if not pairs:
        raise ValueError("no repeat is there for all rows, so their runs cannot be paired")
    costs = np.array([[line[pair][0]["cost"] for pair in pairs] for line in lines], dtype=float)
    words = f" on {facts['instance']}" if "instance" in facts else ""
    words += "".join(f" after {facts[unit]:,} {unit}" for unit in _UNITS if unit in facts)
    words += f", pooled over {', '.join(pooled)}" if pooled else ""
    return Paired(costs, by, list(rows), [*pooled, "repeat"], pairs), words
