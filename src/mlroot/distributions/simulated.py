"""A null distribution known through simulated statistics: Monte-Carlo or bootstrap."""

import math

import numpy as np

from mlroot.distributions.null import NullDistribution, PValueSource, Significance, Tail
from mlroot.distributions.resampling import rejecting_ranks
from mlroot.estimation.ar1 import Real

_TIE = 1e-9  # relative; a resample that repeats the series differs from it by rounding alone
_DESCRIPTIONS = {
    "monte-carlo": "Monte-Carlo",
    "bootstrap": "residual bootstrap",
    "wild": "wild bootstrap",
}


class SimulatedDistribution(NullDistribution):
    """The p-value is (k + 1) / (M + 1), where k of M statistics are at least as extreme.

    A series that could not be fitted has the statistic NaN. It counts as the most extreme of
    all, which can only raise the p-value.
    """

    def __init__(
        self,
        statistics: np.ndarray,
        tail: Tail = "left",
        method: str = "monte-carlo",
        description: str | None = None,
    ) -> None:
        # A right tail is handled as the left tail of minus the statistic.
        self._sign = 1.0 if tail == "left" else -1.0
        self._ranked = self._sign * statistics
        self._ranked[np.isnan(self._ranked)] = -np.inf
        self._ranked.sort()
        self._source = PValueSource(
            method,
            description or _DESCRIPTIONS[method],
            smallest_pvalue=1 / (len(statistics) + 1),
            replications=len(statistics),
            degenerate=int(np.isinf(self._ranked).sum()),
        )

    @property
    def source(self) -> PValueSource:
        return self._source

    def pvalue(self, stat: Real) -> Real:
        bound = self._sign * stat + _TIE * np.abs(stat)
        as_extreme = np.searchsorted(self._ranked, bound, side="right")
        return (as_extreme + 1) / (len(self._ranked) + 1)

    def critical_value(self, level: float) -> float:
        """It is infinite if the replications are too few to reject at this level."""
        rank = rejecting_ranks(level, len(self._ranked))
        value = float(self._ranked[rank - 1]) if rank else -math.inf
        return self._sign * value

    def significance(self, stat: float) -> Significance:
        """The statistic is beyond a critical value exactly when the p-value is within its level."""
        critical_values = self.critical_values()
        for name, value in critical_values.items():
            if abs(value - stat) <= _TIE * abs(stat):
                critical_values[name] = stat
        return Significance(float(self.pvalue(stat)), critical_values, self.source)
