"""What carries a live view in a notebook: anywidget. `page.py` does so in the live book."""

import uuid
from collections.abc import Callable, Sequence
from typing import Any, ClassVar

import anywidget
import traitlets
from IPython import get_ipython
from IPython.display import display
from traitlets.utils.bunch import Bunch

from ...pace import say
from ...patches import VIEW_ID_PREFIX, may_patch, of_ipykernel
from ...run import Run
from . import lifetime, wire


class Control(traitlets.TraitType):
    """A trait that keeps no value: it reads and moves the view's control of the same name."""

    def get(self, obj: Any, cls: Any = None) -> Any:
        return obj.controls().get(self.name)

    def set(self, obj: Any, value: Any) -> None:
        obj.assign(self.name, value)


class Host(anywidget.AnyWidget):
    playing: Any = traitlets.CBool()
    # These two are for patches/of-anywidget.js.
    _comm_id = traitlets.Unicode().tag(sync=True)
    _may_patch = traitlets.Bool().tag(sync=True)
    _ipython_display_ = None  # ipywidgets 7 would show the view through this, without its still

    # By MIME type, functions that add to the output of every view. The book's build has one.
    extra_outputs: ClassVar[dict[str, Callable[[Any], Any]]] = {}

    def __init__(self, script: str, answer: Callable[..., None], kernels: Sequence[Run]) -> None:
        _load_kernels(kernels)
        self._esm, self._css = wire.linked(script), wire.styles(script)
        comm_id = VIEW_ID_PREFIX + uuid.uuid4().hex
        super().__init__(model_id=comm_id, _comm_id=comm_id, _may_patch=may_patch("anywidget"))
        self.on_msg(answer)
        of_ipykernel.take_messages(self.comm)
        lifetime.follow(self)

    def tell_observers(self, name: str, old: Any, new: Any) -> None:
        self.notify_change(Bunch(name=name, old=old, new=new, owner=self, type="change"))

    @traitlets.observe("playing")
    def _wake(self, _: Any) -> None:
        self.started_or_paused()

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict, dict]:
        # These come first, since drawing the still may move the view on.
        extras = {kind: make(self) for kind, make in self.extra_outputs.items()}
        data, metadata = self.stand_in()
        data = data | extras
        if self.comm is None:  # it was closed
            return data, metadata
        lifetime.keep_while_shown(self)
        live, live_metadata = super()._repr_mimebundle_(**options) or ({}, {})
        # For a front end that can show neither the view nor a picture.
        hint = {"text/plain": f"Run this cell to start the live view. {self.alt()}"}
        return data | live | hint, metadata | live_metadata


def _load_kernels(runs: Sequence[Run]) -> None:
    """In a notebook, a line explains a compilation, and goes away afterwards."""
    notes = []

    def show(line: str) -> None:
        notes.append(display({"text/plain": line}, raw=True, display_id=True))

    try:
        for run in runs:
            run.load_kernels(show if get_ipython() else say)
    finally:
        for note in notes:
            note.update({"text/plain": ""}, raw=True)
