"""The base of the views that are a few sliders above rows of charts."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..base import Figure, LiveView
from ..plots import draw

Panel = dict[str, Any]


class Dial(NamedTuple):
    label: str
    stops: Sequence[float]
    hint: str = ""


class Dials(LiveView):
    """A subclass keeps its sliders' values in `_values`, and writes `_rows` and `_said`."""

    script = "shared/dials.js"
    _dials: dict[str, Dial]
    _heights: tuple[int, ...]  # of the rows, in pixels
    _steps = False  # whether it has Play, Step and Reset
    _values: dict[str, float]

    def _rows(self) -> list[list[Panel]]:
        raise NotImplementedError

    def _said(self) -> str:
        raise NotImplementedError

    def do_dial(self, name: str, value: float) -> None:
        self._values = self._values | {name: value}

    def scene(self) -> dict[str, Any]:
        dials = {name: dial._asdict() for name, dial in self._dials.items()}
        return {"dials": dials, "heights": self._heights, "steps": self._steps}

    def frame(self) -> dict[str, Any]:
        return {"values": self._values, "rows": self._rows(), "said": self._said()}

    def draw_still(self, figure: Figure) -> None:
        rows = self._rows()
        places = figure.subfigures(len(rows), squeeze=False, height_ratios=self._heights)
        for [place], panels in zip(places, rows, strict=True):
            for ax, panel in zip(
                place.subplots(1, len(panels), squeeze=False)[0], panels, strict=True
            ):
                draw(panel, ax=ax)

    def alt(self) -> str:
        return " ".join([*(panel["alt"] for row in self._rows() for panel in row), self._said()])
