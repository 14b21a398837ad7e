"""Three simple methods that are no SPPBO, to compare it with."""

import dataclasses
from dataclasses import dataclass
from typing import Any

from .._checks import non_negative, set_fields, whole
from ..scheme import Scheme

# Each rival's parameters, with their defaults.
RIVALS: dict[str, dict[str, float]] = {
    "random search": {},
    "hill climber": {"patience": 4.0},
    "annealing": {"heat": 0.2, "span": 100_000},
}


@dataclass(frozen=True, kw_only=True)
class Rival(Scheme):
    """It is a `Scheme` so that it runs wherever one does. `rival` makes it, and explains it."""

    kind: str
    patience: float | None = None
    heat: float | None = None
    span: float | None = None
    tries: int = 10  # evaluations in an iteration, as many as the paper's variants have

    def __post_init__(self, _keeps_w_total: bool) -> None:
        super().__post_init__(_keeps_w_total)
        for name in RIVALS[self.kind]:
            if not (value := non_negative(name, getattr(self, name))):
                raise ValueError(f"{name} must be above 0")
            set_fields(self, **{name: float(whole(name, value)) if name == "span" else value})

    def replace(self, **changes: Any) -> "Rival":
        for name in changes.keys() - {"name", "revision", *RIVALS[self.kind]}:
            has = " and ".join(RIVALS[self.kind]) or "none"
            raise ValueError(f"{self.kind!r} has no parameter {name!r}; it has {has}")
        return dataclasses.replace(self, **changes)

    @property
    def _evaluations(self) -> int:
        return self.tries

    def _lacking(self, parameter: str) -> str | None:
        return None if parameter in ("revision", *RIVALS[self.kind]) else f"no {parameter}"


def rival(
    which: str,
    *,
    patience: float | None = None,
    heat: float | None = None,
    span: int | None = None,
) -> Scheme:
    """A simple method to compare SPPBO with. An iteration is ten evaluations, as for a variant.

    which: "random search" draws whole solutions blindly. "hill climber" tries a random small change
        of its one solution, and keeps it unless it is worse. "annealing" also keeps a change that
        is worse by Δ, with the probability exp(−Δ / temperature). None of them uses a heuristic.
    patience: the climber starts afresh after this many tries without a gain, in multiples of the
        number of small changes that there are. Unset: 4.
    heat: annealing's first temperature, as a share of the typical size of a change. Unset: 0.2.
    span: in how many evaluations the temperature falls to a tenth. It is then raised again, and
        each such round is twice as long as the last. Unset: 100,000.
    """
    if (kind := rival_kind(which)) is None:
        raise ValueError(f"a rival must be one of {', '.join(map(repr, RIVALS))}, not {which!r}")
    usual: dict[str, Any] = RIVALS[kind]
    made = Rival(kind=kind, name=kind, beta=0.0, k_new=1, **usual)
    given = {"patience": patience, "heat": heat, "span": span}
    return made.replace(**{name: value for name, value in given.items() if value is not None})


def rival_kind(which: object) -> str | None:
    """The rival that these words name, however they are joined; None if there is none."""
    words = str(which).lower().replace("-", " ").replace("_", " ").split()
    name = " ".join(words).removeprefix("simulated ")
    return name if name in RIVALS else None


def refuse_rival(scheme: Scheme) -> None:
    """For the views that show populations and weights."""
    if isinstance(scheme, Rival):
        raise ValueError(f"{scheme.kind!r} has no populations or weights to show; put it in a Race")
