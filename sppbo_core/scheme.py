"""The SPPBO scheme as data (Section IV-A): populations, and the parameters of Eq. 5."""

import dataclasses
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from ._checks import non_negative, non_negative_array, whole
from .problems import Continuous, Problem
from .rules import RULES, Rule

RANDOM = "RANDOM"
RANGES = ("global", "personal", "group", "finder", "one")


@dataclass(frozen=True)
class Population:
    """An update rule, a range and a weight.

    rule: "recent", "best", "remove_worst", "diverse", or a function (see `rules`).
    range: who feeds it and who sees it. "global": all SCEs share one shelf of solutions.
        "personal": each SCE has its own. "group": each of `groups` runs of neighbouring SCEs
        has one. "finder": all feed one shelf, but each solution is seen by its creator alone.
        "one": all feed one shelf, but only SCE 0 sees it.
    weight: the paper's w_P, which *each* solution in it carries.
    size: how many solutions a shelf holds (the paper's k).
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
        _set(self, weight=non_negative(f"the weight of {self.name!r}", self.weight))
        _set(self, size=whole("size", self.size), groups=whole("groups", self.groups))

    def teams(self, k_new: int) -> list[Sequence[int]]:
        """For each of its shelves, the SCEs that feed it."""
        count = {"personal": k_new, "group": self.groups}.get(self.range, 1)
        return [range(g * k_new // count, (g + 1) * k_new // count) for g in range(count)]


@dataclass(frozen=True)
class Scheme:
    """One algorithm: `k_new` solution creating entities (SCEs), populations, and Eq. 5.

    w_r, beta: None means the problem's own value, which is the paper's for the TSP and the QAP.
    prob_v: the paper's Prob_V, one number for each value, at any scale. None means uniform.
    eta: η as a matrix (component × value), or a function from the problem to one.
    schedule, every: see `scheduled`.
    """

    populations: Sequence[Population] = ()
    _: KW_ONLY
    w_r: float | None = None
    alpha: float = 1.0
    beta: float | None = None
    k_new: int = 10
    prob_v: Sequence[float] | None = None
    eta: Any = None
    schedule: "Callable[[int], Scheme] | None" = None
    every: int = 1
    name: str = "custom"

    def __post_init__(self) -> None:
        listed = isinstance(self.populations, list | tuple)
        if not listed or not all(isinstance(p, Population) for p in self.populations):
            raise ValueError(f"populations must be a list of Population, not {self.populations!r}")
        _set(self, populations=tuple(self.populations), alpha=non_negative("alpha", self.alpha))
        _set(self, k_new=whole("k_new", self.k_new), every=whole("every", self.every))
        for name in "w_r", "beta":
            if getattr(self, name) is not None:
                _set(self, **{name: non_negative(name, getattr(self, name))})
        names = [p.name for p in self.populations]
        for p in self.populations:
            if names.count(p.name) > 1:
                raise ValueError(f"two populations are named {p.name!r}")
            if p.range == "group" and p.groups > self.k_new:
                raise ValueError(f"{p.name!r} has {p.groups} groups, but k_new is {self.k_new}")
        # Arrays become tuples, so that schemes can be compared and hashed.
        if self.prob_v is not None:
            prob_v = non_negative_array("prob_v", self.prob_v)
            if prob_v.ndim != 1 or not prob_v.any():
                raise ValueError("prob_v must be a flat list with at least one positive number")
            _set(self, prob_v=tuple(prob_v.tolist()))
        if self.eta is not None and not callable(self.eta):
            eta = non_negative_array("eta", self.eta)
            if eta.ndim != 2:
                raise ValueError(f"eta must be a matrix, not an array of shape {eta.shape}")
            _set(self, eta=tuple(map(tuple, eta.tolist())))

    @property
    def w_elite(self) -> float:
        """The weight of the population named "elite"."""
        return sum((p.weight for p in self.populations if p.name == "elite"), 0.0)

    @property
    def w_total(self) -> float:
        """The weight of all solutions in all other populations, once they are full."""
        return sum((p.weight * self._places(p) for p in self.populations if p.name != "elite"), 0.0)

    def replace(
        self,
        *,
        w_total: float | None = None,
        w_elite: float | None = None,
        k: int | None = None,
        **fields: Any,
    ) -> "Scheme":
        """A copy with other values for `w_total`, `w_elite`, `k` (the size of "ib") or any field.

        Each population keeps its share of w_total; if all weigh 0, they share it equally.
        """
        unknown = fields.keys() - {field.name for field in dataclasses.fields(self)}
        if unknown:
            raise ValueError(f"a scheme has no parameter {min(unknown)!r}")
        w_total = None if w_total is None else non_negative("w_total", w_total)
        w_elite = None if w_elite is None else non_negative("w_elite", w_elite)
        k = None if k is None else whole("k", k)
        new = dataclasses.replace(self, **fields)
        populations, total = [], new.w_total
        for p in new.populations:
            weight, size = p.weight, k if k and p.name == "ib" else p.size
            if p.name == "elite":
                weight = weight if w_elite is None else w_elite
            else:
                if w_total is not None and total:
                    weight *= w_total / total
                elif w_total is not None:
                    sharers = sum(other.name != "elite" for other in new.populations)
                    weight = w_total / sharers / new._places(p)
                weight *= p.size / size
            populations.append(dataclasses.replace(p, weight=weight, size=size))
        return dataclasses.replace(new, populations=populations)

    def for_problem(self, problem: Problem) -> "Scheme":
        """A copy with the problem's own values filled in for `w_r` and `beta`."""
        if isinstance(problem, Continuous) and not (self.prob_v is None and self.eta is None):
            raise ValueError("prob_v and eta need a list of values; a continuous problem has none")
        if self.prob_v is not None and len(self.prob_v) != len(problem.values):
            raise ValueError(
                f"prob_v must have {len(problem.values)} entries, not {len(self.prob_v)}"
            )
        # Whoever brings a heuristic means it to count, even where the problem's own β is 0.
        beta = problem.default_beta or float(self.eta is not None)
        return dataclasses.replace(
            self,
            w_r=problem.default_w_r if self.w_r is None else self.w_r,
            beta=beta if self.beta is None else self.beta,
        )

    def _places(self, population: Population) -> int:
        return population.size * len(population.teams(self.k_new))


def scheduled(schedule: Callable[[int], Scheme], every: int = 1) -> Scheme:
    """A scheme that changes during a run: after t = 0, every, 2·every, … it is `schedule(t)`."""
    return dataclasses.replace(scheme_at(schedule, 0), schedule=schedule, every=every)


def scheme_at(schedule: Callable[[int], Scheme], t: int) -> Scheme:
    scheme = schedule(t) if callable(schedule) else None
    if not isinstance(scheme, Scheme):
        raise ValueError(f"schedule must be a function that returns a Scheme, but gave {scheme!r}")
    return scheme


def own_eta(problem: Problem, eta: Any) -> np.ndarray | None:
    """A scheme's `eta` as a matrix for this problem."""
    if eta is None:
        return None
    matrix = non_negative_array("eta", eta(problem) if callable(eta) else eta)
    shape = problem.n, len(problem.values)
    if matrix.shape != shape:
        raise ValueError(f"eta must have the shape {shape}, not {matrix.shape}")
    return matrix


def relative_prob_v(problem: Problem, scheme: Scheme) -> np.ndarray:
    """Prob_V scaled to average 1, so that RANDOM weighs the same in all, uniform or not."""
    if scheme.prob_v is None:
        return np.ones(len(problem.values))
    return np.array(scheme.prob_v) / (sum(scheme.prob_v) / len(scheme.prob_v))


def _set(frozen: Any, **fields: Any) -> None:
    for name, value in fields.items():
        object.__setattr__(frozen, name, value)
