"""The compiled twin of random search, the hill climber and annealing, on a TSP or a QAP."""

from typing import NamedTuple

import numpy as np

from ..arrays import EMPTY, INCREMENTAL, ITERATIONS, WHOLE, Slots, Terms, Work
from ..jit import entry, inline, u, uniform
from ..qap import assignment_cost
from ..tsp import note_next_cities, tour_length
from .exchanges import careful_change
from .three_opt import reverse

MOVES = "reverse", "relocate", "exchange"  # on a symmetric TSP, an asymmetric one, and a QAP
REVERSE, RELOCATE, EXCHANGE = range(3)
NOTES = "age", "in_vain", "typical", "temperature", "reheat_at"  # as the rivals name them
SAMPLED = 100  # annealing takes its first moves blindly, to learn the size of a typical change
COOLING = 0.1  # over one span, the temperature falls to this share
GAP = 100  # a size that is so many times the next smaller one is taken for a penalty


class Walker(NamedTuple):
    """Random search has no patience, a hill climber no heat, and annealing endless patience."""

    move: int
    tries: int  # evaluations in an iteration
    patience: float  # tries in vain before a restart
    heat: float
    span: float
    has_penalties: bool
    distances: np.ndarray  # for a QAP, these four are those of `exchanges.Layers`
    flows: np.ndarray
    distance_pairs: np.ndarray
    flow_pairs: np.ndarray


@entry
def walk(
    walker: Walker,
    terms: Terms,
    slots: Slots,
    work: Work,
    notes: np.ndarray,
    sizes: np.ndarray,
    log: np.ndarray,
    target: float,
) -> None:
    """One iteration for each row of `log`. Row 0 of `slots` is where it stands, and 1 the best.

    `notes` has a number for each of NOTES, and `sizes` has those of annealing's first changes.
    """
    n = len(work.solution)
    for k, value in enumerate(slots.solution[0]):
        work.solution[k], work.position[value] = value, k
    # In variables, the processor can keep these at hand. In an array it must fetch them again
    # after each write to any other array.
    age, in_vain = int(notes[0]), int(notes[1])
    typical, temperature, reheat_at = notes[2], notes[3], notes[4]
    cost, factor = slots.cost[0], cooling_factor(walker.span, reheat_at)
    has_best, least = slots.born[1] != EMPTY, slots.cost[1]
    for t in range(len(log)):
        slots.counters[ITERATIONS] += 1
        restarts = 0
        for _ in range(walker.tries):
            if age == 0 or in_vain >= walker.patience:
                _shuffle(slots, work)
                cost, age, in_vain = _cost(walker, terms, work), 0, 0
                restarts += 1
            else:
                i = int(uniform(slots.rng) * n)
                count = 2 + int(uniform(slots.rng) * (n - 1))  # positions that the move spans
                change, allowed = _change(walker, terms, work, i, count), 0.0
                if walker.heat > 0 and age <= SAMPLED:
                    typical, allowed = typical + abs(change) / SAMPLED, np.inf
                    sizes[age - 1] = abs(change)
                    if walker.has_penalties and age == SAMPLED:
                        typical = _typical(sizes)
                elif walker.heat > 0:
                    if age - SAMPLED > reheat_at:
                        temperature = walker.heat * typical
                        reheat_at = 2 * reheat_at + walker.span
                        factor = cooling_factor(walker.span, reheat_at)
                    temperature *= factor
                    if 0 < change < 40 * temperature:  # beyond, no ball would allow it
                        allowed = -temperature * np.log(1 - uniform(slots.rng))
                in_vain = 0 if change < 0 else in_vain + 1
                if change <= allowed:
                    _make(walker, work, i, count)
                    cost += change
                    # Beside a huge penalty, the sum had lost its last digits.
                    if walker.has_penalties and -change > cost:
                        cost = _cost(walker, terms, work)
            age += 1
            if not has_best or cost < least:
                cost = _cost(walker, terms, work)  # many changes, added up, may have drifted
                if not has_best or cost < least:
                    _keep(slots, work, 1, cost)
                    has_best, least = True, cost
        slots.counters[WHOLE] += restarts
        slots.counters[INCREMENTAL] += walker.tries - restarts
        log[t, 0], log[t, 1] = least, 1.0
        if least <= target:
            break
    _keep(slots, work, 0, cost)
    notes[0], notes[1] = age, in_vain
    notes[2], notes[3], notes[4] = typical, temperature, reheat_at


@inline
def _typical(sizes: np.ndarray) -> float:
    """The mean size of a change, with penalties counted as 0. See `rivals.penalties.ordinary`."""
    limit = np.inf
    for size in sizes:
        below = above = close = 0
        for other in sizes:
            below, above = below + (0 < other <= size), above + (other > size)
            close += size < other < GAP * size
        if below >= above and not close:
            limit = min(limit, size)
    mean = 0.0
    for size in sizes:
        mean += size / SAMPLED if size <= limit else 0.0
    return mean


@inline
def cooling_factor(span: float, reheat_at: float) -> float:
    """What each try leaves of the temperature. Each round is twice as long as the one before."""
    return COOLING ** (2 / (reheat_at + span))


@inline
def _change(walker: Walker, terms: Terms, work: Work, i: int, count: int) -> float:
    """By how much the move on `count` positions from i would change the cost."""
    s, d, n = work.solution, terms.matrix, len(work.solution)
    j = i + count - 1 if i + count <= n else i + count - 1 - n
    a, b = s[u(i)], s[u(j)]
    if walker.move == EXCHANGE and walker.has_penalties:
        return careful_change(walker.distances, walker.flows, s, i, j)
    if walker.move == EXCHANGE:
        change = walker.distance_pairs[u(i), u(j)] * walker.flow_pairs[a, b]
        for layer in range(len(walker.flows)):
            here, there = walker.distances[layer, u(i)], walker.distances[layer, u(j)]
            leaving, coming = walker.flows[layer, a], walker.flows[layer, b]
            for k in range(n):
                change += (here[k] - there[k]) * (coming[s[k]] - leaving[s[k]])
        return change
    if count == n:  # the same round trip
        return 0.0
    before, after = s[u(i - 1 if i else n - 1)], s[u(j + 1 if j + 1 < n else 0)]
    if walker.move == REVERSE:
        return (d[before, b] + d[a, after]) - (d[before, a] + d[b, after])
    second = s[u(i + 1 if i + 1 < n else 0)]
    added = d[before, second] + d[b, a] + d[a, after]
    return added - (d[before, a] + d[a, second] + d[b, after])


@inline
def _make(walker: Walker, work: Work, i: int, count: int) -> None:
    n = len(work.solution)
    if walker.move == EXCHANGE:
        _swap(work, i, (i + count - 1) % n)
    elif count < n:
        reverse(work, i, count)
        if walker.move == RELOCATE:  # the first city stays last, and the others turn back
            reverse(work, i, count - 1)


@inline
def _swap(work: Work, i: int, j: int) -> None:
    a, b = work.solution[u(i)], work.solution[u(j)]
    work.solution[u(i)], work.solution[u(j)], work.position[b], work.position[a] = b, a, i, j


@inline
def _shuffle(slots: Slots, work: Work) -> None:
    for i in range(len(work.solution)):
        work.solution[i], work.position[i] = i, i
        _swap(work, i, int(uniform(slots.rng) * (i + 1)))


@inline
def _cost(walker: Walker, terms: Terms, work: Work) -> float:
    if walker.move == EXCHANGE:
        return assignment_cost(work, terms)
    note_next_cities(work)
    return tour_length(work, terms.matrix)


@inline
def _keep(slots: Slots, work: Work, row: int, cost: float) -> None:
    for k in range(len(work.solution)):
        slots.solution[row, k] = work.solution[k]
    slots.cost[row], slots.born[row], slots.sce[row] = cost, slots.counters[ITERATIONS], 0
