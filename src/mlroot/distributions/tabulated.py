"""A null distribution known through a table of its quantiles."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mlroot.distributions.null import NullDistribution, PValueSource
from mlroot.estimation.ar1 import Real


@dataclass(frozen=True, eq=False)
class QuantileTable(NullDistribution):
    """Straight lines join the rows. `levels` rise, so a right-tailed test's `quantiles` fall."""

    levels: Sequence[float] | np.ndarray
    quantiles: Sequence[float] | np.ndarray
    description: str
    method: str = "table"

    @property
    def source(self) -> PValueSource:
        return PValueSource(
            self.method,
            self.description,
            smallest_pvalue=float(self.levels[0]),
            largest_pvalue=float(self.levels[-1]),
        )

    def pvalue(self, stat: Real) -> Real:
        """Past the last row it is a hair above that level, at which it must not reject."""
        sign = np.sign(self.quantiles[-1] - self.quantiles[0])
        past_the_end = np.nextafter(self.levels[-1], 1)
        rising = sign * np.asarray(self.quantiles)
        return np.interp(sign * stat, rising, self.levels, right=past_the_end)

    def critical_value(self, level: float) -> float:
        return float(np.interp(level, self.levels, self.quantiles))
