"""Which column of a class list tells the students apart: a number, an address or a login."""

import re
from collections.abc import Mapping

from ....files.source import Source, shown
from ....files.tables.cells import Row
from .name_columns import Columns
from .name_headings import bare

# The best come first. A row's running number is no ID, since it changes when somebody leaves.
_HEADINGS = (
    r"(students?|matric\w*|registration|enroll?ment|candidate|roll|sis user|org defined|campus) ?"
    r"(id|number|no|nr)|id ?(number|nummer)|sid|matr(ik(el)?)? ?(nummer|nr)|matri[ck][ou]l[ae]|"
    r"studenten ?nummer|studentnummer|(numero|n|no|code) (d )?etudiant|nr (albumu|indeksu)|"
    r"学号|学籍番号|학번",
    r"(students? )?e? ?mail( ?(address|adresse|adres))?|adresse (de )?(courriel|e? ?mail)|courriel|"
    r"correo( electronico)?",
    r"user ?(name|id)|(sis )?login( id)?|net ?id|benutzername|anmeldename",
    r"id",
)
_ADDRESS = re.compile(r"[^\s@]+@[^\s@]+\.\w+")
_NUMBER = re.compile(r"[A-Za-z]{0,3}\d{5,12}[A-Za-z]?")
_OTHER_NUMBERS = re.compile("phone|tel|mobil|handy|zip|post|plz|birth|dob|geburt|dat[eu]|time")


def identify(
    source: Source, rows: list[Row], found: Columns, names: Mapping[int, str], wanted: str | None
) -> dict[int, str]:
    """Each student's ID, by line. One whose cell is empty gets that of the next best column."""
    body = [row for row in rows if row.line in names]
    headings = found.header.cells if found.header else []
    width = max(len(headings), *(len(row.cells) for row in body))
    headings = headings + [""] * (width - len(headings))
    ranks = {j: _rank(headings[j], body, j) for j in range(width) if j not in found.used}
    best = sorted((j for j in ranks if ranks[j] and found.used), key=lambda j: -ranks[j])
    if wanted is not None:
        best = [_as_given(source, headings, wanted)]
    columns: list[int] = []
    for j in best:
        title = shown(headings[j]) if headings[j] else f"column {j + 1}"
        clash = _clash(body, j, names)
        if clash and wanted is not None:
            raise source.error(f"two students have the ID {shown(clash.cell(j))}", clash.line)
        if clash and ranks[j] > 2:
            source.warn(f"two students share their {title}, so it is not used as an ID", clash.line)
        if not clash and any(row.cell(j) and not any(map(row.cell, columns)) for row in body):
            source.facts.append(f"{'or else' if columns else 'IDs'} from {title}")
            columns.append(j)
    ids = {row.line: next(filter(None, map(row.cell, columns)), "") for row in body}
    lacking = [line for line in ids if not ids[line]]
    if (columns or wanted) and lacking:
        source.warn(f"{len(lacking)} of the students have no ID, and go by name", lacking[0])
    return ids


def _rank(heading: str, body: list[Row], j: int) -> int:
    """A known heading counts most, then cells that are addresses, and then long numbers."""
    for place, words in enumerate(_HEADINGS):
        if re.fullmatch(words, bare(heading)):
            return 2 + len(_HEADINGS) - place
    cells = [row.cell(j) for row in body if row.cell(j)]
    if all(map(_ADDRESS.fullmatch, cells)):
        return 2
    return all(map(_NUMBER.fullmatch, cells)) and not _OTHER_NUMBERS.search(bare(heading))


def _clash(body: list[Row], j: int, names: Mapping[int, str]) -> Row | None:
    """The first row whose cell someone of another name has too."""
    owners: dict[str, str] = {}
    for row in (row for row in body if row.cell(j)):
        if owners.setdefault(row.cell(j).casefold(), names[row.line]) != names[row.line]:
            return row
    return None


def _as_given(source: Source, headings: list[str], wanted: str) -> int:
    for j, heading in enumerate(headings):
        if wanted.strip().casefold() in (heading.casefold() or None, str(j + 1)):
            return j
    known = ", ".join(shown(heading) for heading in headings[:12] if heading)
    message = f"there is no column {wanted!r} for the IDs; the columns are 1 to {len(headings)}"
    raise source.error(f"{message}: {known}" if known else message)
