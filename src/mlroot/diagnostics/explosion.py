"""A quick screen for an explosive episode, whose work is linear in the length.

It is the GSADF statistic on windows of a few lengths only, from running sums. Two things keep it
from firing on every other real series. A ratio counts only if it holds for a few dates, which a
crash of one or two periods does not. And the highest is deflated if the changes are persistent.
"""

from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

import numpy as np

from mlroot.unitroot.explosive import SHORTEST, usual_window

_LENGTHS = 8  # of windows, in a geometric series from the usual least one to the whole sample
_DATES_HELD = 3
_CRITICAL_RATIO = 2.8
_CRITICAL_RATIO_WITH_DRIFT = (
    4.0  # a drift moves the ratios from Dickey and Fuller's law to a normal
)
_EVIDENT = 2  # standard errors
_BLOCK_VALUES = 1 << 13  # so that the many arrays of a block stay in cache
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
    rows, held = max(_held_ratios(y), key=lambda pair: pair[1].max())
    first = int(held.argmax())
    window = Window(float(held[first]), first, first + rows + _DATES_HELD - 1)
    if window.ratio <= _CRITICAL_RATIO:
        return None
    phi = max(_persistence_of_changes(y, window), 0)
    deflated = window.ratio * np.sqrt((1 - phi) / (1 + phi))  # by the long-run standard deviation
    change = np.diff(y)
    drifts = abs(change.mean()) > _EVIDENT * change.std() / np.sqrt(len(change))
    critical = _CRITICAL_RATIO_WITH_DRIFT if drifts else _CRITICAL_RATIO
    return window if deflated > critical else None


def have_burst(rows: np.ndarray) -> np.ndarray:
    """Which of many series, all of which seem stationary, have an `explosive_window`.

    To seem so, a series must have come back: at once, which gives its changes heavy tails, or
    gradually, which makes them persistent. Only such series are searched. A row may have NaN at
    either end.
    """
    nobs = rows.shape[1]
    suspects = np.isnan(rows).any(axis=1)
    if nobs >= SHORTEST:
        unusual = np.flatnonzero(_have_unusual_changes(rows))
        size = max(_BLOCK_VALUES // nobs, 1)
        for first in range(0, len(unusual), size):
            block = unusual[first : first + size]
            for _, held in _held_ratios(np.ascontiguousarray(rows[block].T)):
                suspects[block] |= held.max(axis=0) > _CRITICAL_RATIO
    suspects[suspects] = [explosive_window(y[~np.isnan(y)]) is not None for y in rows[suspects]]
    return suspects


def _have_unusual_changes(rows: np.ndarray) -> np.ndarray:
    """Whether their kurtosis or their autocorrelation is evidently above that of normal noise."""
    d = np.diff(rows)
    count = d.shape[1]
    squares = d * d
    total = squares.sum(axis=1)
    kurtosis = count * np.einsum("ij,ij->i", squares, squares) / total**2
    autocorrelation = np.einsum("ij,ij->i", d[:, 1:], d[:, :-1]) / total
    scores = np.maximum((kurtosis - 3) / np.sqrt(24), autocorrelation) * np.sqrt(count)
    return scores > _EVIDENT


def _held_ratios(y: np.ndarray) -> Iterator[tuple[int, np.ndarray]]:
    """For each length, the least of the ratio of each window and those of the next few."""
    level, change = y[:-1] - y[0], np.diff(y, axis=0)
    sums = np.zeros((5, *y.shape))
    np.cumsum([level, change, level**2, level * change, change**2], axis=1, out=sums[:, 1:])
    lengths = np.geomspace(usual_window(len(y)), len(y) - _DATES_HELD, _LENGTHS).astype(int)
    for rows in lengths.tolist():
        ratios = _ratios(sums, rows)
        count = len(ratios) - _DATES_HELD + 1
        yield rows, reduce(np.minimum, (ratios[k : k + count] for k in range(_DATES_HELD)))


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
