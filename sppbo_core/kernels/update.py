"""The paper's update_P, for the four rules of `rules.py`."""

from .arrays import BEST, DIVERSE, EMPTY, OWN_RULE, REMOVE_WORST, Layout, Slots, Tables, Work
from .jit import inline, u


@inline
def update(T: Tables, L: Layout, S: Slots, W: Work, s: int) -> None:
    rule, first, last, new = L.rule[s], L.first[s], L.first[s + 1], L.first[-1]
    if rule == OWN_RULE:  # Python sees to it
        return
    leaver = first  # the oldest or the worst; but an empty row before either
    for row in range(first + 1, last):
        older = S.born[row] < S.born[leaver]
        by_cost = (rule == BEST) | (rule == REMOVE_WORST)
        if by_cost and min(S.born[row], S.born[leaver]) != EMPTY and S.cost[row] != S.cost[leaver]:
            older = S.cost[row] > S.cost[leaver]
        if older:
            leaver = row

    entrant, least = -1, 0
    for row in range(new + L.low[s], new + L.high[s]):
        common = 0
        if rule == DIVERSE:
            for member in range(first, last):
                if member != leaver and S.born[member] != EMPTY:
                    common += in_common(T, S, W, row, member)
        if entrant < 0 or common < least or (common == least and S.cost[row] < S.cost[entrant]):
            entrant, least = row, common
    if rule == BEST and S.born[leaver] != EMPTY and S.cost[entrant] >= S.cost[leaver]:
        return

    copy_row(S, entrant, leaver)
    link(T, S, W, leaver)
    S.clock[1] += L.high[s] - L.low[s] - 1  # messages


@inline
def link(T: Tables, S: Slots, W: Work, row: int) -> None:
    """Write out what the solution in this row counts for. A second link that it lacks pulls 0."""
    solution, to, pull = S.solution[row], W.link[row], W.pull[row]
    if T.tour:
        before, i = solution[-2], solution[-1]
        for after in solution:
            other = before if T.sides == 2 else i
            to[0, i], pull[0, i] = after, T.heuristic[i, after]
            to[1, i], pull[1, i] = other, T.heuristic[i, other]
            before, i = i, after
    elif not T.flat:
        for location in range(len(solution)):
            j = solution[location]
            to[0, location], pull[0, location] = j, T.heuristic[location, j]


@inline
def in_common(T: Tables, S: Slots, W: Work, row: int, member: int) -> int:
    """`Member.shared`: in how many components a newcomer has a value that a member counts for."""
    solution, count = S.solution[row], 0
    if T.tour:
        i = solution[-1]
        for after in solution:
            count += (W.link[member, 0, i] == after) | (W.link[member, 1, i] == after)
            i = after
    else:
        for location in range(len(solution)):
            count += solution[location] == S.solution[member, location]
    return count


@inline
def copy_row(S: Slots, source: int, to: int) -> None:
    for i in range(S.solution.shape[1]):
        S.solution[u(to), i] = S.solution[u(source), i]
    S.cost[to], S.born[to], S.sce[to] = S.cost[source], S.born[source], S.sce[source]
