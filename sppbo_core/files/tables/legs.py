"""A list of legs as a TSP: each row has a start, an end and a length."""

from array import array
from functools import partial

import numpy as np

from ...problems import MAX_N, TSP, graphs, triangles
from ...problems.tables import columns, totals
from ..directions import BOTH_WAYS, DIRECTED
from ..options import spelled
from ..source import Source, shown
from .cells import DASHES, Row
from .guesses import Fit, Guess
from .notation import Notation
from .table import Table, names_axes


def guesses(table: Table) -> list[Guess]:
    """One for each column that could hold the lengths."""
    options = table.source.options
    if options.columns:
        chosen = table.chosen_columns()
        if len(chosen) != 3:
            if options.shape == "legs":
                raise table.source.error(
                    "for legs, columns lists the start, the end and the length"
                )
            return []
        fit = _fit(table, chosen[:2])
        if fit is None and not options.shape:
            return []
        # Three columns of numbers may be x, y and z as well.
        clear = fit is None or (fit < Fit.CLEAR and not table.is_text(chosen[0]))
        return [_guess(table, chosen, Fit.CLEAR if clear else Fit.SURE)]

    texts = [j for j in range(min(table.width, 20)) if table.is_text(j)]
    ends = columns.ends(table.headings) or (texts[:2] if len(texts) > 1 else [0, 1])
    fit = _fit(table, ends) or (Fit.POSSIBLE if options.shape == "legs" else None)
    if fit is None:
        return []
    numeric = [j for j in table.numeric_columns() if j not in ends]
    numeric = [j for j in numeric if not table.is_index(j)] or numeric
    named = [j for j in columns.headed(table.headings, "length") if j in numeric]
    if len(numeric) == 1:
        return [_guess(table, [*ends, *numeric], fit)]
    # Beside a column of distances, one of times or costs could be meant, but no other.
    efforts = [j for j in columns.headed(table.headings, "effort") if j in numeric]
    doubt = "several columns could hold the legs' lengths"
    found = [_guess(table, [*ends, j], fit, doubt) for j in named or numeric]
    lesser = Fit(max(fit - 1, Fit.POSSIBLE))
    return found + [_guess(table, [*ends, j], lesser) for j in efforts if named and j not in named]


def _fit(table: Table, ends: list[int]) -> Fit | None:
    """How much these two columns look like the ends of legs."""
    starts, stops = ([cell.casefold() for cell in table.column(j)] for j in ends)
    is_text = table.is_text(ends[0])
    if set(starts) <= DASHES:
        return None
    if is_text != table.is_text(ends[1]) or not (is_text or all(map(str.isdecimal, starts[:-1]))):
        return None
    shared, repeats = set(starts) & set(stops), len(set(starts)) < len(starts)
    has_axes = table.above is not None and names_axes(table.above)
    if sorted(columns.ends(table.headings) or []) == sorted(ends) and (is_text or shared):
        if has_axes and not columns.headed(table.headings, "length"):
            return None
        return Fit.SURE if repeats or not has_axes else Fit.LIKELY
    if has_axes or not repeats or 2 * len(shared) < min(len(set(starts)), len(set(stops))):
        return None
    n = len({*starts, *stops})
    pairs = {frozenset(leg) for leg in zip(starts, stops, strict=True) if leg[0] != leg[1]}
    complete = len(pairs) == n * (n - 1) // 2
    if is_text:
        return Fit.SURE if complete or table.is_long else Fit.LIKELY
    complete = complete and len(starts) in (len(pairs), 2 * len(pairs), n * n)
    return Fit.LIKELY if complete and len(table.numeric_columns()) == 3 else Fit.POSSIBLE


def _guess(table: Table, used: list[int], fit: Fit, doubt: str = "") -> Guess:
    what = f"legs with lengths from {table.title(used[2])}"
    return Guess("legs", what, fit, table.choice(used), partial(_read, table, used), doubt)


def _read(table: Table, used: list[int]) -> TSP:
    source = table.source
    source.allow("a list of legs", "shape", "columns", "sheet", "header", "decimal", "directed")
    starts, stops, lengths, places = _legs(table, used)
    if len(places) < 2:
        raise source.error("a tour needs at least 2 places", table.head[0].line)
    labels = table.labels(places)
    start, end, length = map(table.title, used)
    source.facts += [f"{len(lengths):,} legs from {start} to {end}", f"lengths from {length}"]

    matrix = np.full((len(places), len(places)), np.inf)
    np.minimum.at(matrix, (starts, stops), lengths)
    np.fill_diagonal(matrix, 0)
    longer = np.flatnonzero((lengths > matrix[starts, stops]) & (starts != stops))
    if longer.size:
        leg = " to ".join(shown(str(labels[ends[longer[0]]])) for ends in (starts, stops))
        source.warn(f"the leg from {leg} is listed with different lengths; using the shortest")
    _add_ways_back(source, matrix, labels)
    if missing := np.count_nonzero(matrix == np.inf):
        symmetric = np.array_equal(matrix, matrix.T)
        graphs.fill_by_paths(matrix, labels, directed=not symmetric)
        count = f"{missing // 2 if symmetric else missing:,}"
        source.facts.append(f"shortest paths for the missing legs ({count})")
        if not source.options.shape:
            source.warn(
                f"not every leg is listed ({count} missing), so the shortest path through other "
                f"places stands in. To confirm: {spelled({'shape': 'legs'})}"
            )
    matrix.flags.writeable = False
    return TSP(matrix, name=source.stem, labels=labels, directed=True)


def _legs(table: Table, used: list[int]) -> tuple[np.ndarray, np.ndarray, np.ndarray, list[Row]]:
    """Each leg's start, end and length, and the places in the order of their first mention."""
    source, width = table.source, len(table.headings) or table.usual_width
    sample = [Row(row.line, [row.cell(used[2])]) for row in table.head]
    notation = Notation(source, sample, table.separator)
    starts, stops, lengths = array("q"), array("q"), array("d")
    places: list[Row] = []
    index: dict[str, int] = {}
    for row in table.rows(most=MAX_N**2):
        table.check_width(row, width)
        *ends, cell = (row.cell(j) for j in used)
        if not all(ends):
            if not any(map(totals.is_named, row.cells)):
                raise source.error("a leg needs a start and an end", row.line)
            word = shown(next(filter(totals.is_named, row.cells)))
            source.left_out.append(f"{source.unit} {row.line} ({word})")
            source.warn(f"the row {word} is no leg, and is left out", row.line)
            continue
        for end, side in zip(ends, (starts, stops), strict=True):
            side.append(index.setdefault(end.casefold(), len(places)))
            if len(index) > len(places):
                places.append(Row(row.line, [end]))
        if len(places) > MAX_N:
            raise source.error(f"too many places: the size limit is {MAX_N:,}", row.line)
        lengths.append(
            0 if starts[-1] == stops[-1] else notation.number(cell, row.line, "a length")
        )
        if not 0 <= lengths[-1] < np.inf:
            message = f"a length must be finite and not negative, not {shown(cell)}"
            raise source.error(message, row.line)
    return np.array(starts), np.array(stops), np.array(lengths), places


def _add_ways_back(source: Source, matrix: np.ndarray, labels: list[object]) -> None:
    """A leg holds both ways, unless the way back is listed too."""
    directed, listed = source.options.directed, matrix < np.inf
    no_way_back = listed.T & ~listed
    if directed or not no_way_back.any():
        source.facts.append("each leg in its own direction")
    else:
        if directed is None and np.count_nonzero(listed & listed.T) > len(matrix):
            message = (
                "some legs are listed both ways and some one way; these are taken to hold both "
                f"ways. If they are one-way: {DIRECTED}"
            )
            if (matrix == matrix.T)[listed & listed.T].all():
                message += f". To confirm: {BOTH_WAYS}"
            source.warn(message)
        matrix[no_way_back] = matrix.T[no_way_back]
        source.facts.append("the way back as long as the way there, where it is not listed")
    if directed is False:
        triangles.check_symmetric(matrix, labels)
