"""A view's requests are answered on the kernel's main thread, wherever they arrive.

JupyterLab can send a widget's messages to a subshell, which is another thread of the kernel, and
versions 4.4 to 4.6 do so by default. Interrupt does not reach that thread. And a message handled
there has matplotlib show and close the figure that a running cell is still drawing.
"""

import contextlib
import signal
from typing import Any

from IPython import get_ipython

from . import may_patch


def take_messages(comm: Any) -> None:
    """Have the messages of this channel to the browser wait their turn, as cells do.

    Unpatched, each is handled on the thread at which it arrives.
    """
    if not may_patch("ipykernel"):
        return
    handle = comm.handle_msg

    def route(message: dict[str, Any]) -> None:
        if message.get("header", {}).get("subshell_id"):
            get_ipython().kernel.io_loop.add_callback(handle_interruptibly, message)
        else:
            handle(message)

    def handle_interruptibly(message: dict[str, Any]) -> None:
        # Between two cells the kernel ignores Interrupt, and one that got past us would end it.
        before = signal.getsignal(signal.SIGINT)
        with contextlib.suppress(KeyboardInterrupt):
            try:
                signal.signal(signal.SIGINT, signal.default_int_handler)
                handle(message)
            finally:
                signal.signal(signal.SIGINT, before)

    comm.handle_msg = route
