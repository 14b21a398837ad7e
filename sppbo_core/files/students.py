"""A list of students: one name a line, or a table whose headings say where the names are."""

import csv
import re
from pathlib import Path

from .source import Source

MOST_STUDENTS = 2000
_HEADINGS = {
    "whole": r"(full|student'?s?|display)? ?names?|students?|nombre|nom",
    "first": r"(first|given|fore) ?names?|first|vorname|prénom",
    "last": r"(last|family|sur) ?names?|last|nachname|apellidos?",
}


def load_students(path: Path) -> tuple[list[str], str]:
    """The names, and in words where they were found."""
    with path.open("rb") as stream:
        source = Source(stream, str(path))
        is_workbook = source.head.startswith(b"PK\x03\x04")
        lines = [] if is_workbook else [line for _, line in source.lines() if line.strip(" \t,;")]
    rows = _workbook_rows(path, source) if is_workbook else _split(lines)
    for start, head in enumerate(rows[:5], 1):  # a title may come first
        if columns := _name_columns(head):
            cells = ([row[j] for j in columns if j < len(row)] for row in rows[start:])
            names = [" ".join(parts).strip() for parts in cells]
            where = "from " + " and ".join(repr(head[j]) for j in columns)
            break
    else:
        if max((sum(map(bool, row)) for row in rows), default=0) > 2 or _has_numbers(rows):
            raise source.error("cannot tell which column has the names; head it 'name'")
        names = [", ".join(filter(None, row)) for row in rows]
        where = "one a line"
    if not 0 < len(names := [name for name in names if name]) <= MOST_STUDENTS:
        raise source.error(f"it must list 1 to {MOST_STUDENTS:,} students, not {len(names):,}")
    return names, where


def _split(lines: list[str]) -> list[list[str]]:
    separator = max(",;\t", key=lambda mark: sum(line.count(mark) for line in lines[:5]))
    rows = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    return [[cell.strip() for cell in row] for row in rows]


def _workbook_rows(path: Path, source: Source) -> list[list[str]]:
    import openpyxl

    try:
        with path.open("rb") as stream:
            sheet = openpyxl.load_workbook(stream, data_only=True).active
    except Exception:  # openpyxl lets through whatever its zip and XML parsers raise
        raise source.error("this is no xlsx workbook, or it is damaged") from None
    rows = ([str("" if x is None else x).strip() for x in row] for row in sheet.values)
    return [row for row in rows if any(row)]


def _name_columns(head: list[str]) -> list[int]:
    found = {
        part: j
        for j, cell in reversed(list(enumerate(head)))
        for part, words in _HEADINGS.items()
        if re.fullmatch(words, re.sub(r"[_-]", " ", cell.lower()))
    }
    if len(found) > 1:  # beside a first name, "name" is the last one, and the other way round
        return [found.get(part, found.get("whole", 0)) for part in ("first", "last")]
    return list(found.values())


def _has_numbers(rows: list[list[str]]) -> bool:
    """Whether a second column holds what is no part of a name, such as a number or an address."""
    return any(re.search(r"[\d@]", "".join(row)) for row in rows if sum(map(bool, row)) > 1)
