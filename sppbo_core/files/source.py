"""The one place where bytes become lines: unpacking, decoding, and errors that say where."""

import gzip
import io
import math
import os
import re
import unicodedata
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import IO, Any

from ..problems import MAX_N
from .options import Options, spelled

Line = tuple[int, str]  # its number, from 1, and its text

# Instances pack to about a fifth of their size. What swells far more is refused as it unpacks.
MAX_SWELLING = 200
ALWAYS_UNPACKED = 8 << 20
_TRIAL = 64 << 20
MAX_BLANK_LINES = 200_000
MAX_LINE = 1 << 28

_SAMPLE = 4 << 20  # the encoding is judged by this many bytes
# A few names are too little to tell one code page from another, so only one is on offer.
_ENCODINGS = ["ascii", "utf_8", "utf_16", "utf_16_be", "utf_16_le", "utf_32", "cp1252"]
# Nothing in a file proves that it has one of these, so the user is told of the guess.
_GUESSES = {"cp1252": "Windows-1252", "utf_16_be": "UTF-16", "utf_16_le": "UTF-16"}
_GIVE_ENCODING = f"give the encoding, such as {spelled({'encoding': 'cp1250'})}"
_UNDECODED = re.compile("[\udc80-\udcff]")
# What word processors and web pages leave in text that is pasted from them.
_LOOKALIKES = str.maketrans({"\u2212": "-", "\ufeff": None, "\u200b": None})
# Text with commas and numbers in it, which could pass for a table.
_FOREIGN = {
    "JSON": re.compile(r"""\s*(\{\s*(["'}]|$)|\[\s*([\[{("\]]|-?[\d.]+\s*,|$))"""),
    "XML or HTML": re.compile(r"(?i)\s*<(\?xml|!doctype|html|table|gpx|kml|svg|osm|graphml)\b"),
    "PDF": re.compile("%PDF-"),
}


class FileError(ValueError):
    """Something is wrong with a file. The message names it and, where there is one, the line."""

    def adding(self, sentence: str) -> "FileError":
        return FileError(f"{self}{'' if str(self).endswith('?') else '.'} {sentence}")


class Source:
    """An open file, which is read as it is needed: a bad header stops it early.

    The readers note here what they understood: the main `facts`, lesser `remarks`, what they have
    `left_out`, and their `doubts`.
    """

    def __init__(
        self,
        stream: IO[bytes],
        name: str,
        encoding: str | None = None,
        options: Options | None = None,
    ) -> None:
        self.name, self.encoding, self.options = name, encoding, options or Options()
        self.facts: list[str] = []
        self.remarks: list[str] = []
        self.left_out: list[str] = []
        self.doubts: list[str] = []
        self.unit = "line"
        self.guessed_encoding = ""  # its name for the user, if it is only a guess
        self._doubted_encoding = False
        base = re.split(r"[/\\]", name)[-1]
        stem, dot, suffix = re.sub(r"(?i)\.gz$", "", base).rpartition(".")
        self.stem, self.suffix = (stem, dot + suffix.lower()) if stem else (suffix, "")
        self.stream = io.BufferedReader(_Unpacked(stream, self), _SAMPLE)
        self.head = self.stream.peek()

    def where(self, line: int | None) -> str:
        return self.name if line is None else f"{self.name}, {self.unit} {line}"

    def error(self, message: str, line: int | None = None) -> FileError:
        if self.guessed_encoding and not message.isascii():  # it may quote misread text
            message += f" (read as {self.guessed_encoding}; if that is wrong, give the encoding)"
        return FileError(f"{self.where(line)}: {message}")

    def warn(self, message: str, line: int | None = None) -> None:
        self.doubts.append(f"{self.where(line)}: {message}")

    def doubt_encoding(self, texts: Iterable[str]) -> None:
        """Warn, once, if a guessed encoding has touched any of these."""
        odd = next((text for text in texts if not text.isascii()), None)
        if self.guessed_encoding and odd and not self._doubted_encoding:
            self._doubted_encoding = True
            read_as = self.guessed_encoding.replace("Windows-1252", "Western European")
            self.warn(
                f"not UTF-8, so read as {read_as}. If {shown(odd)} looks wrong, {_GIVE_ENCODING}"
            )

    def allow(self, what: str, *names: str) -> None:
        """Refuse any other option, which would have no effect on a file that is `what`."""
        for name, value in self.options.given().items():
            if name not in names:
                raise self.error(f"{spelled({name: value})} does not apply to {what}")

    @contextmanager
    def blamed(self, line: int | None = None) -> Iterator[None]:
        """Put the file's name on the errors of code that knows of no file."""
        try:
            yield
        except FileError:
            raise
        except ValueError as error:
            raise self.error(str(error), line) from None

    def size(self, text: str, what: str, line: int) -> int:
        """The n that a header claims."""
        if not re.fullmatch(r"\+?[0-9]+(\.0*)?([eE]\+?[0-9]+)?", text) or float(text) < 2:
            raise self.error(f"{what} must be a whole number, 2 or more, not {shown(text)}", line)
        if float(text) > MAX_N:
            raise self.error(f"{what} is {shown(text)}, but the size limit is {MAX_N:,}", line)
        return int(float(text))

    def check_swelling(self, packed: int, unpacked: int) -> None:
        if unpacked > max(ALWAYS_UNPACKED, MAX_SWELLING * packed):
            raise self.error(
                f"too large: it unpacks to over {MAX_SWELLING} times its size, which is the limit. "
                "If it really is an instance, save it as plain text first"
            )

    def lines(self) -> Iterator[Line]:
        """Every line, without its ending."""
        encoding = self.encoding or self._detect_encoding()
        try:
            text = io.TextIOWrapper(self.stream, encoding, errors="surrogateescape")
        except LookupError:
            raise self.error(f"there is no text encoding named {encoding!r}") from None
        number = blanks = 0
        try:
            while line := text.readline(MAX_LINE):
                number += 1
                blanks += line.isspace()
                if len(line) == MAX_LINE or blanks > MAX_BLANK_LINES + (number - blanks) * 2:
                    raise self.error("too long a line, or too many blank ones", number)
                if "\0" in line:
                    raise self.error("this is not text, or it is damaged", number)
                if not line.isascii():
                    if _UNDECODED.search(line):
                        raise self.error(f"this is not {encoding} text; {_GIVE_ENCODING}", number)
                    line = plain(line)
                yield number, line.rstrip("\n\x1a")  # DOS ends a file with Ctrl-Z
        except UnicodeError:
            raise self.error(f"cut short, or not {encoding} text", number + 1) from None

    def _detect_encoding(self) -> str:
        from charset_normalizer import from_bytes  # the page fetches it at this import

        matches = from_bytes(
            _whole_characters(self.head),
            cp_isolation=_ENCODINGS,
            preemptive_behaviour=False,  # a comment in the file may name any encoding
            threshold=math.inf,  # it expects prose, and would take a table of numbers for a mess
        )
        # It ranks them by how well they read. But no other text is valid UTF-8 by chance.
        as_utf_8 = [m for m in matches if "utf_8" in m.could_be_from_charset and "\0" not in str(m)]
        match = as_utf_8[0] if as_utf_8 else matches.best()
        if match is None:
            raise self.error(f"this is not text, or it is damaged. If it is text, {_GIVE_ENCODING}")
        self.guessed_encoding = _GUESSES.get(match.encoding, "")
        # UTF-8 includes ASCII, and the rest of a long file may need it.
        return "utf-8" if match.encoding == "ascii" else match.encoding.replace("_", "-")


@contextmanager
def opened(
    path: str | os.PathLike[str],
    data: bytes | None = None,
    encoding: str | None = None,
    options: Options | None = None,
) -> Iterator[Source]:
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"expected a name or the path of a file, not a {type(path).__name__}")
    name = os.fspath(path)
    try:
        with open(os.path.expanduser(name), "rb") if data is None else io.BytesIO(data) as stream:
            source = Source(stream, name, encoding, options)
            with source.blamed():
                yield source
    except OSError as error:
        raise FileError(f"{name}: {error.strerror or error}") from None


def first_lines(source: Source, what: str) -> tuple[list[Line], Iterator[Line]]:
    """The first lines of a text about `what`, and all its lines. Other formats are refused."""
    rest = source.lines()
    first, size = [], 0
    for line in rest:  # enough to tell the format, but no more: a header may claim too much
        if line[1].strip():
            first.append(line)
            size += len(line[1])
        if len(first) == 40 or size > 1 << 20:
            break
    if not first:
        raise source.error("the file is empty")
    for name, opening in _FOREIGN.items():
        if opening.match(first[0][1]):
            raise source.error(f"this is {name}, which is not read. Save the {what} as CSV")
    return first, chain(first, rest)


class _Unpacked(io.RawIOBase):
    """The file's bytes, unpacked if they are a gzip, whatever the file is called."""

    def __init__(self, stream: IO[bytes], source: Source) -> None:
        self.packed = stream if stream.seekable() else io.BytesIO(stream.read())
        zipped = self.packed.read(2) == b"\x1f\x8b"
        self.packed.seek(0)
        self.plain = gzip.GzipFile(fileobj=self.packed, mode="rb") if zipped else self.packed
        self.source, self.count = source, 0
        if zipped:  # unpacking is far quicker than parsing, so a trial finds a swollen file early
            buffer = bytearray(1 << 20)
            while self.count < _TRIAL and self.readinto(buffer):
                pass
            self.plain.seek(0)
            self.count = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            data = self.plain.read(len(buffer))
        except (EOFError, zlib.error, gzip.BadGzipFile):
            raise self.source.error("the gzip is damaged or cut short") from None
        self.count += len(data)
        self.source.check_swelling(self.packed.tell(), self.count)
        buffer[: len(data)] = data
        return len(data)


def _whole_characters(head: bytes) -> bytes:
    """The start of a long file may end within a character, which would pass for damage."""
    end = len(head)
    if end == _SAMPLE:
        while end and head[end - 1] >= 0x80:
            end -= 4  # UTF-16 and UTF-32 can be cut only at such steps
    return head[:end]


def plain(text: str) -> str:
    """One spelling for what looks the same: macOS writes an accent as a character of its own."""
    return unicodedata.normalize("NFC", text).translate(_LOOKALIKES)


def shown(text: str) -> str:
    """A piece of a file, short enough for a message."""
    return repr(text if len(text) <= 40 else text[:40] + "…")
