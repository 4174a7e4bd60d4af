"""The fast path of `screen`: ordinary columns of one length, tested as one block.

Its plain version is the test of each column alone, which also takes every column left out here.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mlroot.diagnostics.patterns import rejection_survives_lags
from mlroot.diagnostics.verdict import BlockVerdicts, block_verdicts
from mlroot.distributions.null import PValueSource
from mlroot.sample.series import MIN_NOBS
from mlroot.sample.terms import Terms
from mlroot.sample.trends import Trend
from mlroot.support.errors import InputError
from mlroot.support.progress import cores, in_threads
from mlroot.support.sharing import sharing
from mlroot.unitroot.base import UnitRootTest

_LEAST_BEND = 1e-9  # of a series' size; with less it may be constant or straight
_SMALLEST, _LARGEST = 1e-50, 1e50  # between them no product of sums overflows or underflows
_NEARLY_ALTERNATING = -0.999  # a rho at or below it may have no proper maximum
_BLOCK_VALUES = 700_000  # enough that the many small steps for each block cost little
_UFUNC_BUFFER = 128  # values; with a longer one, NumPy copies short series into it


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
        group = _SameLength(rows, starts, terms)
        try:
            tested = _test_group(test, group, np.flatnonzero(lengths == nobs), seed, verdict_level)
        except InputError:  # the plain path gives each series the message
            continue
        result = _joined(tested)
        if result.verdicts and verdict_level:
            rejects = result.figures["pvalue"] <= verdict_level  # a q-value is no lower
            is_firm = result.verdicts.stationary_if_rejected
            in_doubt = rejects & ~is_firm
            is_firm[in_doubt] = group.rejections_survive_lags(result.positions[in_doubt])
        yield result


class _SameLength(NamedTuple):
    """The rows, the position at which each starts, and the terms of those of one length."""

    rows: np.ndarray
    starts: np.ndarray
    terms: Terms

    def in_blocks(self, members: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Yield some of these positions at a time, and their series as columns."""
        windows = np.lib.stride_tricks.sliding_window_view(self.rows, self.terms.nobs, axis=1)
        if not len(members):
            return
        count = math.ceil(len(members) * self.terms.nobs / _BLOCK_VALUES)
        if count > 1:
            count += count % 2  # so that two cores, or four, finish together
        for positions in np.array_split(members, min(count, len(members))):
            neighbours = self.rows[positions[0] : positions[-1] + 1]
            is_whole = neighbours.shape == (len(positions), self.terms.nobs)
            if is_whole and neighbours.flags.c_contiguous:  # as in most tables; it spares a copy
                yield positions, neighbours.T
            else:
                yield positions, windows[positions, self.starts[positions]].T

    def rejections_survive_lags(self, positions: np.ndarray) -> list[bool]:
        survives = []
        for _, y in self.in_blocks(positions):
            survives += rejection_survives_lags(y, self.terms, lags=0).tolist()
        return survives


def _test_group(
    test: UnitRootTest,
    group: _SameLength,
    members: np.ndarray,
    seed: int,
    verdict_level: float | None,
) -> list[BlockResult]:
    """Test the series at these positions, a block at a time and on all cores."""

    def test_block(block: tuple[np.ndarray, np.ndarray]) -> BlockResult:
        positions, y = block
        with sharing(y), np.errstate(all="ignore"):
            np.setbufsize(_UFUNC_BUFFER)  # until the end of errstate
            return _test_block(test, y, positions, group.terms, seed, verdict_level)

    # Only a tabulated distribution is shared: threads would each simulate their own.
    has_several = len(members) * group.terms.nobs > 2 * _BLOCK_VALUES
    workers = cores() if verdict_level and has_several else 0
    return list(in_threads(test_block, group.in_blocks(members), workers))


def _joined(results: list[BlockResult]) -> BlockResult:
    """The results of several blocks of one length, as one."""
    first = results[0]
    positions = np.concatenate([result.positions for result in results])
    figures = {
        name: np.concatenate([result.figures[name] for result in results]) for name in first.figures
    }
    verdicts = [result.verdicts for result in results if result.verdicts]
    joined_verdicts = BlockVerdicts(*np.concatenate(verdicts, axis=1)) if verdicts else None
    return BlockResult(positions, figures, first.source, joined_verdicts)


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
        verdicts = block_verdicts(tested, terms, figures["rho"], verdict_level)
    return BlockResult(positions[is_tested], figures, distribution.source, verdicts)


def _is_ordinary(y: np.ndarray) -> np.ndarray:
    """Whether each column is far from constant, straight, overflowing and underflowing."""
    bend = np.abs(np.diff(y[:MIN_NOBS], 2, axis=0)).max(axis=0)
    size = np.maximum(np.abs(y[0]), np.abs(y[-1]))
    return (bend > _LEAST_BEND * size + _SMALLEST) & (bend + size < _LARGEST)
