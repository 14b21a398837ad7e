"""`sppbo reproduce`: run what the paper's tables need, and print them beside the printed ones."""

import argparse
import io
import sys
from pathlib import Path

import pandas as pd

from ..study import Study, default_store
from ..study.experiment import ITERATIONS, REPEATS
from ..study.figure import SOURCES, Convergence
from ..study.report import Report, settings_for
from ..study.sheet import to_csv
from ..study.tables import QAPS, READINGS, TABLES, TSPS, Table

FIGURE = "fig2"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("tables", nargs="*", metavar="TABLE", help=f"II to XIII, or {FIGURE} (default: all)")
    add("--repeats", type=int, default=REPEATS, help="runs of each setting (default: 50)")
    add("--iterations", type=int, default=ITERATIONS, help="of each run (default: 10000)")
    add("--instance", action="append", help="only this one of the paper's six; may be repeated")
    add(
        "--elite",
        choices=READINGS,
        default="finder",
        help="who sees the elite in SPPBO-2 to -7: its finder, which matches the printed figures "
        "(default), or all SCEs, as the text has it",
    )
    add(
        "--store",
        metavar="FILE",
        help="use this store alone (default: the shipped runs, and $SPPBO_STORE or a store in "
        "your data folder for any others)",
    )
    where = parser.add_mutually_exclusive_group().add_argument
    where("--workers", type=int, help="threads on this machine (default: all cores)")
    where("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler's workers")
    add("--format", choices=("text", "csv", "markdown", "latex"), default="text")
    add("--pictures", metavar="DIR", type=Path, help="also save each table's picture there")


def run(args: argparse.Namespace) -> None:
    wanted = _wanted(args.tables, args.instance)
    settings = [
        setting
        for name, instances in wanted.items()
        for table in _tables(name)
        for setting in settings_for(table, _among(table, instances), args.elite)
    ]
    store = default_store() if args.store is None else args.store
    study = Study(settings, args.repeats, args.iterations, store=store, shipped=args.store is None)
    if args.pictures:  # a folder that cannot be made should not show up after an hour's work
        args.pictures.mkdir(parents=True, exist_ok=True)
    try:
        study.run(workers=args.workers, scheduler=args.scheduler)
    except KeyboardInterrupt:
        done = study.total - study.missing
        print(f"{done:,} runs are kept; the same command goes on from there.", file=sys.stderr)
        raise
    results: dict[str, Report | Convergence] = {
        name: Convergence(instances, args.elite, study)
        if name == FIGURE
        else Report(TABLES[name], instances, args.elite, study)
        for name, instances in wanted.items()
    }
    if isinstance(sys.stdout, io.TextIOWrapper):  # on Windows, a pipe's code page may have no ±
        sys.stdout.reconfigure(encoding="utf-8")
    if args.format == "csv":  # one header for all
        frames = [result.frame().astype(object) for result in results.values()]
        print(to_csv(pd.concat(frames)), end="")
    else:
        print("\n".join(result.format(args.format) for result in results.values()), end="")
    if args.pictures:
        _save(results, args.pictures)


def _wanted(names: list[str], instances: list[str] | None) -> dict[str, list[str]]:
    """For each table to print, its instances."""
    chosen = [name.strip() for listed in instances or TSPS + QAPS for name in listed.split(",")]
    if strangers := [name for name in chosen if name not in TSPS + QAPS]:
        raise ValueError(
            f"the paper's instances are {', '.join(TSPS + QAPS)}, not {strangers[0]!r}"
        )
    known = {name.lower(): name for name in (*TABLES, FIGURE)}
    wanted = {}
    for word in names or known:
        if (name := known.get(word.lower())) is None:
            raise ValueError(f"there is no {word!r} to reproduce, only {', '.join(known.values())}")
        if found := [i for table in _tables(name) for i in _among(table, chosen)]:
            wanted[name] = found
        elif names:
            has = ", ".join(TABLES[name].instances)
            raise ValueError(f"Table {name} has {has}, but not {', '.join(chosen)}")
    return wanted


def _tables(name: str) -> tuple[Table, ...]:
    return SOURCES if name == FIGURE else (TABLES[name],)


def _among(table: Table, instances: list[str]) -> list[str]:
    return [name for name in table.instances if name in instances]


def _save(results: dict[str, Report | Convergence], folder: Path) -> None:
    from matplotlib.figure import Figure

    from ..views import style, table_plots

    for name, result in results.items():
        with style.look():
            if isinstance(result, Report):
                figure = table_plots.picture(result, Figure(table_plots.SIZE))
            else:
                curves = result.curves()
                count = len(curves.index.unique("instance"))
                figure = Figure((11, 3.8 * -(-count // 3)))
                table_plots.convergence(curves, figure=figure)
                figure.supxlabel(result.basis, fontsize=10)
            path = folder / (f"{FIGURE}.png" if name == FIGURE else f"table-{name}.png")
            figure.savefig(path, dpi=150)
        print(f"Saved {path}", file=sys.stderr)
