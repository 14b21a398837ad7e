"""The paper's S-matrix: Wilcoxon's signed-rank test for each ordered pair, with Bonferroni."""

import itertools
import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from .rank_tests import p_value
from .settings import RESULTS
from .sheet import Entry, Printable, Sheet

LEVEL = 0.01

_UNITS = "iterations", "evaluations", "seconds"


class SMatrix(Printable):
    """Which rows are significantly better than which. `s_matrix` makes one from a study's frame.

    costs: one column for each row of the matrix, and one line for each set of paired runs.
    level: the chance of any false mark in the whole matrix.
    paired: whether to use Wilcoxon's signed-rank test, or else Mann and Whitney's.
    title: the heading under which it is printed.
    """

    def __init__(
        self, costs: pd.DataFrame, level: float = LEVEL, paired: bool = True, title: str = ""
    ) -> None:
        if not isinstance(level, float) or not 0 < level < 1:
            raise ValueError(f"level must be a probability such as 0.01, not {level!r}")
        self.costs, self.level, self.paired, self.title = costs, level, paired, title
        self.pairs, rows = costs.shape
        self.tests = rows * (rows - 1)
        self.threshold = level / self.tests

    @property
    def needed(self) -> int:
        """The fewest runs a row with which a clean sweep gets below the threshold."""
        # Chance gives n wins once in 2^n times, and n runs below n others once in C(2n, n).
        ways = (lambda n: 2**n) if self.paired else (lambda n: math.comb(2 * n, n))
        return next(n for n in itertools.count(1) if 1 / ways(n) < self.threshold)

    @property
    def possible(self) -> bool:
        """Whether there are enough runs for any mark at all."""
        return self.pairs >= self.needed

    @cached_property
    def p(self) -> pd.DataFrame:
        """The one-sided p-value for "the row costs less than the column"."""
        columns = self.costs.to_numpy(float).T
        p = [[p_value(a, b, self.paired) for b in columns] for a in columns]
        return pd.DataFrame(p, self.costs.columns, self.costs.columns)

    @property
    def marks(self) -> pd.DataFrame:
        """True where the row is significantly better than the column."""
        return self.p < self.threshold

    @property
    def note(self) -> str:
        test = "Wilcoxon signed-rank" if self.paired else "Mann-Whitney"
        rule = f"one-sided {test} test, p < {self.level:g}/{self.tests}"
        if not self.possible:
            return (
                f"Too few repeats for any mark to be possible: the {rule}, needs at least "
                f"{self.needed} runs a row, and there are {self.pairs}."
            )
        return f"X: the row is significantly better than the row with that number ({rule})."

    def frame(self) -> pd.DataFrame:
        with np.errstate(invalid="ignore"):  # a cost can be infinite
            summary = {"runs": self.pairs, "mean": self.costs.mean(), "sd": self.costs.std()}
        frame = pd.DataFrame(summary).reset_index()
        beaten = [numbers(row) for row in self.marks.to_numpy()]
        return frame.assign(better_than=beaten if self.possible else None)

    def sheet(self) -> Sheet:
        frame, names = self.frame(), list(self.costs.columns.names)
        spread = max((sd for sd in frame["sd"] if 0 < sd < math.inf), default=1.0)
        digits = max(1, 2 - math.floor(math.log10(spread)))
        marks = self.marks.to_numpy() if self.possible else np.empty((len(frame), 0))
        rows = [
            [
                Entry(str(i + 1)),
                *(Entry(label(row[name])) for name in names),
                Entry(mean_and_sd(row["mean"], row["sd"], digits)),
                *(Entry("X" if mark else "-") for mark in marks[i]),
            ]
            for i, row in enumerate(frame.to_dict("records"))
        ]
        count = marks.shape[1]
        header = ["#", *map(str, names), "mean ± SD", *(str(j + 1) for j in range(count))]
        notes = [f"Each row rests on {self.pairs:,} runs.", self.note]
        if lost := int((self.costs == math.inf).to_numpy().sum()):
            notes.append(
                f"{lost:,} of the {self.costs.size:,} runs have an infinite cost, as when the "
                "budget is less than one iteration. They lose to the others, and draw among "
                "themselves."
            )
        return Sheet(self.title or "S-matrix", header, [rows], notes, 1 + len(names), count)


def s_matrix(
    frame: pd.DataFrame,
    by: str | Sequence[str] = "algorithm",
    *,
    level: float = LEVEL,
    paired: bool = True,
) -> SMatrix:
    """The S-matrix of one instance's runs, with one row for each value of `by`.

    A row pools whatever else varies within it. Runs are paired by those labels and by repeat;
    a repeat that some row lacks is left out of all.

    frame: one line a run, with the columns `repeat` and `cost`, as `Study.frame` gives it.
    by: the column, or the columns, whose values name the rows.
    level: the chance of any false mark in the whole matrix. The paper takes 0.01.
    paired: True is the paper's Wilcoxon signed-rank test, and False is Mann and Whitney's.
    """
    names = [by] if isinstance(by, str) else list(by)
    if not isinstance(frame, pd.DataFrame):
        raise ValueError(f"frame must be a DataFrame such as study.frame(), not {frame!r}")
    if lacking := [name for name in (*names, "repeat", "cost") if name not in frame]:
        raise ValueError(f"the frame has no column {lacking[0]!r}, only {list(frame.columns)}")
    facts = {}
    for name in {"instance", *_UNITS}.intersection(frame.columns).difference(names):
        if frame[name].nunique() > 1:
            raise ValueError(
                f"the runs differ in {name} ({', '.join(map(str, frame[name].unique()))}); "
                f"make one S-matrix for each, as with frame.groupby({name!r})"
            )
        facts[name] = frame[name].max()
    if frame["cost"].isna().any():
        raise ValueError("the column 'cost' has gaps; drop those runs first")
    rows = [runs for _, runs in frame.groupby(names, sort=False, dropna=False)]
    if len(rows) < 2:
        raise ValueError(f"an S-matrix compares two rows or more, but {by!r} gives {len(rows)}")
    # A study puts its labels before its results. Columns added after them are no labels.
    labels = itertools.takewhile(lambda name: name not in RESULTS, frame.columns)
    pooled = [name for name in labels if any(r[name].nunique(dropna=False) > 1 for r in rows)]
    columns = [runs.set_index([*pooled, "repeat"])["cost"] for runs in rows]
    if any(column.index.has_duplicates for column in columns):
        raise ValueError("two runs have the same labels and repeat, so they cannot be paired")
    if pooled and len({frozenset(map(str, c.index.droplevel("repeat"))) for c in columns}) > 1:
        raise ValueError(
            f"the rows pool different values of {', '.join(pooled)}, so their runs cannot be "
            "paired; add that to `by`, or keep one value for each row"
        )
    costs = pd.concat(columns, axis=1, join="inner")
    if costs.empty:
        raise ValueError("no repeat is there for all rows, so their runs cannot be paired")
    heads = pd.concat([runs[names].head(1) for runs in rows])
    costs.columns = pd.MultiIndex.from_frame(heads) if names[1:] else pd.Index(heads[names[0]])
    title = "S-matrix" + (f" on {facts['instance']}" if "instance" in facts else "")
    title += "".join(f" after {facts[unit]:,} {unit}" for unit in _UNITS if unit in facts)
    title += f", pooled over {', '.join(pooled)}" if pooled else ""
    return SMatrix(costs, level, paired, title)


def numbers(marks: np.ndarray) -> str:
    """A row of marks as the numbers of the rows that it beats: "5 6"."""
    return " ".join(str(j + 1) for j, mark in enumerate(marks) if mark)


def label(value: object) -> str:
    if value is None or value != value:
        return ""
    return f"{value:g}" if isinstance(value, float) else str(value)


def mean_and_sd(mean: float, sd: float, digits: int = 1) -> str:
    if math.isnan(mean):
        return ""
    return f"{mean:.{digits}f}" + ("" if math.isnan(sd) else f" ± {sd:.{digits}f}")
