"""The still pictures of the lessons.

Each returns a figure with alt text, which shows when it ends a cell. With `ax`, it draws there.
"""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Rectangle
from matplotlib.ticker import MaxNLocator, PercentFormatter
from numpy.typing import ArrayLike

from ..problems import QAP, TSP
from ..reference import Choice
from . import palette, style
from ._arcs import ON_THE_ARCS, arcs
from ._columns import column_labels, columns, likeliest, odds
from .places import places
from .style import INK, LINES, MUTED, SERIES, plain

__all__ = ["bars", "corridor", "curves", "histogram", "matrix", "points", "tour", "tours"]

_LETTERED = 20  # with more cities, rows or columns than this, they get no text
_UNSHARED = "#C3C8D1"


@style.look()
def tour(
    problem: TSP,
    order: ArrayLike | None = None,
    *,
    title: str = "",
    colours: Sequence[str] = (),
    ax: Axes | None = None,
) -> Figure:
    """The cities, and a tour through them. `colours` are those of its first legs."""
    ax, xy, few = _axes(ax, (4, 3)), places(problem), problem.n <= _LETTERED
    alt = f"A map of {problem.n} cities."
    if order is not None:
        cities = problem.check(order)
        legs = np.column_stack([cities, np.roll(cities, -1)])
        inks = [*colours, *[MUTED if colours else SERIES[0]] * (problem.n - len(colours))]
        ax.add_collection(LineCollection(list(xy[legs]), colors=inks, linewidths=3 if few else 1.6))
        for i, j in legs if problem.n <= 8 else ():
            # Off centre, because two legs often cross in the middle.
            x, y = 0.66 * xy[i] + 0.34 * xy[j]
            patch = {"boxstyle": "round,pad=0.12", "color": "white"}
            ax.text(x, y, f"{problem.distances[i, j]:g}", ha="center", va="center", bbox=patch)
        length = f"length {problem.cost(cities):,g}"
        title = f"{title}: {length}" if title else length
        alt = f"A tour through {problem.n} cities, {title}."
    dots: dict[str, Any] = (
        {"s": 420, "c": "white", "edgecolors": INK} if few else {"s": 9, "c": INK}
    )
    ax.scatter(xy[:, 0], xy[:, 1], zorder=3, clip_on=False, **dots)
    for label, (x, y) in zip(problem.labels if few else (), xy, strict=False):
        ax.text(x, y, plain(label), ha="center", va="center_baseline", zorder=4)
    ax.set(title=plain(title), aspect="equal")
    ax.margins(0.1 if few else 0.03)
    ax.set_axis_off()
    return _described(ax, alt)


@style.look()
def tours(problem: TSP, orders: Mapping[str, ArrayLike | None], *, shared: bool = False) -> Figure:
    """Tours side by side, each under its title. None stands for the bare map.

    With `shared`, the legs that all the tours have stand out.
    """
    figure = Figure(figsize=(min(5 * len(orders), 11), 3.5 if len(orders) < 3 else 3))
    panels = figure.subplots(1, len(orders), squeeze=False)[0]
    legs = {title: _legs(problem, order) for title, order in orders.items() if order is not None}
    common = set.intersection(*map(set, legs.values())) if shared and legs else set()
    for ax, (title, order) in zip(panels, orders.items(), strict=True):
        inks = [SERIES[0] if leg in common else _UNSHARED for leg in legs.get(title, ())]
        tour(problem, order, title=title, colours=inks if shared else (), ax=ax)
    if shared:
        caption = f"Dark: the {len(common)} legs that the tours share. Pale: the others."
        figure.supxlabel(caption, fontsize=12)
        style.describe(figure, f"{style.alt_text(figure)} {caption}")
    return figure


def _legs(problem: TSP, order: ArrayLike) -> list[Any]:
    cities = problem.check(order)
    kind = frozenset if problem.symmetric else tuple
    return [kind(leg) for leg in zip(cities.tolist(), np.roll(cities, -1).tolist(), strict=True)]


@style.look()
def corridor(problem: QAP, solution: ArrayLike, *, ax: Axes | None = None) -> Figure:
    """An assignment whose locations lie on a line that starts at location 0, with its flows."""
    ax, s, x = _axes(ax, (9, 3.2)), problem.check(solution), problem.distances[0]
    names, drawn = [problem.labels[j] for j in s], arcs(problem, s)
    for a, b, share, words in drawn:
        middle, span = (x[a] + x[b]) / 2, abs(x[b] - x[a])
        ax.add_patch(Arc((middle, 0), span, 2 * span, theta2=180, color=SERIES[0], lw=6 * share))
        patch = {"boxstyle": "round,pad=0.15", "color": "white"}
        ax.text(middle, span, words, ha="center", va="center", size=13, bbox=patch)
    for name, location, at in zip(names, problem.locations, x, strict=True):
        patch = {"boxstyle": "round,pad=0.35", "facecolor": "white", "edgecolor": INK}
        ax.text(at, -0.1, plain(name), ha="center", va="top", bbox=patch)
        ax.text(at, -1.05, plain(f"location {location}\nat {at:g}"), ha="center", va="top", c=MUTED)
    top = max([1, *(abs(x[b] - x[a]) for a, b, _, _ in drawn)]) + 0.4
    ax.set(xlim=(-0.4, x.max() + 0.4), ylim=(-1.9, top), title=ON_THE_ARCS)
    ax.set_axis_off()
    listed = ", ".join(map(str, names))
    return _described(ax, f"Rooms along a corridor: {listed}. Arcs show the flows between them.")


@style.look()
def bars(
    choice: Choice,
    labels: Sequence[Any],
    *,
    title: str = "",
    words: Mapping[str, str] = palette.WORDS,
    ax: Axes | None = None,
) -> Figure:
    """The probabilities of a choice, stacked by source."""
    ax, shown = _axes(ax, (8, 3)), likeliest(choice, 10)
    names = column_labels(labels, shown)
    at, below = np.arange(len(names)), np.zeros(len(names))
    for name, colour in palette.colours(choice.sources).items():
        heights = columns(choice.sources[name], shown)
        ax.bar(at, heights, 0.7, below, color=colour, label=plain(words.get(name, name)))
        below = below + heights
    for x, p, feasible in zip(at.tolist(), below, [*choice.feasible[shown], True], strict=False):
        ax.text(x, p, f"{p:.0%}" if feasible else "×", ha="center", va="bottom")
    ax.set_xticks(at, [plain(name) for name in names])
    ax.set(title=plain(title), ylabel="probability", ylim=(0, 1.15 * below.max()))
    ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), reverse=True)
    return _described(ax, f"Bars stacked by source. {title} {odds(choice, labels)}")


@style.look()
def curves(
    runs: Mapping[str, ArrayLike],
    *,
    optimum: float | None = None,
    ylabel: str = "best cost so far",
    ax: Axes | None = None,
) -> Figure:
    """For each name, the median of its runs (one a row) over the iterations.

    The band holds the middle half of the runs.
    """
    ax = _axes(ax, (10, 3.2))
    ends: list[str] = []
    for name, histories in runs.items():
        low, middle, high = np.percentile(np.atleast_2d(histories), [25, 50, 75], axis=0)
        t = np.arange(1, len(middle) + 1)
        [curve] = ax.plot(t, middle, label=plain(name), **LINES[len(ends) % len(LINES)])
        ax.fill_between(t, low, high, color=curve.get_color(), alpha=0.18, linewidth=0)
        ends.append(f"{name} goes from {middle[0]:,.5g} to {middle[-1]:,.5g}")
    if optimum is not None:
        ax.axhline(optimum, color=MUTED, linestyle="--", linewidth=1.2, label="optimum")
    ax.set(xlabel="iteration", ylabel=plain(ylabel))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    ax.grid(axis="y")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return _described(ax, f"Curves of the {ylabel} over the iterations: {'; '.join(ends)}.")


@style.look()
def points(
    series: Mapping[str, tuple[ArrayLike, ArrayLike]],
    *,
    xlabel: str,
    ylabel: str,
    joined: bool = False,
    colours: Sequence[str] = SERIES,
    levels: Mapping[str, float] | None = None,
    notes: Sequence[tuple[float, float, str]] = (),
    ax: Axes | None = None,
) -> Figure:
    """For each name its x and y, as dots or `joined` to a curve. The x axis steps by factors.

    `levels` are dashed across. Each of `notes` is an x, a y, and words that stand above there.
    """
    ax = _axes(ax, (9, 3.7))
    said = []
    for (name, (x, y)), colour, mark in zip(series.items(), cycle(colours), cycle("osD^")):
        ax.semilogx(x, y, "-" if joined else mark, c=colour, alpha=0.8, label=plain(name))
        at = np.ravel(x)[np.argmin(y)]
        said.append(f"{name} runs from {np.min(y):,.4g}, at {at:.3g}, up to {np.max(y):,.4g}")
    for name, level in (levels or {}).items():
        ax.axhline(level, color=MUTED, linestyle="--", linewidth=1, label=plain(name))
    for x, y, words in notes:
        ax.annotate(plain(words), (x, y), (0, 8), textcoords="offset points", ha="center")
    ax.set(xlabel=plain(xlabel), ylabel=plain(ylabel))
    ax.margins(y=0.12)
    ax.xaxis.set_major_formatter("{x:g}")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return _described(ax, f"The {ylabel} against {xlabel}: {'; '.join(said)}.")


@style.look()
def histogram(
    costs: ArrayLike, marks: Mapping[str, float], *, xlabel: str = "cost", ax: Axes | None = None
) -> Figure:
    """How often each cost occurs, with an upright line for each of `marks`."""
    ax, costs = _axes(ax, (9, 2.8)), np.asarray(costs)
    low, high = costs.min(), costs.max()
    one_each = costs.dtype.kind == "i" and high - low < 60
    ax.hist(costs, np.arange(low - 0.5, high + 1).tolist() if one_each else 60, rwidth=0.9)
    for name, x in marks.items():
        ax.axvline(x, color=INK, linestyle="--", linewidth=1.2)
        where = ax.get_xaxis_transform()
        ax.text(x, 1.02, plain(f"{name}\n{x:,g}"), transform=where, ha="center", va="bottom")
    ax.set(xlabel=plain(xlabel), ylabel="how many")
    marked = "".join(f" The {name} is {x:,g}." for name, x in marks.items())
    return _described(ax, f"A histogram of {len(costs):,} costs, {low:,g} to {high:,g}.{marked}")


@style.look()
def matrix(
    numbers: ArrayLike,
    row_labels: Sequence[Any],
    labels: Sequence[Any],
    *,
    title: str = "",
    ax: Axes | None = None,
) -> Figure:
    """A matrix as a heat map, with its numbers if there is room. NaN is left blank."""
    ax, numbers = _axes(ax, (3.2, 2.8)), np.asarray(numbers, dtype=float)
    shades = LinearSegmentedColormap.from_list("", ["#F5F6F9", "#A3AAB8"])
    ax.imshow(numbers, cmap=shades, aspect="auto")
    few = max(numbers.shape) <= _LETTERED
    for (i, j), number in np.ndenumerate(numbers) if max(numbers.shape) <= 12 else ():
        ax.text(j, i, "" if np.isnan(number) else f"{number:.3g}", ha="center", va="center")
    for axis, names in (ax.yaxis, row_labels), (ax.xaxis, labels):
        axis.set_ticks(range(len(names) * few), [plain(name) for name in names if few])
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    ax.set_title(plain(title))
    span = f"from {np.nanmin(numbers):g} to {np.nanmax(numbers):g}"
    return _described(ax, f"A matrix, {title or 'as a heat map'}, with numbers {span}.")


def rows(lines: Sequence[tuple[str, Any, Sequence[str]]], labels: Sequence[str], ax: Axes) -> None:
    """Solutions as rows of cells. A line is a name, indices into `labels`, and their colours."""
    n = max((len(values) for _, values, _ in lines), default=1)
    for y, (name, values, colours) in enumerate(lines):
        new = name == "new"
        ax.text(-0.02 * n, y, plain(name), ha="right", va="center", c=INK if new else colours[0])
        for x, (j, colour) in enumerate(zip(values, colours, strict=False)):
            fill = to_rgba(colour, 0.75 if new else 0.25)
            ax.add_artist(Rectangle((x + 0.05, y - 0.42), 0.9, 0.84, facecolor=fill))
            if n <= _LETTERED and len(lines) <= _LETTERED:
                ax.text(x + 0.5, y, plain(labels[j]), ha="center", va="center_baseline")
    ax.set(xlim=(0, n), ylim=(max(len(lines), 4) - 0.5, -0.5))
    ax.set_axis_off()


def wheel(slices: np.ndarray, labels: Sequence[str], colours: Sequence[str], ax: Axes) -> None:
    """A roulette wheel, from the probability of each value (a row) and source (a column)."""
    clockwise: dict[str, Any] = {"startangle": 90, "counterclock": False}
    ax.pie(slices.ravel(), colors=list(colours) * len(slices), **clockwise)
    totals = slices.sum(axis=1)
    names = [plain(name) if p > 0.02 else "" for name, p in zip(labels, totals, strict=True)]
    borders = {"fill": False, "edgecolor": "white", "linewidth": 2.5}
    ax.pie(totals, labels=names, wedgeprops=borders, **clockwise)


def _axes(ax: Axes | None, size: tuple[float, float]) -> Axes:
    return Figure(figsize=size).subplots() if ax is None else ax


def _described(ax: Axes, alt: str) -> Figure:
    style.describe(ax, alt)
    figure: Any = ax.figure.figure
    return figure
