"""The figure style, and the plot of a series with its diagnostics."""

import textwrap
from importlib.resources import files
from typing import Any

import numpy as np
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from mlroot.report.diagnostics import Diagnostics
from mlroot.report.fonts import Lettering
from mlroot.sample.series import Series
from mlroot.sample.terms import Terms

REFERENCE_LINE: dict[str, Any] = {"color": "0.35", "linestyle": "--", "linewidth": 0.8}
_MOST_OUTLIERS = 2000  # residuals, past which the box plot shows none singly


def styled() -> Any:
    """A context, or a decorator, that applies the project's style."""
    return plt.style.context(str(files(__package__) / "mlroot.mplstyle"), after_reset=True)


@styled()
def diagnostic_figure(series: Series, checks: Diagnostics, title: str, terms: Terms) -> Figure:
    figure, axes = plt.subplot_mosaic("SSS;ABC", figsize=(7.5, 5))
    lettering = Lettering.of([title])
    figure.suptitle(textwrap.fill(lettering.spell(title), 95), **lettering.style)
    if lettering.note:
        figure.supxlabel(lettering.note, fontsize=7)
    _draw_series(axes["S"], series, terms)
    axes["S"].set_title("Series and fitted mean" if len(axes["S"].lines) > 1 else "Series")
    draw_diagnostics([axes[key] for key in "ABC"], checks)
    return figure


def draw_diagnostics(axes: list[Axes], checks: Diagnostics) -> None:
    """The three panels of the paper's Figure 3."""
    box, portmanteau, acf = axes
    box.boxplot(checks.resid, widths=0.4, showfliers=len(checks.resid) <= _MOST_OUTLIERS)
    box.set(title="Residuals", xticks=[], xlabel=f"Shapiro-Wilk\np = {checks.shapiro_pvalue:.2g}")
    portmanteau.plot(list(checks.ljung_box), list(checks.ljung_box.values()), "o", clip_on=False)
    portmanteau.axhline(0.05, **REFERENCE_LINE)
    portmanteau.set(title="Ljung-Box p-values", xlabel="Lag", ylim=(0, 1))
    lags = np.arange(1, len(checks.acf) + 1)
    acf.bar(lags, checks.acf, width=0.4)
    acf.axhline(0, color="black", linewidth=0.6)
    for sign in (1, -1):
        acf.plot(lags, sign * checks.acf_band, **REFERENCE_LINE)
    acf.set(title="Residual autocorrelations", xlabel="Lag")
    for panel in (portmanteau, acf):
        panel.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))


def _draw_series(axes: Axes, series: Series, terms: Terms) -> None:
    """With the fitted mean, if there are terms. A line breaks at a gap."""
    y, index = series.values, series.index
    if type(index).__name__ == "PeriodIndex":  # Matplotlib has no axis for periods
        index = index.year if index.freqstr.startswith("Y") else index.to_timestamp()
    dated = index is not None and np.asarray(index).dtype.kind in "iufM"
    times = np.asarray(index if dated else series.rows if index is None else range(len(y)))
    gaps = np.flatnonzero(np.diff(terms.dates) > 1) + 1
    curves = [y, y - terms.remove(y)] if terms.count else [y]
    for curve, width in zip(curves, (None, 0.9), strict=False):
        values = np.insert(series.origin + series.scale * curve, gaps, np.nan)
        axes.plot(np.insert(times, gaps, times[gaps]), values, linewidth=width)
    if times.dtype.kind == "M" and times.min() < np.datetime64("1000"):
        axes.set_xmargin(0)  # its dates begin with the year 1
    if len(gaps):  # an observation between two gaps has no line
        axes.lines[0].set(marker=".", markersize=1.5)
    if index is not None and not dated:
        ticks = np.linspace(0, len(y) - 1, 6).round().astype(int)
        labels = [str(index[tick]) for tick in ticks]
        lettering = Lettering.of(labels)
        axes.set_xticks(ticks, list(map(lettering.spell, labels)), **lettering.style)
