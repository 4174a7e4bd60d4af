"""The figures of `table1`. Each states its design, or says why the run has nothing to show."""

import math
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
from mlroot.experiments.exhibits import figures as experiment_figures
from mlroot.experiments.exhibits.in_words import design_in_words
from mlroot.experiments.published.figure import comparison_figure
from mlroot.experiments.study import Study
from mlroot.replication.claims.claim import NotApplicable, Run
from mlroot.replication.claims.table1 import shared_cells
from mlroot.replication.design import AS_IN_2011, in_print, law_title, plain_rows
from mlroot.report.fonts import Lettering
from mlroot.report.style import REFERENCE_LINE, styled

WIDTH = 6.3  # inches, of the article's text
_NOTE_CHARACTERS = 140  # on a line

_BLUE = "#0072B2"
_ORANGE = "#D55E00"
_OPEN: dict[str, Any] = {"linestyle": "", "markerfacecolor": "none", "markeredgewidth": 0.9}
_POINTS: dict[str, dict[str, Any]] = {
    "MLEn": {**_OPEN, "marker": "o", "markersize": 5.5, "color": _BLUE},
    "MLEp": {**_OPEN, "marker": "+", "markersize": 6, "color": "black"},
    "DF": {"linestyle": "", "marker": "s", "color": _ORANGE},
}
_TYPICAL_LENGTH = 100
_MOST_PANELS = 9
_MOST_BARS = 7
_BAR_WIDTH = 0.36
_BAR_OFFSET = 0.19


def add_note(figure: Figure, note: str) -> None:
    """Write small print under the figure."""
    lettering = Lettering.of([note])
    text = textwrap.fill(lettering.spell(note), _NOTE_CHARACTERS)
    figure.supxlabel(text, x=0.01, ha="left", fontsize=7.5, color="0.25", **lettering.style)


def _design(study: Study, rows: pd.DataFrame) -> str:
    """The design behind some plain rows. The article's text gives the parameters of the laws."""
    shown_laws = [law for law in study.innovations if law.name() in set(rows["innovation"])]
    shown_tests = [entry for entry in study.tests if entry.title() in set(rows["title"])]
    laws = "; ".join(law_title(study, law) for law in shown_laws)
    shown = study.model_copy(update={"innovations": shown_laws, "tests": shown_tests})
    return f"Errors: {laws}. {design_in_words(shown, laws=False)}"


def _or_the_reason(draw: Callable[[Run], Figure]) -> Callable[[Run], Figure]:
    """Make a figure that does not apply to a run into a line that says why."""

    @wraps(draw)
    @styled()
    def guarded(run: Run) -> Figure:
        try:
            return draw(run)
        except NotApplicable as reason:
            figure = plt.figure(figsize=(WIDTH, 1), layout="none")
            text = textwrap.fill(f"This figure is left out, as {reason}.", 90)
            figure.text(0.5, 0.5, text, ha="center", va="center", parse_math=False)
            return figure

    return guarded


def _at_a_typical_length(rows: pd.DataFrame) -> pd.DataFrame:
    nearest = min(rows["nobs"], key=lambda nobs: abs(nobs - _TYPICAL_LENGTH), default=None)
    return rows[rows["nobs"] == nearest]


def gain_cells(run: Run) -> pd.DataFrame:
    """The rows of MLEp and DF under the first law and at one length, for a few roots."""
    if run.study.vary or run.study.cases:
        raise NotApplicable("the power study has several designs")
    if "process" in run.study.departures():
        raise NotApplicable("the series of the power study are not autoregressions")
    rows = plain_rows(run.study, run.tables["table1"])
    rows = rows[rows["test"].isin(["MLEp", "DF"]) & (rows["rho"] > -1) & (rows["rho"] <= 1)]
    if rows["test"].nunique() < 2 or (rows["rho"] == 1).all():
        raise NotApplicable("the power study does not run MLEp and DF on stationary series")
    first_law = rows["innovation"].iloc[0]
    rows = _at_a_typical_length(rows[rows["innovation"] == first_law])
    roots = np.unique(rows["rho"])
    evenly_spread = np.linspace(0, len(roots) - 1, _MOST_BARS).round().astype(int)
    return rows[rows["rho"].isin(roots[evenly_spread])].sort_values("rho")


@_or_the_reason
def gain(run: Run) -> Figure:
    """Bars of how often MLEp and DF reject, for a reader in a hurry."""
    rows = gain_cells(run)
    figure, panel = plt.subplots(figsize=(WIDTH, 2.9))
    for test, label, color, offset in (
        ("MLEp", "Exact MLE test", _BLUE, -_BAR_OFFSET),
        ("DF", "Dickey-Fuller", _ORANGE, _BAR_OFFSET),
    ):
        rates = rows.loc[rows["test"] == test, "power_pct"]
        positions = np.arange(len(rates)) + offset
        bars = panel.bar(positions, rates, _BAR_WIDTH, color=color, label=label)
        panel.bar_label(bars, fmt="{:.0f}", padding=2, fontsize=11)
    names = [_root_label(rho) for rho in rows["rho"].unique()]
    panel.set_xticks(range(len(names)), names, fontsize=10)
    panel.tick_params(length=0)
    panel.set(yticks=[], ylim=(0, 112))
    panel.spines["left"].set_visible(False)
    nobs = rows["nobs"].iloc[0]
    panel.set_title(f"Percent of series found stationary, with {nobs} observations", fontsize=12)
    panel.legend(loc="upper right", fontsize=11)
    add_note(figure, _design(run.study, rows))
    return figure


def _root_label(rho: float) -> str:
    label = f"$\\rho$ = {rho:.4g}"
    return f"{label}\n(false alarms)" if rho == 1 else label


def _correctly_sized(run: Run) -> pd.DataFrame:
    """The rows of all but the 2011 tests, unless the run has no others."""
    table = run.tables["table1"]
    sized = table[~table["test"].astype(str).str.endswith(AS_IN_2011)]
    return table if sized.empty else sized


def exact_panels(run: Run) -> list[pd.DataFrame]:
    """The rows of each panel: normal errors at each length, then each other law at one.

    There are none unless the exact curves are known for the design, and all of it can be shown.
    """
    study = run.study
    exact_allows = {"trend", "level", "start"}
    if set(study.departures()) - exact_allows or not isinstance(study.start, str):
        return []
    table = _correctly_sized(run)
    rows = plain_rows(study, table)
    tests = set(rows["test"])
    if len(rows) < len(table) or "MLEn" not in tests or not tests <= _POINTS.keys():
        return []
    is_normal = rows["innovation"] == "normal"
    if not is_normal.any() or not -1 < rows["rho"].min() < 1 or rows["rho"].max() > 1:
        return []
    by_length = rows[is_normal].groupby("nobs")
    by_law = _at_a_typical_length(rows[~is_normal]).groupby("innovation", sort=False)
    panels = [cells for _, cells in (*by_length, *by_law)]
    return panels if len(panels) <= _MOST_PANELS else []


@styled()
def power_curves(run: Run) -> Figure:
    """Simulated power as points, on the exact curves where those are known."""
    panels = exact_panels(run)
    if not panels:
        return experiment_figures.power_curves(run.study, _correctly_sized(run))
    column_count = 2 if len(panels) == 4 else min(len(panels), 3)
    row_count = math.ceil(len(panels) / column_count)
    size = (WIDTH, 0.7 + 1.95 * row_count)
    figure, axes = plt.subplots(row_count, column_count, figsize=size, sharey=True, squeeze=False)
    for panel, cells in zip(axes.flat, panels, strict=False):
        _draw_panel(panel, run.study, cells)
    for spare in axes.flat[len(panels) :]:
        spare.remove()
    for panel in axes[:, 0]:
        panel.set_ylabel("Rejections (%)")
    figure.legend(handles=axes[0, 0].get_lines(), loc="outside upper center", ncols=5)
    rows = pd.concat(panels)
    errors = f"Points are simulated, with standard errors of at most {rows['se_pct'].max():.2f}."
    add_note(figure, f"{errors} {_design(run.study, rows)}")
    return figure


def _draw_panel(panel: Axes, study: Study, cells: pd.DataFrame) -> None:
    law = cells["innovation"].iloc[0]
    nobs = cells["nobs"].iloc[0]
    if law == "normal":
        _draw_exact(panel, study, nobs, lowest_root=cells["rho"].min())
    for test, look in _POINTS.items():
        points = cells[cells["test"] == test]
        if not points.empty:
            panel.plot(points["rho"], points["power_pct"], label=test, **look)
    kind, _, _parameters = law.partition("(")
    name = "Student's $t$" if kind == "t" else in_print(kind.capitalize())
    panel.set_title(f"{name} errors, $n$ = {nobs}")
    panel.set(xlabel=r"$\rho$", ylim=(0, 104))
    panel.locator_params(axis="x", nbins=4, steps=[1, 2, 5, 10])


def _draw_exact(panel: Axes, study: Study, nobs: int, lowest_root: float) -> None:
    roots = 1 - (1 - lowest_root) * np.linspace(0, 1, 30) ** 2  # closer where the curve is steep
    for function, look in (
        (exact.power, {"label": "MLEn, exact", "color": _BLUE}),
        (exact.envelope, {"label": "Envelope, exact", **REFERENCE_LINE}),
    ):
        rates = [function(nobs, rho, study.level, study.trend, study.start) for rho in roots]
        panel.plot(roots, 100 * np.array(rates), **look)


@_or_the_reason
def against_published(run: Run) -> Figure:
    """Our cells against those of the paper's Table 1."""
    cells = shared_cells(run)
    by_test = {str(test): rows for test, rows in cells.groupby("test")}
    figure = comparison_figure(by_test, unit=" (%)")
    add_note(figure, _design(run.study, cells))
    return figure
