"""A seasonal autoregression, whose root of one is the seasonal random walk."""

from typing import Literal, Self

import numpy as np
from pydantic import Field

from mlroot.simulation.innovations import Law
from mlroot.simulation.processes.base import STATIONARY, UNIT_ROOT, Process
from mlroot.simulation.samplers import Size, along_time
from mlroot.support.settings import Number, Whole

SEASONAL_UNIT_ROOT = "seasonal unit root"


class Seasonal(Process):
    """z[t] = rho z[t-S] + e[t] + theta e[t-S] for the period S, summed `differences` times.

    Before the sample z and e are zero, and with |rho| < 1 the first years are dropped until that
    is forgotten. The airline model has rho = 1, differences = 1, a negative theta, and errors with
    a negative `ma`.
    """

    kind: Literal["seasonal"] = "seasonal"
    period: Whole = Field(ge=2, le=1000)
    """The number of seasons."""
    rho: Number = 1.0
    theta: Number = Field(default=0.0, gt=-1, le=1)
    """The coefficient of the seasonal moving average."""
    differences: Whole = Field(default=0, ge=0, le=1)
    """The ordinary differences that it needs, beside any seasonal one."""

    def simulate(self, rng: np.random.Generator, law: Law, size: Size) -> np.ndarray:
        nobs, count = size
        past = self.presample(law)
        errors = law.draw(rng, (past + nobs, count), nobs)
        z = errors.copy()
        along_time(_add_last_year, z, errors, self.period, self.rho, self.theta)
        return z[past:].cumsum(axis=0) if self.differences else z[past:]

    def presample(self, law: Law) -> int:
        """Whole years, until the start has 1% of its weight or 200 years have passed."""
        if abs(self.rho) >= 1:
            return 0
        years = 1 + np.count_nonzero(abs(self.rho) ** np.arange(1, 200) > 0.01)
        return int(years) * self.period

    def satisfies(self, null: str) -> bool | None:
        has_unit_root = self.rho == 1 or self.differences > 0
        truths = {
            SEASONAL_UNIT_ROOT: self.rho == 1,
            UNIT_ROOT: has_unit_root,
            STATIONARY: abs(self.rho) < 1 and not has_unit_root,
        }
        return truths.get(null)

    def under(self, null: str) -> Self | None:
        if null == SEASONAL_UNIT_ROOT or (null == UNIT_ROOT and not self.differences):
            return self.with_parameters({"rho": 1})
        if null == STATIONARY:
            return self.with_parameters({"rho": 0, "differences": 0})
        return super().under(null)

    def check(self, law: Law, nobs: int) -> None:
        if abs(self.rho) > 1:
            raise ValueError(f"the seasonal process needs rho from -1 to 1; got {self.rho}")


def _add_last_year(z: np.ndarray, e: np.ndarray, period: int, rho: float, theta: float) -> None:
    """Replace each e[t] in z by z[t]."""
    for t in range(period, len(z)):
        z[t] += rho * z[t - period] + theta * e[t - period]
