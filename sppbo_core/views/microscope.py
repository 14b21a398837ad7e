"""One choice: the equation with its numbers, the bars by source, and the roulette wheel."""

import dataclasses
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from .._checks import whole
from ..reference import Choice, _split, eq5
from ..run import Run
from ..scheme import relative_prob_v
from . import plots
from ._of_run import RunView, spin

_COLUMNS = 7  # with more values than this, the least likely share a column


class Microscope(RunView):
    """One choice by Eq. 5: the equation, the bars and the wheel.

    run: the run whose populations are shown. The view works on a copy.
    partial: the values chosen so far.
    sce: the paper's A, which makes the choice.
    sliders: any of "w_r", "alpha", "beta" and the populations' names. None means all weights.
    notation: "scheme" speaks of SCEs and uses the symbols of Eq. 5; "paco", of ants, with those
        of Eq. 1; "sso", of particles; "plain", of none of these.
    """

    script = "microscope.js"
    still_size = (10.0, 3.8)

    def __init__(
        self,
        run: Run,
        partial: ArrayLike = (),
        sce: int = 0,
        *,
        sliders: Sequence[str] | None = None,
        notation: str = "scheme",
    ) -> None:
        super().__init__(run, sce, sliders, notation)
        self._partial = self._problem.check(partial, partial=True)
        choice = self._run.choice(sce, self._partial)
        self._allowed = choice.feasible.copy()
        self._shown = plots.likeliest(choice, _COLUMNS)
        self._rng = np.random.default_rng(run.seed)
        self._batch = 0
        self._last: dict[str, Any] | None
        self._changed()

    def scene(self) -> dict[str, Any]:
        choice, scheme = self._run.choice(self._sce, self._partial), self._run.scheme
        return super().scene() | {
            "question": self._question(choice),
            "columns": plots.column_labels(self._labels, self._shown),
            "possible": choice.feasible[self._shown],
            "alpha": "alpha" in self._sliders or scheme.alpha != 1,
            "beta": "beta" in self._sliders or scheme.beta != 0,
        }

    def frame(self) -> dict[str, Any]:
        choice, scheme, shown = self._choice(), self._run.scheme, self._shown
        bracket = np.sum([*choice.terms.values()], axis=0)
        with np.errstate(all="ignore"):
            weight = np.where(choice.feasible, bracket**scheme.alpha * choice.eta**scheme.beta, 0)
        return super().frame() | {
            "feasible": choice.feasible[shown],
            "weights": [population.weight for population in scheme.populations],
            "counts": [counts[shown] for counts in choice.counts.values()],
            "terms": [terms[shown] for terms in choice.terms.values()],
            "eta": choice.eta[shown],
            "numerators": plots.columns(weight, shown),
            "sum": weight.sum(),
            "shares": list(self._slices(choice).T),
            "tally": self._tally,
            "batch": self._batch,
            "hits": self._hits,
            "last": self._last,
        }

    def do_toggle(self, column: int) -> None:
        """Make a value infeasible, or feasible again."""
        j = self._shown[whole("column", column, 0, len(self._shown) - 1)]
        if not self._problem.feasible(self._partial)[j]:
            raise ValueError(f"The choices made so far already rule out {self._labels[j]}.")
        if self._allowed[j] and self._allowed.sum() == 1:
            raise ValueError("At least one value has to stay feasible.")
        self._allowed[j] ^= True
        self._changed()

    def do_spin(self, times: int) -> None:
        luck = self._rng.random(whole("times", times, 1, 100_000))
        columns, sources = spin(self._slices(self._choice()), luck)
        self._tally += np.bincount(columns, minlength=len(self._tally))
        self._hits, self._batch = columns.astype(np.uint8), self._batch + 1
        self._last = {"luck": luck[-1], "column": columns[-1], "source": sources[-1]}

    def draw_still(self, figure: Figure) -> None:
        left, right = figure.subplots(1, 2, width_ratios=[2, 1])
        choice = self._choice()
        plots.bars(choice, self._labels, title=self._question(choice), words=self._words, ax=left)
        slices, names = self._slices(choice), plots.column_labels(self._labels, self._shown)
        plots.wheel(slices, names, list(self._colours.values()), right)

    def alt(self) -> str:
        choice = self._choice()
        return (
            f"One choice, as bars stacked by source and as a roulette wheel. "
            f"{self._question(choice)} {plots.odds(choice, self._labels)}"
        )

    def _choice(self) -> Choice:
        """Eq. 5 over the values that the reader has left feasible."""
        choice, scheme = self._run.choice(self._sce, self._partial), self._run.scheme
        if (self._allowed == choice.feasible).all():
            return choice
        bracket = np.sum([*choice.terms.values()], axis=0)
        prob_v = relative_prob_v(self._problem, scheme)
        p = eq5(bracket, choice.eta, self._allowed, scheme.alpha, scheme.beta or 0.0, prob_v)
        sources = _split(p, choice.terms)
        return dataclasses.replace(choice, feasible=self._allowed, probabilities=p, sources=sources)

    def _slices(self, choice: Choice) -> np.ndarray:
        """The probability of each pair of a column and a source."""
        return np.array([plots.columns(p, self._shown) for p in choice.sources.values()]).T

    def _changed(self) -> None:
        self._tally = np.zeros(len(plots.column_labels(self._labels, self._shown)), dtype=int)
        self._hits = np.empty(0, dtype=np.uint8)
        self._last = None
