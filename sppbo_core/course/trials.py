"""Lesson A's stopwatch and judge: how fast a sampler of tours is, and whether it follows Eq. 5."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from ..views import style
from .markup import GREEN, RED

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The first rank of each band, from 1. A city's heaviest leg has the rank 1.
BANDS = (1, 3, 5, 9, 17, 33)
LIMIT = 4.5  # standard deviations; chance passes it about once in 20,000 trials
_NAMES = [f"{a}–{b - 1}" for a, b in pairwise(BANDS)] + [f"{BANDS[-1]}+"]


@dataclass(frozen=True, repr=False)
class Trial:
    """For each band of ranks: how many choices fell into it, and how many Eq. 5 expects."""

    rate: float
    observed: np.ndarray
    expected: np.ndarray
    deviation: np.ndarray

    @property
    def worst(self) -> float:
        return float((abs(self.observed - self.expected) / np.maximum(self.deviation, 1)).max())

    @property
    def passed(self) -> bool:
        return self.worst < LIMIT

    def __repr__(self) -> str:
        rows = {
            "rank of the leg": _NAMES,
            "chosen": [f"{count:,}" for count in self.observed],
            "Eq. 5 expects": [f"{count:,.0f}" for count in self.expected],
        }
        table = [f"{name:17}" + "".join(f"{x:>9}" for x in row) for name, row in rows.items()]
        verdict = "✓ fits Eq. 5" if self.passed else "✗ is NOT Eq. 5"
        off = f"at most {self.worst:.1f} standard deviations off"
        return "\n".join([*table, f"{self.rate:,.0f} tours a second, {verdict} ({off})"])


class Trials:
    """Samplers for one matrix of weights. A sampler is a function from a count to as many tours."""

    def __init__(self, weight: np.ndarray) -> None:
        self.weight = weight.copy()
        ranks = 1 + np.argsort(np.argsort(-weight, axis=1, kind="stable"), axis=1)
        self.band = np.searchsorted(BANDS, ranks, side="right") - 1
        self.results: dict[str, Trial] = {}

    def run(self, name: str, sampler: Callable[[int], np.ndarray], count: int = 1000) -> Trial:
        sampler(1)  # so that compiling is not timed
        start = time.perf_counter()
        tours = sampler(count)
        rate = count / (time.perf_counter() - start)
        self.results[name] = Trial(rate, *self._compare(np.asarray(tours)))
        return self.results[name]

    def _compare(self, tours: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        n, bands = len(self.weight), len(BANDS)
        if tours.shape[1:] != (n,) or (np.sort(tours, axis=1) != np.arange(n)).any():
            raise ValueError(f"each tour must hold each of the {n} cities once")
        expected, variance = np.zeros(bands), np.zeros(bands)
        cell = (self.band + bands * np.arange(n)[:, None]).ravel()
        for tour in tours:
            place = np.argsort(tour)
            free = self.weight * (place > place[:, None])  # row i: the cities still free at i
            p = np.bincount(cell, free.ravel(), n * bands).reshape(n, bands)[tour[:-1]]
            p /= p.sum(axis=1, keepdims=True)
            expected += p.sum(axis=0)
            variance += (p * (1 - p)).sum(axis=0)
        observed = np.bincount(self.band[tours[:, :-1], tours[:, 1:]].ravel(), minlength=bands)
        return observed, expected, np.sqrt(variance)

    @style.look()
    def plot_weights(self, ax: Axes | None = None) -> None:
        """What share of a city's weight lies beyond its r heaviest legs."""
        ax = style.axes(ax, (8, 3.3))
        light_first = np.sort(self.weight, axis=1)[:, 1:].cumsum(axis=1)
        beyond = (light_first / light_first[:, -1:])[:, -2::-1]
        r = np.arange(1, beyond.shape[1] + 1)
        low, middle, high = np.percentile(beyond, [5, 50, 95], axis=0)
        ax.fill_between(r, low, high, alpha=0.2, label="nine cities in ten")
        ax.loglog(r, middle, label="the median city")
        ax.plot(2, middle[1], "o", color=style.INK)
        mark = f"{middle[1]:.2%} beyond the two heaviest"
        ax.annotate(mark, (2, middle[1]), (12, 10), textcoords="offset points")
        ticks = [tick for tick in (1, 2, 5, 10, 20, 50, 100) if tick <= r[-1]]
        ax.set_xticks(ticks, map(str, ticks))
        ax.set(xlabel="r, the number of heaviest legs", ylabel="share of weight beyond")
        ax.legend(loc="lower left")
        style.describe(ax, f"A city's weight falls steeply with the rank of the leg: {mark}.")

    @style.look()
    def plot_speeds(self, ax: Axes | None = None) -> None:
        """A dot for each trial so far."""
        ax, said = style.axes(ax, (8, 3.2)), []
        rates = [trial.rate for trial in self.results.values()]
        for row, (name, trial) in enumerate(self.results.items()):
            text = f"{trial.rate / rates[0]:,.0f}×" + ("" if trial.passed else ", but not Eq. 5")
            mark, colour = ("o", GREEN) if trial.passed else ("X", RED)
            ax.plot(trial.rate, row, mark, color=colour, markersize=11)
            ax.annotate(text, (trial.rate, row), (12, 0), textcoords="offset points", va="center")
            said.append(f"{name}: {text}")
        ax.set_yticks(range(len(rates)), map(style.plain, self.results))
        ax.set(xscale="log", xlabel="tours a second", xlim=(min(rates) / 2, max(rates) * 12))
        ax.set_ylim(len(rates) - 0.5, -0.5)
        ax.grid(axis="x")
        style.describe(ax, f"The speed of each sampler against the first. {'; '.join(said)}.")
