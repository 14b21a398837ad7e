"""Numbers that run on over any number of lines, as in TSPLIB and QAPLIB files."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterator

import numpy as np

from .source import Source, shown

_PIECE = re.compile(r"(?s).{1,1000000}\S*")


def parse(source: Source, line: int, text: str) -> Iterator[np.ndarray]:
    """The numbers of one line. A very long one comes in pieces, to save memory."""
    for piece in _PIECE.finditer(text):
        words = piece.group().split()
        try:
            yield np.array(words, dtype=float)
        except ValueError:
            word = next(word for word in words if not is_number(word))
            hint = ""
            if "," in word:
                hint = ". Write decimals with a point, and part numbers with spaces"
            raise source.error(f"{shown(word)} is not a number{hint}", line) from None


def is_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True


class Numbers:
    """Fills `into`, and remembers the line of each number. `claim` says why so many are due."""

    def __init__(self, source: Source, into: np.ndarray, claim: str) -> None:
        self.source, self.values = source, into.reshape(-1)
        self.claim = f"{claim} needs {into.size:,} numbers"
        self.count = 0
        self._starts, self._lines = array("q"), array("q")

    def add(self, line: int, text: str) -> None:
        self._starts.append(self.count)
        self._lines.append(line)
        for numbers in parse(self.source, line, text):
            end = self.count + len(numbers)
            if end > len(self.values):
                raise self.source.error(f"{self.claim}, but there are more", line)
            self.values[self.count : end] = numbers
            self.count = end

    def check_full(self, last_line: int) -> None:
        if self.count < len(self.values):
            message = f"{self.claim}, but there are only {self.count:,}. Is the file cut short?"
            raise self.source.error(message, last_line)

    def check_weights(self, what: str) -> None:
        if not (self.values.min() >= 0 and self.values.max() < np.inf):
            at = int(np.argmin((self.values >= 0) & (self.values < np.inf)))
            message = f"{what} must be finite and not negative, but one is {self.values[at]:g}"
            raise self.source.error(message, self._lines[bisect_right(self._starts, at) - 1])
