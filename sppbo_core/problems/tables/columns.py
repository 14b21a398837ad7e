"""What the columns of a table hold, judged by their headings."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

_WORDS = {
    role: set(words.split())
    for role, words in {
        "x": "x xcoord xcoordinate xpos coordx posx easting rechtswert",
        "y": "y ycoord ycoordinate ypos coordy posy northing hochwert",
        "z": "z zcoord zcoordinate zpos",
        "latitude": "lat latitude latitud breite breitengrad breedtegraad breddegrad enlem "
        "широта 纬度 緯度 위도",
        "longitude": "lon long lng longitude longitud länge längengrad laengengrad lengtegraad "
        "længdegrad lengdegrad boylam долгота довгота 经度 經度 経度 경도",
        "name": "name label city town place location site station",
        "id": "id index no nr number node",
        "from": "from origin source src start von origen origine",
        "to": "to destination dest target dst end nach ziel destino destinazione",
        "length": "distance dist length km kilometres kilometers miles mi metres meters "
        "entfernung distanz distancia distanza",
        "effort": "time duration minutes min hours seconds cost price fare weight",
        "amount": "id demand quantity qty amount count capacity population price cost weight "
        "volume sales revenue profit income age year score rank rating priority duration time "
        "zip postcode phone",
        "hemisphere": "ns ew we hemisphere hemi hem dir direction ref",
    }.items()
}
# Words that are run together, or end otherwise in another language: gpslat, latitudine.
_STEMS = {
    "latitude": re.compile(r".*latt?itud.*|(gps|geo|dec|start|stop|pos)lat|lat(deg|dd|\d+)"),
    "longitude": re.compile(
        r".*longt?itud.*|(gps|geo|dec|start|stop|pos)(lon|long|lng)|(lon|long|lng)(deg|dd|\d+)"
    ),
}
# What programs write above a column that was given no name.
_STAND_IN = re.compile(r"(?i)((v|x|var|col|column|field|unnamed:)?[ _]?\d+)?")


class Axes(NamedTuple):
    columns: list[int]
    geographic: bool


def _words(heading: Any) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(heading)[:200])
    return re.findall(r"[^\W_]+", spaced.lower())


def _means(word: str, role: str) -> bool:
    return word in _WORDS[role] or (role in _STEMS and bool(_STEMS[role].fullmatch(word)))


def headed(headings: Sequence[Any], role: str) -> list[int]:
    """The columns headed `role` or, failing that, with it among other words, as in `stop_lat`."""
    words = [set(_words(heading)) for heading in headings]
    found = [j for j, own in enumerate(words) if any(_means(word, role) for word in own)]
    exact = [j for j in found if len(words[j]) == 1]
    return exact if exact or role == "z" else found  # a z score is no height


def axes(headings: Sequence[Any], *, flat: bool = False) -> Axes | None:
    """The columns of latitude and longitude, or else of x, y and any z. `flat` prefers x and y."""
    kinds = [("latitude", "longitude"), ("x", "y", "z")]
    for roles in reversed(kinds) if flat else kinds:
        found = [headed(headings, role) for role in roles]
        if found[0] and found[1] and found[0] != found[1]:
            for role, columns in zip(roles, found, strict=True):
                if len(columns) > 1:
                    names = " and ".join(repr(str(headings[j])[:40]) for j in columns[:2])
                    raise ValueError(f"{names} could both be the column for {role}")
            return Axes([columns[0] for columns in found if columns], "latitude" in roles)
    return None


def ends(headings: Sequence[Any]) -> list[int] | None:
    """The columns of a leg's start and end."""
    starts, stops = headed(headings, "from"), headed(headings, "to")
    return [starts[0], stops[0]] if starts and stops and starts[0] != stops[0] else None


def naming(headings: Sequence[Any], texts: Iterable[int]) -> list[int]:
    """The columns that may hold the labels, the likeliest first. `texts` are those of text."""
    return [*headed(headings, "name"), *texts, *headed(headings, "id")]


def is_no_coordinate(heading: Any) -> bool:
    """Whether it names something else, as `demand` and `km` do. `East (km)` does not."""
    words = _words(re.sub(r"[(\[].*", "", str(heading)[:200]))
    measures = _WORDS["id"] | _WORDS["effort"] | (_WORDS["length"] - {"length"})
    return bool(words) and (words[-1] in _WORDS["amount"] or set(words) <= measures)


def says_nothing(heading: Any) -> bool:
    """Whether it is blank or a stand-in, such as pandas' 0 or R's V1."""
    return bool(_STAND_IN.fullmatch(str(heading)))
