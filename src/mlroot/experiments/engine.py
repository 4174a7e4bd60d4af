"""Runs a power study: simulate, test, count."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from mlroot.experiments.cells import Cell, Row
from mlroot.experiments.store import Store
from mlroot.experiments.tally import NO_CUTOFFS, RATES, Cutoff, Tally
from mlroot.experiments.trials import Trial
from mlroot.simulation.model import Block
from mlroot.support.progress import progress
from mlroot.support.sharing import sharing

COVERAGE = ["coverage_pct", "coverage_se_pct"]


def run_cells(cells: Sequence[Cell], store: Store) -> pd.DataFrame:
    """The figures of each cell's rows. They do not depend on the other cells or tests."""
    critical_scores: dict[str, float] = {}  # by setup, since one may take a simulation
    for group in progress(store.lacking(cells), "cells"):
        trials = [trial for trial in group if trial not in store]  # another job may have done some
        tallies = {}
        for trial in trials:
            if trial.is_simulated:
                tallies[trial] = _empty_tally(trial, store, critical_scores)
            else:
                store[trial] = trial.exact_record()
        if tallies:
            _count_rejections(tallies, store.seed)
        for trial, tally in tallies.items():
            store[trial] = trial.reported(tally.record())
    return pd.DataFrame([_figures(row, cell, store) for cell in cells for row in cell.results])


def labelled(cells: Sequence[Cell], figures: pd.DataFrame) -> pd.DataFrame:
    """The table of results. Names come from the cells, since CSV would read "1" as a number."""
    names = pd.DataFrame([row for cell in cells for row in cell.rows()])
    table = names.join(figures[[key for key in RATES + COVERAGE if key in figures]])
    if not all(cell.rho_tells_its_null for cell in cells):
        table["hypothesis"] = [row.hypothesis for cell in cells for row in cell.results]
    return table


def by_series(cells: Sequence[Cell]) -> list[Cell]:
    """Cells that differ only in what the tests are told come together, to share a job."""
    groups = defaultdict(list)
    for cell in cells:
        groups[cell.model.key].append(cell)
    return [cell for group in groups.values() for cell in group]


def in_order(cells: Sequence[Cell], figures: pd.DataFrame) -> pd.DataFrame:
    """Figures that were run `by_series`, back in the order of the cells."""
    position = {cell: number for number, cell in enumerate(cells)}
    positions = [position[cell] for cell in by_series(cells) for _ in cell.results]
    return figures.iloc[np.argsort(positions, kind="stable")].reset_index(drop=True)


def _empty_tally(trial: Trial, store: Store, critical_scores: dict[str, float]) -> Tally:
    setup_key = repr(trial.setup)
    if setup_key not in critical_scores:
        critical_scores[setup_key] = trial.critical_score()
    cutoffs: list[Cutoff] | None
    if trial.needs_null:
        cutoffs = [Cutoff(*cutoff) for cutoff in store[trial.under_null()]["cutoffs"]]
    elif trial.null_model is None:
        cutoffs = NO_CUTOFFS
    else:
        cutoffs = None  # it is under the null, and finds its own
    return Tally(critical_scores[setup_key], trial.setup.level, cutoffs)


def _count_rejections(tallies: dict[Trial, Tally], seed: int) -> None:
    """Fill the tallies of trials on the same series, in one pass over them."""
    any_trial = next(iter(tallies))
    most_tested = max(trial.tested for trial in tallies)
    done = 0
    for block in any_trial.model.blocks(seed, any_trial.drawn):
        count = block.y.shape[1]
        same_view = defaultdict(list)  # the trials that see the same rows and columns of it
        for trial in tallies:
            if trial.tested > done:
                columns = min(count, trial.tested - done)
                same_view[trial.setup.missing, columns].append(trial)
        for (_, columns), trials in same_view.items():
            for trial, scores in _scores(trials, block, columns).items():
                tallies[trial].add(scores)
        done += count
        if done >= most_tested:
            break


def _scores(trials: list[Trial], block: Block, columns: int) -> dict[Trial, np.ndarray]:
    """Each trial's scores on the first columns of a block. One set serves every level."""
    y = trials[0].setup.observed(block.y[:, :columns])
    by_scoring = {}
    with sharing(y), np.errstate(all="ignore"):  # what overflows turns NaN, and is counted
        for trial in trials:
            if trial.setup.scoring_key not in by_scoring:
                by_scoring[trial.setup.scoring_key] = trial.setup.scores(y, block.labels)
    return {trial: by_scoring[trial.setup.scoring_key] for trial in trials}


def _figures(row: Row, cell: Cell, store: Store) -> dict[str, Any]:
    if row.trial:
        record = store[row.trial]
    else:
        record = {"power_pct": row.quoted_pct, "replications": 0, "failed": 0}
    figures = {key: record.get(key, math.nan) for key in RATES}
    if cell.interval:
        coverage = store[cell.interval]
        figures["coverage_pct"] = coverage["power_pct"]
        figures["coverage_se_pct"] = coverage["se_pct"]
    return figures
