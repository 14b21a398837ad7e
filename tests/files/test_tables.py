"""Points and distances in CSV, TSV and xlsx."""

import math
import sys

import numpy as np
import pytest
from files.samples import CORNERS, MATRIX_CSV, POINTS_CSV, RECTANGLE, read, workbook

import sppbo_core as sp

pytestmark = pytest.mark.filterwarnings("error")
LETTERS, NUMBERS = tuple("ABCD"), (1, 2, 3, 4)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        (POINTS_CSV, LETTERS),
        (POINTS_CSV.replace(",", "\t"), LETTERS),
        (POINTS_CSV.replace(",", "   "), LETTERS),
        ("Stops for week 12\n\n" + POINTS_CSV + ",,\n,,\n", LETTERS),
        ("sep=;\n" + POINTS_CSV.replace(",", ";"), LETTERS),
        ("A,0,0\nB,30,0\nC,30,40\nD,0,40", LETTERS),
        ("0,0\n30,0\n30,40\n0,40", NUMBERS),
        ("# x y\n0.0e0 0\n3e1 0\n30 40\n0 40", NUMBERS),
        ("1,0,0\n2,30,0\n3,30,40\n4,0,40", NUMBERS),
        (",x,y\n0,0,0\n1,30,0\n2,30,40\n3,0,40", (0, 1, 2, 3)),
        ('"x","y"\n"1",0,0\n"2",30,0\n"3",30,40\n"4",0,40', NUMBERS),
        ("Y (m),demand,X (m),Town\n0,5,0,A\n0,6,30,B\n40,7,30,C\n40,8,0,D", LETTERS),
        ("name;x;y\nA;0,5;0\nB;30,5;0\nC;30,5;40\nD;0,5;40", LETTERS),
        ("name;x;y\nA;1.000,5;0\nB;1.030,5;0\nC;1.030,5;40\nD;1.000,5;40", LETTERS),
        ('x,y\n"1,000.5",0\n"1,030.5",0\n"1,030.5",40\n"1,000.5",40', NUMBERS),
        ("x,y\n\u221230,0\n0,0\n0,40\n\u221230,40", NUMBERS),
        ("name,x,y\n,0,0\n,30,0\n,30,40\n,0,40", NUMBERS),
        ("New York 0 0\nNan 30 0\nRio 30 40\nLa Paz 0 40", ("New York", "Nan", "Rio", "La Paz")),
        ("id,x,y\n007,0,0\n8,30,0\n9,30,40\n10,0,40", ("007", "8", "9", "10")),
        (MATRIX_CSV, LETTERS),
        ("Road distances\n" + MATRIX_CSV.replace(",", ";"), LETTERS),
        (MATRIX_CSV.replace(",0", ",-"), LETTERS),
        (MATRIX_CSV.replace(",0", ","), LETTERS),
        (MATRIX_CSV.replace("\nA", "\nE\u0301").replace("A", "É"), tuple("ÉBCD")),
        ("0,30,50,40\n30,0,40,50\n50,40,0,30\n40,50,30,0", NUMBERS),
        ("A,B,C,D\n0,30,50,40\n30,0,40,50\n50,40,0,30\n40,50,30,0", LETTERS),
        (",0,1,2,3\n0,0,30,50,40\n1,30,0,40,50\n2,50,40,0,30\n3,40,50,30,0", (0, 1, 2, 3)),
        (",D,C,B,A\nA,40,50,30,0\nB,50,40,0,30\nC,30,0,40,50\nD,0,30,50,40", LETTERS),
        (",A,B,C,D\nA,0\nB,30,0\nC,50,40,0\nD,40,50,30,0", LETTERS),
        (",A,B,C,D\nA,,30,50,40\nB,,,40,50\nC,,,,30\nD,,,,", LETTERS),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_the_same_rectangle(text, labels):
    problem = read("yard.csv", text)
    assert (problem.distances.tolist(), problem.labels) == (RECTANGLE, labels)


def test_points_are_not_rounded():
    problem = read("tiny.csv", "0,0\n3e-9,0\n3e-9,4e-9")
    assert problem.cost([0, 1, 2]) == pytest.approx(12e-9, abs=0)


def test_a_table_longer_than_the_rows_that_tell_its_layout():
    place = np.arange(230)
    matrix = abs(place[:, None] - place) + np.triu(np.full((230, 230), 0.5), 1)
    text = "\n".join(",".join(map(str, row)) for row in matrix)
    assert np.array_equal(read("long.csv", text).distances, matrix)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("lat,lon\n0,0\n0,-90\n90,0", {}),
        ("stop_lng;stop_lat\n0;0\n-90;0\n0;90", {}),
        ("Latitude,Longitude\n0° N,0° E\n0° N,90° W\n90° N,0° E", {}),
        ("0,0\n0,-90\n90,0", {"geographic": True}),
    ],
)
def test_an_eighth_of_the_globe(text, options):
    problem = read("globe.csv", text, **options)
    assert problem.cost([0, 1, 2]) == pytest.approx(3 * math.pi / 2 * 6371, rel=1e-5)
    assert problem.coordinates.tolist() == [[0, 0], [-90, 0], [0, 90]]  # east is to the right


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (POINTS_CSV.replace("C,30", "C,"), "line 4: x is missing"),
        (POINTS_CSV.replace("A,0", "A,n/a"), "line 2: x must be a number, not 'n/a'"),
        (POINTS_CSV.replace("C,30", "C,NaN"), "line 4: coordinates must be finite"),
        (POINTS_CSV.replace("C,30", "C,30,5"), "line 4: 4 cells, but 3 columns"),
        (POINTS_CSV.replace("C,", '"C,'), "line 4: .* quote is not closed"),
        (POINTS_CSV[:-4], "line 5: y is missing"),
        ("id,x,y\n1,0,0\n2,1,1\n2,5,5", "line 4: number 2 is repeated from line 3"),
        ('x,y\n"1,234",0\n"2,345",1', "line 2: the comma in '1,234' may mark decimals or thou"),
        ("a,b,c\n5,1,2\n9,3,4\n7,5,6\n2,1,1", "line 1: cannot tell which columns"),
        ("from_x,from_y,to_x,to_y\n1,2,3,4\n5,6,7,8", "line 1: 'from_x' and 'to_x' could both"),
        ("lat,lon\n10,10\n139.7,35.7", "line 3: .* is not a latitude"),
        ("x,y\n1,2", "line 2: a tour needs at least 2 points"),
        ("only,words\nin,here", "line 1: found no rows of numbers"),
        (MATRIX_CSV.replace("B,30", "B,-30"), "line 3: a distance must be .* not '-30'"),
        (MATRIX_CSV.replace("B,30", "B,inf"), "line 3: a distance must be .* not 'inf'"),
        (MATRIX_CSV.replace("B,30", "B,nan"), "line 3: a distance must be .* not 'nan'"),
        (MATRIX_CSV.replace("B,30", "B,"), "line 3: distance 1 of this row is missing"),
        (MATRIX_CSV.replace("D,40,50,30,0\n", ""), "line 4: .* not 3 rows of 4. Is the file cut"),
    ],
    ids=lambda value: repr(value)[-40:],
)
def test_an_error_gives_file_line_and_cause(text, message):
    with pytest.raises(ValueError, match=f"^yard.csv, {message}"):
        read("yard.csv", text)


@pytest.mark.parametrize(("last", "n"), [("Total,60,80", 4), ("Mean,15,20", 4), ("Total,7,7", 5)])
def test_a_row_of_totals_is_no_city(last, n):
    with pytest.warns(UserWarning, match="line 6: .* left out" if n == 4 else "taken for a point"):
        assert read("yard.csv", POINTS_CSV + last).n == n


def test_only_the_start_of_a_long_file_decides_its_encoding(monkeypatch):
    text = POINTS_CSV.replace("D", "Köln")
    cut = text.index("ö") + 1  # within that character
    monkeypatch.setattr("sppbo_core.files.source._SAMPLE", cut)
    assert read("a.csv", text).labels[3] == "Köln"
    monkeypatch.setattr("sppbo_core.files.source._SAMPLE", cut - 1)
    with pytest.raises(ValueError, match="line 5: this is not utf-8 text; give the encoding"):
        read("a.csv", text.encode("cp1252"))


def test_a_bundled_instance_needs_no_detection(monkeypatch):
    """A lesson's page would have to fetch the library for it."""
    monkeypatch.setitem(sys.modules, "charset_normalizer", None)
    assert sp.load("berlin52").n == 52


def test_a_code_page_is_guessed_aloud_or_given():
    with pytest.warns(UserWarning, match="If 'Köln' looks wrong, give the encoding"):
        assert read("a.csv", POINTS_CSV.replace("A", "Köln").encode("cp1252")).labels[0] == "Köln"
    with pytest.warns(UserWarning, match="If 'Straße' looks wrong"):
        read("a.csv", POINTS_CSV.replace("name", "Straße").encode("cp1252"))
    polish = POINTS_CSV.replace("A", "Łódź").encode("cp1250")
    assert read("a.csv", polish, encoding="cp1250").labels[0] == "Łódź"
    for encoding in "utf-8", "klingon":
        with pytest.raises(ValueError, match=encoding):
            read("a.csv", polish, encoding=encoding)


def test_a_workbook_with_a_cover_a_title_and_a_margin():
    rows = [[None, name, x + 0.125, y] for name, (x, y) in zip("ABCD", CORNERS, strict=True)]
    data = workbook([["Notes"]], [[None, "Our stops"], [], [None, "name", "x", "y"], *rows])
    problem = read("yard.xlsx", data)
    assert (problem.distances.tolist(), problem.labels) == (RECTANGLE, LETTERS)


def test_a_workbook_of_distances_and_its_errors():
    rows = [[None, *"ABCD"], *([name, *row] for name, row in zip("ABCD", RECTANGLE, strict=True))]
    assert read("yard.xlsx", workbook(rows)).distances.tolist() == RECTANGLE
    with pytest.warns(UserWarning, match="several sheets"):
        read("yard.xlsx", workbook(rows, rows))
    rows[2][1] = "#DIV/0!"
    with pytest.raises(ValueError, match=r"yard\.xlsx, row 3: .* not '#DIV/0!'"):
        read("yard.xlsx", workbook(rows))
