"""`views.plots` for the live book: the same calls, drawn by the views' own charts in plot.js."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np

from ...problems import QAP, TSP
from ...reference import Choice
from ...views import _arcs, _columns, palette
from ...views.live import LiveView
from ...views.places import places
from ...views.style import MUTED, SERIES

_UNSHARED = "#C3C8D1"


class Plot(LiveView):
    """Panels side by side. Each names its `kind`, and says in `alt` what it shows."""

    script = "plot.js"

    def __init__(self, *panels: dict[str, Any], caption: str = "") -> None:
        self.panels, self.caption = panels, caption
        super().__init__()

    def frame(self) -> dict[str, Any]:
        return {"panels": self.panels, "caption": self.caption}

    def alt(self) -> str:
        return " ".join([*(panel["alt"] for panel in self.panels), self.caption]).strip()


def tour(problem: TSP, order: Any = None, *, title: str = "", colours: Sequence[str] = ()) -> Plot:
    cities, alt = np.empty(0, dtype=int), f"A map of {problem.n} cities."
    if order is not None:
        cities = problem.check(order)
        title = f"{title}{': ' * bool(title)}length {problem.cost(cities):,g}"
        alt = f"A tour through {problem.n} cities, {title}."
    panel = {
        "kind": "tour",
        "places": places(problem),
        "labels": [str(label) for label in problem.labels],
        "order": cities,
        "lengths": problem.distances[cities, np.roll(cities, -1)],
        "colours": [*colours, *[MUTED if colours else SERIES[0]] * (problem.n - len(colours))],
    }
    return Plot(panel | {"title": title, "alt": alt})


def tours(problem: TSP, orders: Mapping[str, Any], *, shared: bool = False) -> Plot:
    panels = [tour(problem, order, title=title).panels[0] for title, order in orders.items()]
    if not shared:
        return Plot(*panels)
    kind: Any = frozenset if problem.symmetric else tuple
    legs = [list(map(kind, zip(p["order"], np.roll(p["order"], -1), strict=True))) for p in panels]
    common = set.intersection(*[set(own) for own in legs if own] or [set()])
    for panel, own in zip(panels, legs, strict=True):
        panel["colours"] = [SERIES[0] if leg in common else _UNSHARED for leg in own]
    return Plot(*panels, caption=f"In colour: the {len(common)} legs that the tours share.")


def corridor(problem: QAP, solution: Any) -> Plot:
    s = problem.check(solution)
    names, arcs = [str(problem.labels[j]) for j in s], _arcs.arcs(problem, s)
    panel = {"kind": "corridor", "title": _arcs.ON_THE_ARCS, "colour": SERIES[0], "arcs": arcs}
    rooms = {"names": names, "locations": list(problem.locations), "doors": problem.distances[0]}
    return Plot(panel | rooms | {"alt": f"Rooms along a corridor: {', '.join(names)}."})


def bars(
    choice: Choice,
    labels: Sequence[Any],
    *,
    title: str = "",
    words: Mapping[str, str] = palette.WORDS,
) -> Plot:
    shown = _columns.likeliest(choice, 10)
    series = [
        {"label": words.get(name, name), "colour": colour}
        | {"values": _columns.columns(choice.sources[name], shown)}
        for name, colour in palette.colours(choice.sources).items()
    ]
    panel = {"kind": "bars", "title": title, "labels": _columns.column_labels(labels, shown)}
    return Plot(panel | {"series": series, "alt": _columns.odds(choice, labels)})


def curves(
    runs: Mapping[str, Any], *, optimum: float | None = None, ylabel: str = "best cost so far"
) -> Plot:
    series = []
    for (name, histories), colour in zip(runs.items(), cycle(SERIES)):
        low, middle, high = np.percentile(np.atleast_2d(histories), [25, 50, 75], axis=0)
        band = {"x": np.arange(1, len(middle) + 1), "y": middle, "low": low, "high": high}
        series.append({"label": str(name), "colour": colour} | band)
    levels = {} if optimum is None else {"optimum": optimum}
    return _axes("curves", series, "iteration", ylabel, levels)


def points(
    series: Mapping[str, tuple[Any, Any]],
    *,
    xlabel: str,
    ylabel: str,
    joined: bool = False,
    colours: Sequence[str] = SERIES,
    levels: Mapping[str, float] | None = None,
    notes: Sequence[tuple[float, float, str]] = (),
) -> Plot:
    drawn = [
        {"label": str(name), "colour": colour, "x": np.log10(np.ravel(x)), "y": np.ravel(y)}
        for (name, (x, y)), colour in zip(series.items(), cycle(colours))
    ]
    placed = [(np.log10(x), y, str(words)) for x, y, words in notes]
    return _axes("points", drawn, xlabel, ylabel, levels or {}, joined=joined, notes=placed)


def histogram(costs: Any, marks: Mapping[str, float], *, xlabel: str = "cost") -> Plot:
    costs = np.asarray(costs)
    low, high = costs.min(), costs.max()
    one_each = costs.dtype.kind == "i" and high - low < 60
    counts, edges = np.histogram(costs, np.arange(low - 0.5, high + 1) if one_each else 60)
    upright = [{"x": x, "label": f"{name} {x:,g}"} for name, x in marks.items()]
    panel = {"kind": "histogram", "title": "how many", "xLabel": xlabel, "colour": SERIES[0]}
    alt = f"A histogram of {len(costs):,} costs, {low:,g} to {high:,g}."
    return Plot(panel | {"counts": counts, "edges": edges, "marks": upright, "alt": alt})


def matrix(
    numbers: Any, row_labels: Sequence[Any], labels: Sequence[Any], *, title: str = ""
) -> Plot:
    numbers = np.asarray(numbers, dtype=float)
    panel = {"kind": "matrix", "title": title, "numbers": numbers}
    names = {"rows": list(map(str, row_labels)), "columns": list(map(str, labels))}
    alt = f"A matrix with numbers from {np.nanmin(numbers):g} to {np.nanmax(numbers):g}."
    return Plot(panel | names | {"alt": alt})


def _axes(
    kind: str, series: list[Any], xlabel: str, ylabel: str, levels: Mapping[str, float], **more: Any
) -> Plot:
    spans = (f"{s['label']} lies from {min(s['y']):,.4g} to {max(s['y']):,.4g}" for s in series)
    panel = {"kind": kind, "title": ylabel, "xLabel": xlabel, "series": series, **more}
    dashed = [{"y": y, "label": name} for name, y in levels.items()]
    return Plot(panel | {"levels": dashed, "alt": f"The {ylabel}: {'; '.join(spans)}."})
