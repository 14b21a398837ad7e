"""The best solution as a CSV file, for a spreadsheet."""

import numpy as np

from ...files.solutions import Columns, as_csv, columns_of
from ...problems import TSP
from .instances import Instance


def written(instance: Instance, solution: np.ndarray) -> bytes:
    if isinstance(instance.problem, TSP):
        return as_csv(_stops(instance, instance.problem, solution))
    return as_csv(columns_of(instance.problem, solution))


def _stops(instance: Instance, tsp: TSP, tour: np.ndarray) -> Columns:
    """The round trip begins at the instance's first city, where people put their depot."""
    tour = np.roll(tour, -int(np.argmin(tour)))
    columns: Columns = {"stop": range(1, tsp.n + 1), "city": [tsp.labels[city] for city in tour]}
    unit = "distance"
    if tsp.coordinates is not None:
        x, y = map(_numbers, tsp.coordinates[tour].T)
        if instance.geographic:
            columns, unit = columns | {"latitude": y, "longitude": x}, "km"
        else:
            columns |= {"x": x, "y": y}
    return columns | {f"{unit} to the next": _numbers(tsp.distances[tour, np.roll(tour, -1)])}


def _numbers(numbers: np.ndarray) -> list[str]:
    return [f"{number:.15g}" for number in numbers]  # as many digits as a spreadsheet keeps
