"""Power curves, and saving a figure so that its bytes repeat."""

import textwrap
from itertools import cycle
from typing import Any

import pandas as pd
from matplotlib import pyplot as plt
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from mlroot.inference.results.plots import styled

_MOST_PANELS = 36
_LABELS = {"power_pct": "Rejections (%)", "adjusted_pct": "Size-adjusted power (%)"}


@styled()
def power_curves(power: pd.DataFrame, measure: str = "power_pct") -> Figure:
    """A panel for each innovation law and length, and a line for each test."""
    panels = list(power.groupby(["innovation", "nobs"], sort=False))
    shown = panels[:_MOST_PANELS]
    lengths = power["nobs"].nunique()
    columns = lengths if 2 <= lengths <= 4 else min(len(shown), 3)
    rows = -(-len(shown) // columns)
    size = (6.3, 0.8 + rows * (1.4 if columns > 2 else 2.1))
    figure, axes = plt.subplots(rows, columns, figsize=size, sharey=True, squeeze=False)
    for panel, ((law, nobs), cells) in zip(axes.flat, shown, strict=False):
        for (test, curve), marker in zip(cells.groupby("test", sort=False), cycle("os^vDP*X")):
            look: dict[str, Any] = {"marker": marker, "markerfacecolor": "none", "linewidth": 1}
            look["linestyle"] = (0, (3, 2)) if marker in "^DX" else "-"  # curves often coincide
            if test == "envelope":
                look = {"color": "black", "linestyle": ":", "marker": "_", "linewidth": 0.8}
            curve = curve.sort_values("rho")
            panel.plot(curve["rho"], curve[measure], label=test, **look)
        panel.set_title(
            textwrap.fill(f"{law}, n\N{NBSP}=\N{NBSP}{nobs}", 90 // columns), parse_math=False
        )
        panel.set_ylim(-3, 103)
        panel.locator_params(nbins=4, steps=[1, 2, 2.5, 5, 10], min_n_ticks=3)
    for panel in axes.flat[len(shown) :]:
        panel.remove()
    cut = f" (the first {len(shown)} of {len(panels)} panels; the table has all)"
    figure.supxlabel(r"$\rho$" + cut * (len(shown) < len(panels)))
    figure.supylabel(_LABELS[measure])
    longest = power["test"].str.len().max()
    across = max(1, min(6, 104 // (longest + 8)))
    figure.legend(handles=axes[0, 0].get_lines(), loc="outside upper center", ncols=across)
    return figure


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
