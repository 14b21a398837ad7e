"""Arrays, pandas frames and networkx graphs as checked matrices with labels.

Frames and graphs are known by their attributes, so that neither library has to be imported.
What a frame's headings and totals mean is guessed as for a file, in `files/tables/frames.py`.
"""

import math
from collections.abc import Mapping, Sized
from numbers import Real
from typing import Any

import numpy as np

from . import triangles
from .base import MAX_N

Labels = list[Any] | None


def is_frame(data: Any) -> bool:
    return hasattr(data, "columns") and hasattr(data, "iloc")


def is_graph(data: Any) -> bool:
    return hasattr(data, "is_directed") and hasattr(data, "edges")


def check_size(name: str, data: Any) -> None:
    """Comes before any conversion, which is where the memory would go."""
    shape = getattr(data, "shape", (len(data),) if isinstance(data, Sized) else ())
    if shape and not 2 <= shape[0] <= MAX_N:
        raise ValueError(f"{name} must have from 2 to {MAX_N:,} rows, not {shape[0]:,}")
    if shape and max(shape) > MAX_N:
        raise ValueError(f"{name} has {max(shape):,} columns, but the size limit is {MAX_N:,}")


def matrix(
    name: str, data: Any, *, diagonal: bool, triangle: bool = False
) -> tuple[np.ndarray, Labels]:
    """A read-only square matrix of finite numbers, none negative, and the labels of its rows.

    Without `diagonal`, the diagonal may hold anything, and becomes 0. With `triangle`, one
    triangle may be NaN, and is filled in from the other.
    """
    check_size(name, data)
    labels = None
    if is_frame(data):
        from .tables import frames

        data, labels = frames.square(name, data)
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
    if triangle and np.isnan(array.min()):
        array = array.copy() if array is data else array
        triangles.fill_gaps(array)
    if not (array.min() >= 0 and array.max() < np.inf):
        i, j = divmod(int(np.argmin((array >= 0) & (array < np.inf))), len(array))
        where = [i, j] if labels is None else [labels[i], labels[j]]
        may_be_a_missing_road = not diagonal and not array[i, j] < 0
        hint = ". For missing roads, use TSP.from_graph" if may_be_a_missing_road else ""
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


def points(data: Any, geographic: bool | None) -> tuple[np.ndarray, Labels, bool]:
    """The points as rows, their labels, and whether they are (latitude, longitude)."""
    if not isinstance(data, Sized) and hasattr(data, "__iter__"):
        data = list(data)
    check_size("the points", data)
    labels = None
    if isinstance(data, Mapping):
        from .tables import columns

        if columns.axes([key for key in data if isinstance(key, str)]) and len(data) <= 3:
            raise ValueError("a dict must map each label to its point; for columns, pass a frame")
        data, labels = list(data.values()), list(data)
    elif is_frame(data):
        from .tables import frames

        data, labels, geographic = frames.points(data, geographic)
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


def optimum(value: Any) -> Any:
    if value is not None and not (isinstance(value, Real) and math.isfinite(value)):
        raise ValueError(f"optimum must be a finite number or None, not {value!r}")
    return value.item() if isinstance(value, np.generic) else value


def listed(labels: Any) -> list[Any]:
    """The user's labels as plain Python values, which print well and go into JSON."""
    return labels.tolist() if hasattr(labels, "tolist") else list(labels)
