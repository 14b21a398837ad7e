"""Runs a book's notebooks: side by side, and only those whose outputs are not kept already."""

import tempfile
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from ...study.threads import cores
from .. import authoring
from . import execute, inputs, kept

_MOST_AT_ONCE = 8


class Runs:
    """`home` is the folder in which the notebooks run. Unset, each gets an empty one of its own.

    With `fresh`, all of them run, whatever is kept.
    """

    def __init__(self, home: Path | None, live: bool, fresh: bool, say: Callable[[str], None]):
        self._home, self._live, self._fresh, self._say = home, live, fresh, say
        self._package = inputs.of_the_package()
        # The files beside the notebooks, with no changes but those that the notebooks have made.
        self._files = inputs.beside(home) if home else {}
        self._finished: dict[Path, tuple[str, list[Any]]] = {}  # its own inputs, and its outputs
        self._turn, self._has_ended = threading.Lock(), False
        if self._files is None:
            say(f"{home} has over {inputs.MOST_FILES:,} files, so no outputs are kept")

    def of(self, paths: Sequence[Path]) -> Generator[tuple[Path, NotebookNode], None, None]:
        """Each notebook with its outputs. One waits for any earlier one that may write for it.

        If none writes, the last comes first. A course's longest notebooks tend to be its last, and
        one of those would keep all cores but one waiting at the end.
        """
        notebooks = {path: authoring.read(path) for path in paths}
        home = self._home
        writing = {path for path in paths if home and inputs.may_write(notebooks[path], home)}
        jobs: dict[Path, Future[None]] = {}
        writers: list[Future[None]] = []
        with ThreadPoolExecutor(min(cores(), _MOST_AT_ONCE)) as pool:
            try:
                for number, path in enumerate(paths if writing else paths[::-1], 1):
                    notebook, writes = notebooks[path], path in writing
                    line = f"Running {path.name} ({number} of {len(paths)})"
                    jobs[path] = pool.submit(self._fill, path, notebook, [*writers], writes, line)
                    writers += [jobs[path]] * writes
                for path, job in jobs.items():
                    job.result()
                    yield path, execute.for_readers(notebooks.pop(path), self._live)
            finally:
                self._has_ended = True
                while wait(jobs.values(), 0.1).not_done:
                    execute.stop_all()
                self._keep()

    def _fill(
        self, path: Path, notebook: NotebookNode, first: list[Future[None]], writes: bool, line: str
    ) -> None:
        for job in first:
            job.result()
        if self._has_ended:
            return
        named = inputs.named_by(notebook, self._home) if self._home else {}
        own = inputs.digest(self._package, self._live, inputs.code_of(notebook), named)
        if (outputs := self._kept(path, own)) is None:
            with self._turn:
                self._say(line)
            outputs = self._run(path, inputs.code_of(notebook), writes)
        cells = (cell for cell in notebook.cells if cell.cell_type == "code")
        for cell, shown in zip(cells, outputs, strict=True):
            cell.outputs = nbformat.from_dict(shown)
        self._finished[path] = own, outputs

    def _run(self, path: Path, code: list[str], writes: bool) -> list[Any]:
        before = self._home and writes and inputs.beside(self._home)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            notebook = execute.run(path, self._home or Path(scratch), self._live)
        if inputs.code_of(notebook) != code:
            raise ValueError(f"{path} was changed during the build; start it again")
        if self._home and writes and before == self._files:
            self._files = inputs.beside(self._home)
        return [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]

    def _name(self, path: Path) -> object:
        return "outputs", str(self._home), path.name, self._live

    def _kept(self, path: Path, own: str) -> list[Any] | None:
        if self._fresh or self._files is None:
            return None
        return kept.recall(self._name(path), inputs.digest(own, self._files))

    def _keep(self) -> None:
        """At the end, so that a file that one of the notebooks writes counts as no change."""
        for path, (own, outputs) in self._finished.items():
            kept.keep(self._name(path), inputs.digest(own, self._files), outputs)
