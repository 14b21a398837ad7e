"""Where a scheme's sliders stand."""

from typing import Any

from ..problems import Problem
from ..scheme import Scheme


def readings(scheme: Scheme, problem: Problem | None = None) -> dict[str, Any]:
    """What each slider shows; None where the scheme, or the problem, has no use for it."""
    sizes = {p.name: p.size for p in scheme.populations}
    beta = scheme.beta
    if problem is not None:
        scheme = scheme.for_problem(problem)
        has_eta = scheme.eta is not None or problem.has_eta
        beta = scheme.beta if has_eta else None
    return {
        "w_r": scheme.w_r,
        "w_total": float(f"{scheme.w_total:.12g}") if sizes.keys() - {"elite"} else None,
        "w_elite": scheme.w_elite if "elite" in sizes else None,
        "alpha": scheme.alpha,
        "beta": beta,
        "k": sizes.get("ib"),
    }
