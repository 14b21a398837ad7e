"""The runs that live tables have made. They belong to no table, and so they outlast each.

A run is known by its setting's key, which includes its length, and by its repeat.
"""

from collections.abc import Hashable, Sequence
from typing import Any

Outcome = tuple[int, Any]  # a run's messages, and its curve or the end of it


class MadeRuns:
    def __init__(self) -> None:
        self._made_here: dict[Hashable, dict[int, Outcome]] = {}
        self._in_browser: dict[Any, list[Sequence[Any]]] = {}

    def add(self, key: Hashable, repeat: int, messages: int, curve: Any) -> None:
        self._made_here.setdefault(key, {})[repeat] = messages, curve

    def of(self, key: Hashable) -> dict[int, Outcome]:
        """One setting's runs by their repeat, the oldest first."""
        kept = self._in_browser.get(key, [])
        runs: dict[int, Outcome] = {repeat: (messages, [cost]) for repeat, cost, messages in kept}
        return runs | self._made_here.get(key, {})

    def follow_browser(self, kept: dict[str, list[Sequence[Any]]]) -> None:
        """Take the runs that the browser has stored: by key, rows of [repeat, cost, messages].

        The browser stores each run before Python is told of it. So if a key is missing from
        `kept`, the reader has cleared its runs, and we forget them too.
        """
        self._in_browser = kept
        self._made_here = {key: runs for key, runs in self._made_here.items() if key in kept}


SHARED = MadeRuns()
