"""Weighing the ways in which a file can be read."""

from collections.abc import Callable
from enum import IntEnum
from typing import Any, NamedTuple

from ...problems import TSP
from ..options import spelled
from ..source import Source

_MOST_NAMED = 3
_ROOM = 270  # characters for the guesses in a message, though two are always named


class Fit(IntEnum):
    """How much speaks for a guess."""

    POSSIBLE = 1  # nothing speaks for it, but the cells allow it
    LIKELY = 2  # most files like this one mean it
    CLEAR = 3  # the headings say so, or the cells have just the form for it
    SURE = 4  # no other kind of table has this form by chance


class Guess(NamedTuple):
    """One way to read a table.

    `what` completes "it may be …", and `choice` holds the options, beside the shape, that pick it.
    `doubt` says why it fits no better.
    """

    shape: str
    what: str
    fit: Fit
    choice: dict[str, Any]
    read: Callable[[], TSP]
    doubt: str = ""


def choose(source: Source, guesses: list[Guess], line: int) -> Guess:
    """The guess that fits best: silently if it is far ahead, else with a warning.

    If none is ahead, or nothing speaks for the best, the file is refused.
    """
    shape = source.options.shape
    ranked = sorted((r for r in guesses if shape in (None, r.shape)), key=lambda r: -r.fit)
    if not ranked:
        what = f"a table of {shape}" if shape else "a table of points, distances or legs"
        raise source.error(f"this cannot be read as {what}: it has too few columns", line)
    best = ranked[0]
    rivals = [guess for guess in ranked[1:] if guess.fit >= best.fit - 1]
    named = [best, *rivals][:_MOST_NAMED]
    options = _options(named)
    offers = [f"{guess.what}: {how}" for guess, how in zip(named, options, strict=True)]
    offers = offers if sum(map(len, offers)) <= _ROOM else offers[:2]

    is_tied = any(rival.fit == best.fit for rival in rivals)
    if is_tied or (best.fit == Fit.POSSIBLE and not shape):
        doubt = next((r.doubt for r in named if r.doubt), "this can be read in several ways")
        raise source.error(f"{doubt}. It may be {'; or '.join(offers)}", line)
    if rivals or (best.fit == Fit.LIKELY and not shape):
        because = f"{best.doubt}; " if best.doubt else ""
        others = f" Or else {'; or '.join(offers[1:])}." if rivals else ""
        source.warn(f"{because}using {best.what}.{others} To confirm: {options[0]}", line)
    return best


def _options(named: list[Guess]) -> list[str]:
    """What to type for each guess. Options that would not tell them apart are left out."""
    choices = [{"shape": guess.shape, **guess.choice} for guess in named]
    best, first = named[0], choices[0]
    if len(named) > 1 and best.fit > Fit.POSSIBLE:
        shared = [name for name in first if all(c.get(name) == first[name] for c in choices)]
        choices = [{k: v for k, v in choice.items() if k not in shared} for choice in choices]
    elif len(named) > 1:
        # Two columns can only be points, and these lie on a plane unless something else is said.
        usual = ("shape", "points"), ("metric", "euclidean")
        choices = [{k: v for k, v in choice.items() if (k, v) not in usual} for choice in choices]
    return [spelled(choice) for choice in choices]
