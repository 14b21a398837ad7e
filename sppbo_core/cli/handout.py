"""`sppbo handout`: the lessons without their solutions, and homework."""

import argparse
import warnings
from pathlib import Path

from ..course import handout
from ..files.students import load_students
from ..pace import say

_READING = "encoding", "sheet", "columns", "header"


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
    guess = parser.add_argument_group("how to read --students (default: found out)").add_argument
    guess("--encoding", help="the file's code page, such as cp1250")
    guess("--sheet", help="a workbook's sheet, by name or by number from 1")
    guess(
        "--columns",
        metavar="A,B",
        type=lambda text: text.split(","),
        help="the column of the names, or those of their parts: headings, or numbers from 1",
    )
    guess("--header", action=argparse.BooleanOptionalAction, help="the list begins with headings")
    parser.epilog = (
        "A student can read any answer out of the package. This is not for examinations."
    )


def run(args: argparse.Namespace) -> None:
    target, seed, names = args.folder.expanduser(), args.seed, list[str]()
    how = {name: value for name in _READING if (value := getattr(args, name)) is not None}
    if args.students is not None:
        with warnings.catch_warnings(record=True, action="always") as doubts:
            names, where = load_students(args.students, **how)
        say(f"{args.students}: {len(names)} names, {where}; the first is {names[0]!r}")
        for doubt in doubts or ():
            say(f"warning: {doubt.message}")
        seed = 1 if seed is None else seed
    elif how:
        raise ValueError(f"--{min(how)} is for a list of students; give --students too")
    if args.key is not None and seed is None:
        raise ValueError("--key is for homework; give --seed or --students too")
    key = (args.key or Path(f"{target.resolve()}-key")).expanduser()
    for what, path in handout.write(target, key, seed, names):
        print(f"{what}: {path}")
