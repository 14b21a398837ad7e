"""Algorithm 1 of the paper. Every run goes through `search`.

    Init
    repeat
        for every SCE A:         create(A)
        for every population P:  update(P)
    until the stop criterion is satisfied

Init leaves the populations empty; `Run.fill` stores solutions in them.
"""

from collections.abc import Iterator

from .pace import Pace
from .state import State


def search(state: State, stop: Pace) -> Iterator[State]:
    """Repeat until the stop criterion is satisfied, and hand out the states on the way."""
    while not stop.satisfied(state.cost, state.memory.evaluations):
        before, count = state.iteration, state.next_piece(stop)
        state = state.draft(count)  # a copy, so that an interrupt leaves no half iteration behind
        # An engine with kernels does the same as `iterate`, compiled: see kernels/loop.py.
        state.engine.advance(state.memory, state.log, count, stop.goal)
        if state.iteration == before:
            iterate(state)
        state = state.following_schedule()
        yield state
        stop.record(state.iteration - before, state.cost)


def iterate(state: State) -> None:
    """One iteration: every SCE creates a solution, and then every population is updated."""
    engine, memory, rng = state.engine, state.memory, state.memory.random_numbers()
    newcomers, sources = [], []
    for sce in range(state.scheme.k_new):
        solution, chosen_by = engine.creator(memory, sce).create(rng)  # by Eq. 5
        newcomers.append(state.evaluate(solution, sce))
        sources += chosen_by
    for shelf in range(len(memory.places)):
        memory.update(shelf, newcomers)  # by its population's rule
    state.end_iteration(newcomers, sources)
