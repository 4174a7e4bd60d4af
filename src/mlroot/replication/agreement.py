"""The paper's check that simulated p-values agree with the response surface."""

from itertools import product

import pandas as pd

from mlroot.inference.single import mle_test
from mlroot.simulation.innovations import Normal
from mlroot.simulation.processes.autoregression import Autoregression
from mlroot.simulation.streams import stream
from mlroot.unitroot.mle import Method

_METHODS: tuple[Method, ...] = ("surface", "monte-carlo", "bootstrap")


def pvalues_by_method(
    seed: int, lengths: list[int], rho: list[float], series: int, resamples: int
) -> pd.DataFrame:
    """A row for each Gaussian series, with its p-value by each method."""
    rows = []
    for nobs, root, number in product(lengths, rho, range(series)):
        rng = stream(seed, "agreement", nobs, root, number)
        y = Autoregression(rho=root).simulate(rng, Normal(), (nobs, 1))
        row = {"nobs": nobs, "rho": root, "resamples": resamples}
        for method in _METHODS:
            row[method] = mle_test(y, method=method, replications=resamples, rng=rng).pvalue
        rows.append(row)
    return pd.DataFrame(rows)
