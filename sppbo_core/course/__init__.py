"""What the lessons need: checks for exercises, quizzes, and the running example."""

from .exercises import Exercise, Feedback
from .lessons import find
from .quizzes import Quiz

__all__ = ["check", "quiz"]


def check(name: str, answer: object) -> Feedback:
    """Say whether `answer` solves an exercise such as "03.counts", and if not, why not.

    An answer that is missing, wrong or crashes gets feedback, never an exception.
    """
    exercise: Exercise = find(name, "EXERCISES")
    return exercise.judge(answer)


def quiz(name: str) -> Quiz:
    """A multiple-choice question such as "03.pheromone"."""
    return find(name, "QUIZZES")
