"""The running example: three problems small enough for pencil and paper, and some populations."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..problems import QAP, TSP, Discrete
from ..run import Run
from ..scheme import Scheme
from ..variants import variant

CITIES = "ABCDEF"
A, B, C, D, E, F = range(6)

_XY = np.array([(3, 0), (0, 0), (0, 4), (3, 4), (5, 0), (6, 3)])
six_cities = TSP(
    np.linalg.norm(_XY[:, None] - _XY, axis=2).round(),
    name="six cities",
    optimum=18,
    labels=CITIES,
    coordinates=_XY,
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


def wrong_dials(setting: np.ndarray) -> int:
    return int((np.asarray(setting) != SECRET).sum())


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
    round_numbers = {"k": 3, "k_new": 3, "w_r": 1, "w_elite": 10, "beta": 0}
    w_total = 6 * (len(variant(which).populations) - 1)
    return variant(which, **(round_numbers | {"w_total": w_total} | settings))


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
