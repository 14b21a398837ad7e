"""In the build's kernel: notes each file that a notebook uses, at the moment when it does.

Python tells an audit hook of every file that is opened, listed or imported, whichever library does
it. Each note is a line of JSON in a log, from which `trail.py` reads what the notebook did.
"""

import base64
import hashlib
import importlib.util
import inspect
import json
import os
import site
import sys
import sysconfig
import tempfile
import threading
from contextlib import suppress
from pathlib import Path
from types import FrameType
from typing import Any

from ..._paths import DATA, NOTEBOOKS

ABSENT, FOLDER = "absent", "a folder"
_LARGE = 20_000_000  # bytes, above which a file's size and time stand for its contents
_UNSEEN = "subprocess.Popen", "os.system", "os.fork", "os.forkpty", "os.spawn", "socket.connect"
_CHANGES = "os.remove", "os.rmdir", "os.mkdir", "os.truncate"
_SYSTEM = "/proc", "/sys", "/dev", "/etc", "/usr/share", "/usr/lib", "/System", "/Library"
_OF_THE_USER = "Library", "AppData", ".*"
_SET_BY = "NUMBA_CACHE_DIR", "MPLCONFIGDIR", "IPYTHONDIR", "PYTHONPYCACHEPREFIX", "SYSTEMROOT"


class NotItsTurn(BaseException):
    """Stops a notebook that is about to write a file while other notebooks are running."""


def fingerprint(path: str | Path) -> str:
    """A text that changes with the file's contents."""
    with suppress(OSError, ValueError):
        if os.path.isdir(path):
            return FOLDER
        if os.path.isfile(path):
            facts = os.stat(path)
            if facts.st_size > _LARGE:
                return f"{facts.st_size} {facts.st_mtime_ns}"
            return hashlib.sha256(Path(path).read_bytes()).hexdigest()
    return ABSENT


def names_in(folder: str) -> list[str]:
    try:
        return sorted(x for x in os.listdir(folder) if x[0] != "." and x != "__pycache__")
    except OSError:
        return []


class Watch:
    """From now on it writes to `log`. Unless the notebook `may_write`, its first write ends it."""

    def __init__(self, log: str, may_write: bool) -> None:
        self._log, self._may_write = Path(log), may_write
        self._noted: set[tuple[str, str]] = set()
        self._busy = threading.local()  # so that it takes no note of what it opens itself
        self._home = Path.cwd()
        self._not_its_own = _places_of_python() - set(self._home.parents)
        tempfile.gettempdir()  # its first call writes a file, to try the folder out
        sys.addaudithook(self._hear)
        stat = os.stat

        def noting_stat(path: Any, **options: Any) -> os.stat_result:
            sys.audit("sppbo.stat", path)  # Python has no event for asking whether a file exists
            return stat(path, **options)

        os.stat = noting_stat

    def _hear(self, event: str, details: tuple[Any, ...]) -> None:
        handle = _HANDLERS.get(event)
        if handle is None or getattr(self._busy, "now", False):
            return
        self._busy.now = True
        try:
            if self._is_for_the_notebook(inspect.currentframe()):
                handle(self, *details)
        finally:
            self._busy.now = False

    def _is_for_the_notebook(self, frame: FrameType | None) -> bool:
        """Whether the notebook caused this, and not an import or Jupyter between cells."""
        while frame is not None and frame.f_code.co_flags & inspect.CO_NEWLOCALS:  # of a function
            frame = frame.f_back
        return frame is None or not self._lies_in_python(Path(frame.f_code.co_filename))

    def _lies_in_python(self, path: Path) -> bool:
        """Whether the path belongs to Python, the system or a temporary file, not the notebook.

        The innermost known folder around the path decides, because a virtual environment may lie
        inside the notebooks' folder.
        """
        for folder in path, *path.parents:
            if folder == self._home:
                return False
            if folder in self._not_its_own:
                return True
        return False

    def _own(self, given: Any) -> str | None:
        """The whole path, unless it is Python's, the system's, or that of a temporary file."""
        if not isinstance(given, str | bytes | os.PathLike):
            return None
        path = Path(os.path.abspath(os.fsdecode(given)))
        if "__pycache__" in path.parts or self._lies_in_python(path):
            return None
        return str(path)

    def _note(self, kind: str, path: str, fact: Any = None) -> None:
        self._noted.add((kind, path))
        with self._log.open("a", encoding="utf-8") as log:
            print(json.dumps([kind, path, fact]), file=log)

    def looks_at(self, given: Any, kind: str = "seen") -> None:
        """A file that the notebook has written itself is no input."""
        path = self._own(given)
        if path and not {(kind, path), ("written", path)} & self._noted:
            self._note(kind, path, fingerprint(path))

    def changes(self, given: Any, *_: Any, kind: str = "written") -> None:
        path = self._own(given)
        if not path or (kind, path) in self._noted:
            return
        self._stop_unless_it_may_write()
        if ("read", path) in self._noted and os.path.isfile(path):
            self._note("before", path, base64.b64encode(Path(path).read_bytes()).decode())
        self._note(kind, path)

    def _stop_unless_it_may_write(self) -> None:
        if not self._may_write:
            self._note("stopped", "")
            raise NotItsTurn

    def opens(self, path: Any, _: Any, flags: int) -> None:
        writes = flags & (os.O_WRONLY | os.O_RDWR)
        if isinstance(path, str) and path.endswith(".pyc") and not writes:
            with suppress(ValueError):  # a module's source is not opened once it has been compiled
                path = importlib.util.source_from_cache(path)
        if not flags & (os.O_WRONLY | os.O_TRUNC):
            self.looks_at(path, "read")
        if writes:
            self.changes(path, kind="added to" if flags & os.O_APPEND else "written")

    def connects(self, database: Any) -> None:
        if database not in (":memory:", ""):
            self.opens(database, None, os.O_RDWR)

    def renames(self, old: Any, new: Any, *_: Any) -> None:
        self.opens(old, None, os.O_RDWR)
        self.changes(new)

    def lists(self, folder: Any) -> None:
        # To find a module or a plug-in, Python lists every folder of sys.path.
        is_import = "importlib" in _caller().f_globals.get("__name__", "")
        path = self._own("." if folder is None else folder)
        if path and not is_import and ("listed", path) not in self._noted:
            self._note("listed", path, names_in(path))

    def imports(self, module: str, compiled_file: str | None, *_: Any) -> None:
        """A module that appears later would mend a failed import, or take another's place."""
        self.looks_at(compiled_file, "read")
        name = module.partition(".")[0]
        for folder in sys.path:
            self.looks_at(os.path.join(folder, name))
            self.looks_at(os.path.join(folder, f"{name}.py"))

    def makes_temporary(self, path: Any) -> None:
        self._not_its_own.add(Path(os.fsdecode(path)))

    def goes_unseen(self, *_: Any) -> None:
        self._stop_unless_it_may_write()
        self._note("unseen", "")


_HANDLERS: dict[str, Any] = {
    "open": Watch.opens,
    "sppbo.stat": Watch.looks_at,
    "sqlite3.connect": Watch.connects,
    "os.rename": Watch.renames,
    "os.listdir": Watch.lists,
    "os.scandir": Watch.lists,
    "import": Watch.imports,
    "tempfile.mkdtemp": Watch.makes_temporary,
    "tempfile.mkstemp": Watch.makes_temporary,
    **dict.fromkeys(_CHANGES, Watch.changes),
    **dict.fromkeys(_UNSEEN, Watch.goes_unseen),
}


def _caller() -> Any:
    """The frame of the code that has raised the event."""
    frame: Any = inspect.currentframe()
    while frame.f_globals is globals():
        frame = frame.f_back
    return frame


def _places_of_python() -> set[Path]:
    """Where Python, its packages and the system keep their files, settings and caches."""
    places: list[str | Path] = [sys.prefix, sys.base_prefix, sysconfig.get_path("stdlib")]
    places += [*site.getsitepackages(), site.getusersitepackages(), *_SYSTEM]
    places += [Path(__file__).parents[2], DATA, NOTEBOOKS]
    places += [os.environ[name] for name in _SET_BY if os.environ.get(name)]
    for pattern in _OF_THE_USER:
        places += Path.home().glob(pattern)
    return {Path(place) for place in places} | {Path(place).resolve() for place in places}
