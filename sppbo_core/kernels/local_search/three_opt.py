"""Local search for the TSP: take two or three legs out of a tour, and join the pieces better.

With two legs that is 2-opt. With three it includes Or-opt, which moves a stretch of cities
elsewhere. A move is built as a chain, after Lin and Kernighan (1973): drop the leg t1–t2, add
t2–t3, drop t3–t4, add t4–t5, drop t5–t6, and close with t6–t1. Two things keep it quick:

- Neighbour lists. A chain is worth going on with only while it has dropped more than it has added,
  so t3 and t5 are looked for among the nearest cities, and seldom far down that list. But all
  of a list may lie in one town. So for a tour that beats the best so far, the search goes on past
  the list's end, through all cities.
- Don't-look bits. A city is looked at only while it is awake. It falls asleep when no chain from it
  helps, and wakes when one of its legs changes.

The tour is `work.solution`, and `work.position` says where each city is in it.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import EMPTY, INCREMENTAL, Slots, Work
from ..jit import entry, inline, signed, u
from ..tsp import note_next_cities, tour_length

# A move must save more than rounding could feign, or two moves might undo each other for ever.
_SURELY = 1 - 2e-15
_BLOCK = 256  # cities that are ruled out in one go


class Roads(NamedTuple):
    symmetric: bool
    distances: np.ndarray
    near: np.ndarray  # for each city the nearest others, nearest first
    near_distance: np.ndarray
    past_the_lists: bool  # whether a tour that beats the best so far is searched beyond them


class Chain(NamedTuple):
    """A move in the making. t2 is the city after t1 if `way` is 1, and the one before if −1."""

    t1: int
    t2: int
    t3: int
    t4: int
    way: int
    has_loop: bool  # whether t2 … t3 is now a loop of its own
    dropped: float  # the length of t1–t2 and t3–t4
    added: float  # the length of t2–t3


class Awake(NamedTuple):
    """The cities that are still to be looked at."""

    stack: np.ndarray  # how many they are, and then the cities
    holds: np.ndarray  # for each city, whether it is on the stack


@entry
def improve_tours(
    roads: Roads, awake: Awake, slots: Slots, work: Work, first: int, end: int
) -> None:
    """Improve the tours in these rows, and note their lengths."""
    n, best = len(work.solution), len(slots.cost) - 1
    for row in range(first, end):
        for k, city in enumerate(slots.solution[row]):
            work.solution[k], work.position[city] = city, k
        all_awake, far = slots.born[best] == EMPTY, False
        if not all_awake:
            _wake_where_it_differs(roads, awake, work, slots.solution[best])
        while True:
            for city in range(n * all_awake):
                _wake(awake, city)
            moved = False
            while awake.stack[0]:
                city = awake.stack[awake.stack[0]]
                awake.stack[0], awake.holds[city] = awake.stack[0] - 1, False
                moved |= _move_from(roads, awake, slots, work, city, far)
            note_next_cities(work)
            slots.cost[row] = tour_length(work, roads.distances)
            # A tour that beats the best so far is searched until no city at all has a move.
            is_record = slots.born[best] == EMPTY or slots.cost[row] < slots.cost[best]
            if not is_record or (all_awake and not moved and far == roads.past_the_lists):
                break
            all_awake, far = True, roads.past_the_lists
        for k in range(n):
            slots.solution[row, k] = work.solution[k]


@inline
def _wake_where_it_differs(roads: Roads, awake: Awake, work: Work, best: np.ndarray) -> None:
    """Where the tour agrees with the best so far, there is most likely nothing to gain."""
    before = best[-1]
    for city in best:
        turned = roads.symmetric and _beside(work, city, 1) == before
        if _beside(work, before, 1) != city and not turned:
            _wake(awake, before)
            _wake(awake, city)
        before = city


@inline
def _move_from(roads: Roads, awake: Awake, slots: Slots, work: Work, t1: int, far: bool) -> bool:
    """Make the first move that shortens the tour and starts at t1, if there is one.

    On one-way roads no piece may be turned round. That leaves one kind of move, in which two
    neighbouring pieces change places. `far` lets the search go on past the neighbour lists.
    """
    d, listed, closings_known = roads.distances, roads.near.shape[1], False
    for way in range(-1, 2 if roads.symmetric else 0, 2):
        t2 = _beside(work, t1, way)
        for rank in range(listed + len(d) * far):
            t3, added = _candidate(roads, t2, rank)
            if added >= d[u(t2), u(t1)]:
                if rank < listed:  # the list is in order, and all other cities are further still
                    break
                continue
            for side in range(0 if roads.symmetric else 1, 2):
                t4 = _beside(work, t3, way if side else -way)
                dropped = d[u(t2), u(t1)] + d[u(t4), u(t3)]
                if side == 0:  # the chain can be closed already: 2-opt
                    slots.counters[INCREMENTAL] += 1
                    if added + d[u(t4), u(t1)] < _SURELY * dropped:
                        _flip(awake, work, t1, t2, t4, t3)
                        return True
                chain = Chain(t1, t2, t3, t4, way, t4 == _beside(work, t3, way), dropped, added)
                t5, t6 = _near_third_leg(roads, slots, work, chain)
                if t5 < 0 and far and added + roads.near_distance[u(t4), listed - 1] < dropped:
                    if not closings_known:
                        _note_closings(roads, work, t1)
                        closings_known = True
                    t5, t6 = _far_third_leg(roads, slots, work, chain)
                if t5 >= 0:
                    _rejoin(roads, awake, work, chain, t5, t6)
                    return True
    return False


@inline
def _candidate(roads: Roads, city: int, rank: int) -> tuple[int, float]:
    """A city that a new leg from `city` might lead to, and the length of that leg.

    First come those on its list, nearest first. Then come all n cities by their numbers, and those
    that are too near to have been left off the list count as infinitely far.
    """
    listed = roads.near.shape[1]
    if rank < listed:
        return signed(roads.near[u(city), u(rank)]), roads.near_distance[u(city), u(rank)]
    other = rank - listed
    leg = roads.distances[u(city), u(other)]
    is_new = other != city and leg >= roads.near_distance[u(city), u(listed - 1)]
    return other, leg if is_new else np.inf


@inline
def _near_third_leg(roads: Roads, slots: Slots, work: Work, chain: Chain) -> tuple[int, int]:
    """A leg t5–t6 with which the chain closes into one shorter tour, or (−1, −1)."""
    for rank in range(roads.near.shape[1]):
        t5, leg = signed(roads.near[u(chain.t4), rank]), roads.near_distance[u(chain.t4), rank]
        if chain.added + leg >= chain.dropped:
            break
        t6 = _last_city(roads, slots, work, chain, t5, chain.added + leg)
        if t6 >= 0:
            return t5, t6
    return -1, -1


@inline
def _far_third_leg(roads: Roads, slots: Slots, work: Work, chain: Chain) -> tuple[int, int]:
    """The same among all cities. One sum rules out nearly every one of them."""
    legs, closings, room = roads.distances[u(chain.t4)], work.balls, chain.dropped - chain.added
    for start in range(0, len(legs), _BLOCK):
        end, tried, hopeful = min(start + _BLOCK, len(legs)), 0, 0
        for t5 in range(start, end):  # with no branch in it, this loop vectorises
            tried += legs[u(t5)] < room
            hopeful += (legs[u(t5)] < room) & (legs[u(t5)] + closings[u(t5)] < room)
        slots.counters[INCREMENTAL] += tried
        for t5 in range(start, end if hopeful else start):
            leg = legs[u(t5)]
            if leg < room and leg + closings[u(t5)] < room and t5 != chain.t4:
                t6 = _last_city(roads, slots, work, chain, t5, chain.added + leg)
                if t6 >= 0:
                    return t5, t6
    return -1, -1


@inline
def _note_closings(roads: Roads, work: Work, t1: int) -> None:
    """For each t5, the least by which dropping t5–t6 and adding t6–t1 can lengthen the tour."""
    d = roads.distances
    for t5 in range(len(d)):
        before, after = u(_beside(work, t5, -1)), u(_beside(work, t5, 1))
        work.balls[t5] = min(d[before, u(t1)] - d[before, t5], d[after, u(t1)] - d[after, t5])


@inline
def _last_city(roads: Roads, slots: Slots, work: Work, chain: Chain, t5: int, longer: float) -> int:
    """A t6 beside t5 that closes the chain with a gain, or −1. `longer` is all that it adds."""
    t1, t2, t3, t4, way, has_loop, dropped, _ = chain
    d, inside = roads.distances, _steps(work, t2, t5, way) <= _steps(work, t2, t3, way)
    for side in range(2):
        t6 = _beside(work, t5, -way if side else way)
        if has_loop:
            closes = inside and (side == 0 or (roads.symmetric and t5 != t2))
        else:
            closes = t5 != t3 and inside == (side == 0)
        if closes and t6 != t4:
            slots.counters[INCREMENTAL] += 1
            if longer + d[u(t6), u(t1)] < _SURELY * (dropped + d[u(t6), u(t5)]):
                return t6
    return -1


@inline
def _rejoin(roads: Roads, awake: Awake, work: Work, chain: Chain, t5: int, t6: int) -> None:
    """Carry out a chain with three legs, as two or three flips."""
    t1, t2, t3, t4, way, has_loop, _, _ = chain
    if not has_loop:
        _flip(awake, work, t1, t2, t4, t3)
        _flip(awake, work, t1, t4, t6, t5)
    elif t6 != _beside(work, t5, way):  # t1 [t2 … t6] [t5 … t3] t4: both pieces turn round
        _flip(awake, work, t1, t2, t6, t5)
        _flip(awake, work, t2, t5, t3, t4)
    else:  # t1 [t2 … t5] [t6 … t3] t4: they change places
        _flip(awake, work, t1, t2, t3, t4)
        _flip(awake, work, t1, t3, t6, t5)
        _flip(awake, work, t3, t5, t2, t4)
    if not roads.symmetric and _beside(work, t2, 1) != t3:  # the flips left it backwards
        reverse(work, 0, len(work.solution))


@inline
def _flip(awake: Awake, work: Work, a: int, b: int, c: int, d: int) -> None:
    """Turn a b … c d into a c … b d. Turning round all the rest gives the same tour."""
    _wake(awake, a)
    _wake(awake, b)
    _wake(awake, c)
    _wake(awake, d)
    if _beside(work, a, 1) != b:
        b, c, d = c, b, a
    n, count = len(work.solution), _steps(work, b, c, 1) + 1
    start, count = (b, count) if 2 * count <= n else (d, n - count)
    reverse(work, signed(work.position[u(start)]), count)


@inline
def reverse(work: Work, start: int, count: int) -> None:
    """Turn round `count` cities from the position `start` on, past the end if need be."""
    n = len(work.solution)
    low, high = start, (start + count - 1) % n
    for _ in range(count // 2):
        a, b = work.solution[u(low)], work.solution[u(high)]
        work.solution[u(low)], work.solution[u(high)] = b, a
        work.position[b], work.position[a] = low, high
        low, high = (low + 1 if low + 1 < n else 0), (high - 1 if high else n - 1)


@inline
def _beside(work: Work, city: int, way: int) -> int:
    """The next city if `way` is 1, and the one before if it is −1."""
    n, k = len(work.solution), signed(work.position[u(city)]) + way
    return signed(work.solution[u(n - 1 if k < 0 else 0 if k == n else k)])


@inline
def _steps(work: Work, a: int, b: int, way: int) -> int:
    """How many legs lead from city a to city b, going that way."""
    steps = way * (signed(work.position[u(b)]) - signed(work.position[u(a)]))
    return steps + len(work.solution) if steps < 0 else steps


@inline
def _wake(awake: Awake, city: int) -> None:
    if not awake.holds[u(city)]:
        awake.stack[0] += 1
        awake.stack[u(awake.stack[0])], awake.holds[u(city)] = city, True
