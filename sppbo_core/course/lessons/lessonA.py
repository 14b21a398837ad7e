"""Inside the kernel."""

import numpy as np

from ..exercises import Code, Function, Value, listed
from ..own_optimiser import as_numbers
from ..quizzes import Quiz


def _tails(weights: np.ndarray) -> np.ndarray:
    return np.cumsum(weights[::-1])[::-1]


def _powers_of_ten(tails: Function, weights: np.ndarray) -> np.ndarray:
    """The checker's tolerance is absolute, and would take 1e-20 for 0."""
    sums = as_numbers(listed(tails(weights), "numbers"), len(weights), "one for each weight")
    return np.log10(np.maximum(sums, 1e-99))


EXERCISES = {
    "throws": Value(
        [0.75, 2.5],
        {
            "0.3 is the chance that *one throw* hits D. A throw that hits B does not count: share "
            "out what is left.": [0.3, 2.5],
            "The probability is right. A throw succeeds with probability 4/10, not 6/10: it is "
            "the *free* slices that end the game.": [0.75, 1 / 0.6],
            "The probability is right. You counted the throws that fail; add the one that "
            "succeeds.": [0.75, 1.5],
        },
        praise="And the less weight is free, the more throws it takes.",
    ),
    "tails": Code(
        _tails,
        [
            (np.array(weights),)
            for weights in ([6.0, 3, 1], [5.0], [8.0, 4, 2, 1], [1, 1e-20, 1e-20])
        ],
        {
            "These are the sums *up to* each slice. We need the sums *from* each slice on.": (
                np.cumsum
            ),
            "These are the right sums in the wrong order. Turn the result round too.": (
                lambda weights: _tails(weights)[::-1]
            ),
            "Entry r must include slice r itself, so that entry 0 is the whole wheel.": (
                lambda weights: np.append(_tails(weights)[1:], 0)
            ),
            "Right on paper, but in floating point 1 + 1e-20 is 1, so subtracting from the total "
            "loses the tail. Add from the light end.": (
                lambda weights: weights.sum() - np.append(0, np.cumsum(weights)[:-1])
            ),
        },
        observe=_powers_of_ten,
        observed="result, as powers of ten",
    ),
}

QUIZZES = {
    "list": Quiz(
        "A list of 8 covers more than 99.9% of a typical city's weight. How can it be so wrong?",
        (
            "Eq. 5 divides by the weight of the free cities only",
            "Once the heavy neighbours are visited, the last 0.1% may be most of what is left.",
        ),
        {
            "Small errors in rounding add up": "Those are near 1e-16 of a weight, and the "
            "honest samplers have them too.",
            "It can never reach a far city": "It can, when the whole list is visited. The fault "
            "lies in the choices where a poor city on the list is still free.",
            "It was bad luck with the seed": "Try others. Chance moves a count by a few standard "
            "deviations, and this is far more.",
        },
    ),
    "again": Quiz(
        "The bound has shrunk, and the ball is still below it. Why need we not throw again?",
        (
            "Given that it is below the new bound, it is uniform below it",
            "That is rejection once more: a ball above is thrown again, a ball below is as good as "
            "a fresh one.",
        ),
        {
            "We should, but the error is too small to see": "There is no error. Throwing again "
            "here would make one: the slices already passed would get a second chance.",
            "Because the slices are sorted": "Sorting makes it quick. It would be just as exact "
            "in any order.",
            "Because the bound is now the true total": "It may still count visited cities further "
            "down. It only has to be no smaller than the true total.",
        },
    ),
}
