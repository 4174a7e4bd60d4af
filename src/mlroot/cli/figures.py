"""`--plot`: a figure for each series."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from mlroot.cli.outcome import Outcome
from mlroot.support.errors import InputError
from mlroot.support.progress import progress

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SUFFIXES = (".pdf", ".png", ".svg", ".jpg", ".jpeg", ".eps")


def check_target(path: Path) -> None:
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(f"--plot needs a file name that ends in one of {', '.join(_SUFFIXES)}")
    if not path.parent.is_dir():
        raise InputError(f"--plot: there is no folder {path.parent}")


def save(outcomes: list[Outcome], path: Path) -> str:
    """Write a PDF with a page for each series, or else a file for each, and say which."""
    if path.suffix.lower() == ".pdf":
        from matplotlib.backends.backend_pdf import PdfPages

        with PdfPages(path) as pages:
            for figure in _figures(outcomes):
                pages.savefig(figure)
        return str(path)
    paths = [path]
    if len(outcomes) > 1:
        slugs = ("-".join(re.findall(r"\w+", outcome.name))[:40] for outcome in outcomes)
        paths = [path.with_stem(f"{path.stem}-{i}-{slug}") for i, slug in enumerate(slugs, 1)]
    for figure, target in zip(_figures(outcomes), paths, strict=True):
        figure.savefig(target, dpi=200)
    return str(path) if len(paths) == 1 else f"{len(paths)} files, {paths[0]} to {paths[-1]}"


def _figures(outcomes: list[Outcome]) -> Iterator["Figure"]:
    import matplotlib

    matplotlib.use("agg")  # no window, and so no need of a display
    from matplotlib import pyplot

    for result in progress([outcome.result for outcome in outcomes if outcome.result], "plots"):
        figure = result.plot()
        yield figure
        pyplot.close(figure)
