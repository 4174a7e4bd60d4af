"""A null distribution known through a table of its quantiles."""

from dataclasses import dataclass

import numpy as np

from mlroot.distributions.null import NullDistribution, PValueSource
from mlroot.estimation.ar1 import Real


@dataclass(frozen=True, eq=False)
class QuantileTable(NullDistribution):
    """For a test that rejects in the left tail. Straight lines join the rows, which must rise."""

    levels: np.ndarray
    quantiles: np.ndarray
    description: str

    @property
    def source(self) -> PValueSource:
        return PValueSource(
            "table",
            self.description,
            smallest_pvalue=float(self.levels[0]),
            largest_pvalue=float(self.levels[-1]),
        )

    def pvalue(self, stat: Real) -> Real:
        return np.interp(stat, self.quantiles, self.levels)

    def critical_value(self, level: float) -> float:
        return float(np.interp(level, self.levels, self.quantiles))
