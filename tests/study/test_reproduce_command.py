import io

import pandas as pd
import pytest

from sppbo_core.cli import main
from sppbo_core.study import experiment

TINY = ["--repeats", "2", "--iterations", "3"]


@pytest.fixture
def reproduce(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("SPPBO_STORE", str(tmp_path / "default.sqlite"))
    monkeypatch.chdir(tmp_path)

    def call(*words):
        return main(["reproduce", *words]), *capsys.readouterr()

    return call


def test_the_shipped_table_needs_no_run_and_no_store(reproduce, tmp_path, monkeypatch):
    monkeypatch.setattr(experiment, "Threads", None)  # fail at once, rather than run 1,050
    code, out, err = reproduce("ii")
    assert (code, err) == (0, "All 1,050 runs are there already.\n")
    assert "2340.1 ± 10.1" in out
    assert not list(tmp_path.iterdir())


def test_with_a_store_the_shipped_runs_are_not_used(reproduce, monkeypatch):
    monkeypatch.setattr(experiment.Study, "run", lambda self, **options: self)
    _, out, _ = reproduce("II", "--store", "mine.sqlite")
    assert "1,050 runs are missing" in " ".join(out.split())


def test_tables_share_runs_and_the_next_call_has_them(reproduce, tmp_path):
    _, _, err = reproduce("V", "--instance", "rat195", *TINY)
    assert "54 of 54 runs are missing" in err
    _, first, err = reproduce("VIII", "--instance", "rat195", *TINY)
    assert "54 of 108 runs are missing" in err
    assert reproduce("VIII", "--instance", "rat195", *TINY)[1] == first
    assert [path.name for path in tmp_path.iterdir()] == ["default.sqlite"]


def test_all_of_an_instance_as_one_csv_with_pictures(reproduce, tmp_path):
    options = "--instance=lipa90a", "--format=csv", "--elite=global", "--pictures=new/pictures"
    code, out, _ = reproduce(*options, "--repeats=1", "--iterations=3")
    frame = pd.read_csv(io.StringIO(out))
    rows = {"III": 7, "VI": 9, "VII": 12, "IX": 6, "XII": 27, "XIII": 36, "fig2": 21}
    assert (code, frame.groupby("table").size().to_dict()) == (0, rows)
    assert set(frame.elite) == {"global"}
    assert frame["z"].isna().all()
    ends = frame.query("table == 'fig2' and iterations == 3")["mean"]
    assert ends.tolist() == frame.query("table == 'III'")["mean"].tolist()
    assert len(list(tmp_path.glob("new/pictures/*.png"))) == len(rows)


@pytest.mark.parametrize(
    ("kind", "sign"), [("text", "----"), ("markdown", "|:--|"), ("latex", r"\end{tabular}")]
)
def test_formats(reproduce, kind, sign):
    _, out, _ = reproduce("III", "fig2", "--instance=lipa60a", "--format", kind, *TINY)
    table, figure = out.split("Fig. 2")
    assert sign in table
    assert sign in figure


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["XIV"], "no 'XIV'"),
        (["II", "--instance", "lipa60a"], "Table II has rat195"),
        (["--instance", "berlin52"], "berlin52"),
        (["II", "--repeats", "0"], "repeats"),
        (["II", "--iterations", "-1"], "iterations"),
        (["II", "--workers", "0"], "workers"),
        (["II", "--store", "."], "is a folder"),
    ],
)
def test_bad_input_gets_one_line(reproduce, words, cause):
    code, out, err = reproduce(*words)
    assert (code, out, err.count("\n")) == (1, "", 1)
    assert cause in err
