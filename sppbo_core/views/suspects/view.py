"""Lesson 11's suspects, each tried live on the six means that raised the question."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...study import suspects
from ...study.experiment import ITERATIONS
from ...study.report import FAR
from ...study.tables import printed
from ..shared.evidence import FEWEST_REPEATS, Block, Line
from ..shared.rerun import Rerun


class Suspects(Rerun):
    """Reruns SPPBO-5 to -7 on pr439 and lipa60a, under the reading of the paper that is chosen.

    names: the readings on offer, as in `study.suspects`. Unset: the text's, and the first four.
    repeats: the runs of each variant on each instance.
    """

    def __init__(self, names: Sequence[str] | None = None, *, repeats: int = 5) -> None:
        offered = [suspects.WRITTEN, *suspects.SUSPECTS] if names is None else names
        self._names = [offered] if isinstance(offered, str) else list(offered)
        if not self._names:
            raise ValueError("names is empty, so there is no suspect to try")
        for name in self._names:  # this refuses one that is unknown
            suspects.suspect(suspects.scene()[0], name)
        super().__init__({"suspect": self._names[0], "repeats": repeats, "iterations": ITERATIONS})

    def blocks_for(self, chosen: dict[str, Any]) -> list[Block]:
        paper, lines = printed("II") | printed("III"), dict[str, list[Line]]()
        for cell in suspects.scene():
            setting = suspects.suspect(cell, chosen["suspect"])
            line = Line(f"SPPBO-{cell.algorithm}", [setting], paper[cell])
            lines.setdefault(cell.instance, []).append(line)
        return [Block(instance, own, tested=False) for instance, own in lines.items()]

    def menus(self) -> list[dict[str, Any]]:
        return [{"name": "suspect", "label": "suspect", "options": [[x, x] for x in self._names]}]

    def obstacle(self) -> str:
        if self.study.repeats < FEWEST_REPEATS:
            return f"A comparison with the paper needs at least {FEWEST_REPEATS} repeats."
        return ""

    def findings(self, blocks: list[dict[str, Any]]) -> str:
        z = np.array([line["z"] for block in blocks for line in block["lines"]])
        missed = (abs(z) > FAR).sum()
        said = f"It misses {missed} of the six printed means by more than {FAR} standard errors."
        return said if np.isfinite(z).all() else ""
