"""The course's look for still figures, and alt text for any figure."""

from __future__ import annotations

import base64
import html
import io
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

INK, MUTED, FAINT = "#1F2430", "#5F6775", "#DDE1E7"
# For what stands for no source of a choice, such as a variant. None is close to a source's colour.
SERIES = ("#3A2F8F", "#B01F3A", "#8D939E", "#5C6B00", "#A23BD6", "#5E3A1E", "#0B5259", "#1F2430")
# For curves, which must also be told apart without their colours.
LINES: list[dict[str, Any]] = [
    {"color": colour, "linestyle": dashes}
    for colour, dashes in zip(SERIES, ["-", "-", "-", "-", "--", "--", "--", ":"], strict=True)
]
_DPI = 96  # CSS pixels to the inch

# A figure brings its own white ground: no one ink is easy to read on both a light and a dark page.
_LOOK: dict[Any, Any] = {
    "figure.facecolor": "white",
    "figure.figsize": (8, 3.6),
    "figure.constrained_layout.use": True,
    "font.size": 12,
    "text.color": INK,
    "axes.facecolor": "white",
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.titlesize": 13,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.prop_cycle": f"cycler(color={list(SERIES)})",
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "grid.color": FAINT,
    "lines.linewidth": 2,
    "legend.frameon": False,
    "legend.fontsize": 11,
}


def use() -> None:
    """Give every later figure the course's look."""
    import matplotlib as mpl

    mpl.rcParams.update(_LOOK)


@contextmanager
def look() -> Iterator[None]:
    """The course's look for one block or, as `@look()`, for one function."""
    import matplotlib as mpl

    # rc_context would also undo the set-up that a notebook does at its first figure.
    before = {key: mpl.rcParams[key] for key in _LOOK}
    use()
    try:
        yield
    finally:
        mpl.rcParams.update(before)


def axes(ax: Axes | None = None, size: tuple[float, float] = (8, 3.6)) -> Axes:
    """`ax`, or else the axes of a new figure of this size in inches."""
    if ax is not None:
        return ax
    import matplotlib.pyplot as plt

    with look():
        return plt.subplots(figsize=size)[1]


def plain(text: object) -> str:
    """A user's text as a label: never read as mathtext, nor dropped from a legend for its `_`."""
    label = str(text).replace("$", r"\$")
    return "\u200b" + label if label.startswith("_") else label


def describe(target: Figure | Axes, alt: str) -> None:
    """Give a figure its alt text. On axes, it describes that panel, and the panels' texts join."""
    figure: Any = target.figure.figure  # a figure is its own figure
    vars(figure).setdefault("_alt", {})[target] = alt
    figure._ipython_display_ = partial(_display, figure)


def alt_text(figure: Figure) -> str:
    """What `describe` said of the whole figure, or else of its panels."""
    said = vars(figure).get("_alt", {})
    return said.get(figure) or " ".join(said.values())


def bundle(figure: Figure) -> tuple[dict[str, Any], dict[str, Any]]:
    """A figure as Jupyter's data and metadata, sharp on a dense screen."""
    alt, file = alt_text(figure), io.BytesIO()
    with look():
        figure.savefig(file, format="png", dpi=2 * _DPI, bbox_inches="tight", pad_inches=0.12)
    width = int.from_bytes(file.getvalue()[16:20]) // 2  # from the PNG's header
    png = base64.b64encode(file.getvalue()).decode()
    # JupyterLab shows alt text only in HTML; exports to PDF take only the PNG.
    image = (
        f'<img alt="{html.escape(alt)}" width="{width}" style="max-width:100%;height:auto" '
        f'src="data:image/png;base64,{png}">'
    )
    data = {"text/plain": alt, "text/html": image, "image/png": png}
    return data, {"image/png": {"alt": alt, "width": width}}


def _display(figure: Figure) -> None:
    from IPython.display import publish_display_data

    publish_display_data(*bundle(figure))
