"""What `sppbo handout` writes. Each module makes files as bytes, and `write` puts them in place.

The students' folder gets `lessons`, with their `needs`, and `sheets`. The key's folder gets all
that holds answers: the sheets' key, a `bank` of questions for `moodle` or `qti`, and
nbgrader's `assignments`.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ..book.folder import HANDOUT_LIST, Folder


class Parcel(NamedTuple):
    """Some files for one folder.

    shown: the place to tell the user of, within the folder.
    replaces: whether the files of an earlier parcel go, if they are unchanged.
    yields: whether a file of the user's with the same name stays, where otherwise it is an error.
    """

    what: str
    folder: Path
    files: Mapping[str, bytes]
    shown: str = ""
    replaces: bool = False
    yields: bool = False


def has_lessons(target: Path) -> bool:
    return any((target / name).exists() for name in _folder(target).written)


def is_the_users(folder: Path, name: str) -> bool:
    """Whether a file of this name is there that no handout wrote, or that was changed since."""
    return bool(_folder(folder).taken([name]))


def write(parcels: Sequence[Parcel]) -> list[Path]:
    """Write all or nothing. Returns the user's files to which a parcel has yielded."""
    spared: list[Path] = []
    jobs = []
    for parcel in parcels:
        folder = _folder(parcel.folder)
        taken = folder.taken(parcel.files) * parcel.yields
        spared += [parcel.folder / name for name in taken]
        jobs.append((parcel, {name: x for name, x in parcel.files.items() if name not in taken}))
    for parcel, files in jobs:
        _folder(parcel.folder).check(files)
    for parcel, files in jobs:
        _folder(parcel.folder).write(files, tidy=parcel.replaces)
    return spared


def _folder(path: Path) -> Folder:
    return Folder(path, "handout", HANDOUT_LIST)
