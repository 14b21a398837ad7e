"""The files that go to the students with a notebook: those that it read, and those named for it."""

import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from .folder import answers_within
from .trail import Trail

Files = dict[str, bytes]  # by their paths from the notebooks' folder
_KEEPS_A_FOLDER = ".keep"


def included_files(named: Sequence[Path]) -> list[Path]:
    """The files that `--include` names. A folder stands for all that is in it and not hidden."""
    found = []
    for given in named:
        path = Path(os.path.abspath(given.expanduser()))
        if not path.exists():
            raise ValueError(f"--include names {given}, but there is no such file or folder")
        if key := answers_within(path):
            raise ValueError(f"--include names {given}, but {key} holds answers")
        for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
            parts = file.relative_to(path).parts
            if file.is_file() and not any(p[0] == "." or p == "__pycache__" for p in parts):
                found.append(file)
    return found


class Belongings:
    """`home` is the notebooks' folder. A file outside it goes along only if it is `included`."""

    def __init__(self, home: Path, included: Sequence[Path], say: Callable[[str], None]) -> None:
        self._home, self._included, self._say = home, included, say
        self._allowed = {file.resolve() for file in included}
        self._taken: set[str] = set()

    def of(self, notebook: Path, trail: Trail, shown: Iterable[Path] = ()) -> Files:
        """`shown` are the files that its text links to."""
        files = {self._name(file): file.read_bytes() for file in self._included}
        for file in shown:
            if self._may_go(notebook, file):
                files[self._name(file)] = file.read_bytes()
        for path in trail.read:
            if self._may_go(notebook, Path(path)):
                files[self._name(Path(path))] = trail.as_read(path)
        self._taken.update(files)
        for folder in {Path(path).parent for path in trail.changed}:
            if self._home in folder.parents and str(folder) not in trail.changed:
                files[self._name(folder / _KEEPS_A_FOLDER)] = b""  # it expects to write there
        if not trail.is_whole:
            self._say(
                f"warning: {notebook.name} starts another program or asks a server. If that needs "
                "a file of yours, name it with --include"
            )
        return files

    def tell(self) -> None:
        if self._taken:
            self._say(f"The students get these files too: {', '.join(sorted(self._taken))}")

    def _may_go(self, notebook: Path, file: Path) -> bool:
        if file.resolve().is_relative_to(self._home) or file.resolve() in self._allowed:
            return True
        self._say(
            f"warning: {notebook.name} needs {self._name(file)}, which lies outside its folder, so "
            f"the students do not get it. To publish it, add --include {file}"
        )
        return False

    def _name(self, file: Path) -> str:
        return Path(os.path.relpath(file, self._home)).as_posix()
