"""The tables and the figure of a study of critical values."""

import math

import numpy as np
import pandas as pd
from matplotlib import pyplot as plt
from matplotlib.figure import Figure

from mlroot.experiments.critical_values.study import CriticalValueStudy
from mlroot.experiments.exhibits.legend import FIGURE_WIDTH, add_note
from mlroot.experiments.published.claims import z_limit
from mlroot.experiments.surfaces import evaluate, theta_names
from mlroot.report import descriptions
from mlroot.report.fonts import Lettering
from mlroot.report.style import REFERENCE_LINE, styled
from mlroot.report.tables import Column, Formula, Table, format_number

_TRENDS = {"n": "none", "c": "constant", "ct": "constant and linear trend"}
_NULL_SERIES = {"unit root": "Gaussian random walks", "stationary": "series of Gaussian noise"}
_REJECTS = {"left": "below", "right": "above"}
_DECIMALS_IF_EXACT = 3
_MOST_IN_A_ROW = 3  # panels
_PANEL_HEIGHT = 2.0  # inches
_LEGEND_HEIGHT = 0.4
_MOST_TICKS = 5
_NORMAL_95 = 1.96


def design_in_words(study: CriticalValueStudy) -> str:
    """Return what was simulated, and how the critical values are to be read."""
    setup = study.setup(study.lengths[0])
    series = _NULL_SERIES.get(setup.test.null, "Gaussian series under the null")
    sentences = [f"{study.replications:,} {series} at each length"]
    if study.test.hears("trend"):
        sentences.append(f"Trend: {_TRENDS[setup.terms.trend]}")
    if study.lags is not None and "lags" not in study.test.model_fields_set:
        sentences.append(f"Lags: {study.lags}")
    side = _REJECTS[setup.test.tail]
    sentences.append(f"{study.test.described()} rejects {side} its critical value")
    if about := descriptions.about(setup.test):
        sentences.append(f"It {about}")
    return ". ".join(sentences) + "."


def misfit_warning(
    study: CriticalValueStudy, quantiles: pd.DataFrame, surfaces: pd.DataFrame
) -> str:
    """Return a warning if a surface misses a quantile by more than chance allows, or nothing."""
    if not study.has_surface():
        return ""
    fitted = evaluate(surfaces, study.lengths).T.ravel()
    z = ((quantiles["quantile"] - fitted) / quantiles["se"])[quantiles["se"] > 0].abs()
    if z.empty or z.max() <= z_limit(len(z)):
        return ""
    worst = quantiles.loc[z.idxmax()]
    return (
        f"The {_percent(worst['level'])} surface misses the quantile at n = {worst['nobs']:.0f} "
        f"by {z.max():.0f} standard errors. Raise the degree, or leave out the shortest lengths."
    )


def tables(
    study: CriticalValueStudy, quantiles: pd.DataFrame, surfaces: pd.DataFrame
) -> list[Table]:
    """Return the table of critical values, and that of the surfaces if there are any."""
    columns = [Column(Formula("n"), [str(nobs) for nobs in study.lengths])]
    decimals = _decimals(quantiles["se"])
    for level, rows in quantiles.groupby("level"):
        columns += _estimates(_percent(level), rows["quantile"], rows["se"], decimals)
    title = f"Critical values of {study.test.title()}"
    critical_values = Table(title, columns, [design_in_words(study)])
    if not study.has_surface():
        return [critical_values]
    return [critical_values, _surface_table(study, quantiles, surfaces)]


def _surface_table(
    study: CriticalValueStudy, quantiles: pd.DataFrame, surfaces: pd.DataFrame
) -> Table:
    columns = [Column("Level", [_percent(level) for level in surfaces["level"]])]
    for power, name in enumerate(theta_names(study.surface_degree())):
        errors = surfaces[f"se_{name}"]
        # The sum is far more certain than each coefficient, so rounding must not move that.
        moves_the_sum = quantiles["se"] * float(study.lengths[0]) ** power
        decimals = max(_decimals(errors), _decimals(moves_the_sum))
        columns += _estimates(_regressor(power), surfaces[name], errors, decimals)
    notes = [
        f"The critical value is the sum of each coefficient times its heading, for n from "
        f"{study.lengths[0]} up. The fit is by weighted least squares."
    ]
    if warning := misfit_warning(study, quantiles, surfaces):
        notes.append(warning)
    return Table(f"Response surfaces of {study.test.title()}", columns, notes)


def _regressor(power: int) -> str:
    if power == 0:
        return "1"
    if power == 1:
        return Formula("1/n")
    return Formula(f"1/n^{power}")


def _estimates(heading: str, values: pd.Series, errors: pd.Series, decimals: int) -> list[Column]:
    return [
        Column(heading, [format_number(value, decimals) for value in values]),
        Column("s.e.", [format_number(error, decimals) for error in errors]),
    ]


def _decimals(errors: pd.Series) -> int:
    """Return the decimals that show the first digit of the smallest standard error."""
    positive = errors[errors > 0]
    if positive.empty:
        return _DECIMALS_IF_EXACT
    return max(0, -math.floor(math.log10(positive.min())))


def _percent(level: float) -> str:
    return f"{100 * level:g}%"


@styled()
def figure(study: CriticalValueStudy, quantiles: pd.DataFrame, surfaces: pd.DataFrame) -> Figure:
    """Draw a panel for each level: the quantiles, and the surface over the simulated lengths."""
    rows = math.ceil(len(study.levels) / _MOST_IN_A_ROW)
    columns = math.ceil(len(study.levels) / rows)
    size = (FIGURE_WIDTH, _LEGEND_HEIGHT + _PANEL_HEIGHT * rows)
    drawing, axes = plt.subplots(rows, columns, figsize=size, squeeze=False)
    lengths = np.geomspace(study.lengths[0], study.lengths[-1])
    ticks = study.lengths[:: math.ceil(len(study.lengths) / _MOST_TICKS)]

    for place, (level, points) in enumerate(quantiles.groupby("level")):
        panel = axes.flat[place]
        margins = _NORMAL_95 * points["se"]
        label = "Simulated, with 95% interval"
        panel.errorbar(points["nobs"], points["quantile"], margins, fmt="o", ms=3, label=label)
        if study.has_surface():
            surface = surfaces.iloc[place]
            panel.plot(lengths, evaluate(surface, lengths), label="Surface")
            panel.axhline(surface["theta_inf"], label="Its limit", **REFERENCE_LINE)
        panel.set(title=f"{_percent(level)} point", xlabel="$n$", xscale="log")
        panel.set_xticks(ticks, [str(nobs) for nobs in ticks])
        panel.minorticks_off()
    for panel in axes.flat[len(study.levels) :]:
        panel.remove()
    for panel in axes[:, 0]:
        panel.set_ylabel("Critical value")

    drawing.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    design = design_in_words(study)
    add_note(drawing, design, Lettering.of([design]))
    return drawing
