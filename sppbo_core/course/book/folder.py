"""Writes a book or a handout into a folder, without harm to anything of the user's.

A list in the folder holds the SHA-256 of each file written. Only a file that still has it may be
replaced or removed.
"""

import hashlib
import json
import os
import re
import secrets
from collections.abc import Iterable, Mapping
from pathlib import Path

LIST, VERSION = ".sppbo-book.json", 1
HANDOUT_LIST = ".sppbo-handout.json"
# The names of what a handout writes for the lecturer: keys, banks, and nbgrader's sources.
_ANSWERS = re.compile(r"key(-.*)?\.html|(moodle|qti)-.*\.(xml|zip)|source/.*\.ipynb")


class Folder:
    def __init__(self, path: Path, what: str = "book", listing: str = LIST) -> None:
        self.what, self.listing = what, listing
        if path.exists() and not path.is_dir():
            raise ValueError(f"{path} is a file; the {what} needs a folder")
        self.path, self.written = path, _read_list(path / listing)

    def taken(self, names: Iterable[str]) -> list[str]:
        """Those of these names that a file of the user's has."""
        return [name for name in names if self._exists(name) and not self._is_ours(name)]

    def check(self, names: Iterable[str]) -> None:
        """Raise unless these files can be written."""
        taken = self.taken(names)
        if taken:
            raise ValueError(
                f"the {self.what} would overwrite {', '.join(taken)} in {self.path}, which it did "
                "not write or which you have changed. Move that away, or choose another folder"
            )
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            self._draft(b"").unlink()
        except OSError as error:
            raise ValueError(f"cannot write to {self.path}: {error.strerror}") from None

    def write(self, files: Mapping[str, bytes], tidy: bool = True) -> None:
        """A name may have slashes. With `tidy`, the files of earlier calls are removed."""
        self.check(files)
        new = {name: [_digest(data)] for name, data in files.items()}
        # Both the old and the new are listed meanwhile, so an export that is cut off can be redone.
        old = self.written
        self._list(old | {name: old.get(name, []) + digests for name, digests in new.items()})
        for name, data in files.items():
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            self._draft(data).replace(self.path / name)
        if not tidy:
            return self._list(old | new)
        # Where letter case counts for nothing, an old name may be that of a new file.
        kept = {name.lower() for name in new}
        for name in old:
            is_inside = (self.path / name).resolve().is_relative_to(self.path.resolve())
            if name.lower() not in kept and is_inside and self._is_ours(name):
                (self.path / name).unlink()
        self._list(new)

    def _exists(self, name: str) -> bool:
        return (self.path / name).exists() or (self.path / name).is_symlink()

    def _is_ours(self, name: str) -> bool:
        path = self.path / name
        plain = name in self.written and path.is_file() and not path.is_symlink()
        return plain and _digest(path.read_bytes()) in self.written[name]

    def _list(self, written: dict[str, list[str]]) -> None:
        text = json.dumps({"version": VERSION, "files": written}, indent=1)
        self._draft(text.encode()).replace(self.path / self.listing)
        self.written = written

    def _draft(self, data: bytes) -> Path:
        draft = self.path / f".sppbo-{secrets.token_hex(8)}"
        try:
            draft.write_bytes(data)
        except BaseException:
            draft.unlink(missing_ok=True)
            raise
        return draft


def answers_within(folder: Path) -> Path | None:
    """A file with answers that a handout has written in or below this folder, if there is one."""
    for place, _, names in os.walk(folder):
        if HANDOUT_LIST in names:
            for name in _read_list(Path(place, HANDOUT_LIST)):
                if _ANSWERS.fullmatch(name) and Path(place, name).exists():
                    return Path(place, name)
    return None


def refuse_answers_within(folder: Path) -> None:
    if key := answers_within(folder):
        raise ValueError(
            f"{folder} is for the students, but {key} holds answers. Move that away, or choose "
            "another folder"
        )


def students_folder_around(path: Path) -> Path | None:
    """A book or a handout that this path is, or lies in."""
    for folder in path.resolve(), *path.resolve().parents:
        handed_out = _read_list(folder / HANDOUT_LIST)
        has_lessons = any(x.endswith(".ipynb") and not x.startswith("source/") for x in handed_out)
        has_sheets = any(re.match(r"\d+-.*\.html", name) for name in handed_out)
        has_homework = any(folder.glob(f"homework/**/{HANDOUT_LIST}"))
        if has_lessons or has_sheets or has_homework or (folder / LIST).exists():
            return folder
    return None


def _read_list(path: Path) -> dict[str, list[str]]:
    if not path.exists():
        return {}
    try:
        listed = json.loads(path.read_bytes())
        if listed["version"] == VERSION:
            return {name: list(digests) for name, digests in listed["files"].items()}
    except (ValueError, LookupError, TypeError, AttributeError):
        pass
    raise ValueError(f"{path} is damaged or from a newer sppbo; choose another folder")


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
