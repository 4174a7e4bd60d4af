"""The plot of our numbers against the printed ones."""

import math
from collections.abc import Mapping
from itertools import cycle
from typing import Any

import pandas as pd
from matplotlib import pyplot as plt
from matplotlib.figure import Figure

from mlroot.report.fonts import Lettering
from mlroot.report.style import REFERENCE_LINE, styled

_MARKERS = "os^Dv<>"
_MOST_INSIDE = 4  # entries of a legend that fit above the diagonal
_LEGEND_LINE_HEIGHT = 0.2  # inches
_OPEN_MARKER: dict[str, Any] = {"linestyle": "", "markerfacecolor": "none", "markeredgewidth": 0.7}


@styled()
def comparison_figure(groups: Mapping[str, pd.DataFrame], unit: str = "") -> Figure:
    """Draw ours against theirs, and each difference in standard errors with its limits.

    `groups` holds the rows of a comparison under the names that the legend shows. `unit`,
    such as " (%)", ends the labels of the axes.
    """
    figure, (direct, scaled) = plt.subplots(1, 2, figsize=(6.3, 3))
    lettering = Lettering.of(list(groups))
    cells = pd.concat(groups.values())

    corner = min(0, cells["published"].min())  # the axes stretch to include this point
    direct.axline((corner, corner), slope=1, **REFERENCE_LINE)
    points = []
    for rows, marker in zip(groups.values(), cycle(_MARKERS)):
        points += direct.plot(rows["published"], rows["reproduced"], marker=marker, **_OPEN_MARKER)
        scaled.plot(rows["published"], rows["z"], marker=marker, **_OPEN_MARKER)
    limit = cells["limit"].max()
    scaled.axhline(-limit, **REFERENCE_LINE)
    scaled.axhline(limit, **REFERENCE_LINE)

    direct.set(xlabel=f"Published{unit}", ylabel=f"Reproduced{unit}")
    scaled.set(xlabel=f"Published{unit}", ylabel="Difference, in standard errors")
    names = [lettering.spell(name) for name in groups]
    if len(names) <= _MOST_INSIDE:
        legend = direct.legend(points, names)
    else:
        legend = figure.legend(points, names, loc="outside upper center", ncols=_MOST_INSIDE)
        lines = math.ceil(len(names) / _MOST_INSIDE)
        figure.set_figheight(figure.get_figheight() + _LEGEND_LINE_HEIGHT * lines)
    for text in legend.get_texts():
        text.set(**lettering.style)
    return figure
