"""The plot of a panel: its members over time, and the evidence on each."""

import numpy as np
import pandas as pd
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter

from mlroot.distributions.null import LEVELS
from mlroot.report.fonts import Lettering
from mlroot.report.panel_advice import name_text
from mlroot.report.style import REFERENCE_LINE, styled
from mlroot.sample.lineup import Panel
from mlroot.sample.series import label_text

_LEVEL = LEVELS["5%"]
_COLOURS = {True: "C1", False: "C0"}  # by whether a member rejects
_MOST_NAMED = 50  # members; with more, the rows have no names
_MOST_PATHS = 200
_NAME_CHARACTERS = 30
_INCHES_A_ROW = 0.17
_DATE_TICKS = 6


@styled()
def panel_figure(panel: Panel, members: pd.DataFrame, title: str, unit: str) -> Figure:
    """The paths, above a row for each member, from the strongest evidence to the weakest."""
    rows_height = 0.8 + _INCHES_A_ROW * min(len(members), _MOST_NAMED)
    figure, axes = plt.subplot_mosaic(
        "PP;QH", figsize=(7.5, 3 + rows_height), height_ratios=[2.2, rows_height]
    )
    ranked = members.sort_values(["pvalue", "stat"], kind="stable")
    names = [name_text(name)[:_NAME_CHARACTERS] for name in ranked.index[:_MOST_NAMED]]
    lettering = Lettering.of([title, *names])
    figure.suptitle(lettering.spell(title), **lettering.style)
    if lettering.note:
        figure.supxlabel(lettering.note, fontsize=7)

    _draw_paths(axes["P"], panel, (members["qvalue"] <= _LEVEL).to_numpy())
    colours = [_COLOURS[q <= _LEVEL] for q in ranked["qvalue"]]
    _draw_qvalues(axes["Q"], ranked, colours)
    _draw_half_lives(axes["H"], ranked, colours, unit)
    for rows in (axes["Q"], axes["H"]):
        rows.set(ylim=(len(ranked) - 0.5, -0.5), yticks=[])
        rows.xaxis.set_major_formatter("{x:g}")
        rows.xaxis.set_minor_formatter(NullFormatter())
    if len(members) <= _MOST_NAMED:
        axes["Q"].set_yticks(range(len(names)), map(lettering.spell, names), **lettering.style)
    else:
        axes["Q"].set_ylabel(f"{len(members):,} members, by their evidence")
    return figure


def _draw_paths(axes: Axes, panel: Panel, rejects: np.ndarray) -> None:
    terms = panel.terms
    z = terms.detrend(panel.values())
    z /= np.nanstd(z, axis=0)
    shown = np.unique(np.linspace(0, terms.members - 1, _MOST_PATHS).round().astype(int))
    shown = shown[np.argsort(rejects[shown], kind="stable")]  # those that reject lie on top
    paths = [np.column_stack([panel.dates[i], z[panel.dates[i], i]]) for i in shown]
    colours = [_COLOURS[rejects[i]] for i in shown]
    axes.add_collection(LineCollection(paths, colors=colours, linewidths=0.7, alpha=0.6))
    axes.autoscale()

    ticks = np.linspace(0, terms.span - 1, _DATE_TICKS).round().astype(int)
    labels = [label_text(panel.label(tick)) for tick in ticks]
    lettering = Lettering.of(labels)
    axes.set_xticks(ticks, map(lettering.spell, labels), **lettering.style)
    which = "Members" if len(shown) == terms.members else f"{len(shown)} of the members"
    less = {"n": "", "c": " less their means", "ct": " less their trends"}[terms.trend]
    axes.set_title(f"{which}{less}, in standard deviations")
    words = {True: f"q ≤ {_LEVEL:g}", False: f"q > {_LEVEL:g}"}
    handles = [Line2D([], [], color=_COLOURS[key], label=text) for key, text in words.items()]
    axes.legend(handles=handles, ncols=2, loc="lower right", bbox_to_anchor=(1, 0.96))


def _draw_qvalues(axes: Axes, ranked: pd.DataFrame, colours: list[str]) -> None:
    rows = np.arange(len(ranked))
    axes.scatter(ranked["pvalue"], rows, facecolors="none", edgecolors=colours, clip_on=False)
    axes.scatter(ranked["qvalue"], rows, c=colours, clip_on=False)
    axes.axvline(_LEVEL, **REFERENCE_LINE)
    axes.set(xscale="log", title="P-value (open) and q-value (filled)")
    axes.set_xlim(min(ranked["pvalue"].min(), _LEVEL / 5) / 1.5, 1)


def _draw_half_lives(axes: Axes, ranked: pd.DataFrame, colours: list[str], unit: str) -> None:
    """At the edge, an open arrow is an infinite limit, and a full one an infinite estimate."""
    half_lives = ranked[["half_life", "half_life_lower", "half_life_upper"]].to_numpy()
    on_scale = half_lives[np.isfinite(half_lives) & (half_lives > 0)]
    least, most = (on_scale.min() / 1.5, on_scale.max() * 2) if len(on_scale) else (0.1, 100)
    estimates, lower, upper = np.clip(half_lives, least, most).T
    rows = np.arange(len(ranked))
    axes.hlines(rows, lower, upper, colors=colours, linewidth=0.8)
    is_open = upper >= most
    open_colours = np.array(colours)[is_open]
    axes.scatter(upper[is_open], rows[is_open], c=open_colours, marker="4", clip_on=False)
    for marker, drawn in (("o", estimates < most), (">", estimates >= most)):
        own_colours = np.array(colours)[drawn]
        axes.scatter(estimates[drawn], rows[drawn], c=own_colours, marker=marker, clip_on=False)
    axes.set(xscale="log", xlim=(least, most), title=f"Half-life in {unit}, with 95% limits")
    if most / least < 100:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
