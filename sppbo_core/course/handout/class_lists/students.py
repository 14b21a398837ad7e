"""A list of students: one name a line, or a table whose headings say where the names are."""

import os
import re
import warnings
from collections import Counter
from collections.abc import Sequence
from itertools import islice, pairwise

from ....files.options import Options
from ....files.source import Line, Source, first_lines, opened, shown
from ....files.tables import cells, workbooks
from ....files.tables.cells import Row
from ....problems.tables import totals
from . import id_columns, name_columns
from .name_columns import Columns, is_mark, is_name
from .name_headings import name_parts

MOST_STUDENTS = 2000
# What Canvas and Blackboard list among the students.
_STAND_INS = re.compile(r"(?i)points possible|student, test|test ?student|.*_previewuser\b.*")


class Student(str):
    """A student's name, with the ID or the address that the list gives for it, if any."""

    id: str

    def __new__(cls, name: str, id: str = "") -> "Student":
        student = super().__new__(cls, name)
        student.id = id
        return student


def load_students(
    path: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    sheet: str | int | None = None,
    columns: Sequence[str] | None = None,
    header: bool | None = None,
    id: str | None = None,
) -> tuple[list[Student], str]:
    """The names, and in words where they were found. A guess that may be wrong gets a warning.

    encoding, sheet: as for `load`.
    columns: the headings, or the numbers from 1, of the parts of a name, in their order.
    header: whether the first row holds headings, where none is known for a name.
    id: the heading or the number of the column that tells students apart.
    """
    with opened(path, None, encoding, Options(sheet=sheet, header=header)) as source:
        rows, separator = _table(source)
        source.doubt_encoding(cell for row in rows[:1] for cell in row.cells)
        found = name_columns.find(source, rows, columns)
        names = _names(source, rows, found, separator)
        if not 0 < len(names) <= MOST_STUDENTS:
            raise source.error(f"it must list 1 to {MOST_STUDENTS:,} students, not {len(names):,}")
        source.doubt_encoding(names.values())
        ids = id_columns.identify(source, rows, found, names, id)
        students = [Student(name, ids.get(line, "")) for line, name in names.items()]
        _doubt_names(source, names, found)
        _doubt_namesakes(source, students)
    for doubt in source.doubts:
        warnings.warn(doubt, stacklevel=2)
    left_out = source.left_out[:5]
    if len(source.left_out) > 5:
        left_out.append(f"{len(source.left_out) - 5} more")
    account = [found.words, *source.facts]
    if left_out:
        account.append(f"left out: {', '.join(left_out)}")
    return students, "; ".join(account)


def _table(source: Source) -> tuple[list[Row], str]:
    if workbooks.is_workbook(source):
        rows, separator = workbooks.rows(source, workbooks.Wanted("names", _fit_of_sheet, True)), ""
    else:
        _, lines = first_lines(source, "names")
        rows, separator = cells.text_rows(source, lines, _fit_of_separator)
    listed = list(islice(rows, 2 * MOST_STUDENTS))
    if len(listed) == 2 * MOST_STUDENTS:
        raise source.error(
            f"it must list 1 to {MOST_STUDENTS:,} students, but it has far more rows"
        )
    return listed, separator


def _fit_of_sheet(head: list[Row]) -> int:
    """2 for a heading for names or a bare list of names, 1 for other text, and 0 for none."""
    if not head:
        return 0
    texts = [" ".join(row.cells) for row in head]
    bare_names = [text for text in texts if is_name(text) and _has_capitals(text)]
    has_heading = any(name_parts(row.cells) for row in head)
    return 2 if has_heading or 2 * len(bare_names) > len(head) else 1


def _has_capitals(text: str) -> bool:
    words = text.split()
    return 1 < len(words) < 7 and not (words[0].islower() or words[-1].islower())


def _fit_of_separator(head: list[Line], separator: str) -> tuple[int, ...]:
    """Whether it sets a heading for names apart, and in how many rows it makes equally many cells.

    Among equals the comma comes last, since names and numbers have commas of their own.
    """
    rows = [cells.cells_of(text, separator) for _, text in head]
    parted = [row for row in rows if len(row) > 1 and separator != " "]
    is_headed = any(map(name_parts, parted[:20]))
    return is_headed, max(Counter(map(len, parted)).values(), default=0)


def _names(source: Source, rows: list[Row], found: Columns, separator: str) -> dict[int, str]:
    """Each student's name, by its line."""
    names = {}
    for i, row in enumerate(rows):
        if row is found.header:
            continue
        is_body = found.header is None or row.line > found.header.line
        name = _name(source, row, found, separator) if is_body else ""
        if name and not _is_no_student(name, row, rows[i + 1 : i + 2], found):
            names[row.line] = " ".join(name.split())
        else:
            first = next(cell for cell in row.cells if cell)
            source.left_out.append(f"{source.unit} {row.line} ({shown(name or first)})")
    return names


def _name(source: Source, row: Row, found: Columns, separator: str) -> str:
    parts = [row.cell(j) for j in found.used] if found.used else row.cells
    name = (" " if found.used else ", ").join(filter(None, parts))
    rest = row.cells[max(found.used) + 1 :] if found.used else []
    is_lone = found.header is not None and sum(map(bool, found.header.cells)) == 1
    is_cut = found.spills or (is_lone and " " not in name and not found.is_given)
    if is_cut and is_name(name) and rest and all(_is_part(cell, name) for cell in rest):
        return ", ".join([name, *rest])
    if not separator:  # a workbook's cells cannot run into each other
        return name
    if "\n" in name and (len(name.split()) > 3 or {'"', separator} & set(name)):
        raise source.error("a quote runs on over several names. Is it not closed?", row.line)
    if any(separator in cell.partition("\n")[2] for cell in row.cells):
        source.warn("a quote runs on into the next lines, and hides any students there", row.line)
    width = len(found.header.cells) if found.header else len(row.cells)
    if (
        separator != ","
        or len(row.cells) <= width
        or not found.used
        or (is_lone and found.is_given)
    ):
        return name
    # A comma without quotes has split some cell, and it may be the name's.
    message = (
        f"{len(row.cells)} cells, but {width} in the header. A cell with a comma in it needs quotes"
    )
    if not is_name(name) or (" " not in name and rest and is_name(rest[0])):
        raise source.error(message, row.line)
    if min(found.used) > 0 or (rest and is_name(rest[0])):
        source.warn(f"{message}. The name is taken to be {shown(name)}", row.line)
    return name


def _is_part(cell: str, name: str) -> bool:
    """Whether it may be the rest of this name, unlike a mark or a remark."""
    return is_name(cell) and not is_mark(cell) and (name.islower() or not cell.islower())


def _is_no_student(name: str, row: Row, following: list[Row], found: Columns) -> bool:
    """Whether the row is a stand-in, a comment, a total, or another group's header or title."""
    if _STAND_INS.fullmatch(name) or totals.is_total(name) or name.startswith("# "):
        return True
    if found.header is None:
        return False
    # In any language, Canvas gives its row of points no ID.
    if found.header.cells[1:3] == ["ID", "SIS User ID"] and not row.cell(1):
        return True
    is_title = len(row.cells) == 1 < len(found.header.cells)
    may_be_header = [row, *following] if is_title else [row]
    return any(other.cells == found.header.cells for other in may_be_header)


def _doubt_names(source: Source, names: dict[int, str], found: Columns) -> None:
    """Warn of what a wrong column, a title or a note would look like."""
    lines, texts = list(names), list(names.values())
    odd = [n for n in lines if not is_name(names[n]) or name_parts(names[n].split(", "))]
    gaps = [(a, b) for a, b in pairwise(lines) if b - a > 1]
    if found.header is None and len(lines) > 2 and lines[0] not in odd:
        is_unlike = not _has_capitals(texts[0]) and 2 * sum(map(_has_capitals, texts)) > len(texts)
        if is_unlike or gaps == [(lines[0], lines[1])]:
            odd.insert(0, lines[0])
    if odd and not (found.is_given and len(odd) == len(lines)):
        others = f", and so do {len(odd) - 1} more like it" if len(odd) > 1 else ""
        source.warn(f"{shown(names[odd[0]])} may be no name, but it gets a sheet{others}", odd[0])


def _doubt_namesakes(source: Source, students: list[Student]) -> None:
    [((name, id), times)] = Counter((student, student.id) for student in students).most_common(1)
    if times > 1:
        risk = "If one leaves the list, the other may get new problems; a column 'ID' prevents that"
        message = f"{shown(name)} is listed {times} times, and gets a sheet for each"
        source.warn(message if id else f"{message}. {risk}")
