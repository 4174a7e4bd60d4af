"""The result of `mle_test` and `robust_test`, which also says how persistent the series is."""

from dataclasses import dataclass

from mlroot.distributions.persistence import Persistence, check_interval, persistence
from mlroot.report.result import UnitRootResult


@dataclass(frozen=True, eq=False, kw_only=True)
class MLETestResult(UnitRootResult):
    """The outcome of `mle_test` or `robust_test`.

    Attributes
    ----------
    stat, pvalue : float
        Low values speak against a unit root.
    critical_values : dict
        By level: "1%", "5%" and "10%".
    rho : float
        The exact MLE. With lags, the sum of the autoregressive coefficients.
    nobs, lags : int
        The length of the series, and the lagged differences used.
    trend, statistic, method : str
        As used; none is ever "auto". The robust test's statistic is "union".
    seasons : int or None
        The length of the seasonal cycle.
    breaks : tuple
        The first observation of each new regime, as given or found: labels or positions.
    qvalue : float or None
        The p-value adjusted for the other series of a table, where that was asked for.
    name : str or None
        The name of a pandas Series.
    null_hypothesis, alternative_hypothesis, pvalue_text : str
        Those in words.
    warnings : tuple of str
        What the test did not allow for in this series, and what to do about it.
    notes : tuple of str
        How the dates were read, such as what became of holidays.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> walk = np.random.default_rng(1).standard_normal(100).cumsum()
    >>> result = mlroot.mle_test(walk)
    >>> result.nobs, result.method, result.rejects(0.05)
    (100, 'surface', False)
    >>> result.conf_int(0.9)[1]
    1.0
    """

    def persistence(self, level: float = 0.95) -> Persistence:
        """The median-unbiased rho and the half-life of a shock, each with its interval."""
        check_interval("level", level, self.lags, self._terms.plain)
        return persistence(1 - self.rho, self.nobs, self.trend, level)

    def conf_int(self, level: float = 0.95) -> tuple[float, float]:
        """The lower and upper limit for rho in a Gaussian AR(1), valid up to rho = 1."""
        interval = self.persistence(level)
        return interval.lower, interval.upper
