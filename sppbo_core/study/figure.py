"""The paper's Fig. 2 in numbers: how the runs of Tables II and III got to their results."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from .experiment import ITERATIONS, REPEATS, Study
from .records import checkpoints
from .report import Report
from .sheet import Entry, Printable, Sheet
from .tables import TABLES, printed, setting_of

SOURCES = TABLES["II"], TABLES["III"]


class Convergence(Printable):
    name, heading = "fig2", "Fig. 2: The best cost after so many iterations"

    def __init__(self, instances: Sequence[str], elite: str, study: Study) -> None:
        self.study, self.basis = study, Report(SOURCES[0], SOURCES[0].instances, elite, study).basis
        cells = [cell for table in SOURCES for cell in printed(table.name)]
        self.settings = [setting_of(cell, elite) for cell in cells if cell.instance in instances]

    def curves(self) -> pd.DataFrame:
        """As `Study.curves`, for the settings of the figure alone."""
        runs = {
            (setting.labels["instance"], setting.labels["algorithm"], repeat): record.curve
            for setting in self.settings
            for repeat, record in self.study.records(setting).items()
        }
        index = pd.MultiIndex.from_tuples(runs, names=["instance", "algorithm", "repeat"])
        return pd.DataFrame(list(runs.values()), index, checkpoints(self.study.iterations))

    def frame(self) -> pd.DataFrame:
        """One line for each curve and checkpoint, which is in the column `iterations`."""
        curves, rows = self.curves().sort_index(), []  # pandas looks up only in a sorted index
        for setting in self.settings:
            runs = curves.xs((setting.labels["instance"], setting.labels["algorithm"]))
            facts = {"table": self.name, **setting.labels, "repeats": self.study.repeats}
            rows += [
                facts | {"iterations": t, "runs": len(runs), "mean": mean, "sd": sd}
                for t, mean, sd in zip(runs.columns, runs.mean(), runs.std(), strict=True)
            ]
        return pd.DataFrame(rows).astype({"k": "Int64"})

    def sheet(self) -> Sheet:
        means = self.curves().groupby(["instance", "algorithm"], sort=False).mean()
        shares = np.array([0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 1])
        shown = means.iloc[:, np.unique(means.columns.searchsorted(shares * means.columns[-1]))]
        blocks = [
            [
                [*map(Entry, names), *(Entry(f"{mean:.1f}") for mean in row)]
                for names, *row in block.itertuples()
            ]
            for _, block in shown.groupby("instance", sort=False)
        ]
        header = ["instance", "algorithm", *(f"{t:,}" for t in shown.columns)]
        return Sheet(self.heading, header, blocks, self._notes(), 2)

    def _notes(self) -> list[str]:
        notes = [f"Means of {self.basis} The settings are those of Tables II and III."]
        if (self.study.repeats, self.study.iterations) != (REPEATS, ITERATIONS):
            notes.append("This is not the size of the paper's experiment.")
        return [*notes, "Our copy of the paper lacks the figure, so there is nothing to compare."]
