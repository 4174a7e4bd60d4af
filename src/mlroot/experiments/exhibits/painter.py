"""Draws one panel of a study's figure, from rows with the columns `value`, `error` and `line`."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator

from mlroot.experiments.exhibits.names import value_text
from mlroot.experiments.exhibits.results import NULL
from mlroot.report.fonts import Lettering
from mlroot.report.style import REFERENCE_LINE
from mlroot.report.tables.numbers import with_minus_signs

Look = dict[str, Any]  # Matplotlib's keywords for a line

Z_95 = 1.96  # standard errors, on each side of a 95% interval
_MARKERS = "os^vDP*X"
_DASHED_MARKERS = "^DX"  # so that a curve which covers another lets it show
_EXACT_LOOK: Look = {"color": "black", "linestyle": ":", "marker": "_", "linewidth": 0.8}
_MOST_MARKERS = 25  # on one curve
_MOST_POWERS = 5  # of ten, marked on one axis
_UPRIGHT_CHARACTERS = 24  # of all the names on an axis; more are set at a slant
_NAME_CHARACTERS = 40  # on one line of a name down the side


def looks_of(rows: pd.DataFrame, column: str = "test") -> dict[str, Look]:
    """A colour and a marker for each value. A lone exact bound, never simulated, is black."""
    looks = {}
    lines = rows.groupby(column, sort=False)
    for position, ((line, own), marker) in enumerate(zip(lines, cycle(_MARKERS))):
        is_exact = (own["replications"] == 0).all() and (own["se_pct"] == 0).all()
        if is_exact and (own["test"] == line).all():
            looks[line] = _EXACT_LOOK
        else:
            looks[line] = {
                "color": f"C{position}",
                "marker": marker,
                "markerfacecolor": "none",
                "linewidth": 1,
                "linestyle": (0, (3, 2)) if marker in _DASHED_MARKERS else "-",
            }
    return looks


def unjoined(look: Look) -> Look:
    """The same markers, with no line between them."""
    return look | {"linestyle": ""}


def nominal_levels(rows: pd.DataFrame) -> list[float]:
    """In percent, of the lines whose every point in the panel is a size."""
    is_size_curve = (rows["hypothesis"] == NULL).groupby(rows["line"]).transform("all")
    return list(rows.loc[is_size_curve, "nominal_pct"].unique())


@dataclass(frozen=True)
class Painter:
    """What the panels of one figure share: the column `along` the axis, and the looks.

    `for_readers` puts words for the names of the user's code.
    """

    along: str
    looks: dict[str, Look]
    lettering: Lettering
    for_readers: Callable[[str], str]

    def text(self, text: str) -> str:
        """As it can be drawn."""
        return self.lettering.spell(with_minus_signs(self.for_readers(text)))

    def draw_upright(self, axes: Axes, rows: pd.DataFrame) -> None:
        """The rates rise up the panel. Numbers along the axis make curves, and words points."""
        if pd.api.types.is_numeric_dtype(rows[self.along]):
            self._draw_curves(axes, rows)
        else:
            self._draw_points(axes, rows)
        axes.locator_params("y", nbins=5, steps=[1, 2, 2.5, 5, 10], min_n_ticks=3)
        levels = nominal_levels(rows)
        if levels and self.along == "level":
            axes.axline((0, 0), slope=100, **REFERENCE_LINE)
        else:
            for level in levels:
                axes.axhline(level, **REFERENCE_LINE)

    def draw_sideways(self, axes: Axes, rows: pd.DataFrame) -> None:
        """The rates run to the right, in a stripe for each name."""
        places, names = pd.factorize(rows[self.along])
        spread = 0 if self.along == "test" else 0.8
        for line, offset in self._offsets(spread).items():
            is_own = (rows["line"] == line).to_numpy()
            if is_own.any():
                own = rows[is_own]
                look = unjoined(self.looks[line])
                axes.errorbar(own["value"], places[is_own] + offset, xerr=_margin(own), **look)
        for place in range(0, len(names), 2):
            axes.axhspan(place - 0.5, place + 0.5, color="0.95", linewidth=0, zorder=0)
        for level in nominal_levels(rows):
            axes.axvline(level, **REFERENCE_LINE)
        broken = [self.lettering.lines(self.text(name), _NAME_CHARACTERS) for name in names]
        labels = ["\n".join(lines) for lines in broken]
        axes.set_yticks(range(len(names)), labels, **self.lettering.style)
        axes.set_ylim(len(names) - 0.5, -0.5)

    def _draw_curves(self, axes: Axes, rows: pd.DataFrame) -> None:
        """A curve in its 95% band for each line."""
        for line, own in rows.groupby("line", sort=False):
            own = own.sort_values(self.along)
            x = own[self.along]
            rate = own["value"]
            margin = _margin(own)
            look = self.looks[line]
            if len(own) == 1:
                axes.errorbar(x, rate, margin, **unjoined(look))
                continue
            axes.plot(x, rate, markevery=1 + len(own) // _MOST_MARKERS, **look)
            band = {"color": look["color"], "alpha": 0.2, "linewidth": 0}
            axes.fill_between(x, rate - margin, rate + margin, **band)
        is_whole = pd.api.types.is_integer_dtype(rows[self.along])
        axes.locator_params("x", nbins=5, steps=[1, 2, 5, 10], integer=is_whole)

    def _draw_points(self, axes: Axes, rows: pd.DataFrame) -> None:
        """Points with 95% bars, the lines side by side above each word."""
        places, values = pd.factorize(rows[self.along])
        for line, offset in self._offsets(spread=0.5).items():
            is_own = (rows["line"] == line).to_numpy()
            if is_own.any():
                own = rows[is_own]
                look = unjoined(self.looks[line])
                axes.errorbar(places[is_own] + offset, own["value"], _margin(own), **look)
        labels = [self.text(value_text(self.along, value)) for value in values]
        axes.set_xticks(range(len(labels)), labels, **self.lettering.style)
        axes.set_xlim(-0.5, len(labels) - 0.5)
        if len("  ".join(labels)) > _UPRIGHT_CHARACTERS:
            axes.tick_params("x", labelrotation=30)

    def _offsets(self, spread: float) -> dict[str, float]:
        """How far each line stands from the middle of its place, which is 1 wide."""
        count = len(self.looks)
        offsets = spread * (np.arange(count) - (count - 1) / 2) / count
        return dict(zip(self.looks, offsets, strict=True))


def _margin(rows: pd.DataFrame) -> pd.Series:
    return Z_95 * rows["error"]


def make_logarithmic(axes: Axes, values: pd.Series) -> None:
    """A zero, such as a null, stands one power of ten to the left of the smallest other value."""
    if values.min() > 0:
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(numticks=_MOST_POWERS))
    else:
        smallest = 10 ** np.floor(np.log10(values[values > 0].min()))
        axes.set_xscale("symlog", linthresh=smallest, linscale=0.9)
        powers = smallest * 10.0 ** np.arange(np.log10(values.max() / smallest) + 0.5)
        axes.set_xticks([0, *powers[:: math.ceil(len(powers) / _MOST_POWERS)]])
    axes.minorticks_off()
    axes.autoscale(axis="x")
