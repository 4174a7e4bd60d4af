"""The plot of each season's values over the years."""

import calendar
import textwrap
from typing import NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib import pyplot as plt
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from mlroot.dates.frequency import find_frequency
from mlroot.report.fonts import Lettering
from mlroot.report.style import REFERENCE_LINE, styled
from mlroot.sample import labels
from mlroot.sample.series import Series

_TITLE_CHARACTERS = 95  # on one line
_MOST_IN_LEGEND = 12  # seasons; more get a colour bar
_QUARTERS = ["Q1", "Q2", "Q3", "Q4"]


class _SeasonalLayout(NamedTuple):
    """The name of each season, and the season and the year of each observation."""

    names: list[str]
    season: np.ndarray
    year: np.ndarray
    year_label: str


@styled()
def seasonal_figure(series: Series, period: int, title: str) -> Figure:
    """A line for each season. Under a fixed pattern the lines on the right are level."""
    y = series.origin + series.scale * series.values
    seasons = _seasons_of(series, period)
    figure, (values, deviations) = plt.subplots(1, 2, figsize=(8.5, 4), sharex=True)
    colours = colormaps["turbo"](np.linspace(0.04, 0.96, period))
    for axes, curve in ((values, y), (deviations, y - _moving_mean(y, period))):
        for number, name in enumerate(seasons.names):
            own = seasons.season == number
            axes.plot(seasons.year[own], curve[own], color=colours[number], linewidth=1, label=name)
        axes.set_xlabel(seasons.year_label)
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    values.set_title("Each season's values")
    deviations.set_title(f"Less the moving mean of {period} values")
    deviations.axhline(0, **REFERENCE_LINE)

    if period <= _MOST_IN_LEGEND:
        figure.legend(*values.get_legend_handles_labels(), loc="outside right center")
    else:
        key = ScalarMappable(Normalize(1, period), "turbo")
        figure.colorbar(key, ax=deviations, label="Season, from the first observation")
    lettering = Lettering.of([title])
    figure.suptitle(textwrap.fill(lettering.spell(title), _TITLE_CHARACTERS), **lettering.style)
    if lettering.note:
        figure.supxlabel(lettering.note, fontsize=7)
    return figure


def _seasons_of(series: Series, period: int) -> _SeasonalLayout:
    """Months, quarters and weekdays by the calendar, and others counted from the first value."""
    cycles, season = np.divmod(np.arange(len(series.values)), period)
    numbered = [f"Season {number}" for number in range(1, period + 1)]
    counted = _SeasonalLayout(numbered, season, cycles + 1, "Cycle")
    times = None if series.index is None else labels.times_of(series.index)
    if times is None or times.dtype.kind != "M":
        return counted

    if period in (4, 12):
        frequency = find_frequency(times)
        if frequency.name in ("monthly", "quarterly") and frequency.seasons == period:
            years, months = np.divmod(times.astype("M8[M]").astype(int), 12)
            names = _QUARTERS if period == 4 else list(calendar.month_abbr[1:])
            return _SeasonalLayout(names, months * period // 12, 1970 + years, "Year")

    weekdays = [calendar.day_abbr[day.weekday()] for day in times.astype("M8[D]").tolist()]
    repeats_each_cycle = weekdays[period:] == weekdays[:-period]
    if len(set(weekdays)) == period and repeats_each_cycle:
        return _SeasonalLayout(weekdays[:period], season, cycles + 1, "Week")
    return counted


def _moving_mean(y: np.ndarray, period: int) -> np.ndarray:
    """The centred mean over one cycle, which is NaN for half a cycle at each end."""
    weights = np.ones(period) / period
    if period % 2 == 0:  # an even window is centred by averaging two
        weights = np.convolve(weights, [0.5, 0.5])
    return np.pad(np.convolve(y, weights, "valid"), len(weights) // 2, constant_values=np.nan)
