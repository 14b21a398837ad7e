"""Questions for a learning platform, in no format yet: many variants of each topic, and quizzes.

Equations and tables are plain HTML, so they need none of the platform's filters.
"""

import ast
import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from bs4 import BeautifulSoup
from nbformat import NotebookNode

from .. import quiz
from ..book import execute
from ..markup import inline
from ..practice_problems import RULES, TOPICS, make
from ..practice_problems.problem import Problem
from . import lessons, picture

PICTURE = 'src="tours.png"'  # each format puts its own address here
MOST_VARIANTS = 200  # every topic has more different problems than that
_HOW = (
    "<p>Type a decimal number, with two decimals or more. Use the decimal sign of the language in "
    "which you use this site: a third is 0.33 in English, and 0,33 in German or French.</p>"
)
_CELL = 'style="border: 1px solid #999; padding: 2px 10px"'
# Finds LaTeX whose backslash Python has read as an escape. The first line matches the characters
# that XML cannot hold. XML allows a tab, a return and a newline, so the second line matches those
# only before letters that suggest LaTeX, as in \tau, \rho and \nu.
_LOST_BACKSLASH = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff][a-z]*"
    r"|\t(au|heta|imes|ext)\b|\r[a-z]+|\n(u|eq|abla)\b"
)
_ESCAPES = str.maketrans({"\a": r"\a", "\b": r"\b", "\f": r"\f", "\v": r"\v"})
_QUIZ = re.compile(r"^[^#\n]*\bquiz\((.*)", re.MULTILINE)


class Answer(NamedTuple):
    """A number, or an option as HTML."""

    value: float | str
    is_right: bool
    feedback: str


class Question(NamedTuple):
    """`text` and `solution` are HTML, and `picture` is the PNG that `text` shows."""

    name: str
    text: str
    answers: list[Answer]
    solution: str = ""
    picture: bytes = b""

    @property
    def is_numerical(self) -> bool:
        return not isinstance(self.answers[0].value, str)


class Category(NamedTuple):
    """If the questions are `variants` of one problem, each student is to get just one."""

    title: str
    questions: list[Question]
    variants: bool


def of_topic(topic: str, count: int, seed: int) -> Category:
    """`count` different problems. Nothing that a student sees holds the seed."""
    problems: dict[str, Problem] = {}
    for number in itertools.count():
        if len(problems) == count:
            break
        problem = make(topic, f"bank {seed} {number}")
        problems.setdefault(problem.asked(), problem)
    questions = [_question(topic, n, problem) for n, problem in enumerate(problems.values(), 1)]
    return Category(TOPICS[topic][0], questions, variants=True)


def of_quizzes(paths: Sequence[Path], say: Callable[[str], None]) -> Iterator[Category]:
    """A category for each notebook that has quizzes."""
    for path, notebook in lessons.for_students(paths):
        heading = re.search(r"^# (.+)", "\n".join(_sources(notebook, "markdown")), re.MULTILINE)
        title = heading[1].strip() if heading else path.stem
        shown = dict.fromkeys(_quizzes_in(path, notebook, say))
        for text in title, *shown:
            _refuse_lost_backslashes(path, text)
        if questions := [_quiz(f"{title}, quiz {n}", one) for n, one in enumerate(shown, 1)]:
            yield Category(f"Quizzes of {title}", questions, variants=False)


def _question(topic: str, number: int, problem: Problem) -> Question:
    title = TOPICS[topic][0]
    rule = f"<p>{title.partition(':')[0]}: {inline(RULES[topic])}</p>" if topic in RULES else ""
    drawn, image = b"", ""
    if problem.tours:
        drawn, width = picture.of_tours(problem.tours)
        alt = "The round trips of the table, each drawn on a ring of the six cities"
        image = f'<p><img {PICTURE} alt="{alt}" width="{width}" style="max-width: 100%"></p>'
    answers = [Answer(problem.answer, True, "")]
    answers += [Answer(value, False, inline(words)) for words, value in problem.mistakes.items()]
    text = rule + _ruled(problem.asked(image)) + _HOW
    return Question(f"{title}, variant {number:03}", text, answers, _ruled(problem.worked()), drawn)


def _ruled(html: str) -> str:
    """Give the tables borders of their own, since a learning platform takes no style sheet."""
    table = '<table style="border-collapse: collapse; margin-bottom: 1em">'
    return re.sub("<(t[hd])>", rf"<\1 {_CELL}>", html).replace("<table>", table)


def _sources(notebook: NotebookNode, kind: str) -> list[str]:
    return [cell.source for cell in notebook.cells if cell.cell_type == kind]


def _quizzes_in(path: Path, notebook: NotebookNode, say: Callable[[str], None]) -> list[str]:
    """As HTML. The course's are looked up by name, but an author's own exist only once it runs."""
    calls = _QUIZ.findall("\n".join(_sources(notebook, "code")))
    names = [re.fullmatch(r"""("[^"]+"|'[^']+')\)\s*""", call) for call in calls]
    if all(names):
        return [quiz(ast.literal_eval(name[1]))._repr_html_() for name in names if name]
    say(f"Running {path.name}, to find its quizzes")
    ran = execute.for_readers(execute.run(path, notebook, path.parent, execute.How()), live=False)
    outputs = [output for cell in ran.cells for output in cell.get("outputs", [])]
    shown = (output.get("data", {}).get("text/html", "") for output in outputs)
    return [html for html in shown if html.startswith('<div class="sppbo-quiz"')]


def _refuse_lost_backslashes(path: Path, shown: str) -> None:
    """Refuse LaTeX that was not in a raw string: Python reads the start of tau as a tab."""
    if found := _LOST_BACKSLASH.search(shown):
        written = repr(found[0].translate(_ESCAPES)).replace("\\\\", "\\")
        raise ValueError(
            f"{path}: a quiz has a control character where it says {written}, and a bank cannot "
            'hold that. For LaTeX, put an r before the quotes, as in r"$\\beta$"'
        )


def _quiz(name: str, shown: str) -> Question:
    """Take apart what `Quiz` shows. Each text there comes after a label in bold."""
    page = BeautifulSoup(shown, "html.parser")
    for label in page.select("strong"):
        label.decompose()
    question, *texts = (
        part.decode_contents().strip()
        for part in page.select(".sppbo-quiz > div, details > summary, details > div")
    )
    answers = [
        Answer(option, details.has_attr("data-right"), why)
        for details, option, why in zip(
            page.select("details"), texts[::2], texts[1::2], strict=True
        )
    ]
    [right] = (answer for answer in answers if answer.is_right)
    solution = f"<p><b>{right.value}</b></p><p>{right.feedback}</p>"
    return Question(name, f"<p>{question}</p>", answers, solution)
