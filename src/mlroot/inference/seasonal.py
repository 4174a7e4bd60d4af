"""`seasonal_test`: every hypothesis of the HEGY test, and what follows for the pattern."""

import math
from typing import Any, Literal, cast

from mlroot.diagnostics.seasonal_evidence import seasonal_evidence
from mlroot.distributions.resampling import check_can_reject
from mlroot.inference.results import apply, columns, run
from mlroot.report.records import Record
from mlroot.report.seasonal_result import JOINT, SeasonalTestResult, frequency_name
from mlroot.sample.labels import Time
from mlroot.sample.regularity import check_random
from mlroot.sample.series import Gaps, Series
from mlroot.sample.terms import Terms
from mlroot.support.errors import InputError
from mlroot.unitroot.seasonal import HEGY, Bootstrap, Hypothesis, period_of


def seasonal_test(
    y: Any,
    *,
    seasons: int | Literal["auto"],
    trend: Literal["c", "ct"] = "ct",
    lags: int | Literal["auto"] = "auto",
    level: float = 0.05,
    breaks: Any = None,
    gaps: Gaps = "refuse",
    time: Time = None,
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
    time
        As in `mle_test`.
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
    specification = test.specify(trend, seasons=seasons, breaks=breaks, gaps=gaps, time=time)
    return cast(SeasonalTestResult, apply(test, y, specification, rng))


@run.register
def run_seasonal(test: HEGY, series: Series, terms: Terms, rng: Any) -> SeasonalTestResult:
    test.check(terms)
    if test.frequency is not None:
        raise InputError("frequency is for experiments; this result has a row for each one")
    check_can_reject(test.level, test.replications)
    check_random(series)
    period = period_of(terms)
    bootstrap = test.bootstrap(series.values, terms, rng)
    harmonics = [None, *range(period // 2 + 1)]
    records = [_record(bootstrap, Hypothesis(k, period), terms) for k in harmonics]
    return SeasonalTestResult(
        name=series.name,
        seasons=period,
        nobs=terms.nobs,
        lags=records[0].lags,
        trend=terms.trend,
        level=test.level,
        _records=tuple(records),
        _evidence=seasonal_evidence(series.values, period, bootstrap.fits),
        _series=series,
    )


@columns.register
def _columns(test: HEGY) -> dict[str, Any]:
    """`stat` and `pvalue` are the joint test's, and those that end in _0 frequency zero's."""
    measures = ["stat", "pvalue", "qvalue", "stat_0", "pvalue_0", "qvalue_0"]
    return {
        "seasonal_order": "Int64",
        **dict.fromkeys(measures, float),
        **dict.fromkeys(["nobs", "seasons", "lags"], "Int64"),
        **dict.fromkeys(["pattern", "warnings"], object),
    }


def _record(bootstrap: Bootstrap, hypothesis: Hypothesis, terms: Terms) -> Record:
    harmonic = hypothesis.harmonic
    significance = bootstrap.significance(hypothesis)
    return Record(
        test=HEGY.name,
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
