"""Runs a power study: simulate, test, count."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, groupby
from typing import Any

import numpy as np
import pandas as pd

from mlroot.experiments.contenders import Sample, find_test
from mlroot.experiments.study import ENVELOPE, Study
from mlroot.inference.pvalues import exact
from mlroot.inference.pvalues.persistence import covering_gaps
from mlroot.inference.pvalues.resampling import rejecting_ranks
from mlroot.simulation.process import Process
from mlroot.simulation.streams import blocks, stream
from mlroot.support import plugins
from mlroot.support.progress import progress

_NULL_KEPT = 100_000  # null scores held for the size adjustment, which bounds memory


def run_cells(study: Study, cells: Sequence[Process], seed: int) -> pd.DataFrame:
    """A row for each cell and test. A cell's numbers do not depend on the other cells."""
    rows = []
    for (law, nobs), group in groupby(progress(cells, "cells"), lambda c: (c.law, c.nobs)):
        null = _scores(study, Process(nobs, 1.0, law, study.start, study.drift), seed)
        kept: list[np.ndarray] = []
        for block in null:
            kept.append(block)
            if len(kept) * kept[0].shape[1] >= _NULL_KEPT:
                break
        ranked = [np.sort(row[np.isfinite(row)]) for row in np.hstack(kept)]
        for cell in group:
            scores = chain(kept, null) if cell.rho == 1 else _scores(study, cell, seed)
            rows += _summarise(study, cell, scores, ranked)
    return pd.DataFrame(rows)


def _simulated(study: Study) -> list[Any]:
    return [name for name in study.tests if name != ENVELOPE]


def _scores(study: Study, cell: Process, seed: int) -> Iterator[np.ndarray]:
    """Block by block, a row of scores for each test and a last row with the estimates of rho."""
    tests, design = [find_test(name) for name in _simulated(study)], study.design(cell.nobs)
    for block, count in enumerate(blocks(study.replications, cell.steps())):
        labels = (seed, "power", cell.law.label(), cell.nobs, cell.rho, block)
        with np.errstate(all="ignore"):  # what overflows turns NaN, and is counted
            y = cell.simulate(stream(*labels), count)
            size = np.abs(y).max(axis=0)
            y = y / np.where((size > 1e50) | (size < 1e-50), size, 1)  # squares stay finite
            sample = Sample(y, design, labels)
            scores = np.array([*(test.score(sample) for test in tests), sample.mle.rho])
        yield scores


def _summarise(
    study: Study, cell: Process, scores: Iterator[np.ndarray], null: list[np.ndarray]
) -> list[dict[str, Any]]:
    names, design = _simulated(study), study.design(cell.nobs)
    critical = [find_test(name).critical_value(design) for name in names]
    limits = None
    if study.interval:
        limits = covering_gaps(cell.rho, cell.nobs, study.trend, study.interval)
    counts, covered = np.zeros((len(names), 5)), np.zeros(2)
    for block in scores:
        for place, row in enumerate(block[:-1]):
            row = row[np.isfinite(row)]
            adjusted = _adjusted_rejections(row, null[place], study.level)
            counts[place] += len(row), np.sum(row <= critical[place]), *adjusted
        if limits:
            gaps = 1 - block[-1]
            covered += np.isfinite(gaps).sum(), np.sum((limits[0] <= gaps) & (gaps <= limits[1]))
    rows = []
    for name in study.tests:
        row = {"nobs": cell.nobs, "rho": cell.rho, "innovation": cell.law.label()}
        row["test"] = plugins.name_of(name)
        if name == ENVELOPE:
            row |= _envelope(study, cell)
        else:
            row |= _rates(study.replications, *counts[names.index(name)])
        if limits:
            row["coverage_pct"], row["coverage_se_pct"] = _percent(covered[1], covered[0])
        rows.append(row)
    return rows


def _adjusted_rejections(scores: np.ndarray, null: np.ndarray, level: float) -> list[float]:
    """Rejections against the null's own quantile, and against it moved by a standard error.

    A tie with the critical value rejects in proportion, as a randomised test would.
    """
    rank = rejecting_ranks(level, len(null))
    if not rank:
        return [math.nan] * 3
    error, found = round(math.sqrt(len(null) * level * (1 - level))), []
    for each in np.clip([rank, rank - error, rank + error], 1, len(null)):
        value = null[each - 1]
        below, through = np.searchsorted(null, value), np.searchsorted(null, value, "right")
        share = (each - below) / (through - below)
        found.append(np.count_nonzero(scores < value) + share * np.count_nonzero(scores == value))
    return found


def _rates(
    replications: int, valid: float, rejected: float, adjusted: float, low: float, high: float
) -> dict[str, Any]:
    power, error = _percent(rejected, valid)
    adjusted_power, adjusted_error = _percent(adjusted, valid)
    return {
        "power_pct": power,
        "se_pct": error,
        "adjusted_pct": adjusted_power,
        "adjusted_se_pct": math.hypot(adjusted_error, 50 * (high - low) / max(valid, 1)),
        "replications": replications,
        "failed": replications - int(valid),
    }


def _envelope(study: Study, cell: Process) -> dict[str, Any]:
    power = 100 * exact.envelope(cell.nobs, cell.rho, study.level, study.trend, study.start)
    rates = {"power_pct": power, "se_pct": 0.0, "adjusted_pct": power, "adjusted_se_pct": 0.0}
    return {**rates, "replications": 0, "failed": 0}


def _percent(count: float, total: float) -> tuple[float, float]:
    """A rate and its binomial standard error."""
    if not total:
        return math.nan, math.nan
    return 100 * count / total, 100 * math.sqrt(count * (total - count) / total**3)
