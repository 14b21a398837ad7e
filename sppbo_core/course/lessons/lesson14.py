"""Lesson 14: the relatives."""

from typing import Any

import numpy as np

from ...ask_tell import Algorithm
from ...problems import Discrete, Problem
from ...study import relatives, s_matrix
from ...views.forgetting import unlikeness, winners_on
from ..answers import as_numbers, same, unrolled
from ..example import six_cities
from ..exercises import Code, Function, Misfit, Value, answering
from ..predictions import Choose, Number
from ..quizzes import Quiz


class PBIL(Algorithm):
    def start(self, problem: Problem, rng: np.random.Generator) -> None:
        self.rng, self.chances = rng, np.full(problem.n, 0.5)

    def ask(self) -> np.ndarray:
        return (self.rng.random((20, len(self.chances))) < self.chances).astype(int)

    def tell(self, solutions: np.ndarray, costs: np.ndarray) -> None:
        self.chances = 0.9 * self.chances + 0.1 * solutions[costs.argmin()]


def _weight(age: int, rho: float) -> float:
    return rho * (1 - rho) ** age


def _telling(new_chances: Function) -> type[PBIL]:
    class Mistaken(PBIL):
        def tell(self, solutions: np.ndarray, costs: np.ndarray) -> None:
            self.chances = new_chances(self.chances, solutions, costs)

    return Mistaken


def _chances_after(
    make: Function, chances: np.ndarray, solutions: np.ndarray, costs_by_round: np.ndarray
) -> Any:
    """Start the reader's PBIL, put these chances in, try `ask`, and call `tell` for each round."""
    own, n = make(), len(chances)
    own.start(Discrete(n, [0, 1], sum), np.random.default_rng(1))
    # The reader may have given the chances another name.
    names = [name for name, value in vars(own).items() if same(value, np.full(n, 0.5), 0)]
    if not names:
        raise Misfit(f"`start` should leave a 0.5 for each of the {n} bits in `self.chances`.")
    name = "chances" if "chances" in names else names[0]
    setattr(own, name, chances.copy())
    _try_asking(answering(own.ask), chances)
    for costs in costs_by_round:
        own.tell(solutions.copy(), costs.copy())
        if getattr(own, name) is ...:
            raise Misfit("Now write `tell`, which still sets the chances to `...`.")
    return getattr(own, name)


def _try_asking(ask: Function, chances: np.ndarray) -> None:
    batches = []
    for _ in range(100):
        rows = unrolled(ask())
        bits = as_numbers(rows)
        if bits is None or bits.shape != (20, len(chances)) or not np.isin(bits, (0, 1)).all():
            wanted = f"20 rows, each with a 0 or a 1 for every one of the {len(chances)} bits"
            raise Misfit(f"`ask` should return {wanted}.", rows)
        batches.append(bits)
    drawn = np.vstack(batches)
    shares = drawn.mean(axis=0)
    if not np.allclose(shares, chances, atol=0.07):
        raise Misfit(
            f"In {len(drawn):,} rows from `ask`, your bits were 1 in the shares "
            f"{shares.round(2).tolist()}. Those should be close to the chances."
        )
    if all((bits == bits[0]).all() for bits in batches):
        raise Misfit("All 20 rows are the same. Each needs random numbers of its own.", rows)
    if abs(np.triu(np.cov(drawn.T), 1)).max() > 0.05:
        raise Misfit("The bits of a row go together. Each needs a random number of its own.", rows)


EXERCISES = {
    "evaporate": Value(
        0.625,
        {
            "That only counts the winners. The older one has mostly evaporated.": 1.0,
            "That is the share of the three winners, as on a shelf. Here new ones count more.": 2
            / 3,
            "It evaporates in the second iteration too, although nothing is laid.": 0.75,
        },
        praise="The newest winner gave 0.5 of that, and the oldest only 0.125.",
    ),
    "weight": Code(
        _weight,
        [(0, 0.5), (2, 0.5), (1, 0.1), (3, 0.2), (1, 1.0)],
        {
            "A tour enters with the weight ρ, not with 1.": lambda age, rho: (1 - rho) ** age,
            "ρ evaporates, so 1 − ρ is what stays.": lambda age, rho: rho * rho**age,
            "The age is used as a factor, which `*` does. A power is written `**`.": (
                lambda age, rho: rho * (1 - rho) * age
            ),
            "The newest tour has not lost anything yet.": lambda age, rho: (
                rho * (1 - rho) ** (age + 1)
            ),
        },
        reused=True,
    ),
    "bit": Value(
        0.375,
        {
            "That starts from 0, as the ants' leg did. A chance starts from 0.5.": 0.25,
            "The two winners do not cancel. The newer one counts twice as much.": 0.5,
            "That is its chance of being 0.": 0.625,
        },
    ),
    "pbil": Code(
        PBIL,
        [
            (
                np.array([0, 0.2, 0.5, 1]),
                np.array([[0, 0, 1, 1], [1, 0, 0, 1], [0, 1, 0, 0]]),
                np.array([[5.0, 2, 9]]),
            ),
            (
                np.array([0.5, 0.5, 0.4, 0.9, 0.1, 0.6]),
                np.array([[1, 1, 0, 0, 1, 0], [0, 1, 1, 0, 0, 1]]),
                np.array([[1.0, 7], [6, 4]]),
            ),
        ],
        {
            "That moves towards the dearest row. A lower cost is better.": _telling(
                lambda chances, rows, costs: 0.9 * chances + 0.1 * rows[costs.argmax()]
            ),
            "ρ is the winner's share. The old chances keep 0.9.": _telling(
                lambda chances, rows, costs: 0.1 * chances + 0.9 * rows[costs.argmin()]
            ),
            "`tell` leaves the chances as they were. Store the new ones in `self.chances`, with "
            "the `self.` in front.": _telling(lambda chances, rows, costs: chances),
            "That moves towards the first row. Find the cheapest with `costs.argmin()`.": _telling(
                lambda chances, rows, costs: 0.9 * chances + 0.1 * rows[0]
            ),
            "That moves towards the lowest cost. Take the row that has it.": _telling(
                lambda chances, rows, costs: 0.9 * chances + 0.1 * costs.min()
            ),
            "Nothing evaporates, so a chance can grow beyond 1.": _telling(
                lambda chances, rows, costs: chances + 0.1 * rows[costs.argmin()]
            ),
        },
        observe=_chances_after,
        observed="chances, after a call of tell for each round",
        praise="It can now go wherever a scheme goes: into `solve`, a race or a study.",
    ),
    "child": Value(
        0.44,
        {
            "Mutation can also happen to draw the 3.": 0.4,
            "That leaves out the mutation.": 0.5,
            "A dial that is drawn anew no longer comes from the mother.": 0.54,
            "A dial that is drawn anew shows 3 only once in five times.": 0.6,
        },
    ),
    "particle": Value(
        6.5,
        {
            "That is its new velocity. Add it to where it was.": 4.5,
            "It also keeps half of its old velocity.": 6,
            "It keeps only half of its old velocity.": 7,
        },
        praise="Nobody has ever been at 6.5.",
    ),
}

QUIZZES = {
    "between": Quiz(
        "The optimum lies at 4.01. What can the particle with a velocity do, that SSO's cannot?",
        (
            "Take a small step from a good place.",
            "As the swarm gathers, its pulls and steps shrink by themselves. SSO can only copy the "
            "4 exactly, or guess blindly between 0 and 10.",
        ),
        {
            "Reach a place where nobody has been.": "RANDOM does that too, though blindly.",
            "Remember its own best place.": "Both do. That is SSO's personal best.",
            "Learn from the other particles.": "Both do, through the best place of all.",
        },
    ),
}


def _most_like_a_shelf_of_three(seed: int = 1) -> float:
    legs = winners_on(six_cities, seed)[1]
    return min((unlikeness(legs, step / 20, 3), 5.0 * step) for step in range(1, 21))[1]


_ENOUGH = "On all five", "On three or four", "On one or two", "On none"


def _where_it_keeps_up() -> tuple[str, str]:
    beaten = {name: s_matrix(relatives.contest(name)).beats[2:, :2] for name in relatives.FIELDS}
    level = [name for name, marks in beaten.items() if not marks.any(axis=0).all()]
    return _ENOUGH[[3, 2, 2, 1, 1, 0][len(level)]], f"It keeps up on {', '.join(level) or 'none'}."


PREDICTIONS = {
    "match": Number(
        "PACO's shelf holds the last three winners. What share should evaporate in an iteration, "
        "to make the ants' matrix most like PACO's?",
        _most_like_a_shelf_of_three,
        "In each iteration the shelf loses a third of its weight. Evaporation needs a little more, "
        "since it takes from the newest tours too, and lets the oldest linger.",
        unit="%",
        most=100,
        near=10,
        too_low="Then a tour would still count when it has long left the shelf.",
        too_high="Then the newest tour would drown out the two before it.",
    ),
    "enough": Choose(
        "Say that the scheme keeps up, if SPPBO-1 or -7 is beaten by no relative. On how many of "
        "the five problems does it?",
        _where_it_keeps_up,
        "So simplicity has its price. But the scheme does beat the ants that it came from.",
        options={
            _ENOUGH[0]: "The paper compares its variants only with each other.",
            _ENOUGH[1]: "So it would be, without the genetic algorithm.",
            _ENOUGH[2]: "",
            _ENOUGH[3]: "On a map it is as good as the best of the ants.",
        },
    ),
}
