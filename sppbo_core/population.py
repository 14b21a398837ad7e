"""A population (Section IV-A): an update rule, a range and a weight."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

from ._checks import non_negative, set_fields, whole
from .rules import RULES, Rule

RANDOM = "RANDOM"
RANGES = ("global", "personal", "group", "finder", "one")
# The most for k, for k_new and for a population's solutions in all. The paper's largest is 25.
MAX_SIZE = 1_000_000


@dataclass(frozen=True)
class Population:
    """An update rule, a range and a weight.

    name: what views call it. "elite" is the one that w_elite weighs, and "ib" the one of size k.
    rule: the paper's update_P: a function, or a name such as "recent", "best", "remove_worst" or
        "diverse".
    range: who feeds it and who sees it. "global": all SCEs share one shelf of solutions.
        "personal": each SCE has its own. "group": each of `groups` runs of neighbouring SCEs
        has one. "finder": all feed one shelf, but each solution is seen by its creator alone.
        "one": all feed one shelf, but only SCE 0 sees it.
    weight: the paper's w_P, which *each* solution in it carries.
    size: how many solutions a shelf holds (the paper's k).
    groups: how many shelves the range "group" has.
    """

    name: str
    rule: str | Rule
    range: str
    weight: float
    size: int = 1
    groups: int = 2

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or self.name in ("", RANDOM):
            raise ValueError(f"a population's name must be text, and not {self.name!r}")
        if not callable(self.rule) and self.rule not in tuple(RULES):
            raise ValueError(f"rule must be a function or one of {list(RULES)}, not {self.rule!r}")
        if self.range not in RANGES:
            raise ValueError(f"range must be one of {list(RANGES)}, not {self.range!r}")
        set_fields(self, weight=non_negative(f"the weight of {self.name!r}", self.weight))
        set_fields(self, size=whole("size", self.size, most=MAX_SIZE))
        set_fields(self, groups=whole("groups", self.groups, most=MAX_SIZE))
        if self.range != "group" and self.groups != Population.groups:
            message = f"groups has no effect on {self.name!r}, whose range is {self.range!r}"
            warnings.warn(message, stacklevel=3)

    def teams(self, k_new: int) -> list[Sequence[int]]:
        """For each of its shelves, the SCEs that feed it.

        k_new: how many SCEs there are.
        """
        count = self.count_of_shelves(k_new)
        return [range(g * k_new // count, (g + 1) * k_new // count) for g in range(count)]

    def count_of_shelves(self, k_new: int) -> int:
        """How many shelves it has.

        k_new: how many SCEs there are.
        """
        return {"personal": k_new, "group": self.groups}.get(self.range, 1)
