"""The figures of a power study, and saving a figure so that its bytes repeat."""

import textwrap
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox

from mlroot.experiments.layout import ERRORS, axis, dimensions, scorecard, with_context
from mlroot.experiments.study import Study
from mlroot.experiments.wording import design_in_words
from mlroot.report.plots import REFERENCE_LINE, styled
from mlroot.support.settings import brief

Looks = dict[str, dict[str, Any]]
_MOST_PANELS = 36
_WIDTH = 6.3
_BAND = 1.96
_NAMED = ("case", "innovation", "test")  # long names, which go down the side
_LABELS = {"power_pct": "Rejections (%)", "adjusted_pct": "Size-adjusted power (%)"}
_SYMBOLS = {"nobs": "n", "rho": "ρ"}
_AXES = {"nobs": "$n$", "rho": r"$\rho$", "c": r"$c = n(\rho - 1)$", "level": "Nominal level"}


@styled()
def power_curves(study: Study, power: pd.DataFrame, measure: str = "power_pct") -> Figure:
    """A line for each test along what was swept, and a panel for each value of the rest."""
    rows, note = with_context(study, power), ""
    if rows["is_size"].all() and measure != "power_pct":
        measure, note = "power_pct", "Every cell has a unit root, so there is no power to adjust. "
    counts = dimensions(study, rows)
    along = axis(study, counts)
    if measure != "power_pct" and rows[measure].notna().any():
        rows = rows[rows[measure].notna() & (~rows["is_size"] | (along in ("rho", "c")))]
    keys = [key for key, count in counts.items() if key != along and count > 1]
    if along == "case" and not {"rho", "c"} & set(keys):
        keys.append("unit_root")
    rows = rows.assign(unit_root=rows["rho"] == 1, value=rows[measure], error=rows[ERRORS[measure]])
    panels = [cells for _, cells in rows.groupby(keys, sort=False)] if keys else [rows]
    if len(panels) > _MOST_PANELS:
        note += f"These are the first {_MOST_PANELS} of {len(panels)} panels; the table has all. "
    note += "Bands and bars are 95% Monte-Carlo intervals. " + design_in_words(study)
    return _draw(panels[:_MOST_PANELS], along, list(counts), _LABELS[measure], note)


def _draw(panels: list[pd.DataFrame], along: str, keys: list[str], label: str, note: str) -> Figure:
    rows = pd.concat(panels)
    looks, sideways = _looks(rows), along in _NAMED
    sizes = [cells for cells in panels if (cells["rho"] == 1).all() and cells["is_size"].any()]
    is_size = [any(cells is each for each in sizes) for cells in panels]
    if sideways:
        columns = 1
        heights = [0.6 + c[along].nunique() * (0.14 + 0.03 * len(looks)) for c in panels]
    else:
        inner = [n for key in reversed(keys) if key != along and (n := rows[key].nunique()) > 1]
        columns = inner[0] if inner and inner[0] <= 4 else min(len(panels), 3)
        columns = min(columns, len(panels))
        heights = [{1: 2.8, 2: 2.1}.get(columns, 1.6)] * -(-len(panels) // columns)
    figure, axes = plt.subplots(len(heights), columns, squeeze=False, height_ratios=heights)
    for panel, cells, size in zip(axes.flat, panels, is_size, strict=False):
        top = _size_limit(pd.concat(sizes)) if size else 100
        (_dots if sideways else _lines)(panel, cells, along, looks, size)
        (panel.set_xlim if sideways else panel.set_ylim)(-0.03 * top, 1.03 * top)
        title = _title(cells, [key for key in keys if key != along])
        if 0 < len(sizes) < len(panels) and along not in ("rho", "c"):
            title = f"{'Size' if size else 'Power'}: {title}".rstrip(": ")
        panel.set_title(textwrap.fill(title, 66 if sideways else 84 // columns), parse_math=False)
    wrapped = sum(max(panel.get_title("left").count("\n") for panel in row) for row in axes)
    figure.set_size_inches(_WIDTH, 0.5 + sum(heights) + 0.17 * wrapped)
    for panel in axes.flat[len(panels) :]:
        panel.remove()
    label = "Size (%)" if all(is_size) else label
    if sideways:
        axes[-1, 0].set_xlabel(label)
        figure.set_layout_engine("constrained", w_pad=0.12)  # long names grow with the resolution
    else:
        figure.supylabel(label)
        for panel in axes.flat[max(len(panels) - columns, 0) : len(panels)]:
            panel.set_xlabel(_AXES.get(along, along))
    marks = {} if along == "test" else looks
    return _framed(figure, marks | ({"nominal level": REFERENCE_LINE} if sizes else {}), note)


def _looks(rows: pd.DataFrame) -> Looks:
    looks: Looks = {}
    for place, (test, marker) in enumerate(zip(rows["test"].unique(), cycle("os^vDP*X"))):
        look = {"color": f"C{place}", "marker": marker, "markerfacecolor": "none", "linewidth": 1}
        looks[test] = look | {"linestyle": (0, (3, 2)) if marker in "^DX" else "-"}  # some coincide
    if "envelope" in looks:
        looks["envelope"] = {"color": "black", "linestyle": ":", "marker": "_", "linewidth": 0.8}
    return looks


def _unjoined(look: dict[str, Any], **changes: Any) -> dict[str, Any]:
    return {**look, "linestyle": "", **changes}


def _size_limit(rows: pd.DataFrame) -> float:
    highest = (rows["value"] + _BAND * rows["error"].fillna(0)).max()
    return min(100, max(1.5 * rows["nominal_pct"].max(), 1.05 * highest))


def _title(cells: pd.DataFrame, keys: list[str]) -> str:
    first = cells.iloc[0]
    shared = [key for key in keys if cells[key].nunique() == 1]
    names = [str(first[key]) for key in shared if key in _NAMED]
    values = [
        f"{_SYMBOLS.get(key, key)}\N{NBSP}=\N{NBSP}{_short(first[key])}"
        for key in shared
        if key not in _NAMED
    ]
    return ", ".join(names + values)


def _short(value: Any) -> str:
    return f"{value:.6g}" if isinstance(value, float) else brief(value)


def _lines(panel: Axes, cells: pd.DataFrame, along: str, looks: Looks, size: bool) -> None:
    """Numbers get curves with bands. Words get points with bars, side by side."""
    numeric = cells[along].dtype.kind in "if"
    places, names = pd.factorize(cells[along])
    cells = cells.assign(x=cells[along] if numeric else places).sort_values("x", kind="stable")
    for (test, look), aside in zip(looks.items(), _offsets(len(looks), 0.5), strict=True):
        curve = cells[cells["test"] == test]
        value, margin = curve["value"], _BAND * curve["error"]
        if numeric and len(curve) > 1:
            panel.plot(curve["x"], value, markevery=1 + len(curve) // 25, **look)
            band = {"color": look["color"], "alpha": 0.2, "linewidth": 0}
            panel.fill_between(curve["x"], value - margin, value + margin, **band)
        elif len(curve):
            x = curve["x"] + (0 if numeric else aside)
            panel.errorbar(x, value, margin, **_unjoined(look))
    if size and along == "level":
        panel.axline((0, 0), slope=100, **REFERENCE_LINE)
    elif size:
        for nominal in cells["nominal_pct"].unique():
            panel.axhline(nominal, **REFERENCE_LINE)
    whole = cells[along].dtype.kind == "i"
    panel.locator_params("y", nbins=5, steps=[1, 2, 2.5, 5, 10], min_n_ticks=3)
    panel.locator_params("x", nbins=5, steps=[1, 2, 5, 10], integer=whole)
    if not numeric:
        panel.set_xticks(range(len(names)), map(_short, names), parse_math=False)
        panel.set_xlim(-0.5, len(names) - 0.5)
        if sum(len(_short(name)) + 2 for name in names) > 24:
            panel.tick_params("x", labelrotation=30)


def _dots(panel: Axes, cells: pd.DataFrame, along: str, looks: Looks, size: bool) -> None:
    """A row for each name, with the tests side by side."""
    places, names = pd.factorize(cells[along])
    for (test, look), aside in zip(looks.items(), _offsets(len(looks), 0.8), strict=True):
        if (own := (cells["test"] == test).to_numpy()).any():
            y, margin = places[own] + aside * (along != "test"), _BAND * cells["error"][own]
            panel.errorbar(cells["value"][own], y, xerr=margin, **_unjoined(look))
    for place in range(0, len(names), 2):
        panel.axhspan(place - 0.5, place + 0.5, color="0.95", linewidth=0, zorder=0)
    for nominal in cells["nominal_pct"].unique() if size else ():
        panel.axvline(nominal, **REFERENCE_LINE)
    panel.set_yticks(range(len(names)), [textwrap.fill(n, 40) for n in names], parse_math=False)
    panel.set_ylim(len(names) - 0.5, -0.5)


def _offsets(count: int, spread: float) -> np.ndarray:
    return spread * (np.arange(count) - (count - 1) / 2) / count


def _framed(figure: Figure, looks: Looks, note: str) -> Figure:
    """With the legend above and the design below, each in room of its own."""
    text = textwrap.fill(note, 140)
    extra = 0.125 * (1 + text.count("\n"))
    if looks:
        across = max(1, min(6, 104 // (max(map(len, looks)) + 8)))
        handles = [Line2D([], [], **look) for look in looks.values()]
        names = [name.replace("$", r"\$") for name in looks]
        figure.legend(handles, names, loc="outside upper center", ncols=across)
        extra += 0.2 * (-(-len(looks) // across) - 1)
    figure.supxlabel(text, x=0.01, ha="left", fontsize=7.5, color="0.25", parse_math=False)
    figure.set_figheight(figure.get_figheight() + extra)
    return figure


@styled()
def size_against_power(study: Study, power: pd.DataFrame) -> Figure:
    """A point for each test, at its means over the cases."""
    means, looks = scorecard(study, power), _looks(power)
    figure, panel = plt.subplots(figsize=(_WIDTH, 3.6))
    marks: Looks = {}
    for row in means.itertuples():
        marks[row.test] = _unjoined(looks[row.test], markersize=6)
        point = (row.excess_size_pct, row.power_pct)
        panel.errorbar(*point, row.se_pct, row.excess_size_se_pct, **marks[row.test])
    panel.set(xlabel="Mean excess size (points)", ylabel="Mean power (%)")
    panel.set_title("Up and to the left is better")
    panel.margins(0.15)
    panel.set_xlim(left=-0.02 * panel.get_xlim()[1])
    note = "Excess size is the rejections above the level where there is a unit root. Bars are "
    note += "upper bounds on one standard error. "
    return _framed(figure, marks, note + design_in_words(study))


@styled()
def save(figure: Figure, *paths: Any) -> None:
    """Without the date or the library's version."""
    # The layout solver's last digits differ from one process to the next.
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    for axes in figure.axes:
        axes.set_position(Bbox(axes.get_position().get_points().round(3)))
    for path in paths:
        pdf = {"CreationDate": None, "Creator": None, "Producer": None}
        figure.savefig(path, metadata=pdf if str(path).endswith(".pdf") else {"Software": None})
    plt.close(figure)
