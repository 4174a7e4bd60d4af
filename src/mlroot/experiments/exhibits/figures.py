"""The figures of a power study."""

import math

import pandas as pd
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mlroot.experiments.exhibits import names
from mlroot.experiments.exhibits.chart import Chart, Subplot, chart_of
from mlroot.experiments.exhibits.in_words import design_in_words
from mlroot.experiments.exhibits.legend import FIGURE_WIDTH, add_legend, add_note
from mlroot.experiments.exhibits.painter import (
    Z_95,
    Look,
    Painter,
    looks_of,
    make_logarithmic,
    nominal_levels,
    unjoined,
)
from mlroot.experiments.exhibits.scorecard import scorecard
from mlroot.experiments.study import Study
from mlroot.report.fonts import Lettering
from mlroot.report.style import REFERENCE_LINE, styled
from mlroot.report.tables import Formula

# Lengths are in inches, and the sizes of type in points.
_AXIS_ROOM = 0.45  # for the ticks of a panel, and again for the label of all of them
_NAMES_ROOM = 2.7  # for names down the side
_LEGEND_ROOM = 0.5
_SINGLE_PANEL_HEIGHT = 2.8
_WIDE_PANEL_HEIGHT = 2.1
_NARROW_PANEL_HEIGHT = 1.6
_SIDEWAYS_PANEL_HEIGHT = 0.6  # before its stripes
_STRIPE_HEIGHT = 0.14  # before its tests
_STRIPE_HEIGHT_PER_TEST = 0.03
_TITLE_SIZE = 10
_SMALL_TITLE_SIZE = 8  # sooner than go below it, a figure takes fewer columns
_USUAL_COLUMNS = 3
_MOST_COLUMNS = 4
_MARGIN = 0.03  # at each end of the scale of rates, as a share of it


@styled()
def power_curves(study: Study, power: pd.DataFrame, size_adjusted: bool = False) -> Figure:
    """The rates along what was swept, in the lines and panels of `chart_of`."""
    chart = chart_of(study, power, size_adjusted)
    axis_name = names.key_name(study, chart.along)
    lines = list(chart.rows["line"].unique())
    ticks = [str(value) for value in chart.rows[chart.along].unique()]
    titles = [panel.title for panel in chart.panels]
    lettering = Lettering.of([axis_name, chart.note, *lines, *ticks, *titles], study.math)
    if set(lines) <= set(power["test"]):  # a test looks the same in every figure
        looks = {test: look for test, look in looks_of(power).items() if test in lines}
    else:
        looks = looks_of(chart.rows, "line")
    painter = Painter(chart.along, looks, lettering, names.for_readers(study))

    if chart.along in names.NAMED:  # long names read better down the side
        figure = _sideways_figure(chart, painter)
    else:
        figure = _upright_figure(chart, painter, study)
    legend = {painter.for_readers(line): look for line, look in looks.items()}
    if chart.along == "test" and not study.lines:  # the axis names them
        legend = {}
    if any(nominal_levels(panel.rows) for panel in chart.panels):
        legend["nominal level"] = REFERENCE_LINE
    add_legend(figure, legend, lettering)
    add_note(figure, painter.for_readers(chart.note) if study.figure_notes else "", lettering)
    return figure


@styled()
def size_against_power(study: Study, power: pd.DataFrame) -> Figure:
    """A point for each test, at its means over the cases."""
    looks = looks_of(power)
    figure, axes = plt.subplots(figsize=(FIGURE_WIDTH, 3.6))
    for_readers = names.for_readers(study)
    legend: dict[str, Look] = {}
    for means in scorecard(study, power).itertuples():
        test = for_readers(means.test)
        legend[test] = unjoined(looks[means.test]) | {"markersize": 6}
        axes.errorbar(
            means.excess_size_pct,
            means.power_pct,
            xerr=means.excess_size_se_pct,
            yerr=means.se_pct,
            **legend[test],
        )
    axes.set(xlabel="Mean excess size (points)", ylabel="Mean power (%)")
    axes.set_title("Up and to the left is better")
    axes.margins(0.15)
    _, right = axes.get_xlim()
    axes.set_xlim(left=-0.02 * right)
    note = (
        "Excess size is the rejections above the level where there is a unit root. "
        f"Bars are upper bounds on one standard error. {design_in_words(study)}"
    )
    lettering = Lettering.of([note, *legend], study.math)
    add_legend(figure, legend, lettering)
    add_note(figure, note if study.figure_notes else "", lettering)
    return figure


def _upright_figure(chart: Chart, painter: Painter, study: Study) -> Figure:
    """A grid of panels, whose rates rise."""
    count = len(chart.panels)
    axis_name = names.key_name(study, chart.along)
    # The axis is labelled under each column, so its label needs room as a title does.
    title_width = max(
        _widest_title(chart, painter), painter.lettering.width(axis_name, _TITLE_SIZE)
    )
    columns = _column_count(chart, title_width)
    rows = math.ceil(count / columns)
    height = _LEGEND_ROOM + rows * _panel_height(count, columns)
    figure, grid = plt.subplots(rows, columns, squeeze=False, figsize=(FIGURE_WIDTH, height))
    for unused in grid.flat[count:]:
        unused.remove()
    title_size = _title_size(title_width, _panel_width(columns))
    for axes, panel in zip(figure.axes, chart.panels, strict=True):
        painter.draw_upright(axes, panel.rows)
        if chart.is_logarithmic:
            make_logarithmic(axes, chart.rows[chart.along])
        axes.set_ylim(_scale(chart, panel))
        axes.set_title(painter.text(panel.title), fontsize=title_size, **painter.lettering.style)
    for lowest in figure.axes[-columns:]:
        _label_axis(lowest, painter, study)
        lowest.xaxis.label.set_fontsize(title_size)
    figure.supylabel(chart.rate_label)
    return figure


def _sideways_figure(chart: Chart, painter: Painter) -> Figure:
    """Panels one under another, whose rates run to the right."""
    stripe = _STRIPE_HEIGHT + _STRIPE_HEIGHT_PER_TEST * len(painter.looks)
    heights = [
        _SIDEWAYS_PANEL_HEIGHT + stripe * panel.rows[chart.along].nunique()
        for panel in chart.panels
    ]
    size = (FIGURE_WIDTH, _LEGEND_ROOM + sum(heights))
    figure, _ = plt.subplots(len(heights), height_ratios=heights, figsize=size)
    title_size = _title_size(_widest_title(chart, painter), FIGURE_WIDTH - _NAMES_ROOM)
    for axes, panel in zip(figure.axes, chart.panels, strict=True):
        painter.draw_sideways(axes, panel.rows)
        axes.set_xlim(_scale(chart, panel))
        axes.set_title(painter.text(panel.title), fontsize=title_size, **painter.lettering.style)
    figure.axes[-1].set_xlabel(chart.rate_label)
    figure.set_layout_engine("constrained", w_pad=0.12)  # long names grow with the resolution
    return figure


def _label_axis(axes: Axes, painter: Painter, study: Study) -> None:
    name = names.heading(study, painter.along)
    if isinstance(name, Formula):
        definition = r" = n(\rho - 1)" if painter.along == "c" else ""
        axes.set_xlabel(f"${name.tex}{definition}$")
    else:
        axes.set_xlabel(painter.text(name), **painter.lettering.style)


def _column_count(chart: Chart, title_width: float) -> int:
    """A column for each value of the innermost dimension, or fewer if the titles need it."""
    columns = (
        chart.innermost_count if 1 < chart.innermost_count <= _MOST_COLUMNS else _USUAL_COLUMNS
    )
    columns = min(columns, len(chart.panels))
    while columns > 1 and _title_size(title_width, _panel_width(columns)) < _SMALL_TITLE_SIZE:
        columns -= 1
    return columns


def _panel_width(columns: int) -> float:
    return (FIGURE_WIDTH - _AXIS_ROOM) / columns - _AXIS_ROOM


def _panel_height(count: int, columns: int) -> float:
    if count == 1:
        return _SINGLE_PANEL_HEIGHT
    return _WIDE_PANEL_HEIGHT if columns < _USUAL_COLUMNS else _NARROW_PANEL_HEIGHT


def _widest_title(chart: Chart, painter: Painter) -> float:
    """Its width in inches, at the usual size."""
    titles = [painter.text(panel.title) for panel in chart.panels]
    return max(painter.lettering.width(title, _TITLE_SIZE) for title in titles)


def _title_size(title_width: float, room: float) -> float:
    """The usual size, or the smaller one at which the widest title fits on one line."""
    if title_width <= room:
        return _TITLE_SIZE
    return _TITLE_SIZE * room / title_width


def _scale(chart: Chart, panel: Subplot) -> tuple[float, float]:
    """Rates go up to 100. The panels of sizes share a scale that just holds them and the level."""
    top = 100.0
    if panel.is_size:
        sizes = pd.concat([other.rows for other in chart.panels if other.is_size])
        highest = (sizes["value"] + Z_95 * sizes["error"].fillna(0)).max()
        top = min(top, max(1.5 * sizes["nominal_pct"].max(), 1.05 * highest))
    return -_MARGIN * top, (1 + _MARGIN) * top
