"""Random search: each try is a whole new solution, drawn blindly."""

from dataclasses import dataclass

from ..problems import Problem
from .walk import Tries, Walk


@dataclass(kw_only=True, unsafe_hash=True)
class RandomSearch(Walk):
    name: str = "random search"

    def walk(self, tries: int) -> Tries:
        for _ in range(tries):
            self.here = self.drawn_afresh()
            self.cost = yield self.here
            self.age = 1

    def for_the_kernel(self, problem: Problem) -> tuple[float, float, float, bool]:
        return 0.0, 0.0, 1.0, False

    def revision_on(self, problem: Problem) -> int:
        return 1
