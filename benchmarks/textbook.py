"""The baseline: the loop that a textbook gives, jitted. Its weights never change."""

import numba
import numpy as np

import sppbo_core as sp


@numba.njit(nogil=True)
def _create(weight: np.ndarray, d: np.ndarray, f: np.ndarray, tour: bool, count: int) -> float:
    n, best = len(weight), np.inf
    s, free, wheel = np.empty(n, np.int64), np.empty(n), np.empty(n)
    for _ in range(count):
        free[:] = 1.0
        for step in range(n):
            if tour and step == 0:
                j = np.random.randint(n)  # noqa: NPY002 (numba's own generator)
            else:
                row, total = weight[s[step - 1] if tour else step], 0.0
                for j in range(n):
                    total += row[j] * free[j]
                    wheel[j] = total
                x = np.random.random() * total  # noqa: NPY002
                j = np.searchsorted(wheel, x, side="right")
            s[step], free[j] = j, 0.0
        cost = 0.0
        for i in range(n):
            if tour:
                cost += d[s[i - 1], s[i]]
            else:
                for j in range(n):
                    cost += d[i, j] * f[s[i], s[j]]
        best = min(best, cost)
    return best


def arguments(problem: sp.TSP | sp.QAP) -> tuple[np.ndarray, np.ndarray, np.ndarray, bool]:
    """Eq. 5's weights as a dense matrix, for the populations that SPPBO-1 has after a while."""
    run = sp.Run(problem, seed=1).step(200, progress=False)
    tau = np.full((problem.n, problem.n), problem.default_w_r)
    for _, weight, solution in run.members(0):
        tau[np.arange(problem.n)[:, None], problem.components(solution)] += weight
    eta = np.array([problem.eta(i) for i in range(problem.n)])
    flows = problem.flows if isinstance(problem, sp.QAP) else problem.distances
    return tau * eta**problem.default_beta, problem.distances, flows, isinstance(problem, sp.TSP)


def create(arguments: tuple[np.ndarray, np.ndarray, np.ndarray, bool], count: int) -> float:
    """Create and cost `count` solutions, and give the best cost."""
    return _create(*arguments, count)
