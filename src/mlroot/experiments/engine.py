"""Runs a power study: simulate, test, count."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from mlroot.distributions import exact
from mlroot.distributions.resampling import rejecting_ranks
from mlroot.experiments.cells import Cell, Trial
from mlroot.experiments.contenders import ENVELOPE
from mlroot.experiments.samples import Sample
from mlroot.experiments.store import Record, Store
from mlroot.simulation.streams import blocks, stream
from mlroot.support.progress import progress

RATES = ["power_pct", "se_pct", "adjusted_pct", "adjusted_se_pct", "replications", "failed"]
COVERAGE = ["coverage_pct", "coverage_se_pct"]
_NULL_KEPT = 100_000  # null scores held for the size adjustment, which bounds memory


def run_cells(cells: Sequence[Cell], store: Store) -> pd.DataFrame:
    """The figures of each cell's rows. They do not depend on the other cells or tests."""
    for trials in progress(store.lacking(cells), "cells"):
        _run([trial for trial in trials if trial not in store], store)  # as another job's may be
    rows = []
    for cell in cells:
        found = [store[trial] for _, trial in cell.tests]
        found += [{"power_pct": p, "replications": 0, "failed": 0} for p in cell.quoted.values()]
        covered = [store[cell.interval][key] for key in RATES[:2]] if cell.interval else []
        for record in found:
            row = {key: record.get(key, math.nan) for key in RATES}
            rows.append(row | dict(zip(COVERAGE, covered, strict=False)))
    return pd.DataFrame(rows)


def labelled(cells: Iterable[Cell], figures: pd.DataFrame) -> pd.DataFrame:
    """The table of results. Names come from the cells, since CSV would read "1" as a number."""
    names = pd.DataFrame([row for cell in cells for row in cell.rows()])
    return names.join(figures[[key for key in RATES + COVERAGE if key in figures]])


def by_series(cells: Sequence[Cell]) -> list[Cell]:
    """Cells that differ only in what the tests are told come together, to share a job."""
    groups: dict[str, list[Cell]] = {}
    for cell in cells:
        groups.setdefault(repr(cell.process), []).append(cell)
    return [cell for group in groups.values() for cell in group]


def in_order(cells: Sequence[Cell], figures: pd.DataFrame) -> pd.DataFrame:
    """Figures that were run `by_series`, back in the order of the cells."""
    place = {id(cell): number for number, cell in enumerate(cells)}
    places = [place[id(cell)] for cell in by_series(cells) for _ in cell.rows()]
    return figures.iloc[np.argsort(places, kind="stable")].reset_index(drop=True)


def _run(trials: list[Trial], store: Store) -> None:
    """Trials on the same series, in one pass over them."""
    tallies = []
    for trial in trials:
        if trial.name == ENVELOPE:
            store[trial] = _envelope(trial)
        else:
            null = trial.under_null()
            tallies.append(_Tally(trial, None if null.key == trial.key else store[null]["cutoffs"]))
    if not tallies:
        return
    process, done = trials[0].process, 0
    for block, count in enumerate(blocks(trials[0].drawn, process.steps())):
        waiting = [tally for tally in tallies if tally.trial.tested > done]
        if not waiting:
            break
        labels = (store.seed, "power", process.law.name(), process.nobs, process.rho, block)
        with np.errstate(all="ignore"):  # what overflows turns NaN, and is counted
            y = process.simulate(stream(*labels), count)
            size = np.abs(y).max(axis=0)
            y = y / np.where((size > 1e50) | (size < 1e-50), size, 1)  # squares stay finite
            samples: dict[Any, Sample] = {}
            scores: dict[str, np.ndarray] = {}
            for tally in waiting:
                trial = tally.trial
                width = min(count, trial.tested - done)
                design = replace(trial.design, level=0.0)  # a score serves every level
                sample = samples.setdefault((design, width), Sample(y[:, :width], design, labels))
                if (key := repr((trial.name, trial.parameters, design, width))) not in scores:
                    scores[key] = tally.test.score(sample)
                tally.add(scores[key])
        done += count
    for tally in tallies:
        store[tally.trial] = tally.record()


class _Tally:
    """Counts one trial's rejections. Under the null, the first scores also give the cutoffs."""

    def __init__(self, trial: Trial, cutoffs: list[list[float]] | None) -> None:
        self.trial, self.test, self.cutoffs = trial, trial.test(), cutoffs
        self.critical = self.test.critical_value(trial.design)
        self.held: list[np.ndarray] = []
        self.counts = np.zeros(5)

    def add(self, scores: np.ndarray) -> None:
        self.held.append(scores)
        if self.cutoffs is not None or len(self.held) * len(self.held[0]) >= _NULL_KEPT:
            self._count()

    def record(self) -> Record:
        self._count()
        valid, rejected, adjusted, low, high = self.counts.tolist()
        adjusted_power, error = _percent(adjusted, valid)
        error = math.hypot(error, 50 * (high - low) / max(valid, 1))
        tested = self.trial.tested
        rates = [*_percent(rejected, valid), adjusted_power, error, tested, tested - int(valid)]
        return dict(zip(RATES, rates, strict=True)) | {"cutoffs": self.cutoffs}

    def _count(self) -> None:
        held, self.held = [scores[np.isfinite(scores)] for scores in self.held], []
        if self.cutoffs is None:
            self.cutoffs = _cutoffs(np.sort(np.concatenate(held)), self.trial.design.level)
        for scores in held:
            adjusted = [
                np.count_nonzero(scores < value) + share * np.count_nonzero(scores == value)
                for value, share in self.cutoffs
            ]
            self.counts += np.array([len(scores), np.sum(scores <= self.critical), *adjusted])


def _cutoffs(null: np.ndarray, level: float) -> list[list[float]]:
    """The null's own quantile, and that moved by a standard error each way.

    Each comes with the share of ties that reject, as in a randomised test.
    """
    rank = rejecting_ranks(level, len(null))
    if not rank:
        return [[math.nan, math.nan]] * 3
    error, found = round(math.sqrt(len(null) * level * (1 - level))), []
    for each in np.clip([rank, rank - error, rank + error], 1, len(null)):
        value = null[each - 1]
        below, through = np.searchsorted(null, value), np.searchsorted(null, value, "right")
        found.append([float(value), float((each - below) / (through - below))])
    return found


def _envelope(trial: Trial) -> Record:
    series, design = trial.process, trial.design
    assert isinstance(series.start, str)
    power = 100 * exact.envelope(series.nobs, series.rho, design.level, design.trend, series.start)
    return dict(zip(RATES, [power, 0.0, power, 0.0, 0, 0], strict=True))


def _percent(count: float, total: float) -> tuple[float, float]:
    """A rate and its binomial standard error."""
    if not total:
        return math.nan, math.nan
    return 100 * count / total, 100 * math.sqrt(count * (total - count) / total**3)
