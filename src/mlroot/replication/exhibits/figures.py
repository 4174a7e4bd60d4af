"""The figures of the replication, from the result tables."""

from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib import pyplot as plt
from matplotlib.figure import Figure

from mlroot.distributions.interface import critical_value, pvalue
from mlroot.estimation.ar1 import STATISTICS
from mlroot.experiments.surfaces import evaluate
from mlroot.replication.claims.claim import Run
from mlroot.replication.exhibits import power_figures
from mlroot.replication.surfaces import PAPER_LEVELS
from mlroot.report.plots import REFERENCE_LINE, draw_diagnostics, styled
from mlroot.unitroot.conventions_2011 import published_critical_value
from mlroot.unitroot.mle import mle_test

_PIVOTAL = "trend == 'c' and statistic == 'pivotal' and level == @level"
_MARKERS = "os^"


@styled()
def critical_values(run: Run) -> Figure:
    figure, axes = plt.subplots(1, 3, figsize=(6.3, 2.5))
    lengths = np.arange(20, 501)
    for panel, level in zip(axes, PAPER_LEVELS, strict=True):
        fitted = evaluate(run.tables["surface_paper"].query(_PIVOTAL), lengths)[0]
        limit = run.tables["limit_laws"].query(_PIVOTAL)["quantile"].iloc[0]
        marked = np.array([20, 25, 30, 40, 60, 100, 200, 300, 400, 500])
        published = published_critical_value("pivotal", level, marked)
        panel.plot(lengths, fitted, label="Our surface")
        panel.plot(marked, published, "o", markerfacecolor="none", label="Published surface")
        panel.axhline(limit, label="Limit law", **REFERENCE_LINE)
        panel.set(title=f"{level:.0%} point", xlabel="$n$", ylim=(limit - 0.39, limit + 0.03))
    axes[0].set_ylabel(r"Critical value of $\hat\tau_\mu$")
    figure.legend(handles=axes[0].get_lines(), loc="outside upper center", ncols=3)
    return figure


@styled()
def series(name: str, label: str, run: Run) -> Figure:
    figure, panel = plt.subplots(figsize=(6.3, 1.7))
    panel.plot(run.tables["series"].set_index("year")[name].dropna())
    panel.set(xlabel="Year", ylabel=label)
    return figure


@styled()
def diagnostics(name: str, run: Run) -> Figure:
    figure, axes = plt.subplots(1, 3, figsize=(6.3, 1.9), width_ratios=[2, 3, 3])
    draw_diagnostics(list(axes), mle_test(run.tables["series"][name]).diagnostics())
    return figure


@styled()
def convergence(run: Run) -> Figure:
    figure, (tail, size) = plt.subplots(1, 2, figsize=(6.3, 2.5))
    limits = run.tables["limit_laws"].query("trend == 'c'").sort_values("level")
    limit = limits.query("statistic == 'pivotal' and 0.001 < level < 0.3")
    for nobs in (10, 20, 50):
        tail.plot(critical_value(limit["level"], nobs), 100 * limit["level"], label=f"$n$ = {nobs}")
    tail.plot(limit["quantile"], 100 * limit["level"], label="Limit law", **REFERENCE_LINE)
    tail.set(title="Lower tail of the pivotal statistic", xlabel=r"$\hat\tau_\mu$")
    tail.set(ylabel="Cumulative probability (%)", xlim=(-4.5, -1.8), ylim=(0, 25))
    lengths = np.unique(np.geomspace(10, 1000, 60).astype(int))
    for statistic in STATISTICS:
        value = limits.query("statistic == @statistic and level == 0.05")["quantile"].iloc[0]
        sizes = [100 * pvalue(value, nobs, statistic=statistic) for nobs in lengths]
        size.semilogx(lengths, sizes, label=statistic.capitalize())
    size.axhline(5, **REFERENCE_LINE)
    size.set(title="Size with the limit's 5% point", xlabel="$n$", ylabel="Size (%)")
    size.xaxis.set_major_formatter("{x:g}")
    tail.legend()
    size.legend()
    return figure


@styled()
def envelope(run: Run) -> Figure:
    figure, axes = plt.subplots(
        2, 2, figsize=(6.3, 3.7), sharex=True, sharey="row", height_ratios=[3, 2]
    )
    curves = run.tables["exact_power"].query("curve and nobs * (1 - rho) < 24.5")
    for (top, bottom), (start, rows) in zip(axes.T, curves.groupby("start"), strict=True):
        for nobs, curve in rows.groupby("nobs"):
            distance = nobs * (1 - curve["rho"])
            gap = curve["envelope_pct"] - curve["power_pct"]
            (line,) = bottom.plot(distance, gap, label=f"$n$ = {nobs}")
        top.plot(distance, curve["power_pct"], color=line.get_color(), label=f"MLEn, $n$ = {nobs}")
        top.plot(distance, curve["envelope_pct"], label="Envelope", **REFERENCE_LINE)
        top.set_title(f"{start.capitalize()} start")
        bottom.set_xlabel(r"$n(1 - \rho)$")
    for panel, label in zip(axes[:, 0], ("Power (%)", "Shortfall (points)"), strict=True):
        panel.set_ylabel(label)
        panel.legend(ncols=1 + (panel is axes[1, 0]))
    note = "Computed, not simulated. Errors: normal. Trend: constant. Level: 5%. Lags: 0."
    figure.supxlabel(note, x=0.01, ha="left", fontsize=7.5, color="0.25")
    return figure


@styled()
def nelson_plosser(run: Run) -> Figure:
    wide = run.tables["nelson_plosser"].pivot(index="series", columns="test", values="pvalue")
    wide = wide.sort_values("robust", ascending=False)
    figure, panel = plt.subplots(figsize=(6.3, 3.2))
    names = {"robust": "Robust", "robust-break": "Robust, with a break", "ADF": "ADF"}
    for (test, label), marker in zip(names.items(), _MARKERS, strict=True):
        look = {"markersize": 5, "markerfacecolor": "none", "label": label}
        panel.semilogx(wide[test], wide.index, marker, **look)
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
