"""The paper's claims, each judged by a test that the lesson spells out."""

import html
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from ..study.report import Report
from .markup import FONT, GREEN, GREY, RED, note

_COLOURS = {"Holds": GREEN, "Holds in part": "#B88E00", "Does not hold": RED, "Open": GREY}


@dataclass(frozen=True, repr=False)
class Verdict:
    """`cases` says where the claim's test came out true. It is empty if none could be made."""

    claim: str
    cases: dict[str, bool]

    @property
    def word(self) -> str:
        if not self.cases:
            return "Open"
        if all(self.cases.values()):
            return "Holds"
        return "Holds in part" if any(self.cases.values()) else "Does not hold"

    @property
    def details(self) -> str:
        marks = [f"{'✓' if holds else '✗'}\u00a0{case}" for case, holds in self.cases.items()]
        return ", ".join(marks) or "it needs the paper's experiment in full, and runs are missing"

    def _repr_html_(self) -> str:
        return note(_COLOURS[self.word], f"{self.word}:", html.escape(self.details))

    def __repr__(self) -> str:
        return f"{self.claim}. {self.word}: {self.details}"


class Scorecard:
    """Collects the verdicts of a lesson. Judging a claim again replaces its verdict."""

    def __init__(self) -> None:
        self.verdicts: dict[str, Verdict] = {}

    def judge(
        self, claim: str, test: Callable[[Any], Any], cases: Iterable[Any], *tables: Report
    ) -> Verdict:
        """Try `test` on each case, unless one of the `tables` is shortened or unfinished."""
        ready = all(table.full_size and not table.study.missing for table in tables)
        outcomes = {str(case): bool(test(case)) for case in cases} if ready else {}
        self.verdicts[claim] = Verdict(claim, outcomes)
        return self.verdicts[claim]

    def _repr_html_(self) -> str:
        cell = "text-align: left; padding: .15em .8em"
        rows = "".join(
            f'<tr><td style="{cell}">{html.escape(verdict.claim)}</td>'
            f'<td style="{cell}; border-left: 6px solid {_COLOURS[verdict.word]}" '
            f'title="{html.escape(verdict.details)}"><strong>{verdict.word}</strong></td></tr>'
            for verdict in self.verdicts.values()
        )
        return f'<table style="{FONT} table-layout: auto; margin-left: 0">{rows}</table>'

    def __repr__(self) -> str:
        return "\n".join(map(repr, self.verdicts.values()))
