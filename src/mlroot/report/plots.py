"""The plot of a series with its diagnostics."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from mlroot.diagnostics.residuals import Diagnostics
from mlroot.report.fonts import Lettering
from mlroot.report.style import REFERENCE_LINE, styled
from mlroot.report.wording import BREAK_DATE
from mlroot.sample.series import Series, label_text
from mlroot.sample.terms import Terms

_TITLE_CHARACTERS = 95  # on one line
_MOST_OUTLIERS = 2000  # residuals, past which the box plot shows none singly
_LJUNG_BOX_LEVEL = 0.05
_TEXT_TICKS = 6  # on an axis whose labels are neither numbers nor dates
_EARLY_DATE = np.datetime64("1000")


@styled()
def diagnostic_figure(series: Series, checks: Diagnostics, title: str, terms: Terms) -> Figure:
    """The series and its fitted mean, above three checks of the residuals."""
    figure, axes = plt.subplot_mosaic("SSS;ABC", figsize=(7.5, 5))
    lettering = Lettering.of([title])
    figure.suptitle(textwrap.fill(lettering.spell(title), _TITLE_CHARACTERS), **lettering.style)
    if lettering.note:
        figure.supxlabel(lettering.note, fontsize=7)
    _draw_series(axes["S"], series, terms)
    draw_diagnostics([axes["A"], axes["B"], axes["C"]], checks)
    return figure


def draw_diagnostics(axes: Sequence[Axes], checks: Diagnostics) -> None:
    """The three panels of Figure 3 in Zhang, Yu and McLeod (2011)."""
    residuals, ljung_box, autocorrelations = axes
    _draw_residuals(residuals, checks)
    _draw_ljung_box(ljung_box, checks)
    _draw_autocorrelations(autocorrelations, checks)


def _draw_residuals(axes: Axes, checks: Diagnostics) -> None:
    axes.boxplot(checks.resid, widths=0.4, showfliers=len(checks.resid) <= _MOST_OUTLIERS)
    axes.set(title="Residuals", xticks=[], xlabel=f"Shapiro-Wilk\np = {checks.shapiro_pvalue:.2g}")


def _draw_ljung_box(axes: Axes, checks: Diagnostics) -> None:
    lags = list(checks.ljung_box)
    pvalues = list(checks.ljung_box.values())
    axes.plot(lags, pvalues, "o", clip_on=False)
    axes.axhline(_LJUNG_BOX_LEVEL, **REFERENCE_LINE)
    axes.set(title="Ljung-Box p-values", ylim=(0, 1))
    _label_lags(axes)


def _draw_autocorrelations(axes: Axes, checks: Diagnostics) -> None:
    lags = np.arange(1, len(checks.acf) + 1)
    axes.bar(lags, checks.acf, width=0.4)
    axes.axhline(0, color="black", linewidth=0.6)
    axes.plot(lags, checks.acf_band, **REFERENCE_LINE)
    axes.plot(lags, -checks.acf_band, **REFERENCE_LINE)
    axes.set_title("Residual autocorrelations")
    _label_lags(axes)


def _label_lags(axes: Axes) -> None:
    axes.set_xlabel("Lag")
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))


def _draw_series(axes: Axes, series: Series, terms: Terms) -> None:
    """The series in its own units, with the fitted mean if there are terms."""
    y = series.values
    times = time_axis(axes, series)
    after_gaps = np.flatnonzero(np.diff(terms.dates) > 1) + 1

    def draw(standardised: np.ndarray, **look: Any) -> None:
        """A missing value in each gap breaks the line there."""
        values = series.origin + series.scale * standardised
        broken_times = np.insert(times, after_gaps, times[after_gaps])
        axes.plot(broken_times, np.insert(values, after_gaps, np.nan), **look)

    if len(after_gaps):  # an observation between two gaps has no line
        draw(y, marker=".", markersize=1.5)
    else:
        draw(y)
    if terms.count:
        draw(y - terms.detrend(y), linewidth=0.9)
    for row in terms.break_rows:
        axes.axvline(times[row], **REFERENCE_LINE)
    title = _series_title(series, terms)
    lettering = Lettering.of([title])
    axes.set_title(lettering.spell(title), **lettering.style)
    if times.dtype.kind == "M" and times.min() < _EARLY_DATE:
        axes.set_xmargin(0)  # a margin could reach back past the year 1, Matplotlib's first


def time_axis(axes: Axes, series: Series) -> np.ndarray:
    """The place of each observation on the axis. Labels that are text are written along it."""
    times = _times(series)
    if times is None:
        _label_with_text(axes, series)
        return np.arange(len(series.values))
    return times


def _series_title(series: Series, terms: Terms) -> str:
    if not terms.count:
        return "Series"
    if not terms.breaks:
        return "Series and fitted mean"
    dates = " and ".join(label_text(series.label(row)) for row in terms.break_rows)
    fitted = "trend" if terms.trend == "ct" else "mean"
    title = f"Series and fitted {fitted}, broken at {dates} ({BREAK_DATE})"
    return textwrap.fill(title, _TITLE_CHARACTERS)


def _times(series: Series) -> np.ndarray | None:
    """The place of each observation on the axis, or None if the labels are text."""
    index = series.index
    if index is None:
        return np.asarray(series.rows)
    if type(index).__name__ == "PeriodIndex":  # Matplotlib has no axis for periods
        is_annual = index.freqstr.startswith("Y")
        index = index.year if is_annual else index.to_timestamp()
    times = np.asarray(index)
    is_number_or_date = times.dtype.kind in "iufM"
    return times if is_number_or_date else None


def _label_with_text(axes: Axes, series: Series) -> None:
    ticks = np.linspace(0, len(series.values) - 1, _TEXT_TICKS).round().astype(int)
    labels = [str(series.index[tick]) for tick in ticks]
    lettering = Lettering.of(labels)
    axes.set_xticks(ticks, [lettering.spell(label) for label in labels], **lettering.style)
