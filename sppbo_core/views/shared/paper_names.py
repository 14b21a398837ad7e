"""Names for populations by their rule and range, and for schemes by their populations."""

from collections.abc import Iterable

from ...scheme import Population
from ...variants import EXAMPLES, VARIANTS

_KINDS = {
    ("best", "global"): "elite",
    ("recent", "global"): "ib",
    ("best", "personal"): "pb",
    ("recent", "personal"): "pp",
    ("best", "group"): "grb",
}


def kind_of(rule: object, seen_by: str, size: int) -> str | None:
    """The paper's name for such a population, if it has one. Only "ib" holds several solutions."""
    kind = _KINDS.get((rule, seen_by)) if isinstance(rule, str) else None
    return kind if kind == "ib" or size == 1 else None


def variant_of(populations: Iterable[Population]) -> int | None:
    """Which of SPPBO-1 to -7 has just these kinds of population, whatever their weights."""
    kinds = _kinds(populations)
    return next((n for n, (_, own) in VARIANTS.items() if kinds == sorted(["elite", *own])), None)


def names_of(populations: Iterable[Population]) -> list[str]:
    """All that the paper calls a scheme with these populations. One without weight is left out."""
    listed = list(populations)
    number = variant_of(listed)
    if number is not None:
        examples = [f"Example {e}" for e, same in EXAMPLES.items() if same == number and e > 1]
        return [VARIANTS[number][0], *examples, f"SPPBO-{number}"]
    others = {("ib",): ["PACO", "Example 1"], ("elite", "grb", "pb", "pp"): ["SSO with groups"]}
    return others.get(tuple(_kinds(listed)), [])


def _kinds(populations: Iterable[Population]) -> list[str]:
    return sorted(kind_of(p.rule, p.range, p.size) or "other" for p in populations if p.weight)
