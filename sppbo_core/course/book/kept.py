"""What one build keeps for the next: a notebook's outputs, and its finished page."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from .bundle import parts
from .inputs import digest

FORMAT = 2  # of a file in the cache
_MOST = 200  # files, of any books; the oldest go


def recall(name: object, inputs: str) -> Any:
    """What was kept under this name, if it came from the same inputs, and else None."""
    with suppress(OSError, ValueError, LookupError, TypeError):  # a cache may be damaged
        kept = json.loads(_file(name).read_bytes())
        if kept["format"] == FORMAT and kept["inputs"] == inputs:
            return kept["made"]
    return None


def keep(name: object, inputs: str, made: Any) -> None:
    with suppress(OSError):  # a cache only saves time
        text = json.dumps({"format": FORMAT, "inputs": inputs, "made": made})
        file = _file(name)
        parts.keep(file, text.encode())
        for old in sorted(file.parent.glob("*.json"), key=lambda x: -x.stat().st_mtime)[_MOST:]:
            old.unlink()


def _file(name: object) -> Path:
    return parts.cache() / "outputs" / f"{digest(name)[:32]}.json"
