"""Where revision 2 of local search and the rivals can make another run than revision 1.

Everywhere else the two run the very same code, so their stored runs are one and the same.
"""

import math
from weakref import WeakKeyDictionary

import numpy as np

from ..kernels.walk import GAP
from ..problems import QAP, TSP, Problem
from ..scheme import Scheme
from .rivals import Rival

NEAR = 40  # how far down its neighbour lists local search usually looks
_penalised: WeakKeyDictionary[Problem, bool] = WeakKeyDictionary()


def is_revised(problem: Problem, scheme: Scheme) -> bool:
    """Whether this scheme's runs on a TSP or a QAP may differ from those of revision 1."""
    if scheme.revision == 1 or not isinstance(problem, TSP | QAP):
        return False
    if isinstance(scheme, Rival):
        return scheme.kind != "random search" and _has_penalties(problem)
    if isinstance(problem, TSP):
        return scheme.improve and problem.n - 1 > NEAR
    return scheme.improve and not problem.integral


def revision_mark(problem: Problem, scheme: Scheme) -> str:
    """What must follow the stream's number to say which runs a seed gives."""
    return f" revision {scheme.revision}" * is_revised(problem, scheme)


def ordinary(sizes: np.ndarray) -> float:
    """The largest size that is no penalty. Penalties lie beyond a wide gap above the median."""
    positive = np.sort(sizes[sizes > 0])
    upper = positive[(len(positive) - 1) // 2 :]
    return float(upper[:-1][upper[1:] / GAP >= upper[:-1]].min(initial=math.inf))


def _has_penalties(problem: TSP | QAP) -> bool:
    if problem not in _penalised:
        matrices = [problem.distances, *([problem.flows] if isinstance(problem, QAP) else [])]
        # Each number counts once, so that most legs may be forbidden.
        _penalised[problem] = any(ordinary(np.unique(m)) < math.inf for m in matrices)
    return _penalised[problem]
