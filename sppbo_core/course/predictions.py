"""Predictions: the reader commits to a guess, and only then sees what really happens.

Each kind says what the reader fills in (`form`), checks a guess that comes from the browser
(`accept`), and sets it beside the outcome (`compare`). The outcome is always computed.
"""

import html
import inspect
import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._checks import non_negative, whole
from . import prediction_guards as guards
from .markup import FONT, GREY, inline, note, require_replies, require_texts

_PLACES = "first", "second", "third", "fourth", "fifth", "sixth", "seventh"
_SHAPES = "rise", "fall", "valley", "hill", "level"
_COMMON = """question: what is asked.
experiment: a function without arguments that finds the outcome.
why: the explanation, which every reader gets after the words on their own guess.
unit: what follows a number, such as "%".
digits: the significant digits of a number below 10."""


@dataclass(frozen=True)
class Prediction(ABC):
    """What all kinds share. All texts are in the markup of `markup.inline`."""

    question: str
    experiment: Callable[[], Any]
    why: str
    _: KW_ONLY
    unit: str = ""
    digits: int = 2

    def __init_subclass__(cls) -> None:
        """Each kind's help lists the arguments that all kinds have."""
        cls.__doc__ = f"{inspect.cleandoc(cls.__doc__ or '')}\n\n{_COMMON}"

    def __post_init__(self) -> None:
        require_texts(question=self.question, why=self.why, unit=self.unit)
        whole("digits", self.digits)
        if not callable(self.experiment):
            raise ValueError(
                "experiment must be a function that finds the outcome, not the outcome"
            )
        self._check()

    @cached_property
    def outcome(self) -> Any:
        return self._checked(self.experiment())

    @abstractmethod
    def _check(self) -> None:
        """Raise if the author has given this kind something that it cannot ask."""

    @abstractmethod
    def _checked(self, outcome: Any) -> Any:
        """The outcome, or a ValueError if this kind cannot show it."""

    @abstractmethod
    def form(self) -> dict[str, Any]:
        """What the browser needs to ask. Nothing in it may depend on the outcome."""

    @abstractmethod
    def accept(self, guess: Any) -> Any:
        """The guess, or a ValueError if this form cannot have given it."""

    @abstractmethod
    def truth(self) -> Any:
        """The outcome, as the browser draws it."""

    @abstractmethod
    def result(self) -> str:
        """The outcome in a sentence."""

    @abstractmethod
    def compare(self, guess: Any) -> tuple[bool | None, str]:
        """Whether the guess counts as a hit, and some words about it. None is a tied vote."""

    def folded(self, name: str = "", hides: str | None = None) -> str:
        """The question as HTML for a reader without a kernel, with the outcome folded away.

        name, hides: as for `predict`. A book learns from them which cells it must fold.
        """
        about = f'data-name="{html.escape(name)}" data-hides="{html.escape(json.dumps(hides))}"'
        form = self.form()
        offered = "".join(
            f"<li>{inline(x)}</li>" for x in form.get("options", form.get("items", []))
        )
        outcome = note(GREY, inline(self.result()), inline(self.why))
        return (
            f'<div class="sppbo-predict" {about} style="{FONT} max-width: 56em">'
            f"<div><strong>Predict.</strong> {inline(self.question)}</div>"
            + (f"<ul>{offered}</ul>" if offered else "")
            + f"<details><summary>Guess, then open this</summary>{outcome}</details></div>"
        )

    def _shown(self, value: float) -> str:
        # A half rounds up, as in the picture beside these words.
        digits = f"{np.floor(value + 0.5):,.0f}" if abs(value) >= 10 else f"{value:.{self.digits}g}"
        return digits + self.unit


@dataclass(frozen=True, kw_only=True)
class Choose(Prediction):
    """The experiment gives the option that came true, or the pair of it and a sentence on it.

    options: each option, and what to say to a reader who picks it in vain.
    """

    options: Mapping[str, str]

    def _check(self) -> None:
        require_replies("options", self.options, 2, len(_PLACES))

    def _checked(self, outcome: Any) -> tuple[str, str]:
        pair = (outcome, f"The answer is: {outcome}") if isinstance(outcome, str) else outcome
        is_pair = isinstance(pair, tuple | list) and [isinstance(x, str) for x in pair] == [1, 1]
        if not is_pair or pair[0] not in self.options:
            wanted = ", ".join(map(repr, self.options))
            raise ValueError(f"the experiment must give one of {wanted}, but it gave {outcome!r}")
        return pair[0], pair[1]

    def form(self) -> dict[str, Any]:
        return {"kind": "choose", "options": list(self.options)}

    def accept(self, guess: Any) -> int:
        return guards.indices([guess], len(self.options))[0]

    def truth(self) -> int:
        return list(self.options).index(self.outcome[0])

    def result(self) -> str:
        return self.outcome[1]

    def compare(self, guess: int) -> tuple[bool | None, str]:
        hit = guess == self.truth()
        return hit, "" if hit else list(self.options.values())[guess]


@dataclass(frozen=True, kw_only=True)
class Number(Prediction):
    """The experiment gives a number from 0 to `most`.

    most: where the scale ends.
    near: how far off a guess may be and still count as a hit.
    too_low, too_high: what to say to a guess that misses on that side.
    """

    most: float
    near: float
    too_low: str = ""
    too_high: str = ""

    def _check(self) -> None:
        guards.require_scale(self.most, self.near)
        require_texts(too_low=self.too_low, too_high=self.too_high)

    def _checked(self, outcome: Any) -> Any:
        return guards.measured(outcome, (), self.most)

    def form(self) -> dict[str, Any]:
        return {"kind": "number", "most": self.most, "unit": self.unit}

    def accept(self, guess: Any) -> float:
        return guards.numbers([guess], 1, self.most)[0]

    def truth(self) -> float:
        return float(self.outcome)

    def result(self) -> str:
        return f"The answer is {self._shown(self.outcome)}."

    def compare(self, guess: float) -> tuple[bool, str]:
        said = f"You said {guess:,.10g}{self.unit}."
        if abs(guess - self.outcome) <= self.near:
            return True, said
        return False, f"{said} {self.too_low if guess < self.outcome else self.too_high}"


@dataclass(frozen=True, kw_only=True)
class Order(Prediction):
    """The experiment gives a number for each item. The least comes first, of seven at most.

    items: each item, and what to say to a reader who misplaces it most.
    ends: words for the first place and the last.
    near: items whose numbers differ by no more than this may stand in either order.
    """

    items: Mapping[str, str]
    ends: tuple[str, str]
    near: float = 0.0

    def _check(self) -> None:
        require_replies("items", self.items, 2, len(_PLACES))
        guards.set_words(self, "ends", 2)
        non_negative("near", self.near)

    def _checked(self, outcome: Any) -> Any:
        return guards.measured(outcome, (len(self.items),))

    def form(self) -> dict[str, Any]:
        return {"kind": "order", "items": list(self.items), "ends": self.ends}

    def accept(self, guess: Any) -> list[int]:
        order = guards.indices(guess, len(self.items))
        if len(order) != len(self.items):
            raise ValueError("The order must hold every item once.")
        return order

    def truth(self) -> dict[str, Any]:
        order = np.argsort(self.outcome, kind="stable").tolist()
        return {"order": order, "values": [self._shown(value) for value in self.outcome]}

    def result(self) -> str:
        names, truth = list(self.items), self.truth()
        ranked = ", ".join(f"{names[i]} ({truth['values'][i]})" for i in truth["order"])
        return f"The order is {ranked}."

    def compare(self, guess: list[int]) -> tuple[bool, str]:
        values, order = np.asarray(self.outcome)[guess], self.truth()["order"]
        # For each place: by how much its item should have been ahead of those before it, or behind.
        wrong = np.triu(values[:, None] - values > self.near) * (values[:, None] - values)
        if not wrong.any():
            return True, "" if guess == order else "Where you differ, the gap is too small to call."
        place = int((wrong.sum(axis=0) + wrong.sum(axis=1)).argmax())
        name, remark = list(self.items.items())[guess[place]]
        real = order.index(guess[place])
        return False, f"You put {name} {_PLACES[place]}, and it came {_PLACES[real]}. {remark}"


@dataclass(frozen=True, kw_only=True)
class Bars(Prediction):
    """The experiment gives a height from 0 to `most` for each label.

    labels: the words under the bars.
    most: where the scale ends.
    near: how far off each height may be in a hit.
    axes: what the labels are, and what the heights are.
    """

    labels: Sequence[str]
    most: float
    near: float
    axes: tuple[str, str]

    def _check(self) -> None:
        guards.set_words(self, "labels")
        guards.set_words(self, "axes", 2)
        guards.require_scale(self.most, self.near)

    def _checked(self, outcome: Any) -> Any:
        return guards.measured(outcome, (len(self.labels),), self.most)

    def form(self) -> dict[str, Any]:
        scale = {"most": self.most, "unit": self.unit, "axes": self.axes}
        return {"kind": "bars", "labels": self.labels, **scale}

    def accept(self, guess: Any) -> list[float]:
        return guards.numbers(guess, len(self.labels), self.most)

    def truth(self) -> list[float]:
        return [float(height) for height in self.outcome]

    def result(self) -> str:
        pairs = zip(self.labels, self.outcome, strict=True)
        return f"It is {', '.join(f'{self._shown(y)} for {label}' for label, y in pairs)}."

    def compare(self, guess: list[float]) -> tuple[bool, str]:
        errors = np.subtract(guess, self.outcome)
        worst = int(abs(errors).argmax())
        if abs(errors[worst]) <= self.near:
            return True, ""
        side = "high" if errors[worst] > 0 else "low"
        return False, f"Your {self._shown(guess[worst])} for {self.labels[worst]} is too {side}."


@dataclass(frozen=True, kw_only=True)
class Sketch(Bars):
    """A curve over the labels, of which only the shape is judged.

    labels, most, axes: as for `Bars`, and so is what the experiment gives.
    near: the largest difference in height that still counts as level.
    shapes: what to say to a reader who draws a "rise", a "fall", a "valley", a "hill" or a "level".
    """

    shapes: Mapping[str, str]

    def _check(self) -> None:
        super()._check()
        require_replies("shapes", self.shapes, 0, len(_SHAPES))
        if unknown := [shape for shape in self.shapes if shape not in _SHAPES]:
            raise ValueError(f"the shapes are {', '.join(_SHAPES)}, not {unknown[0]!r}")

    def form(self) -> dict[str, Any]:
        return super().form() | {"kind": "sketch"}

    def result(self) -> str:
        lowest = self.labels[int(np.argmin(self.outcome))]
        return f"The curve is a {self.shape(self.outcome)}, and lowest at {lowest}."

    def compare(self, guess: list[float]) -> tuple[bool, str]:
        drawn = self.shape(guess)
        said = "You drew a level line." if drawn == "level" else f"You drew a {drawn}."
        return drawn == self.shape(self.outcome), f"{said} {self.shapes.get(drawn, '')}"

    def shape(self, heights: Sequence[float]) -> str:
        """heights: a curve, with a number for each label."""
        first, last = heights[0], heights[-1]
        dip, bump = min(first, last) - min(heights), max(heights) - max(first, last)
        if max(dip, bump) > self.near:
            return "valley" if dip > bump else "hill"
        return "level" if abs(last - first) <= self.near else "rise" if last > first else "fall"


@dataclass(frozen=True, kw_only=True)
class Paint(Prediction):
    """The reader paints the `count` cells of a map that they take for the lowest.

    The experiment gives a matrix, with the first row at the foot of the map.

    columns, rows: the words along the map's edges.
    axes: what the columns are, and what the rows are.
    count: how many cells to paint.
    """

    columns: Sequence[str]
    rows: Sequence[str]
    axes: tuple[str, str]
    count: int

    def _check(self) -> None:
        guards.set_words(self, "columns")
        guards.set_words(self, "rows")
        guards.set_words(self, "axes", 2)
        whole("count", self.count, 1, len(self.rows) * len(self.columns) - 1)

    def _checked(self, outcome: Any) -> Any:
        return guards.measured(outcome, (len(self.rows), len(self.columns)))

    def form(self) -> dict[str, Any]:
        labels = {"columns": self.columns, "rows": self.rows, "axes": self.axes}
        return {"kind": "paint", "count": self.count, **labels}

    def accept(self, guess: Any) -> list[int]:
        cells = guards.indices(guess, len(self.rows) * len(self.columns))
        if len(cells) != self.count:
            raise ValueError(f"Paint {self.count} cells.")
        return cells

    def truth(self) -> dict[str, Any]:
        values = np.ravel(self.outcome)
        best = np.argsort(values, kind="stable")[: self.count].tolist()
        return {"values": values.tolist(), "best": best}

    def result(self) -> str:
        best = self.truth()["best"][0]
        return f"The best cell has {self._cell(best)}, at {self._value(best)}."

    def compare(self, guess: list[int]) -> tuple[bool, str]:
        found = len(set(guess) & set(self.truth()["best"]))
        said = f"You found {found} of the best {self.count}."
        if found == self.count:
            return True, said
        worst = max(guess, key=np.ravel(self.outcome).__getitem__)
        worst_words = f"Your worst cell has {self._cell(worst)}, at {self._value(worst)}."
        return 2 * found > self.count, f"{said} {worst_words}"

    def _cell(self, cell: int) -> str:
        row, column = divmod(cell, len(self.columns))
        return f"{self.axes[0]} = {self.columns[column]} and {self.axes[1]} = {self.rows[row]}"

    def _value(self, cell: int) -> str:
        """With as many decimals as the map beside these words."""
        value = np.ravel(self.outcome)[cell]
        places = 2 if abs(value) < 2 else 1
        return f"{value:,.{places}f}{self.unit}"
