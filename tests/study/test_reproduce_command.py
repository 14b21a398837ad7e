import io

import pandas as pd
import pytest

import sppbo_core as sp
from sppbo_core.cli import main
from sppbo_core.study import experiment

pytestmark = pytest.mark.slow

TINY = ["--repeats", "2", "--iterations", "3"]


@pytest.fixture
def reproduce(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("SPPBO_STORE", str(tmp_path / "default.sqlite"))
    monkeypatch.chdir(tmp_path)

    def call(*words):
        return main(["reproduce", *words]), *capsys.readouterr()

    return call


def test_the_shipped_table_needs_no_run_and_no_store(reproduce, tmp_path, monkeypatch):
    monkeypatch.setattr(experiment, "local", None)  # fail at once, rather than run 1,050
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


def test_pictures_for_print_name_the_version_and_the_reading(reproduce, tmp_path):
    kinds = "--picture-format=pdf", "--picture-format=svg"
    assert reproduce("III", "--instance=lipa60a", "--pictures=.", *kinds)[0] == 0
    assert {path.name for path in tmp_path.iterdir()} == {"table-III.pdf", "table-III.svg"}
    pdf = (tmp_path / "table-III.pdf").read_bytes()
    assert pdf.startswith(b"%PDF") and b"/Type3" not in pdf
    svg = (tmp_path / "table-III.svg").read_text(encoding="utf-8")
    assert f"sppbo {sp.__version__}" in svg and "one-SCE" in svg


def test_finder_runs_in_the_store_get_a_word_and_their_flag(reproduce):
    words = "V", "--instance=a280", *TINY
    _, kept, _ = reproduce(*words, "--elite=finder")
    _, out, err = reproduce(*words)
    assert "holds 54 runs" in err and "--elite finder" in err and "one-SCE" in out
    assert reproduce(*words, "--elite=finder")[1:] == (kept, "All 54 runs are there already.\n")


def test_our_own_comparison_is_marked_as_ours(reproduce, tmp_path):
    words = "tuned", "--instance=lipa60a", "--repeats=1", "--iterations=2"
    code, out, _ = reproduce(*words, "--pictures=.")
    assert (code, out.count("Ours, not the paper's"), out.count("Elite: global")) == (0, 2, 2)
    assert "Table" not in out
    assert sorted(path.name for path in tmp_path.glob("*.png")) == [
        "tuned-III.png",
        "tuned-fig2.png",
    ]
    frame = pd.read_csv(io.StringIO(reproduce(*words, "--format=csv")[1]))
    ends = frame.query("table == 'tuned-fig2' and iterations == 2")["mean"]
    assert len(ends) == 7 and ends.tolist() == frame.query("table == 'tuned-III'")["mean"].tolist()


@pytest.mark.filterwarnings("error")
def test_all_that_is_shipped_prints_with_no_run_and_no_warning(reproduce, monkeypatch):
    monkeypatch.setattr(experiment, "local", None)
    code, out, _ = reproduce("--instance=lipa70a", "--instance=lipa60a", "--format=csv")
    tables = pd.read_csv(io.StringIO(out)).table.unique().tolist()
    assert (code, tables) == (0, ["III", "VI", "VII", "IX", "fig2", "tuned-III", "tuned-fig2"])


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
        (["II", "--picture-format", "pdf"], "needs --pictures"),
        (["II", "--store", "."], "is a folder"),
    ],
)
def test_bad_input_gets_one_line(reproduce, words, cause):
    code, out, err = reproduce(*words)
    assert (code, out, err.count("\n")) == (1, "", 1)
    assert cause in err
