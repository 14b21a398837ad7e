"""The engines, which advance a run. There is one for all schemes, and one for any `Algorithm`."""

from ..problems import Problem
from ..scheme import AnyAlgorithm, Scheme
from .ask_tell import AskTellEngine
from .base import Engine
from .scheme import SchemeEngine


def engine_for(problem: Problem, method: AnyAlgorithm, previous: Engine | None = None) -> Engine:
    """The engine for this pair. It may reuse what the `previous` one of the run has worked out."""
    if isinstance(method, Scheme):
        return SchemeEngine(problem, method, previous)
    kind = method.engine_kind(problem) or AskTellEngine
    return kind(problem, method)
