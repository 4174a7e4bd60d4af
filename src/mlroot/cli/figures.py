"""`--plot`: a figure for each series, or one overview of their orders."""

import re
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from matplotlib import pyplot as plt
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from mlroot.cli.orders import order_rank
from mlroot.cli.outcome import Outcome
from mlroot.cli.overview import Panel, overview
from mlroot.report.fonts import Lettering
from mlroot.report.order_result import IntegrationOrder
from mlroot.report.style import styled
from mlroot.support.errors import InputError
from mlroot.support.progress import progress

_MOST_PANELS = 160  # on one page of the overview
_DOTS_PER_INCH = 200
_NAME_CHARACTERS = 40  # of a series, in the name of its file


class Page(NamedTuple):
    """A figure that is drawn only when its turn comes, so that few are in memory."""

    name: str
    draw: Callable[[], Figure]


def save(tested: list[Outcome], path: Path) -> list[str]:
    """Write the figures of these series. Return what to tell."""
    notes = save_pages(_pages(tested), path)
    with styled():
        if on_fonts := Lettering.of(outcome.label for outcome in tested).note:
            notes.append(on_fonts)
    return notes


def save_pages(pages: list[Page], path: Path) -> list[str]:
    """Write a PDF with a page for each figure, or else a file for each. Return what to tell."""
    plt.switch_backend("agg")  # no window, and so no need of a display
    paths = [path]
    if path.suffix.lower() == ".pdf":
        with PdfPages(path) as document:
            for figure in _drawn(pages):
                document.savefig(figure)
    else:
        if len(pages) > 1:
            paths = [_numbered(path, number, page.name) for number, page in enumerate(pages, 1)]
        for figure, target in zip(_drawn(pages), paths, strict=True):
            figure.savefig(target, dpi=_DOTS_PER_INCH)

    if len(paths) > 1:
        return [f"wrote {len(paths)} files, {paths[0]} to {paths[-1]}"]
    return [f"wrote {path}"]


def _pages(tested: list[Outcome]) -> list[Page]:
    pages = []
    panels = []
    for outcome in tested:
        result = outcome.result
        if isinstance(result, IntegrationOrder):
            panels.append(Panel(outcome.series, result))
        elif hasattr(result, "plot"):
            pages.append(Page(outcome.series.name, result.plot))
        else:
            raise InputError("--plot: this test has no figure")
    panels.sort(key=lambda panel: order_rank(panel.result))
    for first in range(0, len(panels), _MOST_PANELS):
        pages.append(Page("orders", partial(overview, panels[first : first + _MOST_PANELS])))
    return pages


def _numbered(path: Path, number: int, name: str) -> Path:
    """With the number, and as much of the name as the file system can spell."""
    encoding = sys.getfilesystemencoding()
    spellable = name.encode(encoding, "ignore").decode(encoding)
    slug = "-".join(re.findall(r"\w+", spellable))[:_NAME_CHARACTERS]
    return path.with_stem(f"{path.stem}-{number}-{slug}")


def _drawn(pages: list[Page]) -> Iterator[Figure]:
    for page in progress(pages, "plots"):
        figure = page.draw()
        yield figure
        plt.close(figure)
