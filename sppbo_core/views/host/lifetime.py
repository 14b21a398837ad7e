"""A view lives while a cell shows it or the user holds it, and no longer.

ipywidgets keeps every widget until it is closed, and IPython keeps every result in `Out`. So a cell
that is run again and again would leave a whole search behind each time. With our patches,
ipywidgets holds a view only weakly, and IPython forgets it once its cell has been run again.
Python's garbage collector does the rest, and a widget that is collected closes itself.
"""

import gc
import weakref
from typing import Any

from IPython import get_ipython
from ipywidgets import DOMWidget

from ...patches import of_ipython, of_ipywidgets

# The views in the output of each (cell, run of that cell). With no cell known, they stay for good.
_shown: dict[tuple[str | None, str | None], list[DOMWidget]] = {}


def follow(view: DOMWidget) -> None:
    """See to it that a new view is freed once nobody needs it."""
    of_ipywidgets.hold_weakly(view)
    weakref.finalize(view, view.layout.close).atexit = False  # the layout is a widget of its own
    _shown.setdefault(_running_cell(), [])  # a cell that only makes a view leaves one behind too
    shell = get_ipython()
    if shell is not None and _after_cell not in shell.events.callbacks["post_run_cell"]:
        shell.events.register("post_run_cell", _after_cell)


def keep_while_shown(view: DOMWidget) -> None:
    """Hold a view until the cell that is showing it is run again."""
    _shown.setdefault(_running_cell(), []).append(view)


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
            of_ipython.forget_output(get_ipython(), view)
