"""The style of every figure, and saving one so that its bytes repeat."""

from importlib.resources import files
from pathlib import Path
from typing import Any

from matplotlib import pyplot as plt
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

REFERENCE_LINE: dict[str, Any] = {"color": "0.35", "linestyle": "--", "linewidth": 0.8}
_POSITION_DECIMALS = 3


def styled() -> Any:
    """A context, or a decorator, that applies the project's style."""
    return plt.style.context(str(files(__package__) / "mlroot.mplstyle"), after_reset=True)


@styled()
def save(figure: Figure, *paths: Path) -> None:
    """Write the figure without the date or Matplotlib's version, and close it."""
    _freeze_layout(figure)
    for path in paths:
        if path.suffix == ".pdf":
            metadata = {"CreationDate": None, "Creator": None, "Producer": None}
        else:
            metadata = {"Software": None}
        figure.savefig(path, metadata=metadata)
    plt.close(figure)


def _freeze_layout(figure: Figure) -> None:
    """Round the panels' positions, since the solver's last digits differ between processes."""
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    for axes in figure.axes:
        corners = axes.get_position().get_points()
        axes.set_position(Bbox(corners.round(_POSITION_DECIMALS)))
