"""The plot of `bubble_test`: the series above its path, with the episodes shaded in both."""

import textwrap
from collections.abc import Mapping

import numpy as np
from matplotlib import pyplot as plt
from matplotlib.figure import Figure

from mlroot.report.fonts import Lettering
from mlroot.report.plots import time_axis
from mlroot.report.style import REFERENCE_LINE, styled
from mlroot.sample.series import Series
from mlroot.unitroot.bubbles import Episode

_TITLE_CHARACTERS = 95  # on one line
_SHADE = "#F5D9A3"


@styled()
def bubble_figure(
    series: Series,
    curves: Mapping[str, np.ndarray],
    episodes: list[Episode],
    title: str,
    level: float,
) -> Figure:
    """`curves` are the path, its pointwise line and its threshold."""
    figure, (above, below) = plt.subplots(2, sharex=True, figsize=(7.5, 5))
    lettering = Lettering.of([title])
    figure.suptitle(textwrap.fill(lettering.spell(title), _TITLE_CHARACTERS), **lettering.style)
    if lettering.note:
        figure.supxlabel(lettering.note, fontsize=7)

    times = time_axis(below, series)
    above.plot(times, series.origin + series.scale * series.values)
    above.set(title="Series", xmargin=0)
    below.plot(times, curves["path"], label="Backward SADF")
    below.plot(times, curves["threshold"], color="#D55E00", label=f"{100 * level:g}% threshold")
    if not np.array_equal(curves["line"], curves["threshold"], equal_nan=True):
        below.plot(times, curves["line"], label="Pointwise line", **REFERENCE_LINE)
    below.set(title="Highest t ratio of the windows that end at each date", xmargin=0)
    for episode in episodes:
        label = "Episode" if episode is episodes[0] else None
        for axes in (above, below):  # the shade has an edge, so a single date shows too
            axes.axvspan(times[episode.start], times[episode.end], color=_SHADE, label=label)
    below.legend(loc="upper center", bbox_to_anchor=(0.5, -0.12), ncols=4)
    return figure
