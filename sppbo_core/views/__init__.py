"""Live views for notebooks."""

import importlib
from typing import Any

_VIEWS = {
    "Playground": "playground",
    "Primer": "primer",
    "Puzzle": "puzzle",
    "Untangle": "untangle",
    "Microscope": "microscope",
    "Builder": "builder",
    "Populations": "populations",
    "Particle": "particle",
    "Diagram": "diagram",
    "Workbench": "workbench",
    "Ancestry": "ancestry",
    "Race": "race",
    "Mystery": "mystery",
    "WeightMap": "weight_map",
    "Chance": "chance",
    "LiveTable": "live_table",
}
__all__ = sorted(_VIEWS)


def __getattr__(name: str) -> Any:
    if name not in _VIEWS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_VIEWS[name]}"), name)
