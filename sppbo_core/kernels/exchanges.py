"""Local search for the QAP: exchange two facilities for as long as that lowers the cost.

`burden[i, a]` is what facility a would pay at location i for its flows to all facilities where they
are now. With it, the change that an exchange makes takes six numbers rather than a sum over n. An
exchange that is made then changes each entry by one product.
"""

from typing import NamedTuple

import numpy as np

from ..problems.qap import Terms
from .arrays import INCREMENTAL, Slots, Work
from .jit import entry, inline, u
from .qap import assignment_cost


class Layers(NamedTuple):
    """The matrices, with a layer for the flows out and one for the flows in.

    If either matrix is symmetric, one layer holds both.
    """

    distances: np.ndarray
    flows: np.ndarray
    distance_pairs: np.ndarray  # d_ii + d_jj − d_ij − d_ji
    flow_pairs: np.ndarray  # likewise. Their product mends what `burden` miscounts in an exchange
    noise: float  # a smaller gain may be mere rounding


@entry
def improve_assignments(
    layers: Layers, terms: Terms, burden: np.ndarray, slots: Slots, work: Work, first: int, end: int
) -> None:
    """Improve the assignments in these rows, and note their costs."""
    s, n = work.solution, len(work.solution)
    for row in range(first, end):
        burden[:] = 0.0
        for j in range(n):
            s[j] = slots.solution[row, j]
            for layer in range(len(layers.flows)):
                _add(burden, layers.distances[layer, j], layers.flows[layer, s[j]])
        # Until every location has been tried in vain. Rounding must not keep it going for ever.
        i, in_vain = 0, 0
        for _ in range(1000 * n):
            j = _best_partner(layers, burden, s, i)
            slots.counters[INCREMENTAL] += n - 1
            if j != i:
                _exchange(layers, burden, work, i, j)
            i, in_vain = (i + 1 if i + 1 < n else 0), (0 if j != i else in_vain + 1)
            if in_vain == n:
                break
        for j in range(n):
            slots.solution[row, j], work.position[s[j]] = s[j], j
        slots.cost[row] = assignment_cost(work, terms)


@inline
def _best_partner(layers: Layers, burden: np.ndarray, s: np.ndarray, i: int) -> int:
    """The location with which i would exchange most profitably, or i itself."""
    a, partner, least = s[u(i)], i, -layers.noise
    for j in range(len(s)):
        b = s[j]
        change = burden[u(i), b] - burden[u(i), a] + (burden[j, a] - burden[j, b])
        change += layers.distance_pairs[u(i), j] * layers.flow_pairs[a, b]
        if change < least:
            partner, least = j, change
    return partner


@inline
def _exchange(layers: Layers, burden: np.ndarray, work: Work, i: int, j: int) -> None:
    s, n = work.solution, len(work.solution)
    further, more = work.balls[:n], work.balls[n:]
    for layer in range(len(layers.flows)):
        for k in range(n):
            further[k] = layers.distances[layer, u(i), k] - layers.distances[layer, u(j), k]
            more[k] = layers.flows[layer, s[u(j)], k] - layers.flows[layer, s[u(i)], k]
        _add(burden, further, more)
    s[u(i)], s[u(j)] = s[u(j)], s[u(i)]


@inline
def _add(burden: np.ndarray, distances: np.ndarray, flows: np.ndarray) -> None:
    for i in range(len(distances)):
        distance, row = distances[i], burden[i]
        if distance != 0:
            for a in range(len(flows)):
                row[a] += distance * flows[a]
