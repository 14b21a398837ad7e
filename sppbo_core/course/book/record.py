"""In the build's kernel: notes each view's first frame, by which the page keeps room for it.

It imports no other part of the build, since nbformat alone would cost each notebook seconds.
"""

import base64
from typing import Any

from ...views.base import LiveView
from ...views.host import wire
from ...views.prediction import PredictionView

FIRST = "application/vnd.sppbo.first+json"


def note_first_frames() -> None:
    show = LiveView._repr_mimebundle_

    def show_and_note(view: LiveView, **options: Any) -> tuple[dict, dict]:
        blob = bytearray()
        scene = view.scene()
        if "gif" in scene:  # the page's playground has other buttons
            scene |= {"gif": False, "links": True}
        first = wire.pack({"scene": scene, "frame": view.frame()}, blob)
        first |= {"script": view.script, "blob": base64.b64encode(blob).decode()}
        first["task"] = view._work() is not None and view._beginning is None
        if isinstance(view, PredictionView):  # for a page that lacks what the experiment needs
            first["outcome"] = _plain(view._prediction.outcome)
        data, metadata = show(view, **options)
        return data | {FIRST: first}, metadata

    LiveView._repr_mimebundle_ = show_and_note  # type: ignore[method-assign, assignment]


def _plain(outcome: Any) -> Any:
    if isinstance(outcome, list | tuple):
        return [_plain(entry) for entry in outcome]
    return outcome.tolist() if hasattr(outcome, "tolist") else outcome
