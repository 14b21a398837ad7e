"""Other readings of the paper that could explain its figures for SPPBO-5 and -6 (lesson 11)."""

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from ..scheme import Scheme
from .experiment import REPEATS, Study
from .settings import Setting
from .tables import Cell, printed, setting_of

# The cells on which the finder reading was first found. All others can test it.
SCENE = ("pr439", "lipa60a"), (5, 6, 7)


def _edited(scheme: Scheme, elite: bool, change: Callable[[Any], dict[str, Any]]) -> Scheme:
    populations = [
        dataclasses.replace(p, **change(p)) if (p.name == "elite") == elite else p
        for p in scheme.populations
    ]
    return scheme.replace(populations=populations)


SUSPECTS: dict[str, Callable[[Scheme], Scheme]] = {
    "w_elite is 0.01": lambda s: _edited(s, True, lambda p: {"weight": 0.01}),
    "w_elite divided by k_new": lambda s: _edited(s, True, lambda p: {"weight": p.weight / 10}),
    "w_total not divided by k_new": lambda s: _edited(
        s, False, lambda p: {"weight": p.weight * 10}
    ),
    "an elite for each SCE": lambda s: _edited(s, True, lambda p: {"range": "personal"}),
}


def scene() -> list[Cell]:
    instances, algorithms = SCENE
    cells = [*printed("II"), *printed("III")]
    return [cell for cell in cells if cell.instance in instances and cell.algorithm in algorithms]


def suspect(cell: Cell, change: str) -> Setting:
    """A cell as the text describes it, but for one change. Its labels stay the printed ones."""
    written = setting_of(cell, "global")
    labels = {**written.labels, "elite": None, "change": change}
    return Setting(written.problem, SUSPECTS[change](written.scheme), labels)


def lineup() -> pd.DataFrame:
    """z against the printed means, from the shipped runs: a row a suspect, a column a cell."""
    paper = printed("II") | printed("III")

    def z(cell: Cell, setting: Setting) -> float:
        costs, (mean, sd, _) = Study([setting]).frame()["cost"].astype(float), paper[cell]
        return (costs.mean() - mean) / np.hypot(costs.sem(), sd / np.sqrt(REPEATS))

    columns = {
        (cell.instance, f"SPPBO-{cell.algorithm}"): {
            "as written": z(cell, setting_of(cell, "global")),
            **{change: z(cell, suspect(cell, change)) for change in SUSPECTS},
            "only its finder sees it": z(cell, setting_of(cell, "finder")),
        }
        for cell in scene()
    }
    return pd.DataFrame(columns)
