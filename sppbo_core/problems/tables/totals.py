"""Rows and columns that sum up the others, as spreadsheets and pivot tables add them."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

_TOTAL = re.compile(
    r"(?i)((grand|row|column|sub)[\s_-]?)?(totals?|totale|totaal|sum|summe|suma|somme|gesamt\w*|"
    r"итого|合计|合計|mean|average|avg|mittelwert|durchschnitt|moyenne)( général| general)?:?"
)
# These may well be a place's name, so alone they raise no doubt.
_OTHER = re.compile(
    r"(?i)(all|min|max|minimum|maximum|least|most|median|count|nearest|farthest|furthest|"
    r"shortest|longest|lowest|highest)[.:]?"
)
_TRIED = 200  # a row that sums up this many columns sums up the rest


class Totals(NamedTuple):
    """The rows that are `found` to sum up the others, and those that only look `suspect`."""

    found: list[int]
    suspect: list[int]

    def verdicts(self, kind: str = "place") -> dict[int, str]:
        """What becomes of each of those rows, in words."""
        found = dict.fromkeys(self.found, "sums up the others, and is left out")
        return found | dict.fromkeys(self.suspect, f"may be a total, but is taken for a {kind}")


def is_total(label: str) -> bool:
    """Whether it is a word such as Total or Mean. Max does not count, since it is also a name."""
    return bool(_TOTAL.fullmatch(label))


def is_named(label: Any) -> bool:
    """Whether it is a word such as Total, Mean or Max."""
    return any(words.fullmatch(str(label).strip()) for words in (_TOTAL, _OTHER))


def of_points(points: np.ndarray, labels: Sequence[Any]) -> Totals:
    """The totals among a table's points.

    A name or a number alone is no proof. A filling station may be called Total, and a depot may
    lie at the mean of its customers.
    """
    named = _named(labels)
    inner = [i for i, text in enumerate(labels) if _TOTAL.fullmatch(str(text)) and i not in named]
    if named or 0 < 2 * len(inner) < len(labels):  # subtotals stand between the points
        found, suspect = _checked(points, labels, named)
        return Totals(found, suspect + inner)
    last, others = points[-1], points[:-1]
    if len(others) < 3:
        return Totals([], [])
    if labels[-1] == "" and "" not in labels[:-1] and _sums_up(last, others, rounded=True):
        return Totals([len(others)], [])
    with np.errstate(all="ignore"):
        is_sum = np.allclose(last, others.sum(axis=0), rtol=1e-9, atol=0)
    if not (is_sum and (np.abs(last) > np.abs(others).max(axis=0)).all()):
        return Totals([], [])
    by_chance = np.abs(last).max() < 100 and (points == np.floor(points)).all()
    return Totals([], [len(others)]) if by_chance else Totals([len(others)], [])


def of_matrix(
    values: np.ndarray, rows: Sequence[Any], heads: Sequence[Any]
) -> tuple[Totals, Totals]:
    """The totals among the rows, and among the columns. A label that is not known is ""."""
    down, across = _named(rows), _named(heads)
    if down or across:
        # The total that goes with a named one may have a name that is not known.
        surplus = len(rows) - len(down) - len(heads) + len(across)
        down = [len(rows) - 1] if surplus == 1 and not down else down
        across = [len(heads) - 1] if surplus == -1 and not across else across
        return (
            _checked(values[:, _others(len(heads), across)[:_TRIED]], rows, down),
            _checked(values.T[:, _others(len(rows), down)[:_TRIED]], heads, across),
        )
    # Without a word to go by, only the last can be one, and the match must be no accident.
    n = min(values.shape) - (len(rows) == len(heads))
    found = []
    for side in values, values.T:
        line, body = side[-1, : min(n, _TRIED)], side[:n, : min(n, _TRIED)]
        telling = len(rows) != len(heads) or (n > 3 and len(set(line.tolist())) > 2)
        is_total = len(side) == n + 1 and n > 2 and telling and _sums_up(line, body, rounded=False)
        found.append([n] if is_total else [])
    if len(rows) == len(heads) and not all(found):
        return Totals([], []), Totals([], [])
    return Totals(found[0], []), Totals(found[1], [])


def _named(labels: Sequence[Any]) -> list[int]:
    """Those at either end that are named like totals."""
    plain = [i for i, label in enumerate(labels) if not is_named(label)]
    return [*range(plain[0]), *range(plain[-1] + 1, len(labels))] if len(plain) > 1 else []


def _others(count: int, left_out: list[int]) -> list[int]:
    return [i for i in range(count) if i not in left_out]


def _checked(values: np.ndarray, labels: Sequence[Any], named: list[int]) -> Totals:
    body = values[_others(len(values), named)]
    found = [i for i in named if _sums_up(values[i], body, rounded=True)]
    suspect = [i for i in named if i not in found and _TOTAL.fullmatch(str(labels[i]).strip())]
    return Totals(found, suspect)


def _sums_up(line: np.ndarray, body: np.ndarray, *, rounded: bool) -> bool:
    """Whether `line` holds the sum, mean, median, least, most or count of each column."""
    with np.errstate(all="ignore"):
        digits = next((d for d in range(6) if np.array_equal(line, line.round(d), True)), 6)
        slack = 0.501 * 10.0**-digits if rounded or digits else 0.0
        cells = np.ma.masked_invalid(body)
        for counted in cells, np.ma.masked_equal(cells, 0):  # with and without the diagonal
            summaries = [f(counted, axis=0) for f in (np.ma.sum, np.ma.mean, np.ma.min, np.ma.max)]
            if rounded:
                summaries += [np.ma.median(counted, axis=0), np.ma.count(counted, axis=0)]
            for summary in summaries:
                expected = np.ma.filled(summary.astype(float), np.nan)
                both = np.isfinite(line) & np.isfinite(expected)
                close = np.isclose(line, expected, rtol=1e-3 if rounded else 1e-9, atol=slack)
                if both.sum() > max(1, len(line) - 3) and close[both].all():
                    return True
    return False
