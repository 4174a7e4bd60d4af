"""The test for seasonal unit roots of Hylleberg, Engle, Granger and Yoo (1990), or HEGY.

estimation/hegy.py has the regression and its statistics. Their p-values come from one set of
resamples with a unit root at every frequency (distributions/seasonal_null.py), in each of which
the lags are chosen again.
"""

import math
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, cast

import numpy as np

from mlroot.diagnostics.seasonal_evidence import (
    CYCLES_FOR_A_DRIFT,
    NOBS_FOR_A_DRIFT,
    seasonal_evidence,
)
from mlroot.distributions.null import Significance, Tail
from mlroot.distributions.resampling import resample
from mlroot.distributions.seasonal_null import seasonal_null
from mlroot.distributions.simulated import SimulatedDistribution
from mlroot.estimation.hegy import HEGYStatistics, hegy_statistics, is_t_ratio, most_hegy_lags
from mlroot.estimation.seasonal_models import SeasonalFits, fit_seasonal_models
from mlroot.report.records import NullHypothesis, Record, Result
from mlroot.report.seasonal_result import JOINT, SeasonalTestResult, frequency_name
from mlroot.sample.regularity import check_random
from mlroot.sample.series import Gaps, Series
from mlroot.sample.specification import Specification
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import generator
from mlroot.support.checks import check_between, check_count
from mlroot.support.errors import InputError
from mlroot.unitroot.base import Evaluation, Statistics, UnitRootTest
from mlroot.unitroot.procedure import LEVEL_RANGE

LONGEST_PERIOD = 60  # the regression has over twice as many coefficients
_ROUNDED_FREQUENCY = 0.001  # so that 0.083 stands for 1/12


def seasonal_test(
    y: Any,
    *,
    seasons: int | Literal["auto"],
    trend: Literal["c", "ct"] = "ct",
    lags: int | Literal["auto"] = "auto",
    level: float = 0.05,
    breaks: Any = None,
    gaps: Gaps = "refuse",
    replications: int = 1999,
    rng: Any = 0,
) -> SeasonalTestResult:
    """Test for seasonal unit roots, and find whether a seasonal pattern is fixed or drifts.

    This is the test of Hylleberg, Engle, Granger and Yoo (1990) for any period. The p-values are
    from a wild bootstrap that allows for a seasonal moving average and for each season's own
    variance. See docs/seasonal.md.

    Parameters
    ----------
    y : array_like
        At least five whole cycles and 24 observations, oldest first.
    seasons : int or "auto"
        The period, from 2 to 60, such as 4, 7 or 12. "auto" takes it from the dates.
    trend : {"ct", "c"}
        Whether the regression has a linear trend beside its mean for each season.
    lags : int or "auto"
        Lagged seasonal differences. "auto" chooses them by BIC, in every resample too.
    level : float
        The level at which the pattern is judged.
    breaks : None
        The test allows for none, and says so.
    gaps : {"refuse", "drop"}
        "drop" joins the observations, which is sound only if whole cycles are missing.
    replications : int
        The number of resamples.
    rng : int, Generator or None
        The source of their randomness. By default every call gives the same answer.

    Returns
    -------
    SeasonalTestResult
        The kind of pattern, the seasonal order, and a table with a row for each frequency.

    Raises
    ------
    InputError
        A ValueError that names what is wrong with the series or the options.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> noise = np.random.default_rng(0).standard_normal(120)
    >>> result = mlroot.seasonal_test(np.tile([3, 0, -2, 1], 30) + noise.cumsum(), seasons=4)
    >>> result.pattern, result.seasonal_order
    ('fixed', 0)
    """
    test = HEGY(lags=lags, level=level, replications=replications)
    specification = test.specify(trend, seasons=seasons, breaks=breaks, gaps=gaps)
    return cast(SeasonalTestResult, test.apply(y, specification, rng))


class _Hypothesis(NamedTuple):
    """A unit root at the frequency harmonic / period or, for None, at all the seasonal ones."""

    harmonic: int | None
    period: int

    @property
    def is_t_ratio(self) -> bool:
        return self.harmonic is not None and is_t_ratio(self.harmonic, self.period)

    @property
    def tail(self) -> Tail:
        return "left" if self.is_t_ratio else "right"

    def statistic(self, statistics: HEGYStatistics) -> np.ndarray:
        if self.harmonic is None:
            return statistics.joint
        return statistics.by_frequency[self.harmonic]


class _Bootstrap(NamedTuple):
    """The statistics of one series, and of its resamples in blocks."""

    observed: HEGYStatistics
    resampled: list[HEGYStatistics]
    fits: SeasonalFits

    def stat(self, hypothesis: _Hypothesis) -> float:
        return float(hypothesis.statistic(self.observed)[0])

    def significance(self, hypothesis: _Hypothesis) -> Significance:
        simulated = np.concatenate([hypothesis.statistic(block) for block in self.resampled])
        distribution = SimulatedDistribution(simulated, hypothesis.tail, method="wild")
        return distribution.significance(self.stat(hypothesis))


@dataclass(frozen=True, kw_only=True)
class HEGY(UnitRootTest):
    """Its result has every hypothesis. A row of an experiment counts the rejections of one.

    That is the joint one or, with `frequency` in cycles per observation, a unit root there.
    """

    name = "HEGY"
    title = "Seasonal unit root test (HEGY)"
    trends = ("ct", "c")
    supports = frozenset({"seasons"})

    lags: int | str = "auto"
    level: float = 0.05
    replications: int = 1999
    frequency: float | None = field(default=None, metadata={"experiments_only": True})

    def __post_init__(self) -> None:
        super().__post_init__()
        check_between("level", self.level, *LEVEL_RANGE)
        if not (isinstance(self.lags, str) and self.lags == "auto"):
            check_count("lags, unless it is 'auto',", self.lags, 0)
        if self.frequency is not None:
            check_between("frequency", self.frequency, 0, 0.5)

    @property
    def null(self) -> NullHypothesis:  # type: ignore[override]
        return "unit root" if self.frequency == 0 else "seasonal unit root"

    @property
    def tail(self) -> Tail:  # type: ignore[override]
        return "left" if self.frequency in (0, 0.5) else "right"

    def specify(self, trend: Any = None, **terms: Any) -> Specification:
        """Without a period, the dates of each series must give one."""
        if terms.get("seasons") is None:
            terms["seasons"] = "auto"
        return super().specify(trend, **terms)

    def check_supports(self, **terms: Any) -> None:
        if terms.get("breaks"):
            raise InputError("the seasonal test allows for no breaks; test each regime apart")
        if terms.get("gaps"):
            raise InputError(
                "the seasonal test allows for no gaps, nor for holidays in daily data; "
                "test a period without them, or fill them in"
            )

    def check(self, terms: Terms) -> None:
        super().check(terms)
        period = _period(terms)
        cycles = max(CYCLES_FOR_A_DRIFT, math.ceil(NOBS_FOR_A_DRIFT / period))
        need = f"{cycles} whole cycles, or {cycles * period:,} observations"
        if period > LONGEST_PERIOD:
            raise InputError(
                f"the seasonal test takes periods up to {LONGEST_PERIOD}, and {period} would need "
                f"{need}; sum or average the series to a lower frequency"
            )
        if terms.nobs < cycles * period:
            raise InputError(
                f"with {period} seasons the seasonal test needs {need}; the series has {terms.nobs}"
            )
        self._counted_hypothesis(terms)
        most = most_hegy_lags(terms, period)
        if not isinstance(self.lags, str) and self.lags > most:
            raise InputError(
                f"{terms.nobs} observations with {period} seasons allow at most {most} lags, "
                f"got {self.lags}"
            )

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        hypothesis = self._counted_hypothesis(terms)
        statistics = hegy_statistics(y, terms, hypothesis.period, self.lags)
        return Statistics(hypothesis.statistic(statistics), statistics.lags)

    def resamples(self, terms: Terms) -> bool:
        return True

    def evaluate(self, y: np.ndarray, terms: Terms, rng: Any) -> Evaluation:
        """The one hypothesis that an experiment counts."""
        bootstrap = self._bootstrap(y, terms, rng)
        hypothesis = self._counted_hypothesis(terms)
        lags = int(bootstrap.observed.lags[0])
        significance = bootstrap.significance(hypothesis)
        return Evaluation(bootstrap.stat(hypothesis), significance, lags, math.nan, terms)

    def run(self, series: Series, terms: Terms, rng: Any) -> Result:
        self.check(terms)
        if self.frequency is not None:
            raise InputError("frequency is for experiments; this result has a row for each one")
        self.check_can_reject(self.level)
        check_random(series)
        period = _period(terms)
        bootstrap = self._bootstrap(series.values, terms, rng)
        harmonics = [None, *range(period // 2 + 1)]
        records = [self._record(bootstrap, _Hypothesis(k, period), terms) for k in harmonics]
        return SeasonalTestResult(
            name=series.name,
            seasons=period,
            nobs=terms.nobs,
            lags=records[0].lags,
            trend=terms.trend,
            level=self.level,
            _records=tuple(records),
            _evidence=seasonal_evidence(series.values, period, bootstrap.fits),
            _series=series,
        )

    def columns(self) -> dict[str, Any]:
        """`stat` and `pvalue` are the joint test's, and those that end in _0 frequency zero's."""
        measures = ["stat", "pvalue", "qvalue", "stat_0", "pvalue_0", "qvalue_0"]
        return {
            "seasonal_order": "Int64",
            **dict.fromkeys(measures, float),
            **dict.fromkeys(["nobs", "seasons", "lags"], "Int64"),
            **dict.fromkeys(["pattern", "warnings"], object),
        }

    @property
    def lag_choice(self) -> str:
        return "chosen by BIC" if self.lags == "auto" else ""

    def _counted_hypothesis(self, terms: Terms) -> _Hypothesis:
        period = _period(terms)
        if self.frequency is None:
            return _Hypothesis(None, period)
        harmonic = round(self.frequency * period)
        if abs(self.frequency - harmonic / period) > _ROUNDED_FREQUENCY:
            raise InputError(f"with {period} seasons a frequency is a multiple of 1/{period}")
        return _Hypothesis(harmonic, period)

    def _bootstrap(self, y: np.ndarray, terms: Terms, rng: Any) -> _Bootstrap:
        period = _period(terms)

        def statistics(block: np.ndarray) -> HEGYStatistics:
            return hegy_statistics(block, terms, period, self.lags)

        with np.errstate(all="ignore"):
            observed = statistics(y[:, None])
            fits = fit_seasonal_models(y, terms, period)
        if not (np.isfinite(observed.joint).all() and np.isfinite(fits.criterion).all()):
            raise InputError("the series is deterministic or nearly so, and leaves nothing to test")
        null = seasonal_null(fits, terms.nobs, period)
        resampled = resample(statistics, null.simulate, terms, self.replications, generator(rng))
        return _Bootstrap(observed, list(resampled), fits)

    def _record(self, bootstrap: _Bootstrap, hypothesis: _Hypothesis, terms: Terms) -> Record:
        harmonic = hypothesis.harmonic
        significance = bootstrap.significance(hypothesis)
        return Record(
            test=self.name,
            null="unit root" if harmonic == 0 else "seasonal unit root",
            part=JOINT if harmonic is None else frequency_name(harmonic, hypothesis.period),
            suffix="" if harmonic is None else f"_{harmonic}",
            nobs=terms.nobs,
            stat=bootstrap.stat(hypothesis),
            pvalue=significance.pvalue,
            critical_values=significance.critical_values,
            rho=math.nan,
            lags=int(bootstrap.observed.lags[0]),
            trend=terms.trend,
            statistic="t" if hypothesis.is_t_ratio else "F",
            source=significance.source,
            seasons=hypothesis.period,
        )


def _period(terms: Terms) -> int:
    if terms.seasons is None:
        raise InputError(
            "the seasonal test needs a period, such as seasons=12, and annual data have none"
        )
    return terms.seasons
