"""Arrays, pandas frames and networkx graphs as checked matrices with labels.

Frames and graphs are known by their attributes, so that neither library has to be imported.
"""

import math
from collections import Counter
from collections.abc import Mapping, Sized
from numbers import Real
from typing import Any

import numpy as np

from . import columns
from .base import MAX_N

Labels = list[Any] | None


def is_graph(data: Any) -> bool:
    return hasattr(data, "is_directed") and hasattr(data, "edges")


def _is_frame(data: Any) -> bool:
    return hasattr(data, "columns") and hasattr(data, "iloc")


def check_size(name: str, data: Any) -> None:
    """Comes before any conversion, which is where the memory would go."""
    shape = getattr(data, "shape", (len(data),) if isinstance(data, Sized) else ())
    if shape and not 2 <= shape[0] <= MAX_N:
        raise ValueError(f"{name} must have from 2 to {MAX_N:,} rows, not {shape[0]:,}")
    if shape and max(shape) > MAX_N:
        raise ValueError(f"{name} has {max(shape):,} columns, but the size limit is {MAX_N:,}")


def matrix(name: str, data: Any, *, diagonal: bool) -> tuple[np.ndarray, Labels]:
    """A read-only square matrix of finite numbers, none negative, and the labels of its rows.

    Without `diagonal`, the diagonal may hold anything, and becomes 0.
    """
    check_size(name, data)
    labels = None
    if _is_frame(data):
        data, labels = _aligned(name, data)
    if hasattr(data, "toarray"):
        raise ValueError(f"{name} is sparse. If every gap means 0, pass {name}.toarray()")
    # The readers hand over a matrix that nobody can change, which saves a copy.
    frozen = type(data) is np.ndarray and data.flags.owndata and not data.flags.writeable
    if frozen and data.dtype == float and data.flags.c_contiguous and data.ndim == 2:
        array = data if diagonal or not data.diagonal().any() else data.copy()
    else:
        array = _floats(name, data, diagonal)
    if array.ndim != 2 or array.shape[0] != array.shape[1]:
        hint = "" if diagonal else ". For points, use TSP.from_coordinates"
        raise ValueError(f"{name} must be a square matrix, not of shape {array.shape}{hint}")
    if not diagonal and array is not data:
        np.fill_diagonal(array, 0)
    if not (array.min() >= 0 and array.max() < np.inf):
        i, j = divmod(int(np.argmin((array >= 0) & (array < np.inf))), len(array))
        where = [i, j] if labels is None else [labels[i], labels[j]]
        hint = ". For missing roads, use TSP.from_graph" * (not diagonal and not array[i, j] < 0)
        raise ValueError(
            f"{name} must be finite and 0 or more, but {name}{where} is {array[i, j]}{hint}"
        )
    array.flags.writeable = False
    return array, labels


def _floats(name: str, data: Any, diagonal: bool = True) -> np.ndarray:
    if np.ma.isMaskedArray(data):
        data = np.ma.filled(data.astype(float), np.nan)
    try:
        if getattr(getattr(data, "dtype", None), "kind", "f") in "cmM":
            raise TypeError(f"it holds {data.dtype}")
        try:
            return np.array(data, dtype=float, order="C")
        except (TypeError, ValueError):
            cells = np.array(data, dtype=object)
            if diagonal or cells.ndim != 2:
                raise
            np.fill_diagonal(cells, 0)  # people put a dash there
            return cells.astype(float, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be an array of numbers: {error}") from None


def _aligned(name: str, frame: Any) -> tuple[np.ndarray, Labels]:
    """The frame's numbers, with the columns in the order of the rows."""
    if frame.shape[1] == len(frame) + 1 and all(isinstance(v, str) for v in frame.iloc[:, 0]):
        frame = frame.set_index(frame.columns[0])  # read_csv without index_col
    rows, heads = frame.index.tolist(), frame.columns.tolist()
    if len(rows) != len(heads):
        return frame.to_numpy(), None
    plain = list(range(len(rows)))
    order = matching(rows, heads)
    if order is not None:
        return (frame if order == plain else frame.iloc[:, order]).to_numpy(), rows
    if plain not in (rows, heads):
        raise ValueError(f"the rows and columns of {name} must have the same labels, each once")
    return frame.to_numpy(), heads if rows == plain else rows


def matching(wanted: list[Any], given: list[Any]) -> list[int] | None:
    """Where each of `wanted` is in `given`; None unless both hold the same labels.

    They are compared as text, because `read_csv` turns only the row labels into numbers.
    """
    keys, others = ([str(label).strip() for label in side] for side in (wanted, given))
    if keys == others:
        return list(range(len(keys)))
    place = {key: j for j, key in enumerate(others)}
    same = len(place) == len(others) and Counter(keys) == Counter(others)
    return [place[key] for key in keys] if same else None


def points(data: Any, geographic: bool | None) -> tuple[np.ndarray, Labels, bool]:
    """The points as rows, their labels, and whether they are (latitude, longitude)."""
    if not isinstance(data, Sized) and hasattr(data, "__iter__"):
        data = list(data)
    check_size("the points", data)
    labels = None
    if isinstance(data, Mapping):
        if columns.axes([key for key in data if isinstance(key, str)]) and len(data) <= 3:
            raise ValueError("a dict must map each label to its point; for columns, pass a frame")
        data, labels = list(data.values()), list(data)
    elif _is_frame(data):
        data, labels, headed = _frame_points(data)
        geographic = headed if geographic is None else geographic
    array = _floats("the points", data)
    if array.ndim != 2 or array.shape[1] not in ((2,) if geographic else (2, 3)):
        raise ValueError(f"the points must be rows of two coordinates, not of shape {array.shape}")
    if fault := first_fault(array, bool(geographic)):
        i, cause = fault
        raise ValueError(f"point {i if labels is None else labels[i]!r}: {cause}")
    return array, labels, bool(geographic)


def first_fault(array: np.ndarray, geographic: bool) -> tuple[int, str] | None:
    for i, point in enumerate(array.tolist()):
        if not all(map(math.isfinite, point)):
            return i, f"coordinates must be finite, not {point}"
        if geographic and (abs(point[0]) > 90 or abs(point[1]) > 360):
            return i, f"{point} is not a latitude (up to ±90) and a longitude, in that order"
    return None


def _frame_points(frame: Any) -> tuple[np.ndarray, Labels, bool]:
    heads = frame.columns.tolist()
    numeric = [j for j, dtype in enumerate(frame.dtypes) if dtype.kind in "iuf"]
    found = columns.axes(heads)
    if found is None:
        used = [j for j in numeric if j not in columns.headed(heads, "id")]
        if len(used) != 2:
            raise ValueError(f"name two columns x and y, or latitude and longitude, among {heads}")
        found = columns.Axes(used, False)
    texts = [j for j in range(len(heads)) if j not in numeric]
    named = columns.headed(heads, "name") + texts + columns.headed(heads, "id")
    named = [j for j in named if j not in found.columns]
    # An index of plain numbers may be no more than what a filter left; a name says more.
    use_index = not named or frame.index.name is not None or frame.index.dtype.kind not in "iu"
    labels = (frame.index if use_index else frame.iloc[:, named[0]]).tolist()
    return frame.iloc[:, found.columns].to_numpy(), labels, found.geographic


def optimum(value: Any) -> Any:
    if value is not None and not (isinstance(value, Real) and math.isfinite(value)):
        raise ValueError(f"optimum must be a finite number or None, not {value!r}")
    return value.item() if isinstance(value, np.generic) else value


def listed(labels: Any, default: Labels) -> Labels:
    """The user's labels as plain Python values, which print well and go into JSON."""
    if labels is None:
        return default
    return labels.tolist() if hasattr(labels, "tolist") else list(labels)
