"""Runs tasks on this machine. The kernels release the GIL, so threads fill every core."""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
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

        with ThreadPoolExecutor(self.workers, "sppbo-study") as pool:
            try:
                busy = {pool.submit(work) for _ in range(self.workers)}
                while busy:
                    done, busy = wait(busy, TICK)
                    for worker in done:
                        worker.result()
                    tick()
            finally:
                over.set()

    def close(self) -> None:
        """The threads end with `run`, so nothing is left to close."""
