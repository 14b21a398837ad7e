"""The record of what a notebook did with files when it ran. `watch.py` takes the notes.

It says whether the notebook's outputs still hold, and which files its students need.
"""

import base64
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from .watch import ABSENT, FOLDER, fingerprint, names_in


@dataclass
class Trail:
    """Files are known by their whole paths, and their contents by `fingerprint`."""

    seen: dict[str, str] = field(default_factory=dict)  # what it opened or asked about, as it was
    read: list[str] = field(default_factory=list)  # those of them that it read or imported
    listed: dict[str, list[str]] = field(default_factory=dict)  # folders, with their names
    written: dict[str, str] = field(default_factory=dict)  # what it changed, as it left it
    added_to: list[str] = field(default_factory=list)
    before: dict[str, str] = field(default_factory=dict)  # what it read and then changed, in base64
    is_whole: bool = True  # it started no other program, and asked no server
    was_stopped: bool = False  # at its first write, because it ran beside other notebooks

    @classmethod
    def from_log(cls, log: Path) -> Self:
        """Just after the notebook has ended."""
        trail = cls()
        lines = log.read_text(encoding="utf-8").splitlines() if log.exists() else []
        for kind, path, fact in map(json.loads, lines):
            if kind in ("seen", "read"):
                trail.seen.setdefault(path, fact)
            if kind == "read" and fact not in (ABSENT, FOLDER):
                trail.read.append(path)
            elif kind == "listed":
                trail.listed[path] = fact
            elif kind == "written":
                trail.written[path] = fingerprint(path)
            elif kind == "added to":
                trail.added_to.append(path)
            elif kind == "before":
                trail.before.setdefault(path, fact)
            elif kind == "unseen":
                trail.is_whole = False
            elif kind == "stopped":
                trail.was_stopped = True
        return trail

    @property
    def changed(self) -> set[str]:
        return {*self.written, *self.added_to}

    def still_holds(self) -> bool:
        """Whether running it again would find the same files, and leave them as they are."""
        files = [*self.seen.items(), *self.written.items()]
        return (
            self.is_whole
            and all(fingerprint(path) == was for path, was in files)
            and all(names_in(folder) == was for folder, was in self.listed.items())
            and all(Path(path).exists() for path in self.added_to)
        )

    def as_read(self, path: str) -> bytes:
        """A file of `read` as the notebook found it. Ask before another notebook may change it."""
        if path in self.before:
            return base64.b64decode(self.before[path])
        return Path(path).read_bytes()
