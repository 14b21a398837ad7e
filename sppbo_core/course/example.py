"""The running example: a few small problems, and some populations for them."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..problems import QAP, TSP, Discrete
from ..run import Run
from ..scheme import Population, Scheme
from ..variants import variant

CITIES = "ABCDEF"
A, B, C, D, E, F = range(6)

# No three lie on a line, so that no leg is drawn through a city.
_XY = np.array([(3.1, -0.4), (0, 0.2), (0, 4), (3, 4), (5, 0.1), (6, 3)])
six_cities = TSP(
    np.linalg.norm(_XY[:, None] - _XY, axis=2).round(),
    name="six cities",
    optimum=18,
    labels=CITIES,
    coordinates=_XY,
)

_DOZEN = np.column_stack(
    [
        [4, 52, 96, 30, 74, 12, 100, 46, 20, 68, 84, 38],
        [30, 60, 46, 2, 26, 56, 12, 16, 20, 2, 62, 40],
    ]
)
# Too many for paper, and few enough to see each leg.
dozen = TSP(
    np.linalg.norm(_DOZEN[:, None] - _DOZEN, axis=2).round(),
    name="twelve cities",
    optimum=310,
    labels="ABCDEFGHIJKL",
    coordinates=_DOZEN,
)

_DOORS = np.array([0, 1, 2, 4])  # how far along one corridor each room lies
four_rooms = QAP(
    distances=abs(_DOORS[:, None] - _DOORS),
    flows=[[0, 1, 0, 2], [1, 0, 4, 5], [0, 4, 0, 0], [2, 5, 0, 0]],
    name="four rooms",
    optimum=32,
    labels=["Bar", "Kitchen", "Pantry", "Tables"],
)

SECRET = (3, 1, 4, 1, 0, 2, 2, 4)
_SECRET = np.array(SECRET)


def wrong_dials(setting: Iterable[Any]) -> int:
    return int((np.asarray(setting) != _SECRET).sum())


lock = Discrete(len(SECRET), range(5), wrong_dials, name="lock", optimum=0)


def tour(letters: str) -> list[int]:
    """From letters to city numbers: "BA" gives [1, 0]."""
    if strangers := set(letters) - set(CITIES):
        raise ValueError(f"the cities are A to F, not {min(strangers)!r}")
    return [CITIES.index(letter) for letter in letters]


def spell(cities: Iterable[int]) -> str:
    """From city numbers to letters: [1, 0] gives "BA"."""
    return "".join(CITIES[city] for city in cities)


# A moment in a search by three SCEs. IB is oldest first; PB and PP hold one tour for each SCE.
IB = [tour("ABDFEC"), tour("ABEDFC"), tour("ABCEFD")]
ELITE = tour("ABCFDE")
PB = [tour("ABDFEC"), ELITE, tour("ABCEFD")]
PP = [tour("ADBCEF"), tour("ACBEDF"), tour("ABCEFD")]
FINDER = 1  # the SCE that created ELITE
PARTIAL = tour("BA")  # the choice that the lessons work by hand: from B to A, and now where?


def scheme(which: int | str = 1, **settings: Any) -> Scheme:
    """A variant with round numbers: w_r = 1, w_elite = 10, any other solution weighs 2, β = 0.

    `settings` are those of `variant`.
    """
    round_numbers: dict[str, Any] = {"k": 3, "k_new": 3, "w_r": 1, "w_elite": 10, "beta": 0}
    round_numbers["w_total"] = 6 * (len(variant(which).populations) - 1)
    return variant(which, **(round_numbers | settings))


def paco(
    tau_init: float = 1, tau_solution: float = 2, tau_elite: float = 0, k: int = 3, **settings: Any
) -> Scheme:
    """PACO in the symbols of Eq. 1. `settings` are those of `Scheme`; unset, β = 0, k_new = 3."""
    elite = [Population("elite", "best", "global", tau_elite)] if tau_elite else []
    ib = Population("ib", "recent", "global", tau_solution, size=k)
    return Scheme([*elite, ib], w_r=tau_init, beta=0, k_new=3, name="PACO").replace(**settings)


def first_search(w_r: float = 0.05, w_total: float = 5, w_elite: float = 0, seed: int = 1) -> Run:
    """Lesson 00's search on the twelve cities: five stored tours, and no heuristic."""
    return Run(dozen, paco(w_r, w_total / 5, w_elite, k=5, k_new=10), seed)


def run(algorithm: Scheme | None = None, seed: int = 1) -> Run:
    """A run on the six cities, whose "ib", "elite", "pb" and "pp" hold the tours above."""
    search = Run(six_cities, algorithm or scheme(), seed)
    k_new = search.scheme.k_new
    for population in search.scheme.populations:
        if population.name == "ib":
            search.fill("ib", IB[-population.size :])
        elif population.name == "elite":
            search.fill("elite", [ELITE], min(FINDER, k_new - 1))
        elif population.name in ("pb", "pp"):
            for sce, own in enumerate((PB if population.name == "pb" else PP)[:k_new]):
                search.fill(population.name, [own], sce)
    return search


# Four particles on the lock. Particles 0 and 1 are one group, and 2 and 3 the other.
LOCK_PB = [
    [0, 1, 4, 1, 3, 2, 3, 0],
    [3, 2, 4, 1, 0, 0, 3, 4],
    [3, 1, 4, 0, 0, 2, 1, 4],
    [2, 1, 0, 1, 4, 2, 0, 3],
]
LOCK_PP = [[0, 2, 4, 3, 3, 2, 0, 1], LOCK_PB[1], [3, 1, 2, 0, 0, 2, 1, 0], [2, 4, 0, 1, 4, 2, 0, 3]]
# Two particles on the four rooms.
ROOMS_PB = [[3, 1, 2, 0], [0, 3, 1, 2]]
ROOMS_PP = [[1, 2, 0, 3], [0, 2, 1, 3]]


def one_population(problem: Discrete | QAP = lock, w_r: float = 0.2, seed: int = 1) -> Run:
    """A run on the lock or the four rooms, with three stored solutions that each weigh 1."""
    pp, pb = _memories(problem)
    population = Population("population", "remove_worst", "global", weight=1, size=3)
    search = Run(problem, Scheme([population], w_r=w_r, k_new=4), seed)
    return search.fill("population", [*pb, *pp][:3])


def swarm(
    problem: Discrete | QAP = lock,
    *,
    p_pp: float = 0.1,
    p_pb: float = 0.3,
    p_grb: float = 0.0,
    p_gb: float = 0.5,
    p_r: float = 0.1,
    seed: int = 1,
) -> Run:
    """SSO on the lock or the four rooms, at the moment above: Eq. 3 or, with `p_grb`, Eq. 4."""
    pp, pb = _memories(problem)
    populations = [
        Population("pp", "recent", "personal", p_pp),
        Population("pb", "best", "personal", p_pb),
        *([Population("grb", "best", "group", p_grb)] if p_grb else []),
        Population("elite", "best", "global", p_gb),
    ]
    algorithm = Scheme(populations, w_r=p_r / len(problem.values), k_new=len(pb), name="SSO")
    search = Run(problem, algorithm, seed)
    for population in populations:
        for team in population.teams(len(pb)):
            own = [(pp if population.name == "pp" else pb)[sce] for sce in team]
            search.fill(population.name, [min(own, key=problem.cost)], team[0])
    return search


def _memories(problem: Discrete | QAP) -> tuple[list[list[int]], list[list[int]]]:
    if problem not in (lock, four_rooms):
        raise ValueError(f"the problem must be lock or four_rooms, not {problem!r}")
    return (LOCK_PP, LOCK_PB) if problem is lock else (ROOMS_PP, ROOMS_PB)
