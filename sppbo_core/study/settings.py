"""What to run: a problem with a scheme, what identifies it, and grids of them."""

import hashlib
import itertools
import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ..beyond.revisions import revision_mark
from ..beyond.rivals import RIVALS, Rival, rival, rival_kind
from ..files import load
from ..problems import QAP, TSP, Problem
from ..problems.base import overrides
from ..problems.built_in import BUILT_IN
from ..run import STREAM
from ..scheme import Scheme, acting_on, in_force, lacking
from ..variants import variant, variant_number

# The columns that a frame has beside a setting's labels.
RESULTS = ("iterations", "repeat", "seed", "cost", "messages")
_VARIANT_PARAMETERS = ("w_total", "w_elite", "k", "k_new", "w_r", "alpha", "beta", "elite")
_RIVAL_PARAMETERS = tuple(name for names in RIVALS.values() for name in names)
_PARAMETERS = (*_VARIANT_PARAMETERS, "improve", "revision", *_RIVAL_PARAMETERS)
_FUNCTION = "a Python function"
_digests: WeakKeyDictionary[Problem, str] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Setting:
    """One thing for a study to repeat.

    problem: what to solve.
    scheme: the algorithm, with all its parameters.
    labels: names and values that become columns of the frame. They never affect a run.
    """

    problem: Problem
    scheme: Scheme
    labels: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not isinstance(self.problem, Problem) or not isinstance(self.scheme, Scheme):
            raise ValueError(
                f"a setting needs a problem and a Scheme, not {self.problem!r} and {self.scheme!r}"
            )
        if taken := self.labels.keys() & set(RESULTS):
            raise ValueError(f"{min(taken)!r} is a column of the results, and cannot be a label")
        self.scheme.for_problem(self.problem)  # refuses a scheme that does not fit the problem
        names = {"instance": self.problem.name, "algorithm": self.scheme._title}
        object.__setattr__(self, "labels", names | dict(self.labels))

    @property
    def storable(self) -> bool:
        """Whether `description` tells all that decides a run.

        It cannot once Python code of the user's takes part: a function may read a global, a file
        or the clock, so the same source does not promise the same function.
        """
        scheme = self.scheme
        functions = [scheme.eta, scheme.schedule, *(p.rule for p in scheme.populations)]
        kind = type(self.problem)
        plain = kind in (TSP, QAP) and not overrides(self.problem, kind, *BUILT_IN, "eta")
        return plain and not any(map(callable, functions))

    @cached_property
    def description(self) -> str:
        """The instance's content and the scheme's parameters, as JSON. Names are left out."""
        scheme = self.scheme.for_problem(self.problem)
        populations = [
            {"name": p.name, "rule": _FUNCTION if callable(p.rule) else p.rule, "range": p.range}
            | {"weight": p.weight, "size": p.size}
            | ({"groups": p.groups} if p.range == "group" else {})
            for p in scheme.populations
        ]
        facts: dict[str, Any] = {"instance": _content(self.problem), "populations": populations}
        facts |= {name: getattr(scheme, name) for name in ("w_r", "alpha", "beta", "k_new")}
        for name in "prob_v", "eta", "schedule":
            if (value := getattr(scheme, name)) is not None:
                facts[name] = _FUNCTION if callable(value) else _digest(value)
        if scheme.improve:
            facts["improve"] = True
        if isinstance(scheme, Rival):
            facts["rival"] = [scheme.kind, scheme.tries, scheme.patience, scheme.heat, scheme.span]
        return json.dumps(facts, sort_keys=True, separators=(",", ":"))

    def seed(self, repeat: int) -> int:
        """The seed of one repeat. It has 48 bits, so that a spreadsheet keeps every digit.

        The iterations play no part, so a short run is the beginning of the long one.

        repeat: its number, from 0.
        """
        return int(_sha256(f"{self.description} repeat {repeat}")[:12], 16)

    def key(self, iterations: int, unit: str = "iterations") -> str:
        """The name under which this setting's runs of this length are stored.

        iterations: the length.
        unit: "evaluations", if the length counts those.
        """
        stream = f"{STREAM}{revision_mark(self.problem, self.scheme)}"
        return _sha256(f"{self.description} {unit} {iterations} stream {stream}")[:32]


def grid(problems: Any, algorithms: Any, **parameters: Any) -> list[Setting]:
    """Every combination of the problems, the algorithms and the parameters' values.

    problems: problems, bundled names or paths.
    algorithms: schemes, numbers or names of the paper's variants, or names of rivals.
    parameters: those of `variant` and `rival`, such as `w_total=[3, 12]`. Varying k or k_new leaves
        w_total as it is. An algorithm that has no use for a parameter gets one setting for all its
        values; if none has, it is an error. `revision` is that of `Scheme`.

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
    if unknown := parameters.keys() - set(_PARAMETERS):
        raise ValueError(f"a grid can vary {', '.join(_PARAMETERS)}; not {min(unknown)!r}")
    axes = {name: list(dict.fromkeys(_listed(name, values))) for name, values in parameters.items()}
    algorithms = _labelled("algorithms", algorithms)
    schemes = {
        label: in_force(_scheme(algorithm, {}), 0) for label, algorithm in algorithms.items()
    }
    for name in axes:
        lacks = [lacking(scheme, name) for scheme in schemes.values()]
        if all(lacks):
            who = ", ".join(map(str, schemes))
            raise ValueError(f"{name} would have no effect: there is {lacks[0]} in {who}")
    found = []
    for instance, given in _labelled("problems", problems).items():
        problem = given if isinstance(given, Problem) else load(given)
        for label, scheme in schemes.items():
            labels = {"instance": instance, "algorithm": label}
            found.append(Plane(problem, algorithms[label], labels, acting_on(scheme, axes)))
    return found


def _scheme(algorithm: Any, parameters: dict[str, Any]) -> Scheme:
    if "revision" in parameters:
        others = {name: value for name, value in parameters.items() if name != "revision"}
        return _scheme(algorithm, others).replace(revision=parameters["revision"])
    if not isinstance(algorithm, Scheme):
        return (rival if rival_kind(algorithm) else variant)(algorithm, **parameters)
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
        elif not isinstance(thing, Problem | Scheme) and rival_kind(thing):
            thing = rival(thing)
        named = isinstance(thing, Problem | Scheme)
        name = getattr(thing, "_title", thing.name) if named else f"SPPBO-{variant_number(thing)}"
        numbered = itertools.chain([name], (f"{name} ({i})" for i in itertools.count(2)))
        labelled[next(label for label in numbered if label not in labelled)] = thing
    return labelled


def _listed(name: str, values: Any) -> list[Any]:
    single = isinstance(values, str | os.PathLike) or not isinstance(values, Iterable)
    listed = [values] if single else list(values)
    if not listed:
        raise ValueError(f"{name} is empty, so there is nothing to run")
    return listed


def _content(problem: Problem) -> str:
    if problem not in _digests:
        if type(problem) is TSP:
            _digests[problem] = f"TSP {problem.n} {_digest(problem.distances)}"
        elif type(problem) is QAP:
            _digests[problem] = f"QAP {problem.n} {_digest(problem.distances, problem.flows)}"
        else:  # enough for a seed; such runs are never stored
            _digests[problem] = f"other {problem.n} {len(problem.values)}"
    return _digests[problem]


def _digest(*arrays: Any) -> str:
    digest = hashlib.sha256()
    for array in arrays:
        digest.update(np.ascontiguousarray(array, dtype="<f8").data)
    return digest.hexdigest()


def _sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
