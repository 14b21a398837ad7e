"""Tune, then test: the fair way to compare algorithms that have parameters.

The best of many settings is partly the luckiest, so its mean is too good: the winner's curse. So
each winner runs again on fresh seeds, and only those runs count.
"""

import itertools
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from .._checks import whole
from ..pace import say as say_aloud
from .experiment import MOST_REPEATS, REPEATS, Study
from .settings import Plane, Setting, planes

TUNING_REPEATS, WIDEN = 10, 6
_COUNTS = ("k", "k_new", "span")  # whole numbers


class FreshStudy(Study):
    """Its repeats are numbered beyond those of any other study, so none has had its seeds."""

    _first_repeat = MOST_REPEATS


class _Search(NamedTuple):
    """How far the first stage has come for one algorithm on one problem."""

    tried: list[Setting]
    winner: Setting | None  # None while runs are missing
    on_edge: list[str]  # the axes along which the winner has nothing beyond it


class Tuning:
    """The two stages, from the runs that exist. `tune` makes one, and `run` performs the rest."""

    def __init__(
        self,
        planes: Sequence[Plane],
        repeats: int,
        test_repeats: int,
        widen: int,
        **options: Any,
    ) -> None:
        self._planes, self._options = planes, options
        self.repeats, self._widen = whole("repeats", repeats), whole("widen", widen, 0)
        self.test_repeats = whole("test_repeats", test_repeats, most=MOST_REPEATS)
        self._settings: dict[tuple[int, tuple[Any, ...]], Setting] = {}
        self._test: Study | None = None
        self.trials = Study(self._grid(), repeats, **options)
        self._catch_up()

    def run(
        self,
        *,
        workers: int | None = None,
        scheduler: str | None = None,
        progress: bool | Callable[[str], None] = True,
        stop: threading.Event | None = None,
    ) -> Self:
        """Perform the missing runs of both stages, and return the tuning itself.

        workers, scheduler, progress, stop: as for `Study.run`.
        """
        say = progress if callable(progress) else say_aloud if progress else lambda line: None
        stop = stop or threading.Event()
        how: dict[str, Any] = {"workers": workers, "scheduler": scheduler, "progress": progress}
        self._catch_up()
        while self.trials.missing and not stop.is_set():
            say(f"Tuning on {len(self.trials.settings):,} settings.")
            self.trials.run(stop=stop, **how)
            self._catch_up()
        if not stop.is_set():
            say("Testing each winner on fresh seeds.")
            self.test.run(stop=stop, **how)
        return self

    @property
    def missing(self) -> int:
        """How many runs are known to be missing. Widening a grid may add more."""
        untested = len(self._planes) * self.test_repeats
        return self.trials.missing + (untested if self._test is None else self._test.missing)

    @property
    def test(self) -> Study:
        """The second stage: each winner on fresh seeds. Its `frame` goes into `s_matrix`."""
        if self._test is None:
            raise ValueError("there are no winners yet; call run() to finish the tuning")
        return self._test

    def winners(self) -> pd.DataFrame:
        """One line for each problem and algorithm, with its best parameters.

        `tuned_mean` is the mean that won, and `mean` and `sd` are from the fresh runs. `on_edge`
        names the parameters for which a still better value might lie beyond those `tried`.
        """
        rows = []
        for search, winner in zip(self._searches, self.test.settings, strict=True):
            fresh = pd.Series(_costs(self.test, winner), dtype=float)
            with np.errstate(invalid="ignore"):  # a cost can be infinite
                tested = {"runs": len(fresh), "mean": fresh.mean(), "sd": fresh.std()}
            tuned = {"tried": len(search.tried), "tuned_mean": self._mean(winner)}
            rows.append(tuned | tested | {"on_edge": ", ".join(search.on_edge)})
        labels = pd.DataFrame([winner.labels for winner in self.test.settings])
        return pd.concat([labels, pd.DataFrame(rows)], axis=1)

    def __repr__(self) -> str:
        return f"<Tuning: {len(self.trials.settings):,} settings; {self.missing:,} runs missing>"

    def _catch_up(self) -> None:
        """Follow the finished runs as far as they lead: to wider grids, and then to the test."""
        while self._test is None:
            self._searches = [self._search(number) for number in range(len(self._planes))]
            tried = [setting for search in self._searches for setting in search.tried]
            winners = [search.winner for search in self._searches if search.winner is not None]
            if len(winners) == len(self._planes):
                self._test = FreshStudy(winners, self.test_repeats, **self._options)
            elif set(tried) <= set(self.trials.settings):
                return
            else:
                self.trials._find_runs(tried)

    def _search(self, number: int) -> _Search:
        """Find the best point. If it lacks a neighbour, because it is on an edge, add that too."""
        plane, known = self._planes[number], set(self.trials.settings)
        points = list(itertools.product(*plane.axes.values()))
        axes = [_widened(name, values, self._widen) for name, values in plane.axes.items()]
        while True:
            tried = [self._setting(number, point) for point in points]
            if not all(s in known and len(self.trials.records(s)) == self.repeats for s in tried):
                return _Search(tried, None, [])
            best = min(range(len(tried)), key=lambda i: self._mean(tried[i]))
            around = [_around(value, axis) for value, axis in zip(points[best], axes, strict=True)]
            if not (new := [p for p in itertools.product(*around) if p not in points]):
                sides = zip(plane.axes, points[best], around, strict=True)
                edges = [n for n, value, near in sides if len(near) == 2 and value > _least(n)]
                return _Search(tried, tried[best], edges)
            points += new

    def _grid(self) -> Iterator[Setting]:
        for number, plane in enumerate(self._planes):
            for point in itertools.product(*plane.axes.values()):
                yield self._setting(number, point)

    def _setting(self, number: int, point: tuple[Any, ...]) -> Setting:
        """Always the same object, since that is all that tells a setting with a user's function."""
        if (number, point) not in self._settings:
            plane = self._planes[number]
            self._settings[number, point] = plane.setting(dict(zip(plane.axes, point, strict=True)))
        return self._settings[number, point]

    def _mean(self, setting: Setting) -> float:
        return sum(_costs(self.trials, setting)) / self.repeats


def tune(
    problems: Any,
    algorithms: Any,
    *,
    repeats: int = TUNING_REPEATS,
    test_repeats: int = REPEATS,
    iterations: int | None = None,
    evaluations: int | None = None,
    seconds: float | None = None,
    widen: int = WIDEN,
    store: str | os.PathLike[str] | None = None,
    shipped: bool | None = None,
    **parameters: Any,
) -> Tuning:
    """Find each algorithm's best parameters on each problem, then test them on fresh seeds.

    Like a `Study`, it runs nothing until you call its `run`.

    problems, algorithms, parameters: as for `grid`, such as `w_total=[3, 12, 48]`.
    repeats: runs of each setting in the first stage. The least mean cost wins.
    test_repeats: runs of each winner in the second stage.
    iterations, evaluations, seconds: the length of each run, as for `Study`.
    widen: by how many values an axis may grow at either end. Where the best setting lies on an
        edge, its neighbours beyond it are tried too: the axis 3, 12, 48 goes on with 192.
    store, shipped: as for `Study`. With a store, an interrupted tuning goes on where it was.
    """
    budget = {"iterations": iterations, "evaluations": evaluations, "seconds": seconds}
    options = budget | {"store": store, "shipped": shipped}
    return Tuning(planes(problems, algorithms, parameters), repeats, test_repeats, widen, **options)


def _costs(study: Study, setting: Setting) -> list[float]:
    return [float(record.curve[-1]) for record in study.records(setting).values()]


def _widened(name: str, values: list[Any], steps: int) -> list[Any]:
    """An axis in order, continued at each end by the ratio of its last two values there.

    Words, switches and a single value have no order and no edges.
    """
    if len(values) < 2 or any(value is None or isinstance(value, str | bool) for value in values):
        return []
    axis = sorted(values)
    for end, inner in (axis[0], axis[1]), (axis[-1], axis[-2]):
        for step in range(1, steps + 1 if end and inner else 0):
            value = end * (end / inner) ** step
            axis.append(max(1, round(value)) if name in _COUNTS else float(f"{value:.12g}"))
    return sorted(set(axis))


def _least(name: str) -> int:
    return 1 if name in _COUNTS else 0


def _around(value: Any, axis: list[Any]) -> list[Any]:
    """A value and its neighbours on the axis."""
    if not axis:
        return [value]
    at = axis.index(value)
    return axis[max(0, at - 1) : at + 2]
