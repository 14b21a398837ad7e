"""In a notebook's kernel: folds the outputs of a covered cell until the reader has guessed.

The kernel does it, since Colab and VS Code let no script of ours reach another cell. While such a
cell runs, its outputs are collected. They are then sent as one closed fold, and a guess replaces
the fold by the outputs themselves. Errors and warnings are never held back.
"""

import html
import io
import os
import sys
from contextlib import ExitStack, redirect_stdout
from dataclasses import dataclass, field
from typing import Any

from ..patches import of_ipython
from .folds import SUMMARY, in_a_fold, keys_in_code

Output = tuple[dict[str, Any], dict[str, Any]]  # Jupyter's data and metadata
_WIDGET = "application/vnd.jupyter.widget-view+json"
_COMES_ALIVE = "<p>This comes alive once you have guessed. If it does not, run its cell again.</p>"


@dataclass
class _Held:
    """The outputs of one run of a cell. `keys` are the tags that they wait for."""

    keys: list[str]
    outputs: list[Output] = field(default_factory=list)
    is_folded: bool = True
    id: str = field(default_factory=lambda: os.urandom(16).hex())

    def shown(self) -> list[Output]:
        """The outputs to display now. While they are folded, that is one fold and then blanks.

        The list has an entry for each of `outputs`, because opening the fold replaces each entry
        by one of the real outputs.
        """
        if not self.is_folded:
            return self.outputs
        stills = "".join(_as_html(output) for output in self.outputs)
        fold = {"text/html": in_a_fold(stills, self.keys), "text/plain": SUMMARY}
        blanks: list[Output] = [({"text/plain": ""}, {}) for _ in self.outputs[1:]]
        return [(fold, {}), *blanks]


class Holder:
    """Knows which predictions have been answered, and which outputs wait for them."""

    def __init__(self) -> None:
        self._shell: Any = None
        self._hides: dict[str, str | None] = {}  # each prediction's tag, by its name
        self._answered: set[str] = set()
        self._held: dict[str, _Held] = {}  # by cell
        self._running: _Held | None = None
        self._printed = io.StringIO()
        self._diversions = ExitStack()

    def watch_cells(self) -> None:
        """Begin, if this Python is a notebook's kernel."""
        shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
        if shell is not None and of_ipython.can_divert(shell):
            self._shell = shell
            shell.events.register("pre_run_cell", self._before_cell)
            shell.events.register("post_run_cell", self._after_cell)

    def note_asked(self, name: str, hides: str | None) -> None:
        self._hides[name] = hides

    def note_answered(self, name: str, is_answered: bool) -> None:
        """Open the folds that waited for this prediction, or close them again."""
        if is_answered:
            self._answered.add(name)
        else:
            self._answered.discard(name)
        for held in self._held.values():
            if held.is_folded != self._must_wait(held):
                held.is_folded = not held.is_folded
                self._publish(held, update=True)

    def _must_wait(self, held: _Held) -> bool:
        for key in held.keys:
            names = {name for name, tag in self._hides.items() if tag == key}
            if not names or not names <= self._answered:
                return True
        return False

    def _before_cell(self, info: Any) -> None:
        if self._running is not None:  # a magic runs the cell's code as a cell of its own
            return
        cell = getattr(info, "cell_id", None) or info.raw_cell
        self._held.pop(cell, None)
        held = _Held(keys_in_code(info.raw_cell))
        if not self._must_wait(held):
            return
        self._running = self._held[cell] = held
        self._diversions.enter_context(redirect_stdout(self._printed))
        self._diversions.enter_context(of_ipython.diverted(self._shell, self._take_display))

    def _after_cell(self, _: Any) -> None:
        if self._running is None:
            return
        self._take_printed()
        held, self._running = self._running, None
        self._diversions.close()
        self._publish(held, update=False)

    def _take_display(self, message: dict[str, Any]) -> dict[str, Any] | None:
        """A line that will be updated, such as the one about compiling, passes."""
        content = message["content"]
        is_plain = message["msg_type"] == "display_data" and not content.get("transient")
        if self._running is None or not is_plain:
            return message
        self._take_printed()
        self._running.outputs.append((content["data"], content["metadata"]))
        return None

    def _take_printed(self) -> None:
        text = self._printed.getvalue()
        self._printed.seek(0)
        self._printed.truncate()
        if text and self._running is not None:
            self._running.outputs.append(({"text/plain": text}, {}))

    def _publish(self, held: _Held, update: bool) -> None:
        if not held.outputs:
            return
        for number, (data, metadata) in enumerate(held.shown()):
            place = {"display_id": f"{held.id}-{number}"}
            self._shell.display_pub.publish(data, metadata, transient=place, update=update)


def _as_html(output: Output) -> str:
    """As much of an output as needs no script."""
    data, _ = output
    text = html.escape(data.get("text/markdown") or data.get("text/plain", ""))
    pictures = [kind for kind in ("image/png", "image/jpeg") if kind in data]
    if "text/html" in data:
        still = data["text/html"]
    elif "image/svg+xml" in data:
        still = data["image/svg+xml"]
    elif pictures:
        still = f'<img alt="{text}" src="data:{pictures[0]};base64,{data[pictures[0]]}">'
    else:
        still = f"<pre>{text}</pre>"
    return still + _COMES_ALIVE if _WIDGET in data else still


HOLDER = Holder()
