"""What IPython does with a cell's results: it shows them, and keeps them for good."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from . import may_patch

_WIDGET = "application/vnd.jupyter.widget-view+json"


def can_divert(shell: Any) -> bool:
    """Whether `diverted` works in this shell. If not, a cell's outputs show as usual."""
    is_a_kernel = hasattr(shell.display_pub, "register_hook")
    return is_a_kernel and may_patch("IPython") and may_patch("ipykernel")


@contextmanager
def diverted(shell: Any, take: Callable[[dict[str, Any]], dict[str, Any] | None]) -> Iterator[None]:
    """Hand each message that would display something to `take`. What that returns is sent.

    The value of a cell's last line usually goes another way. Here it is displayed like the rest.
    """
    from IPython.display import display

    def display_result(value: Any) -> None:
        # A semicolon after the last line makes it quiet.
        if value is not None and not shell.displayhook.quiet():
            display(value)

    usual_hook = shell.display_trap.hook
    shell.display_pub.register_hook(take)
    shell.display_trap.hook = display_result
    try:
        yield
    finally:
        shell.display_trap.hook = usual_hook
        shell.display_pub.unregister_hook(take)


def forget_output(shell: Any, view: Any) -> None:
    """Remove a view from IPython's record of results: `Out[7]`, `_7`, `_`, `__` and `___`.

    Unpatched, the view stays there, and so in memory.
    """
    if not may_patch("IPython"):
        return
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
