"""One module a lesson: `lesson03` holds the EXERCISES, QUIZZES, PREDICTIONS and PARTS of 03."""

import importlib
import pkgutil
from typing import Any

_GET_THE_LESSON = (
    "If your copy of the lesson is out of date, run `sppbo lab DIR` with a new folder as DIR. "
    "That puts the current lessons there, and leaves your copy as it is"
)


def find(name: str, table: str) -> Any:
    number, _, key = str(name).partition(".")
    module = f"lesson{number}"
    if module not in {found.name for found in pkgutil.iter_modules(__path__)}:
        raise ValueError(f"{name!r} must start with the number of a lesson, as '03.counts' does")
    entries = getattr(importlib.import_module(f"{__name__}.{module}"), table, {})
    if key not in entries:
        raise ValueError(
            f"lesson {number} has no {key!r}; its {table.lower()} are {list(entries)}. "
            f"{_GET_THE_LESSON}"
        )
    return entries[key]


def given_or_found(name: Any, table: str, *kinds: type) -> Any:
    """An author's own exercise, quiz or prediction as it is, or else the course's of that name."""
    if isinstance(name, str):
        return find(name, table)
    if not isinstance(name, kinds):
        wanted = " or ".join(kind.__name__ for kind in kinds)
        raise ValueError(
            f"the first argument must be a {wanted}, or the name of one of the course's "
            f"{table.lower()}. This is of the type {type(name).__name__}"
        )
    return name
