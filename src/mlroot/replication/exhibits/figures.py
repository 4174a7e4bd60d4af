"""The figures of the replication, from the result tables."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mlroot.distributions.surface import ResponseSurface
from mlroot.estimation.ar1 import STATISTICS
from mlroot.experiments.surfaces import evaluate
from mlroot.inference.single import mle_test
from mlroot.replication.claims.claim import Run
from mlroot.replication.exact_power import LARGEST_DISTANCE
from mlroot.replication.exhibits import power_figures
from mlroot.replication.exhibits.power_figures import WIDTH, add_note
from mlroot.replication.surfaces import PAPER_LEVELS
from mlroot.report.plots import draw_diagnostics
from mlroot.report.style import REFERENCE_LINE, styled
from mlroot.unitroot.conventions_2011 import published_critical_value

_LONGEST_DRAWN = 500  # as in the paper's Figure 1
_PUBLISHED_POINTS = np.array([20, 25, 30, 40, 60, 100, 200, 300, 400, 500])
# How far each panel of critical values reaches from its limit. All have the same scale.
_BELOW_THE_LIMIT = 0.39
_ABOVE_THE_LIMIT = 0.03


def _drawn_lengths(fitted: list[int]) -> np.ndarray:
    """The lengths over which a surface is drawn: only those within the ones it was fitted to."""
    longest = max(fitted)
    if min(fitted) < _LONGEST_DRAWN:
        longest = min(longest, _LONGEST_DRAWN)
    return np.arange(min(fitted), longest + 1)


@styled()
def critical_values(run: Run) -> Figure:
    """The paper's Figure 1: the pivotal statistic's critical values against the length."""
    figure, axes = plt.subplots(1, 3, figsize=(WIDTH, 2.5))
    lengths = _drawn_lengths(run.settings["surface"]["lengths"])
    deepest = _BELOW_THE_LIMIT
    limits = []
    for panel, level in zip(axes, PAPER_LEVELS, strict=True):
        where = {"trend": "c", "statistic": "pivotal", "level": level}
        fitted = evaluate(run.row("surface_paper", **where), lengths)
        published = published_critical_value("pivotal", level, _PUBLISHED_POINTS)
        limit = run.row("limit_laws", **where)["quantile"]
        panel.plot(lengths, fitted, label="Our surface")
        panel.plot(
            _PUBLISHED_POINTS, published, "o", markerfacecolor="none", label="Published surface"
        )
        panel.axhline(limit, label="Limit law", **REFERENCE_LINE)
        panel.set(title=f"{level:.0%} point", xlabel="$n$")
        limits.append(limit)
        deepest = max(deepest, limit - fitted.min())
    for panel, limit in zip(axes, limits, strict=True):
        panel.set_ylim(limit - deepest, limit + _ABOVE_THE_LIMIT)
    axes[0].set_ylabel(r"Critical value of $\hat\tau_\mu$")
    figure.legend(handles=axes[0].get_lines(), loc="outside upper center", ncols=3)
    return figure


@styled()
def series(name: str, label: str, run: Run) -> Figure:
    """One of the paper's two series over the years."""
    figure, panel = plt.subplots(figsize=(WIDTH, 1.7))
    panel.plot(run.tables["series"].set_index("year")[name].dropna())
    panel.set(xlabel="Year", ylabel=label)
    return figure


@styled()
def diagnostics(name: str, run: Run) -> Figure:
    """The checks of the residuals of that series' AR(1)."""
    figure, axes = plt.subplots(1, 3, figsize=(WIDTH, 1.9), width_ratios=[2, 3, 3])
    draw_diagnostics(list(axes), mle_test(run.tables["series"][name]).diagnostics())
    return figure


@styled()
def convergence(run: Run) -> Figure:
    """How the finite-sample laws approach the limit laws."""
    figure, (tail_panel, size_panel) = plt.subplots(1, 2, figsize=(WIDTH, 2.5))
    limits = run.rows("limit_laws", trend="c").sort_values("level")
    _draw_lower_tail(tail_panel, limits)
    _draw_size_with_the_limit(size_panel, limits)
    return figure


def _draw_lower_tail(panel: Axes, limits: pd.DataFrame) -> None:
    limit = limits.query("statistic == 'pivotal' and 0.001 < level < 0.3")
    levels = limit["level"].to_numpy()
    for nobs in (10, 20, 50):
        quantiles = ResponseSurface(nobs, "c", "pivotal").critical_value(levels)
        panel.plot(quantiles, 100 * levels, label=f"$n$ = {nobs}")
    panel.plot(limit["quantile"], 100 * levels, label="Limit law", **REFERENCE_LINE)
    panel.set(title="Lower tail of the pivotal statistic", xlabel=r"$\hat\tau_\mu$")
    panel.set(ylabel="Cumulative probability (%)", xlim=(-4.5, -1.8), ylim=(0, 25))
    panel.legend()


def _draw_size_with_the_limit(panel: Axes, limits: pd.DataFrame) -> None:
    lengths = np.unique(np.geomspace(10, 1000, 60).astype(int)).tolist()
    five_percent_points = limits[limits["level"] == 0.05].set_index("statistic")["quantile"]
    for statistic in STATISTICS:
        point = five_percent_points[statistic]
        sizes = [100 * ResponseSurface(nobs, "c", statistic).pvalue(point) for nobs in lengths]
        panel.semilogx(lengths, sizes, label=statistic.capitalize())
    panel.axhline(5, **REFERENCE_LINE)
    panel.set(title="Size with the limit's 5% point", xlabel="$n$", ylabel="Size (%)")
    panel.xaxis.set_major_formatter("{x:g}")
    panel.legend()


@styled()
def envelope(run: Run) -> Figure:
    """For each start: the power at the greatest length, above the shortfall at every length."""
    figure, (power_panels, shortfall_panels) = plt.subplots(
        2, 2, figsize=(WIDTH, 3.7), sharex=True, sharey="row", height_ratios=[3, 2]
    )
    curves = run.rows("exact_power", curve=True)
    curves = curves.assign(distance=curves["nobs"] * (1 - curves["rho"]))
    curves = curves[curves["distance"].round(6) <= LARGEST_DISTANCE]
    longest = curves["nobs"].max()
    for column, (start, rows) in enumerate(curves.groupby("start")):
        colors = {}
        for nobs, curve in rows.groupby("nobs"):
            shortfall = curve["envelope_pct"] - curve["power_pct"]
            label = f"$n$ = {nobs}"
            (line,) = shortfall_panels[column].plot(curve["distance"], shortfall, label=label)
            colors[nobs] = line.get_color()
        shortfall_panels[column].set_xlabel(r"$n(1 - \rho)$")

        curve = rows[rows["nobs"] == longest]
        panel = power_panels[column]
        label = f"MLEn, $n$ = {longest}"
        panel.plot(curve["distance"], curve["power_pct"], color=colors[longest], label=label)
        panel.plot(curve["distance"], curve["envelope_pct"], label="Envelope", **REFERENCE_LINE)
        panel.set_title(f"{start.capitalize()} start")
    power_panels[0].set_ylabel("Power (%)")
    power_panels[0].legend()
    shortfall_panels[0].set_ylabel("Shortfall (points)")
    shortfall_panels[0].legend(ncols=2)
    add_note(
        figure, "Computed, not simulated. Errors: normal. Trend: constant. Level: 5%. Lags: 0."
    )
    return figure


@styled()
def nelson_plosser(run: Run) -> Figure:
    """The p-values of the fourteen series, under three tests."""
    pvalues = run.tables["nelson_plosser"].pivot(index="series", columns="test", values="pvalue")
    pvalues = pvalues.sort_values("robust", ascending=False)
    figure, panel = plt.subplots(figsize=(WIDTH, 3.2))
    for test, label, marker in (
        ("robust", "Robust", "o"),
        ("robust-break", "Robust, with a break", "s"),
        ("ADF", "ADF", "^"),
    ):
        panel.semilogx(
            pvalues[test], pvalues.index, marker, markersize=5, markerfacecolor="none", label=label
        )
    panel.axvline(0.05, **REFERENCE_LINE)
    panel.grid(axis="y", color="0.9")
    panel.xaxis.set_major_formatter("{x:g}")
    panel.set_xlabel("p-value, with a trend; a unit root is rejected at 5% left of the dashed line")
    figure.legend(loc="outside upper center", ncols=3)
    return figure


DRAW: dict[str, Callable[[Run], Figure]] = {
    "figure1_critical_values": critical_values,
    "figure2_velocity": partial(series, "velocity", "Velocity of money"),
    "figure3_velocity_diagnostics": partial(diagnostics, "velocity"),
    "figure4_bond_spread": partial(series, "bond_spread", "Spread (points)"),
    "bond_spread_diagnostics": partial(diagnostics, "bond_spread"),
    "gain_over_dickey_fuller": power_figures.gain,
    "power_curves": power_figures.power_curves,
    "table1_against_published": power_figures.against_published,
    "convergence": convergence,
    "envelope": envelope,
    "nelson_plosser": nelson_plosser,
}
