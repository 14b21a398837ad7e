"""Generated problems, worked again from nothing but their printed words."""

import re
from fractions import Fraction

import pytest

from sppbo_core.course import practice
from sppbo_core.course.practice_problems import TOPICS, make

pytestmark = pytest.mark.slow


def numbers(story):
    return {name: Fraction(x) for name, x in re.findall(r"(\w+)\}? = (\d+(?:\.\d+)?)", story)}


def an_ants_answer(problem):
    given, story = numbers(problem.story), problem.story
    visited = re.search(r"has gone ([^.]+)", story)[1].split()[::2]
    sce = re.search(r"SCE (\d) has gone", story)
    distance = {city: int(d) for d, city in re.findall(r"(\d) to ([A-F])", story)}
    free = set("ABCDEF") - set(visited)
    slices = [("RANDOM", city, given.get("r", given.get("init"))) for city in free]
    for name, *middle, tours in problem.given[1:]:
        weight = int(middle[1]) if middle else given["elite" if name == "elite" else "solution"]
        for tour in (
            tours.split(", ") if not middle or middle[0] == "all" or sce[1] in middle[0] else ()
        ):
            assert sorted(tour) == list("ABCDEF")
            legs = {tour[i - 1] + tour[i] for i in range(6)}
            slices += [(name, c, weight) for c in free if {c + visited[-1], visited[-1] + c} & legs]
    if asked := re.search(r"goes to (\w) next", problem.question):
        tau = {city: sum(w for _, c, w in slices if c == city) for city in free}
        top = {c: tau[c] ** given["α"] / Fraction(distance.get(c, 1)) ** given["β"] for c in free}
        return top[asked[1]] / sum(top.values())
    return sum(w for name, _, w in slices if name in problem.question) / sum(w for *_, w in slices)


def a_particles_answer(problem):
    p, q = numbers(problem.story), int(re.search(r"0 to (\d)", problem.story)[1]) + 1
    assert sum(p.values()) == 1
    me, value = map(int, re.findall(r"\d", problem.question))
    previous, bests, costs = (list(map(int, row[1:])) for row in problem.given[1:])
    assert len(set(costs)) == 4  # or there would be no one best
    group = slice(0, 2) if me < 2 else slice(2, 4)
    held = {"pp": previous[me], "pb": bests[me], "gb": min(zip(costs, bests, strict=True))[1]}
    held["grb"] = min(zip(costs[group], bests[group], strict=True))[1]
    return p["r"] / q + sum(p.get(name, 0) for name in held if held[name] == value)


def a_solutions_weight(problem):
    given = numbers(problem.story)
    kinds = len(re.findall("iteration bests|personal bests|previous solutions", problem.story))
    return given["total"] / kinds / given["k" if "iteration" in problem.question else "new"]


@pytest.mark.parametrize("topic", TOPICS)
def test_each_problem_is_well_posed_and_no_mistake_passes_for_its_answer(topic):
    by_hand = {"eq3": a_particles_answer, "eq4": a_particles_answer, "table1": a_solutions_weight}
    problems = [make(topic, seed) for seed in range(150)]
    for problem in problems:
        exact = by_hand.get(topic, an_ants_answer)(problem)
        assert problem.answer == pytest.approx(float(exact)) and exact.denominator < 2000
        assert problem.judge(str(exact)) and problem.judge(f"{float(exact):.2f}")
        assert float(problem.conclusion.split()[-1][:-1]) == pytest.approx(float(exact), abs=6e-4)
        assert len(problem.mistakes) >= 3
        for words, mistaken in problem.mistakes.items():
            feedback = problem.judge(f"{mistaken:.2f}")
            assert (feedback.verdict, feedback.message) == ("wrong", words)
    assert len({problem.asked() for problem in problems}) > 100 and make(topic, 7) == problems[7]


def test_an_answer_may_be_typed_with_decimal_commas():
    problem = make("eq6", 1)  # 1.2 / 12.2
    assert all(map(problem.judge, ["1,2/12,2", "0,098", "9,8 %", "≈ 0,1", "p = 6 ÷ 61"]))
    assert "the one before" in problem.judge("0,0625").message and not problem.judge("0,98")


def test_the_view_names_a_mistake_and_only_then_shows_the_working():
    view = practice("eq3", "table1", seed=5)
    problem = make("eq3", 5)
    view.do_check("many")
    assert view.frame()["verdict"][0] == "wrong" and view.frame()["worked"] is None
    words, mistaken = next(iter(problem.mistakes.items()))
    view.do_check(str(mistaken))
    assert view.frame()["verdict"] == ("wrong", words)
    assert view.frame()["worked"] == [problem.working, problem.conclusion]
    view.do_another()
    assert view.frame()["asked"][0] == make("eq3", 6).story and view.frame()["worked"] is None
    with pytest.raises(ValueError, match="the topics are eq1"):
        practice("eq9")
