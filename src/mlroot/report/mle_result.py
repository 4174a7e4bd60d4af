"""The result of `mle_test` and `robust_test`, with a verdict and an interval for rho."""

import warnings
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from mlroot.diagnostics.verdict import SUMMARY_LEVEL, Evidence, Verdict
from mlroot.distributions.inversion import Limits
from mlroot.report import advice, descriptions
from mlroot.report import verdict as verdict_wording
from mlroot.report.persistence import Persistence, check_interval, notes_on
from mlroot.report.result import UnitRootResult
from mlroot.support.checks import check_between
from mlroot.unitroot.robust import Robust

_VERDICT_LEVELS = (0.00005, 0.5)  # the tails of the intervals that can be asked for
_DIGITS = 14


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
    supported_breaks : tuple
        Those of them that the data support, by a modified BIC.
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

    def verdict(self, level: float = SUMMARY_LEVEL) -> Verdict:
        """Say whether the series is stationary, has a unit root, or leaves that undecided.

        Parameters
        ----------
        level : float
            The level of two tests: that of a unit root, and that of a quick return to the
            mean, which is rho <= max(1 - 20/n, 0.8).

        Returns
        -------
        {"stationary", "unit root", "undecided"}
            "stationary" if a unit root is rejected, by the q-value if there is one. Otherwise
            "unit root" if a quick return is rejected; a slow return remains possible. It is
            "undecided" too if autocorrelation, a far start or a missing trend puts the model
            in doubt, and the summary says which.

        Examples
        --------
        >>> import mlroot, numpy as np
        >>> noise = np.random.default_rng(3).standard_normal(200)
        >>> walk = noise.cumsum()
        >>> [mlroot.robust_test(y).verdict() for y in (noise, walk, walk[:25])]
        ['stationary', 'unit root', 'undecided']
        """
        check_between("level", level, *_VERDICT_LEVELS)
        self.rejects(level)  # it warns if the p-value's floor decides
        verdict = self._verdict_at(level)
        if verdict == "stationary" and self._on_explosion:
            warnings.warn(self._on_explosion[0], stacklevel=2)
        return verdict

    def persistence(self, level: float = 0.95) -> Persistence:
        """Estimate rho and the half-life of a shock, each with an interval that is valid up to 1.

        rho is the sum of the autoregressive coefficients. The interval is exact for the plain
        `mle_test` of a Gaussian AR(1) (Andrews, 1993). With lags, seasons, dated breaks, the
        wild bootstrap or `robust_test`, it is from a grid bootstrap (Hansen, 1999), which also
        allows for heavy tails and a changing variance. If the test chose the trend, the lower
        limit holds with and without one.

        Parameters
        ----------
        level : float
            The confidence level. The 90% interval goes with the verdict at 5%.

        Returns
        -------
        Persistence
            The median-unbiased rho and its half-life, and their limits.

        Raises
        ------
        InputError
            With kept gaps, or with a break at an unknown date.

        Examples
        --------
        >>> import mlroot, numpy as np
        >>> walk = np.random.default_rng(3).standard_normal(200).cumsum()
        >>> mlroot.robust_test(walk).persistence().half_life_upper
        inf
        """
        limits = self._limits(level)
        half_lives = self._evidence.half_lives(limits)
        persistence = Persistence(
            level,
            rho=limits.median,
            lower=limits.lower,
            upper=limits.upper,
            half_life=half_lives.median,
            half_life_lower=half_lives.lower,
            half_life_upper=half_lives.upper,
            method="exact" if self._evidence.is_exact else "grid bootstrap",
            lags=self._evidence.interval_lags,
        )
        return replace(persistence, notes=notes_on(persistence, self._evidence))

    def conf_int(self, level: float = 0.95) -> tuple[float, float]:
        """Give the confidence limits of `persistence` for rho.

        Parameters
        ----------
        level : float
            The confidence level.

        Returns
        -------
        tuple of float
            The lower and the upper limit. Neither is above 1.

        Examples
        --------
        >>> import mlroot, numpy as np
        >>> noise = np.random.default_rng(3).standard_normal(200)
        >>> lower, upper = mlroot.mle_test(noise, lags=2, rng=0).conf_int(0.9)
        >>> lower < 0 < upper < 1
        True
        """
        limits = self._limits(level)
        return limits.lower, limits.upper

    def findings(self, level: float) -> dict[str, Any]:
        """The verdict at this level."""
        return {"verdict": self._verdict_at(level)}

    def _verdict_at(self, level: float) -> Verdict:
        return self._evidence.finding(level).verdict

    @cached_property
    def _evidence(self) -> Evidence:
        return Evidence(
            series=self._series,
            terms=self._terms,
            lags=self.lags,
            rho=self.rho,
            trend_was_chosen=self._given_terms.trend_is_optional,
            lags_were_chosen=bool(descriptions.lag_choice(self._test)),
            is_wild=self.method == "wild",
            is_robust=isinstance(self._test, Robust),
            pvalue=self.pvalue,
            smallest_pvalue=self._source.smallest_pvalue,
            decisive_pvalue=self.pvalue if self.qvalue is None else self.qvalue,
        )

    def _limits(self, level: float) -> Limits:
        check_interval("level", level, self._given_terms.breaks, bool(self._terms.missing))
        tail = round((1 - level) / 2, _DIGITS)  # so that 0.9 gives 0.05, and not a hair less
        return self._evidence.limits(tail)

    def _test_rows(self) -> list[tuple[str, str]]:
        return [*super()._test_rows(), ("Verdict at 5%", self._verdict_at(SUMMARY_LEVEL))]

    def _conclusion(self) -> list[str]:
        (on_pvalue,) = super()._conclusion()
        verdict, doubt = self._evidence.finding(SUMMARY_LEVEL)
        if verdict == "stationary":
            return [on_pvalue]
        if doubt:
            withheld = f"The data cannot tell by this test. {verdict_wording.on_doubt(doubt)}"
            return [withheld] if self._record.rejects(SUMMARY_LEVEL) else [on_pvalue, withheld]
        if verdict == "unit root":
            chosen = self._evidence.trend_was_chosen
            on_verdict = [
                verdict_wording.on_unit_root(self.nobs, SUMMARY_LEVEL, trend_was_chosen=chosen)
            ]
        else:
            on_verdict = [verdict_wording.on_undecided(self.nobs, SUMMARY_LEVEL)]
            if self.pvalue > SUMMARY_LEVEL:
                on_verdict.append(self._why_undecided())
        if self.pvalue <= SUMMARY_LEVEL:
            on_verdict.append(verdict_wording.after_adjustment(SUMMARY_LEVEL))
        return [on_pvalue, " ".join(on_verdict)]

    def _why_undecided(self) -> str:
        has_seasons_left = any(advice.on_seasons(self._series, self._terms))
        return verdict_wording.why_undecided(
            self._series.values, self._terms, has_seasons_left=has_seasons_left
        )
