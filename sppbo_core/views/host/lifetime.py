"""A view lives while a cell shows it or the user holds it, and no longer.

ipywidgets keeps every widget until it is closed, and IPython keeps every result in `Out`. So a cell
that is run again and again would leave a whole search behind each time. Here the first holds a view
only weakly, and the second forgets it once its cell has been run again. Python's garbage collector
does the rest, and a widget that is collected closes itself.
"""

import gc
import weakref
from typing import Any

from IPython import get_ipython
from ipywidgets import DOMWidget
from ipywidgets.widgets import widget as widget_module

_WIDGET = "application/vnd.jupyter.widget-view+json"
# The views in the output of each (cell, run of that cell). With no cell known, they stay for good.
_shown: dict[tuple[str | None, str | None], list[DOMWidget]] = {}


def hold_weakly(view: DOMWidget) -> None:
    """Take a new view out of the grip of ipywidgets, which can still find it and deliver to it."""
    _open_widgets()[view.model_id] = weakref.proxy(view)
    handler = weakref.WeakMethod(view._handle_msg)

    def deliver(message: dict[str, Any]) -> None:
        handle = handler()
        if handle is not None:
            handle(message)

    view.comm.on_msg(deliver)
    weakref.finalize(view, view.layout.close).atexit = False  # the layout is a widget of its own
    _shown.setdefault(_running_cell(), [])  # a cell that only makes a view leaves one behind too
    shell = get_ipython()
    if shell is not None and _after_cell not in shell.events.callbacks["post_run_cell"]:
        shell.events.register("post_run_cell", _after_cell)


def keep_while_shown(view: DOMWidget) -> None:
    """Hold a view until the cell that is showing it is run again."""
    _shown.setdefault(_running_cell(), []).append(view)


def _open_widgets() -> dict[str, Any]:
    """Where ipywidgets looks for the widgets of a reloaded page. Version 8 moved it."""
    return widget_module._instances if hasattr(widget_module, "_instances") else DOMWidget.widgets


def _running_cell() -> tuple[str | None, str | None]:
    """The ids of the cell and of this run of it, if the front end names its cells."""
    shell = get_ipython()
    request = shell.get_parent() if hasattr(shell, "get_parent") else {}
    about = request.get("metadata", {})
    cell = about.get("cellId") or about.get("colab", {}).get("cell_id")
    return (cell, request["header"]["msg_id"]) if cell else (None, None)


def _after_cell(_: Any) -> None:
    cell, run = _running_cell()
    earlier = [key for key in _shown if key[0] == cell and key[1] != run]
    for key in earlier:
        _let_go(_shown.pop(key))
    if earlier:
        gc.collect()  # a widget refers to itself, so counting references never frees it


def _let_go(views: list[DOMWidget]) -> None:
    for view in views:
        if not any(view in others for others in _shown.values()):
            _forget_output(get_ipython(), view)


def _forget_output(shell: Any, view: DOMWidget) -> None:
    """Remove a view from IPython's record of results: `Out[7]`, `_7`, `_`, `__` and `___`."""
    results = shell.history_manager.output_hist
    for number in [number for number, result in results.items() if result is view]:
        del results[number]
        shell.drop_by_id({f"_{number}": view})
    for name in "_", "__", "___":
        if getattr(shell.displayhook, name) is view:
            setattr(shell.displayhook, name, "")
        if shell.user_ns_hidden.get(name) is view:
            if shell.user_ns.get(name) is view:
                shell.user_ns[name] = ""
            shell.user_ns_hidden[name] = ""
    # IPython 9 also keeps all that was displayed, and a view's still is a large picture.
    for outputs in getattr(shell.history_manager, "outputs", {}).values():
        outputs[:] = [
            output
            for output in outputs
            if output.bundle.get(_WIDGET, {}).get("model_id") != view._comm_id
        ]
