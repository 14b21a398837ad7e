"""Problems from arrays, pandas frames and networkx graphs."""

import io
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from files.samples import CORNERS, MATRIX_CSV, POINTS_CSV, RECTANGLE

import sppbo_core as sp

FRAME = pd.DataFrame(RECTANGLE, list("ABCD"), list("ABCD"))


@pytest.mark.parametrize(
    "make",
    [
        lambda: sp.TSP(np.array(RECTANGLE, dtype=np.uint8), labels="ABCD"),
        lambda: sp.TSP(np.array(RECTANGLE) + np.diag([np.inf] * 4), labels=np.array([*"ABCD"])),
        lambda: sp.TSP(FRAME),
        lambda: sp.TSP(FRAME[list("DBAC")]),
        lambda: sp.TSP(pd.read_csv(io.StringIO(MATRIX_CSV))),
        lambda: sp.TSP.from_coordinates(dict(zip("ABCD", CORNERS, strict=True))),
        lambda: sp.TSP.from_coordinates(pd.read_csv(io.StringIO(POINTS_CSV))),
        lambda: sp.TSP.from_coordinates(pd.DataFrame(CORNERS, list("ABCD"))),
        lambda: sp.TSP.from_graph(nx.from_pandas_adjacency(FRAME)),
    ],
)
def test_a_result_keeps_the_labels(make):
    problem = make()
    assert problem.distances.tolist() == RECTANGLE
    result = sp.solve(problem, iterations=10, seed=1)
    assert result.cost == 140
    assert "".join(result.labelled) in "ABCDABC DCBADCB"


def test_the_users_array_is_left_alone():
    mine = np.array(RECTANGLE) + np.eye(4)
    problem = sp.TSP(mine)
    mine[0, 1] = 99
    assert (mine[0, 0], problem.distances[0, 1]) == (1, 30)


def test_a_frames_headings_mean_the_globe():
    problem = sp.TSP.from_coordinates(pd.DataFrame({"lon": [0, 180], "lat": [60, 60]}))
    assert problem.distances[0, 1] == pytest.approx(6371 * np.pi / 3, rel=1e-5)  # over the pole


def test_a_missing_edge_is_the_shortest_path_and_a_given_one_stays():
    roads = nx.Graph()
    roads.add_weighted_edges_from([("A", "B", 0), ("B", "C", 2), ("A", "C", 9), ("C", "D", 4)])
    assert sp.TSP.from_graph(roads).distances[0].tolist() == [0, 0, 9, 6]
    assert sp.TSP.from_graph(roads, weight=None).distances[0].tolist() == [0, 1, 1, 2]


def test_one_way_streets_and_parallel_roads():
    roads = nx.MultiDiGraph()
    roads.add_weighted_edges_from([(0, 1, 5), (0, 1, 1), (1, 2, 2), (2, 0, 4)], weight="km")
    assert sp.TSP.from_graph(roads, "km").distances.tolist() == [[0, 1, 3], [6, 0, 2], [4, 5, 0]]


def test_a_qap_from_graphs():
    talks = nx.Graph([("sales", "boss", {"weight": 5}), ("boss", "lab", {"weight": 1})])
    result = sp.solve(sp.QAP(distances=nx.path_graph("xyz"), flows=talks), iterations=20, seed=1)
    assert (result.cost, result.labelled[1], result.problem.locations) == (12, "boss", (*"xyz",))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: sp.TSP(CORNERS), "square matrix.*TSP.from_coordinates"),
        (lambda: sp.TSP(FRAME.replace(50, np.inf)), r"\['A', 'C'\] is inf.*TSP.from_graph"),
        (lambda: sp.TSP(FRAME.replace(50, np.nan)), r"\['A', 'C'\] is nan"),
        (lambda: sp.TSP([[0, -1], [1, 0]]), r"\[0, 1\] is -1"),
        (lambda: sp.TSP([[0, 1], [1]]), "array of numbers"),
        (lambda: sp.TSP(np.full((3, 3), 1e308)), "scale them down"),
        (lambda: sp.TSP(FRAME.rename(columns={"A": "Z"})), "same labels"),
        (lambda: sp.TSP(RECTANGLE, labels="ABC"), "labels must have 4"),
        (lambda: sp.TSP(nx.path_graph(3)), "use TSP.from_graph"),
        (lambda: sp.TSP.from_coordinates({"A": (0, 0), "B": (np.nan, 1)}), "point 'B'"),
        (lambda: sp.TSP.from_coordinates([(0, 0)]), "from 2 to"),
        (lambda: sp.TSP.from_graph(nx.Graph(["AB", "CD"])), "no path leads from 'A' to 'C'"),
        (lambda: sp.TSP.from_graph(nx.Graph([(1, 2, {"km": 3})])), r"attributes are \['km'\]"),
        (lambda: sp.TSP.from_graph(nx.Graph([(1, 2, {"weight": -3})])), r"edge \(1, 2\)"),
        (lambda: sp.QAP(distances=RECTANGLE, flows=np.eye(3)), "4 rows, but flows has 3"),
        (lambda: sp.QAP(distances=FRAME * 1e200, flows=FRAME * 1e200), "too large"),
    ],
)
def test_an_error_says_what_to_do(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@pytest.mark.parametrize("kept", [np.tril, np.triu])
def test_a_triangle_of_zeros_is_filled_in_unless_it_is_meant(kept):
    triangle = kept(RECTANGLE)
    for data in triangle, pd.DataFrame(triangle):
        with pytest.warns(UserWarning, match="triangle of distances is all zeros"):
            assert sp.TSP(data).distances.tolist() == RECTANGLE
    with pytest.warns(UserWarning, match="a flow in that direction costs nothing"):
        sp.QAP(distances=triangle, flows=triangle.T)
    with warnings.catch_warnings(action="error"):
        assert sp.TSP(triangle, directed=False).distances.tolist() == RECTANGLE
        assert np.array_equal(sp.TSP(triangle, directed=True).distances, triangle)
        roads = nx.DiGraph((i, j, {"weight": d}) for (i, j), d in np.ndenumerate(triangle))
        assert np.array_equal(sp.TSP.from_graph(roads).distances, triangle)
        assert sp.QAP(distances=RECTANGLE, flows=triangle).cost(range(4)) == 10_000


def frame(text, **options):
    return pd.read_csv(io.StringIO(text), **options)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C,D\nA,0,,,\nB,30,0,,\nC,50,40,0,\nD,40,50,30,0",
        ",A,B,C,D\nA,-,30,50,40\nB,-,-,40,50\nC,-,-,-,30\nD,-,-,-,-",
        ",B,C,D\nA,30,50,40\nB,,40,50\nC,,,30",
        ",A,B,C\nB,30,,\nC,50,40,\nD,40,50,30",
    ],
)
def test_a_frame_with_one_triangle(text):
    for problem in sp.TSP(frame(text)), sp.TSP(frame(text, index_col=0)):
        assert (problem.distances.tolist(), problem.labels) == (RECTANGLE, tuple("ABCD"))


def test_a_frames_totals_are_no_places():
    pivot = FRAME.assign(All=120)
    pivot.loc["All"] = pivot.sum()
    with pytest.warns(UserWarning, match="'All' of .* sums up the others"):
        assert sp.TSP(pivot).distances.tolist() == RECTANGLE
        assert sp.QAP(distances=FRAME, flows=pivot).flows.tolist() == RECTANGLE
    with pytest.warns(UserWarning, match="'Total' of the points sums up"):
        assert sp.TSP.from_coordinates(frame(POINTS_CSV + "Total,60,80")).labels == tuple("ABCD")


def test_a_frames_headings_are_weighed():
    with pytest.warns(UserWarning, match="'pituus' and 'leveys' are taken for x and y"):
        assert sp.TSP.from_coordinates(frame("pituus,leveys\n0,0\n3,4")).distances[0, 1] == 5
    antipodes = sp.TSP.from_coordinates(frame("NS,latitudine,EW,lon\nN,30,E,45\nS,30,W,135"))
    assert antipodes.distances[0, 1] == pytest.approx(6371 * np.pi, rel=1e-5)
    with pytest.raises(ValueError, match="'demand', 'price'"):
        sp.TSP.from_coordinates(frame("demand,price\n1,2\n3,4"))
    legs = frame("from,to,km,minutes\n" + "A,B,1,2\nA,C,3,4\nB,C,5,6\n" * 2)
    for make in sp.TSP, sp.TSP.from_coordinates:
        with pytest.raises(ValueError, match=r"list of legs.*TSP\.from_graph"):
            make(legs)
