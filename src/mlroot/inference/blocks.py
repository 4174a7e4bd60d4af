"""The fast path of `screen`: ordinary columns of one length, tested as one block.

Its plain version is the test of each column alone, which also takes every column left out here.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mlroot.diagnostics.verdict import BlockVerdicts, block_verdicts
from mlroot.distributions.null import PValueSource
from mlroot.sample.series import MIN_NOBS
from mlroot.sample.terms import Terms
from mlroot.sample.trends import Trend
from mlroot.simulation.streams import blocks
from mlroot.support.errors import InputError
from mlroot.support.sharing import sharing
from mlroot.unitroot.base import UnitRootTest

_LEAST_BEND = 1e-9  # of a series' size; with less it may be constant or straight
_SMALLEST, _LARGEST = 1e-50, 1e50  # between them no product of sums overflows or underflows
_NEARLY_ALTERNATING = -0.999  # a rho at or below it may have no proper maximum


class BlockResult(NamedTuple):
    """The series that were tested, by their position in the input, and an array per column."""

    positions: np.ndarray
    figures: dict[str, np.ndarray]
    source: PValueSource
    verdicts: BlockVerdicts | None


def test_in_blocks(
    test: UnitRootTest, rows: np.ndarray, trend: Trend, seed: int, verdict_level: float | None
) -> Iterator[BlockResult]:
    """Test the rows of an array of shape (series, dates), which may have NaN at either end.

    `verdict_level` is None for a test that gives no verdict.
    """
    starts, lengths = _observed_spans(rows)
    for nobs in np.unique(lengths[lengths >= MIN_NOBS]).tolist():
        terms = Terms(nobs, trend)
        windows = np.lib.stride_tricks.sliding_window_view(rows, nobs, axis=1)
        remaining = np.flatnonzero(lengths == nobs)
        for count in blocks(len(remaining), nobs):
            positions, remaining = np.split(remaining, [count])
            y = windows[positions, starts[positions]].T
            try:
                with sharing(y), np.errstate(all="ignore"):
                    block = _test_block(test, y, positions, terms, seed, verdict_level)
            except InputError:  # the plain path gives each series the message
                break
            yield block


def _observed_spans(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The position of each row's first value, and the length from there to its last."""
    starts = np.zeros(len(rows), int)
    lengths = np.full(len(rows), rows.shape[1])
    is_ragged = np.isnan(rows[:, 0]) | np.isnan(rows[:, -1])
    is_present = ~np.isnan(rows[is_ragged])
    starts[is_ragged] = is_present.argmax(axis=1)
    lengths[is_ragged] -= starts[is_ragged] + is_present[:, ::-1].argmax(axis=1)
    return starts, lengths


def _test_block(
    test: UnitRootTest,
    y: np.ndarray,
    positions: np.ndarray,
    terms: Terms,
    seed: int,
    verdict_level: float | None,
) -> BlockResult:
    test.check(terms)
    statistics = test.compute(y, terms)
    stat, lags, rho = np.broadcast_arrays(statistics.value, statistics.lags, statistics.rho)
    is_tested = _is_ordinary(y) & np.isfinite(stat) & ~(rho <= _NEARLY_ALTERNATING)
    # The test does not resample, so any series gives the same distribution.
    distribution = test.null_distribution(y[:, 0], terms, seed)
    figures = {
        "stat": stat[is_tested],
        "pvalue": distribution.pvalue(stat[is_tested]),
        "rho": rho[is_tested],
        "nobs": np.full(is_tested.sum(), terms.nobs),
        "lags": lags[is_tested],
    }
    verdicts = None
    if verdict_level is not None:
        tested = y if is_tested.all() else y[:, is_tested]
        verdicts = block_verdicts(tested, terms, figures["rho"], figures["pvalue"], verdict_level)
    return BlockResult(positions[is_tested], figures, distribution.source, verdicts)


def _is_ordinary(y: np.ndarray) -> np.ndarray:
    """Whether each column is far from constant, straight, overflowing and underflowing."""
    bend = np.abs(np.diff(y[:MIN_NOBS], 2, axis=0)).max(axis=0)
    size = np.maximum(np.abs(y[0]), np.abs(y[-1]))
    return (bend > _LEAST_BEND * size + _SMALLEST) & (bend + size < _LARGEST)
