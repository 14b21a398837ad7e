"""What a lecture needs beside the lessons: votes, their equations, and views that start afresh."""

import json
import re
from dataclasses import dataclass
from typing import Any

from .._paths import NOTEBOOKS
from ..views.base import LiveView
from ..views.prediction import PredictionView
from .lessons import given_or_found
from .predictions import Choose, Prediction

_MOST_HANDS = 9999


@dataclass(frozen=True, kw_only=True)
class Vote(Choose):
    """The guess is a count of hands for each option."""

    def form(self) -> dict[str, Any]:
        return super().form() | {"kind": "hands", "most": _MOST_HANDS}

    def accept(self, guess: Any) -> Any:
        fits = isinstance(guess, list) and len(guess) == len(self.options)
        if not fits or not all(type(n) is int and 0 <= n <= _MOST_HANDS for n in guess):
            raise ValueError(f"A count of hands is a whole number from 0 to {_MOST_HANDS:,}.")
        if not any(guess):
            raise ValueError("Type in at least one hand.")
        return guess

    def compare(self, guess: Any) -> tuple[bool | None, str]:
        """The room is right if no other option has as many hands, and tied if none has more."""
        right = guess[self.truth()]
        wrong = [0 if option == self.truth() else n for option, n in enumerate(guess)]
        said, most = f"{right:,} of {sum(guess):,} had it right.", max(wrong)
        favourite = wrong.index(most)
        remark = list(self.options.values())[favourite]
        if most and remark:
            said += f" To the {most:,} who chose {'ABCDEFG'[favourite]}: {remark}"
        if right == most:
            return None, said
        return right > most, said


def vote(name: str | Choose) -> Any:
    """A prediction for a whole room. Type in the hands, and see the outcome.

    name: a prediction with options to choose from, such as "02.copies", or a `Choose`.
    """
    asked = given_or_found(name, "PREDICTIONS", Prediction)
    if not isinstance(asked, Choose):
        raise ValueError(f"{asked.question!r} has no options to vote on; use predict")
    hands = Vote(asked.question, lambda: asked.outcome, asked.why, options=asked.options)
    return PredictionView(name if isinstance(name, str) else "vote", hands, None)


def stage(view: LiveView) -> Any:
    """The same view, which now returns to its present state whenever it goes out of sight.

    view: a live view, such as `views.Playground()`.
    """
    if not isinstance(view, LiveView) or view.script == "shared/rerun.js":
        raise ValueError(
            f"stage takes a live view other than a LiveTable or its like, not {view!r}"
        )
    view.start_afresh_when_unseen()
    return view


def equation(number: int) -> Any:
    """One of the paper's equations, as its lesson has it.

    number: 1 to 8.
    """
    from IPython.display import Markdown

    for path in sorted(NOTEBOOKS.glob("0*.ipynb")):
        for cell in json.loads(path.read_bytes())["cells"]:
            for tex in re.findall(r"\$\$.*?\$\$", "".join(cell["source"]), re.DOTALL):
                if rf"\tag{{{number}}}" in tex:
                    return Markdown(tex)
    raise ValueError(f"the lessons have the equations 1 to 8, and no {number!r}")
