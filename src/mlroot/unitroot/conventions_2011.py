"""The three tests as the authors computed Table 1: with a constant, at 1%, 5% or 10%.

The published surfaces and Fuller's table are inputs here. See docs/replication.md.
"""

import csv
from bisect import bisect_right

import numpy as np

from mlroot.estimation.ar1 import Real, Statistic
from mlroot.support.project import ROOT

# Fuller's table for the t ratio with a constant. R's urca steps to the next column at these n - 1.
_STEPS = (25, 50, 100, 250, 500)
_FULLER = {
    0.01: (-3.75, -3.58, -3.51, -3.46, -3.44, -3.43),
    0.05: (-3.00, -2.93, -2.89, -2.88, -2.87, -2.86),
    0.1: (-2.63, -2.60, -2.58, -2.57, -2.57, -2.57),
}
LEVELS = tuple(_FULLER)


def pivotal(stat: Real, nobs: int) -> Real:
    """The pivotal statistic with divisor n - 2, from the one with n - 3."""
    return stat * np.sqrt((nobs - 2) / (nobs - 3))


def fuller_critical_value(level: float, nobs: int) -> float:
    return _FULLER[level][bisect_right(_STEPS, nobs - 1)]


def published_thetas(statistic: Statistic, level: float) -> list[str]:
    """As printed, so that their last digit is known."""
    lines = (ROOT / "data/published/surfaces.csv").read_text("utf-8").splitlines()
    return next(r[2:5] for r in csv.reader(lines[1:]) if (r[0], float(r[1])) == (statistic, level))


def published_critical_value(statistic: Statistic, level: float, nobs: Real) -> Real:
    return sum(float(theta) / nobs**k for k, theta in enumerate(published_thetas(statistic, level)))
