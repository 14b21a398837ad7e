"""Local search for the QAP: exchange two facilities for as long as that lowers the cost.

`burden[i, a]` is what facility a would pay at location i for its flows to all facilities where they
are now. With it, the change that an exchange makes takes six numbers rather than a sum over n. An
exchange that is made then changes each entry by one product.

With fractions or with huge numbers, those entries are rounded, and a penalty of 10¹⁵ drowns the
rest of its row. So a change that rounding could account for is added up afresh: `careful_change`.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import INCREMENTAL, Slots, Terms, Work
from ..jit import entry, inline, u
from ..qap import assignment_cost


class Layers(NamedTuple):
    """The matrices, with a layer for the flows out and one for the flows in.

    If either matrix is symmetric, one layer holds both.
    """

    distances: np.ndarray
    flows: np.ndarray
    distance_pairs: np.ndarray  # d_ii + d_jj − d_ij − d_ji
    flow_pairs: np.ndarray  # likewise. Their product mends what `burden` miscounts in an exchange
    # Rounding may have put burden[i, a] off by doubt[i] · largest_flow[a].
    doubt: np.ndarray
    largest_flow: np.ndarray
    most_doubt: float  # the most by which it may have put any change off; 0 for whole numbers
    least_gain: float  # 0, except in revision 1, which passes over all gains that are in doubt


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
    partner, least = i, layers.most_doubt - layers.least_gain
    if layers.most_doubt == 0:
        # To exchange i with itself changes nothing, so it cannot win. This loop takes most of the
        # time, and stepping over i would make it a tenth slower.
        return _least_change(layers, burden, s, i, 0, len(s), partner, least)[0]
    partner, least = _least_change(layers, burden, s, i, 0, i, partner, least)
    partner, least = _least_change(layers, burden, s, i, i + 1, len(s), partner, least)
    if partner == i or least < -layers.most_doubt:
        return partner
    partner, least = i, 0.0  # the best change may be mere rounding, so look again more closely
    for j in range(len(s)):
        change = _change(layers, burden, s, i, j)
        flow = layers.largest_flow[s[u(i)]] + layers.largest_flow[s[j]]
        if j != i and abs(change) < (layers.doubt[u(i)] + layers.doubt[j]) * flow:
            change = careful_change(layers.distances, layers.flows, s, i, j)
        if change < least:
            partner, least = j, change
    return partner


@inline
def _least_change(
    layers: Layers,
    burden: np.ndarray,
    s: np.ndarray,
    i: int,
    first: int,
    end: int,
    partner: int,
    least: float,
) -> tuple[int, float]:
    """The best partner for i from `first` to before `end`, unless the one given is as good."""
    for j in range(first, end):
        change = _change(layers, burden, s, i, j)
        if change < least:
            partner, least = j, change
    return partner, least


@inline
def _change(layers: Layers, burden: np.ndarray, s: np.ndarray, i: int, j: int) -> float:
    a, b = s[u(i)], s[u(j)]
    change = burden[u(i), b] - burden[u(i), a] + (burden[u(j), a] - burden[u(j), b])
    return change + layers.distance_pairs[u(i), u(j)] * layers.flow_pairs[a, b]


@inline
def careful_change(
    distances: np.ndarray, flows: np.ndarray, s: np.ndarray, i: int, j: int
) -> float:
    """What the exchange of locations i and j does to the cost, or 0 if that is mere rounding.

    Each term is a true part of the change, so a penalty that it leaves alone plays no part.
    """
    a, b, change, size = s[u(i)], s[u(j)], 0.0, 0.0
    for layer in range(len(flows)):
        here, there = distances[layer, u(i)], distances[layer, u(j)]
        leaving, coming = flows[layer, a], flows[layer, b]
        for k in range(len(s)):
            if k == i:  # the flows that stay within a facility, which the layers hold twice
                term = (here[u(i)] - there[u(j)]) * (coming[b] - leaving[a]) / 2
            elif k == j:  # the flows between the two, likewise
                term = (here[u(j)] - there[u(i)]) * (coming[a] - leaving[b]) / 2
            else:
                term = (here[k] - there[k]) * (coming[s[k]] - leaving[s[k]])
            change, size = change + term, size + abs(term)
    return change if abs(change) > 2.3e-16 * (len(s) + 2) * size else 0.0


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
