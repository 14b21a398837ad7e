"""Which columns of a table could hold the coordinates of points, and by which metric."""

from collections.abc import Iterator
from itertools import combinations, islice
from typing import NamedTuple

from ...problems.tables import columns, hemispheres
from ..source import shown
from .cells import NOTHING, is_numeric
from .guesses import Fit
from .table import Table, counts_up


class Candidate(NamedTuple):
    columns: list[int]
    on_globe: bool
    fit: Fit
    doubt: str = ""


def candidates(table: Table) -> list[Candidate]:
    options = table.source.options
    if options.columns:
        return list(_chosen(table))
    # A column of N and S may be headed `lat_dir`, and a table of distances may have a city X.
    ignored = [side.column for side in hemisphere_columns(table)]
    labels = set(table.column(0)) if set(table.headings[1:]) == set(table.column(0)) else set()
    headings = ["" if j in ignored or h in labels else h for j, h in enumerate(table.headings)]
    try:
        found = columns.axes(headings, flat=options.on_globe is False)
    except ValueError as error:
        return _guesses(table, str(error))
    return list(_headed(table, headings, found) if found else _unheaded(table))


def hemisphere_columns(table: Table) -> list[hemispheres.Hemispheres]:
    texts = {j: table.column(j) for j in range(min(table.width, 50)) if table.is_text(j)}
    return hemispheres.find(texts, table.headings)


def _chosen(table: Table) -> Iterator[Candidate]:
    """The user's columns. One of text among them holds labels or hemispheres."""
    used = [j for j in table.chosen_columns() if not table.is_text(j)]
    if len(used) not in (2, 3):
        if table.source.options.shape == "points" or len(table.chosen_columns()) != 3:
            message = f"points need 2 or 3 columns of numbers, but columns lists {len(used)}"
            raise table.source.error(message)
        return
    on_globe = table.source.options.on_globe
    headed = columns.axes([table.heading(j) for j in used[:2]])
    if headed and headed.geographic and len(used) == 2 and on_globe is not False:
        yield Candidate([used[k] for k in headed.columns], True, Fit.CLEAR)
    elif on_globe is None and not headed:
        yield from _on_either_surface(table, used, Fit.CLEAR)
    else:
        yield Candidate(used, bool(on_globe), Fit.CLEAR)


def _headed(table: Table, headings: list[str], found: columns.Axes) -> Iterator[Candidate]:
    on_globe = table.source.options.on_globe
    if on_globe and not found.geographic:
        x, y = found.columns[:2]  # a map's x is the longitude, but the first column is due
        yield Candidate([x, y], True, Fit.LIKELY, "the headings do not say which is the latitude")
        yield Candidate([y, x], True, Fit.POSSIBLE)
        return
    yield Candidate(found.columns, found.geographic and on_globe is not False, Fit.CLEAR)
    flat = [columns.headed(headings, role)[:1] for role in ("x", "y")]
    if found.geographic and on_globe is None and all(flat) and flat[0] != flat[1]:
        yield Candidate(flat[0] + flat[1], False, Fit.LIKELY)


def _unheaded(table: Table) -> Iterator[Candidate]:
    """No heading names an axis, so there must be just two columns of numbers."""
    used, headings = _measures(table), table.headings
    half = any(columns.headed(headings, role) for role in hemispheres.AXES)
    others = [j for j in used if columns.is_no_coordinate(table.heading(j))]
    if len(used) != 2 or half or others:
        doubt = f"cannot tell which columns are the coordinates ({len(used)} hold numbers)"
        if len(used) == 2 and others:
            names = " and ".join(shown(table.heading(j)) for j in used)
            doubt = f"the numbers are headed {names}, which are no coordinates"
        yield from _guesses(table, doubt)
        return
    on_globe = table.source.options.on_globe
    fit, doubt = Fit.CLEAR, ""
    has_gaps = any(cell.lower() in NOTHING for j in used for cell in table.column(j))
    if has_gaps or table.width > max(table.usual_width, len(headings)):
        fit = Fit.LIKELY  # a triangle of distances looks like this
    elif used[0] == 0 and len(table.head) > 3 and counts_up(table.column(0)):
        fit, doubt = Fit.LIKELY, "the first column counts the rows, and may be no coordinate"
    if on_globe is not None:
        yield Candidate(used, on_globe, fit, doubt)
    elif all(columns.says_nothing(table.heading(j)) for j in used) and not _in_degrees(table, used):
        yield Candidate(used, False, fit, doubt)
    else:
        yield from _on_either_surface(table, used, Fit.LIKELY)


def _on_either_surface(table: Table, used: list[int], fit: Fit) -> Iterator[Candidate]:
    """The headings leave open whether these are degrees, so only the cells can tell."""
    if len(used) == 2 and _in_degrees(table, used):
        east_first = any(cell[-1:] in ("E", "W") for cell in table.column(used[0]))
        yield Candidate(used[::-1] if east_first else used, True, fit, "the cells are degrees")
        return
    unknown = not all(columns.says_nothing(table.heading(j)) for j in used)
    doubt = "the headings are not known" if unknown else ""
    yield Candidate(used, False, fit, doubt)
    if unknown and len(used) == 2:
        for order in used, used[::-1]:
            if _is_within(table, order[0], 90) and _is_within(table, order[1], 360):
                yield Candidate(order, True, Fit(fit - 1))


def _in_degrees(table: Table, used: list[int]) -> bool:
    marked = any("°" in cell for j in used for cell in table.column(j))
    return marked or len(hemisphere_columns(table)) == 2


def _is_within(table: Table, j: int, most: float) -> bool:
    wholes = (cell.lstrip("+-").replace(",", ".").partition(".")[0] for cell in table.column(j))
    return all(len(whole) < 9 and int(whole) <= most for whole in wholes if whole.isdecimal())


def _measures(table: Table) -> list[int]:
    """The columns of numbers, without those that number the rows."""
    numeric = table.numeric_columns()
    if len(numeric) > 2:
        numeric = [j for j in numeric if j not in columns.headed(table.headings, "id")]
    if len(numeric) > 2 and table.is_index(numeric[0]):
        numeric = numeric[1:]
    return numeric


def _guesses(table: Table, doubt: str) -> list[Candidate]:
    """The first few pairs of columns, for a refusal to offer."""
    numeric = [j for j in _measures(table) if any(map(is_numeric, table.column(j)))]
    plausible = [j for j in numeric if not columns.is_no_coordinate(table.heading(j))]
    pool = plausible if len(plausible) > 1 else numeric
    pairs = [list(pair) for pair in islice(combinations(pool, 2), 2)]
    on_globe = table.source.options.on_globe
    half = any(columns.headed(table.headings, role) for role in hemispheres.AXES)
    on_globe = half if on_globe is None else on_globe
    return [Candidate(pair, on_globe, Fit.POSSIBLE, doubt) for pair in pairs]
