"""Runs the cells of a design: generate, analyse, summarise."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from mlroot.experiments.analyse import Analysis, analyse
from mlroot.experiments.design import Cell, to_simulate
from mlroot.experiments.estimates import Estimates, estimate_rows
from mlroot.experiments.generate import generate
from mlroot.experiments.store import Store
from mlroot.experiments.summarise import (
    NO_CUTOFFS,
    RATES,
    Cutoff,
    Figures,
    Rejections,
    Summary,
    WarpSpeedRejections,
    exact_figures,
)
from mlroot.support.errors import InputError
from mlroot.support.progress import progress

COVERAGE = ["coverage_pct", "coverage_se_pct"]


def run_cells(cells: Sequence[Cell], store: Store) -> pd.DataFrame:
    """The figures of each cell's rows. They do not depend on the other cells or tests."""
    critical_values = {}  # for all cells, since one may take a simulation
    for cell in progress(to_simulate(cells, store.has), "cells"):
        summaries = {}
        for analysis in cell.analyses:
            if store.has(cell, analysis):  # another job has done it meanwhile
                continue
            if not analysis.is_simulated:
                store.put(cell, analysis, exact_figures(analysis))
                continue
            judged = analysis.judging_key
            if judged not in critical_values:
                critical_values[judged] = analysis.critical_values(store.seed)
            summaries[analysis] = _summaries(cell, analysis, critical_values[judged], store)

        wanted = max((analysis.replications for analysis in summaries), default=0)
        for samples in generate(cell.dgp, store.seed, cell.replications, wanted):
            for analysis, statistics in analyse(summaries, samples).items():
                for summary in summaries[analysis]:
                    summary.add(statistics)

        for analysis in summaries:
            figures: Figures = {}
            for summary in summaries[analysis]:
                figures |= summary.figures()
            store.put(cell, analysis, figures)
    return pd.DataFrame([figures for cell in cells for figures in _figures_by_row(cell, store)])


def labelled(cells: Sequence[Cell], figures: pd.DataFrame) -> pd.DataFrame:
    """The table of results. Names come from the cells, since CSV would read "1" as a number."""
    names = pd.DataFrame([row for cell in cells for row in cell.rows()])
    table = names.join(figures[[key for key in RATES + COVERAGE if key in figures]])
    if not all(cell.rho_tells_its_null for cell in cells):
        table["hypothesis"] = [hypothesis for cell in cells for hypothesis in cell.hypotheses()]
    return table


def estimate_table(cells: Sequence[Cell], store: Store) -> pd.DataFrame:
    """A row for each estimate of each test, in cells that have been run."""
    rows = []
    for cell in cells:
        for analysis in cell.tests:
            for figures in estimate_rows(store.get(cell, analysis), cell.true_values):
                rows.append(cell.names | {"test": analysis.label} | figures)
    if not rows:
        raise InputError("estimates: every replication failed, so there are none to summarise")
    return pd.DataFrame(rows)


def save_draws(cells: Sequence[Cell], store: Store, target: Path) -> None:
    """Write every replication of cells that have been run to one Parquet file."""
    from mlroot.experiments.draws import join_draws  # loads Parquet

    kept = [(cell, analysis) for cell in cells for analysis in cell.tests if analysis.draws]
    names = [cell.names | {"test": analysis.label} for cell, analysis in kept]
    join_draws(names, [store.draws_file(cell, analysis) for cell, analysis in kept], target)


def by_series(cells: Sequence[Cell]) -> list[Cell]:
    """Cells that differ only in their analyses come together, to share a job."""
    groups = defaultdict(list)
    for cell in cells:
        groups[cell.dgp.key].append(cell)
    return [cell for group in groups.values() for cell in group]


def in_order(cells: Sequence[Cell], figures: pd.DataFrame) -> pd.DataFrame:
    """Figures that were run `by_series`, back in the order of the cells."""
    position = {cell: number for number, cell in enumerate(cells)}
    positions = [position[cell] for cell in by_series(cells) for _ in cell.rows()]
    return figures.iloc[np.argsort(positions, kind="stable")].reset_index(drop=True)


def _summaries(
    cell: Cell, analysis: Analysis, critical_values: list[float], store: Store
) -> list[Summary]:
    rejections = WarpSpeedRejections if analysis.warp_speed else Rejections
    cutoffs = _cutoffs_at_equal_size(cell, analysis, store)
    summaries: list[Summary] = [rejections(analysis, critical_values, cutoffs)]
    if analysis.estimates:
        summaries.append(Estimates(analysis.estimates))
    if analysis.draws:
        from mlroot.experiments.draws import Draws  # loads Parquet

        summaries.append(Draws(store.draws_file(cell, analysis), analysis.estimates))
    return summaries


def _cutoffs_at_equal_size(cell: Cell, analysis: Analysis, store: Store) -> list[Cutoff] | None:
    """None if the cell is under the null, and finds its own."""
    if analysis.null_dgp is None:
        return NO_CUTOFFS
    if not cell.needs_null(analysis):
        return None
    under_null = store.get(cell.under_null(analysis), analysis)
    return [Cutoff(*cutoff) for cutoff in under_null["cutoffs"]]


def _figures_by_row(cell: Cell, store: Store) -> Iterator[dict[str, float]]:
    rows = [store.get(cell, analysis) for analysis in cell.tests]
    rows += [{"power_pct": pct, "replications": 0, "failed": 0} for pct in cell.quoted.values()]
    coverage = {}
    if cell.interval:
        covered = store.get(cell, cell.interval)
        coverage = {"coverage_pct": covered["power_pct"], "coverage_se_pct": covered["se_pct"]}
    for figures in rows:
        yield {key: figures.get(key, math.nan) for key in RATES} | coverage
