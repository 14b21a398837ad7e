"""Algorithm 1 of the paper. Every run goes through `search`.

    Init
    repeat
        for every SCE A:         create(A)
        for every population P:  update(P)
    until the stop criterion is satisfied

Init leaves the populations empty; `Run.fill` stores solutions in them.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from .kernels.arrays import Work
from .memory import Memory
from .pace import Pace
from .reference import Wheels, create
from .scheme import RANDOM


def search(memory: Memory, advance: Callable[[Pace], Memory], stop: Pace) -> None:
    """Repeat until the stop criterion is satisfied.

    `advance` has an engine do one or more iterations: those of `iterate`, the same compiled, or
    those of another algorithm. It returns the memory as it is afterwards.
    """
    while not stop.satisfied(memory.cost, memory.evaluations):
        before, memory = memory.iteration, advance(stop)
        stop.record(memory.iteration - before, memory.cost)


class Parts(NamedTuple):
    """What an iteration is made of. Each part is a function below, or a compiled twin of one.

    `Work` is scratch space, which only the compiled parts use.
    """

    create: Callable[[Memory, Work], float]  # it returns the share of choices made by RANDOM
    evaluate: Sequence[Callable[[Memory, Work], None]]  # each may cost or improve the newcomers
    update: Callable[[Memory, Work], None]


def iterate(memory: Memory, work: Work, parts: Parts) -> float:
    """One iteration. It returns the share of choices made by RANDOM."""
    random_share = parts.create(memory, work)
    for evaluate in parts.evaluate:
        evaluate(memory, work)
    parts.update(memory, work)
    return random_share


def create_all(memory: Memory, wheels_of: Callable[[int], Wheels]) -> list[list[str]]:
    """create(A) for every SCE A. It returns, for each, the source of each of its choices."""
    rng, sources = memory.random_numbers(), []
    for sce in range(memory.k_new):
        solution, chosen_by = create(memory.problem, wheels_of(sce), rng)  # by Eq. 5
        memory.put_newcomer(solution, sce)
        sources.append(chosen_by)
    return sources


def share_of_random(sources: list[list[str]]) -> float:
    by_random = sum(chosen_by.count(RANDOM) for chosen_by in sources)
    return by_random / sum(map(len, sources))


def evaluate_all(memory: Memory, _: Work | None = None) -> None:
    memory.cost_newcomers()


def update_all(memory: Memory, _: Work | None = None) -> None:
    """update(P) for every population P, by its own rule."""
    newcomers = memory.read(memory.new_rows)
    for shelf in range(len(memory.places)):
        memory.update(shelf, newcomers)
    memory.count(len(newcomers))
    memory.end_iteration(newcomers)
