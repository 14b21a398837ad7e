"""Lesson 08: from one run to an S-matrix."""

from collections.abc import Callable
from itertools import count

from ..exercises import Code, Value
from ..quizzes import Quiz


def _fewest(tests: Callable[[int], float]) -> Callable[[int], int]:
    def fewest_runs(rows: int) -> int:
        return next(n for n in count(1) if 0.5**n < 0.01 / tests(rows))

    return fewest_runs


EXERCISES = {
    "z": Value(
        2.18,
        {
            "That is the gap in SDs of single runs. Divide each SD by √50 first.": 0.31,
            "Standard errors do not add. Their squares do: take the root of the sum.": 1.54,
            "That uses one standard error alone, but both means are uncertain.": 3.08,
            "The size is right. Subtract the other way: SPPBO-1 minus SPPBO-2.": -2.18,
        },
        tolerance=0.06,
        praise="A little over two: suggestive, if this were the only comparison in the paper.",
    ),
    "fewest": Code(
        _fewest(lambda rows: rows * (rows - 1)),
        [(2,), (3,), (7,), (9,), (27,), (36,)],
        {
            "That is the answer for a single test. Divide 0.01 by the number of tests.": _fewest(
                lambda rows: 1
            ),
            "Each pair is tested both ways round, so do not halve the number of tests.": _fewest(
                lambda rows: rows * (rows - 1) / 2
            ),
            "Divide by the number of tests, not by the number of rows.": _fewest(lambda rows: rows),
        },
        praise="With seven rows and 12 runs, not even winning every pair earns a mark.",
    ),
    "power": Value(
        0.75,
        {"That holds without the correction. Switch Bonferroni on.": 0.48},
        tolerance=0.09,
        praise="With an SD of 65, that is a gap of about 50. Smaller gaps mostly go unmarked.",
    ),
}

QUIZZES = {
    "spread": Quiz(
        "We make 200 runs instead of 50. What happens?",
        (
            "The SD stays about the same, and the standard error halves.",
            "The SD belongs to the algorithm. The standard error is SD/√n, and √4 = 2.",
        ),
        {
            "Both halve.": "Run 200 knows nothing of the others, and scatters just like run 1.",
            "The SD stays about the same, and the standard error falls to a quarter.": (
                "It falls with the root of n. A quarter would take 800 runs."
            ),
            "The mean cost falls.": "The best cost of all the runs falls. Their mean only settles.",
        },
    ),
    "p": Quiz(
        "The test of “A is better than B” gave p = 0.16. What does that say?",
        (
            "If A and B were the same, A would look this good in 16% of experiments.",
            "p is computed in a world with no difference. It says how usual our result is there.",
        ),
        {
            "There is a 16% chance that A and B are the same.": (
                "That turns the condition round. p assumes they are the same; it cannot also say "
                "how likely that is."
            ),
            "A and B are equally good.": (
                "Six runs are too few to tell. Not finding a difference is not finding none."
            ),
            "A is better by 16%.": (
                "p says nothing of size. With enough runs, a tiny gap gives a tiny p."
            ),
        },
    ),
    "curse": Quiz(
        "You tried 27 settings, and want to report how good the best one is. What is honest?",
        (
            "Run the winner again with new seeds, and report those runs.",
            "The new runs took no part in the choice, so their luck is as often bad as good.",
        ),
        {
            "Report its mean, with its standard error.": (
                "The error bar is centred on a mean that was chosen for being low."
            ),
            "Run the winner again with the same seeds, to be sure.": (
                "The same seeds give the same runs, and with them the same luck."
            ),
            "Try 81 settings, to be more thorough.": (
                "That may find a better setting, but it also gives luck more tickets."
            ),
        },
    ),
}
