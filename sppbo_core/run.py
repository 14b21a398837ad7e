"""A search in progress, and `solve`."""

import copy
import math
import secrets
from collections.abc import Iterable
from numbers import Real
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._checks import non_negative, whole
from .engines import Engine, engine_for, seen
from .memory import Memory, Shelf
from .pace import Pace
from .problems import Problem
from .reference import Choice, Seen
from .result import Result
from .rules import Member, best
from .scheme import Scheme, scheme_at
from .variants import variant

# Raised whenever a change makes a seed give another run. Stored runs record it.
STREAM = 1


class _State(NamedTuple):
    """Replaced in one assignment, so that an interrupt or an error never leaves half of it."""

    scheme: Scheme
    engine: Engine
    memory: Memory


class Run:
    """Algorithm 1, a few iterations at a time. The populations start empty.

    Without a scheme it is SPPBO-1. Without a seed it draws one, and keeps it in `seed`.
    """

    def __init__(
        self, problem: Problem, scheme: Scheme | None = None, seed: int | None = None
    ) -> None:
        if not isinstance(problem, Problem):
            raise ValueError(f"problem must be a problem such as load('rat195'), not {problem!r}")
        scheme = _checked(variant(1) if scheme is None else scheme)
        self.problem = problem
        self.seed = secrets.randbits(32) if seed is None else whole("seed", seed, 0)
        main, aside = np.random.SeedSequence(self.seed).generate_state(2, np.uint64)
        self._state = _State(scheme, engine_for(problem, scheme), Memory(problem, scheme))
        self._state.memory.slots.rng[0] = main
        self._aside = np.random.PCG64(aside)  # for `sample` and `trace`, which are no part of it
        self._log = np.empty((0, 2))

    @property
    def scheme(self) -> Scheme:
        """Assign another to steer the run. Populations of the same name keep their contents."""
        return self._state.scheme

    @scheme.setter
    def scheme(self, scheme: Scheme) -> None:
        self._state = self._under(_checked(scheme), self._state.memory)

    def step(
        self,
        iterations: int | None = None,
        *,
        seconds: float | None = None,
        target: float | None = None,
        progress: bool = True,
    ) -> "Run":
        """Go on until the first limit is met: more `iterations`, `seconds`, or a cost ≤ `target`.

        With no limit it does one iteration. However it is cut into steps, the run is the same.
        """
        if iterations is None and seconds is None and target is None:
            iterations = 1
        if target is not None and (not isinstance(target, Real) or math.isnan(target)):
            raise ValueError(f"target must be a number, not {target!r}")
        goal = -math.inf if target is None else float(target)
        most = math.inf if iterations is None else whole("iterations", iterations, 0)
        longest = math.inf if seconds is None else non_negative("seconds", seconds)
        self._state.engine.load(announce=progress)
        pace = Pace(most, longest, progress)
        try:
            while self.cost > goal and (count := pace.next_piece()):
                pace.record(self._advance(count, goal), self.cost)
        finally:
            pace.close()
        return self

    def _advance(self, count: int, target: float) -> int:
        (scheme, engine, memory), start = self._state, self.iteration
        if scheme.schedule is not None:
            count = min(count, scheme.every - start % scheme.every)
        if len(self._log) < start + count:
            self._log = np.concatenate([self._log, np.empty((start + count, 2))])
        memory = memory.copy()
        engine.advance(memory, self._log, count, target)
        t = int(memory.slots.clock[0])
        if scheme.schedule is not None and t % scheme.every == 0:
            due = scheme_at(scheme.schedule, t)
            due = due.replace(schedule=scheme.schedule, every=scheme.every)
            self._state = self._under(due, memory)
        else:
            self._state = _State(scheme, engine, memory)
        return t - start

    def _under(self, scheme: Scheme, memory: Memory) -> _State:
        engine = engine_for(self.problem, scheme, self._state.engine)
        return _State(scheme, engine, memory.rearranged(scheme))

    @property
    def iteration(self) -> int:
        """How many iterations are done."""
        return int(self._state.memory.slots.clock[0])

    @property
    def cost(self) -> float:
        """The best cost so far; infinity before the first iteration."""
        return min((member.cost for member in self._best()), default=math.inf)

    @property
    def solution(self) -> np.ndarray | None:
        """The best solution so far; None before the first iteration."""
        return next((member.solution for member in self._best()), None)

    @property
    def history(self) -> np.ndarray:
        """The best cost so far, one value an iteration."""
        return self._column(0)

    @property
    def random_share(self) -> np.ndarray:
        """The share of choices made by RANDOM, one value an iteration. A tour's start is one."""
        return self._column(1)

    @property
    def messages(self) -> int:
        """With one SCE a machine: each solution that enters a shelf is sent to its other SCEs."""
        return int(self._state.memory.slots.clock[1])

    @property
    def shelves(self) -> list[Shelf]:
        """Every copy of every population, with its members."""
        return self._state.memory.shelves()

    @property
    def newcomers(self) -> list[Member]:
        """What each SCE created in the last iteration."""
        return self._state.memory.read(self._state.memory.new_rows)

    def result(self) -> Result:
        if (solution := self.solution) is None:
            raise ValueError("there is no result before the first iteration")
        curves = self.history.copy(), self.random_share.copy()
        return Result(
            self.problem, self.scheme, self.seed, self.cost, solution, *curves, self.messages
        )

    def members(self, sce: int) -> Seen:
        """(population name, weight, solution) for each solution that this SCE sees."""
        return seen(self._state.memory, self._sce(sce))

    def choice(self, sce: int, partial: ArrayLike) -> Choice:
        """Eq. 5 for the next choice after `partial`, term by term and split by source."""
        creator = self._state.engine.creator(self._state.memory, self._sce(sce))
        return creator.choice(self.problem.check(partial, partial=True))

    def probabilities(self, sce: int, partial: ArrayLike) -> np.ndarray:
        """Eq. 5 for the next choice after `partial`: one number for each value."""
        return self.choice(sce, partial).probabilities

    def sample(self, sce: int, count: int) -> np.ndarray:
        """`count` new solutions, made as `step` makes them. The run is left as it was."""
        _, engine, memory = self._state
        seed = int(self._aside.random_raw())
        return engine.sample(memory, self._sce(sce), whole("count", count, 0), seed)

    def trace(self, sce: int) -> tuple[np.ndarray, list[str]]:
        """A new solution and the source of each of its choices. The run is left as it was."""
        creator = self._state.engine.creator(self._state.memory, self._sce(sce))
        return creator.create(np.random.Generator(self._aside))

    def fill(self, name: str, solutions: Iterable[ArrayLike], sce: int = 0) -> "Run":
        """The paper's Init: make `solutions`, oldest first, the shelf `name` that `sce` feeds."""
        memory, problem, sce = self._state.memory.copy(), self.problem, self._sce(sce)
        found = [s for s, (p, team) in enumerate(memory.places) if p.name == name and sce in team]
        if not found:
            raise ValueError(f"the scheme has no population named {name!r}")
        rows, checked = memory.rows(found[0]), [problem.check(s) for s in solutions]
        if len(checked) > len(rows):
            raise ValueError(f"{name!r} has room for {len(rows)} solutions, not {len(checked)}")
        members = [
            Member(solution, problem.cost(solution), born, sce, problem)
            for born, solution in enumerate(checked, self.iteration + 1 - len(checked))
        ]
        memory.write(rows, members)
        if members:
            memory.write(memory.best_rows, best(self._best(), members, 1))
        self._state = self._state._replace(memory=memory)
        return self

    def _best(self) -> list[Member]:
        return self._state.memory.read(self._state.memory.best_rows)

    def _column(self, column: int) -> np.ndarray:
        view = self._log[: self.iteration, column]
        view.flags.writeable = False
        return view

    def _sce(self, sce: int) -> int:
        return whole("sce", sce, 0, self.scheme.k_new - 1)

    def __copy__(self) -> "Run":
        """A twin that goes on by itself. The state is never changed in place, so it is shared."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _log=self._log.copy(), _aside=copy.deepcopy(self._aside))
        return twin

    def __deepcopy__(self, _: object) -> "Run":
        return copy.copy(self)

    def __repr__(self) -> str:
        return f"<Run of {self.result() if self.iteration else self.scheme.name}>"


def solve(
    problem: Problem,
    scheme: Scheme | None = None,
    iterations: int | None = None,
    seed: int | None = None,
    *,
    seconds: float | None = None,
    target: float | None = None,
    progress: bool = True,
) -> Result:
    """Run until the first limit is met. Without `iterations` or `seconds`, do at most 10,000."""
    if iterations is not None or seconds is None:
        iterations = 10_000 if iterations is None else whole("iterations", iterations)
    run = Run(problem, scheme, seed)
    if target == math.inf:  # met by any solution, but there has to be one
        iterations, target = 1, None
    return run.step(iterations, seconds=seconds, target=target, progress=progress).result()


def _checked(scheme: Scheme) -> Scheme:
    if not isinstance(scheme, Scheme):
        raise ValueError(f"scheme must be a Scheme such as variant(1), not {scheme!r}")
    return scheme
