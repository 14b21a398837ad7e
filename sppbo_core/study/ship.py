"""Makes the files in data/runs: `python -m sppbo_core.study.ship FOLDER STORE [NAME ...]`.

A file that is in FOLDER already is left alone, and STORE lets an interrupted call go on.
"""

import argparse
import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import guideline, relatives, shipped
from .experiment import Study
from .records import Task
from .settings import Setting
from .suspects import SUSPECTS, scene, suspect
from .tables import QAPS, TSPS, paper_grid, printed, setting_of
from .tuned import paper_tuning
from .tuning import Tuning


def pieces() -> dict[str, list[Setting]]:
    """The settings of each file of 50 repeats. One that two files could hold goes in the first."""
    wanted = {
        f"table-{name}": [setting_of(c, e) for e in ("finder", "global") for c in printed(name)]
        for name in ("II", "III")
    }
    wanted["other-readings"] = [suspect(cell, change) for change in SUSPECTS for cell in scene()]
    for instance in TSPS + QAPS:
        for algorithm in 7, 1:
            wanted[f"{instance}-sppbo{algorithm}"] = paper_grid(instance, algorithm, "finder")
    for name in "II", "III":
        wanted[f"table-{name}-one"] = [setting_of(cell, "one") for cell in printed(name)]
    for instance in QAPS + TSPS:
        wanted[f"{instance}-sppbo7-one"] = paper_grid(instance, 7, "one")
    first: dict[str, tuple[str, Setting]] = {}
    for name, settings in wanted.items():
        for setting in settings:
            first.setdefault(setting.description, (name, setting))
    return {name: [s for home, s in first.values() if home == name] for name in wanted}


def tuning_runs(tuning: Tuning) -> list[tuple[Study, Setting]]:
    """Both stages of a tuning, less the settings that are among the `pieces`."""
    elsewhere = {setting.description for settings in pieces().values() for setting in settings}
    trials = [s for s in tuning.trials.settings if s.description not in elsewhere]
    return [(tuning.trials, s) for s in trials] + [(tuning.test, s) for s in tuning.test.settings]


def guideline_runs(**options: Any) -> list[tuple[Study, Setting]]:
    """Both stages at every stop. SPPBO-1 is the same in both readings, and is listed once."""
    found: dict[tuple[bool, str], tuple[Study, Setting]] = {}
    for elite, (family, dial) in itertools.product(guideline.READINGS, guideline.DIALS.items()):
        for stop in dial.stops:
            tuning = guideline.tuning(family, stop, elite, **options).run(progress=False)
            for stage in tuning.trials, tuning.test:
                for s in stage.settings:
                    found.setdefault((stage is tuning.test, s.key(stage.iterations)), (stage, s))
    return list(found.values())


def relatives_runs(**options: Any) -> list[tuple[Study, Setting]]:
    tunings = [relatives.tuning(name, **options).run(progress=False) for name in relatives.FIELDS]
    return [
        (stage, s) for one in tunings for stage in (one.trials, one.test) for s in stage.settings
    ]


def ship(folder: Path, store: Path, only: Sequence[str] = ()) -> None:
    def is_due(name: str) -> bool:
        return (not only or name in only) and not (folder / f"{name}.csv.gz").exists()

    tunings = {f"{instance}-tuned": instance for instance in QAPS + TSPS}
    if unknown := set(only) - {*pieces(), *tunings, "guideline", "relatives"}:
        raise ValueError(f"there is no file of runs named {min(unknown)!r}")
    for name, settings in pieces().items():
        if is_due(name):
            study = Study(settings, store=store).run()
            _write(folder / f"{name}.csv.gz", [(study, setting) for setting in settings])
    for name, instance in tunings.items():
        if is_due(name):
            tuning = paper_tuning([instance], store=store, shipped=True).run()
            _write(folder / f"{name}.csv.gz", tuning_runs(tuning))
    if is_due("guideline"):
        _write(folder / "guideline.csv.gz", guideline_runs(store=store))
    if is_due("relatives"):
        _write(folder / "relatives.csv.gz", relatives_runs(store=store))


def _write(path: Path, settings: list[tuple[Study, Setting]]) -> None:
    budget = settings[0][0].budget
    runs = [
        (Task(setting, budget, repeat), record)
        for study, setting in settings
        for repeat, record in study.records(setting).items()
    ]
    shipped.write(path, runs, budget)
    print(path, flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("store", type=Path)
    parser.add_argument("only", nargs="*", metavar="NAME", help="such as table-II (default: all)")
    ship(**vars(parser.parse_args()))
