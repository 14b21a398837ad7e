"""TSPLIB and QAPLIB instances, against distances worked by hand."""

import itertools

import numpy as np
import pytest
from files.samples import MATRIX_TSP, POINTS_TSP, QAP_DAT, RECTANGLE, explicit, read, tsplib

import sppbo_core as sp
from sppbo_core.files import BUNDLED


@pytest.mark.parametrize(
    ("kind", "far", "distance"),
    [
        ("EUC_2D", (1.5e1, 2.0e1), 25),
        ("EUC_2D", (7.5, 10), 13),  # 12.5: halves go up, not to the even side
        ("EUC_3D", (2, 3, 6), 7),
        ("CEIL_2D", (10, 1), 11),
        ("CEIL_2D", (3, 4), 5),
        ("MAN_2D", (3, -4.4), 7),
        ("MAN_3D", (3, -4, 5), 12),
        ("MAX_2D", (3, -4.6), 5),
        ("MAX_3D", (3, 4, -9), 9),
        ("ATT", (30, 40), 16),  # √250 = 15.8
        ("ATT", (30, 10), 10),  # √100, so nothing is added
        ("ATT", (32, 0), 11),  # 10.1 goes up too
        ("GEO", (0, 1.0), 112),  # a degree of the equator is 111.3 km, and 1 is added
        ("GEO", (0, 0.30), 56),  # 30 minutes
        ("GEO", (-0.50, 0), 93),  # 50 minutes south: the degrees are cut off, not rounded
    ],
)
def test_each_edge_weight_type(kind, far, distance):
    problem = read("two.tsp", tsplib(kind, [(0,) * len(far), far]))
    assert problem.distances.tolist() == [[0, distance], [distance, 0]]


@pytest.mark.parametrize(
    ("form", "numbers"),
    [
        ("FULL_MATRIX", "9999 1 2 3 1 9999 4 5\n2 4 9999 6 3 5 6 9999"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_COL", "1\n2\n4\n3\n5\n6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_each_matrix_format(form, numbers):
    problem = read("m.tsp", explicit(form, 4, numbers))
    assert problem.distances.tolist() == [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
    assert problem.coordinates is None


def test_an_asymmetric_matrix_runs_from_row_to_column():
    problem = read("m.atsp", "TYPE: ATSP\n" + explicit("FULL_MATRIX", 3, "inf 1 9 9 -1 0 2 9 1e8"))
    assert (problem.symmetric, problem.cost([0, 1, 2]), problem.cost([2, 1, 0])) == (False, 3, 27)


def test_display_data_is_for_drawing_only():
    drawn = "DISPLAY_DATA_SECTION\n1 0 0\n2 1 0\n3 1 1\n4 0 1\nEOF"
    problem = read("m.tsp", MATRIX_TSP.replace("EOF", drawn))
    assert problem.distances.tolist() == RECTANGLE
    assert problem.coordinates.tolist() == [[0, 0], [1, 0], [1, 1], [0, 1]]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("TYPE: TSP", "TYPE: TSP (a name)"),
        ("EOF\n", ""),
        ("EOF\n", "  EOF\nnotes come after it\n"),
        (": ", " : "),
        (": ", " "),
        ("_SECTION", "_SECTION :"),
        ("\n1 0 0\n2 30 0", "\n0002 3.0e+01 0\n0001 0 0"),
        ("DIMENSION: 4\n", ""),
        ("TYPE: TSP\n", "TYPE: TSP\nNODE_COORD_TYPE: TWOD_COORDS\nEDGE_WEIGHT_FORMAT: FUNCTION\n"),
    ],
)
def test_quirks_change_nothing(old, new):
    problem = read("any.tsp", POINTS_TSP.replace(old, new))
    assert (problem.name, problem.labels) == ("yard", (1, 2, 3, 4))
    assert problem.distances.tolist() == RECTANGLE


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (POINTS_TSP, "DIMENSION: 4", "DIMENSION: 5", r"line 11: DIMENSION is 5, but .* has 4"),
        (POINTS_TSP, "DIMENSION: 4", "DIMENSION: 3", r"line 10: DIMENSION is 3, but .* more"),
        (POINTS_TSP, "DIMENSION: 4", "DIMENSION: four", "line 4: DIMENSION must be a whole"),
        (POINTS_TSP, "3 30 40", "2 30 40", "line 9: node 2 is repeated from line 8"),
        (POINTS_TSP, "3 30 40", "3 nan 40", "line 9: coordinates must be finite"),
        (POINTS_TSP, "3 30 40", "3 30,5 40", "line 9: '30,5' is not a number. Write decimals"),
        (POINTS_TSP, " 40\nEOF\n", "", "line 10: a node needs its number and 2 coordinates"),
        (POINTS_TSP, "TYPE: TSP", "TYPE: CVRP", "line 3: TYPE 'CVRP' is not supported"),
        (POINTS_TSP, "EUC_2D", "XRAY1", "line 5: EDGE_WEIGHT_TYPE 'XRAY1' is not supported"),
        (POINTS_TSP, "EOF", "FIXED_EDGES_SECTION\n1 2\n-1", "line 11: FIXED_EDGES_SECTION is not"),
        (POINTS_TSP, "EDGE_WEIGHT_TYPE: EUC_2D\n", "", r"line \d+: EDGE_WEIGHT_TYPE is missing"),
        (MATRIX_TSP, "\n40 50", "\n-40 50", "line 8: distances must be .* one is -40"),
        (MATRIX_TSP, "\n40 50", "\ninf 50", "line 8: distances must be .* one is inf"),
        (MATRIX_TSP, "\n40 50", "\nNaN 50", "line 8: distances must be .* one is nan"),
        (MATRIX_TSP, "30\nEOF\n", "", "line 8: .* needs 6 numbers, but there are only 5"),
        (MATRIX_TSP, "30\nEOF", "30 7\nEOF", "line 9: .* needs 6 numbers, but there are more"),
        (QAP_DAT, "3 0 4", "3 0 -4", "line 4: flows and distances must be .* one is -4"),
        (QAP_DAT, "20 30 0\n", "", "line 8: .* needs 18 numbers, but there are only 15"),
        (QAP_DAT, "3\n\n", "2\n\n", "line 5: .* needs 8 numbers, but there are more"),
    ],
    ids=lambda value: value[:24],
)
def test_an_error_gives_file_line_and_cause(text, old, new, message):
    with pytest.raises(ValueError, match=f"^mine, {message}"):
        read("mine", text.replace(old, new))


def test_points_that_rounding_ruins():
    with pytest.raises(ValueError, match=r"rounds every distance to 0\. Scale"):
        read("close.tsp", tsplib("EUC_2D", [(0, 0), (0.1, 0.2), (0.3, 0.1)]))
    with pytest.warns(UserWarning, match="whole number up to 1"):
        read("unit.tsp", tsplib("EUC_2D", [(0, 0), (0.9, 0.2), (0.3, 0.1)]))


@pytest.mark.parametrize("scale", [1e-200, 1e-9, 0.25, 2**31, 1e200])
def test_the_search_finds_the_best_tour_at_any_scale(scale):
    numbers = " ".join(repr(scale * d) for d in (30, 50, 40, 40, 50, 30))
    result = sp.solve(read("m.tsp", explicit("UPPER_ROW", 4, numbers)), iterations=20, seed=1)
    assert result.cost == pytest.approx(140 * scale, rel=1e-12, abs=0)


def test_costs_past_32_bits_are_exact():
    flow, distance = 1_000_003, 2_000_003
    problem = read("big.dat", f"2\n0 {flow}\n0 0\n0 {distance}\n{distance} 0")
    assert sp.solve(problem, iterations=1, seed=1).cost == flow * distance


@pytest.mark.parametrize("opening", ["3\n", " 3 440\n", "# a plant\n3\n", "3 "])
def test_qaplib_holds_flows_then_distances(opening):
    problem = read("plant.dat", opening + QAP_DAT[3:])
    assert (problem.flows[1, 0], problem.distances[1, 0]) == (3, 10)
    assert problem.cost([0, 1, 2]) == (1 + 3) * 10 + (2 + 5) * 20 + (4 + 8) * 30


def test_a_qap_counts_its_diagonals():
    problem = read("plant.dat", "2\n1 0\n0 2\n10 0\n0 100")
    assert [problem.cost(p) for p in itertools.permutations(range(2))] == [210, 120]


@pytest.mark.parametrize("name", BUNDLED)
def test_a_bundled_instance(name):
    problem = sp.load(name.upper())
    assert (problem.name, problem.n) == (name, int("".join(filter(str.isdigit, name))))
    assert problem.cost(np.arange(problem.n)) > problem.optimum


def test_an_unknown_name_gets_a_suggestion(tmp_path):
    with pytest.raises(ValueError, match=r"Did you mean rat195\?"):
        sp.load("rat197")
    for path in tmp_path, tmp_path / "absent.tsp":
        with pytest.raises(ValueError, match=path.name):
            sp.load(path)
