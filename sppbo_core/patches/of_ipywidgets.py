"""ipywidgets keeps every widget until it is closed. Here it holds a view only weakly."""

import weakref
from typing import Any

from ipywidgets import DOMWidget
from ipywidgets.widgets import widget as widget_module

from . import may_patch


def hold_weakly(view: DOMWidget) -> None:
    """ipywidgets can still find the view, and deliver to it. Unpatched, it lives until closed."""
    if not may_patch("ipywidgets"):
        return
    _open_widgets()[view.model_id] = weakref.proxy(view)
    handler = weakref.WeakMethod(view._handle_msg)

    def deliver(message: dict[str, Any]) -> None:
        if handle := handler():
            handle(message)

    view.comm.on_msg(deliver)


def _open_widgets() -> dict[str, Any]:
    """Where ipywidgets looks for the widgets of a reloaded page. Version 8 moved it."""
    return widget_module._instances if hasattr(widget_module, "_instances") else DOMWidget.widgets
