"""A student's function is either told what is wrong, or it works wherever the lessons use it."""

import ast
import contextlib
import functools
import io
import re
import textwrap
from pathlib import Path

import numpy as np
import pytest
from course.notebook import NOTEBOOKS, cells_of

import sppbo_core as sp
from sppbo_core.course import check, example, try_out, yours
from sppbo_core.course.exercises import Code
from sppbo_core.course.lessons import find

pytestmark = pytest.mark.slow

_TEXT = Path(__file__).with_name("attempts.txt").read_text(encoding="utf-8")
ATTEMPTS = re.findall(r"^== (\S+): (.*?)\n(.*?)(?=^==|\Z)", _TEXT, re.MULTILINE | re.DOTALL)
IMPORTS = "import collections, copy, dataclasses, heapq, itertools, math, numpy as np\n"
IMPORTS += "import sppbo_core as sp\n"
# For each part: the lessons that go on to use it, and what the student's function is called there.
USES = {
    "02.create": [("02", "my_create")],
    "03.eq1": [("03", "my_eq1")],
    "04.update": [("04", "my_update"), ("05", "my_update")],
    "05.eq5": [("05", "my_eq5")],
}
# The same cells with fewer runs, and without their pictures and questions.
SHORTER = {
    "range(40)": "range(1)",
    "range(30)": "range(2)",
    "range(1, 6)": "[4]",
    "range(1, 16)": "[4]",
    "range(1, 1001)": "range(1, 16)",
    "range(5000)": "range(50)",
    "range(2000)": "range(20)",
    "plots.curves({": "({",
}
SHOWN = re.compile(r"(predict|check|quiz|try_out|practice|plots\.\w+|(views\.)?[A-Z]\w+)\(")


@functools.cache
def sources(number):
    [path] = NOTEBOOKS.glob(f"{number}_*.ipynb")
    return [cell["source"] for cell in cells_of(path) if cell["cell_type"] == "code"]


def written(name, body):
    """The lesson's own first line of the function, and this body."""
    cells = "\n".join(sources(name.partition(".")[0]))
    called = re.search(rf'check\("{name}", (\w+)\)', cells)[1]
    head, names = re.search(rf"(def|class) {called}\(.*?\):", cells)[0], {}
    exec(f"{IMPORTS}{head}\n{textwrap.indent(body, '    ')}", names)
    return names[called]


def those(names, right=True):
    return [
        pytest.param(name, words, body, id=f"{name}-{index}")
        for index, (name, words, body) in enumerate(ATTEMPTS)
        if name in names and (words == "right") == right
    ]


@functools.cache
def printed_by(number, called, function):
    """What the lesson prints, if the student's function is this one."""
    names, printed = {}, io.StringIO()
    with contextlib.redirect_stdout(printed), np.printoptions():
        for source in sources(number):
            for long, short in SHORTER.items():
                source = source.replace(long, short)
            for statement in ast.parse(source).body:
                if not SHOWN.match(ast.unparse(statement)):
                    exec(compile(ast.Module([statement], []), "<lesson>", "exec"), names)
                    names[called] = function
    return printed.getvalue()


EVERY = {name for name, _, _ in ATTEMPTS}


def test_every_coding_exercise_has_attempts():
    asked = {
        name
        for path in NOTEBOOKS.glob("*.ipynb")
        for cell in cells_of(path)
        for name in re.findall(r'^check\("(.+?)"', cell["source"], re.MULTILINE)
    }
    assert {name for name in asked if isinstance(find(name, "EXERCISES"), Code)} == EVERY


@pytest.mark.parametrize(("name", "words", "body"), those(EVERY - set(USES)))
def test_a_right_function_is_called_right(name, words, body):
    assert check(name, written(name, body))


@pytest.mark.parametrize(("name", "words", "body"), those(EVERY, right=False))
def test_any_other_is_told_what_is_wrong(name, words, body):
    feedback = check(name, written(name, body))
    assert not feedback and words in repr(feedback)
    assert feedback.verdict == "blank" or re.match(r"Given \w+ = ", feedback.evidence)


@pytest.mark.parametrize(("name", "words", "body"), those(USES))
def test_a_right_part_works_in_the_later_cells(name, words, body):
    function, model = written(name, body), find(name, "EXERCISES").solution
    for number, called in USES[name]:
        printed = printed_by(number, called, function)
        assert f"Using your {model.__name__}." in printed and "False" not in printed
        if "eq" in name:  # the others are free in their random numbers, and in their ties
            assert printed == printed_by(number, called, model)


@pytest.mark.parametrize(("name", "words", "body"), those(USES))
def test_a_right_part_agrees_with_the_library_in_the_try_out(name, words, body):
    view = try_out(name, written(name, body))
    for setting in view.scene()["slider"]["stops"][1 :: 15 if name == "02.create" else 3]:
        view.do_slider(setting)
        assert "agree" in view.frame()["words"]


def test_a_tie_leaves_the_two_curves_of_the_try_out_together():
    def newcomer_wins(stored, offered, rule, k, cost):
        both = [min(reversed(offered), key=cost), *stored]
        return both[:k] if rule == "recent" else sorted(both, key=cost)[:k]

    view = try_out("04.update", newcomer_wins)
    while view.playing:
        view.advance(0.1)
    own, library = view.frame()["curves"]
    assert len(own) == 40 and (own == library).all()


@pytest.mark.parametrize(("name", "words", "body"), those(["12.no_twins"]))
def test_a_right_rule_works_in_a_run(name, words, body):
    shelf = sp.Population("ib", written(name, body), "global", weight=2.4, size=5)
    run = sp.Run(example.dozen, sp.Scheme([shelf], beta=1), seed=1).step(15)
    assert len({member.cost for member in run.shelves[0].members}) == 5


@pytest.mark.parametrize("name", USES)
def test_a_missing_return_is_not_taken_for_an_untouched_cell(name, capsys):
    for body in "return ...", "...", "pass", '"""To do."""':
        assert check(name, written(name, body)).verdict == "blank"
    forgetful = written(name, "result = len(locals())")
    yours(name, forgetful)
    said = repr(check(name, forgetful)), try_out(name, forgetful).alt(), capsys.readouterr().out
    assert all("returned nothing" in words and "Write the" not in words for words in said)
