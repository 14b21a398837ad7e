"""What a user would pick instead. Each takes a problem, seconds and a seed, and gives a solution.

A solver that cannot be told when to stop is started again until the time is up. Its last start
counts, even if it ends late. Install them with `pip install -e ".[solvers]"`.
"""

import time
from collections.abc import Callable
from typing import Any

import networkx as nx
import numpy as np
from scipy.optimize import quadratic_assignment

import sppbo_core as sp


def sppbo(problem: Any, seconds: float, seed: int) -> Any:
    return sp.solve(problem, seed=seed, seconds=seconds, improve=True, progress=False).solution


def restarted(problem: Any, seconds: float, start: Callable[[], Any]) -> Any:
    end, found = time.perf_counter() + seconds, [start()]
    while time.perf_counter() < end:
        found.append(start())
    return min(found, key=problem.cost)


def lkh(problem: sp.TSP, seconds: float, seed: int) -> Any:
    import elkai

    rng = np.random.default_rng(seed)

    def start() -> Any:  # elkai takes no seed, so we shuffle the cities
        order = rng.permutation(problem.n)
        distances = problem.distances[np.ix_(order, order)].astype(int).tolist()
        return order[elkai.DistanceMatrix(distances).solve_tsp(runs=1)[:-1]]

    return restarted(problem, seconds, start)


def or_tools(problem: sp.TSP, seconds: float, seed: int) -> Any:
    """Guided local search, which its manual recommends."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    depot = int(np.random.default_rng(seed).integers(problem.n))
    manager = pywrapcp.RoutingIndexManager(problem.n, 1, depot)
    model = pywrapcp.RoutingModel(manager)
    costs = model.RegisterTransitMatrix(problem.distances.astype(int).tolist())
    model.SetArcCostEvaluatorOfAllVehicles(costs)
    how = pywrapcp.DefaultRoutingSearchParameters()
    how.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    how.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    how.time_limit.FromMilliseconds(round(1000 * seconds))
    found, stops = model.SolveWithParameters(how), [model.Start(0)]
    while len(stops) < problem.n:
        stops.append(found.Value(model.NextVar(stops[-1])))
    return [manager.IndexToNode(stop) for stop in stops]


def _graph(problem: sp.TSP) -> Any:
    graph = nx.empty_graph(problem.n)
    pairs = zip(*np.triu_indices(problem.n, 1), strict=True)
    graph.add_weighted_edges_from((int(a), int(b), problem.distances[a, b]) for a, b in pairs)
    return graph


def christofides(problem: sp.TSP, seconds: float, seed: int) -> Any:
    """It has no randomness, so it runs once."""
    return nx.approximation.christofides(_graph(problem))[:-1]


def networkx_search(name: str) -> Callable[..., Any]:
    def solve(problem: sp.TSP, seconds: float, seed: int) -> Any:
        graph, rng = _graph(problem), np.random.default_rng(seed)

        def start() -> Any:
            source, own_seed = int(rng.integers(problem.n)), int(rng.integers(2**31))
            search = getattr(nx.approximation, name)
            return search(graph, "greedy", source=source, seed=own_seed)[:-1]

        return restarted(problem, seconds, start)

    return solve


def scipy_search(method: str, **options: Any) -> Callable[..., Any]:
    def solve(problem: sp.QAP, seconds: float, seed: int) -> Any:
        how = options | {"rng": np.random.default_rng(seed)}
        matrices = problem.distances, problem.flows
        return restarted(
            problem, seconds, lambda: quadratic_assignment(*matrices, method, how).col_ind
        )

    return solve


SOLVERS = {
    sp.TSP: {
        "sppbo": sppbo,
        "LKH": lkh,
        "OR-Tools": or_tools,
        "networkx, Christofides": christofides,
        "networkx, annealing": networkx_search("simulated_annealing_tsp"),
        "networkx, threshold": networkx_search("threshold_accepting_tsp"),
    },
    sp.QAP: {
        "sppbo": sppbo,
        "scipy, FAQ": scipy_search("faq", P0="randomized"),
        "scipy, 2-opt": scipy_search("2opt"),
    },
}
