"""Where the bundled data and lessons are: inside a wheel, or beside the package in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
INSTALLED = (_PACKAGE / "_data").is_dir()
DATA = _PACKAGE / "_data" if INSTALLED else _PACKAGE.parent / "data"
NOTEBOOKS = _PACKAGE / "_notebooks" if INSTALLED else _PACKAGE.parent / "notebooks"


class Wanted(BaseException):
    """A web page loads some files only when they are needed, and then repeats its request.

    It is no `Exception`, so that it passes every handler on its way to `runtime/worker.js`.
    """


class RunsWanted(Wanted):
    """The shipped runs."""
