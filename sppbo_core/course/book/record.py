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
    LiveView.extra_outputs[FIRST] = _first_frame


def _first_frame(view: LiveView) -> dict[str, Any]:
    blob, scene = bytearray(), view.scene()
    if "gif" in scene:  # the page's playground has other buttons
        scene |= {"gif": False, "links": True}
    first = wire.pack({"scene": scene, "frame": view.frame()}, blob)
    first |= {"script": view.script, "blob": base64.b64encode(blob).decode()}
    first["task"] = view.sets_tasks
    if isinstance(view, PredictionView):  # for a page that lacks what the experiment needs
        first["outcome"] = _plain(view.prediction.outcome)
    return first


def _plain(outcome: Any) -> Any:
    if isinstance(outcome, list | tuple):
        return [_plain(entry) for entry in outcome]
    return outcome.tolist() if hasattr(outcome, "tolist") else outcome
