"""What the views of one run share: a copy of it, sliders on its scheme, and words for its parts."""

import copy
import dataclasses
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._checks import non_negative, whole
from ..beyond.rivals import refuse_rival
from ..problems import QAP, TSP, Continuous, Problem
from ..reference import Choice
from ..run import Run
from ..scheme import RANDOM
from . import palette
from ._readings import readings
from .live import Control, LiveView
from .places import places

# For each notation: what creates a solution, and the symbols and words that are its own.
_NOTATIONS: dict[str, tuple[str, dict[str, str], dict[str, str]]] = {
    "scheme": ("SCE", {}, {}),
    "plain": ("try", {}, {}),
    "paco": ("ant", {RANDOM: "τ_init", "ib": "τ_solution", "elite": "τ_elite"}, {}),
    "sso": ("particle", {"elite": "w_gb"}, {"elite": "global best"}),
}
_EXPONENTS = {"alpha": "α", "beta": "β"}
# What a cell of a stored solution is to a choice.
OFFERED, INFEASIBLE, HERE = 1, 2, 3


class RunView(LiveView):
    """A view of a copy of `run`, through the eyes of one SCE. A schedule is not followed."""

    w_r, w_total, w_elite, alpha, beta = (Control() for _ in range(5))

    def __init__(
        self, run: Run, sce: int, sliders: Sequence[str] | None, notation: str, **options: Any
    ) -> None:
        if not isinstance(run, Run):
            raise ValueError(f"run must be a Run, such as Run(problem, scheme), not {run!r}")
        if isinstance(run.problem, Continuous):
            raise ValueError("this view needs a list of values; a continuous problem has none")
        refuse_rival(run.scheme)
        if notation not in _NOTATIONS:
            raise ValueError(f"notation must be one of {list(_NOTATIONS)}, not {notation!r}")
        self._run, self._problem = copy.copy(run), run.problem
        self._run.scheme = run.scheme.for_problem(run.problem).replace(schedule=None)
        self._sce = whole("sce", sce, 0, run.scheme.k_new - 1)
        names = [population.name for population in run.scheme.populations]
        self._sliders = ["w_r", *names] if sliders is None else list(sliders)
        if unknown := [name for name in self._sliders if name not in self._settings()]:
            raise ValueError(f"sliders can be {list(self._settings())}, not {unknown[0]!r}")
        self._start = self._settings()
        self._who, symbols, words = _NOTATIONS[notation]
        self._colours = palette.colours([RANDOM, *names])
        self._words = {name: (palette.WORDS | words).get(name, name) for name in self._colours}
        self._symbols = {name: f"w_{name}" for name in names} | {RANDOM: "w_r"} | symbols
        self._labels = value_labels(run.problem)
        super().__init__(**options)

    def scene(self) -> dict[str, Any]:
        return {
            "sources": [
                {"label": self._words[name], "symbol": self._symbols[name], "colour": colour}
                for name, colour in self._colours.items()
            ],
            "sliders": [self._slider(name) for name in self._sliders],
            "who": self._who,
            "viewpoints": self._viewpoints(),
            "labels": self._labels,
            "short": initials(self._labels),
        }

    def frame(self) -> dict[str, Any]:
        return {"settings": self._settings(), "sce": self._sce}

    def do_slider(self, name: str, value: float) -> None:
        scheme = self._run.scheme
        if name == "w_r" or name in _EXPONENTS:
            change: dict[str, Any] = {name: value}
        else:
            populations = [
                dataclasses.replace(p, weight=value) if p.name == name else p
                for p in scheme.populations
            ]
            change = {"populations": populations}
        self._run.scheme = scheme.replace(**change)
        self._changed()

    def do_sce(self, sce: int) -> None:
        self._sce = whole("sce", sce, 0, self._run.scheme.k_new - 1)
        self._changed()

    def _controls(self) -> dict[str, Any]:
        shown = readings(self._run.scheme, self._problem)
        return {name: value for name, value in shown.items() if name != "k"}

    def _set_control(self, name: str, value: Any) -> None:
        change: dict[str, Any] = {name: non_negative(name, value)}
        self._run.scheme = self._run.scheme.replace(**change)
        self._changed()

    def _changed(self) -> None:
        """The probabilities are no longer what they were."""

    def _viewpoints(self) -> int:
        scheme = self._run.scheme
        return 1 if all(p.range == "global" for p in scheme.populations) else scheme.k_new

    def _whose(self) -> str:
        seen = f" that {self._who} {self._sce} sees" if self._viewpoints() > 1 else ""
        return f"The stored solutions{seen}"

    def _settings(self) -> dict[str, Any]:
        scheme = self._run.scheme
        weights = {population.name: population.weight for population in scheme.populations}
        return weights | {"w_r": scheme.w_r, "alpha": scheme.alpha, "beta": scheme.beta}

    def _slider(self, name: str) -> dict[str, Any]:
        slider = {"name": name, "start": self._start[name]}
        if name in _EXPONENTS:
            return slider | {"kind": "exponent", "label": _EXPONENTS[name]}
        source = RANDOM if name == "w_r" else name
        looks = {"label": self._symbols[source], "hint": self._words[source]}
        return slider | looks | {"kind": "weight", "colour": self._colours[source]}

    def _question(self, choice: Choice) -> str:
        i = choice.component
        if i is None:
            return "Where does the tour start?"
        if isinstance(self._problem, TSP):
            return f"Which city follows {self._labels[i]}?"
        if isinstance(self._problem, QAP):
            return f"Which facility goes to location {self._problem.locations[i]}?"
        return f"Which value goes in component {i}?"


def value_labels(problem: Problem) -> list[str]:
    return [str(label) for label in getattr(problem, "labels", problem.values.tolist())]


def initials(labels: list[str]) -> list[str]:
    """The labels' first letters if those tell them apart, and else the labels."""
    first = [label[:1] for label in labels]
    return first if len(set(first)) == len(first) and all(map(str.isalpha, first)) else labels


def indices(problem: Problem, solution: np.ndarray) -> np.ndarray:
    """Where each entry of a solution stands in `problem.values`."""
    return solution if isinstance(problem, TSP) else problem.components(solution)[:, 0]


def marks(problem: Problem, solution: np.ndarray, choice: Choice | None) -> np.ndarray:
    """For each cell of a stored solution: OFFERED, INFEASIBLE, HERE, or 0 if it plays no part."""
    found = np.zeros(problem.n, dtype=np.uint8)
    if choice is None or choice.component is None:
        return found
    offers = problem.components(solution)[choice.component]
    where: Any = [choice.component]
    if isinstance(problem, TSP):
        position = np.argsort(solution)
        where, found[position[choice.component]] = position[offers], HERE
    found[where] = np.where(choice.feasible[offers], OFFERED, INFEASIBLE)
    return found


def numbered(names: Sequence[str]) -> list[int]:
    """1, 2, 3, … along the rows of each population, or 0 for a row that has none beside it."""
    total, so_far, numbers = Counter(names), Counter[str](), []
    for name in names:
        so_far[name] += 1
        numbers.append(so_far[name] * (total[name] > 1))
    return numbers


def map_of(problem: Problem) -> dict[str, Any]:
    """The part of a scene that solution-map.js draws on. Only the TSP and the QAP have places."""
    if isinstance(problem, QAP):
        locations = [str(location) for location in problem.locations]
        return {"n": problem.n, "places": _floor_plan(problem.distances), "locations": locations}
    return {"n": problem.n, "places": places(problem) if isinstance(problem, TSP) else None}


def _floor_plan(d: np.ndarray) -> np.ndarray:
    """Places for a QAP's locations: true to the distances if they then stay apart, else a ring."""
    x = d[d[-1].argmax()]  # if the locations lie on a line, their distances from one end
    in_line = np.allclose(abs(x[:, None] - x), d)
    xy = np.column_stack([x, 0 * x]) if in_line else places(TSP(d, directed=True))
    gaps = np.linalg.norm(xy[:, None] - xy, axis=2)[np.triu_indices(len(d), 1)]
    if gaps.min() > gaps.max() / (1.5 * len(d)):
        return xy
    turn = np.linspace(0, 2 * np.pi, len(d), endpoint=False)
    return np.column_stack([np.sin(turn), np.cos(turn)])


def flows(problem: Problem, placed: np.ndarray) -> list[tuple[int, int, float]]:
    """The strongest flows between a QAP's filled locations, as shares of the greatest of all."""
    if not isinstance(problem, QAP):
        return []
    between = problem.flows[np.ix_(placed, placed)]
    between = np.triu(np.maximum(between, between.T), 1)
    a, b = np.nonzero(between)
    strongest = np.argsort(-between[a, b], kind="stable")[:60]
    return [(a[t], b[t], between[a[t], b[t]] / problem.flows.max()) for t in strongest]


def spin(slices: np.ndarray, luck: Any) -> tuple[Any, ...]:
    """The row and column that `luck`, in [0, 1), hits on a wheel of these slices, row by row."""
    wheel = slices.cumsum()
    return np.unravel_index(wheel.searchsorted(luck * wheel[-1], side="right"), slices.shape)
