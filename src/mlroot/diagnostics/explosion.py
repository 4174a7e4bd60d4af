"""A quick screen for an explosive episode, whose work is linear in the length.

It is the GSADF statistic on windows of a few lengths only, from running sums. Two things keep it
from firing on every other real series. A ratio counts only if it holds for a few dates, which a
crash of one or two periods does not. And the highest is deflated if the changes are persistent.
"""

from typing import NamedTuple

import numpy as np

from mlroot.unitroot.explosive import SHORTEST, usual_window

_LENGTHS = 8  # of windows, in a geometric series from the usual least one to the whole sample
_DATES_HELD = 3
_CRITICAL_RATIO = 2.8
_CRITICAL_RATIO_WITH_DRIFT = 4.0  # a drift moves the ratios from Dickey and Fuller's law to a normal
_EVIDENT_DRIFT = 2  # standard errors of the mean change
_LEAST_VARIATION = 1e-12  # of a running sum; a window with less has only rounding error


class Window(NamedTuple):
    """Its first and last observations, and its Dickey-Fuller t ratio."""

    ratio: float
    first: int
    last: int


def explosive_window(y: np.ndarray) -> Window | None:
    """The window in which the series is most clearly explosive, if there is one."""
    if len(y) < SHORTEST:
        return None
    level, change = y[:-1] - y[0], np.diff(y)
    products = np.array([level, change, level**2, level * change, change**2])
    sums = np.pad(products.cumsum(axis=1), [(0, 0), (1, 0)])
    lengths = np.geomspace(usual_window(len(y)), len(y) - _DATES_HELD, _LENGTHS).astype(int)
    window = max(_best_window(sums, rows) for rows in lengths.tolist())
    if window.ratio <= _CRITICAL_RATIO:
        return None
    phi = max(_persistence_of_changes(y, window), 0)
    deflated = window.ratio * np.sqrt((1 - phi) / (1 + phi))  # by the long-run standard deviation
    drifts = abs(change.mean()) > _EVIDENT_DRIFT * change.std() / np.sqrt(len(change))
    critical = _CRITICAL_RATIO_WITH_DRIFT if drifts else _CRITICAL_RATIO
    return window if deflated > critical else None


def _best_window(sums: np.ndarray, rows: int) -> Window:
    """Among those of so many rows, by the least of its ratio and those of the next few."""
    ratios = _ratios(sums, rows)
    held = np.lib.stride_tricks.sliding_window_view(ratios, _DATES_HELD).min(axis=1)
    first = int(held.argmax())
    return Window(float(held[first]), first, first + rows + _DATES_HELD - 1)


def _ratios(sums: np.ndarray, rows: int) -> np.ndarray:
    """The t ratio of the change on the level in each window, or zero where it stands still."""
    level, change, level_squares, cross, change_squares = sums[:, rows:] - sums[:, :-rows]
    level_squares -= level**2 / rows
    cross -= level * change / rows
    change_squares -= change**2 / rows
    level_rounding, change_rounding = _LEAST_VARIATION * sums[[2, 4], rows:]
    varies = (level_squares > level_rounding) & (change_squares > change_rounding)
    with np.errstate(all="ignore"):
        residual_squares = np.maximum(change_squares - cross**2 / level_squares, change_rounding)
        ratios = cross * np.sqrt((rows - 2) / (level_squares * residual_squares))
    return np.where(varies, ratios, 0)


def _persistence_of_changes(y: np.ndarray, window: Window) -> float:
    """The first autocorrelation of the changes, less what the window's regression explains."""
    change = np.diff(y)
    inside = slice(window.first, window.last)
    level = y[inside] - y[inside].mean()
    slope = (level @ change[inside]) / (level @ level)
    residuals = np.zeros(len(change))
    residuals[inside] = change[inside] - change[inside].mean() - slope * level
    outside = np.r_[: window.first, window.last : len(change)]
    if len(outside):
        residuals[outside] = change[outside] - change[outside].mean()
    squares = residuals @ residuals
    is_exact = squares <= _LEAST_VARIATION * (change @ change)
    return 0.0 if is_exact else float(residuals[1:] @ residuals[:-1] / squares)
