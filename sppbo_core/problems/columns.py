"""What the columns of a table of points hold, judged by their headings."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

_WORDS = {
    "x": {"x", "xcoord", "xcoordinate", "xpos", "easting"},
    "y": {"y", "ycoord", "ycoordinate", "ypos", "northing"},
    "z": {"z", "zcoord", "zcoordinate", "zpos"},
    "latitude": {"lat", "latitude", "latitud", "breite", "breitengrad"},
    "longitude": {"lon", "long", "lng", "longitude", "longitud", "länge", "längengrad"},
    "name": {"name", "label", "city", "town", "place", "location", "site", "station"},
    "id": {"id", "index", "no", "nr", "number", "node"},
}


class Axes(NamedTuple):
    columns: list[int]
    geographic: bool


def headed(headings: Sequence[Any], role: str) -> list[int]:
    """The columns headed `role` or, failing that, with it among other words, as in `stop_lat`."""
    spaced = [re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(heading)) for heading in headings]
    words = [set(re.findall(r"[^\W_]+", heading.lower())) for heading in spaced]
    found = [j for j, own in enumerate(words) if own & _WORDS[role]]
    exact = [j for j in found if len(words[j]) == 1]
    return exact if exact or role == "z" else found  # a z score is no height


def axes(headings: Sequence[Any]) -> Axes | None:
    """The columns of latitude and longitude, or else of x, y and any z."""
    for roles in ("latitude", "longitude"), ("x", "y", "z"):
        found = [headed(headings, role) for role in roles]
        if found[0] and found[1] and found[0] != found[1]:
            for role, columns in zip(roles, found, strict=True):
                if len(columns) > 1:
                    names = " and ".join(repr(headings[j]) for j in columns[:2])
                    raise ValueError(f"{names} could both be the column for {role}; rename one")
            return Axes([columns[0] for columns in found if columns], "latitude" in roles)
    return None
