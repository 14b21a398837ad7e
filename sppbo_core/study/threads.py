"""Runs tasks on this machine. The kernels release the GIL, so threads fill every core."""

import os
import threading
from collections.abc import Callable, Iterator
from typing import Protocol

from .records import Record, Task, perform

Keep = Callable[[Task, Record], None]
TICK = 0.2  # seconds between two looks at the progress, the stop signal and Ctrl-C


class Runner(Protocol):
    workers: int

    def run(
        self, tasks: Iterator[Task], keep: Keep, stop: threading.Event, tick: Callable[[], None]
    ) -> None:
        """Perform `tasks` and `keep` each result, until none is left or `stop` is set."""

    def close(self) -> None: ...


def cores() -> int:
    """How many cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Threads:
    def __init__(self, workers: int) -> None:
        self.workers = workers

    def run(
        self, tasks: Iterator[Task], keep: Keep, stop: threading.Event, tick: Callable[[], None]
    ) -> None:
        turn, over = threading.Lock(), threading.Event()
        errors: list[BaseException] = []

        def stopped() -> bool:
            return stop.is_set() or over.is_set()

        def work() -> None:
            # The worker keeps its own results: Ctrl-C reaches only the main thread, so it cannot
            # fall between a run's end and its commit.
            while not stopped():
                with turn:
                    task = next(tasks, None)
                if task is None:
                    return
                setting, iterations, repeat = task
                seed = setting.seed(repeat)
                if record := perform(setting.problem, setting.scheme, iterations, seed, stopped):
                    keep(task, record)

        def guarded(ended: threading.Event) -> None:
            try:
                work()
            except BaseException as error:
                errors.append(error)
                over.set()
            finally:
                ended.set()

        # Daemons, unlike a pool's threads, let Python exit while a study runs in the background.
        endings = []
        try:
            for _ in range(self.workers):
                ended = threading.Event()
                threading.Thread(target=guarded, args=[ended], daemon=True).start()
                endings.append(ended)
            for ended in endings:
                while not ended.wait(TICK):
                    tick()
        finally:
            over.set()
            for ended in endings:
                ended.wait()
        if errors:
            raise errors[0]

    def close(self) -> None:
        """The threads end with `run`, so nothing is left to close."""
