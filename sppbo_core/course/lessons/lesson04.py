"""SSO."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

import numpy as np

from ...rules import RULES, Member
from ...views.palette import COLOURS
from .. import example
from ..example import lock, wrong_dials
from ..exercises import Code, Function, Misfit, Value, listed
from ..experiments import runs
from ..own_optimiser import Part
from ..predictions import Number, Order
from ..quizzes import Quiz


def _repaired(slip: str = "") -> Callable[..., np.ndarray]:
    """Eq. 3 with weights, or with one slip in it."""

    def repaired(offers: list[int], p: list[float], p_r: float, feasible: np.ndarray) -> np.ndarray:
        sharers = {"undivided": 1, "feasible share": feasible.sum()}.get(slip, len(feasible))
        weight = np.full(len(feasible), p_r / sharers)
        if slip == "no RANDOM":
            weight[:] = 0
        if slip == "once":
            weight[offers] += p
        elif slip == "replaced":
            weight[offers] = p
        else:
            np.add.at(weight, offers, p)
        kept = weight if slip == "infeasible" else weight * feasible
        return kept if slip == "raw" else kept / kept.sum()

    return repaired


def _update(slip: str = "") -> Function:
    """The two update rules, or the two with one slip in them."""

    def update(
        stored: list[Any], offered: list[Any], rule: str, k: int, cost: Function
    ) -> list[Any]:
        other_costs: dict[str, Function] = {"no cost": tuple, "sum": sum}
        cost = other_costs.get(slip, cost)
        winner = (max if slip == "highest" else min)(offered, key=cost)
        entering = {"all enter": offered, "first": offered[:1], "last": offered[-1:]}
        both = [*stored, *entering.get(slip, [winner])]
        other_rule = "best" if rule == "recent" else "recent"
        rule = {"recent": "recent", "best": "best", "swapped": other_rule}.get(slip, rule)
        if rule == "recent" and slip == "in front":
            return [winner, *stored][:k]
        if rule == "recent":
            return both[:k] if slip == "newest leaves" else both[-k:]
        if slip == "unkeyed sort":
            return sorted(both)[:k]
        return sorted(both, key=cost, reverse=slip in ("highest", "wrong end"))[:k]

    return update


def _kept(update: Function, stored: list[Any], offered: list[Any], *rest: Any) -> list[list[Any]]:
    """The solutions that stay, each as a list, which is how the lessons hand them back in."""
    given = [list(solution) for solution in (*stored, *offered)]
    kept = listed(update(stored, offered, *rest), "solutions")
    if any(np.ndim(entry) == 0 for entry in kept):
        raise Misfit(
            "Your list holds bare numbers. It should hold whole solutions, each a list of its "
            "own, even if there is only one.",
            kept,
        )
    if not all(np.ndim(solution) == 1 and list(solution) in given for solution in kept):
        raise Misfit("It should return a list of whole solutions, stored or offered.", kept)
    return [list(solution) for solution in kept]


def _costs_kept(update: Function, *case: Any) -> list[float]:
    """The costs of what stays, so either side may win a tie. Only "recent" needs an order."""
    stored, _, rule, k, cost = case
    fitting = min(k, len(stored) + 1)  # counted first, since the function may change `stored`
    kept = _kept(update, *case)
    if len(kept) > k:
        raise Misfit(
            f"Your list holds {len(kept)} solutions, and there is room for k = {k}. Cut it down to "
            "`k` before you return it.",
            kept,
        )
    if len(kept) < fitting:
        raise Misfit(
            f"Your list is too short: {fitting} would fit, and it holds {len(kept)}. A solution "
            "leaves only if there would be more than `k`.",
            kept,
        )
    costs = [cost(solution) for solution in kept]
    return sorted(costs) if rule == "best" else costs


_P = [0.1, 0.3, 0.5]

EXERCISES = {
    "update": Code(
        _update(),
        [
            ([[3, 1]], [[2, 4]], "recent", 1, sum),
            ([[3, 1]], [[2, 4]], "best", 1, sum),
            ([[3, 1]], [[1, 4], [2, 0], [0, 3]], "best", 1, sum),
            ([], [[4, 1], [3, 4]], "best", 1, sum),
            ([], [[4, 1]], "recent", 1, sum),
            ([[2, 1], [4, 4]], [[4, 5], [3, 3]], "recent", 3, sum),
            ([[2, 1], [4, 4], [1, 4]], [[4, 5], [3, 3]], "recent", 3, sum),
            ([[2, 1], [4, 4]], [[4, 5]], "best", 3, sum),
            ([[2, 1], [4, 4], [1, 4]], [[2, 0], [0, 4]], "best", 3, sum),
            ([[2, 2, 2], [0, 0, 4]], [[0, 5, 0], [3, 3, 3]], "best", 2, max),
            ([[2, 2, 2], [0, 0, 4]], [[0, 5, 0], [3, 3, 3]], "recent", 2, max),
            # A search is full of equal costs, and of equal solutions.
            ([[3, 1]], [[0, 4], [2, 2]], "best", 1, sum),
            ([[3, 1]], [[3, 1], [3, 1]], "best", 1, sum),
            ([[3, 1]], [[3, 1]], "recent", 1, sum),
            ([[3, 1], [0, 2], [3, 1]], [[0, 2], [1, 1]], "recent", 3, sum),
            ([[3, 1], [0, 2], [3, 1]], [[0, 2]], "best", 3, sum),
        ],
        {
            'Under "best", a worse solution must not push a better one out.': _update("recent"),
            'Under "recent", the winner enters even if it is worse.': _update("best"),
            "A lower cost is better.": _update("highest"),
            "Only the best of the offered solutions may enter.": _update("all enter"),
            "The oldest leaves, and it stands first in the list.": _update("newest leaves"),
            "Compare costs, not the solutions themselves: give `key=cost`.": _update("no cost"),
            'Under "best", the list is sorted by its values. Give `key=cost`.': (
                _update("unkeyed sort")
            ),
            'Under "best", the dearest stay. After sorting, keep the first `k`.': (
                _update("wrong end")
            ),
            "The two rules are swapped.": _update("swapped"),
            "The first one offered enters. It should be the cheapest.": _update("first"),
            "The last one offered enters. It should be the cheapest.": _update("last"),
            "The newcomer stands first in your list. The oldest should.": _update("in front"),
            "You judge a solution by its sum. Call `cost`, which may be any function.": (
                _update("sum")
            ),
        },
        observe=_costs_kept,
        observed="solutions' costs",
        praise="One function now serves all of SSO's memories, and PACO's too.",
    ),
    "dial": Value(
        [0.02, 0.82, 0.12, 0.02, 0.02],
        {
            "RANDOM is missing. It gives each value 0.1 / 5.": [0, 0.8, 0.1, 0, 0],
            "RANDOM can also hit the stored values: add its 0.02 to them too.": (
                [0.02, 0.8, 0.1, 0.02, 0.02]
            ),
            "RANDOM does not pick one value and stay with it. It gives each 0.1 / 5.": (
                [0, 0.8, 0.1, 0, 0.1]
            ),
            "RANDOM's 0.1 is for all five values together.": [0.1, 0.9, 0.2, 0.1, 0.1],
            "Both the personal and the global best hold a 1, so their probabilities add up.": (
                [0.02, 0.52, 0.12, 0.02, 0.02]
            ),
        },
        praise="Where the memories agree, the particle seldom differs.",
    ),
    "crowd": Value(
        80,
        {
            "Five particles seldom even start with all eight right values among them.": 5,
            "Twenty mostly start with all the right values, but lose some while they copy the "
            "global best.": 20,
            "That opens it, but so does a smaller swarm.": 320,
        },
    ),
    "weights": Code(
        _repaired(),
        [
            ([2, 1, 3], _P, 0.1, np.array([True, True, True, False])),
            ([0, 0, 3], _P, 0.1, np.ones(5, dtype=bool)),
            ([0, 2, 3], _P, 0.1, np.array([False, True, False, False])),
            ([1, 4, 4, 0], [0.1, 0.2, 0.2, 0.2], 0.3, np.array([False, True, True, False, True])),
        ],
        {
            "Your numbers do not add up to 1. Strike out the infeasible values first, and then "
            "divide by the sum of what is left.": _repaired("raw"),
            "Infeasible values are kept. Their probability must be 0.": _repaired("infeasible"),
            "Each value got all of p_{r}. Divide it by q, the number of values.": (
                _repaired("undivided")
            ),
            "Divide p_{r} by the number of all values, feasible or not: a weight stays fixed.": (
                _repaired("feasible share")
            ),
            "A value that is offered twice got only one weight. `sums[offers] += p` does that; "
            "use a loop.": _repaired("once"),
            "An offered value has lost RANDOM's weight. Add to it, with `+=`.": (
                _repaired("replaced")
            ),
            "RANDOM is missing: every value starts with p_{r} / q.": _repaired("no RANDOM"),
        },
        praise="You have all but written the paper's Eq. 5.",
    ),
}

QUIZZES = {
    "memory": Quiz(
        "A particle's new solution costs 5. Its personal previous costs 4, its personal best 3, "
        "and the global best 2. What does the update change?",
        (
            "Only the personal previous.",
            "It is always the latest solution, even a worse one. The other two wait for a better.",
        ),
        {
            "Nothing, because the new solution is worse.": "A particle always moves. It is the two "
            "bests that keep good solutions from being lost.",
            "The personal previous and the personal best.": "The personal best gives way only to "
            "a solution that costs less than 3.",
            "All three.": "Then the swarm would remember nothing but its last step.",
        },
    ),
    "infeasible": Quiz(
        "At some choice, only the global best's value is infeasible. Where does its weight go?",
        (
            "Nowhere; but the sum shrinks, so the others all gain in proportion.",
            "The personal best stays three times as likely as the personal previous, and both "
            "become likelier.",
        ),
        {
            "All of it goes to RANDOM.": "One could repair SSO like that, but it would be another "
            "algorithm. In our table RANDOM had 0.16, not 0.6.",
            "It is shared equally among the other three.": "In our table the personal best gained "
            "0.33, and the personal previous only 0.11.",
            "It stays, and the particle skips this component.": "A solution needs a value in every "
            "component.",
        },
    ),
    "convert": Quiz(
        "A lock has q = 20 values on each dial. The three stored solutions weigh 0.1, 0.3 and 0.5. "
        "Which w_{r} gives p_{r} = 0.1?",
        ("0.005", "Each of the 20 values gets w_{r}, and together they must weigh 0.1."),
        {
            "0.1": "Then RANDOM would weigh 20 × 0.1 = 2 in all, and make most of the choices.",
            "2": "That multiplies by q. RANDOM's share is spread over the values, so divide.",
            "It depends on the number of dials.": "Each dial has a wheel of its own. Only the "
            "number of values on it matters.",
        },
    ),
}


def _wrong_dials_in_the_end(seed: int = 1) -> list[float]:
    """Eq. 3 with one line left out: the mean best cost of 200 swarms at once."""
    rng, each, means = np.random.default_rng(seed), np.arange(200), []
    for p in [0.1, 0.3, 0.6, 0.0], [0.1, 0.8, 0.0, 0.1], [0.4, 0.0, 0.5, 0.1]:
        pp = pb = rng.integers(5, size=(200, 10, 8))
        for _ in range(40):
            costs = (pb != example.SECRET).sum(axis=2)
            gb = pb[each, costs.argmin(axis=1)][:, None]
            fresh = rng.integers(5, size=pp.shape)
            pp = np.choose(rng.choice(4, size=pp.shape, p=p), [pp, pb, gb, fresh])
            pb = np.where(((pp != example.SECRET).sum(axis=2) < costs)[..., None], pp, pb)
        means.append(float((pb != example.SECRET).sum(axis=2).min(axis=1).mean()))
    return means


def _random_on_the_qap(seed: int = 1) -> float:
    swarm = example.swarm().scheme.replace(w_r=0.1 / 60, k_new=10)
    return float(100 * runs("lipa60a", swarm, 200, seed, count=1)[0].random_share[10:].mean())


PREDICTIONS = {
    "lines": Order(
        "We leave out one line of Eq. 3, and give its probability to another. Put the three swarms "
        "in order by the wrong dials that are left after 40 iterations, on average.",
        _wrong_dials_in_the_end,
        "A swarm needs a source of new values, and a way to pass them on. A memory of its own is "
        "what a particle misses least.",
        items={
            "no RANDOM": "It stalls, once no particle has anything new to offer.",
            "no global best": "Each particle must then find every dial for itself.",
            "no personal best": "The global best remembers enough for this easy lock.",
        },
        ends=("fewest wrong dials", "most wrong dials"),
        near=0.3,
    ),
    "random": Number(
        "We set p_{r} = 0.1, and run SSO on a QAP with 60 facilities. What share of the choices "
        "does RANDOM really make?",
        _random_on_the_qap,
        "Once RANDOM has put a facility somewhere new, it is missing from its old place, and a "
        "later choice has nothing to copy.",
        unit="%",
        most=50,
        near=3,
        too_low="Whenever the stored values are all in use, RANDOM has the whole wheel.",
        too_high="Most of the time some stored value is feasible, and it outweighs RANDOM.",
    ),
}


def _library(stored: list[Any], offered: list[Any], rule: str, k: int, cost: Function) -> list[Any]:
    old, new = ([Member(s, cost(s), 0, 0, lock) for s in some] for some in (stored, offered))
    return [member.solution for member in RULES[rule](old, new, k)]


def _swarm(update: Function, p_r: float, seed: int) -> Iterator[list[float]]:
    """Five particles. After each iteration: the costs that particle 0 knows, and the record."""

    def after(stored: list[Any], offered: list[Any], rule: str) -> list[Any]:
        kept = _kept(update, stored, offered, rule, 1, wrong_dials)
        if len(kept) != 1:
            raise Misfit("With k = 1, it should return a list of one solution.", kept)
        # Either side may win a tie. Settling it as the library does keeps the two swarms in step.
        rivals = [*stored, *offered] if rule == "best" else [*offered, *stored]
        cost = wrong_dials(kept[0])
        return [next(solution for solution in rivals if wrong_dials(solution) == cost)]

    rng, record = np.random.default_rng(seed), lock.n
    new = rng.integers(5, size=(5, lock.n)).tolist()
    pp, pb, gb = [list[Any]() for _ in new], [list[Any]() for _ in new], list[Any]()
    p = [*(1 - p_r) * np.array([1, 3, 5]) / 9, p_r]
    while True:
        pp = [after(own, [s], "recent") for own, s in zip(pp, new, strict=True)]
        pb = [after(own, [s], "best") for own, s in zip(pb, new, strict=True)]
        gb, record = after(gb, new, "best"), min(record, *map(wrong_dials, new))
        yield [*map(wrong_dials, (new[0], pp[0][0], pb[0][0], gb[0])), record]
        rows = [np.array(pp)[:, 0], np.array(pb)[:, 0], gb[0], rng.integers(5, size=(5, lock.n))]
        new = np.choose(rng.choice(4, size=(5, lock.n), p=p), rows).tolist()


PARTS = {
    "update": Part(
        library=_library,
        caption="For ten iterations: the cost of particle 0's new setting, and of its memories. "
        "RANDOM is turned up, so that more happens.",
        grid=lambda update, p_r: np.transpose(list(islice(_swarm(update, p_r, 1), 10)))[:4],
        rows=["new", "pp", "pb", "gb"],
        columns=[str(t) for t in range(1, 11)],
        percent=False,
        slider={
            "label": "p_r",
            "stops": [step / 10 for step in range(11)],
            "start": 0.3,
            "colour": COLOURS["RANDOM"],
        },
        search=lambda update, p_r, seed: (costs[-1] for costs in _swarm(update, p_r, seed)),
        problem=lock,
        iterations=40,
    )
}
