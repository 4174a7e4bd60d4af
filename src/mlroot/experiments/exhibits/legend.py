"""The legend above a study's figure, and the note below it."""

import math

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from mlroot.experiments.exhibits.painter import Look
from mlroot.report.fonts import Lettering
from mlroot.report.tables import MathText
from mlroot.report.tables.numbers import with_minus_signs

FIGURE_WIDTH = 6.3  # inches

_NOTE_SIZE = 7.5  # points
_NOTE_WIDTH = 6.1  # inches
_NOTE_CHARACTERS = 140  # on one line
_NOTE_LINE_HEIGHT = 0.125  # inches
_LEGEND_CHARACTERS = 104  # on one line
_HANDLE_CHARACTERS = 8  # the room that an entry's sample of its line takes
_MOST_LEGEND_COLUMNS = 6
_LEGEND_LINE_HEIGHT = 0.2  # inches


def add_legend(figure: Figure, looks: dict[str, Look], lettering: Lettering) -> None:
    """The figure grows by the legend's lines after the first."""
    if not looks:
        return
    names = [MathText(name) if lettering.math else name for name in looks]
    entry_width = max(map(len, names)) + _HANDLE_CHARACTERS
    columns = min(_MOST_LEGEND_COLUMNS, max(1, _LEGEND_CHARACTERS // entry_width))
    handles = [Line2D([], [], **look) for look in looks.values()]
    # The names are set afterwards, since a legend may skip one that starts with an underscore.
    legend = figure.legend(handles, [""] * len(looks), loc="outside upper center", ncols=columns)
    for text, name in zip(legend.get_texts(), looks, strict=True):
        text.set(text=lettering.spell(with_minus_signs(name)), **lettering.style)
    lines = math.ceil(len(looks) / columns)
    _heighten(figure, _LEGEND_LINE_HEIGHT * (lines - 1))


def add_note(figure: Figure, note: str, lettering: Lettering) -> None:
    """The figure grows by the note's lines, if it has any."""
    if lettering.note:
        note = f"{note} {lettering.note}.".lstrip()
    if not note:
        return
    lines = lettering.lines(lettering.spell(with_minus_signs(note)), _NOTE_CHARACTERS)
    widest = max(lettering.width(line, _NOTE_SIZE) for line in lines)
    size = _NOTE_SIZE * min(1, _NOTE_WIDTH / widest)
    text = "\n".join(lines)
    figure.supxlabel(text, x=0.01, ha="left", fontsize=size, color="0.25", **lettering.style)
    _heighten(figure, _NOTE_LINE_HEIGHT * len(lines))


def _heighten(figure: Figure, inches: float) -> None:
    figure.set_figheight(figure.get_figheight() + inches)
