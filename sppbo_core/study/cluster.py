"""Runs tasks on Dask distributed. Problems and results travel by network: no disk is shared."""

import queue
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import nullcontext, suppress
from itertools import islice
from typing import Any

from ..budget import Budget
from ..problems import Problem
from ..run import STREAM
from ..scheme import AnyAlgorithm
from .identity import is_built_in, revision_mark
from .records import Record, Task, perform
from .threads import TICK, Keep

TIMEOUT = 10  # seconds to reach the scheduler
# The threads of a worker share one problem, and a user's code need not be safe in threads.
_OWN_CODE = threading.Lock()


class Cluster:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise ValueError(
                "a scheduler needs Dask, which is an extra: pip install 'dask[distributed]'"
            ) from None
        if not isinstance(address, str) or not address.strip():
            raise ValueError(f"scheduler must be like 'tcp://127.0.0.1:8786', not {address!r}")
        self.address = address
        try:
            self.client = distributed.Client(address, timeout=TIMEOUT, set_as_default=False)
        except (OSError, ValueError) as error:
            raise OSError(f"no Dask scheduler answers at {address}: {error}") from None
        self.workers = self._threads()
        self.failures = OSError, CancelledError, distributed.KilledWorker

    def run(
        self, tasks: Iterator[Task], keep: Keep, stop: threading.Event, tick: Callable[[], None]
    ) -> None:
        problems: dict[Problem, Any] = {}
        flying: dict[Any, Task] = {}
        landed: queue.SimpleQueue[Any] = queue.SimpleQueue()
        try:
            while not stop.is_set():
                # A short queue: workers that join get their share, and a stop wastes little.
                for task in islice(tasks, max(0, 4 * max(1, self.workers) - len(flying))):
                    future = self._submit(task, problems)
                    flying[future] = task
                    future.add_done_callback(landed.put)
                if not flying:
                    return
                with suppress(queue.Empty):
                    future = landed.get(timeout=TICK)
                    keep(flying[future], self._result(future))
                    del flying[future]
                self.workers = self._threads()
                tick()
        finally:
            for future, task in flying.items():
                if future.status == "finished" and self.client.status == "running":
                    with suppress(*self.failures):
                        keep(task, future.result(timeout=TIMEOUT))

    def close(self) -> None:
        self.client.close()  # the scheduler then forgets what is still queued

    def _submit(self, task: Task, problems: dict[Problem, Any]) -> Any:
        setting, iterations, repeat = task
        problem = setting.problem
        if problem not in problems:
            # A task rather than `scatter`: the scheduler can redo it if its worker dies.
            problems[problem] = self.client.submit(_same, problem, pure=False)
        details = setting.scheme, iterations, setting.seed(repeat), _stream(problem, setting.scheme)
        return self.client.submit(_perform, problems[problem], *details, pure=False)

    def _result(self, future: Any) -> Record:
        try:
            return future.result()
        except self.failures as error:
            raise self._lost(error) from None

    def _threads(self) -> int:
        try:
            if self.client.status != "running":
                raise OSError("the connection was lost")
            return sum(self.client.nthreads().values())
        except OSError as error:
            raise self._lost(error) from None

    def _lost(self, error: BaseException) -> OSError:
        reason = (str(error) or type(error).__name__).splitlines()[0]
        return OSError(f"the cluster at {self.address} failed ({reason}). Finished runs are kept")


def _same(problem: Problem) -> Problem:
    return problem


def _stream(problem: Problem, scheme: AnyAlgorithm) -> int | str:
    mark = revision_mark(scheme.revision_on(problem))
    return f"{STREAM}{mark}" if mark else STREAM


def _perform(
    problem: Problem, scheme: AnyAlgorithm, iterations: int | Budget, seed: int, stream: int | str
) -> Record | None:
    ours = _stream(problem, scheme)
    if stream != ours:
        raise ValueError(
            f"a worker has stream {ours} and this machine has {stream}, so one seed would give "
            "two different runs; install the same sppbo on both"
        )
    with nullcontext() if is_built_in(problem, scheme) else _OWN_CODE:
        return perform(problem, scheme, iterations, seed)
