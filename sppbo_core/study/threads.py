"""Runs tasks on this machine. The kernels release the GIL, so threads fill every core."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Protocol

from ..pace import say
from .records import Record, Task, perform

Keep = Callable[[Task, Record], None]
IN_PAGE = sys.platform == "emscripten"  # a web page has no threads, and no progress bars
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
    if IN_PAGE:
        return 1
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def progress_bar(total: int, shown: bool) -> Iterator[Callable[[int], object]]:
    """Gives a function that takes the number of finished runs."""
    if IN_PAGE or not shown:
        yield lambda done: None
        return
    from tqdm import tqdm

    shape = "{n:,}/{total:,} runs |{bar}| {elapsed} gone, {remaining} to go"
    # A bar redraws itself, which in a log file would make five lines a second.
    pause = 0.2 if sys.stderr.isatty() or "ipykernel" in sys.modules else 10
    with tqdm(total=total, bar_format=shape, smoothing=0, mininterval=pause) as bar:
        yield lambda done: bar.update(done - bar.n)


def local(workers: int) -> Runner:
    if IN_PAGE and workers > 1:
        say(f"A cell of a web page has one core, so it cannot use {workers} workers.")
    return OneByOne() if IN_PAGE else Threads(workers)


class OneByOne:
    workers = 1

    def run(
        self, tasks: Iterator[Task], keep: Keep, stop: threading.Event, tick: Callable[[], None]
    ) -> None:
        for task in tasks:
            setting, iterations, repeat = task
            seed = setting.seed(repeat)
            record = perform(setting.problem, setting.scheme, iterations, seed, stop.is_set)
            if not record:
                return
            keep(task, record)

    def close(self) -> None:
        """It holds nothing."""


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
