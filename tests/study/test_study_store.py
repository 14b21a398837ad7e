import json
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import sppbo_core as sp
from sppbo_core import study
from sppbo_core.study import Study, grid, stored

pytestmark = pytest.mark.slow

SETTINGS = grid("nug12", [1, 7])
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")
SIZE = {"repeats": 12, "iterations": 1000}
REPRODUCE = """
import signal, sys
from sppbo_core.cli import main
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts without it
{before}
sys.exit(main(sys.argv[1:]))
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a folder?#%" / "runs.sqlite"


@pytest.fixture(scope="module")
def undisturbed():
    return study.table("III", "lipa60a", **SIZE).run(progress=False).study.frame()


def query(path, sql):
    with closing(sqlite3.connect(path, timeout=60, isolation_level=None)) as db:
        return db.execute(sql).fetchall()


def count(path):
    with suppress(sqlite3.OperationalError):
        return query(path, "SELECT count(*) FROM runs")[0][0] if path.exists() else 0
    return 0


def start(path, repeats=12, before=""):
    command = [sys.executable, "-c", REPRODUCE.format(before=before), "reproduce", "III"]
    command += ["--instance=lipa60a", f"--repeats={repeats}", "--iterations=1000", "--workers=1"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    return subprocess.Popen([*command, f"--store={path}"], **pipes)


def resumed(path):
    return study.table("III", "lipa60a", store=path, **SIZE).run(progress=False).study.frame()


def test_runs_come_back_and_only_for_their_own_settings(path):
    first = Study(SETTINGS, 3, 20, store=path)
    assert not path.parent.exists()
    first.run(progress=False)
    pd.testing.assert_frame_equal(Study(SETTINGS, 3, 20, store=path).curves(), first.curves())
    assert len(Study(SETTINGS, 2, 20, store=path).frame()) == 4
    assert Study(SETTINGS, 5, 20, store=path).missing == 4
    assert Study(SETTINGS, 3, 21, store=path).missing == 6
    nug12 = sp.load("nug12")
    namesake = sp.QAP(distances=nug12.distances + 1, flows=nug12.flows, name="nug12")
    assert Study(grid(namesake, [1, 7]), 3, 20, store=path).missing == 6


def test_the_file_tells_all_that_decides_a_run(path):
    name = "'); DROP TABLE runs; --\udcff"
    problem = sp.TSP(sp.load("burma14").distances, name=name)
    frame = Study(grid(problem, 5, w_total=3), 1, 7, store=path).run(progress=False).curves()
    sql = "SELECT instance, description, iterations, stream, cost FROM settings NATURAL JOIN runs"
    [(instance, description, *rest)] = query(path, sql)
    assert (instance, rest) == (name[:-1] + "?", [7, sp.STREAM, frame.iloc[0, -1]])
    assert json.loads(description)["populations"][1]["weight"] == 0.3
    assert json.loads(description)["w_r"] == 1 / 13


def overwrite(path, at, data):
    content = bytearray(path.read_bytes())
    content[at : at + len(data)] = data
    path.write_bytes(content)


def foreign(path):
    path.unlink()
    query(path, "PRAGMA journal_mode = WAL")
    query(path, "CREATE TABLE runs (distance, time)")


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda path: path.write_bytes(b"instance,cost\n"), "is not a store"),
        (foreign, "is not a store"),
        (lambda path: query(path, "PRAGMA user_version = 2"), "format 2, from a newer"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "is damaged"),
        (lambda path: overwrite(path, 4096, b"\xff" * 5000), "is damaged"),
        (lambda path: query(path, "UPDATE runs SET seed = 1 WHERE repeat = 2"), "checksum"),
        (lambda path: query(path, "UPDATE runs SET curve = zeroblob(160)"), "checksum"),
        (lambda path: query(path, "DROP TABLE settings"), "is damaged"),
    ],
)
def test_a_bad_store_is_refused_and_left_alone(path, spoil, words):
    Study(SETTINGS, 3, 20, store=path).run(progress=False)
    spoil(path)
    before = {file: file.read_bytes() for file in path.parent.iterdir()}
    with pytest.raises(ValueError, match=words):
        Study(SETTINGS, 4, 5, store=path).run(progress=False)
    assert {file: file.read_bytes() for file in path.parent.iterdir()} == before


def test_an_empty_file_is_a_new_store_and_a_folder_is_none(tmp_path):
    (path := tmp_path / "empty").touch()
    Study(SETTINGS, 1, 2, store=path).run(progress=False)
    assert count(path) == 2
    with pytest.raises(ValueError, match="is a folder"):
        Study(SETTINGS, store=tmp_path)


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_an_interrupted_call_keeps_its_runs(path, undisturbed, name):
    with start(path, repeats=5000) as process:
        try:
            while (seen := count(path)) < 5:
                assert process.poll() is None, process.communicate()
                time.sleep(0.02)
            process.send_signal(getattr(signal, name))
            _, err = process.communicate(timeout=120)
        finally:
            process.kill()
    if name == "SIGINT":
        assert process.returncode == 130
        assert f"{count(path)} runs are kept" in err
        assert "Traceback" not in err
    kept = study.table("III", "lipa60a", store=path, **SIZE).study
    assert len(kept.frame()) >= min(seen, kept.total)
    pd.testing.assert_frame_equal(resumed(path), undisturbed)


@posix
def test_a_full_disk_keeps_the_runs(path, undisturbed):
    limit = "import resource, sppbo_core as sp; sp.solve(sp.load('lipa60a'), iterations=2)\n"
    limit += "resource.setrlimit(resource.RLIMIT_FSIZE, (36_000, 36_000))"
    with start(path, before=limit) as process:
        out, err = process.communicate()
    assert (process.returncode, out) == (1, "")
    assert "cannot use the store" in err
    assert "Traceback" not in err
    assert 0 < count(path) < len(undisturbed)
    pd.testing.assert_frame_equal(resumed(path), undisturbed)


def test_two_processes_share_a_new_store(path, undisturbed):
    with start(path) as one, start(path) as other:
        outputs = [process.communicate() for process in (one, other)]
    assert (one.returncode, other.returncode) == (0, 0), outputs
    assert outputs[0][0] == outputs[1][0]
    assert count(path) == len(undisturbed)
    pd.testing.assert_frame_equal(resumed(path), undisturbed)


def test_the_default_store_is_in_the_users_data_folder(monkeypatch):
    monkeypatch.delenv("SPPBO_STORE")
    assert study.default_store().parts[-2:] == ("sppbo", "runs.sqlite")


def test_runs_of_revision_1_open_and_are_not_mixed_with_those_that_differ(tmp_path, capsys):
    """The file was written by a sppbo that had only that revision."""
    store = shutil.copy(Path(__file__).with_name("revision-1.store"), tmp_path)
    rng = np.random.default_rng(0)
    d = rng.integers(1, 10, (8, 8)) * 1.0
    d[0, 1] = d[1, 0] = 1e15
    qap = sp.QAP(distances=d, flows=rng.integers(1, 10, (8, 8)) * (rng.random((8, 8)) < 0.3))

    improving = grid(["pr439", "nug12", "burma14", qap], 5, improve=True)
    settings = improving + grid(["berlin52", qap], ["annealing", "hill climber", 1])
    earlier = stored(store)
    assert len(earlier) == 20 and set(earlier.revision) == {1}
    assert sum('"improve":true' in text for text in earlier.description) == 8

    now = Study(settings, 2, 30, store=store)
    assert "holds 8 runs for this from an earlier revision" in capsys.readouterr().err
    checked = now.spot_check(12)
    assert checked.cost.tolist() == checked.cost_again.tolist()
    lacking = [(s.problem.name, s.labels["algorithm"]) for s in now.settings if not now.records(s)]
    assert lacking == [
        *[("pr439", "SPPBO-5"), ("QAP", "SPPBO-5"), ("QAP", "annealing"), ("QAP", "hill climber")]
    ]
    frame, both = now.run(progress=False).frame(), stored(store)
    assert set(frame.seed) == set(earlier.seed) and set(frame.cost) != set(earlier.cost)
    assert both[:20].equals(earlier) and both.revision[20:].tolist() == [2] * 8
    assert Study(settings, 2, 30, store=store).frame().equals(frame)
    assert not capsys.readouterr().err


def test_stored_gives_the_runs_of_any_code_and_changes_nothing(tmp_path):
    store = Path(shutil.copy(Path(__file__).with_name("own-code.store"), tmp_path))
    before, runs = store.read_bytes(), stored(store)
    assert len(runs) == 9 and all("versions" in text for text in runs.description)
    assert store.read_bytes() == before
    study = Study(grid("nug12", 1), 2, evaluations=50, store=store).run(progress=False)
    new = stored(store)[9:]
    assert (new.cost.tolist(), new.seed.tolist()) == ([*study.frame().cost], [*study.frame().seed])
    assert {*zip(new.instance, new.unit, new.length, strict=True)} == {("nug12", "evaluations", 50)}
    with pytest.raises(ValueError, match="there is no store at"):
        stored(tmp_path / "none")
