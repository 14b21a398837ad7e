"""The files that a cell writes. The page's folders are only in memory, so each is offered."""

import base64
import gc
import io
from contextlib import suppress
from pathlib import Path
from typing import Any

_MOST_FILES, _MOST_BYTES = 20, 50_000_000


class Written:
    """Notes the files in these folders now, to tell later which of them are new or changed."""

    def __init__(self, *folders: Path) -> None:
        self._folders = folders
        self._before = self._files()

    def offers(self) -> list[dict[str, Any]]:
        """An output for each such file: {"file": its name, "data": its bytes in base64}."""
        outputs: list[dict[str, Any]] = []
        room, left_out = _MOST_BYTES, 0
        # Looking for open files takes a while, and most pages have no file at all.
        still_open = _flush_open_files() if self._files() else set()
        for path, _, size in sorted(self._files() - self._before):
            if len(outputs) == _MOST_FILES or size > room:
                left_out += 1
                continue
            room -= size
            outputs.append(
                {"file": path.name, "data": base64.b64encode(path.read_bytes()).decode()}
            )
            if path.resolve() in still_open:
                advice = "If its end is missing, call close() on it, or write it in a `with` block."
                outputs.append({"text": f"{path.name} is still open. {advice}"})
        if left_out:
            limit = f"{_MOST_FILES} files and {_MOST_BYTES // 10**6} MB"
            outputs.append({"text": f"Files left out: {left_out}. A cell can offer {limit}."})
        return outputs

    def _files(self) -> set[tuple[Path, int, int]]:
        paths = (path for folder in self._folders for path in folder.rglob("*") if path.is_file())
        own = (path for path in paths if "__pycache__" not in path.parts)
        return {(path, path.stat().st_mtime_ns, path.stat().st_size) for path in own}


def _flush_open_files() -> set[Path]:
    """What was written to an open file waits in a buffer. Write it out, and return their paths."""
    kinds = io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom
    paths = set()
    for file in [thing for thing in gc.get_objects() if type(thing) in kinds]:
        with suppress(ValueError, OSError, AttributeError, TypeError):  # closed, or with no path
            if file.writable():
                file.flush()
                paths.add(Path(file.name).resolve())
    return paths
