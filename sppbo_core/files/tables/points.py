"""A table of points as a TSP."""

from functools import partial
from typing import Any

import numpy as np

from ...problems import TSP
from ...problems.inputs import first_fault
from ...problems.tables import columns, totals
from ...problems.tables.hemispheres import AXES, Hemispheres
from .. import measuring
from ..options import spelled
from . import axes
from .axes import Candidate
from .cells import Row
from .guesses import Guess
from .notation import Notation
from .table import Table


def guesses(table: Table) -> list[Guess]:
    found = []
    for candidate in axes.candidates(table):
        metric = table.source.options.metric
        metric = metric or ("great-circle" if candidate.on_globe else "euclidean")
        roles = "latitude and longitude" if candidate.on_globe else "x and y"
        roles = "x, y and z" if len(candidate.columns) == 3 else roles
        what = f"{roles} from {table.title(*candidate.columns)}"
        choice = table.choice(candidate.columns) | {"metric": metric}
        read = partial(_read, table, candidate, metric)
        found.append(Guess("points", what, candidate.fit, choice, read, candidate.doubt))
    return found


def _read(table: Table, candidate: Candidate, metric: str) -> TSP:
    source, used, on_globe = table.source, candidate.columns, candidate.on_globe
    source.allow(
        "a table of points",
        *("shape", "columns", "sheet", "metric", "geographic", "header", "decimal", "totals"),
    )
    rows = list(table.rows())
    width = len(table.headings) or table.usual_width
    for row in rows:
        table.check_width(row, width)
    measuring.check_width(source, metric, len(used))
    roles = AXES if on_globe else ("x", "y", "z")[: len(used)]
    source.facts += [f"{role} from {table.title(j)}" for role, j in zip(roles, used, strict=True)]

    picked = [Row(row.line, [row.cell(j) for j in used]) for row in rows]
    notation = Notation(source, picked, table.separator, degrees=on_globe)
    number = notation.degrees if on_globe else notation.number
    points = np.array(
        [[number(c, line, r) for c, r in zip(cells, roles, strict=True)] for line, cells in picked]
    )
    sides = _hemispheres(table, rows, used) if on_globe else []
    label = _label_column(table, used + [side.column for side in sides])
    rows, points = _without_totals(table, rows, points, label)
    if len(rows) < 2:
        raise source.error("a tour needs at least 2 points", table.head[0].line)
    for side in sides:
        source.facts.append(f"the {AXES[side.axis]}'s hemisphere from {table.title(side.column)}")
        for row, point in zip(rows, points, strict=True):
            with source.blamed(row.line):
                point[side.axis] = side.signed(point[side.axis], row.cell(side.column))
    if fault := first_fault(points, on_globe):
        raise source.error(fault[1], rows[fault[0]].line)

    labels: list[Any] = list(range(1, len(rows) + 1))
    if label is not None:
        labels = table.labels([Row(row.line, [row.cell(label)]) for row in rows])
        source.facts.append(f"labels from {table.title(label)}")
    distances, picture = measuring.measured(source, points, metric)
    return TSP(distances, name=source.stem, labels=labels, coordinates=picture)


def _hemispheres(table: Table, rows: list[Row], used: list[int]) -> list[Hemispheres]:
    found, chosen = [], table.chosen_columns()
    for side in axes.hemisphere_columns(table):
        if side.sure or side.column in chosen:
            found.append(side)
        elif not chosen and side.matters(row.cell(side.column) for row in rows):
            choice = table.choice([*used, side.column]) | {"metric": "great-circle"}
            table.source.warn(
                f"{table.title(side.column)} is ignored. If it holds the hemisphere of the "
                f"{AXES[side.axis]}: {spelled(choice)}"
            )
    return found


def _label_column(table: Table, used: list[int]) -> int | None:
    others = [j for j in range(table.width) if j not in used and any(table.column(j))]
    named = [
        *table.chosen_columns(),
        *columns.naming(table.headings, filter(table.is_text, others)),
        *filter(table.is_index, others[:1]),
    ]
    return next((j for j in named if j in others), None)


def _without_totals(
    table: Table, rows: list[Row], points: np.ndarray, label: int | None
) -> tuple[list[Row], np.ndarray]:
    source = table.source
    if source.options.totals is False:
        return rows, points
    words = [
        next(filter(totals.is_named, row.cells), "" if label is None else row.cell(label))
        for row in rows
    ]
    summaries = totals.of_points(points, words)
    if source.options.totals and not (summaries.found or summaries.suspect):
        summaries = totals.Totals([len(rows) - 1], [])
    out = table.settle_totals(summaries, lambda i: (rows[i].line, words[i]), "point")
    return [row for i, row in enumerate(rows) if i not in out], np.delete(points, out, axis=0)
