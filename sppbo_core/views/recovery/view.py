"""After a change of the map: a run that goes on with its repaired population, against a new one."""

import copy
from functools import cache

import numpy as np

from ... import files
from ..._checks import non_negative, whole
from ...problems import TSP
from ...run import Run
from ...variants import variant
from ..base import Figure
from ..plots.chart import Axis, Chart
from ..shared.dials import Dial, Dials, Panel
from ..style import INK, MUTED, SERIES

BEFORE, AFTER, TRIALS = 200, 200, 20  # iterations around the change; and how often it is tried
_STOPS = np.unique(np.geomspace(1, AFTER, 30).round().astype(int))
_LOOKS = 3, 30  # the iterations after the change at which the two are compared in words
_NAMES = "repaired population", "fresh start"


@cache
def berlin(moved: int = 0, seed: int = 0) -> TSP:
    """The 52 places of berlin52, of which so many have been thrown to random points of the map."""
    xy, rng = np.array(files.load("berlin52").coordinates), np.random.default_rng(seed)
    order, points = rng.permutation(len(xy)), rng.uniform(xy.min(0), xy.max(0), xy.shape)
    xy[order[:moved]] = points[:moved]
    return TSP.from_coordinates(xy, name=f"berlin52 with {moved} moved")


@cache
def _shortest(moved: int, seed: int) -> float:
    """As good as the optimum, on so small a map."""
    return Run(berlin(moved, seed), variant(5, improve=True), seed).step(5, progress=False).cost


@cache
def _settled(w_r: float, k: int, seed: int) -> Run:
    scheme = variant(1, w_r=w_r, k=k, w_total=3, w_elite=1, beta=2)
    return Run(berlin(), scheme, seed).step(BEFORE, progress=False)


def trial(moved: int, w_r: float, k: int, seed: int) -> np.ndarray:
    """The best tour in each iteration after a change, in per cent above the shortest.

    Row 0 is for the run that goes on, and row 1 for a fresh start.
    """
    old = copy.copy(_settled(w_r, k, seed))
    old.problem = berlin(moved, seed)
    both = old, Run(old.problem, old.scheme, TRIALS + seed)
    costs = np.array([run.step(AFTER, progress=False).history[-AFTER:] for run in both])
    return 100 * (costs / _shortest(moved, seed) - 1)


class Recovery(Dials):
    """SPPBO-1 with β = 2 settles on berlin52, and then some cities move. It is tried 20 times.

    moved: how many of the 52 cities are thrown to random points of the map.
    w_r: the weight of RANDOM. The paper's value for this map is about 0.02.
    k: how many iteration bests are stored. Together they always weigh 3.
    more: whether w_r and k get sliders too.
    """

    still_size = (11.0, 3.8)
    heights = (340,)

    def __init__(
        self, moved: int = 2, *, w_r: float = 0.02, k: int = 5, more: bool = False
    ) -> None:
        self.dials = {"moved": Dial("cities moved", (1, 2, 4, 6, 9, 13, 18, 26, 39, 52))}
        if more:
            self.dials["w_r"] = Dial("w_r", (0.002, 0.005, 0.02, 0.05, 0.2, 0.5))
            self.dials["k"] = Dial("k", (1, 2, 5, 10, 25, 50))
        self.values = {"moved": whole("moved", moved, 0, 52), "k": whole("k", k, 1, BEFORE)}
        self.values["w_r"] = non_negative("w_r", w_r)
        self._trials = [self._trial(0)]
        super().__init__(playing=True)

    def do_dial(self, name: str, value: float) -> None:
        super().do_dial(name, value)
        self._trials = [self._trial(0)]
        self.do_playing(True)

    def advance(self, seconds: float) -> None:
        if len(self._trials) < TRIALS:
            self._trials.append(self._trial(len(self._trials)))
        self.playing = len(self._trials) < TRIALS

    def alt(self) -> str:
        self._trials += map(self._trial, range(len(self._trials), TRIALS))
        return super().alt()

    def draw_still(self, figure: Figure) -> None:
        self.alt()  # which makes the missing trials
        super().draw_still(figure)

    def _trial(self, seed: int) -> np.ndarray:
        return trial(int(self.values["moved"]), self.values["w_r"], int(self.values["k"]), seed)

    def rows(self) -> list[list[Panel]]:
        old, new = berlin().coordinates, berlin(int(self.values["moved"])).coordinates
        tour = _settled(self.values["w_r"], int(self.values["k"]), 0).solution
        assert old is not None and new is not None and tour is not None
        picture = Chart(
            Axis(ticks={}), Axis(ticks={}), "One trial: the old best tour on the new map"
        )
        (x, y), is_moved = new.T, (old != new).any(axis=1)
        picture.line(x[[*tour, tour[0]]], y[[*tour, tour[0]]], MUTED)
        picture.dots(x[~is_moved], y[~is_moved], INK, "stayed", radius=3)
        picture.dots(x[is_moved], y[is_moved], SERIES[4], "moved", radius=5)

        ticks = {float(t): str(t) for t in (1, 3, 10, 30, 100)}
        across = Axis("iterations since the change", (1, AFTER), ticks, log=True)
        up = Axis("% above the shortest tour", (0, 200), grid=True)
        chart = Chart(across, up, "The best tour so far: mean ± 2 standard errors")
        gaps = np.array(self._trials)[:, :, _STOPS - 1]
        reaches = 2 * gaps.std(axis=0) / np.sqrt(max(1, len(gaps) - 1))
        for name, mean, reach, colour, dash in zip(
            _NAMES, gaps.mean(axis=0), reaches, SERIES, ("-", "--"), strict=False
        ):
            chart.area(_STOPS, mean - reach, mean + reach, colour)
            chart.line(_STOPS, mean, colour, name, dash)
        maps = picture.panel("The old tour, with long detours to the cities that have moved.")
        return [
            [maps, chart.panel("Two falling curves, for a repaired population and a fresh start.")]
        ]

    def said(self) -> str:
        repaired, fresh = np.mean(self._trials, axis=0)
        looks = [
            f"After {t} iterations: repaired {repaired[t - 1]:.0f}%, fresh {fresh[t - 1]:.0f}%."
            for t in _LOOKS
        ]
        return f"{' '.join(looks)} ({len(self._trials)} of {TRIALS} trials)"
