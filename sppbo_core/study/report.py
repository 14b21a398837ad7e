"""One of the paper's tables, computed from our runs and set beside the printed one."""

import math
import os
from collections.abc import Iterable, Sequence
from typing import Any, Self

import numpy as np

from .._version import __version__
from ..pace import say
from .experiment import ITERATIONS, REPEATS, Study
from .pairing import in_order
from .rows import Frame, Row, as_frame, column, grouped, mean_sd
from .settings import Setting
from .sheet import Entry, Printable, Sheet
from .statistics import SMatrix, label, mean_and_sd, numbers
from .store import Store
from .tables import MATCHING, Cell, Printed, Table, instances_of, printed, setting_of, table_named

FAR = 3  # standard errors; a mean that is further from the printed one is highlighted
_READINGS = {
    "one": "one-SCE reading (only SCE 0 sees it)",
    "finder": "finder reading (only the SCE that found it sees it)",
    "global": "global, as the text has it",
}


class Report(Printable):
    """A table from the runs that `study` has so far. `table` makes one."""

    def __init__(self, table: Table, instances: Sequence[str], elite: str, study: Study) -> None:
        self.table, self.instances, self.elite, self.study = table, instances, elite, study
        self._blocks = table.blocks(instances)
        self._matrices: dict[int, SMatrix] = {}

    def run(self, **options: Any) -> Self:
        """Perform the missing runs, and return the table itself.

        options: those of `Study.run`.
        """
        self.study.run(**options)
        return self

    @property
    def full_size(self) -> bool:
        """Whether its runs are as long as the paper's, and at least as many."""
        return self.study.iterations == ITERATIONS and self.study.repeats >= REPEATS

    @property
    def basis(self) -> str:
        """What the table rests on."""
        only_paco = list(self.table.algorithms) == [1]
        reading = _READINGS["global" if only_paco else self.elite]
        if self.elite != "global" and 1 in self.table.algorithms and not only_paco:
            reading += ", but global in SPPBO-1"
        return f"{self._size}. Elite: {reading}. Made by sppbo {__version__}."

    @property
    def _size(self) -> str:
        size = f"{self.study.repeats:,} repeats of {self.study.iterations:,} iterations"
        first = self.study.repeat_numbers[0]
        return f"{size}, from repeat {first:,}" if first else size

    @property
    def _short_name(self) -> str:
        """It tells apart the tables that may stand in one document."""
        some = self.instances if len(self.instances) < len(self.table.instances) else []
        reading = [] if self.elite == MATCHING else [self.elite]
        return "-".join([self.table.name, *some, *reading])

    def matrices(self) -> list[SMatrix | None]:
        """Each block's S-matrix, or None while runs are missing: a test is not for peeking."""
        for b, block in enumerate(self._blocks):
            if b not in self._matrices:
                costs = [self._costs(cells) for cells in block.values()]
                if all(map(self._complete, costs)):
                    numbered = dict(enumerate(map(np.concatenate, costs), 1))
                    self._matrices[b] = SMatrix(in_order(numbered, None))
        return [self._matrices.get(b) for b in range(len(self._blocks))]

    def rows(self) -> list[Row]:
        """A dict for each row. `z` is (mean − paper_mean) in standard errors of that difference.

        `better_than` lists the rows of the same block that this one beats significantly, and
        `differs_at` those where the printed S-matrix says otherwise.
        """
        rows = []
        for block, matrix in zip(self._blocks, self.matrices(), strict=True):
            marks = matrix.beats if matrix is not None and matrix.possible else None
            for i, (name, cells) in enumerate(block.items()):
                paper = printed(self.table.name).get(name, Printed(math.nan, math.nan, ""))
                row = {"table": self.table.name, "row": i + 1} | name._asdict()
                row["algorithm"] = f"SPPBO-{name.algorithm}"
                row["elite"] = setting_of(cells[0], self.elite).labels["elite"]
                row |= {"repeats": self.study.repeats, "iterations": self.study.iterations}
                row |= self._means(self._costs(cells), paper)
                row |= self._marks(None if marks is None else marks[i], paper)
                rows.append(row | {"version": __version__})
        return rows

    def frame(self) -> Frame:
        """`rows` as a pandas frame."""
        return as_frame(self.rows()).astype({"k": "Int64", "w_total": float, "w_elite": float})

    def unbeaten(self) -> Frame:
        """For each S-matrix, the rows that no other beats significantly: ours, and the paper's."""
        by, found = self.table.by, []
        within = ["instance"] if by == ("algorithm",) else ["algorithm", "instance"]
        for place, rows in grouped(self.rows(), *within).items():
            names = ["/".join(label(row[name]) for name in by) for row in rows]
            ours, theirs = ([r[key] for r in rows] for key in ("better_than", "paper_better_than"))
            lists = _unbeaten(names, ours, "no S-matrix yet"), _unbeaten(names, theirs, "illegible")
            found.append([*place, *lists])
        frame = as_frame(found, [*within, "unbeaten here", "unbeaten in the paper"])
        frame = frame.set_index(within)
        return frame if self.full_size else frame[["unbeaten here"]]

    def sheet(self) -> Sheet:
        rows, size = self.rows(), len(self._blocks[0])
        names = ["instance", "row", "algorithm"]
        if self.table.by == ("algorithm",):
            if len({row["k"] for row in rows} - {None}) > 1:
                names.append("k")
            names += ["w_total", "w_elite"]
        else:
            names += self.table.by
        marked, unfinished = any(row["better_than"] is not None for row in rows), self._unfinished()
        marks = size if marked else 0  # how many columns of them there are
        has_paper, has_z = (np.isfinite(column(rows, name)).any() for name in ("paper_mean", "z"))

        def line(row: Row) -> list[Entry]:
            entries = [Entry(label(row[name])) for name in names]
            entries[0] = Entry(row["instance"] if row["row"] == 1 else "")
            if unfinished:
                entries.append(Entry(f"{row['runs']:,}"))
            entries.append(Entry(mean_and_sd(row["mean"], row["sd"])))
            if has_paper:
                entries.append(Entry(mean_and_sd(row["paper_mean"], row["paper_sd"])))
            if has_z:
                z = row["z"]
                entries.append(Entry("" if math.isnan(z) else f"{z:+.1f}", abs(z) > FAR))
            if not isinstance(row["better_than"], str):
                return entries + [Entry("")] * marks
            beaten, odd = row["better_than"].split(), label(row["differs_at"]).split()
            columns = map(str, range(1, size + 1))
            return entries + [Entry("X" if j in beaten else "-", j in odd) for j in columns]

        header = ["#" if name == "row" else name for name in names]
        if unfinished:
            header.append("runs")
        header.append("ours")
        if has_paper:
            header.append("paper" if self.full_size else "paper (full size)")
        if has_z:
            header.append("z")
        header += [str(j + 1) for j in range(marks)]
        lines = list(map(line, rows))
        blocks = [lines[i : i + size] for i in range(0, len(lines), size)]
        notes, marks = self._notes(rows), size * marked
        return Sheet(self.table.heading, header, blocks, notes, 3, marks, self._short_name)

    def _costs(self, cells: list[Cell]) -> list[np.ndarray]:
        records = (self.study.records(setting_of(cell, self.elite)) for cell in cells)
        return [np.array([record.curve[-1] for record in runs.values()]) for runs in records]

    def _complete(self, costs: list[np.ndarray]) -> bool:
        return all(len(runs) == self.study.repeats for runs in costs)

    def _unfinished(self) -> int:
        rows = (self._costs(cells) for block in self._blocks for cells in block.values())
        return sum(self.study.repeats - len(runs) for row in rows for runs in row)

    def _means(self, costs: list[np.ndarray], paper: Printed) -> dict[str, Any]:
        runs = np.concatenate(costs)
        mean, sd = mean_sd(runs)
        se, paper_se = standard_errors(costs, paper.sd)
        comparable = self.full_size and self._complete(costs)
        return {"runs": len(runs), "mean": mean, "sd": sd, "se": se} | {
            "paper_mean": paper.mean,
            "paper_sd": paper.sd,
            "paper_se": paper_se if comparable and paper.mean == paper.mean else math.nan,
            "z": (mean - paper.mean) / math.hypot(se, paper_se) if comparable else math.nan,
        }

    def _marks(self, ours: np.ndarray | None, paper: Printed) -> dict[str, str | None]:
        theirs = np.array([mark == "X" for mark in paper.marks])
        # More repeats find more marks, so only the paper's own number is a fair comparison.
        comparable = self.full_size and self.study.repeats == REPEATS and paper.marks
        return {
            "better_than": None if ours is None else numbers(ours),
            "paper_better_than": numbers(theirs) if paper.marks else None,
            "differs_at": numbers(ours != theirs) if comparable and ours is not None else None,
        }

    def _notes(self, rows: list[Row]) -> list[str]:
        notes = [f"Mean ± SD of {self.basis}"]
        if pooled := {"k", "w_total", "w_elite"}.intersection(self._pooled()):
            notes[0] += f" Each row pools all values of {' and '.join(sorted(pooled))}."
        if not self.full_size:
            notes.append(
                f"This is not the paper's experiment ({REPEATS} repeats of {ITERATIONS:,} "
                "iterations), so it is not compared with the printed figures."
            )
        if unfinished := self._unfinished():
            notes.append(f"{unfinished:,} runs are missing. Marks appear once a block has all.")
        z = [row["z"] for row in rows if not math.isnan(row["z"])]
        if len(z):
            notes.append(
                f"z: ours minus the paper's, in standard errors; {(np.abs(z) <= FAR).sum()} of "
                f"{len(z)} lie within {FAR}."
            )
        notes += dict.fromkeys(m.note for m in self.matrices() if m is not None)
        if compared := [row["differs_at"] for row in rows if row["differs_at"] is not None]:
            total = len(compared) * (len(self._blocks[0]) - 1)
            same = total - sum(len(row.split()) for row in compared)
            notes.append(f"{same} of {total} marks are as printed; [brackets] show what is not.")
        if np.isnan(column(rows, "paper_mean")).all():
            notes.append("Our copy of the paper has no legible figures for this table.")
        elif all(row["paper_better_than"] is None for row in rows):
            notes.append("The printed S-matrix is illegible in our copy of the paper.")
        return notes

    def _pooled(self) -> set[str]:
        rows = [cells for block in self._blocks for cells in block.values()]
        return {f for f in Cell._fields if any(len({getattr(c, f) for c in r}) > 1 for r in rows)}


def standard_errors(costs: Sequence[np.ndarray], paper_sd: float) -> tuple[float, float]:
    """Of our mean and of the paper's, for a row with these `costs` of each setting.

    A pooled row's SD is mostly spread between its settings, which no repeat would change. Only
    the spread within them makes a mean uncertain. The paper prints none, so ours serves for both.
    """
    within = math.nan
    if min(map(len, costs)) > 1:
        within = math.sqrt(np.mean([c.var(ddof=1) for c in costs]))
    theirs = (paper_sd if len(costs) == 1 else within) / math.sqrt(REPEATS * len(costs))
    return within / math.sqrt(max(1, sum(map(len, costs)))), theirs


def _unbeaten(names: list[str], better_than: list[Any], otherwise: str) -> str:
    if None in better_than:
        return otherwise
    beaten = " ".join(better_than).split()
    return ", ".join(name for row, name in enumerate(names, 1) if str(row) not in beaten)


def settings_for(table: Table, instances: Sequence[str], elite: str) -> list[Setting]:
    rows = (cells for block in table.blocks(instances) for cells in block.values())
    return [setting_of(cell, elite) for cells in rows for cell in cells]


def mention_finder_runs(
    store: str | os.PathLike[str],
    tables: Iterable[tuple[Table, Sequence[str]]],
    iterations: int,
    option: str,
) -> None:
    """Hours of someone's runs must not be passed over in silence for having another reading."""
    settings = (s for table, instances in tables for s in settings_for(table, instances, "finder"))
    keys = {s.key(iterations) for s in settings if s.labels["elite"] == "finder"}
    if count := Store(store).count(keys):
        say(
            f"Your store holds {count:,} runs for this under the finder reading of the elite. They "
            f"are kept, but the reading in use is {MATCHING!r}. To use them, pass {option}."
        )


def table(
    name: str,
    instance: str | Iterable[str] | None = None,
    *,
    elite: str | None = None,
    repeats: int = REPEATS,
    iterations: int = ITERATIONS,
    first_repeat: int = 0,
    store: str | os.PathLike[str] | None = None,
    shipped: bool | None = None,
) -> Report:
    """One of the paper's tables, from the runs that exist; its `run` performs the rest.

    The defaults are the paper's experiment, whose runs are shipped.

    name: "II" to "XIII".
    instance: one or several of the table's instances. Unset: all.
    elite: who sees the elite in SPPBO-2 to -7: "one", "finder" or "global", as for `variant`.
        Unset: "one", by which the printed tables are matched.
    repeats, iterations, first_repeat, store, shipped: as for `Study`.
    """
    declared, reading = table_named(name), MATCHING if elite is None else elite
    instances = instances_of(declared, instance)
    settings = settings_for(declared, instances, reading)
    where: dict[str, Any] = {"first_repeat": first_repeat, "store": store, "shipped": shipped}
    study = Study(settings, repeats, iterations, **where)
    if elite is None and store is not None:
        mention_finder_runs(store, [(declared, instances)], study.iterations, 'elite="finder"')
    return Report(declared, instances, reading, study)
