"""Exercises that judge an answer at once, and recognise the usual mistakes."""

import copy
import dis
import html
import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

import numpy as np

from .._checks import non_negative
from .advice import crash, is_rounded, kind_wanted, on_a_crash, on_a_result, shown
from .answers import as_numbers, rounding_slack, same, unrolled
from .markup import GREEN, GREY, RED, inline, note, require_texts

Function = Callable[..., Any]
_LOOKS = {
    "right": (GREEN, "✓ Right."),
    "wrong": (RED, "✗ Not yet."),
    "crashed": (RED, "✗ It crashed."),
    "blank": (GREY, "Your turn."),
}
# All that Python makes of a function whose body is `...`, `pass` or `return ...`.
_IDLE = {"RESUME", "NOP", "POP_TOP", "LOAD_CONST", "RETURN_CONST", "RETURN_VALUE"}


@dataclass(frozen=True, repr=False)
class Feedback:
    """`message` is the course's own text. `evidence` may hold the reader's, and is shown as is.

    `tried` lists the inputs on which a right function has worked.
    """

    verdict: Literal["right", "wrong", "crashed", "blank"]
    message: str
    evidence: str = ""
    tried: str = ""

    def __bool__(self) -> bool:
        return self.verdict == "right"

    def _repr_html_(self) -> str:
        body = inline(self.message)
        if self.evidence:
            body += _as_is(self.evidence)
        if self.tried:
            body += f"<details><summary>What was tried</summary>{_as_is(self.tried)}</details>"
        return note(*_LOOKS[self.verdict], body)

    def __repr__(self) -> str:
        return f"{_LOOKS[self.verdict][1]} {self.message}\n{self.evidence}".strip()


def _as_is(text: str) -> str:
    style = "margin: .3em 0 0; background: none; white-space: pre-wrap"
    return f'<pre style="{style}">{html.escape(text)}</pre>'


@dataclass(frozen=True)
class Value:
    """An exercise whose answer is a number, a word, or a list of these.

    answer: the right one.
    mistakes: feedback -> the answer that earns it.
    tolerance: how far off a number may be. The default lets two decimals pass.
    praise: what to add when the answer is right.
    """

    answer: Any
    mistakes: Mapping[str, Any] = field(default_factory=dict)
    _: KW_ONLY
    tolerance: float = 0.0051
    praise: str = ""

    def __post_init__(self) -> None:
        _require_sound(self)
        if is_blank(self.answer) or callable(self.answer):
            raise ValueError(
                f"a Value's answer is a number, a word or a list, not {shown(self.answer)}. "
                "For a function, use Code"
            )
        for feedback, mistaken in self.mistakes.items():
            if same(mistaken, self.answer, self.tolerance):
                raise ValueError(
                    f"the mistake {feedback!r} would pass for right: {shown(mistaken)} is within "
                    f"the tolerance of {self.tolerance:g}"
                )

    def judge(self, answer: object) -> Feedback:
        """answer: the reader's, as for `check`."""
        if answer is None:
            cause = "That is what `print` gives, and a function without `return`."
            return Feedback("blank", f"Your answer is `None`. {cause}")
        answer = unrolled(answer)
        if is_blank(answer):
            return Feedback("blank", "Put your answer in place of `...`, and run the cell again.")
        if same(answer, self.answer, self.tolerance):
            return Feedback("right", self.praise)
        for feedback, mistaken in self.mistakes.items():
            if same(answer, mistaken, self.tolerance):
                return Feedback("wrong", feedback)
        return Feedback("wrong", self._advice(answer), f"You gave {shown(answer)}")

    def _advice(self, answer: object) -> str:
        kind = kind_wanted(answer, self.answer)
        is_pair = isinstance(answer, tuple) and all(type(part) in (int, float) for part in answer)
        if kind == "one number" and is_pair:
            return "Python takes a comma to part two numbers. Write `2.5` or `1200`, with no comma."
        if kind:
            return f"The answer should be {kind}."
        got, want = as_numbers(answer), as_numbers(self.answer)
        if got is not None and want is not None and ((want > 0) & (want < 1)).any():
            if same(got, want, 2 * self.tolerance) and is_rounded(got, want, 2):
                return "Very close. Keep one more decimal, or give fractions such as `1 / 3`."
            if same(got / 100, want, 2 * self.tolerance):
                return "That looks right in per cent. Write 25% as `0.25`."
        return "Go through it once more, or open the hint."


@dataclass(frozen=True)
class Code:
    """An exercise whose answer is a function. It must agree with `solution` on every case.

    solution: a function that is right.
    cases: tuples of arguments, simplest first, or a function that makes them.
    mistakes: feedback -> a function that makes that mistake.
    observe: `observe(function, *case)` gives what is compared, if that is not simply the result.
        For a function that draws at random, it can count frequencies.
        It may raise `Misfit`.
    observed: what to call that in the feedback.
    tolerance: how far off a number in the result may be.
    praise: what to add when the answer is right.
    reused: later cells compute with the function. So it may neither round its result, nor change
        the arrays that it is given.
    """

    solution: Function
    cases: Sequence[tuple[Any, ...]] | Callable[[], Sequence[tuple[Any, ...]]]
    mistakes: Mapping[str, Function] = field(default_factory=dict)
    _: KW_ONLY
    observe: Function | None = None
    observed: str = "result"
    tolerance: float = 1e-6
    praise: str = ""
    reused: bool = False

    def __post_init__(self) -> None:
        _require_sound(self)
        if not all(map(callable, [self.solution, *self.mistakes.values()])):
            raise ValueError("a Code's solution and mistakes are functions, with no brackets after")
        if not callable(self.cases):
            _require_cases(self.cases)

    def judge(self, answer: object) -> Feedback:
        """answer: the reader's, as for `check`."""
        if is_blank(answer):
            return UNWRITTEN
        if not callable(answer):
            return Feedback("wrong", "Hand `check` the function itself, with no brackets after it.")
        cases, results = list(self.cases() if callable(self.cases) else self.cases), []
        _require_cases(cases)
        watched = [_Watched(answer) for _ in cases]
        for case, calls in zip(cases, watched, strict=True):
            try:
                results.append(self._outcome(calls.call, case))
            except Unanswered as unanswered:
                if unanswered.feedback.verdict == "blank":
                    return unanswered.feedback
                return Feedback("wrong", unanswered.feedback.message, self._given(case, calls))
            except Misfit as misfit:
                evidence = f"{self._given(case, calls)}\n{misfit.evidence or calls.returned()}"
                return Feedback("wrong", str(misfit), evidence.strip())
            except (Exception, SystemExit) as error:
                cause = on_a_crash(answer, error) or "Here is the input, and what went wrong."
                evidence = f"{self._given(case, calls)}\n{crash(error, answer)}"
                return Feedback("crashed", cause, evidence)
        miss = self._first_miss(self.solution, cases, results)
        if miss is None:
            every = "both" if len(cases) == 2 else f"all {len(cases)}"
            works = f"It works on {every} inputs." if len(cases) > 1 else ""
            tried = "\n".join(map(self._given, cases, watched))
            return Feedback("right", f"{works} {self.praise}".strip(), tried=tried)
        place, expected = miss
        evidence = self._evidence(cases[place], watched[place], results[place], expected)
        for feedback, mistaken in self.mistakes.items():
            if self._first_miss(mistaken, cases, results) is None:
                return Feedback("wrong", feedback, evidence)
        return Feedback("wrong", self._advice(answer, results[place], expected), evidence)

    def _advice(self, answer: Function, result: Any, expected: Any) -> str:
        if self.reused and is_rounded(result, expected, 11):
            return "Very close, but later cells need it exact. Do not round it."
        # What `observe` makes of a result says nothing on the kind of thing to return.
        kind = "" if self.observe else kind_wanted(result, expected)
        if kind:
            return f"For this input, your function should return {kind}."
        return on_a_result(answer, result, expected)

    def _evidence(
        self, case: tuple[Any, ...], calls: "_Watched", result: Any, expected: Any
    ) -> str:
        digits = 17 if shown(result) == shown(expected) else 6  # or the two would look alike
        lines = [self._given(case, calls)]
        if calls.returned() and shown(calls.result) != shown(result):
            lines.append(calls.returned())
        lines.append(f"Your {self.observed}: {shown(result, digits)}")
        lines.append(f"Expected: {shown(expected, digits)}")
        return "\n".join(lines)

    def _outcome(self, function: Function, case: tuple[Any, ...]) -> Any:
        own, asked = copy.deepcopy(case), answering(function)  # an answer may change its arguments
        with np.errstate(all="ignore"):
            outcome = self.observe(asked, *own) if self.observe else unrolled(asked(*own))
        names = _parameters(self.solution) if self.reused else []
        for name, before, after in zip(names, case, own, strict=False):
            if isinstance(before, np.ndarray) and not np.array_equal(before, after):
                raise Misfit(
                    f"Your function changes `{name}`, which the search still needs. "
                    f"Begin with `{name} = {name}.copy()`."
                )
        return outcome

    def _first_miss(
        self, model: Function, cases: Sequence[tuple[Any, ...]], results: list[Any]
    ) -> tuple[int, Any] | None:
        """The place of the first case on which the model gives another result, and that result."""
        tolerance = 1e-12 if self.reused else max(self.tolerance, rounding_slack(results))
        for place, (case, result) in enumerate(zip(cases, results, strict=True)):
            expected = self._outcome(model, case)
            if not same(result, expected, tolerance):
                return place, expected
        return None

    def _given(self, case: tuple[Any, ...], calls: "_Watched") -> str:
        """A line on the arguments. If the case has none, it shows the last that `observe` gave."""
        values = case or calls.arguments
        names = _parameters(self.solution)
        if len(names) < len(values) and self.observe:  # the solution may be a class
            names = _parameters(self.observe)[1:]
        parts = [shown(value) for value in values]
        if len(names) >= len(values):
            parts = [f"{name} = {part}" for name, part in zip(names, parts, strict=False)]
        return f"Given {', '.join(parts) or 'no arguments'}"


class _Watched:
    """Calls the reader's function, and remembers the last call for the feedback."""

    def __init__(self, function: Function) -> None:
        self._function, self._calls = answering(function), 0
        self._is_class = isinstance(function, type)
        self.arguments: tuple[Any, ...] = ()
        self.result: Any = None

    def call(self, *arguments: Any, **named: Any) -> Any:
        self.arguments = arguments
        self.result = self._function(*arguments, **named)
        self._calls += 1
        return self.result

    def returned(self) -> str:
        """A line on the result, if there was just one and it can still be read."""
        if self._calls != 1 or self._is_class or isinstance(self.result, Iterator):
            return ""
        return f"It returned {shown(self.result)}"


def _parameters(function: Function) -> list[str]:
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # some built-in functions have no signature
        return []
    return [p.name for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]


def _require_sound(exercise: Value | Code) -> None:
    non_negative("tolerance", exercise.tolerance)
    require_texts(praise=exercise.praise)
    mistakes = exercise.mistakes
    if not isinstance(mistakes, Mapping) or not all(isinstance(key, str) for key in mistakes):
        raise ValueError('mistakes must be a dict with the words first: {"your feedback": mistake}')


def _require_cases(cases: object) -> None:
    """With no case at all, any function would pass."""
    is_listed = isinstance(cases, Sequence) and all(isinstance(case, tuple) for case in cases)
    if not is_listed or not cases:
        raise ValueError("cases must list a tuple of arguments for each call, as in [(1,), (2,)]")


Exercise = Value | Code
UNWRITTEN = Feedback("blank", "Write the function, `return` its result, and run the cell.")


class Unanswered(Exception):
    """The reader's function returned `None`, or the `...` that it began with."""

    def __init__(self, function: Function, result: object) -> None:
        code = getattr(function, "__code__", None)
        if code is not None and {step.opname for step in dis.get_instructions(code)} <= _IDLE:
            self.feedback = UNWRITTEN
        elif result is None:
            advice = "Every way through it must end in a `return` with the result."
            self.feedback = Feedback("wrong", f"Your function ran, but returned nothing. {advice}")
        else:
            advice = "Put its result there, and run the cell again."
            self.feedback = Feedback("blank", f"Your function still returns `...`. {advice}")


class Misfit(Exception):
    """The reader's function did something that the lesson cannot go on with."""

    def __init__(self, message: str, result: object = None) -> None:
        super().__init__(message)
        self.evidence = "" if result is None else f"It returned {shown(result)}"


def answering(function: Function) -> Function:
    """The same function, which raises `Unanswered` where it would return no result."""

    def answered(*arguments: Any, **named: Any) -> Any:
        result = function(*arguments, **named)
        if is_blank(result):
            raise Unanswered(function, result)
        return result

    return answered


def listed(result: Any, what: str) -> list[Any]:
    """The entries of a list, a tuple, an array, a generator or the like."""
    no_list = isinstance(result, str | Mapping) or getattr(result, "ndim", None) == 0
    if no_list or not isinstance(result, Iterable):
        raise Misfit(f"It should return a list of {what}.", result)
    return list(unrolled(result))


def is_blank(answer: object) -> bool:
    if isinstance(answer, list | tuple):
        return any(entry is ... for entry in answer)
    return answer is None or answer is ...
