"""The figures of `table1`. Each states its design, or says why the run has nothing to show."""

import textwrap
from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mlroot.distributions import exact
from mlroot.experiments import curves
from mlroot.experiments.published.figure import comparison_figure
from mlroot.experiments.study import Study
from mlroot.experiments.wording import design_in_words
from mlroot.replication.claims.claim import NotApplicable, Run
from mlroot.replication.claims.table1 import shared_cells
from mlroot.replication.design import in_print, plain_rows
from mlroot.report.plots import REFERENCE_LINE, styled

_MLE, _DF = "#0072B2", "#D55E00"
_OPEN: dict[str, Any] = {"linestyle": "", "markerfacecolor": "none", "markeredgewidth": 0.9}
_POINTS: dict[str, dict[str, Any]] = {
    "MLEn": {**_OPEN, "marker": "o", "markersize": 5.5, "color": _MLE},
    "MLEp": {**_OPEN, "marker": "+", "markersize": 6, "color": "black"},
    "DF": {"linestyle": "", "marker": "s", "color": _DF},
}
_MOST_PANELS = 9
_MOST_BARS = 7


def _or_the_reason(draw: Callable[[Run], Figure]) -> Callable[[Run], Figure]:
    @wraps(draw)
    @styled()
    def guarded(run: Run) -> Figure:
        try:
            return draw(run)
        except NotApplicable as reason:
            figure = plt.figure(figsize=(6.3, 1), layout="none")
            text = textwrap.fill(f"This figure is left out, as {reason}.", 90)
            figure.text(0.5, 0.5, text, ha="center", va="center", parse_math=False)
            return figure

    return guarded


def _with_design(figure: Figure, study: Study, note: str = "") -> Figure:
    text = textwrap.fill(in_print(note + design_in_words(study)), 140)
    figure.supxlabel(text, x=0.01, ha="left", fontsize=7.5, color="0.25", parse_math=False)
    return figure


def _only(study: Study, rows: pd.DataFrame) -> Study:
    """The part of the study that these plain rows come from."""
    laws = [law for law in study.innovations if law.name() in set(rows["innovation"])]
    tests = [entry for entry in study.tests if entry.title() in set(rows["title"])]
    return study.model_copy(update={"innovations": laws, "tests": tests})


def _near_100(rows: pd.DataFrame) -> int:
    return min(rows["nobs"], key=lambda nobs: abs(nobs - 100))


def gain_cells(run: Run) -> pd.DataFrame:
    """MLEp and DF under one law and at one length, for a few roots."""
    if run.study.vary or run.study.cases:
        raise NotApplicable("table1 has several designs")
    rows = plain_rows(run.study, run.tables["table1"]).query("test in ['MLEp', 'DF'] and rho <= 1")
    if rows["test"].nunique() < 2 or (rows["rho"].abs() == 1).all():
        raise NotApplicable("table1 does not run MLEp and DF on stationary series")
    rows = rows[(rows["innovation"] == rows["innovation"].iloc[0]) & (rows["rho"] > -1)]
    rows = rows[rows["nobs"] == _near_100(rows)]
    roots = np.unique(rows["rho"])
    shown = roots[np.linspace(0, len(roots) - 1, _MOST_BARS).round().astype(int)]
    return rows[rows["rho"].isin(shown)].sort_values("rho")


@_or_the_reason
def gain(run: Run) -> Figure:
    rows = gain_cells(run)
    figure, panel = plt.subplots(figsize=(6.3, 2.9))
    looks = (("MLEp", "Exact MLE test", _MLE, -0.19), ("DF", "Dickey-Fuller", _DF, 0.19))
    for test, label, color, offset in looks:
        rates = rows.loc[rows["test"] == test, "power_pct"]
        bars = panel.bar(np.arange(len(rates)) + offset, rates, 0.36, color=color, label=label)
        panel.bar_label(bars, fmt="{:.0f}", padding=2, fontsize=11)
    names = [
        "$\\rho$ = 1\n(false alarms)" if rho == 1 else f"$\\rho$ = {rho:.4g}"
        for rho in rows["rho"].unique()
    ]
    panel.set_xticks(range(len(names)), names, fontsize=10)
    panel.tick_params(length=0)
    panel.set(yticks=[], ylim=(0, 112))
    panel.spines["left"].set_visible(False)
    nobs = rows["nobs"].iloc[0]
    panel.set_title(f"Percent of series found stationary, with {nobs} observations", fontsize=12)
    panel.legend(loc="upper right", fontsize=11)
    return _with_design(figure, _only(run.study, rows))


def _sized(run: Run) -> pd.DataFrame:
    """The correctly sized tests, if the run has any."""
    table = run.tables["table1"]
    sized = table[~table["test"].astype(str).str.endswith("-2011")]
    return table if sized.empty else sized


def exact_panels(run: Run) -> list[pd.DataFrame]:
    """Normal errors at each length, then each other law at one. None without exact curves."""
    study, table = run.study, _sized(run)
    if set(study.departures()) - {"trend", "level", "start"} or not isinstance(study.start, str):
        return []
    rows = plain_rows(study, table)
    normal, others = (rows[(rows["innovation"] == "normal") == side] for side in (True, False))
    fits = (
        len(rows) == len(table) and set(rows["test"]) <= set(_POINTS) and "MLEn" in set(rows.test)
    )
    roots = rows["rho"]
    if not fits or normal.empty or roots.min() <= -1 or roots.max() > 1 or roots.min() == 1:
        return []
    others = others[others["nobs"] == _near_100(rows)]
    panels = [*normal.groupby("nobs"), *others.groupby("innovation", sort=False)]
    return [cells for _, cells in panels] if len(panels) <= _MOST_PANELS else []


def _draw_exact(panel: Axes, study: Study, nobs: int, lowest: float) -> None:
    roots = 1 - (1 - lowest) * np.linspace(0, 1, 30) ** 2  # closer where the curve is steep
    for function, look in (
        (exact.power, {"label": "MLEn, exact", "color": _MLE}),
        (exact.envelope, {"label": "Envelope, exact", **REFERENCE_LINE}),
    ):
        rates = [function(nobs, rho, study.level, study.trend, study.start) for rho in roots]
        panel.plot(roots, 100 * np.array(rates), **look)


@styled()
def power_curves(run: Run) -> Figure:
    panels = exact_panels(run)
    if not panels:
        return curves.power_curves(run.study, _sized(run))
    columns = len(panels) if len(panels) < 3 else 2 if len(panels) == 4 else 3
    rows = -(-len(panels) // columns)
    size = (6.3, 0.7 + 1.95 * rows)
    figure, axes = plt.subplots(rows, columns, figsize=size, sharey=True, squeeze=False)
    for panel, cells in zip(axes.flat, panels, strict=False):
        law, nobs = cells[["innovation", "nobs"]].iloc[0]
        if law == "normal":
            _draw_exact(panel, run.study, nobs, cells["rho"].min())
        for test, look in _POINTS.items():
            if len(points := cells[cells["test"] == test]):
                panel.plot(points["rho"], points["power_pct"], label=test, **look)
        name = in_print(law.partition("(")[0])
        panel.set_title(f"{name[0].upper()}{name[1:]} errors, $n$ = {nobs}")
        panel.set(xlabel=r"$\rho$", ylim=(0, 104))
        panel.locator_params(axis="x", nbins=4, steps=[1, 2, 5, 10])
    for panel in axes.flat[len(panels) :]:
        panel.remove()
    for panel in axes[:, 0]:
        panel.set_ylabel("Rejections (%)")
    figure.legend(handles=axes[0, 0].get_lines(), loc="outside upper center", ncols=5)
    error = max(cells["se_pct"].max() for cells in panels)
    note = f"Points are simulated, with standard errors of at most {error:.2f}. "
    return _with_design(figure, run.study, note)


@_or_the_reason
def against_published(run: Run) -> Figure:
    cells = shared_cells(run)
    by_test = {str(test): rows for test, rows in cells.groupby("test")}
    figure = comparison_figure(by_test, unit=" (%)")
    return _with_design(figure, _only(run.study, cells))
