"""Problems on one choice in a tour of six cities: Eqs. 1, 2 and 5 to 8."""

from dataclasses import dataclass
from random import Random

import numpy as np

from ...problems import TSP
from ...reference import Choice
from ...run import Run
from ...scheme import RANDOM, Population, Scheme
from ..example import CITIES, spell
from .problem import Problem, StoredTour, Table, quotient, shown

_N, _SCES = len(CITIES), 3
_NAMES = {"ib": "iteration best", "elite": "elite", "pb": "personal best", "pp": "previous"}
_SLIPS = {
    "backwards": "A tour counts for both neighbours of a city, the one before it too.",
    "visited": "A city that has been visited is not feasible, and has no part in τ_{sum}.",
    "no base": "Every feasible city gets RANDOM's weight, whether or not a tour offers it.",
    "no weights": "Each count must be multiplied by the weight of its population.",
    "all seen": "An SCE sees only the populations in whose range it lies, and not the others'.",
    "no alpha": "The whole bracket is raised to α.",
    "no eta": "The heuristic is missing: multiply each bracket by η = 1 / d.",
    "far": "You multiplied by the distance, which favours far cities. η is 1 / d.",
}


@dataclass
class _Scene:
    """An SCE has made `partial`. `stored` lists (population, the SCEs that see it, tour)."""

    scheme: Scheme
    stored: list[tuple[Population, list[int], list[int]]]
    distances: np.ndarray
    partial: list[int]
    sce: int

    @classmethod
    def drawn(cls, rng: Random, populations: list[Population], alpha: int, beta: int) -> "_Scene":
        scheme = Scheme(populations, w_r=rng.choice([1, 1, 2]), alpha=alpha, beta=beta, k_new=_SCES)
        stored = [
            (population, list(team), [0, *rng.sample(range(1, _N), _N - 1)])
            for population in populations
            for team in population.teams(_SCES)
            for _ in range(population.size)
        ]
        half = np.triu([[rng.choice([1, 2, 2, 4, 5]) for _ in range(_N)] for _ in range(_N)], 1)
        partial = rng.sample(range(_N), rng.choice([2, 3]))
        return cls(scheme, stored, half + half.T, partial, rng.randrange(_SCES))

    @property
    def free(self) -> list[int]:
        return [city for city in range(_N) if city not in self.partial]

    def choice(self) -> Choice:
        run = Run(TSP(self.distances), self.scheme, 1)
        for population in self.scheme.populations:
            for team in map(list, population.teams(_SCES)):
                tours = [tour for p, seers, tour in self.stored if (p, seers) == (population, team)]
                run.fill(population.name, tours, team[0])
        return run.choice(self.sce, self.partial)

    def terms(self, slip: str = "") -> dict[str, np.ndarray]:
        """The summands of each city's bracket, as someone gets them who makes this slip."""
        here, counted = self.partial[-1], np.ones(_N)
        counted[[here] if slip == "visited" else self.partial] = 0
        w_r = 0 if slip == "no base" else self.scheme.w_r or 0
        terms = {RANDOM: counted * w_r}
        for population, seers, tour in self.stored:
            term, at = terms.setdefault(population.name, np.zeros(_N)), tour.index(here)
            if self.sce in seers or slip == "all seen":
                for city in [tour[(at + 1) % _N], tour[at - 1]][: 1 if slip == "backwards" else 2]:
                    term[city] += counted[city] * (1 if slip == "no weights" else population.weight)
        return terms

    def chance(self, city: int, slip: str) -> float:
        bracket = np.sum([*self.terms(slip).values()], axis=0)
        beta = (self.scheme.beta or 0) * {"no eta": 0, "far": -1}.get(slip, 1)
        weights = bracket ** (1 if slip == "no alpha" else self.scheme.alpha)
        weights /= np.maximum(self.distances[self.partial[-1]], 1.0) ** beta
        return float(weights[city] / (weights.sum() or 1))

    def journey(self, who: str) -> str:
        here = self.partial[-1]
        path = "\N{NO-BREAK SPACE}→\N{NO-BREAK SPACE}".join(spell(self.partial))
        words = f"{who} has gone {path}."
        lengths = ", ".join(
            f"{self.distances[here, j]} to {CITIES[j]}" for j in range(_N) if j != here
        )
        if self.scheme.beta:
            words += f" From {CITIES[here]} it is {lengths}."
        return words

    def table(self, weights: bool) -> Table:
        rows = [["Population", "Range", "Weight of each", "Round trips"]]
        for population in self.scheme.populations:
            for team in map(list, population.teams(_SCES)):
                tours = [
                    spell(t) for p, seers, t in self.stored if (p, seers) == (population, team)
                ]
                name = _NAMES.get(population.name, population.name)
                rows.append(
                    [name, _seers(team) or "all", shown(population.weight), ", ".join(tours)]
                )
        return rows if weights else [[row[0], row[3]] for row in rows]

    def tours(self) -> tuple[StoredTour, ...]:
        return tuple(
            StoredTour(p.name, f"{_NAMES.get(p.name, p.name)}\n{_seers(team)}", tuple(tour))
            for p, team, tour in self.stored
        )

    def ask(self, rng: Random, story: str, symbol: str, slips: list[str]) -> Problem:
        choice, free, scheme = self.choice(), self.free, self.scheme
        city = rng.choice(free)
        if scheme.alpha != 1:
            slips.append("no alpha")
        if scheme.beta:
            slips += ["no eta", "far"]
        bracket = np.sum([*choice.terms.values()], axis=0)
        numerators = (bracket**scheme.alpha * choice.eta ** (scheme.beta or 0))[free]
        rows = {_NAMES.get(name, name): term[free] for name, term in choice.terms.items()}
        rows = {symbol: rows.pop(RANDOM), **rows, "bracket": bracket[free]}
        rows |= {"squared": bracket[free] ** 2} if scheme.alpha != 1 else {}
        rows |= {"η": choice.eta[free], "numerator": numerators} if scheme.beta else {}
        total, mine = numerators.sum(), numerators[free.index(city)]
        return Problem(
            story,
            self.table(weights=symbol == "w_{r}"),
            f"What is the probability that it goes to {CITIES[city]} next?",
            float(choice.probabilities[city]),
            {_SLIPS[slip]: self.chance(city, slip) for slip in slips},
            [["", *spell(free)], *([name, *map(shown, row)] for name, row in rows.items())],
            f"τ_{{sum}} = {shown(total)}, so p = {quotient(mine, total)}.",
            self.tours(),
        )


def _seers(team: list[int]) -> str:
    return "" if len(team) == _SCES else "SCE " + " and ".join(map(str, team))


def _exponents(rng: Random) -> tuple[int, int]:
    return rng.choice([(1, 1), (1, 1), (2, 0)])


def _ib(rng: Random) -> Population:
    return Population("ib", "recent", "global", rng.choice([2, 3, 4]), size=rng.choice([3, 4]))


def _elite(rng: Random) -> Population:
    return Population("elite", "best", "global", rng.choice([5, 6, 8, 10]))


def eq1(rng: Random) -> Problem:
    ib = _ib(rng)
    scene = _Scene.drawn(rng, [ib], *_exponents(rng))
    s = scene.scheme
    story = (
        f"PACO has τ_{{init}} = {s.w_r:g}, τ_{{solution}} = {ib.weight:g}, α = {s.alpha:g} and "
        f"β = {s.beta:g}. {scene.journey('An ant')}"
    )
    return scene.ask(rng, story, "τ_{init}", ["backwards", "visited", "no base"])


def eq2(rng: Random) -> Problem:
    ib = _ib(rng)
    elite = _elite(rng)
    scene = _Scene.drawn(rng, [ib, elite], 1, 0)
    choice, free, w_r = scene.choice(), scene.free, scene.scheme.w_r or 0
    source, how = rng.choice(
        [
            (RANDOM, "made by RANDOM"),
            ("ib", "copied from an iteration best"),
            ("elite", "copied from the elite"),
        ]
    )

    def share(slip: str) -> float:
        sums = {name: term.sum() for name, term in scene.terms(slip).items()}
        sums[RANDOM] = w_r if slip == "once" else sums[RANDOM]
        return sums[source] / sum(sums.values())

    mistakes = {_SLIPS[slip]: share(slip) for slip in ("backwards", "visited", "no weights")}
    rows = {_NAMES.get(name, name): term[free] for name, term in choice.terms.items()}
    total = sum(row.sum() for row in rows.values())
    return Problem(
        f"PACO has τ_{{init}} = {w_r:g}, τ_{{solution}} = {ib.weight:g}, "
        f"τ_{{elite}} = {elite.weight:g}, α = 1 and β = 0. {scene.journey('An ant')}",
        scene.table(weights=False),
        f"What is the probability that its next choice is {how}?",
        float(choice.sources[source].sum()),
        mistakes
        | {"RANDOM gets τ_{init} for each feasible city, and not just once.": share("once")},
        [["", *spell(free), "Row"], *([n, *map(shown, [*r, r.sum()])] for n, r in rows.items())],
        f"τ_{{sum}} = {shown(total)}, so p = {quotient(choice.terms[source][free].sum(), total)}.",
        scene.tours(),
    )


def scheme(equation: int, rng: Random) -> Problem:
    pb, pp = (
        Population(name, rule, "personal", weight)
        for name, rule, weight in zip(
            ("pb", "pp"), ("best", "recent"), rng.sample([2, 3, 4, 6], 2), strict=True
        )
    )
    shared = Population("group", "recent", "group", rng.choice([2, 3]), size=2)
    populations = {
        5: [_elite(rng), shared],
        6: [_ib(rng), _elite(rng)],
        7: [pb, pp],
        8: [_elite(rng), _ib(rng), pb],
    }[equation]
    scene = _Scene.drawn(rng, populations, *(_exponents(rng) if equation < 7 else (1, 0)))
    s = scene.scheme
    story = (
        f"A scheme with three SCEs has w_{{r}} = {s.w_r:g}, α = {s.alpha:g} and β = {s.beta:g}. "
        + scene.journey(f"SCE {scene.sce}")
    )
    slips = ["backwards", "visited", "no base", "no weights" if equation == 6 else "all seen"]
    return scene.ask(rng, story, "w_{r}", slips)
