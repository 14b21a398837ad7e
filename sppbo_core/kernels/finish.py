"""The end of an iteration, for engines that cost or improve the newcomers between two calls."""

from .arrays import EMPTY, Layout, Slots, Tables, Work
from .jit import entry, inline
from .update import copy_row, note_values, update


@inline
def _finish(tables: Tables, layout: Layout, slots: Slots, work: Work) -> None:
    """Note the best solution so far, and update every population."""
    first_new, best = layout.first_row[-1], len(slots.cost) - 1
    for row in range(first_new):
        if slots.born[row] != EMPTY:
            note_values(tables, slots, work, row)
    for row in range(first_new, best):
        if slots.born[best] == EMPTY or slots.cost[row] < slots.cost[best]:
            copy_row(slots, row, best)
    for shelf in range(len(layout.rule)):
        update(tables, layout, slots, work, shelf)


# The live book compiles a kernel for one type of solution only, so each type has its own name.


@entry
def finish_orderings(tables: Tables, layout: Layout, slots: Slots, work: Work) -> None:
    _finish(tables, layout, slots, work)


@entry
def finish_vectors(tables: Tables, layout: Layout, slots: Slots, work: Work) -> None:
    _finish(tables, layout, slots, work)
