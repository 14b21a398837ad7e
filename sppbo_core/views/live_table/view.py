"""One of the paper's tables, filling in as its runs finish."""

import os
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._checks import whole
from ..._version import __version__
from ...study.experiment import ITERATIONS, REPEATS
from ...study.report import FAR, Report, mention_finder_runs, settings_for
from ...study.tables import (
    MATCHING,
    READINGS,
    TABLES,
    Cell,
    Table,
    instances_of,
    printed,
    row_name,
    setting_of,
    table_named,
)
from ..shared.evidence import FEWEST_REPEATS, Block, Line
from ..shared.rerun import Rerun

_SIZES = {"repeats": (3, 5, 15, 25, REPEATS), "iterations": (100, 300, 1000, 3000, ITERATIONS)}


class LiveTable(Rerun):
    """Reruns a table in the background. Each run falls as a dot into its row.

    It takes no shipped run, but checks each of its own against the shipped one, if there is one.
    Without a `store`, it shares its finished runs with every other live table.

    name, instance, repeats, iterations: as for `study.table`.
    elite: as for `study.table`. If it is given, the reader can choose another.
    rows: the numbers of the rows to run, from 1. Unset: all. Only a whole block has an S-matrix.
    menu: whether the reader can choose another table, other rows and another size.
    store: an SQLite file, in which finished runs outlast the notebook.
    workers, scheduler: as for `Study.run`.
    """

    def __init__(
        self,
        name: str,
        instance: str | None = None,
        *,
        elite: str | None = None,
        repeats: int = 15,
        iterations: int = 1000,
        rows: Sequence[int] | None = None,
        menu: bool = True,
        store: str | os.PathLike[str] | None = None,
        workers: int | None = None,
        scheduler: str | None = None,
    ) -> None:
        table = table_named(name)
        instances = instances_of(table, instance)
        self._has_menu, self._has_readings = menu, elite is not None
        count = len(table.blocks(instances)[0]) * _blocks_each(table)
        numbers = [whole("a row's number", row, 1, count) for row in np.ravel(rows or [])]
        chosen = {"table": table.name, "instance": ",".join(instances), "rows": _joined(numbers)}
        chosen |= {"elite": MATCHING if elite is None else elite}
        size = {"repeats": repeats, "iterations": iterations}
        super().__init__(chosen | size, store, workers=workers, scheduler=scheduler)
        if elite is None and store is not None:
            mention_finder_runs(store, [(table, instances)], iterations, 'elite="finder"')

    @property
    def report(self) -> Report:
        """The table so far, as `study.table` would give it."""
        chosen, study = self.chosen, self.study
        table, instances = TABLES[chosen["table"]], chosen["instance"].split(",")
        if chosen["rows"]:
            settings = settings_for(table, instances, chosen["elite"])
            study = self.study_of(settings, chosen, self.store)
        return Report(table, instances, chosen["elite"], study)

    def do_choose(self, name: str, value: Any) -> None:
        if name == "table":
            kept = set(self.chosen["instance"].split(",")) & set(table_named(value).instances)
            instance = min(
                kept, key=TABLES[value].instances.index, default=TABLES[value].instances[0]
            )
            self.chosen = self.chosen | {"instance": instance, "rows": ""}
        super().do_choose(name, value)

    def blocks_for(self, chosen: dict[str, Any]) -> list[Block]:
        table, blocks = table_named(chosen["table"]), []
        paper = printed(table.name) if chosen["iterations"] == ITERATIONS else {}
        wanted = [int(number) for number in chosen["rows"].split()]
        for b, rows in enumerate(table.blocks(instances_of(table, chosen["instance"].split(",")))):
            lines = [
                Line(
                    _label(table, name, row),
                    [setting_of(cell, chosen["elite"]) for cell in cells],
                    paper.get(name),
                )
                for row, (name, cells) in enumerate(rows.items(), 1)
                if not wanted or row + len(rows) * (b % _blocks_each(table)) in wanted
            ]
            if lines:
                blocks.append(
                    Block(_title(table, next(iter(rows))), lines, len(lines) == len(rows))
                )
        return blocks

    def menus(self) -> list[dict[str, Any]]:
        chosen, table = self.chosen, TABLES[self.chosen["table"]]
        options: dict[str, dict[Any, str]] = {}
        if self._has_menu:
            instances = [*table.instances, ",".join(table.instances), chosen["instance"]]
            options["table"] = {name: name for name in TABLES}
            options["instance"] = {x: "all" if x.count(",") == 2 else x for x in instances}
            options["rows"] = _row_options(table, chosen["rows"])
            for name, usual in _SIZES.items():
                options[name] = {size: f"{size:,}" for size in sorted({*usual, chosen[name]})}
        if self._has_readings and max(table.algorithms) > 1:
            options["elite"] = {name: name for name in READINGS}
        return [{"name": n, "label": n, "options": list(x.items())} for n, x in options.items()]

    def obstacle(self) -> str:
        if not printed(self.chosen["table"]):
            return "Our copy of the paper has no legible figures to compare with."
        needs = []
        if self.study.iterations != ITERATIONS:
            needs.append(f"{ITERATIONS:,} iterations")
        if self.study.repeats < FEWEST_REPEATS:
            needs.append(f"at least {FEWEST_REPEATS} repeats")
        return f"A comparison with the paper needs {' and '.join(needs)}." if needs else ""

    def findings(self, blocks: list[dict[str, Any]]) -> str:
        said = []
        z = np.array([line["z"] for block in blocks for line in block["lines"]])
        z = z[np.isfinite(z)]
        if len(z):
            near = f"{(abs(z) <= FAR).sum()} of {len(z)}"
            said.append(f"Means within {FAR} standard errors of the paper's: {near}.")
        pairs = []  # for each printed cell of an S-matrix, whether ours is the same
        for block, found in zip(self.blocks, blocks, strict=True):
            if not block.tested or self.study.repeats != REPEATS:
                continue
            for i, line in enumerate(block.lines):
                printed = line.target.marks if line.target else ""
                for j, theirs in enumerate(printed):
                    if i != j:
                        pairs.append(found["marks"][i, j] == (theirs == "X"))
        if pairs:
            said.append(f"Marks as printed: {sum(pairs)} of {len(pairs)}.")
        elif any(block.tested and block.has_printed_marks for block in self.blocks):
            said.append(f"A comparison of the marks needs {REPEATS} repeats.")
        elite = self.chosen["elite"]
        reading = f'elite="{elite}"' if self._has_readings else "the reading that matches the print"
        return " ".join([*said, f"Made by sppbo {__version__}, with {reading}."])


def _blocks_each(table: Table) -> int:
    """How many blocks it has for one instance."""
    return 1 if table.by == ("algorithm",) else len(table.algorithms)


def _joined(numbers: Any) -> str:
    return " ".join(map(str, sorted(set(numbers))))


def _label(table: Table, name: Cell, row: int) -> str:
    return (
        row_name(table, name) if table.by == ("algorithm",) else f"{row}: {row_name(table, name)}"
    )


def _title(table: Table, first: Cell) -> str:
    title = f"Table {table.name} on {first.instance}"
    if table.by == ("algorithm",):
        return title
    return f"{title}: SPPBO-{first.algorithm} by {' / '.join(table.by)}"


def _row_options(table: Table, chosen: str) -> dict[Any, str]:
    blocks, options, before = table.blocks(table.instances[:1]), {"": "all"}, 0
    for block in blocks:
        whose = f"SPPBO-{next(iter(block)).algorithm}: " if len(blocks) > 1 else ""
        if whose:
            options[_joined(range(before + 1, before + len(block) + 1))] = f"{whose}all"
        options |= {
            str(n): whose + row_name(table, name) for n, name in enumerate(block, before + 1)
        }
        before += len(block)
    return options | {chosen: options.get(chosen, chosen.replace(" ", ", "))}
