"""The door for any algorithm that is not SPPBO. `engines/ask_tell.py` takes it through a run."""

import copy
import dataclasses
from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .problems import Problem


class Algorithm(ABC):
    """An algorithm of your own. It goes wherever a scheme goes, unless populations are shown.

    Make your subclass a dataclass: its fields are then parameters that a grid can vary. A run
    works on a copy. It calls `start` once, and then `ask` and `tell` in each iteration.

    name: what results and plots call it. Unset, it is the name of the class.
    version: any number or text, by which you let a study store its runs. Change it whenever the
        code changes.
    """

    name: str
    version: object = None
    _is_walk = False  # see `rivals/walk.py`

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "name" not in vars(cls):
            cls.name = cls.__name__

    def start(self, problem: Problem, rng: np.random.Generator) -> None:  # noqa: B027 (optional)
        """Set up the state of one run.

        problem: what to solve.
        rng: the source of every random number, if a seed is to give the same run again.
        """

    @abstractmethod
    def ask(self) -> Iterable[ArrayLike]:
        """One or more solutions, which the run then checks and costs."""

    def tell(self, solutions: np.ndarray, costs: np.ndarray) -> None:  # noqa: B027 (optional)
        """Learn from what `ask` has just given.

        solutions: one a row, in the same order. They are yours to keep or change.
        costs: the cost of each.
        """

    def replace(self, **changes: Any) -> Self:
        """A copy with other values. What was set on this object, such as a `version`, is kept.

        changes: any of its fields, or its `name`.
        """
        if unknown := changes.keys() - {"name", *self._parameters}:
            has = " and ".join(self._parameters) or "none"
            raise ValueError(f"{self.name!r} has no parameter {min(unknown)!r}; it has {has}")
        name = changes.pop("name", self.name)
        new = self._with_fields(changes) if changes else copy.copy(self)
        vars(new).update(name=name)
        return new

    def _with_fields(self, changes: dict[str, Any]) -> Self:
        """Whatever `__post_init__` works out from the changed fields is worked out again."""
        dataclass: Any = self
        unchanged, new = dataclasses.replace(dataclass), dataclasses.replace(dataclass, **changes)
        for name, value in vars(self).items():
            if name in changes or isinstance(getattr(type(self), name, None), cached_property):
                continue
            if name not in vars(new) or _is_same(vars(new)[name], vars(unchanged).get(name)):
                vars(new)[name] = value
        return new

    @property
    def _parameters(self) -> list[str]:
        fields: Any = dataclasses.fields(self) if dataclasses.is_dataclass(self) else ()
        return [field.name for field in fields if field.init and field.name != "name"]

    @property
    def _title(self) -> str:
        return str(self.name)

    def _lacking(self, parameter: str) -> str | None:
        return None if parameter in self._parameters else f"no {parameter}"

    def _check(self, problem: Problem) -> None:
        """Raise a ValueError if it is not made for this problem."""
        return None

    def _for_timing(self, problem: Problem) -> Self:
        """What to run in its place when seconds are the only limit."""
        return self

    def _copy(self, problem: Problem) -> Self:
        """A copy that shares nothing with it but the problem."""
        try:
            return copy.deepcopy(self, {id(problem): problem})
        except TypeError as error:
            raise ValueError(f"{self.name!r} holds what cannot be copied: {error}") from None


def _is_same(one: Any, other: Any) -> bool:
    try:
        return bool(np.array_equal(one, other))
    except (TypeError, ValueError):  # such as two dicts of arrays
        return False
