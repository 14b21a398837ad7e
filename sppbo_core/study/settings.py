"""What to run: a problem with an algorithm, and grids of such settings."""

import itertools
import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Integral
from typing import Any

from ..ask_tell import Algorithm
from ..files.instances import load
from ..problems import Problem
from ..rivals import rival, rival_kind
from ..run import STREAM
from ..scheme import AnyAlgorithm, Scheme, acting_on, checked, in_force, lacking
from ..variants import variant, variant_number
from . import identity

# The columns that a frame has beside a setting's labels.
RESULTS = ("iterations", "repeat", "seed", "cost", "messages")
_NO_FIELDS = "nothing. An Algorithm needs @dataclass, and fields such as `batch: int = 10`"


@dataclass(frozen=True, eq=False)
class Setting:
    """One thing for a study to repeat.

    problem: what to solve.
    scheme: a `Scheme` or an `Algorithm`, with all its parameters.
    labels: names and values that become columns of the frame. They never affect a run.
    """

    problem: Problem
    scheme: Any
    labels: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not isinstance(self.problem, Problem) or not isinstance(self.scheme, Scheme | Algorithm):
            raise ValueError(
                "a setting needs a problem and a Scheme or an Algorithm, "
                f"not {self.problem!r} and {self.scheme!r}"
            )
        if taken := self.labels.keys() & set(RESULTS):
            raise ValueError(f"{min(taken)!r} is a column of the results, and cannot be a label")
        if isinstance(self.scheme, Scheme):
            self.scheme.for_problem(self.problem)  # refuses a scheme that does not fit the problem
        else:
            self.scheme.check_problem(self.problem)
            # A copy, since its runs must go on matching its description.
            object.__setattr__(self, "scheme", self.scheme.copy_for_run(self.problem))
        names = {"instance": self.problem.name, "algorithm": self.scheme.full_title()}
        object.__setattr__(self, "labels", names | dict(self.labels))

    @property
    def storable(self) -> bool:
        """Whether each part of it that is Python of yours states a `version`.

        A study replays some stored runs of such code before it uses them. That cannot show every
        change, so the version is how you rule old runs out.
        """
        return not self.unversioned

    @cached_property
    def is_built_in(self) -> bool:
        """Whether its runs call no code of yours. Its `key` then decides them."""
        return identity.is_built_in(self.problem, self.scheme)

    @cached_property
    def description(self) -> str:
        """The instance's content and the scheme's parameters, as JSON. Names are left out."""
        return identity.description(self.problem, self.scheme)

    @cached_property
    def own_code(self) -> dict[str, Any]:
        """Each part of it that is written in Python, under the words for it."""
        return identity.own_code(self.problem, self.scheme)

    @cached_property
    def unversioned(self) -> list[str]:
        """The words for those of them that state no version."""
        return [words for words, part in self.own_code.items() if identity.version_of(part) is None]

    @cached_property
    def versions(self) -> str:
        """As JSON; "" for a setting without Python of the user's."""
        parts = [identity.versioned(part) for part in self.own_code.values()]
        return json.dumps(parts, sort_keys=True) if parts else ""

    def seed(self, repeat: int) -> int:
        """The seed of one repeat. It has 48 bits, so that a spreadsheet keeps every digit.

        The iterations play no part, so a short run is the beginning of the long one.

        repeat: its number, from 0.
        """
        return int(identity.sha256(f"{self.description} repeat {repeat}")[:12], 16)

    def key(self, iterations: int, unit: str = "iterations") -> str:
        """The name under which this setting's runs of this length are stored.

        With code of your own, it is only how the names of such runs begin.

        iterations: the length.
        unit: "evaluations", if the length counts those.
        """
        return self._key(iterations, unit, self.scheme.revision_on(self.problem))

    def earlier_keys(self, iterations: int, unit: str) -> list[str]:
        """Its keys in the revisions in which a seed may have given another run.

        iterations, unit: as for `key`.
        """
        revisions = range(1, self.scheme.revision_on(self.problem))
        return [self._key(iterations, unit, revision) for revision in revisions]

    def _key(self, iterations: int, unit: str, revision: int) -> str:
        stream = f"{STREAM}{identity.revision_mark(revision)}{self.versions}"
        return identity.sha256(f"{self.description} {unit} {iterations} stream {stream}")[:32]


def grid(problems: Any, algorithms: Any, **parameters: Any) -> list[Setting]:
    """Every combination of the problems, the algorithms and the parameters' values.

    problems: problems, bundled names or paths.
    algorithms: schemes, `Algorithm`s, numbers or names of the paper's variants, or names of rivals.
    parameters: such as `w_total=[3, 12]`. They may be those of `variant` and `rival`, the
        fields of an `Algorithm`, or the keyword parameters of a rule. Varying k or k_new leaves
        w_total as it is. An algorithm that has no use for a parameter gets one setting for all its
        values; if none has, it is an error.

    Each argument may be one thing or a list. The first two may be a dict from label to thing.
    """
    return [
        plane.setting(dict(zip(plane.axes, values, strict=True)))
        for plane in planes(problems, algorithms, parameters)
        for values in itertools.product(*plane.axes.values())
    ]


@dataclass(frozen=True)
class Plane:
    """The part of a grid for one algorithm on one problem, with the axes that act on it."""

    problem: Problem
    algorithm: Any
    labels: Mapping[str, Any]
    axes: Mapping[str, list[Any]]

    def setting(self, values: dict[str, Any]) -> Setting:
        return Setting(self.problem, _scheme(self.algorithm, values), {**self.labels, **values})


def planes(problems: Any, algorithms: Any, parameters: dict[str, Any]) -> list[Plane]:
    """The arguments of `grid`, checked and sorted by problem and algorithm."""
    axes = {name: _axis(name, values) for name, values in parameters.items()}
    algorithms = _labelled("algorithms", algorithms)
    schemes = {
        label: in_force(_scheme(algorithm, {}), 0) for label, algorithm in algorithms.items()
    }
    for name in axes:
        lacks = [lacking(scheme, name) for scheme in schemes.values()]
        if all(lacks):
            who = ", ".join(map(str, schemes))
            usable = dict.fromkeys(x for s in schemes.values() for x in s.parameter_names())
            raise ValueError(
                f"{name} would have no effect: there is {lacks[0]} in {who}. "
                f"This grid can vary {', '.join(usable) or _NO_FIELDS}"
            )
    found = []
    for instance, given in _labelled("problems", problems).items():
        problem = given if isinstance(given, Problem) else load(given)
        for label, scheme in schemes.items():
            labels = {"instance": instance, "algorithm": label}
            found.append(Plane(problem, algorithms[label], labels, acting_on(scheme, axes)))
    return found


def _scheme(algorithm: Any, parameters: dict[str, Any]) -> AnyAlgorithm:
    if isinstance(algorithm, Algorithm):
        return algorithm.replace(**parameters)
    if rival_kind(algorithm):
        return rival(algorithm, **parameters)
    if not isinstance(algorithm, Scheme):
        return variant(algorithm, **parameters)
    if algorithm.schedule is not None and parameters:
        raise ValueError(
            f"the schedule of {algorithm.name!r} would overrule {min(parameters)}; "
            "list one scheduled scheme for each value instead"
        )
    if "k_new" in parameters:  # or the sweep would measure two things at once
        algorithm = replace(algorithm, _keeps_w_total=True)
    return algorithm.replace(**parameters) if parameters else algorithm


def _labelled(kind: str, things: Any) -> dict[Any, Any]:
    """Each thing under a label of its own, even if two are both called "custom"."""
    if isinstance(things, Mapping):
        return {label: things[label] for label in _listed(kind, list(things))}
    labelled: dict[Any, Any] = {}
    for thing in _listed(kind, things):
        if kind == "problems" and not isinstance(thing, Problem):
            thing = load(thing)
        elif kind == "algorithms":
            thing = rival(thing) if rival_kind(thing) else thing
            thing = thing if isinstance(thing, str | Integral) else checked(thing)
        if isinstance(thing, Scheme | Algorithm):
            name = thing.full_title()
        elif isinstance(thing, Problem):
            name = thing.name
        else:
            name = f"SPPBO-{variant_number(thing)}"
        numbered = itertools.chain([name], (f"{name} ({i})" for i in itertools.count(2)))
        labelled[next(label for label in numbered if label not in labelled)] = thing
    return labelled


def _axis(name: str, values: Any) -> list[Any]:
    try:
        return list(dict.fromkeys(_listed(name, values)))
    except TypeError:
        raise ValueError(
            f"the values of {name} become labels, so none may be a list; use tuples"
        ) from None


def _listed(name: str, values: Any) -> list[Any]:
    single = isinstance(values, str | os.PathLike) or not isinstance(values, Iterable)
    listed = [values] if single else list(values)
    if not listed:
        raise ValueError(f"{name} is empty, so there is nothing to run")
    return listed
