"""Creating a solution by Eq. 5, in plain NumPy. The kernels must draw from this distribution."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .problems import Problem
from .scheme import RANDOM, Scheme, relative_prob_v

Seen = list[tuple[str, float, np.ndarray]]  # (population name, weight, solution)


@dataclass(frozen=True)
class Choice:
    """Eq. 5 for one component. Each array has an entry for each of `values`.

    `terms` holds the summands of the bracket by source: w_r under "RANDOM", and w_P · n_Pij under
    each population's name. `sources` splits `probabilities` in proportion to them. At α = 1 that
    is Eq. 2; for another α the split is a convention, because the bracket no longer falls apart.
    """

    component: int | None
    values: np.ndarray
    feasible: np.ndarray
    counts: dict[str, np.ndarray]
    terms: dict[str, np.ndarray]
    eta: np.ndarray
    probabilities: np.ndarray
    sources: dict[str, np.ndarray]


def eq5(
    tau: np.ndarray,
    eta: np.ndarray,
    feasible: np.ndarray,
    alpha: float,
    beta: float,
    prob_v: np.ndarray,
) -> np.ndarray:
    """p_j = τ_j^α · η_j^β / τ_sum over the feasible j, where τ is the bracket and 0⁰ = 1.

    If no feasible value has weight, RANDOM decides alone, as it would for a tiny w_r. If that
    leaves none either (a user's η or Prob_V can be 0), all feasible values are equally likely.
    """
    # In logarithms, because η^50 is beyond what a float can hold.
    log_eta = _log_power(eta, beta)
    log_weight = _log_power(tau, alpha) + log_eta
    if log_weight[feasible].max() == -np.inf:
        log_weight = _log_power(prob_v, alpha) + log_eta
    if log_weight[feasible].max() == -np.inf:
        return feasible / feasible.sum()
    weight = np.exp(np.where(feasible, log_weight - log_weight[feasible].max(), -np.inf))
    return weight / weight.sum()


class Wheel(NamedTuple):
    """A roulette wheel with a slice for each pair of a source and a value, source by source."""

    ends: Any  # where each slice ends, as an array or a list
    sources: list[str]
    values: Any


Wheels = Callable[[np.ndarray], Wheel]  # from the values chosen so far to the next choice


def create(
    problem: Problem, wheel_after: Wheels, rng: np.random.Generator
) -> tuple[np.ndarray, list[str]]:
    """The paper's create_A: a new solution, and the source of each of its choices."""
    solution, origins = np.empty(problem.n, dtype=problem.values.dtype), []
    for step in range(problem.n):
        ends, sources, values = wheel_after(solution[:step])
        hit = bisect_right(ends, rng.random() * ends[-1])
        source, j = divmod(hit, len(values))
        origins.append(sources[source])
        solution[step] = values[j]
        if problem.is_continuous and origins[-1] == RANDOM:
            low, high = problem.bounds[step]
            solution[step] = min(low + rng.random() * (high - low), high)
    return solution, origins


class Creator:
    """Eq. 5 for one SCE, which sees the solutions in `seen`."""

    def __init__(self, problem: Problem, scheme: Scheme, eta: np.ndarray | None, seen: Seen):
        assert scheme.w_r is not None and scheme.beta is not None, "see Scheme.for_problem"
        self.problem, self.eta = problem, eta
        self.w_r, self.alpha, self.beta = scheme.w_r, scheme.alpha, scheme.beta
        self.prob_v = relative_prob_v(problem, scheme)
        self.weights = {p.name: p.weight for p in scheme.populations}
        self.seen = [(name, problem.components(solution)) for name, _, solution in seen]

    def choice(self, partial: np.ndarray, feasible: np.ndarray | None = None) -> Choice:
        """Eq. 5 for the choice that follows `partial`. Unset, the problem says what is feasible."""
        problem, i = self.problem, self.problem.component(partial)
        if problem.is_continuous:
            return self._continuous_choice(len(partial))
        feasible = problem.feasible(partial) if feasible is None else feasible
        if not feasible.any():
            raise ValueError(f"no value is feasible after {partial.tolist()}")
        counts = {name: np.zeros(len(feasible), dtype=int) for name in self.weights}
        if i is None:  # where a tour starts is no component: every city is as likely
            eta = prob_v = np.ones(len(feasible))
        else:
            eta, prob_v = problem.eta(i) if self.eta is None else self.eta[i], self.prob_v
            for name, components in self.seen:
                counts[name][components[i]] += 1
        terms = {RANDOM: self.w_r * prob_v} | self._copy_terms(counts)
        p = eq5(np.sum([*terms.values()], axis=0), eta, feasible, self.alpha, self.beta, prob_v)
        return Choice(i, problem.values, feasible, counts, terms, eta, p, _split(p, terms))

    def wheel(self, partial: np.ndarray, feasible: np.ndarray | None = None) -> Wheel:
        """The result of `choice` as a roulette wheel, from which `create` draws a value."""
        choice = self.choice(partial, feasible)
        ends = np.cumsum([*choice.sources.values()])
        return Wheel(ends, list(choice.sources), choice.values)

    def create(self, rng: np.random.Generator) -> tuple[np.ndarray, list[str]]:
        return create(self.problem, self.wheel, rng)

    def _continuous_choice(self, i: int) -> Choice:
        """Section III-A. The values are the stored ones, then NaN for "a fresh random number".

        RANDOM has the share w_r / (w_r + Σ w_P · n_Pij); stored values split the rest by Eq. 5.
        """
        values = np.append(np.unique([components[i, 0] for _, components in self.seen]), np.nan)
        fresh, ones = np.isnan(values), np.ones(len(values))
        counts = {name: np.zeros(len(values), dtype=int) for name in self.weights}
        for name, components in self.seen:
            counts[name] += values == components[i, 0]
        terms = {RANDOM: self.w_r * fresh} | self._copy_terms(counts)
        tau, p = np.sum([*terms.values()], axis=0), fresh.astype(float)
        stored = ~fresh & (tau > 0)
        if stored.any():
            p_r = self.w_r / tau.sum()
            p = p_r * fresh + (1 - p_r) * eq5(tau, ones, stored, self.alpha, 0, ones)
        return Choice(i, values, ones > 0, counts, terms, ones, p, _split(p, terms))

    def _copy_terms(self, counts: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
        return {name: w_P * counts[name] for name, w_P in self.weights.items()}


def _split(p: np.ndarray, terms: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
    tau = np.sum([*terms.values()], axis=0)
    sources = {name: p * (term / np.where(tau > 0, tau, 1)) for name, term in terms.items()}
    sources[RANDOM] += p * (tau == 0)  # only RANDOM can pick what nothing gives weight to
    return sources


def _log_power(x: np.ndarray, exponent: float) -> np.ndarray:
    if exponent == 0:
        return np.zeros(len(x))
    return exponent * np.log(x, where=x > 0, out=np.full(len(x), -np.inf))
