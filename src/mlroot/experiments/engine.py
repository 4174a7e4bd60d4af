"""Runs the cells of a design: generate, analyse, summarise."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from mlroot.experiments.analyse import Analysis, analyse
from mlroot.experiments.design import Cell, to_simulate
from mlroot.experiments.generate import generate
from mlroot.experiments.store import Store
from mlroot.experiments.summarise import NO_CUTOFFS, RATES, Cutoff, Rejections, exact_figures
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
            cutoffs = _cutoffs_at_equal_size(cell, analysis, store)
            summaries[analysis] = Rejections(analysis, critical_values[judged], cutoffs)

        wanted = max((analysis.replications for analysis in summaries), default=0)
        for samples in generate(cell.dgp, store.seed, cell.replications, wanted):
            for analysis, statistics in analyse(summaries, samples).items():
                summaries[analysis].add(statistics)

        for analysis, summary in summaries.items():
            store.put(cell, analysis, summary.figures())
    return pd.DataFrame([figures for cell in cells for figures in _figures_by_row(cell, store)])


def labelled(cells: Sequence[Cell], figures: pd.DataFrame) -> pd.DataFrame:
    """The table of results. Names come from the cells, since CSV would read "1" as a number."""
    names = pd.DataFrame([row for cell in cells for row in cell.rows()])
    table = names.join(figures[[key for key in RATES + COVERAGE if key in figures]])
    if not all(cell.rho_tells_its_null for cell in cells):
        table["hypothesis"] = [hypothesis for cell in cells for hypothesis in cell.hypotheses()]
    return table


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
