"""`sppbo handout`: the lessons without their solutions, and homework."""

import argparse
from pathlib import Path

from ..course import handout
from ..files.students import load_students
from ..pace import say


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", metavar="DIR", type=Path, help="what the students get; your files there are safe")
    add("--seed", type=int, help="also write homework; another seed gives other problems")
    add(
        "--students",
        metavar="FILE",
        type=Path,
        help="a sheet for each: one name a line, or a CSV or xlsx table with a column 'name'",
    )
    add(
        "--key",
        metavar="DIR",
        type=Path,
        help="where the answers go (default: DIR-key, beside DIR)",
    )
    parser.epilog = (
        "A student can read any answer out of the package. This is not for examinations."
    )


def run(args: argparse.Namespace) -> None:
    target, seed, names = args.folder.expanduser(), args.seed, list[str]()
    if args.students is not None:
        names, where = load_students(args.students.expanduser())
        say(f"{args.students}: {len(names)} names, {where}; the first is {names[0]!r}")
        seed = 1 if seed is None else seed
    if args.key is not None and seed is None:
        raise ValueError("--key is for homework; give --seed or --students too")
    key = (args.key or Path(f"{target.resolve()}-key")).expanduser()
    for what, path in handout.write(target, key, seed, names):
        print(f"{what}: {path}")
