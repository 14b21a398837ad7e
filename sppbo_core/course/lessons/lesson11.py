"""Lesson 11: who sees the elite?"""

import dataclasses
from collections.abc import Callable
from typing import Any

from ...scheme import Scheme
from ...variants import variant
from ..exercises import Code, Value
from ..quizzes import Quiz


def _with_range(new: str, everywhere: bool = False) -> Callable[[Scheme], Scheme]:
    def finder_only(scheme: Scheme) -> Scheme:
        populations = [
            dataclasses.replace(p, range=new) if everywhere or p.name == "elite" else p
            for p in scheme.populations
        ]
        return scheme.replace(populations=populations)

    return finder_only


def _populations(function: Callable[[Scheme], Scheme], scheme: Scheme) -> dict[str, Any]:
    return {p.name: (p.range, p.weight) for p in function(scheme).populations}


EXERCISES = {
    "blind": Value(
        0.93,
        {
            "That is an SCE that sees the elite. Leave its 10 out.": 0.09,
            "w_{r} counts once for each of the 60 facilities, so RANDOM weighs 1 in all.": 0.18,
            "w_{total} is shared among ten SCEs: each one's own solution weighs 0.075.": 0.57,
        },
        tolerance=0.011,
        praise="Nine SCEs are all but guessing. One does the work of the whole swarm.",
    ),
    "finder": Code(
        _with_range("finder"),
        [(variant(6, w_total=0.75, w_elite=10),), (variant(4),)],
        {
            "That gives each SCE an elite of its own: the suspect that we just let go.": (
                _with_range("personal")
            ),
            "Change the elite alone. The other populations keep their ranges.": (
                _with_range("finder", everywhere=True)
            ),
            "Nothing has changed. `replace` returns a new object; return that.": lambda s: s,
        },
        observe=_populations,
        observed="ranges and weights",
        praise='This is what `elite="finder"` does.',
    ),
}

QUIZZES = {
    "first": Quiz(
        "Your program beats a published result by 18 standard errors. What do you do first?",
        (
            "Look for a fault in your own program.",
            "It is the likeliest cause, and the only one that you can inspect.",
        ),
        {
            "Try other seeds until it agrees.": (
                "No seed moves a mean that far. If one did, picking it would be cheating."
            ),
            "Report that the paper is wrong.": (
                "So far you know that two programs differ, not which one departs from the text."
            ),
            "Nothing: better is better.": (
                "A cost that is too good is just what a forgotten constraint looks like."
            ),
        },
    ),
    "proof": Quiz(
        "Which sentence do our runs support?",
        (
            "The printed tables are matched far better if only its finder sees the elite.",
            "That is what we measured, and anyone can check it.",
        ),
        {
            "The authors' program showed the elite only to its finder.": (
                "We have never seen it. A different rule may have the same effect."
            ),
            "The paper's results cannot be reproduced.": (
                "Most of them can, even as written, and many more after one change."
            ),
        },
    ),
}
