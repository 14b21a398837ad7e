"""Runs the notebooks of a book or a handout, but only those whose outputs are not kept already.

The result is that of running them all, one after the other. To save time, they first run side by
side, and may only read. One that wants to write is stopped, and runs again when its turn has come.
So does one that has read a file which an earlier notebook then changes.
"""

import tempfile
import threading
from collections.abc import Callable, Generator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from ...study.threads import cores
from . import execute, inputs, kept
from .trail import Trail

_MOST_AT_ONCE = 8


@dataclass
class _Outcome:
    outputs: list[Any]  # of each cell with code
    trail: Trail
    failure: ValueError | None = None
    is_reused: bool = False

    @property
    def has_errors(self) -> bool:
        kinds = [output["output_type"] for cell in self.outputs for output in cell]
        return self.failure is not None or "error" in kinds


class Runs:
    """`home` is the folder in which the notebooks run. Unset, each gets an empty one of its own.

    purpose: "book", "live book" or "handout". In a handout, an unfinished exercise may raise.
    fresh: whether all of them run, whatever is kept.
    included: files that any of them may read in a way that cannot be seen.
    """

    def __init__(
        self,
        home: Path | None,
        purpose: str,
        say: Callable[[str], None],
        fresh: bool = False,
        included: Sequence[Path] = (),
    ) -> None:
        self._home, self._purpose, self._say, self._fresh = home, purpose, say, fresh
        self._shared = inputs.digest(inputs.of_the_package(), inputs.of_files(included))
        self._notebooks: Mapping[Path, NotebookNode] = {}
        self._started: list[Path] = []
        self._changed: set[str] = set()  # the files that notebooks have written in this build
        self._has_written = False
        self._lock, self._has_ended = threading.Lock(), False

    def of(
        self, notebooks: Mapping[Path, NotebookNode]
    ) -> Generator[tuple[Path, Trail], None, None]:
        """Gives each notebook its outputs, and then yields its path and its trail."""
        self._notebooks, reused = notebooks, []
        with ThreadPoolExecutor(min(cores(), _MOST_AT_ONCE)) as pool:
            # A course's longest notebooks tend to be its last. Started last, one of those would
            # keep all cores but one waiting at the end.
            early: dict[Path, Future[_Outcome | None]] = {}
            try:
                for path in reversed(list(notebooks)):
                    early[path] = pool.submit(self._early, path)
                for path in notebooks if self._home else early:
                    outcome = early[path].result()
                    if outcome is None or not self._stands(outcome):
                        wait(early.values())  # none of them may see a file that is half written
                        outcome = self._in_turn(path)
                    if outcome.failure is not None:
                        raise outcome.failure
                    if outcome.is_reused:
                        reused.append(path.name)
                    for cell, shown in zip(self._code(path), outcome.outputs, strict=True):
                        cell.outputs = nbformat.from_dict(shown)
                    yield path, outcome.trail
            finally:
                self._has_ended = True
                while wait(early.values(), 0.1).not_done:
                    execute.stop_all()
        if reused:
            self._say(f"Reused the outputs of {', '.join(sorted(reused))}: nothing has changed")

    def _early(self, path: Path) -> _Outcome | None:
        """Its cached outputs, or those of a parallel run. None if it must wait for its turn."""
        if self._has_ended:
            return None
        found = None if self._fresh else kept.recall(self._name(path), self._made_from(path))
        if found is not None:
            trail = Trail(**found["trail"])
            if trail.changed or trail.still_holds():
                return _Outcome(found["outputs"], trail, is_reused=True)
        outcome = self._run(path, may_write=False)
        return None if outcome.trail.was_stopped else outcome

    def _stands(self, outcome: _Outcome) -> bool:
        """Whether it is what a run would give now, after all earlier notebooks."""
        if not outcome.is_reused and not self._has_written:
            return True
        if outcome.has_errors or outcome.trail.changed & self._changed:
            return False
        return outcome.trail.still_holds()

    def _in_turn(self, path: Path) -> _Outcome:
        outcome = self._run(path, may_write=True)
        self._changed |= set(outcome.trail.written)
        self._has_written = True
        return outcome

    def _run(self, path: Path, may_write: bool) -> _Outcome:
        with self._lock:
            if path not in self._started:
                self._started.append(path)
                self._say(f"Running {path.name} ({len(self._started)} of {len(self._notebooks)})")
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            log = Path(scratch, "log") if self._home else None
            how = execute.How(
                self._purpose == "live book", self._purpose == "handout", log, may_write
            )
            outcome = _Outcome([], Trail())
            try:
                ran = execute.run(path, self._notebooks[path], self._home or Path(scratch), how)
                outcome.outputs = [cell.outputs for cell in ran.cells if cell.cell_type == "code"]
            except ValueError as failure:
                outcome.failure = failure
            if log is not None:
                outcome.trail = Trail.from_log(log)
        if not outcome.has_errors and not outcome.trail.was_stopped:
            made = {"outputs": outcome.outputs, "trail": vars(outcome.trail)}
            kept.keep(self._name(path), self._made_from(path), made)
        return outcome

    def _code(self, path: Path) -> list[NotebookNode]:
        return [cell for cell in self._notebooks[path].cells if cell.cell_type == "code"]

    def _name(self, path: Path) -> object:
        return "outputs", str(self._home), path.name, self._purpose

    def _made_from(self, path: Path) -> str:
        """A cell's tags may say that it is skipped, or that it may raise."""
        cells = []
        for cell in self._code(path):
            tags = set(cell.metadata.get("tags", [])) & {"skip-execution", "raises-exception"}
            cells.append((cell.source, sorted(tags)))
        return inputs.digest(self._shared, cells)
