"""Whether a user's code still gives the runs that were stored under its name.

No name, version or parameter can promise that. Two people may both call a class `Mine`, and a
function may read a variable that has changed. So we make some of those runs again, and compare.
"""

import time

from ..budget import Budget, Meter
from .records import Record, stops
from .rounding import are_equal
from .settings import Setting

# The start of a run is this share of it, but at least these iterations.
START, LEAST_ITERATIONS = 0.1, 5
SECONDS = 0.5  # for which one run is followed beyond its start


def still_gives(setting: Setting, budget: Budget, records: dict[int, Record]) -> bool:
    """Judged by the first of these runs, and by the start of the last."""
    first, last = min(records), max(records)
    if not _gives(setting, budget, records[first], SECONDS):
        return False
    return first == last or _gives(setting, budget, records[last], 0.0)


def _gives(setting: Setting, budget: Budget, record: Record, seconds: float) -> bool:
    meter = Meter(setting.problem, setting.scheme, record.seed, budget.unit)
    start_ended_at = None
    for stop, stored in zip(stops(budget), record.curve, strict=True):
        while meter.spent < stop:
            meter.spend(stop, seconds=0.25)
        if not are_equal(meter.best_within(stop), stored):
            return False
        if stop >= START * budget.amount and meter.run.iteration >= LEAST_ITERATIONS:
            start_ended_at = start_ended_at or time.perf_counter()
            if time.perf_counter() - start_ended_at >= seconds:
                return True
    return meter.run.messages == record.messages
