"""Exercises, quizzes and predictions that an author writes, and the template that shows them."""

import sys

import numpy as np
import pytest
from lesson_runs import run_lesson

from sppbo_core.course import (
    Bars,
    Choose,
    Code,
    Number,
    Order,
    Paint,
    Quiz,
    Sketch,
    Value,
    check,
    predict,
    quiz,
    require,
    yours,
)
from sppbo_core.course.lecture import vote

THIRD = Value(1 / 3, {"That is the weight, not the chance.": 2})
SQUARE = Code(lambda x: x**2, [(2,), (3,)], {"That doubles it.": lambda x: 2 * x})
SCALE = {"most": 10, "near": 1}
BARS = {"labels": "AB", "axes": ("x", "y"), **SCALE}


def coin(outcome="heads", question="Which side?"):
    return Choose(question, lambda: outcome, "Why.", options={"heads": "", "tails": "No."})


def test_own_exercises_are_judged_as_the_courses_are(capsys):
    assert check(THIRD, "33%") and not check(THIRD, 0.34)
    assert check(THIRD, 2).message == "That is the weight, not the chance."
    assert check(SQUARE, lambda x: x * x)
    assert check(SQUARE, lambda x: x + x).message == "That doubles it."
    assert yours(SQUARE, lambda x: ...)(5) == 25 and "our function" in capsys.readouterr().out


def test_require_fails_all_but_a_right_answer_and_lets_a_warning_pass(capsys):
    for answer in 2, ..., None:
        with pytest.raises(AssertionError):
            require(THIRD, answer)

    def noisy(x):
        print("mind this", file=sys.stderr)
        return x * x

    require(SQUARE, noisy)
    said = capsys.readouterr()
    assert not said.err and "mind this" in said.out and "Right" in said.out


def test_an_authors_text_stays_text():
    own = Quiz("Is <b> bold?", ("<i>yes", "a & b"), {"no": "<script>"})
    assert quiz(own) is own
    assert not {"<b>", "<i>", "<script>"} & set(own._repr_html_().replace(">", "> ").split())


def test_a_guess_is_kept_by_its_question_and_not_by_its_outcome():
    def name(*arguments, **named):
        return predict(coin(*arguments), **named).scene()["name"]

    assert name("heads") == name("tails") != name("heads", "Which side now?")
    assert name(hides="first") != name(hides="second")
    assert name() == "own-07260dba"  # readers' guesses are stored under it


def test_an_own_prediction_is_revealed_and_voted_on():
    view = predict(coin())
    view.do_commit(1)
    assert view.frame()["reveal"]["reply"] == "No. The answer is: heads"
    hands = vote(coin())
    hands.do_commit([3, 4])
    assert hands.frame()["reveal"]["reply"].startswith("3 of 7 had it right.")


def test_a_card_writes_all_its_numbers_alike():
    number = Number("?", lambda: 2336.5, "", most=5000, near=1)
    assert (number.compare(2500)[1], number.result()) == (
        "You said 2,500. ",
        "The answer is 2,337.",
    )
    paint = Paint("?", lambda: [[2336.5, 2400]], "", columns="ab", rows="c", axes="xy", count=1)
    assert paint.result().endswith("at 2,336.5.")


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: check(0.33, THIRD), "first argument must be a Value or Code"),
        (lambda: quiz(THIRD), "must be a Quiz"),
        (lambda: predict(THIRD), "must be a Choose or"),
        (lambda: predict(coin(), hides="two tags"), "one tag"),
        (lambda: vote(Number("?", lambda: 1, "", **SCALE)), "no options to vote on"),
        (lambda: Value(1, {2: "Too much."}), "words first"),
        (lambda: Value(0.001, {"Twice that.": 0.002}), "would pass for right"),
        (lambda: Value(abs), "use Code"),
        (lambda: Value(1, tolerance=-1), "tolerance"),
        (lambda: Code(4, [(1,)]), "are functions"),
        (lambda: Code(abs, [1, 2]), "a tuple of arguments"),
        (lambda: check(Code(abs, list), abs), "a tuple of arguments"),
        (lambda: Quiz("?", "yes", {"no": ""}), "a pair"),
        (lambda: Quiz("?", ("yes", ""), ["no"]), "a dict of texts"),
        (lambda: Quiz("?", ("yes", ""), {"yes": ""}), "both the right"),
        (lambda: Number("?", 4, "", **SCALE), "must be a function"),
        (lambda: Number("?", lambda: 11, "", **SCALE).outcome, "from 0 to 10, but it gave 11"),
        (lambda: coin("edge").outcome, "one of 'heads', 'tails'"),
        (lambda: Bars("?", lambda: [1], "", **BARS).outcome, "2 numbers"),
        (lambda: Sketch("?", list, "", shapes={"up": ""}, **BARS), "not 'up'"),
        (lambda: Order("?", list, "", items={"a": ""}, ends=("x", "y")), "2 to 7"),
        (lambda: Paint("?", list, "", columns="ab", rows="c", axes="xy", count=2), "count"),
    ],
)
def test_an_authors_slip_is_named(make, said):
    with pytest.raises(ValueError, match=said):
        make()


def test_what_the_template_says_is_true():
    """The weights of C, D, E and F are τ_init and 4, 2, 0 and 0."""
    made = run_lesson("template/my_lesson")
    assert made.gainer.outcome[0] == "E" and made.chances(0)[1] == pytest.approx(100 / 3)
    assert made.number.outcome == pytest.approx(100 * 104 / 406)
    assert made.order.truth()["order"] == [1, 0, 2]  # 3/16 < 5/25 < 1/4
    assert made.bars.outcome == pytest.approx(np.array([4.5, 2.5, 0.5, 0.5]) * 100 / 8)
    assert np.round(made.sketch.outcome)[[0, -1]].tolist() == [66, 26]
    assert sorted(made.paint.truth()["best"]) == [3, 6, 7]
