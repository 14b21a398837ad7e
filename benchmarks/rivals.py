"""Other Python packages for ant colony optimisation: 10 ants, α = 1, β = 5, no local search.

They keep an evaporating pheromone matrix, which is another algorithm than PACO. All else is left
at their defaults. acopy pins an old networkx but runs on the current one, hence the second line:

    pip install ".[rivals]"
    pip install --no-deps acopy tsplib95
"""

import random
from collections.abc import Callable

import numpy as np

import sppbo_core as sp


def colonyx(problem: sp.TSP, iterations: int, seed: int) -> float:
    from colonyx import AutoColony

    settings = {"n_ants": 10, "alpha": 1.0, "beta": 5.0, "use_two_opt": False}
    colony = AutoColony(mode="aco", n_iterations=iterations, random_state=seed, **settings)
    return problem.cost(colony.fit(problem.distances.copy()).predict())


def scikit_opt(problem: sp.TSP, iterations: int, seed: int) -> float:
    from sko.ACA import ACA_TSP

    vars(np)["int"] = int  # it uses np.int, which NumPy has dropped
    np.random.seed(seed)  # noqa: NPY002 (it draws from the global generator)
    d = problem.distances
    colony = ACA_TSP(
        lambda tour: d[tour, np.roll(tour, -1)].sum(), problem.n, 10, iterations, d, alpha=1, beta=5
    )
    return problem.cost(colony.run()[0])


def acopy(problem: sp.TSP, iterations: int, seed: int) -> float:
    import networkx
    from acopy import Colony, Solver

    random.seed(seed)
    graph = networkx.from_numpy_array(problem.distances)
    best = Solver().solve(graph, Colony(alpha=1, beta=5), gen_size=10, limit=iterations)
    return problem.cost(best.nodes)


def sppbo(problem: sp.TSP, iterations: int, seed: int) -> float:
    return sp.solve(problem, sp.variant(1), iterations, seed, progress=False).cost


SOLVERS: dict[str, Callable[[sp.TSP, int, int], float]] = {
    "sppbo (SPPBO-1, defaults)": sppbo,
    "colonyx": colonyx,
    "scikit-opt": scikit_opt,
    "acopy": acopy,
}
