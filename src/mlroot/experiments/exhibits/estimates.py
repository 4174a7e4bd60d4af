"""The tables and the figure of a study's estimates."""

import math
from dataclasses import replace
from typing import Any

import pandas as pd
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mlroot.experiments.estimates import MOST_SUMMARISED
from mlroot.experiments.exhibits import names
from mlroot.experiments.exhibits.in_words import design_in_words
from mlroot.experiments.exhibits.legend import FIGURE_WIDTH, add_legend, add_note
from mlroot.experiments.exhibits.manuscript import captioned, reworded
from mlroot.experiments.exhibits.pages import pages
from mlroot.experiments.study import Study
from mlroot.report.fonts import Lettering
from mlroot.report.style import REFERENCE_LINE, styled
from mlroot.report.tables import Column, Table, format_number

# By its heading, the column of a figure and that of its standard error.
_FIGURES = {
    "Mean": ("mean", "se"),
    "Bias": ("bias", "se"),
    "RMSE": ("rmse", "rmse_se"),
    "SD": ("sd", "sd_se"),
    "5%": ("q05", "q05_se"),
    "Median": ("median", "median_se"),
    "95%": ("q95", "q95_se"),
}
_DECIMALS_IF_EXACT = 2
_MOST_ROWS = 8  # of panels
_PANEL_HEIGHT = 1.9  # inches
_LEGEND_HEIGHT = 0.4
_MARKERS = "osD^vP"
_NORMAL_95 = 1.96


def tables(study: Study, estimates: pd.DataFrame, study_name: str = "") -> list[Table]:
    """Two tables for each estimate: one of its moments, and one of its quantiles."""
    keys = [*_differing_keys(study, estimates), "test"]
    notes = [f"Monte-Carlo standard errors are in parentheses. {_design(study, estimates)}"]
    tables = []
    for number, (name, rows) in enumerate(estimates.groupby("estimate", sort=False), start=1):
        stub = [_key_column(study, rows, key) for key in keys]
        decimals = _decimals(rows["se"])
        if not rows["true"].equals(rows["rho"]):
            stub.append(Column("True", [format_number(true, decimals) for true in rows["true"]]))
        kinds = {
            "estimates": (f"Estimates of {name}", ["Mean", "Bias", "RMSE", "SD"]),
            "quantiles": (f"Quantiles of the estimates of {name}", ["5%", "Median", "95%"]),
        }
        for kind, (title, headings) in kinds.items():
            body = [_figure_column(rows, heading, decimals) for heading in headings]
            table = reworded(Table(title, stub + body, notes), names.for_readers(study), ":")
            table = captioned(study, kind, table, study_name)
            label = table.label and f"{table.label}-{number}"
            tables += pages(replace(table, label=label), len(stub))
    return tables


@styled()
def figure(study: Study, estimates: pd.DataFrame) -> Figure:
    """A line for each test, in a row of panels for each estimate and each value of other keys."""
    keys = _differing_keys(study, estimates)
    along = study.column_along()
    if along not in keys:
        along = max(keys, key=lambda key: estimates[key].nunique(), default="nobs")
    others = [key for key in keys if key != along]
    groups = list(estimates.groupby(["estimate", *others], sort=False, dropna=False))
    shown = groups[:_MOST_ROWS]
    size = (FIGURE_WIDTH, _LEGEND_HEIGHT + _PANEL_HEIGHT * len(shown))
    drawing, axes = plt.subplots(len(shown), 2, figsize=size, squeeze=False)

    note = f"Bars are 95% Monte-Carlo intervals. {_design(study, estimates)}"
    if len(shown) < len(groups):
        note += f" The tables have the other {len(groups) - len(shown)} rows of panels."
    tests = list(estimates["test"].unique())
    texts = [note, *tests, *study.labels.values(), *map(str, estimates[keys].values.flat)]
    lettering = Lettering.of(dict.fromkeys(texts), study.math)
    for_readers = names.for_readers(study)
    is_curve = pd.api.types.is_numeric_dtype(estimates[along])
    looks = {test: _look(number, is_curve) for number, test in enumerate(tests)}
    for panels, ((name, *values), rows) in zip(axes, shown, strict=True):
        place = [
            names.setting_text(study, *setting) for setting in zip(others, values, strict=True)
        ]
        for panel, heading in zip(panels, _moments(rows), strict=True):
            _draw(panel, rows, along, heading, looks, lettering)
            title = names.joined([f"{heading} of {names.key_name(study, str(name))}", *place])
            panel.set_title(lettering.spell(for_readers(title)), **lettering.style)
            panel.set_xlabel(lettering.spell(names.key_name(study, along)), **lettering.style)

    add_legend(drawing, {for_readers(test): looks[test] for test in tests}, lettering)
    add_note(drawing, for_readers(note) if study.figure_notes else "", lettering)
    return drawing


def _look(number: int, is_curve: bool) -> dict[str, Any]:
    marker = _MARKERS[number % len(_MARKERS)]
    return {"color": f"C{number}", "marker": marker, "ms": 3, "linestyle": "-" if is_curve else ""}


def _draw(
    panel: Axes,
    rows: pd.DataFrame,
    along: str,
    heading: str,
    looks: dict[str, dict[str, Any]],
    lettering: Lettering,
) -> None:
    column, error = _FIGURES[heading]
    if pd.api.types.is_numeric_dtype(rows[along]):
        rows = rows.assign(x=rows[along]).sort_values("x")
    else:
        positions, values = pd.factorize(rows[along], use_na_sentinel=False)
        rows = rows.assign(x=positions)
        ticks = [lettering.spell(names.value_text(along, value)) for value in values]
        panel.set_xticks(range(len(values)), ticks, **lettering.style)
    if heading == "Bias":
        panel.axhline(0, **REFERENCE_LINE)
    for test, points in rows.groupby("test", sort=False):
        margins = _NORMAL_95 * points[error]
        panel.errorbar(points["x"], points[column], margins, **looks[str(test)])


def _moments(rows: pd.DataFrame) -> list[str]:
    return ["Bias", "RMSE"] if rows["true"].notna().any() else ["Mean", "SD"]


def _differing_keys(study: Study, estimates: pd.DataFrame) -> list[str]:
    keys = ["case", "innovation", *study.vary, "nobs", "rho"]
    return [key for key in keys if key in estimates and estimates[key].nunique(dropna=False) > 1]


def _design(study: Study, estimates: pd.DataFrame) -> str:
    """With the length and the root, if all cells have the same."""
    fixed = [key for key in ("nobs", "rho") if key not in _differing_keys(study, estimates)]
    cell = names.joined([names.setting_text(study, key, estimates[key].iloc[0]) for key in fixed])
    words = f"{cell}. {design_in_words(study)}" if cell else design_in_words(study)
    if any(grid.replications > MOST_SUMMARISED for grid in study.grids()):
        words += f" The first {MOST_SUMMARISED:,} series of a cell are summarised."
    return words


def _key_column(study: Study, rows: pd.DataFrame, key: str) -> Column:
    cells = [names.value_text(key, value) for value in rows[key]]
    is_text = not pd.api.types.is_numeric_dtype(rows[key])
    return Column(names.key_name(study, key), cells, is_text=is_text)


def _figure_column(rows: pd.DataFrame, heading: str, decimals: int) -> Column:
    column, error = _FIGURES[heading]
    cells = [format_number(value, decimals) for value in rows[column]]
    errors = zip(cells, rows[error], strict=True)
    asides = [f"({format_number(value, decimals)})" if cell else "" for cell, value in errors]
    return Column(heading, cells, asides=asides)


def _decimals(errors: pd.Series) -> int:
    """Those that show the first digit of a typical standard error."""
    typical = errors[errors > 0].median()
    if math.isnan(typical):
        return _DECIMALS_IF_EXACT
    return max(0, -math.floor(math.log10(typical)))
