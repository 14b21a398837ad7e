"""Write, then read: instances as other programs write them, and our solution files."""

import csv
import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from files.samples import CORNERS, POINTS_TSP, QAP_DAT, explicit, read
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import sppbo_core as sp
from sppbo_core import load_solution, save_solution

# Random matrices and points raise doubts, which are tested elsewhere.
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

NUMBERS = st.integers(0, 10**6) | st.floats(0, 1e12)
NAMES = st.text("abÉß北 ,;'\"-", max_size=6).map(lambda text: f"P{text}z")


def squares(least=2):
    return st.integers(least, 7).flatmap(lambda n: arrays(float, (n, n), elements=NUMBERS))


def hollow(matrix):
    return matrix * (1 - np.eye(len(matrix)))


def spaced(matrix, width):
    words = list(map(repr, matrix.ravel().tolist()))
    return "\n".join(" ".join(words[i : i + width]) for i in range(0, len(words), width))


@settings(max_examples=40)
@given(squares(), st.integers(1, 12))
def test_library_matrices(matrix, width):
    n = len(matrix)
    tsp = read("m.atsp", explicit("FULL_MATRIX", n, spaced(matrix, width)), directed=True)
    assert np.array_equal(tsp.distances, hollow(matrix))
    qap = read("m.dat", f"{n}\n{spaced(matrix, width)}\n{spaced(matrix.T, width)}")
    assert np.array_equal(qap.flows, matrix) and np.array_equal(qap.distances, matrix.T)


DIALECTS = st.sampled_from([{}, {"sep": "\t"}, {"sep": ";", "decimal": ","}])


@given(st.dictionaries(NAMES, st.tuples(NUMBERS, NUMBERS), min_size=2), DIALECTS, st.booleans())
def test_points_from_pandas(points, dialect, index):
    frame = pd.DataFrame([(name, x, -y) for name, (x, y) in points.items()])
    frame.columns = ["name", "x", "y"]
    problem = read("p.csv", frame.to_csv(index=index, **dialect), totals=False)
    assert problem.labels == tuple(points)
    assert np.array_equal(problem.coordinates, frame[["x", "y"]])


@given(squares(), st.lists(NAMES, min_size=7, unique=True), DIALECTS, st.booleans())
def test_distances_from_pandas(matrix, names, dialect, named):
    labels = names[: len(matrix)] if named else list(range(len(matrix)))
    data = pd.DataFrame(hollow(matrix), labels, labels).to_csv(**dialect)
    problem = read("d.csv", data, directed=True)  # a triangle may be all zeros by chance
    assert problem.labels == tuple(labels)
    assert np.array_equal(problem.distances, hollow(matrix))


@settings(max_examples=10)
@given(squares(least=4))
def test_distances_from_numpy(matrix):
    file = io.BytesIO()
    np.savetxt(file, hollow(matrix))
    assert np.array_equal(read("d.txt", file.getvalue(), directed=True).distances, hollow(matrix))


@settings(max_examples=40)
@given(squares(), st.data(), st.sampled_from(["", ".gz"]), st.text(max_size=8))
def test_solutions(tmp_path_factory, matrix, data, packing, name):
    folder, n = tmp_path_factory.getbasetemp(), len(matrix)
    solution = data.draw(st.permutations(range(n)))
    labels = data.draw(st.none() | st.lists(st.integers(-1, 9) | NAMES, min_size=n, max_size=n))
    for suffix, problem in [
        (".tour", sp.TSP(matrix, labels=labels, name=name, directed=True)),
        (".sln", sp.QAP(distances=matrix, flows=matrix[::-1], labels=labels, name=name)),
    ]:
        save_solution(folder / f"best{suffix}{packing}", problem, solution)
        assert load_solution(folder / f"best{suffix}{packing}", problem).tolist() == solution


def test_what_other_programs_will_read(tmp_path):
    save_solution(tmp_path / "a.tour", read("a.tsp", POINTS_TSP), [2, 1, 0, 3])
    assert (tmp_path / "a.tour").read_text() == (
        "NAME: yard.tour\nCOMMENT: Length 140\nTYPE: TOUR\nDIMENSION: 4\n"
        "TOUR_SECTION\n3\n2\n1\n4\n-1\nEOF\n"
    )
    # Facility 1 is at location 3, 2 at 1 and 3 at 2: 4 · 20 + 7 · 30 + 12 · 10.
    save_solution(tmp_path / "a.sln", read("a.dat", QAP_DAT), [1, 2, 0])
    assert (tmp_path / "a.sln").read_text() == "3 410\n3 1 2\n"


@pytest.mark.parametrize("text", ["TOUR_SECTION\n1 3 2\n4 -1", "1 3 2 4", "0,2,1,3", "1 3 2 4 1"])
def test_tours_of_other_programs(text):
    tour = load_solution("a.tour", read("a.tsp", POINTS_TSP), data=text.encode())
    assert tour.tolist() == [0, 2, 1, 3]


@pytest.mark.parametrize("text", ["3 410\n3 1 2", "3 410\n2 3 1", "3 410\n2,0,\n1"])
def test_a_sln_may_be_inverse_or_count_from_0(text):
    assert load_solution("a.sln", read("a.dat", QAP_DAT), data=text.encode()).tolist() == [1, 2, 0]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.tour", "1\n2\n2\n4", "line 3: 2 is repeated from line 2"),
        ("a.tour", "1\n2\n9\n4", "line 3: the instance has no number 9"),
        ("a.tour", "1\n2\n3", "line 3: only 3 of the 4"),
        ("a.tour", "DIMENSION: 5", "line 1: DIMENSION is 5, but the instance has 4"),
        ("a.sln", "3 391\n3 1 2", "line 1: it states the cost 391, but this solution costs 410"),
    ],
)
def test_a_solution_that_does_not_fit(name, text, message):
    problem = read("a", POINTS_TSP if name == "a.tour" else QAP_DAT)
    with pytest.raises(ValueError, match=f"^{name}, {message}"):
        load_solution(name, problem, data=text.encode())


def test_labels_stay_text_in_a_spreadsheet(tmp_path):
    problem = sp.TSP.from_coordinates(CORNERS, labels=["=1+1", 'a,"b"', "Köln", -4])
    save_solution(tmp_path / "a.csv", problem, [0, 1, 2, 3])
    rows = csv.DictReader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines())
    assert [row["city"] for row in rows] == ["'=1+1", 'a,"b"', "Köln", "-4"]


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(path, data):
        path.write_text("half")
        raise OSError("no space left")

    (tmp_path / "a.tour").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", full_disk)
    with pytest.raises(OSError, match="no space"):
        save_solution(tmp_path / "a.tour", read("a.tsp", POINTS_TSP), [0, 1, 2, 3])
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.tour", "old")]


@pytest.mark.parametrize(
    ("problem", "solution", "lines"),
    [
        (sp.Discrete(2, ["red", "=1+1"], len), ["=1+1", "red"], ["0,'=1+1", "1,red"]),
        (sp.Permutation(2, sum, labels=["wash", "dry"]), [1, 0], ["0,dry", "1,wash"]),
        (sp.Permutation(3, sum, matters="neighbour"), [2, 0, 1], ["0,2", "1,0", "2,1"]),
        (sp.Continuous(sum, [(-1, 1)] * 2), [-0.25, 1 / 3], ["0,-0.25", f"1,{1 / 3}"]),
    ],
)
def test_a_solution_of_any_problem_is_saved_as_csv(tmp_path, problem, solution, lines):
    path = tmp_path / "a.csv"
    save_solution(path, problem, solution)
    header, *rows = path.read_text(encoding="utf-8-sig").splitlines()
    assert header == ("variable,value" if problem.is_continuous else "component,value")
    assert rows == lines
    with pytest.raises(ValueError, match=r"end it in \.csv"):
        save_solution(tmp_path / "a.tour", problem, solution)
    with pytest.raises(ValueError, match="entries"):
        save_solution(path, problem, solution[1:])
