"""pandas frames as arrays with labels, by the same signs by which a file's table is read.

The problems call on this module, so neither it nor those that it imports may import a problem.
"""

import warnings
from contextlib import suppress
from typing import Any

import numpy as np

from . import columns, hemispheres, totals
from .labels import DASHES, matching, staggered

Labels = list[Any] | None
_LEGS = (
    "this frame is a list of legs. Make a graph of it with networkx.from_pandas_edgelist, "
    "and use TSP.from_graph"
)


def square(name: str, frame: Any) -> tuple[np.ndarray, Labels]:
    """The frame's numbers, with the columns in the order of the rows, and without totals."""
    if frame.shape[1] - len(frame) not in (0, 1, 2) and columns.ends(frame.columns.tolist()):
        raise ValueError(f"{name} must be a square matrix, but {_LEGS}")
    first = frame.iloc[:, 0] if frame.shape[1] > 2 else [None]
    if all(isinstance(cell, str) and cell not in DASHES for cell in first) and (
        frame.shape[1] == len(frame) + 1 or set(first) & set(frame.columns)
    ):
        frame = frame.set_index(frame.columns[0])  # read_csv without index_col
    if any(dtype.kind == "O" for dtype in frame.dtypes):
        frame = frame.astype(object).mask(frame.isin(DASHES))
    frame = _without_totals(name, frame)
    rows, heads = frame.index.tolist(), frame.columns.tolist()
    plain = list(range(len(rows)))
    if len(rows) != len(heads):
        return frame.to_numpy(), None
    order = matching(rows, heads)
    if order is not None:
        return (frame if order == plain else frame.iloc[:, order]).to_numpy(), rows
    start = staggered(rows, heads)
    if start and _is_one_triangle(frame, start):
        (down, across), n = start, len(rows)
        values = np.full((n + 1, n + 1), np.nan)
        values[down : down + n, across : across + n] = frame.to_numpy(float)
        return values, heads[:1] + rows if down else rows[:1] + heads
    if plain not in (rows, heads):
        raise ValueError(f"the rows and columns of {name} must have the same labels, each once")
    return frame.to_numpy(), heads if rows == plain else rows


def _is_one_triangle(frame: Any, start: tuple[int, int]) -> bool:
    gaps = frame.isna().to_numpy()
    return bool((gaps.T if start[0] else gaps)[np.tril_indices(len(gaps), -1)].all())


def _without_totals(name: str, frame: Any) -> Any:
    if any(dtype.kind not in "iufO" for dtype in frame.dtypes):
        return frame
    try:
        values = frame.to_numpy(float)
    except (TypeError, ValueError, OverflowError):  # the caller says which cell is no number
        return frame
    sides = frame.index.tolist(), frame.columns.tolist()
    down, across = totals.of_matrix(values, *sides)
    _warn_of(down, sides[0], "row", name)
    _warn_of(across, sides[1], "column", name)
    if not (down.found or across.found):
        return frame
    rows, heads = np.arange(len(values)), np.arange(values.shape[1])
    return frame.iloc[np.delete(rows, down.found), np.delete(heads, across.found)]


def _warn_of(summaries: totals.Totals, labels: list[Any], side: str, name: str) -> None:
    for i, verdict in summaries.verdicts().items():
        advice = ". To keep it, pass an array and its labels" if i in summaries.found else ""
        _warn(f"the {side} {labels[i]!r} of {name} {verdict}{advice}")


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=2)


def points(frame: Any, geographic: bool | None) -> tuple[np.ndarray, Labels, bool]:
    """The frame's points, their labels, and whether they are (latitude, longitude)."""
    heads = frame.columns.tolist()
    numeric = [j for j, dtype in enumerate(frame.dtypes) if dtype.kind in "iuf"]
    texts = {j: _texts(frame.iloc[:, j]) for j in range(len(heads)) if j not in numeric}
    sides = hemispheres.find(texts, heads)
    signs = [side.column for side in sides]
    found = columns.axes(["" if j in signs else head for j, head in enumerate(heads)])
    found = found or _unnamed_axes(heads, numeric, geographic)
    geographic = found.geographic if geographic is None else geographic
    sides = sides if geographic else []

    taken = found.columns + [side.column for side in sides if side.sure]
    named = [j for j in columns.naming(heads, texts) if j not in taken]
    # An index of plain numbers may be no more than what a filter left; a name says more.
    use_index = not named or frame.index.name is not None or frame.index.dtype.kind not in "iu"
    labels = (frame.index if use_index else frame.iloc[:, named[0]]).tolist()
    values = frame.iloc[:, found.columns].to_numpy()
    if values.dtype.kind in "iufO":
        with suppress(TypeError, ValueError, OverflowError):
            values = values.astype(float)
    if values.dtype != float:  # the caller says what is wrong with them
        return values, labels, geographic

    summaries = totals.of_points(values, labels)
    _warn_of(summaries, labels, "row", "the points")
    kept = [i for i in range(len(values)) if i not in summaries.found]
    for side in sides:
        cells = texts[side.column]
        if side.sure:
            for i in kept:
                try:
                    values[i, side.axis] = side.signed(values[i, side.axis], cells[i])
                except ValueError as error:
                    raise ValueError(f"point {labels[i]!r}: {error}") from None
        elif side.matters(cells):
            _warn(f"{heads[side.column]!r} is ignored. If it holds hemispheres, name it so")
    return values[kept], [labels[i] for i in kept], geographic


def _texts(column: Any) -> list[str]:
    return [cell if isinstance(cell, str) else "" for cell in column.tolist()]


def _unnamed_axes(heads: list[Any], numeric: list[int], geographic: bool | None) -> columns.Axes:
    """The two columns of numbers, unless their headings say that they hold something else."""
    used = [j for j in numeric if j not in columns.headed(heads, "id")]
    if len(used) != 2 or any(columns.is_no_coordinate(heads[j]) for j in used):
        if columns.ends(heads):
            raise ValueError(_LEGS)
        raise ValueError(f"name two columns x and y, or latitude and longitude, among {heads}")
    if geographic is None and not all(columns.says_nothing(heads[j]) for j in used):
        _warn(
            f"{heads[used[0]]!r} and {heads[used[1]]!r} are taken for x and y on a plane. Pass "
            "geographic=True if they are latitude and longitude, or geographic=False to confirm"
        )
    return columns.Axes(used, False)
