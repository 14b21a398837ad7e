"""Lesson 12, Your own."""

import numpy as np

from ...rules import Member, recent
from ...variants import variant
from ..example import six_cities, tour
from ..exercises import Code, Function, Misfit, Value
from ..experiments import runs
from ..predictions import Choose
from ..quizzes import Quiz

Members = list[Member]


def _no_twins(members: Members, newcomers: Members, size: int) -> Members:
    costs = [member.cost for member in members]
    fresh = [new for new in newcomers if new.cost not in costs]
    return recent(members, fresh, size) if fresh else members


def _never_leaves(members: Members, newcomers: Members, size: int) -> Members:
    return _no_twins(members, newcomers, size + 1)


def _gives_up(members: Members, newcomers: Members, size: int) -> Members:
    twin = min(new.cost for new in newcomers) in [member.cost for member in members]
    return members if twin else recent(members, newcomers, size)


def _newest_leaves(members: Members, newcomers: Members, size: int) -> Members:
    kept = _never_leaves(members, newcomers, size)
    return kept if len(kept) <= size else [*kept[:-2], kept[-1]]


def _costs_kept(rule: Function, members: list[int], newcomers: list[int], size: int) -> object:
    """The cases are written as costs, which a reader can take in at a glance."""

    def made(costs: list[int]) -> Members:
        return [Member(np.array(tour("ABCDEF")), cost, 1, 0, six_cities) for cost in costs]

    old, new = made(members), made(newcomers)
    kept = rule([*old], [*new], size)
    # A run asks the same of its rules: see `Memory.update`.
    if not isinstance(kept, list | tuple):
        raise Misfit("It should return a list or a tuple. `list(…)` makes one.", kept)
    if not all(isinstance(member, Member) and member in old + new for member in kept):
        raise Misfit("Return the members and newcomers themselves, not their costs or copies.")
    if sum(member in new for member in kept) > 1:
        raise Misfit("Several newcomers have entered. Only one may.", [m.cost for m in kept])
    return [member.cost for member in kept]


EXERCISES = {
    "messages": Value(
        1200,
        {
            "An SCE need not send a solution to itself: a group of 4 needs 3 messages.": 1600,
            "That is one island. There are four, and each updates its own shelf.": 300,
            "That is one global shelf. Here a solution goes only to its own island.": 1500,
            "A solution stays on its island, so it goes to 3 others, not to 15.": 6000,
            "That is one iteration. There are 100.": 12,
        },
        praise="One global shelf would need 1,500, so islands save little.",
    ),
    "no_twins": Code(
        _no_twins,
        [
            ([], [25, 21], 3),
            ([22, 20], [24, 20, 23], 3),
            ([22, 20, 26], [24, 19], 3),
            ([22, 20, 26], [26, 20], 3),
            ([22], [22, 22, 21, 21], 3),
        ],
        {
            "That is the usual rule: it lets in a cost that is there already.": recent,
            "The shelf overflows. Once it is full, the oldest must leave.": _never_leaves,
            "If the best newcomer is a twin, the next best should get its chance.": _gives_up,
            "Members come oldest first, so the one to leave is at the front.": _newest_leaves,
            "Your shelf never changes. The best newcomer that is no twin should enter.": (
                lambda members, newcomers, size: members
            ),
        },
        observe=_costs_kept,
        observed="shelf, as costs",
    ),
}

QUIZZES = {
    "order": Quiz(
        "Nothing is stored yet, so each feasible value is as likely as the other. "
        "All items weigh the same, and only a quarter of them fit. Which gets packed more often?",
        (
            "The first item",
            "It is decided while the bag is empty, so it gets in half of the time. By the last "
            "item the bag is nearly always full. The order of the components is part of your "
            "design.",
        ),
        {
            "The last item": "It meets the fullest bag, so taking it is seldom feasible.",
            "Both equally often": "They would be, without the limit. But `feasible` looks at "
            "the choices already made, and the last item has many before it.",
        },
    ),
    "fresh": Quiz(
        "Why not use the tuning runs in the final test too? They are paid for.",
        (
            "Each winner was chosen partly for its luck in those runs",
            "The lowest of five noisy means is, on average, too low. New seeds bring new luck, "
            "so their mean is an honest estimate.",
        ),
        {
            "They were shorter than the test's runs": "They were just as long. Look at how they "
            "were used: we picked the settings by them.",
            "Wilcoxon's test cannot take more than 20 pairs": "It takes any number, and more is "
            "better, as long as the runs played no part in choosing what is tested.",
        },
    ),
}


_FACTORS = {"About 2": 2, "About 20": 20, "About 200": 200}


def _messages_saved(seed: int = 1) -> tuple[str, str]:
    paco, sso = (runs("rat195", variant(n), 10_000, seed, count=1)[0].messages for n in (1, 7))
    nearest = min(_FACTORS, key=lambda option: abs(np.log(_FACTORS[option] * sso / paco)))
    return nearest, f"SPPBO-1 sends {paco:,} messages, and SPPBO-7 sends {sso:,}."


PREDICTIONS = {
    "saving": Choose(
        "Both run on rat195 for the paper's 10,000 iterations. By what factor does SPPBO-7 send "
        "fewer messages than SPPBO-1?",
        _messages_saved,
        "A new elite is a record, and records soon become rare.",
        options={
            "About 2": "That would take a new record in every second iteration.",
            "About 20": "That would take a new record in one iteration out of twenty.",
            "About 200": "",
        },
    ),
}
