"""`--order --plot`: every series in one figure, sorted and coloured by its order."""

import math
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from mlroot.cli.captions import percent
from mlroot.cli.orders import order_text
from mlroot.files.extraction.series import FileSeries
from mlroot.report.fonts import Lettering
from mlroot.report.order_result import IntegrationOrder
from mlroot.report.style import styled


class Panel(NamedTuple):
    series: FileSeries
    result: IntegrationOrder


@dataclass(frozen=True)
class _Format:
    """How large the panels are. Lengths are in inches, and the sizes of type in points."""

    width: float
    height: float
    left_margin: float
    text_height: float  # of the title above and the dates below, together
    columns_per_row: float  # the shape of the grid
    has_scale: bool
    line_width: float
    title_size: float
    date_size: float
    name_characters: int


_LARGE = _Format(
    width=2.5,
    height=1.7,
    left_margin=0.6,
    text_height=0.6,
    columns_per_row=1,
    has_scale=True,
    line_width=1,
    title_size=10,
    date_size=8,
    name_characters=28,
)
_SMALL = _Format(
    width=1.55,
    height=0.92,
    left_margin=0.12,
    text_height=0.42,
    columns_per_row=0.55,
    has_scale=False,
    line_width=0.7,
    title_size=8,
    date_size=6,
    name_characters=20,
)
_MOST_LARGE_PANELS = 20
_LEAST_WIDTH = 6
_LEGEND_HEIGHT = 0.7
_FOOT_HEIGHT = 0.2
_DATES_HEIGHT = 0.22
_RIGHT_MARGIN = 0.12
_POINTS_PER_INCH = 72
_CAPITAL_WIDTH = 0.58  # as a share of the size of the type
_LEGEND_ENTRY_WIDTH = 1.9
_COLOURS: dict[tuple[int | None, ...], str] = {
    (0,): "#009E73",
    (0, 1): "#56B4E9",
    (1,): "#0072B2",
    (1, 2): "#E69F00",
    (2,): "#D55E00",
    (3,): "#CC79A7",
    (4,): "#000000",
}
_OTHERWISE_UNDECIDED = "#999999"
_ABOVE_EVERY_ORDER = "#555555"


@styled()
def overview(panels: list[Panel]) -> Figure:
    """The layout is fixed in inches, since a solver takes long over a hundred panels."""
    form = _LARGE if len(panels) <= _MOST_LARGE_PANELS else _SMALL
    columns = min(len(panels), math.ceil(math.sqrt(len(panels) * form.columns_per_row)))
    rows = math.ceil(len(panels) / columns)
    legend_width = _LEGEND_ENTRY_WIDTH * len({panel.result.orders for panel in panels})
    width = max(columns * form.width, legend_width, _LEAST_WIDTH)
    height = rows * form.height + (_LEGEND_HEIGHT + _FOOT_HEIGHT)
    figure = plt.figure(figsize=(width, height), layout="none")
    column_width = width / columns
    lettering = Lettering.of(str(panel.result.name) for panel in panels)

    for place, panel in enumerate(panels):
        row, column = divmod(place, columns)
        left = column * column_width + form.left_margin
        bottom = height - _LEGEND_HEIGHT - (row + 1) * form.height + _DATES_HEIGHT
        axes_width = column_width - form.left_margin - _RIGHT_MARGIN
        axes_height = form.height - form.text_height
        axes = figure.add_axes(
            (left / width, bottom / height, axes_width / width, axes_height / height)
        )
        _draw(axes, panel, form)
        _add_title(axes, panel.result, form, lettering, room=column_width - form.left_margin)
    _add_legend(figure, [panel.result for panel in panels])
    if lettering.note:
        figure.text(0.5, 0.05 / height, lettering.note, fontsize=7, ha="center")
    return figure


def _draw(axes: Axes, panel: Panel, form: _Format) -> None:
    y = panel.series.to_pandas().to_numpy(float, na_value=np.nan)
    marker = "." if np.isnan(y).any() else ""  # a value between two gaps has no line
    colour = _colour(panel.result)
    axes.plot(y, color=colour, linewidth=form.line_width, marker=marker, markersize=1)
    axes.set(xlim=(0, len(y) - 1), xticks=[])
    first, last = panel.series.ends
    for date, x, side in ((first, 0, "left"), (last, 1, "right")):
        axes.annotate(
            date or "",
            xy=(x, 0),
            xycoords="axes fraction",
            xytext=(0, -2),
            textcoords="offset points",
            ha=side,
            va="top",
            size=form.date_size,
        )
    if form.has_scale:
        axes.yaxis.set_major_locator(MaxNLocator(4))
        axes.yaxis.set_major_formatter("{x:.6g}")
    else:
        axes.set_yticks([])
        axes.spines["left"].set_visible(False)


def _add_title(
    axes: Axes, result: IntegrationOrder, form: _Format, lettering: Lettering, room: float
) -> None:
    """The order and the name, in type small enough for the room."""
    name = _shortened(lettering.spell(str(result.name)), form.name_characters)
    orders = order_text(result)
    if result.seasonal:
        orders += f", D = {result.seasonal_order}"
    title = f"{orders}  {name}"
    fitting_size = room * _POINTS_PER_INCH / (_CAPITAL_WIDTH * len(title))
    size = min(form.title_size, fitting_size)
    axes.set_title(title, pad=3, y=1, fontsize=size, **lettering.style)


def _add_legend(figure: Figure, results: list[IntegrationOrder]) -> None:
    counts = Counter(order_text(result) for result in results)
    colours = {order_text(result): _colour(result) for result in results}
    title = f"Orders of integration at the {percent(results[0].level)} level"
    if any(result.seasonal for result in results):
        title += ", after D seasonal differences"
    figure.legend(
        [Line2D([], [], color=colours[order], linewidth=3) for order in counts],
        [f"{order}: {count} series" for order, count in counts.items()],
        title=title,
        title_fontsize=12,
        fontsize=10,
        loc="upper center",
        ncols=len(counts),
    )


def _colour(result: IntegrationOrder) -> str:
    if result.orders == (None,):
        return _ABOVE_EVERY_ORDER
    return _COLOURS.get(result.orders, _OTHERWISE_UNDECIDED)


def _shortened(name: str, most: int) -> str:
    """Without its middle, since names in one file tend to differ at their start or their end."""
    if not name.isascii():  # other scripts are wider
        most = most * 2 // 3
    if len(name) <= most:
        return name
    kept = most // 2
    return f"{name[:kept]}…{name[-(kept - 1) :]}"
