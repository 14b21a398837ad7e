"""The paper's Tables II–XIII as declarations: which settings, pooled how, compared how."""

import csv
import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from .._paths import DATA
from ..files.instances import load
from ..variants import VARIANTS, variant, variant_number
from .settings import Setting

TSPS = ("rat195", "a280", "pr439")
QAPS = ("lipa60a", "lipa70a", "lipa90a")
W_TOTAL = (0.75, 1.5, 3, 6, 12, 24, 48, 96, 192)
W_TOTAL_LARGE = (384, 768, 1536)  # also tried for SPPBO-5 and -7 on the QAP
W_ELITE = (0.1, 1, 10)
K_TSP, K_QAP = (5,), (5, 15, 25)
READINGS = ("one", "finder", "global")
MATCHING = "one"  # the reading of the elite by which the printed tables are matched


class Cell(NamedTuple):
    """A point of the paper's tuning grid. In a row's name, None is "pooled", or "has no k"."""

    instance: str
    algorithm: int
    k: int | None
    w_total: float | None
    w_elite: float | None


class Printed(NamedTuple):
    mean: float
    sd: float
    marks: str  # empty where the S-matrix is illegible


@dataclass(frozen=True)
class Table:
    """Rows differ in `by`, and pool every other parameter of the tuning grid.

    With by=("algorithm",), a row is instead the one setting that the paper found best. Rows are
    compared within an instance and, unless they differ in it, within an algorithm.
    """

    name: str
    title: str
    instances: Sequence[str]
    algorithms: Sequence[int]
    by: tuple[str, ...]

    @property
    def heading(self) -> str:
        return f"Table {self.name}: {self.title}"

    def best_cells(self) -> Sequence[Cell]:
        """Each algorithm's best setting on each instance, in a table that compares algorithms."""
        return list(printed(self.name))

    def blocks(self, instances: Sequence[str]) -> list[dict[Cell, list[Cell]]]:
        """For each S-matrix, its rows: each row's name, and the cells that it pools."""
        if self.by == ("algorithm",):
            best = self.best_cells()
            return [{c: [c] for c in best if c.instance == instance} for instance in instances]
        pooled: dict[str, Any] = dict.fromkeys({"k", "w_total", "w_elite"} - set(self.by))
        blocks = []
        for instance, algorithm in itertools.product(instances, self.algorithms):
            rows: dict[Cell, list[Cell]] = {}
            for cell in tuning_cells(instance, algorithm):
                rows.setdefault(cell._replace(**pooled), []).append(cell)
            blocks.append(rows)
        return blocks


_ALL, _BOTH = tuple(VARIANTS), ("w_total", "w_elite")
TABLES = {
    table.name: table
    for table in (
        Table("II", "The seven variants on the TSP", TSPS, _ALL, ("algorithm",)),
        Table("III", "The seven variants on the QAP", QAPS, _ALL, ("algorithm",)),
        Table("IV", "w_total for SPPBO-1 on the TSP", TSPS, [1], ("w_total",)),
        Table("V", "w_total for SPPBO-7 on the TSP", TSPS, [7], ("w_total",)),
        Table("VI", "w_total for SPPBO-1 on the QAP", QAPS, [1], ("w_total",)),
        Table("VII", "w_total for SPPBO-7 on the QAP", QAPS, [7], ("w_total",)),
        Table("VIII", "w_elite on the TSP", TSPS, [1, 7], ("w_elite",)),
        Table("IX", "w_elite on the QAP", QAPS, [1, 7], ("w_elite",)),
        Table("X", "Both weights for SPPBO-1 on pr439", ["pr439"], [1], _BOTH),
        Table("XI", "Both weights for SPPBO-7 on pr439", ["pr439"], [7], _BOTH),
        Table("XII", "Both weights for SPPBO-1 on lipa90a", ["lipa90a"], [1], _BOTH),
        Table("XIII", "Both weights for SPPBO-7 on lipa90a", ["lipa90a"], [7], _BOTH),
    )
}


def table_named(name: str) -> Table:
    table = TABLES.get(str(name).strip().upper())
    if table is None:
        raise ValueError(f"the tables of results are {', '.join(TABLES)}; there is no {name!r}")
    return table


def instances_of(table: Table, wanted: str | Iterable[str] | None) -> list[str]:
    """Those of a table's instances that are wanted, in its order. None means all."""
    chosen = [wanted] if isinstance(wanted, str) else list(wanted or table.instances)
    if strangers := [name for name in chosen if name not in table.instances]:
        raise ValueError(
            f"Table {table.name} has {', '.join(table.instances)}, but not {strangers[0]!r}"
        )
    return [name for name in table.instances if name in chosen]


def row_name(table: Table, row: Cell) -> str:
    """Such as "SPPBO-4", or "12 / 0.1" for a pair of weights."""
    if table.by == ("algorithm",):
        return f"SPPBO-{row.algorithm}"
    return " / ".join(f"{getattr(row, weight):g}" for weight in table.by)


def tuning_axes(instance: str, algorithm: int) -> dict[str, Sequence[Any]]:
    """The values that the paper tried for one algorithm on one instance."""
    qap = instance in QAPS
    totals = W_TOTAL + (W_TOTAL_LARGE if qap and algorithm in (5, 7) else ())
    sizes = {"k": K_QAP if qap else K_TSP} if "ib" in VARIANTS[algorithm][1] else {}
    return sizes | {"w_total": totals, "w_elite": W_ELITE}


def tuning_cells(instance: str, algorithm: int) -> list[Cell]:
    """Every combination of those values."""
    axes = tuning_axes(instance, algorithm)
    points = itertools.product(axes["w_total"], axes["w_elite"], axes.get("k", [None]))
    return [Cell(instance, algorithm, k, w_total, w_elite) for w_total, w_elite, k in points]


def paper_grid(
    instances: str | Iterable[str] = TSPS + QAPS,
    algorithms: int | Iterable[int] = _ALL,
    elite: str = MATCHING,
) -> list[Setting]:
    """The paper's whole tuning grid, or the part of it for some instances and algorithms.

    instances: one or several of the paper's six.
    algorithms: one or several of the numbers 1 to 7.
    elite: who sees the elite in SPPBO-2 to -7: "one", "finder" or "global", as for `variant`.
    """
    instances = [instances] if isinstance(instances, str) else list(instances)
    numbers = [algorithms] if isinstance(algorithms, int | str) else algorithms
    if unknown := [name for name in instances if name not in TSPS + QAPS]:
        raise ValueError(f"the paper's instances are {', '.join(TSPS + QAPS)}, not {unknown[0]!r}")
    pairs = itertools.product(instances, map(variant_number, numbers))
    return [setting_of(cell, elite) for pair in pairs for cell in tuning_cells(*pair)]


@cache
def setting_of(cell: Cell, elite: str) -> Setting:
    """A reading of the elite concerns the variants with personal populations: all but SPPBO-1."""
    if elite not in READINGS:
        raise ValueError(f"elite must be 'one', 'finder' or 'global', not {elite!r}")
    elite = "global" if cell.algorithm == 1 else elite
    weights: dict[str, Any] = {"w_total": cell.w_total, "w_elite": cell.w_elite}
    scheme = variant(cell.algorithm, k=cell.k or 5, elite=elite, **weights)
    k = cell.k or (5 if "ib" in VARIANTS[cell.algorithm][1] else None)
    labels = {"algorithm": f"SPPBO-{cell.algorithm}", "elite": elite, "k": k} | weights
    return Setting(instance_named(cell.instance), scheme, labels)


@cache
def printed(table: str) -> dict[Cell, Printed]:
    """The paper's figures for each row of a table, in its order. XII and XIII have none."""
    with (DATA / "paper_tables.csv").open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["table"] == table]
    return {
        Cell(row["instance"], *(_number(row[name]) for name in Cell._fields[1:])): Printed(
            float(row["mean"]), float(row["sd"]), row["s_matrix_row"]
        )
        for row in rows
    }


def _number(text: str) -> Any:
    return None if not text else int(text) if text.isdigit() else float(text)


instance_named = cache(load)
