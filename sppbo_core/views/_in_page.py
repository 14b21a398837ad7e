"""What carries a live view in the live book. `_in_jupyter.py` does so in a notebook."""

from collections.abc import Callable
from itertools import count
from typing import Any, ClassVar

_NUMBERS = count(1)


class Host:
    # The page's worker sets it. It takes a view's number, a message, and the message's arrays.
    post: ClassVar[Callable[[int, dict[str, Any], bytes], None]]

    def __init__(self, script: str, answer: Callable[..., None], kernels: object) -> None:
        """The page has every script, and its kernels need no loading."""
        self.number, self.hear = next(_NUMBERS), answer

    def send(self, message: dict[str, Any], buffers: list[bytes] | None = None) -> None:
        Host.post(self.number, message, buffers[0] if buffers else b"")
