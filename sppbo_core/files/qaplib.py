"""QAPLIB instances: the size n, the flows, then the distances."""

from collections.abc import Iterable

import numpy as np

from ..problems import QAP
from .numbers import Numbers, is_number
from .source import Line, Source

SUFFIXES = ".dat", ".qap"


def read(source: Source, lines: Iterable[Line]) -> QAP:
    filled = ((line, text) for line, text in lines if not is_comment(text))
    line, text = next(filled, (1, ""))
    size, *rest = text.split(maxsplit=3) or [""]
    n = source.size(size, "the size, which comes first in a QAPLIB file,", line)
    matrices = np.empty((2, n, n))
    numbers = Numbers(source, matrices, f"a QAPLIB file of size {n}")
    # Some files put a known cost or two beside the size. Any more is the start of the flows.
    if len(rest) >= min(n, 3) or not all(map(is_number, rest)):
        numbers.add(line, " ".join(rest))
    for line, text in filled:
        if text.strip().upper() != "EOF":
            numbers.add(line, text)
    numbers.check_full(line)
    numbers.check_weights("flows and distances")
    problem = QAP(flows=matrices[0], distances=matrices[1], name=source.stem)
    source.facts += ["QAPLIB", "the flows, then the distances"]
    problem.labels = problem.locations = tuple(range(1, n + 1))
    return problem


def is_comment(text: str) -> bool:
    return text.lstrip()[:1] in ("", "#")
