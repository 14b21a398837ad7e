"""What tells one setting from another. Its seeds and its key in a store follow from that.

For built-in code, a description says everything. For a user's code it cannot, so there it only
says where in a store to look, and `replay.py` decides whether what lies there may be used.
"""

import hashlib
import json
from collections.abc import Mapping
from functools import cached_property, partial
from types import MethodType
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ..ask_tell import Algorithm
from ..engines import improving
from ..problems import QAP, TSP, Continuous, Discrete, Problem
from ..problems.built_in import is_plain
from ..rivals import RIVALS
from ..rivals.walk import Walk
from ..rules import Varied, keywords_of, wrappings
from ..scheme import NO_POPULATIONS, AnyAlgorithm, Scheme, in_force

_FUNCTION = "a Python function"
_contents: WeakKeyDictionary[Problem, str] = WeakKeyDictionary()


def description(problem: Problem, algorithm: AnyAlgorithm) -> str:
    """As JSON. It has no names and no versions, so those never change a seed."""
    facts: dict[str, Any] = {"instance": _content(problem)}
    if isinstance(first := in_force(algorithm, 0), Walk):
        facts["rival"] = [first.kind, first.tries, first.patience, first.heat, first.span]
    elif not isinstance(first, Scheme):
        state = {key: x for key, x in vars(first).items() if key not in ("name", "version")}
        state |= {key: getattr(first, key) for key in first._parameters if key != "version"}
        facts["algorithm"] = [type(first).__qualname__, _as_data(state)]
    scheme = (algorithm if isinstance(algorithm, Scheme) else NO_POPULATIONS).for_problem(problem)
    facts["populations"] = [
        {"name": p.name, "rule": _FUNCTION if callable(p.rule) else p.rule, "range": p.range}
        | {"weight": p.weight, "size": p.size}
        | ({"groups": p.groups} if p.range == "group" else {})
        | ({"keywords": _as_data(p.rule.keywords)} if isinstance(p.rule, Varied) else {})
        for p in scheme.populations
    ]
    facts |= {name: getattr(scheme, name) for name in ("w_r", "alpha", "beta", "k_new")}
    for name in "prob_v", "eta", "schedule":
        if (value := getattr(scheme, name)) is not None:
            facts[name] = _FUNCTION if callable(value) else _digest(value)
    if scheme.improve:
        facts["improve"] = True
    return json.dumps(facts, sort_keys=True, separators=(",", ":"))


def own_code(problem: Problem, algorithm: AnyAlgorithm) -> dict[str, Any]:
    """Each part of a setting that is Python of the user's, under the words for it."""
    parts: dict[str, Any] = {} if is_plain(problem) else {f"the problem {problem.name!r}": problem}
    if isinstance(algorithm, Scheme):
        for population in algorithm.populations:
            if callable(population.rule):
                parts[f"the rule of {population.name!r}"] = population.rule
        if callable(algorithm.eta) or algorithm.schedule:
            parts["a schedule or a function for eta"] = None  # not even a version is enough
    elif not isinstance(algorithm, Walk):
        parts[f"the algorithm {type(algorithm).__name__}"] = algorithm
    return parts


def version_of(part: Any) -> object:
    versions = (getattr(layer, "version", None) for layer in wrappings(part))
    return next((version for version in versions if version is not None), None)


def versioned(part: Any) -> list[Any]:
    """What a stored run says of one part of `own_code`, beside the description."""
    if isinstance(part, Problem):
        data = sha256(json.dumps(_as_data(part), sort_keys=True))
        return [type(part).__qualname__, _as_data(part.version), data]
    rule = [] if isinstance(part, Algorithm) else [part, keywords_of(part)]
    return _as_data([*rule, version_of(part)])


def is_built_in(problem: Problem, algorithm: AnyAlgorithm) -> bool:
    """Whether a run calls no code but this package's."""
    parts = list(own_code(problem, algorithm).values())
    if isinstance(algorithm, Algorithm):
        parts.append(algorithm)
    return all(map(_is_ours, parts))


def _is_ours(part: Any) -> bool:
    """A rival as it comes, or a problem with the cost function of one of our experiments."""
    if type(part) not in (*RIVALS.values(), Discrete, Continuous):
        return False
    functions = [value for value in vars(part).values() if callable(value)]
    homes = [str(getattr(function, "__module__", "")) for function in functions]
    return all(home.startswith(f"{__package__}.") for home in homes)


def last_revision(problem: Problem, algorithm: Any) -> int:
    """The last revision, up to the algorithm's own, that changed which run a seed gives."""
    if isinstance(algorithm, Walk):
        return algorithm.last_revision(problem)
    return 1 + (isinstance(algorithm, Scheme) and improving.is_revised(problem, algorithm))


def revision_mark(problem: Problem, algorithm: Any) -> str:
    """What must follow the stream's number to say which runs a seed gives."""
    revision = last_revision(problem, algorithm)
    return f" revision {revision}" if revision > 1 else ""


def sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _content(problem: Problem) -> str:
    if type(problem) not in (TSP, QAP):  # enough for a seed
        return f"other {problem.n} {len(problem.values)}"
    if problem not in _contents:
        names = ["distances"] if problem.is_tour else ["distances", "flows"]
        matrices = [getattr(problem, name) for name in names]
        _contents[problem] = f"{type(problem).__name__} {problem.n} {_digest(*matrices)}"
    return _contents[problem]


def _as_data(value: Any, depth: int = 10) -> Any:
    """Any value as JSON can hold it, and the same in every process. Code is known by its name."""
    if value is None or isinstance(value, str | int | float):
        return value
    inner = partial(_as_data, depth=depth - 1) if depth else lambda deeper: "…"
    if hasattr(value, "__qualname__"):
        return [value.__qualname__, inner(value.__self__) if isinstance(value, MethodType) else 0]
    if isinstance(value, partial):
        return inner([value.func, value.args, value.keywords])
    if hasattr(value, "__array__"):
        array = np.asarray(value)
        is_numbers = array.ndim and array.dtype.kind in "biuf"
        return [array.shape, _digest(array)] if is_numbers else inner(array.tolist())
    if isinstance(value, Mapping):
        return {str(key): inner(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set | frozenset):
        items = list(map(inner, value))
        return items if isinstance(value, list | tuple) else sorted(items, key=repr)
    if hasattr(value, "__dict__"):
        kind = type(value)  # what it notes down as it is used is no part of it
        notes = {key for key in vars(value) if isinstance(getattr(kind, key, 0), cached_property)}
        kept = {key: x for key, x in vars(value).items() if key not in {*notes, "_has_warned"}}
        return [kind.__qualname__, inner(kept)]
    return repr(value).partition(" at 0x")[0]


def _digest(*arrays: Any) -> str:
    digest = hashlib.sha256()
    for array in arrays:
        digest.update(np.ascontiguousarray(array, dtype="<f8").data)
    return digest.hexdigest()
