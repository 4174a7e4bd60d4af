"""The edge in power of MLEp over MLEn at equal size, with the error of that paired difference.

For one law and length, the edge is

    D = mean over the stationary roots of [P(MLEp <= c_p) - P(MLEn <= c_n)],

where c_p and c_n are the tests' own 5% quantiles under the null. Both tests see the same series
and nearly always agree, so the standard errors of the two rates would overstate that of D several
times. And the roots share c_p and c_n, so their errors are not independent. A bootstrap that
resamples whole series, null ones included, allows for both.
"""

import math

import numpy as np
import pandas as pd

from mlroot.estimation.statistics import mle_statistics
from mlroot.experiments.summarise import NULL_STATISTICS_KEPT
from mlroot.replication.claims.claim import NotApplicable, Run
from mlroot.replication.claims.table1 import ALTERNATIVES, NOMINAL_PCT, authors_cells
from mlroot.sample.terms import Terms
from mlroot.simulation.innovations import Law
from mlroot.simulation.processes.autoregression import Autoregression
from mlroot.simulation.streams import stream

_COLUMNS = ["innovation", "nobs", "edge", "se"]
_RESAMPLES = 200
# The variance of D is inversely proportional to the series in a cell, so a smaller pilot of new
# series gives it, at a fraction of the cost of the study.
_FEWEST_IN_PILOT = 1000
_MOST_IN_PILOT = 5000


def pivotal_edges(run: Run) -> pd.DataFrame:
    """A row for each law and length of the paper, or none if the run lacks some of its cells."""
    try:
        pivotal = authors_cells(run, "MLEp-2011", rho=ALTERNATIVES)
        normalized = authors_cells(run, "MLEn-2011", rho=ALTERNATIVES)
    except NotApplicable:
        return pd.DataFrame(columns=_COLUMNS)
    cells = pivotal.merge(normalized, on=["innovation", "nobs", "rho"], suffixes=("_p", "_n"))
    laws = {law.name(): law for law in run.study.innovations}
    rows = []
    for (law, nobs), group in cells.groupby(["innovation", "nobs"], sort=False):
        edge = (group["adjusted_pct_p"] - group["adjusted_pct_n"]).mean()
        replications = group[["replications_p", "replications_n"]].to_numpy().min()
        error = paired_error(laws[law], int(nobs), replications, run.settings["seed"])
        rows.append([law, nobs, edge, error])
    return pd.DataFrame(rows, columns=_COLUMNS)


def paired_error(law: Law, nobs: int, replications: int, seed: int) -> float:
    """The standard error of D, in points, in a study with so many series in each cell."""
    rng = stream(seed, "pivotal edge", law.name(), nobs)
    pilot = int(np.clip(replications, _FEWEST_IN_PILOT, _MOST_IN_PILOT))

    def resampled_statistics(rho: float) -> np.ndarray:
        """MLEp and MLEn of resampled series, of shape (2, resamples, pilot)."""
        y = Autoregression(rho=rho).simulate(rng, law, (nobs, pilot))
        fit = mle_statistics(y, Terms(nobs, "c"), 0)
        chosen = rng.integers(pilot, size=(_RESAMPLES, pilot))
        return np.array([fit.pivotal[chosen], fit.normalized[chosen]])

    critical_values = np.quantile(resampled_statistics(1), NOMINAL_PCT / 100, axis=2, keepdims=True)
    edges = []
    for rho in ALTERNATIVES:
        rejects = resampled_statistics(rho) <= critical_values
        pivotal_power, normalized_power = 100 * rejects.mean(axis=2)
        edges.append(pivotal_power - normalized_power)
    error_of_pilot = np.mean(edges, axis=0).std(ddof=1)
    # A larger study takes its critical values from no more null series than this.
    return error_of_pilot * math.sqrt(pilot / min(replications, NULL_STATISTICS_KEPT))
