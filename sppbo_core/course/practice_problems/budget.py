"""Problems on how Table I splits w_total."""

from random import Random

from ...variants import variant
from .problem import Problem, quotient, shown

_NAMES = {"ib": "iteration best", "pb": "personal best", "pp": "previous solution"}


def split(rng: Random) -> Problem:
    number, w_total = rng.choice([2, 3, 4, 4, 7]), rng.choice([6, 12, 24, 30, 48, 60])
    k, k_new = rng.sample([2, 4, 5, 8, 10, 20], 2)
    sharers = variant(number, w_total=w_total, k=k, k_new=k_new).populations[1:]
    asked, share = rng.choice(sharers), w_total / len(sharers)
    counts = {p.name: p.size * len(p.teams(k_new)) for p in sharers}
    count = counts[asked.name]
    mistakes = {
        "That is what they weigh all together. Divide it among them.": share,
        "Each kind of population gets an equal share of w_{total} first.": w_total / count,
        "The elite has a weight of its own, and takes no share of w_{total}.": (
            w_total / (len(sharers) + 1) / count
        ),
    }
    if "ib" in counts:
        swapped = (
            "There are k iteration bests, but k_{new} of each personal kind: one for each SCE."
        )
        mistakes[swapped] = share / (k + k_new - count)
    kept = ", ".join(f"{_NAMES[p.name]}s" for p in sharers[:-1])
    k_is = f"k = {k}, " if "ib" in counts else ""
    return Problem(
        f"SPPBO-{number} keeps an elite, {kept} and {_NAMES[sharers[-1].name]}s. It has "
        f"w_{{total}} = {w_total}, {k_is}and k_{{new}} = {k_new} SCEs.",
        [],
        f"By Table I, what does one {_NAMES[asked.name]} weigh?",
        asked.weight,
        mistakes,
        [
            ["Kind", "Share of w_{total}", "Solutions", "Weight of each"],
            *(
                [_NAMES[p.name], shown(share), str(counts[p.name]), shown(p.weight)]
                for p in sharers
            ),
        ],
        f"It weighs {quotient(share, count)}.",
    )
