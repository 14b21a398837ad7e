"""A real scheduler and real worker processes, started as docs/study.md says, on loopback."""

import json
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import pandas as pd
import pytest

import sppbo_core as sp
from sppbo_core.study import Study, cluster, grid

pytestmark = pytest.mark.slow

distributed = pytest.importorskip("distributed")
LOOPBACK = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]


def until(condition):
    deadline = time.monotonic() + 240
    while not (value := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.01)
    return value


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    def start(*words):
        folder = tmp_path_factory.mktemp(words[0])  # none sees another's files
        log = stack.enter_context((folder / "log").open("wb"))
        command = [sys.executable, "-m", "dask", *words, *LOOPBACK]
        process = stack.enter_context(subprocess.Popen(command, cwd=folder, stdout=log, stderr=log))
        stack.callback(process.kill)
        return process

    def address():
        with suppress(OSError, ValueError):
            return json.loads(card.read_text(encoding="utf-8"))["address"]

    with ExitStack() as stack:
        card = tmp_path_factory.mktemp("card") / "scheduler.json"
        scheduler = start("scheduler", "--port=0", f"--scheduler-file={card}")
        where = until(address)
        workers = [start("worker", where, "--nthreads=1", "--no-nanny") for _ in range(2)]
        with distributed.Client(where, timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=240)
        yield where, scheduler, workers


def in_background(study, address):
    errors = []

    def work():
        try:
            study.run(scheduler=address, progress=False)
        except OSError as error:
            errors.append(error)

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    return thread, errors


def test_functions_from_a_notebook_travel_and_their_errors_return(dask):
    notebook = {"__name__": "__main__"}
    exec("prices = [3, -1, 2]\ndef cost(x): return x @ prices\ndef bad(x): return {}[0]", notebook)
    settings = grid(
        sp.Discrete(3, range(4), notebook["cost"]), sp.scheduled(lambda t: sp.variant(1))
    )
    lines = []
    remote = Study(settings, 4, 2).run(scheduler=dask[0], progress=lines.append).frame()
    pd.testing.assert_frame_equal(remote, Study(settings, 4, 2).run(progress=False).frame())
    assert "on 2 threads" in lines[0]
    broken = Study(grid(sp.Discrete(3, [0, 1], notebook["bad"]), 1), 1, 1)
    with pytest.raises(KeyError):
        broken.run(scheduler=dask[0], progress=False)


def test_a_class_from_a_notebook_travels_too(dask):
    notebook = {"__name__": "__main__", "sp": sp}
    exec("class Queue(sp.Permutation):\n    def cost(self, order): return order[0]", notebook)
    study = Study(grid(notebook["Queue"](3), 1), 2, 5).run(scheduler=dask[0], progress=False)
    assert study.costs().tolist() == [[0, 0]]


def test_the_threads_of_a_worker_take_turns_with_a_users_code():
    inside, most = [], []

    def cost(x):
        inside.append(x)
        time.sleep(0.001)
        most.append(len(inside))
        return inside.pop().sum()

    job = sp.Discrete(2, [0, 1], cost), sp.variant(1), 2, 0, sp.STREAM
    with ThreadPoolExecutor(3) as threads:
        list(threads.map(lambda _: cluster._perform(*job), range(3)))
    assert most == [1] * 60


def test_a_worker_with_another_stream_is_refused(dask, monkeypatch):
    monkeypatch.setattr(cluster, "STREAM", sp.STREAM + 1)
    with pytest.raises(ValueError, match="same sppbo"):
        Study(grid("nug12", 1), 1, 1).run(scheduler=dask[0], progress=False)


def test_a_worker_with_another_revision_of_local_search_is_refused(dask, monkeypatch):
    monkeypatch.setattr(cluster, "revision_mark", lambda *_: " revision 3")
    with pytest.raises(ValueError, match="stream 1 revision 2 and this machine has 1 revision 3"):
        Study(grid("berlin52", 5, improve=True), 1, 1).run(scheduler=dask[0], progress=False)


def test_killing_a_worker_midway_changes_no_result(dask, tmp_path):
    address, _, workers = dask
    settings, store = grid(["berlin52", "lipa20a"], [1, 7]), tmp_path / "runs.sqlite"
    study = Study(settings, 25, 1000, store=store)
    thread, errors = in_background(study, address)
    until(lambda: study.missing <= 90 or errors)
    workers[0].kill()
    left = study.missing
    until(lambda: not thread.is_alive())
    assert left > 0
    assert not errors
    local = Study(settings, 25, 1000).run(progress=False)
    pd.testing.assert_frame_equal(study.frame(), local.frame())
    pd.testing.assert_frame_equal(Study(settings, 25, 1000, store=store).curves(), local.curves())


def test_a_lost_scheduler_is_an_error_and_keeps_the_runs(dask, tmp_path):
    address, scheduler, _ = dask
    settings, store = grid("nug12", 1), tmp_path / "runs.sqlite"
    study = Study(settings, 100_000, 50, store=store)
    thread, errors = in_background(study, address)
    until(lambda: study.missing < study.total or errors)
    scheduler.kill()
    until(lambda: not thread.is_alive())
    assert "Finished runs are kept" in str(errors[0])
    assert Study(settings, 100_000, 50, store=store).missing == study.missing < study.total


def test_no_scheduler_and_no_dask_get_one_line(monkeypatch):
    study = Study(grid("nug12", 1), 1, 1)
    monkeypatch.setattr(cluster, "TIMEOUT", 0.3)
    with socket.socket() as deaf, pytest.raises(OSError, match="no Dask scheduler answers"):
        deaf.bind(("127.0.0.1", 0))
        study.run(scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ValueError, match="pip install"):
        study.run(scheduler="unused")
