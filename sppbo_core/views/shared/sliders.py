"""Whether an algorithm has sliders, and where they stand."""

from typing import Any

from ...problems import Problem
from ...scheme import Scheme, checked


def with_populations(scheme: object) -> Scheme:
    """For the views that show populations and weights. They cannot show an `Algorithm`."""
    scheme = checked(scheme)
    if not isinstance(scheme, Scheme):
        raise ValueError(f"{scheme.name!r} has no populations or weights to show; put it in a Race")
    return scheme


def slider_values(scheme: Scheme, problem: Problem | None = None) -> dict[str, Any]:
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
