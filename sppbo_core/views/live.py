"""The base of every live view: Python computes a frame, and the browser only draws it.

The browser asks for each frame, with at most two requests under way. So there is no thread and no
backlog, and a view that is gone or off screen costs nothing.
"""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..run import Run
from . import _wire, style

if sys.platform == "emscripten":
    from ._in_page import Host
else:
    from ._in_jupyter import Host

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LONGEST_STEP = 0.25  # seconds: a view that was off screen does not make up for lost time


class LiveView(Host):
    """A subclass names its `script`, and writes `frame`, `draw_still` and `alt`.

    The script's `live.set("x", …)` and `live.call("x", …)` arrive at the method `do_x`.
    """

    script = ""  # a module in static/
    still_size = (10.0, 4.5)  # inches

    def __init__(self, *, playing: bool = False, kernels: bool | Sequence[Run] = False) -> None:
        """Load the paper's `kernels` now, or those of these runs, and say so while that takes."""
        super().__init__(self.script, self._answer, kernels)
        self.playing = playing
        self._scene_number, self._advanced = 0, time.perf_counter()
        self._turn = threading.RLock()  # a thread of the user's may step a view that is playing

    def scene(self) -> dict[str, Any]:
        """What seldom changes, such as coordinates. It is sent again after `new_scene`."""
        return {}

    def frame(self) -> dict[str, Any]:
        """What to draw now. It must leave the view as it was."""
        raise NotImplementedError

    def advance(self, seconds: float) -> float | None:
        """While playing, move on by this much of the reader's time. Aim to take under 15 ms.

        It may return the seconds until anything will change; the browser then rests that long.
        """
        return None

    def draw_still(self, figure: Figure) -> None:
        """Draw the present frame with matplotlib."""
        raise NotImplementedError

    def alt(self) -> str:
        """What the view shows, for someone who cannot see it."""
        raise NotImplementedError

    def still(self) -> Figure:
        """The present frame as a figure: what a reader without a kernel sees."""
        from matplotlib.figure import Figure

        with self._turn, style.look():
            figure = Figure(figsize=self.still_size)
            self.draw_still(figure)
            style.describe(figure, self.alt())
        return figure

    def stand_in(self) -> tuple[dict, dict]:
        """Jupyter's data and metadata for a front end that cannot show the view live."""
        return style.bundle(self.still())

    def new_scene(self) -> None:
        self._scene_number += 1

    def refresh(self) -> None:
        """Have the browser ask for a frame, after a change made from a cell."""
        self.send({"stale": True})

    def say(self, line: str) -> None:
        """Show a line at once, before slow work. The next frame clears it."""
        self.send({"busy": line})

    def do_playing(self, playing: bool) -> None:
        self.playing, self._advanced = bool(playing), time.perf_counter()

    def _answer(self, _: Any, request: dict[str, Any], buffers: Any) -> None:
        reply: dict[str, Any] = {"to": request["from"], "number": request["number"], "results": []}
        blob = bytearray()
        with self._turn:
            for name, *arguments in request["actions"]:
                try:
                    reply["results"].append(getattr(self, f"do_{name}")(*arguments))
                except (Exception, KeyboardInterrupt) as error:
                    reply["results"].append(None)
                    reply["error"] = _line(error)
            try:
                if self.playing:
                    before, self._advanced = self._advanced, time.perf_counter()
                    reply["rest"] = self.advance(min(self._advanced - before, _LONGEST_STEP))
            except (Exception, KeyboardInterrupt) as error:
                self.playing, reply["error"] = False, _line(error)
            try:
                if request["scene"] != self._scene_number:
                    reply |= {"scene": self.scene(), "sceneNumber": self._scene_number}
                reply["frame"] = self.frame()
            except (Exception, KeyboardInterrupt) as error:
                self.playing, reply["error"] = False, _line(error)
            reply |= {"playing": self.playing, "of": self._scene_number}
            self.send(_wire.pack(reply, blob), [bytes(blob)] if blob else None)


def _line(error: BaseException) -> str:
    if isinstance(error, KeyboardInterrupt):
        return "Interrupted."
    line = str(error) if isinstance(error, ValueError) else f"{type(error).__name__}: {error}"
    return ". ".join([line, *getattr(error, "__notes__", [])])
