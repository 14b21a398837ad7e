"""A steered run that can be wound back: its start, its moves, and some states along the way."""

import bisect
import copy
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...memory import Memory
from ...problems import Problem
from ...run import Run
from ...scheme import Scheme
from .settings import Settings

_KEPT = 64  # states at most, and fewer if they are large
_ROOM = 50e6  # bytes for all of them


class Move(NamedTuple):
    """A control was set to this value when so many iterations were done."""

    iteration: int
    name: str
    value: Any


class Timeline:
    """`run` is always what `start`, the seed and the `moves` up to its iteration give.

    Moves that lie ahead of it are made again when it gets there. `end` is as far as it has been.

    A saved moment's `start` may name a `revision` of local search. That holds for this run alone,
    and is not among its `settings`, from which the next run starts.
    """

    def __init__(
        self, problem: Problem, start: Settings, seed: int, moves: Sequence[Move] = ()
    ) -> None:
        self._revision: int | None = start.moved.get("revision")
        self.start = self.settings = start.without("revision")
        self.run = Run(problem, self._scheme(self.start, 0), seed)
        self.moves, self._made = list(moves), 0
        self.end = moves[-1].iteration if moves else 0
        memory = self.run._state.memory
        self._kept: dict[int, Memory] = {0: memory}  # each from before that iteration's moves
        self._stride, self._most = 16, min(_KEPT, max(2, _ROOM // memory.slots.solution.nbytes))
        self._state, self._by_hand = self.run._state, False
        self._make_moves()

    def __deepcopy__(self, copies: dict[int, Any]) -> "Timeline":
        """A twin that knows its own run's state, and so does not take it for a change by hand."""
        self._notice_hands()
        twin = copy.copy(self)
        twin.run = copy.deepcopy(self.run, copies)
        twin.moves, twin._kept, twin._state = list(self.moves), dict(self._kept), twin.run._state
        return twin

    def step(self, iterations: int, seconds: float = math.inf) -> None:
        """Do at least one of these iterations, and none past the next move or state to keep."""
        self._notice_hands()
        run, due = self.run, self.moves[self._made : self._made + 1]
        stops = [self._stride - run.iteration % self._stride, iterations]
        stops += [move.iteration - run.iteration for move in due if not self._by_hand]
        run.step(min(stops), seconds=None if seconds == math.inf else seconds, progress=False)
        if run.iteration % self._stride == 0:
            self._kept[run.iteration] = run._state.memory
            if len(self._kept) > self._most:
                self._stride *= 2
                self._kept = {t: kept for t, kept in self._kept.items() if t % self._stride == 0}
        self.end = max(self.end, run.iteration)
        self._make_moves()

    def steer(self, name: str, value: Any) -> None:
        """Make a move now. What lay ahead is no longer this run's future."""
        self._notice_hands()
        move = Move(now := self.run.iteration, name, value)
        self._make(move)
        del self.moves[self._made :]
        # A smaller k drops solutions, so even a move that is taken back at once has left its mark.
        if self.moves and self.moves[-1][:2] == (now, name) and name != "k":
            self.moves.pop()
        self.moves.append(move)
        self._made, self.end, self._state = len(self.moves), now, self.run._state
        self._kept = {t: kept for t, kept in self._kept.items() if t <= now}

    def wind_back(self, iteration: int) -> None:
        """Go to the last kept state that is not after this iteration, unless the run is closer."""
        self.require_replayable()
        run, t = self.run, max(t for t in self._kept if t <= iteration)
        if t <= run.iteration <= iteration:
            return
        self._made = bisect.bisect_left(self.moves, t, key=lambda move: move.iteration)
        earlier = {name: value for _, name, value in self.moves[: self._made]}
        self.settings = self.start.with_(**earlier)
        run._state = run._state._replace(memory=self._kept[t]).under(self._scheme(self.settings, t))
        self._make_moves()

    def require_replayable(self) -> None:
        self._notice_hands()
        if self._by_hand:
            raise ValueError(
                "this run was changed through `view.run`, so it cannot be played again. "
                "Use `view.step` and `view.steer`, or press Reset"
            )

    def _scheme(self, settings: Settings, iteration: int) -> Scheme:
        scheme = settings.scheme(iteration)
        return scheme.replace(revision=self._revision) if self._revision else scheme

    def _make_moves(self) -> None:
        while (
            self._made < len(self.moves) and self.moves[self._made].iteration <= self.run.iteration
        ):
            self._make(self.moves[self._made])
            self._made += 1
        self._state = self.run._state

    def _make(self, move: Move) -> None:
        settings = self.settings.with_(**{move.name: move.value})
        self.run.scheme = self._scheme(settings, self.run.iteration)
        self.settings = settings

    def _notice_hands(self) -> None:
        """A cell may step the run, which we can repeat. It may also fill or steer it."""
        now, before = self.run._state, self._state
        if now is not before:
            is_stepped = now.iteration > before.iteration and now.scheme is before.scheme
            skipped = any(move.iteration <= now.iteration for move in self.moves[self._made :])
            self._by_hand |= skipped or not is_stepped
            self._state, self.end = now, max(self.end, now.iteration)
