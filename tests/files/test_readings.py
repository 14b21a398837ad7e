"""Files that allow more than one reading: each is read rightly, or the doubt is spoken."""

import ast
import io
import itertools
import math
import re
import warnings

import numpy as np
import openpyxl
import pytest
from files.samples import (
    CORNERS,
    MATRIX_CSV,
    POINTS_CSV,
    RECTANGLE,
    explicit,
    read,
    tsplib,
    workbook,
)
from openpyxl.worksheet._read_only import ReadOnlyWorksheet

import sppbo_core as sp

pytestmark = pytest.mark.filterwarnings("error")

# No row of it is, by chance, the sum, the least or the most of the others.
ROADS = np.array(
    [
        [0, 17, 41, 23, 8],
        [17, 0, 19, 37, 29],
        [41, 19, 0, 13, 31],
        [23, 37, 13, 0, 11],
        [8, 29, 31, 11, 0],
    ]
)
TOWNS = tuple("PQRST")
PAIRS = list(itertools.combinations(range(5), 2))
# The equator at 0° and at 90° W, and the South Pole: each is a quarter of a circle from the others.
QUARTER = math.pi / 2 * 6371.0088
OCTANT = QUARTER * (1 - np.eye(3))


def text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def labelled(rows, left=TOWNS, top=TOWNS):
    return [["", *top], *([name, *row] for name, row in zip(left, rows, strict=True))]


def half(keep, filler):
    """The cells (i, j) to `keep`. A filler of None leaves the others out."""
    rows = [[d if keep(i, j) else filler for j, d in enumerate(r)] for i, r in enumerate(ROADS)]
    return [[cell for cell in row if cell is not None] for row in rows]


def legs(pairs=PAIRS, names=TOWNS):
    return [[names[i], names[j], ROADS[i, j]] for i, j in pairs]


def heard(name, content, **options):
    """The problem, and all warnings as one text."""
    with warnings.catch_warnings(record=True, action="always") as doubts:
        problem = read(name, content, **options)
    return problem, "\n".join(str(doubt.message) for doubt in doubts)


def offered(message):
    """The options that a message offers, as arguments of `load`."""
    calls = re.findall(r": (\w+=[^:]*?) \(--", message)
    trees = [ast.parse(f"f({call})", mode="eval").body for call in calls]
    return [{k.arg: ast.literal_eval(k.value) for k in tree.keywords} for tree in trees]


UPPER, LOWER = half(lambda i, j: j > i, "")[:-1], half(lambda i, j: j < i, "")[1:]
TRIANGLES = {
    "lower": text(half(lambda i, j: j <= i, None)),
    "lower, no diagonal": text(half(lambda i, j: j < i, None)),
    "upper, from the left": text(half(lambda i, j: j >= i, None), " "),
    "upper, from the left, no diagonal": text(half(lambda i, j: j > i, None), "\t"),
    "upper, no diagonal": text(row[1:] for row in UPPER),
    "dashes above": text(half(lambda i, j: j <= i, "-"), " "),
    "dashes below": text(half(lambda i, j: j > i, "–"), ";"),
    "numbered rows": text([i + 1, *row] for i, row in enumerate(half(lambda i, j: j < i, "-"))),
    "a size first": "5\n" + text(half(lambda i, j: j <= i, None), " "),
    "a size, then one matrix": "5\n" + text(ROADS, " "),
    "a size, then a wrapped matrix": "5\n" + text(np.array_split(ROADS.ravel(), 7), " "),
}
NAMED_TRIANGLES = {
    "NA": text(labelled(half(lambda i, j: j <= i, "NA"))),
    "dashes": text(labelled(half(lambda i, j: j < i, "-"))),
    "blank": text(labelled(half(lambda i, j: j < i, ""))),
    "from the left": text(labelled(half(lambda i, j: j >= i, None))),
    "P to S by Q to T": text(labelled([row[1:] for row in UPPER], TOWNS[:-1], TOWNS[1:])),
    "Q to T by P to S": text(labelled([row[:-1] for row in LOWER], TOWNS[1:], TOWNS[:-1])),
    "the same with zeros": text(labelled(np.triu(ROADS)[:-1, 1:], TOWNS[:-1], TOWNS[1:])),
    "no last row": text(labelled(UPPER, TOWNS[:-1])),
    "no first row": text(labelled(LOWER, TOWNS[1:])),
    "labels at the left only": text(labelled(half(lambda i, j: j < i, None))[1:]),
    "legs": text([["from", "to", "km"], *legs()]),
    "legs without a header": text(legs(), " "),
    "legs under other headings": text([["da", "a", "valore"], *legs()], ";"),
    "legs both ways": text([["Origin", "Destination", "d"], *legs(np.ndindex(5, 5))]),
    "legs with an index": text([["", "from", "to", "w"], *([i, *r] for i, r in enumerate(legs()))]),
}


@pytest.mark.parametrize("kind", [*TRIANGLES, *NAMED_TRIANGLES])
def test_the_same_roads_with_no_warning(kind):
    problem = read("roads.txt", (TRIANGLES | NAMED_TRIANGLES)[kind])
    assert np.array_equal(problem.distances, ROADS)
    assert problem.labels == (TOWNS if kind in NAMED_TRIANGLES else (1, 2, 3, 4, 5))


@pytest.mark.parametrize("kept", [np.tril, np.triu])
def test_a_triangle_longer_than_the_rows_that_tell_its_layout(kept):
    place = np.arange(230) ** 2
    matrix = abs(place[:, None] - place)
    rows = [row[kept(np.ones((230, 230), bool))[i]] for i, row in enumerate(matrix)]
    assert np.array_equal(read("long.csv", text(rows)).distances, matrix)


ZEROS = {
    "a.csv": lambda matrix: text(labelled(matrix)),
    "bare.txt": lambda matrix: text(matrix, " "),
    "a.xlsx": lambda matrix: workbook(labelled(matrix.tolist())),
    "a.tsp": lambda matrix: "TYPE: TSP\n" + explicit("FULL_MATRIX", 5, text(matrix, " ")),
}


@pytest.mark.parametrize("kept", [np.tril, np.triu])
@pytest.mark.parametrize("name", ZEROS)
def test_a_triangle_of_zeros_is_filled_in_unless_it_is_meant(name, kept):
    data = ZEROS[name](kept(ROADS))
    problem, doubts = heard(name, data)
    assert np.array_equal(problem.distances, ROADS) and "triangle is all zeros" in doubts
    as_written, confirmed = (read(name, data, **options) for options in offered(doubts))
    assert np.array_equal(as_written.distances, kept(ROADS))
    assert np.array_equal(confirmed.distances, ROADS)


def test_a_tsplib_type_is_believed_and_checked():
    matrix = explicit("FULL_MATRIX", 5, text(np.triu(ROADS), " "))
    with pytest.warns(UserWarning, match="is kept, since the TYPE is ATSP"):
        assert np.array_equal(read("a", "TYPE: ATSP\n" + matrix).distances, np.triu(ROADS))
    lopsided = "TYPE: TSP\n" + explicit("FULL_MATRIX", 3, "0 1 2 3 0 4 5 6 0")
    with pytest.warns(UserWarning, match="not symmetric"):
        assert read("a", lopsided).distances[1, 0] == 3
    with pytest.raises(ValueError, match="from 1 to 2 it is 1, and back it is 3"):
        read("a", lopsided, directed=False)


def test_legs_with_two_measures():
    rows = [["minutes", "from", "to", "km"], *([3 * km, a, b, km] for a, b, km in legs())]
    problem, doubts = heard("legs.csv", text(rows))
    assert np.array_equal(problem.distances, ROADS)
    by_time, confirmed = (read("legs.csv", text(rows), **options) for options in offered(doubts))
    assert np.array_equal(by_time.distances, 3 * ROADS)
    assert np.array_equal(confirmed.distances, ROADS)


def test_legs_between_numbered_places():
    rows = legs(names=range(1, 6))
    assert np.array_equal(read("a.csv", text([["from", "to", "km"], *rows])).distances, ROADS)
    with pytest.warns(UserWarning, match="using legs"):
        assert np.array_equal(read("a.csv", text(rows)).distances, ROADS)


def test_missing_repeated_and_one_way_legs():
    ring = "from,to,km\nA,B,1\nB,C,2\nC,D,4\nD,A,9\n"
    with pytest.warns(UserWarning, match=r"not every leg is listed \(2 missing\)"):
        assert read("a.csv", ring).distances[0].tolist() == [0, 1, 3, 9]
    assert read("a.csv", ring, shape="legs", directed=True).distances[1].tolist() == [15, 0, 2, 6]
    with pytest.warns(UserWarning, match="some legs are listed both ways"):
        assert read("a.csv", ring + "B,A,5", shape="legs").distances[1].tolist() == [5, 0, 2, 6]
    with pytest.warns(UserWarning, match="'C' to 'D' is listed with different lengths"):
        assert read("a.csv", ring + "C,D,3\nC,D,8", shape="legs").distances[2, 3] == 3
    with pytest.warns(UserWarning, match="'Total' is no leg"):
        assert read("a.csv", ring + "Total,,16", shape="legs").labels == tuple("ABCD")
    for row, cause in ("E,F,1", "no path leads"), ("A,C,-1", "line 6: .* '-1'"), ("A,,2", "an end"):
        with pytest.raises(ValueError, match=cause):
            read("a.csv", ring + row)


def test_a_list_may_have_more_legs_than_the_limit_on_places():
    rows = [[f"p{i}", f"p{j}", j - i] for i, j in itertools.combinations(range(180), 2)]
    assert read("a.csv", text(rows)).cost(np.arange(180)) == 2 * 179


@pytest.mark.parametrize("headings", ["id,demand", "km,minutes", "Customer ID,Weight (kg)"])
def test_other_measures_are_no_coordinates(headings):
    data = f"{headings}\n{text(CORNERS)}"
    with pytest.raises(ValueError, match="no coordinates") as refusal:
        read("a.csv", data)
    assert all(repr(heading) in str(refusal.value) for heading in headings.split(","))
    [anyway] = offered(str(refusal.value))
    assert read("a.csv", data, **anyway).distances.tolist() == RECTANGLE


@pytest.mark.parametrize(
    "data",
    [
        "latitudine,longitudine\n0,0\n0,-90\n-90,0",
        "gpslon,gpslat\n0,0\n-90,0\n0,-90",
        "Долгота;Широта\n0;0\n-90;0\n0;-90",
        "a,b\n0° E,0° N\n90° W,0° N\n0° E,90° S",
    ],
)
def test_degrees_under_other_headings(data):
    problem, _ = heard("a.csv", data)
    assert problem.distances == pytest.approx(OCTANT)
    assert problem.coordinates.tolist() == [[0, 0], [-90, 0], [0, -90]]


def test_unknown_headings_are_named_with_each_way_to_read_them():
    data = "pituus,leveys\n0,0\n-90,0\n0,-90"
    problem, doubts = heard("a.csv", data)
    assert problem.distances[0, 1] == 90 and "'pituus'" in doubts and "'leveys'" in doubts
    globe, *_, flat = offered(doubts)
    assert read("a.csv", data, **globe).distances == pytest.approx(OCTANT)
    assert read("a.csv", data, **flat).distances[0, 1] == 90


@pytest.mark.parametrize(
    "data",
    [
        "city,lat,NS,lon,EW\nA,30,N,45,E\nB,30,S,135,W",
        "lat_deg,lat_dir,lon_deg,lon_dir\n30,north,45,east\n30,south,135,west",
        "lat,N/S,lon\n30,N,45\n30,S,-135",
        "Breite;b;Länge;l\n30;N;45;O\n-30;S;135;W",
        "latitud,a,longitud,b\n30,N,45,E\n30,S,135,O",
        "A 30 N 45 E\nB 30 S 135 W",
    ],
)
def test_hemispheres_in_columns_of_their_own(data):
    problem, _ = heard("a.csv", data)
    assert problem.coordinates.tolist() == [[45, 30], [-135, -30]]
    assert problem.distances[0, 1] == pytest.approx(2 * QUARTER)


def test_a_column_of_n_and_s_may_be_something_else():
    data = "city,lat,lon,region\nA,45,9,N\nB,38,9,S"
    problem, doubts = heard("a.csv", data)
    assert problem.coordinates[:, 1].tolist() == [45, 38] and "'region'" in doubts
    assert read("a.csv", data, **offered(doubts)[0]).coordinates[:, 1].tolist() == [45, -38]
    for row, cause in ("-5,N,1,E", "but its hemisphere is N"), ("5,,1,E", "hemisphere .* missing"):
        with pytest.raises(ValueError, match=f"line 3: .*{cause}"):
            read("a.csv", f"lat,NS,lon,EW\n1,S,1,W\n{row}")


def test_a_square_with_other_labels_on_each_side_is_no_table_of_distances():
    data = text(labelled(ROADS + np.arange(5), top="FGHIJ"))
    with pytest.raises(ValueError, match="different labels") as refusal:
        read("a.csv", data)
    assert read("a.csv", data, **offered(str(refusal.value))[0]).labels == TOWNS
    with pytest.warns(UserWarning, match="no column is headed 'P'"):
        assert np.array_equal(read("a.csv", text(labelled(ROADS, top="OQRST"))).distances, ROADS)
    with pytest.raises(ValueError, match="no column is headed 'P'"):
        read("a.csv", text(labelled(ROADS, top="QORST")))
    with pytest.warns(UserWarning, match="the diagonal is not 0"):
        assert np.array_equal(read("a.csv", text(ROADS + np.diag(range(5)))).distances, ROADS)


SUMMARIES = {
    "Total": ROADS.sum(axis=0),
    "Yhteensä": ROADS.sum(axis=0),
    "Min": [8, 17, 13, 11, 8],
    "Suurin": [41, 37, 41, 37, 31],
    "Average": (ROADS.sum(axis=0) / 4).round(1),
}


@pytest.mark.parametrize("sides", ["row", "column", "row and column"])
@pytest.mark.parametrize("word", SUMMARIES)
def test_a_summary_of_distances_is_no_place(word, sides):
    rows, summary = labelled(ROADS), [word, *SUMMARIES[word]]
    if "column" in sides:
        rows = [[*row, cell] for row, cell in zip(rows, summary, strict=True)]
    if "row" in sides:
        rows = [*rows, summary]
    problem, doubts = heard("a.csv", text(rows))
    assert np.array_equal(problem.distances, ROADS) and problem.labels == TOWNS
    assert doubts.count(f"{word!r} sums up the others") == len(sides.split(" and "))
    assert f"{word!r}" in problem.account and "left out" in problem.account


def test_totals_can_be_kept_or_declared():
    total = ROADS.sum(axis=0)
    bordered = np.block([[ROADS, total[:, None]], [total, 0]])
    with pytest.warns(UserWarning, match="sums up the others"):
        assert np.array_equal(read("a.csv", text(bordered)).distances, ROADS)
    assert np.array_equal(read("a.csv", text(bordered), totals=False).distances, bordered)
    assert read("a.csv", text(ROADS), totals=True).n == 4
    assert read("a.csv", POINTS_CSV + "Total,60,80", totals=False).n == 5
    assert read("a.csv", POINTS_CSV + "Rest,7,7", totals=True).distances.tolist() == RECTANGLE


@pytest.mark.parametrize(
    "last", ["Min,0,0\nMax,30,40\nMean,15,20", ",60,80", "Grand Total,60,80", "Total,,"]
)
def test_a_summary_of_points_is_no_place(last):
    with pytest.warns(UserWarning, match="left out"):
        assert read("a.csv", POINTS_CSV + last).distances.tolist() == RECTANGLE


def test_a_place_that_only_resembles_a_summary_stays():
    assert read("a.csv", POINTS_CSV + "Depot,15,20").n == 5
    assert read("a.csv", POINTS_CSV + "Max,7,7").n == 5
    assert read("a.csv", text(1 - np.eye(6))).n == 6
    assert read("a.csv", text(np.pad(ROADS, (0, 1)))).n == 6  # a dummy place makes a tour a path
    with pytest.warns(UserWarning, match="may be a total, but is taken for a point"):
        assert read("a.csv", POINTS_CSV + "E,60,80").n == 5
    grouped = POINTS_CSV.replace("C,", "Subtotal,30,0\nC,")
    with pytest.warns(UserWarning, match="'Subtotal' may be a total"):
        assert read("a.csv", grouped).n == 5
    assert read("a.csv", grouped, totals=True).distances.tolist() == RECTANGLE
    with pytest.warns(UserWarning, match="'Kaikki' sums up"):
        assert read("a.csv", "n,x,y\nA,100,7\nB,250,9\nC,30,1\nKaikki,380,17").n == 3


def test_places_may_be_called_as_axes_are():
    assert read("a.csv", "name,x,y\nx,0,0\ny,3,4\nz,9,1").distances[0, 1] == 5
    assert np.array_equal(read("a.csv", text(labelled(ROADS, "XYZUV", "XYZUV"))).distances, ROADS)


def test_the_header_that_pandas_writes():
    data = "0,1\n" + text(CORNERS)
    problem, doubts = heard("a.csv", data)
    assert problem.distances.tolist() == RECTANGLE
    assert [read("a.csv", data, **options).n for options in offered(doubts)] == [5, 4]
    with pytest.warns(UserWarning, match="first row as data"):
        assert read("grid.csv", "0,1\n1,0\n2,2\n3,1").n == 4
    indexed = ",0,1\n" + text([i, *corner] for i, corner in enumerate(CORNERS))
    for clear in indexed, POINTS_CSV.replace("name,x,y", "0,1,2"):
        assert read("a.csv", clear).distances.tolist() == RECTANGLE
    assert read("a.csv", "0,1,2\n1,5,5\n2,7,1\n3,9,9").labels == (0, 1, 2, 3)
    assert read("a.csv", "2020,2021\n" + text(CORNERS), header=True).n == 4


def test_geo_needs_degrees():
    data = tsplib("GEO", [(100 * x, 100 * y) for x, y in CORNERS])
    with pytest.raises(ValueError, match=r"line 6: .* is not a latitude") as refusal:
        read("a.tsp", data)
    flat, anyway = (read("a.tsp", data, **options) for options in offered(str(refusal.value)))
    assert (flat.distances / 100).tolist() == RECTANGLE and "GEO" in anyway.account


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        ('{"id":1,"box":[1,2,3,4]}\n{"id":2,"box":[5,6,7,9]}', "JSON"),
        ("[\n[0,1,2,3],\n[4,5,6,7]\n]", "JSON"),
        ("[1,2,3,4]\n[5,6,7,9]", "JSON"),
        ('<?xml version="1.0"?>\n<c>1,2,3,4</c>\n<c>5,6,7,9</c>', "XML"),
    ],
)
def test_other_formats_are_refused_by_name(data, kind):
    with pytest.raises(ValueError, match=f"this is {kind}"):
        read("a.csv", data)
    assert read("a.csv", "[2024] stops\n" + POINTS_CSV).n == 4


@pytest.mark.parametrize(("mark", "separator"), [(".", "\t"), (".", ";"), (",", "\t"), (",", ";")])
def test_a_mark_beside_hundreds_stands_for_thousands(mark, separator):
    cells = [[f"{100 * d:,}".replace(",", mark) for d in row] for row in ROADS]
    data = text(labelled(cells), separator)
    problem, doubts = heard("a.txt", data)
    assert np.array_equal(problem.distances, 100 * ROADS) and "mark thousands" in doubts
    decimals, confirmed = (read("a.txt", data, **options) for options in offered(doubts))
    assert decimals.distances[0].tolist() == [0, 1.7, 4.1, 2.3, 800]
    assert np.array_equal(confirmed.distances, 100 * ROADS)


def test_three_decimals_stay_decimals():
    for last in "3", "3.125", "1500":
        assert read("a.csv", f"x,y\n1.125,0\n2.375,0\n{last},0").distances[0, 1] == 1.25
    with pytest.warns(UserWarning, match="taken to mark decimals"):
        assert read("a.csv", "x,y\n1.125,900\n2.375,900").distances[0, 1] == 1.25
    assert read("a.csv", "lat,lon\n1.100,170\n2.200,3.300").coordinates[1].tolist() == [3.3, 2.2]
    mixed = workbook([["x", "y"], [0.5, 0], ["1.000,5", 0]])
    assert read("a.xlsx", mixed, decimal=",").distances[0, 1] == 1000


@pytest.mark.parametrize("name", ["a.txt", "a.dat", "a.csv", "a"])
def test_a_size_and_then_points(name):
    numbered = [[i + 1, *corner] for i, corner in enumerate(CORNERS)]
    for rows in text(CORNERS, " "), text(numbered, "\t"), POINTS_CSV:
        assert read(name, "4\n" + rows).distances.tolist() == RECTANGLE


def test_a_size_that_disagrees_or_a_second_matrix_that_is_missing():
    with pytest.raises(ValueError, match=r"says 5, but 4 points follow\. Is the file cut short"):
        read("a.txt", "5\n" + text(CORNERS, " "))
    with pytest.warns(UserWarning, match="says 5, but 4 places follow"):
        read("a.csv", "5\n" + text(CORNERS))
    one = "5\n" + text(ROADS, " ")
    problem, doubts = heard("a.dat", one)
    assert isinstance(problem, sp.TSP) and "QAPLIB file that is cut short" in doubts
    assert np.array_equal(read("a.dat", one, **offered(doubts)[0]).distances, ROADS)
    with pytest.raises(ValueError, match="needs 50 numbers, but there are only 25"):
        read("a.dat", one, shape="qaplib")
    assert isinstance(read("a.csv", one + text(ROADS, " "), shape="qaplib"), sp.QAP)


@pytest.mark.parametrize("table", [POINTS_CSV, MATRIX_CSV])
@pytest.mark.parametrize(
    "below",
    [
        "\nSurvey",
        "Source: our own survey",
        "* as of 2024",
        "\nVehicles,3\nCapacity,100",
        "\nDepots\nname,x,y\nZ,5,5\nY,7,7",
        "\n" + MATRIX_CSV,
    ],
)
def test_what_stands_below_the_table_is_left_out(table, below):
    rows = [line.split(",") for line in (table + below).splitlines()]
    for name, data in ("a.csv", table + below), ("a.xlsx", workbook(rows)):
        problem, doubts = heard(name, data)
        assert problem.distances.tolist() == RECTANGLE
        assert "the rest is left out" in doubts and "left out" in problem.account


SQUARES = {
    "labelled": MATRIX_CSV,
    "with a corner": "km" + MATRIX_CSV,
    "numbered": ",1,2,3,4\n1,0,30,50,40\n2,30,0,40,50\n3,50,40,0,30\n4,40,50,30,0\n",
    "bare": "0,30,50,40\n30,0,40,50\n50,40,0,30\n40,50,30,0\n",
    "lower triangle": ",A,B,C,D\nA,0\nB,30,0\nC,50,40,0\nD,40,50,30,0\n",
    "no last column": ",A,B,C\nA,-\nB,30\nC,50,40\nD,40,50,30\n",
}


@pytest.mark.parametrize("square", list(SQUARES)[:-1])
@pytest.mark.parametrize(
    "below",
    [
        "\nStop,1,2,3,4\nMinutes,10,15,10,20",
        "\nService\nStop,1,2,3,4\nMinutes,10,15,10,20",
        "\n0,3,5,4\n3,0,4,5\n5,4,0,3\n4,5,3,0",
        "\nVan,7,8,9,10,11,12\nLorry,1,2,3,4,5,6",
    ],
)
def test_a_table_of_numbers_below_a_whole_matrix_is_left_out(square, below):
    content = SQUARES[square] + below
    rows = [line.split(",") for line in content.splitlines()]
    for name, data in ("a.csv", content), ("a.xlsx", workbook(rows)):
        problem, doubts = heard(name, data)
        assert problem.distances.tolist() == RECTANGLE and "the rest is left out" in doubts


@pytest.mark.parametrize("table", [*SQUARES.values(), POINTS_CSV], ids=[*SQUARES, "points"])
def test_a_blank_row_within_a_table_does_not_end_it(table):
    lines = table.splitlines(keepends=True)
    for at in range(1, len(lines)):
        problem = read("a.csv", "".join([*lines[:at], "\n", *lines[at:]]))
        assert problem.distances.tolist() == RECTANGLE


@pytest.mark.parametrize("below", ["E,,", "E", "\nNorth\nE,5,5", "Note: closed\nE,5,5"])
def test_a_place_without_numbers_is_not_dropped_as_a_note(below):
    with pytest.raises(ValueError, match="x is missing"):
        read("a.csv", POINTS_CSV + below)


def test_empty_cells_far_to_the_right_are_not_read(monkeypatch):
    book, file, seen = openpyxl.load_workbook(io.BytesIO(workbook(CORNERS))), io.BytesIO(), []
    for row in range(1, 50):
        book.active.cell(row, 16384).number_format = "0.00"
    book.save(file)
    rows = ReadOnlyWorksheet.iter_rows

    def counted(*arguments, **options):
        for row in rows(*arguments, **options):
            seen.append(len(row))
            yield row

    monkeypatch.setattr(ReadOnlyWorksheet, "iter_rows", counted)
    assert read("a.xlsx", file.getvalue()).distances.tolist() == RECTANGLE
    assert 0 < max(seen) < 1000


def test_a_sheet_that_grows_wide_is_read_whole():
    place = np.arange(270) ** 2
    matrix = abs(place[:, None] - place)
    data = workbook([row[: i + 1].tolist() for i, row in enumerate(matrix)])
    assert np.array_equal(read("a.xlsx", data).distances, matrix)


def test_the_account():
    data = "Our trip\nlon,stop,lat\n0,A,0\n-90,B,0\n0,C,-90\n-90,Total,-90\n"
    assert heard("a.csv", data)[0].account == (
        "3 places; latitude from column 3 ('lat'); longitude from column 1 ('lon'); "
        "labels from column 2 ('stop'); great-circle kilometres; line 6 ('Total') left out"
    )
    assert sp.load("nug12").account == "12 facilities; QAPLIB; the flows, then the distances"


def test_a_refusal_offers_readings_that_load():
    data = "a,b,c\n0,0,7\n30,0,7\n30,40,7\n0,40,7"
    with pytest.raises(ValueError, match=r'columns=\["a", "b"\] \(--columns a,b\)') as refusal:
        read("a.csv", data)
    *_, first, second = (heard("a.csv", data, **o)[0] for o in offered(str(refusal.value)))
    assert first.distances.tolist() == RECTANGLE and second.distances[0].tolist() == [0, 30, 30, 0]
    three = "0,3,5\n1,0,9\n2,4,0"
    with pytest.raises(ValueError, match="several ways") as refusal:
        read("a.csv", three)
    square, points = (read("a.csv", three, **o) for o in offered(str(refusal.value)))
    assert (square.distances[0, 1], points.distances[0, 1]) == (3, 5)


def test_columns_by_heading_or_by_number():
    rows = [[None, "code", "town", "x", "y", "u", "v"]]
    rows += [[None, f"c{i}", f"t{i}", i, i, *corner] for i, corner in enumerate(CORNERS)]
    for columns in ["code", "U", "v"], [2, 6, 7], "2,u,7":
        problem = read("a.xlsx", workbook(rows), columns=columns, metric="euclidean")
        assert (problem.distances.tolist(), problem.labels[0]) == (RECTANGLE, "c0")
    assert read("a.csv", "0,0,0\n2,3,6", columns=[1, 2, 3]).distances[0, 1] == 7


def test_a_sheet_by_name_or_by_number():
    data = workbook(CORNERS, ROADS.tolist())
    problem, doubts = heard("a.xlsx", data)
    assert problem.n == 4
    assert [read("a.xlsx", data, **options).n for options in offered(doubts)] == [5, 4]
    assert read("a.xlsx", data, sheet=2).account.startswith("5 places; sheet 'Sheet1'")
    with pytest.raises(ValueError, match="no sheet 3, only 'Sheet', 'Sheet1'"):
        read("a.xlsx", data, sheet=3)


@pytest.mark.parametrize(
    ("metric", "distance"),
    [("euclidean", 12.5), ("manhattan", 17.5), ("euc_2d", 13), ("MAX_2D", 10)],
)
def test_a_metric_for_any_points(metric, distance):
    for data in "x,y\n0,0\n7.5,10", "lat,lon\n0,0\n7.5,10", tsplib("ATT", [(0, 0), (7.5, 10)]):
        assert read("a", data, metric=metric).distances[0, 1] == distance
    assert sp.load("berlin52", metric=metric).optimum is None


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (POINTS_CSV, {"sheet": 1}, r"sheet=1 \(--sheet 1\) does not apply"),
        (POINTS_CSV, {"directed": True}, "does not apply to a table of points"),
        (MATRIX_CSV, {"metric": "manhattan"}, "does not apply to a table of distances"),
        (MATRIX_CSV, {"columns": ["A", "B"]}, "does not apply to a table of distances"),
        (text(legs()), {"metric": "euclidean"}, "does not apply to a list of legs"),
        (tsplib("EUC_2D", CORNERS), {"columns": [2, 3]}, "does not apply to a TSPLIB file"),
        (tsplib("EUC_2D", CORNERS), {"shape": "legs"}, "does not apply to a TSPLIB file"),
        (explicit("UPPER_ROW", 3, "1 2 3"), {"metric": "ATT"}, "does not apply to a TSPLIB"),
        (explicit("UPPER_ROW", 3, "1 2 3"), {"directed": True}, "only one triangle"),
        ("2\n0 1\n1 0\n0 2\n2 0", {"decimal": ","}, "does not apply to a QAPLIB file"),
        (POINTS_CSV, {"shape": "distances"}, "must be square"),
        ("x,y\n1,a\nb,c\nd,e", {"shape": "distances"}, "no distances beside the labels"),
        (POINTS_CSV, {"shape": "round"}, "shape must be one of"),
        (POINTS_CSV, {"metric": "EUC_3D"}, "needs 3 coordinates"),
        (POINTS_CSV, {"metric": "euclidean", "geographic": True}, "disagree"),
        (POINTS_CSV, {"columns": ["x", "z"]}, "no column 'z'; .* 'name', 'x', 'y'"),
        (POINTS_CSV, {"columns": [0, 1]}, "numbers from 1"),
        (POINTS_CSV, {"columns": ["x", 2]}, "the same column twice"),
        (POINTS_CSV, {"columns": ["name", "x"]}, "2 or 3 columns of numbers"),
        (POINTS_CSV, {"header": "yes"}, "header must be True, False or None"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_an_option_is_obeyed_or_refused(data, options, message):
    with pytest.raises(ValueError, match=message):
        read("mine", data, **options)


@pytest.mark.parametrize(
    "data",
    [
        f"```csv\n{POINTS_CSV}```",
        POINTS_CSV.replace(",", " | ").replace("y\n", "y\n--- | --- | ---\n"),
        POINTS_CSV.replace("y\n", "y\n-,[km],[km]\n"),
        POINTS_CSV.replace("y\n", "y\n,-,-\n"),
        MATRIX_CSV.replace("D\n", "D\n,km,km,km,km\n"),
        ",D,C,B,A\nA,40,50,30,0\nB,50,40,0\nC,30,0\nD,0",
        "Roads in March 2024\n\n0\n30,0\n50,40,0\n40,50,30,0",
    ],
)
def test_the_trimmings_of_a_table(data):
    assert read("a.csv", data).distances.tolist() == RECTANGLE


def test_a_column_of_notes_beside_distances():
    data = MATRIX_CSV.replace("D\n", "D,note\n").replace("0\nC", "0,ferry\nC")
    with pytest.warns(UserWarning, match="'note' holds no distances"):
        assert read("a.csv", data).distances.tolist() == RECTANGLE


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("from,to,km\nA,B,n/a\nA,C,2\nB,C,3", "line 2: a length must be a number"),
        ("from,to,km\nA,B,\nA,C,2\nB,C,3", "line 2: a length is missing"),
        ("0\n30,0\n50,40,0\n,50,30,0", "line 4: distance 1 of this row is missing"),
    ],
)
def test_a_damaged_cell_is_found_on_its_line(data, message):
    with pytest.raises(ValueError, match=message):
        read("a.csv", data)
