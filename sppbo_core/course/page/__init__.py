"""The Python that runs inside a page of the live book. The page's worker calls `Page`."""

import json
import sys
from collections.abc import Callable
from typing import Any

from ... import views
from ...views._in_page import Host
from ...views.prediction import PredictionView
from . import plots
from .cells import Cells


class Page:
    """`post` takes a view's number, a message as JSON, and the bytes of the message's arrays."""

    def __init__(self, post: Callable[[int, str, bytes], None]) -> None:
        Host.post = lambda number, message, blob: post(number, json.dumps(message), blob)
        # The page has no matplotlib, so the views' own charts stand in for the lessons' plots.
        sys.modules["sppbo_core.views.plots"] = vars(views)["plots"] = plots
        self._cells = Cells()
        self._shown: dict[str, list[Any]] = {}  # a view lives until its cell is run again

    def run(self, cell: str, source: str, outcomes: str) -> str:
        """What a cell shows, as JSON. `outcomes` has the build's for each prediction, by name."""
        self._shown.pop(cell, None)
        result = self._cells.run(source)
        self._shown[cell] = result.views
        for view in result.views:
            if isinstance(view, PredictionView):
                view.known_outcome = json.loads(outcomes).get(view._name)
        return json.dumps({"outputs": result.outputs, "lacks": result.lacks, "right": result.right})

    def hear(self, number: int, request: str) -> None:
        """A view's script asks for a frame."""
        shown = (view for some in self._shown.values() for view in some)
        if view := next((view for view in shown if view.number == number), None):
            view.hear(view, json.loads(request), [])
