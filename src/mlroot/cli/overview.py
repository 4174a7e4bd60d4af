"""`--order --plot`: every series in one figure, sorted and coloured by its order."""

import math
from collections import Counter
from typing import Any

import numpy as np
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from mlroot import IntegrationOrder
from mlroot.cli.captions import order_name
from mlroot.files.extraction.series import FileSeries
from mlroot.report.fonts import Lettering
from mlroot.report.plots import styled

_MOST_WITH_SCALES = 20  # panels; more are too small for a vertical axis
_POINTS_PER_INCH, _CAPITAL = 72, 0.58  # the width of a capital letter, over the font's size
_COLOURS = ("#009E73", "#0072B2", "#D55E00", "#CC79A7", "#E69F00", "#555555")


@styled()
def overview(panels: list[tuple[FileSeries, IntegrationOrder]]) -> Figure:
    """The layout is fixed in inches, since a solver takes long over a hundred panels."""
    is_large = len(panels) <= _MOST_WITH_SCALES
    across = min(len(panels), math.ceil(math.sqrt(len(panels) * (1 if is_large else 0.55))))
    down = math.ceil(len(panels) / across)
    width, height = (2.5, 1.7) if is_large else (1.55, 0.92)
    figure = plt.figure(figsize=(max(across * width, 6), down * height + 0.9), layout="none")
    wide, high = figure.get_size_inches()
    width, left = wide / across, 0.6 if is_large else 0.12
    lettering = Lettering.of([str(result.name) for _, result in panels])
    for place, (series, result) in enumerate(panels):
        row, column = divmod(place, across)
        corner = (column * width + left) / wide, (high - 0.7 - (row + 1) * height + 0.22) / high
        size = (width - left - 0.12) / wide, (height - (0.6 if is_large else 0.42)) / high
        axes = figure.add_axes((*corner, *size))
        _draw(axes, series, _colour(result), is_large)
        name = _shortened(lettering.spell(str(result.name)), 28 if is_large else 20)
        title = f"{order_name(result)}  {name}"
        fits = (width - left) * _POINTS_PER_INCH / (_CAPITAL * len(title))
        axes.set_title(
            title, pad=3, y=1, fontsize=min(10 if is_large else 8, fits), **lettering.style
        )
    counts = Counter((order_name(result), _colour(result)) for _, result in panels)
    figure.legend(
        [Line2D([], [], color=colour, linewidth=3) for _, colour in counts],
        [f"{name}: {count} series" for (name, _), count in counts.items()],
        title=f"Orders of integration at the {100 * panels[0][1].level:g}% level",
        title_fontsize=12,
        fontsize=10,
        loc="upper center",
        ncols=len(counts),
    )
    if lettering.note:
        figure.text(0.5, 0.05 / high, lettering.note, fontsize=7, ha="center")
    return figure


def _colour(result: IntegrationOrder) -> str:
    return _COLOURS[-1 if result.order is None else result.order]


def _draw(axes: Axes, series: FileSeries, colour: str, is_large: bool) -> None:
    y = series.to_pandas().to_numpy(float, na_value=np.nan)
    marker = "." if np.isnan(y).any() else ""  # a value between two gaps has no line
    axes.plot(y, color=colour, linewidth=1 if is_large else 0.7, marker=marker, markersize=1)
    axes.set(xlim=(0, len(y) - 1), xticks=[])
    for side, end in zip(("left", "right"), series.ends, strict=True):
        where: dict[str, Any] = {
            "xycoords": "axes fraction",
            "textcoords": "offset points",
            "va": "top",
        }
        size = 8 if is_large else 6
        axes.annotate(end or "", (side == "right", 0), (0, -2), ha=side, size=size, **where)
    if is_large:
        axes.yaxis.set_major_locator(MaxNLocator(4))
        axes.yaxis.set_major_formatter("{x:.6g}")
    else:
        axes.set_yticks([])
        axes.spines["left"].set_visible(False)


def _shortened(name: str, most: int) -> str:
    """Names in one file tend to differ at their start or their end."""
    most = most if name.isascii() else most * 2 // 3
    return name if len(name) <= most else f"{name[: most // 2]}…{name[1 - most // 2 :]}"
