"""The stop criterion of Algorithm 1.

It cuts a long run into short pieces, so that Interrupt, a time limit and a progress bar work.
"""

import math
import sys
import time
from typing import Any

PIECE = 0.05  # seconds: Python sees an interrupt only between two calls of a kernel
QUIET = 2.0  # seconds before a progress bar appears
_HAS_BARS = sys.platform != "emscripten"  # the live book has a line of its own


def say(line: str) -> None:
    """News of the progress goes to standard error, so that it never mixes with a result."""
    print(line, file=sys.stderr, flush=True)


class Pace:
    """Limits on the iterations and the seconds, and a cost and a count of evaluations to stop at.

    Each limit may be infinite.
    """

    def __init__(
        self,
        iterations: float,
        seconds: float,
        target: float | None,
        progress: bool,
        evaluations: float = math.inf,
    ) -> None:
        self.iterations, self.seconds, self.progress = iterations, seconds, progress
        self.target, self.evaluations, self.done, self.piece = target, evaluations, 0, 1
        self.goal = -math.inf if target is None else target  # the target, for a kernel
        self.start = self.last = time.perf_counter()
        self.bar: Any = None

    def satisfied(self, cost: float, evaluations: int = 0) -> bool:
        """Whether the run stops, now that this is its best cost."""
        reached = self.target is not None and cost <= self.target
        return reached or evaluations >= self.evaluations or not self.next_piece()

    def next_piece(self) -> int:
        """How many iterations to do next: 0 once the iterations or the time are used up."""
        if self.done and self.last - self.start >= self.seconds:
            return 0
        return int(min(self.piece, self.iterations - self.done))

    def record(self, done: int, cost: float) -> None:
        now = time.perf_counter()
        aim = min(PIECE, self.seconds - (now - self.start))
        self.piece = max(1, int(done * min(8, aim / max(now - self.last, 1e-9))))
        self.done, self.last = self.done + done, now
        if self.bar is not None:
            self.bar.set_postfix_str(f"best {cost:.10g}", refresh=False)
            self.bar.update(done)
        elif self.progress and _HAS_BARS and now - self.start > QUIET and self.next_piece():
            from tqdm.auto import tqdm

            total = None if self.iterations == math.inf else self.iterations
            self.bar = tqdm(total=total, initial=self.done, unit=" iterations", leave=False)

    def close(self) -> None:
        if self.bar is not None:
            self.bar.close()
