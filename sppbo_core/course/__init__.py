"""What the lessons need: checks for exercises, quizzes, predictions, and the running example."""

from typing import Any

from .._checks import whole
from .exercises import Exercise, Feedback
from .lessons import find
from .quizzes import Quiz

__all__ = ["check", "predict", "quiz"]
MOST_HIDDEN = 6  # as many as prediction.css has rules for


def check(name: str, answer: object) -> Feedback:
    """Say whether `answer` solves an exercise, and if not, why not.

    An answer that is missing, wrong or crashes gets feedback, never an exception.

    name: the exercise, such as "03.counts".
    answer: a number, a word, a list or a function, as the exercise asks.
    """
    exercise: Exercise = find(name, "EXERCISES")
    return exercise.judge(answer)


def predict(name: str, *, hides: int = 0) -> Any:
    """Ask for a guess, and only then show what really happens. The browser remembers the guess.

    name: the prediction, such as "08.fooled".
    hides: how many of the following cells keep their text and outputs hidden until then.
    """
    from ..views.prediction import PredictionView

    return PredictionView(name, find(name, "PREDICTIONS"), whole("hides", hides, 0, MOST_HIDDEN))


def quiz(name: str) -> Quiz:
    """A multiple-choice question.

    name: the question, such as "03.pheromone".
    """
    return find(name, "QUIZZES")
