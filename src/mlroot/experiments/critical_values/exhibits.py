"""The tables and the figure of a study of critical values."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import pyplot as plt
from matplotlib.figure import Figure

from mlroot.experiments.critical_values.results import by_statistic
from mlroot.experiments.critical_values.study import CriticalValueStudy
from mlroot.experiments.exhibits.legend import FIGURE_WIDTH, add_legend, add_note
from mlroot.experiments.exhibits.manuscript import captioned, reworded
from mlroot.experiments.exhibits.names import SYMBOLS, code_in_words, value_text
from mlroot.experiments.exhibits.pages import pages
from mlroot.experiments.published.claims import z_limit
from mlroot.experiments.surfaces import evaluate, theta_names
from mlroot.report import descriptions
from mlroot.report.fonts import Lettering
from mlroot.report.style import REFERENCE_LINE, styled
from mlroot.report.tables import Column, Formula, Table, format_number

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_TRENDS = {"n": "none", "c": "constant", "ct": "constant and linear trend"}
_NULL_SERIES = {"unit root": "Gaussian random walks", "stationary": "series of Gaussian noise"}
_REJECTS = {"left": "below", "right": "above"}
_DECIMALS_IF_EXACT = 3
_MOST_IN_A_ROW = 3  # panels
_PANEL_HEIGHT = 2.0  # inches
_LEGEND_HEIGHT = 0.4
_MOST_TICKS = 5
_NORMAL_95 = 1.96
_COLOURS = 6  # after which the markers change
_MARKERS = "osD^vP"
_ONE_SURFACE = " The curve is the surface, and the dashed line its limit."


def design_in_words(study: CriticalValueStudy) -> str:
    """Return what was simulated, and how the critical values are to be read."""
    analyses = {analysis.label: analysis for analysis in study.analyses(study.lengths[0])}
    nulls = dict.fromkeys(analysis.test.null for analysis in analyses.values())
    series = " or ".join(_NULL_SERIES.get(null, "Gaussian series under the null") for null in nulls)
    if study.members or "members" in study.vary:
        series = f"panels of {study.members} {series}" if study.members else f"panels of {series}"
    sentences = [f"{study.replications:,} {series} at each length"]
    entries = study.entries()
    trends = [analyses[entry.title()].terms.trend for entry in entries if entry.hears("trend")]
    if trends and "trend" not in study.vary:
        sentences.append(f"Trend: {_TRENDS[trends[0]] if len(set(trends)) == 1 else 'by test'}")
    is_heard = any("lags" not in entry.model_fields_set for entry in entries)
    if study.lags is not None and is_heard and "lags" not in study.vary:
        sentences.append(f"Lags: {study.lags}")
    for entry in entries:
        test = analyses[entry.title()].test
        name = f"{entry.label}, which is {entry.described()}," if entry.label else entry.described()
        sentences.append(f"{name} rejects {_REJECTS[test.tail]} its critical value")
        is_swept = not set(study.vary) <= {"trend"}  # and then its columns say what it is
        if not is_swept and (about := descriptions.about(test)):
            sentences.append(f"It {about}")
    return ". ".join(sentences) + "."


def misfit_warning(
    study: CriticalValueStudy, quantiles: pd.DataFrame, surfaces: pd.DataFrame
) -> str:
    """Return a warning if a surface misses a quantile by more than chance allows, or nothing."""
    if not study.has_surface():
        return ""
    fitted = [evaluate(own, study.lengths).T.ravel() for own in by_statistic(study, surfaces)]
    misses = quantiles["quantile"] - np.concatenate(fitted)
    z = (misses / quantiles["se"])[quantiles["se"] > 0].abs()
    if z.empty or z.max() <= z_limit(len(z)):
        return ""
    worst = quantiles.loc[z.idxmax()].to_dict()
    place = _name({key: worst[key] for key in [*study.statistics()[0], "nobs"]})
    return (
        f"The {_percent(worst['level'])} surface misses the quantile at {place} "
        f"by {z.max():.0f} standard errors. Raise the degree, or leave out the shortest lengths."
    )


def tables(
    study: CriticalValueStudy, quantiles: pd.DataFrame, surfaces: pd.DataFrame, name: str = ""
) -> list[Table]:
    """Return the table of critical values, and that of the surfaces if there are any."""
    stub = _statistic_columns(study, rows_each=len(study.lengths))
    stub.append(Column(Formula("n"), [*map(str, study.lengths)] * len(study.statistics())))
    body = []
    decimals = _decimals(quantiles["se"])
    for level, rows in quantiles.groupby("level"):
        body += _estimates(_percent(level), rows["quantile"], rows["se"], decimals)
    title = f"Critical values of {_subject(study)}"
    by_kind = {"quantiles": Table(title, stub + body, [design_in_words(study)])}
    if study.has_surface():
        by_kind["surface"] = _surface_table(study, quantiles, surfaces)
    tables = []
    for kind, table in by_kind.items():
        readable = reworded(table, _for_readers(study), only_with=":")
        tables += pages(captioned(study, kind, readable, name), len(stub))
    return tables


def _surface_table(
    study: CriticalValueStudy, quantiles: pd.DataFrame, surfaces: pd.DataFrame
) -> Table:
    stub = _statistic_columns(study, rows_each=len(study.levels))
    stub.append(Column("Level", [_percent(level) for level in surfaces["level"]]))
    body = []
    for power, name in enumerate(theta_names(study.surface_degree())):
        errors = surfaces[f"se_{name}"]
        # The sum is far more certain than each coefficient, so rounding must not move that.
        moves_the_sum = quantiles["se"] * float(study.lengths[0]) ** power
        decimals = max(_decimals(errors), _decimals(moves_the_sum))
        body += _estimates(_regressor(power), surfaces[name], errors, decimals)
    notes = [
        f"The critical value is the sum of each coefficient times its heading, for n from "
        f"{study.lengths[0]} up. The fit is by weighted least squares."
    ]
    if warning := misfit_warning(study, quantiles, surfaces):
        notes.append(warning)
    return Table(f"Response surfaces of {_subject(study)}", stub + body, notes)


def _for_readers(study: CriticalValueStudy) -> Callable[[str], str]:
    return code_in_words({entry.short_name for entry in study.entries()})


def _subject(study: CriticalValueStudy) -> str:
    entries = study.entries()
    return entries[0].title() if len(entries) == 1 else f"{len(entries)} tests"


def _statistic_columns(study: CriticalValueStudy, rows_each: int) -> list[Column]:
    """Return the columns that tell the statistics apart."""
    statistics = study.statistics()
    columns = []
    for key in statistics[0]:
        values = [names[key] for names in statistics for _ in range(rows_each)]
        cells = [value_text(key, value) for value in values]
        is_text = any(isinstance(value, str) for value in values)
        columns.append(Column(_heading(key), cells, is_text=is_text))
    return columns


def _heading(key: str) -> str:
    parameter = key.removeprefix("tests.")
    return SYMBOLS.get(parameter) or parameter.replace("_", " ")


def _name(names: Mapping[str, Any]) -> str:
    """Return such words as "DF, lags = 4"."""
    words = [
        value if key == "test" else f"{_heading(key)} = {value_text(key, value)}"
        for key, value in names.items()
    ]
    return ", ".join(words)


def _regressor(power: int) -> str:
    if power == 0:
        return "1"
    if power == 1:
        return Formula("1/n")
    return Formula(f"1/n{_SUPERSCRIPTS[power]}", f"1/n^{power}")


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

    for_readers = _for_readers(study)
    names = [for_readers(_name(names)) for names in study.statistics()]
    parts = zip(by_statistic(study, quantiles), by_statistic(study, surfaces), strict=True)
    looks = {}
    for number, (own_quantiles, own_surfaces) in enumerate(parts):
        marker = _MARKERS[number // _COLOURS % len(_MARKERS)]
        look: dict[str, Any] = {"color": f"C{number % _COLOURS}", "marker": marker, "ms": 3}
        looks[names[number]] = look
        for place, (_, points) in enumerate(own_quantiles.groupby("level")):
            panel = axes.flat[place]
            margins = _NORMAL_95 * points["se"]
            panel.errorbar(points["nobs"], points["quantile"], margins, linestyle="", **look)
            if study.has_surface():
                surface = own_surfaces.iloc[place]
                panel.plot(lengths, evaluate(surface, lengths), "-", color=look["color"], marker="")
                if len(names) == 1:
                    panel.axhline(surface["theta_inf"], **REFERENCE_LINE)
    for panel, level in zip(axes.flat, study.levels, strict=False):
        panel.set(title=f"{_percent(level)} point", xlabel="$n$", xscale="log")
        panel.set_xticks(ticks, [str(nobs) for nobs in ticks])
        panel.minorticks_off()
    for panel in axes.flat[len(study.levels) :]:
        panel.remove()
    for panel in axes[:, 0]:
        panel.set_ylabel("Critical value")

    note = "Points are simulated, with 95% intervals."
    if study.has_surface():
        note += " Curves are the surfaces." if len(names) > 1 else _ONE_SURFACE
    note += f" {design_in_words(study)}"
    lettering = Lettering.of([note, *names], study.math)
    add_legend(drawing, looks if len(names) > 1 else {}, lettering)
    add_note(drawing, for_readers(note) if study.figure_notes else "", lettering)
    return drawing
