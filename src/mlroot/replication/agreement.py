"""The paper's check that simulated p-values agree with the response surface."""

from itertools import product

import pandas as pd

from mlroot.simulation.innovations import Normal
from mlroot.simulation.process import Process
from mlroot.simulation.streams import stream
from mlroot.unitroot.mle import Method, mle_test

_METHODS: tuple[Method, ...] = ("surface", "monte-carlo", "bootstrap")


def pvalues_by_method(
    seed: int, lengths: list[int], rho: list[float], series: int, resamples: int
) -> pd.DataFrame:
    """A row for each Gaussian series, with its p-value by each method."""
    rows = []
    for nobs, root, number in product(lengths, rho, range(series)):
        rng = stream(seed, "agreement", nobs, root, number)
        y = Process(nobs, root, Normal()).simulate(rng, 1)
        found = [mle_test(y, method=m, replications=resamples, rng=rng).pvalue for m in _METHODS]
        rows.append([nobs, root, resamples, *found])
    return pd.DataFrame(rows, columns=["nobs", "rho", "resamples", *_METHODS])
