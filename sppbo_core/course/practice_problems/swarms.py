"""Problems on one step of a particle: Eqs. 3 and 4."""

from collections.abc import Sequence
from random import Random

from ...problems import Discrete
from ...run import Run
from ...scheme import RANDOM, Population, Scheme
from .problem import Problem, shown

_PARTICLES = 4
_NAMES = {"pp": "previous", "pb": "personal best", "grb": "group best", "elite": "global best"}
_SYMBOLS = {"pp": "p_{pp}", "pb": "p_{pb}", "grb": "p_{grb}", "elite": "p_{gb}", RANDOM: "p_{r}"}


def step(grouped: bool, rng: Random) -> Problem:
    q, me = rng.choice([4, 5]), rng.randrange(_PARTICLES)
    names = [name for name in _SYMBOLS if grouped or name != "grb"]
    tenths = [1] * (len(names) - 1) + [2]
    for _ in range(10 - sum(tenths)):
        tenths[rng.randrange(len(names))] += 1
    p = {name: count / 10 for name, count in zip(names, tenths, strict=True)}
    previous, bests = ([rng.randrange(q) for _ in range(_PARTICLES)] for _ in range(2))
    costs, value = rng.sample(range(10, 40), _PARTICLES), rng.randrange(q)

    def leader(team: Sequence[int]) -> int:
        return bests[min(team, key=costs.__getitem__)]

    populations = [
        Population("pp", "recent", "personal", p["pp"]),
        Population("pb", "best", "personal", p["pb"]),
        *([Population("grb", "best", "group", p["grb"])] if grouped else []),
        Population("elite", "best", "global", p["elite"]),
    ]
    scheme = Scheme(populations, w_r=p[RANDOM] / q, k_new=_PARTICLES)
    run = Run(Discrete(1, range(q), sum), scheme, 1)
    for population in populations:
        for team in population.teams(_PARTICLES):
            held = previous[team[0]] if population.name == "pp" else leader(team)
            run.fill(population.name, [[held]], team[0])
    choice = run.choice(me, [])
    offered = {name: int(solution[0]) for name, _, solution in run.members(me)}

    def chance(by_random: float = p[RANDOM] / q, **others: int) -> float:
        return by_random + sum(
            p[name] for name, held in (offered | others).items() if held == value
        )

    mistakes = {
        "RANDOM can draw that value too: add its share.": chance(0),
        f"RANDOM draws any of the {q} values, so this one gets only a part of p_{{r}}.": chance(
            p[RANDOM]
        ),
        "The global best is the personal best with the lowest cost, not the highest.": chance(
            elite=bests[costs.index(max(costs))]
        ),
    }
    if grouped:
        others = [particle for particle in range(_PARTICLES) if particle // 2 != me // 2]
        mistakes["The group best is that of the particle's own group."] = chance(grb=leader(others))
    adds = {name: shown(choice.sources[name][value]) for name in names}
    groups = " Particles 0 and 1 are one group, and 2 and 3 the other." if grouped else ""
    return Problem(
        f"SSO has {', '.join(f'{_SYMBOLS[name]} = {p[name]:g}' for name in names)}. A dial has the "
        f"values 0 to {q - 1}, and the table gives its value in each particle's solutions. A "
        "lower cost is better." + groups,
        [
            ["Particle", *map(str, range(_PARTICLES))],
            ["in its previous solution", *map(str, previous)],
            ["in its personal best", *map(str, bests)],
            ["cost of its personal best", *map(str, costs)],
        ],
        f"What is the probability that particle {me} sets the dial to {value} next?",
        float(choice.probabilities[value]),
        mistakes,
        [
            ["Source", "Offers", "Chosen with", f"Adds for {value}"],
            *(
                [_NAMES[name], str(offered[name]), f"{p[name]:g}", adds[name]]
                for name in names[:-1]
            ),
            [RANDOM, f"any of {q}", f"{p[RANDOM]:g}", adds[RANDOM]],
        ],
        f"The last column adds up to p = {shown(choice.probabilities[value])}.",
    )
