"""What carries a live view in the live book. `jupyter.py` does so in a notebook."""

from collections.abc import Callable
from itertools import count
from typing import Any, ClassVar

_NUMBERS = count(1)


class Control:
    """An attribute that reads and moves the view's control of the same name."""

    def __set_name__(self, _: type, name: str) -> None:
        self.name = name

    def __get__(self, view: Any, _: type) -> Any:
        return self if view is None else view.controls().get(self.name)

    def __set__(self, view: Any, value: Any) -> None:
        view.assign(self.name, value)


class Host:
    # The page's worker sets it. It takes a view's number, a message, and the message's arrays.
    post: ClassVar[Callable[[int, dict[str, Any], bytes], None]]

    def __init__(self, script: str, answer: Callable[..., None], kernels: object) -> None:
        """The page has every script, and its kernels need no loading."""
        self.number, self.hear = next(_NUMBERS), answer

    def send(self, message: dict[str, Any], buffers: list[bytes] | None = None) -> None:
        Host.post(self.number, message, buffers[0] if buffers else b"")

    def close(self) -> None:
        """The page lets go of a view when its cell runs again."""

    def tell_observers(self, name: str, old: Any, new: Any) -> None:
        """The page has no traitlets, and so no observers."""
