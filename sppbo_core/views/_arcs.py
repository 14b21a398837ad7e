"""The arcs of a corridor, for both `views.plots` and its twin in the page."""

import numpy as np

from ..problems import QAP

ON_THE_ARCS = "(flow there + flow back) × distance"


def arcs(problem: QAP, solution: np.ndarray) -> list[tuple[int, int, float, str]]:
    """Each pair of locations with a flow, its share of the greatest, and its term of the cost."""
    flows, d = problem.flows[np.ix_(solution, solution)], problem.distances
    both = np.triu(abs(flows) + abs(flows.T), 1)
    return [
        (a, b, both[a, b] / both.max(), f"({flows[a, b]:g} + {flows[b, a]:g}) × {d[a, b]:g}")
        for a, b in np.argwhere(both).tolist()
    ]
