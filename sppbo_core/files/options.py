"""The options of `load`, with which the user overrules the reader's guesses."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from numbers import Integral
from typing import Any

from ..problems import metrics

SHAPES = "points", "distances", "legs", "qaplib"
METRICS = *metrics.PLAIN, *metrics.TSPLIB


@dataclass
class Options:
    """None leaves a question to the reader. `load` says what each one means."""

    shape: str | None = None
    columns: Sequence[str | int] | None = None
    sheet: str | int | None = None
    metric: str | None = None
    header: bool | None = None
    decimal: str | None = None
    directed: bool | None = None
    totals: bool | None = None
    geographic: bool | None = None

    def __post_init__(self) -> None:
        self.shape = _one_of("shape", self.shape, SHAPES)
        self.metric = _one_of("metric", self.metric, METRICS)
        self.decimal = _one_of("decimal", self.decimal, (".", ","))
        for name in "header", "directed", "totals":
            if getattr(self, name) not in (None, True, False):
                raise ValueError(f"{name} must be True, False or None, not {getattr(self, name)!r}")
        self.header, self.directed, self.totals, self.geographic = (
            None if value is None else bool(value)
            for value in (self.header, self.directed, self.totals, self.geographic)
        )
        if isinstance(self.columns, str):
            self.columns = [column.strip() for column in self.columns.split(",")]
        if self.columns is not None and not (
            isinstance(self.columns, Sequence)
            and len(self.columns) > 1
            and all(map(_is_name_or_number, self.columns))
        ):
            raise ValueError(
                f"columns must list two or more headings or numbers from 1, not {self.columns!r}"
            )
        if self.sheet is not None and not _is_name_or_number(self.sheet):
            raise ValueError(f"sheet must be a name or a number from 1, not {self.sheet!r}")
        on_globe = self.metric in ("great-circle", "GEO")
        if self.metric and self.geographic not in (None, on_globe):
            raise ValueError(f"metric {self.metric!r} and geographic={self.geographic} disagree")

    @property
    def on_globe(self) -> bool | None:
        """Whether the points are said to be latitudes and longitudes."""
        return self.metric in ("great-circle", "GEO") if self.metric else self.geographic

    def given(self) -> dict[str, Any]:
        """geographic=False is left out, because it is true of any file without points."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        values["geographic"] = self.geographic or None
        return {name: value for name, value in values.items() if value is not None}


def _one_of(name: str, value: Any, known: Sequence[str]) -> str | None:
    found = [word for word in known if isinstance(value, str) and word.lower() == value.lower()]
    if value is not None and not found:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, known))}, not {value!r}")
    return found[0] if found else None


def _is_name_or_number(value: Any) -> bool:
    return isinstance(value, str) or (
        isinstance(value, Integral) and not isinstance(value, bool) and int(value) > 0
    )


def name_or_number(name: str, number: int) -> str | int:
    """How to ask for a column or a sheet: by its name, if any shell passes that on unharmed."""
    return name if re.fullmatch(r"[^\W\d][\w ()./-]{0,23}", name) else number


def spelled(choice: Mapping[str, Any]) -> str:
    """Options as they are typed in Python, and in brackets as they are on the command line."""
    python, flags = [], []
    for name, value in choice.items():
        if isinstance(value, bool):
            python.append(f"{name}={value}")
            flags.append(f"--{name}" if value else f"--no-{name}")
        else:
            python.append(f"{name}={json.dumps(value, ensure_ascii=False, default=int)}")
            word = ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
            bare = re.fullmatch(r"\w[\w,.-]*", word)
            flags.append(f"--{name} {word}" if bare else f'--{name} "{word}"')
    return f"{', '.join(python)} ({' '.join(flags)})"
