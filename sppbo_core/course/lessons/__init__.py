"""One module a lesson: `lesson03` holds the EXERCISES, QUIZZES, PREDICTIONS and PARTS of "03.…".

RETIRED lists the entries that the lesson no longer asks. A reader's copy of it may still do so.
"""

import importlib
import pkgutil
from typing import Any


def find(name: str, table: str) -> Any:
    number, _, key = str(name).partition(".")
    module = f"lesson{number}"
    if module not in {found.name for found in pkgutil.iter_modules(__path__)}:
        raise ValueError(f"{name!r} must start with the number of a lesson, as '03.counts' does")
    entries = getattr(importlib.import_module(f"{__name__}.{module}"), table, {})
    if key not in entries:
        raise ValueError(f"lesson {number} has no {key!r}; its {table.lower()} are {list(entries)}")
    return entries[key]
