"""The power of some tests against a stationary series that starts as far out as a real one."""

import math

import numpy as np
import pandas as pd

from mlroot.experiments.interface import power

# Each series costs the robust test a bootstrap, so it sees only the first few.
_ROBUST_SERIES = 400
_ROBUST_RESAMPLES = 199


def from_its_own_start(y: pd.Series, seed: int, replications: int) -> pd.DataFrame:
    """Power against the Gaussian AR(1) that least squares fits to y, started at y's first value.

    The column `start` has that value's distance from the mean in standard deviations of the
    shocks, and `distance` in those of the process.
    """
    values = y.dropna().to_numpy()
    rho, intercept = np.polyfit(values[:-1], values[1:], 1)
    residuals = values[1:] - intercept - rho * values[:-1]
    mean = intercept / (1 - rho)
    start = round((values[0] - mean) / np.std(residuals, ddof=2), 2)

    robust = {"name": "robust", "replications": min(_ROBUST_SERIES, replications)}
    table = power(
        nobs=len(values),
        rho=round(rho, 3),
        tests=["DF", "MLEp", robust, robust | {"trend": "c", "label": "robust-no-trend"}],
        start=start,
        replications=replications,
        resamples=_ROBUST_RESAMPLES,
        rng=seed,
    )
    return table.assign(start=start, distance=start * math.sqrt(1 - rho**2))
