"""`--plot`: a figure for each series, or one overview of their orders."""

import re
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from mlroot import IntegrationOrder
from mlroot.cli.outcome import Outcome
from mlroot.support.progress import progress

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_PANELS = 160  # on one page of the overview

Page = tuple[str, Callable[[], "Figure"]]


def save(tested: list[Outcome], path: Path) -> list[str]:
    """Write a PDF with a page for each figure, or else a file for each, and say which."""
    import matplotlib

    matplotlib.use("agg")  # no window, and so no need of a display
    from mlroot.report.fonts import Lettering
    from mlroot.report.plots import styled

    pages, paths = _pages(tested), [path]
    if path.suffix.lower() == ".pdf":
        from matplotlib.backends.backend_pdf import PdfPages

        with PdfPages(path) as document:
            for figure in _drawn(pages):
                document.savefig(figure)
    else:
        if len(pages) > 1:
            paths = [_numbered(path, i, name) for i, (name, _) in enumerate(pages, 1)]
        for figure, target in zip(_drawn(pages), paths, strict=True):
            figure.savefig(target, dpi=200)
    written = str(path) if len(paths) == 1 else f"{len(paths)} files, {paths[0]} to {paths[-1]}"
    with styled():
        note = Lettering.of([each.label for each in tested]).note
    return [f"wrote {written}", *([note] if note else [])]


def _pages(tested: list[Outcome]) -> list[Page]:
    pages: list[Page] = []
    orders = []
    for each in tested:
        if isinstance(each.result, IntegrationOrder):
            orders.append((each.series, each.result))
        else:
            pages.append((each.series.name, each.result.plot))
    if orders:
        from mlroot.cli.overview import overview

        orders.sort(key=lambda pair: (pair[1].order is None, pair[1].order))
        starts = range(0, len(orders), _MOST_PANELS)
        pages = [("orders", partial(overview, orders[i : i + _MOST_PANELS])) for i in starts]
    return pages


def _numbered(path: Path, number: int, name: str) -> Path:
    """With as much of the name as the file system can spell."""
    name = name.encode(sys.getfilesystemencoding(), "ignore").decode(sys.getfilesystemencoding())
    slug = "-".join(re.findall(r"\w+", name))[:40]
    return path.with_stem(f"{path.stem}-{number}-{slug}")


def _drawn(pages: list[Page]) -> Iterator["Figure"]:
    from matplotlib import pyplot

    for _, draw in progress(pages, "plots"):
        figure = draw()
        yield figure
        pyplot.close(figure)
