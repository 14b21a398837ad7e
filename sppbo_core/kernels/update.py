"""The paper's update_P, for the four rules of `rules.py`."""

from .arrays import (
    BEST,
    DIVERSE,
    EMPTY,
    MESSAGES,
    OWN_RULE,
    REMOVE_WORST,
    Layout,
    Slots,
    Tables,
    Work,
)
from .jit import inline, u


@inline
def update(tables: Tables, layout: Layout, slots: Slots, work: Work, shelf: int) -> None:
    """Find who would leave this shelf and who would enter, and exchange them if the rule says."""
    rule, first, end = layout.rule[shelf], layout.first_row[shelf], layout.first_row[shelf + 1]
    born, cost, first_new = slots.born, slots.cost, layout.first_row[-1]
    if rule == OWN_RULE:  # Python sees to it
        return
    leaver = first  # the oldest or the worst; but an empty row before either
    for row in range(first + 1, end):
        leaves_sooner = born[row] < born[leaver]
        by_cost = (rule == BEST) | (rule == REMOVE_WORST)
        if by_cost and min(born[row], born[leaver]) != EMPTY and cost[row] != cost[leaver]:
            leaves_sooner = cost[row] > cost[leaver]
        if leaves_sooner:
            leaver = row

    entrant, least = -1, 0
    for row in range(first_new + layout.first_sce[shelf], first_new + layout.end_sce[shelf]):
        common = 0
        if rule == DIVERSE:
            for member in range(first, end):
                if member != leaver and born[member] != EMPTY:
                    common += in_common(tables, slots, work, row, member)
        if entrant < 0 or common < least or (common == least and cost[row] < cost[entrant]):
            entrant, least = row, common
    if rule == BEST and born[leaver] != EMPTY and cost[entrant] >= cost[leaver]:
        return

    copy_row(slots, entrant, leaver)
    note_values(tables, slots, work, leaver)
    slots.counters[MESSAGES] += layout.end_sce[shelf] - layout.first_sce[shelf] - 1


@inline
def note_values(tables: Tables, slots: Slots, work: Work, row: int) -> None:
    """Write out the values that the solution in this row counts for, with their heuristics.

    A tour that counts in one direction only gets city i itself as its second value, with η = 0.
    """
    solution = slots.solution[row]
    value, heuristic = work.stored_value[row], work.stored_heuristic[row]
    if tables.is_tour:
        before, i = solution[-2], solution[-1]
        for after in solution:
            other = before if tables.sides == 2 else i
            value[0, i], heuristic[0, i] = after, tables.heuristic[i, after]
            value[1, i], heuristic[1, i] = other, tables.heuristic[i, other]
            before, i = i, after
    elif tables.random_is_uniform:  # there is no heuristic
        for location in range(len(solution)):
            value[0, location] = solution[location]
    else:
        for location in range(len(solution)):
            j = solution[location]
            value[0, location], heuristic[0, location] = j, tables.heuristic[location, j]


@inline
def in_common(tables: Tables, slots: Slots, work: Work, row: int, member: int) -> int:
    """`Member.shared`: in how many components a newcomer has a value that a member counts for."""
    solution, count = slots.solution[row], 0
    if tables.is_tour:
        i, value = solution[-1], work.stored_value[member]
        for after in solution:
            count += (value[0, i] == after) | (value[1, i] == after)
            i = after
    else:
        for location in range(len(solution)):
            count += solution[location] == slots.solution[member, location]
    return count


@inline
def copy_row(slots: Slots, source: int, to: int) -> None:
    for i in range(slots.solution.shape[1]):
        slots.solution[u(to), i] = slots.solution[u(source), i]
    slots.cost[to] = slots.cost[source]
    slots.born[to], slots.sce[to] = slots.born[source], slots.sce[source]
