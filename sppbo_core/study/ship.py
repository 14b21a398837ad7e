"""Makes the files in data/runs: `python -m sppbo_core.study.ship FOLDER STORE`.

A file that is in FOLDER already is left alone, and STORE lets an interrupted call go on.
"""

import argparse
from pathlib import Path

from . import shipped
from .experiment import ITERATIONS, Study
from .records import Task
from .settings import Setting
from .suspects import SUSPECTS, scene, suspect
from .tables import QAPS, READINGS, TSPS, paper_grid, printed, setting_of


def pieces() -> dict[str, list[Setting]]:
    """The settings of each file. A setting that two files could hold goes into the first."""
    wanted = {
        f"table-{name}": [setting_of(cell, elite) for elite in READINGS for cell in printed(name)]
        for name in ("II", "III")
    }
    wanted["other-readings"] = [suspect(cell, change) for change in SUSPECTS for cell in scene()]
    for instance in TSPS + QAPS:
        for algorithm in 7, 1:
            wanted[f"{instance}-sppbo{algorithm}"] = paper_grid(instance, algorithm)
    first: dict[str, tuple[str, Setting]] = {}
    for name, settings in wanted.items():
        for setting in settings:
            first.setdefault(setting.description, (name, setting))
    return {name: [s for home, s in first.values() if home == name] for name in wanted}


def ship(folder: Path, store: Path) -> None:
    for name, settings in pieces().items():
        if not (path := folder / f"{name}.csv.gz").exists():
            study = Study(settings, store=store).run()
            runs = [
                (Task(setting, ITERATIONS, repeat), record)
                for setting in settings
                for repeat, record in study.records(setting).items()
            ]
            shipped.write(path, runs, ITERATIONS)
            print(path, flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("store", type=Path)
    ship(**vars(parser.parse_args()))
