"""The order of integration: robust tests from the highest difference down (Pantula, 1989)."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal, cast

import numpy as np

from mlroot.report.mle_result import MLETestResult
from mlroot.report.order_result import DIFFERENCES, IntegrationOrder, column_suffix
from mlroot.report.seasonal_result import SeasonalTestResult
from mlroot.sample.calendar import Seasons
from mlroot.sample.regularity import check_random
from mlroot.sample.series import Gaps, Series
from mlroot.sample.specification import Sample, Specification, check_terms
from mlroot.sample.steps import is_step_series
from mlroot.sample.terms import BreakIn, Terms
from mlroot.simulation.streams import generator
from mlroot.support.checks import check_between, check_count
from mlroot.support.errors import InputError
from mlroot.unitroot.procedure import LEVEL_RANGE, Procedure
from mlroot.unitroot.robust import ROBUST_MIN_NOBS, Robust
from mlroot.unitroot.seasonal import HEGY

MAX_ORDER = 4


def integration_order(
    y: Any,
    *,
    max_order: int = 2,
    max_seasonal_order: int = 0,
    level: float = 0.05,
    trend: Literal["auto", "c", "ct"] = "auto",
    seasons: Seasons = None,
    breaks: Any = None,
    break_in: BreakIn = "level",
    gaps: Gaps = "refuse",
    replications: int = 1999,
    rng: Any = 0,
) -> IntegrationOrder:
    """Find how many differences a series needs, with `robust_test`.

    The series is differenced `max_order` times and tested, then once less, and so on. The
    first failure to reject a unit root ends the sequence and gives the order. If that test's
    verdict is undecided, the order below stays open too.

    Parameters
    ----------
    y : array_like
        One series, oldest first.
    max_order : int
        Above it, the order is None. At most 4.
    max_seasonal_order : {0, 1}
        With 1, `seasonal_test` first decides on a seasonal difference, and the order is that of
        what is left. The period is `seasons`, or else from the dates. It allows no breaks or gaps.
    level : float
        The level of each test.
    trend, seasons, breaks, break_in, gaps
        As in `robust_test`. They describe the series itself, and each difference gets what is
        left of them: a constant, the seasons, and a shift where the slope breaks.
    replications, rng
        The resamples of each test, and the source of their randomness.

    Returns
    -------
    IntegrationOrder
        The order, the orders that the data leave open, and the result of each test.

    Raises
    ------
    InputError
        A ValueError that names what is wrong with the series or the options.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> noise = np.random.default_rng(2).standard_normal(100)
    >>> [mlroot.integration_order(y).order for y in (noise, noise.cumsum())]
    [0, 1]
    """
    procedure = Order(
        max_order=max_order,
        max_seasonal_order=max_seasonal_order,
        level=level,
        replications=replications,
    )
    specification = procedure.specify(
        trend, seasons=seasons, breaks=breaks, break_in=break_in, gaps=gaps
    )
    return cast(IntegrationOrder, procedure.apply(y, specification, rng))


@dataclass(frozen=True, kw_only=True)
class Order(Procedure):
    """The sequence of tests that `integration_order` describes."""

    name = "robust"
    title = "Orders of integration"
    trends = Robust.trends
    supports = Robust.supports
    chooses = Robust.chooses

    max_order: int = 2
    max_seasonal_order: int = field(default=0, metadata={"help": "1 to try a seasonal difference"})
    level: float = 0.05
    replications: int = Robust.replications

    def __post_init__(self) -> None:
        super().__post_init__()
        check_between("level", self.level, *LEVEL_RANGE)
        check_count("max_order", self.max_order, 0)
        if self.max_order > MAX_ORDER:
            raise InputError(f"max_order must be at most {MAX_ORDER}")
        check_count("max_seasonal_order", self.max_seasonal_order, 0)
        if self.max_seasonal_order > 1:
            raise InputError("max_seasonal_order must be 0 or 1")

    def specify(self, trend: Any = None, **terms: Any) -> Specification:
        if not self.max_seasonal_order:
            return super().specify(trend, **terms)
        seasons = self._seasonal_test.specify(**terms).seasons
        return super().specify(trend, **terms | {"seasons": seasons})

    def check(self, terms: Terms) -> None:
        if self._tests_seasons(terms):
            self._seasonal_test.check(terms)

    def run(self, series: Series, terms: Terms, rng: Any) -> IntegrationOrder:
        self._check(series, terms, rng)
        sample = Sample(series, terms)
        seasonal = None
        if self._tests_seasons(terms):
            fixed_trend = replace(terms, trend_is_optional=False)
            seasonal = cast(SeasonalTestResult, self._seasonal_test.run(series, fixed_trend, rng))
            if seasonal.seasonal_order:
                sample = seasonally_differenced(sample, seasonal.seasons)

        samples = [sample]  # by the number of ordinary differences
        for _ in range(self.max_order):
            samples.append(differenced(samples[-1]))
        has_steps = is_step_series(series)
        results = []
        for differences in reversed(range(self.max_order + 1)):
            result = self._test(samples[differences], differences, rng, has_steps)
            results.append(result)
            if not result.rejects(self.level):
                break
        return IntegrationOrder(
            series.name, self.max_order, self.level, tuple(results), *sample, seasonal
        )

    def columns(self) -> dict[str, Any]:
        columns: dict[str, Any] = {"order": "Int64", "nobs": "Int64"}
        if self.max_seasonal_order:
            columns |= {"seasonal_order": "Int64", "seasonal_pvalue": float, "pattern": object}
        for differences in range(self.max_order + 1):
            for measure in ("stat", "pvalue", "qvalue"):
                columns[measure + column_suffix(differences)] = float
        return columns | {"orders": object, "trend": object, "warnings": object}

    @property
    def _seasonal_test(self) -> HEGY:
        return HEGY(level=self.level, replications=self.replications)

    def _tests_seasons(self, terms: Terms) -> bool:
        """Annual data have no seasons, and so no seasonal difference."""
        return bool(self.max_seasonal_order and terms.seasons)

    def _check(self, series: Series, terms: Terms, rng: Any) -> None:
        """Name the faults of the call as a whole, so that none is blamed on a difference."""
        self.check_can_reject(self.level)
        if terms.nobs < ROBUST_MIN_NOBS + self.max_order:
            raise InputError(
                f"orders up to {self.max_order} need at least {ROBUST_MIN_NOBS + self.max_order} "
                f"observations, got {terms.nobs}"
            )
        generator(rng)
        check_random(series)

    def _test(self, sample: Sample, differences: int, rng: Any, has_steps: bool) -> MLETestResult:
        """The differences of a step series are mostly zero, which is then no fault."""
        test = Robust(replications=self.replications)
        run = test.run_unscreened if has_steps else test.run
        try:
            check_terms(sample.terms)
            result = run(sample.series, sample.terms, rng)
        except InputError as error:
            where = f"in {DIFFERENCES[differences]}, " if differences else ""
            raise InputError(f"{where}{error}") from None
        return cast(MLETestResult, result)


def seasonally_differenced(sample: Sample, period: int) -> Sample:
    """y[t] - y[t-S], in which a trend is a constant. The sample has no breaks or gaps.

    The seasonal means stay, for a pattern whose swings grow steadily.
    """
    series, terms = sample
    later = np.arange(period, terms.nobs)
    differences = _differences(series, later, later - period)
    return Sample(differences, Terms(len(later), "c", period))


def _differences(series: Series, later: np.ndarray, earlier: np.ndarray) -> Series:
    """Each difference has the label of its later value."""
    values = series.values[later] - series.values[earlier]
    index = None if series.index is None else series.index[later]
    rows = np.asarray(series.rows)[later]
    return Series(values, 0.0, series.scale, series.name, index, rows)


def differenced(sample: Sample) -> Sample:
    """The first differences, with what is left of the terms. A constant always stays.

    A difference across a gap or a jump in the level is missing.
    """
    series, terms = sample
    remaining = terms.with_estimated_break(series.values).differenced()
    if remaining.nobs < ROBUST_MIN_NOBS:
        raise InputError(
            f"only {remaining.nobs} differences lie between the gaps, and the test needs "
            f'{ROBUST_MIN_NOBS}; use gaps="drop" (--gaps drop)'
        )
    # In the terms, a difference has the date of its earlier value.
    later = np.searchsorted(terms.dates, remaining.dates + 1)
    differences = _differences(series, later, later - 1)

    # Count the dates from the first difference that exists.
    first = int(remaining.dates[0])
    last = int(remaining.dates[-1])
    missing = tuple(date - first for date in remaining.missing if first <= date <= last)
    remaining = replace(
        remaining,
        span=last - first + 1,
        trend="c",
        trend_is_optional=False,
        breaks=tuple(int(date) - first for date in remaining.breaks),
        missing=missing,
    )
    if terms.breaks == "auto" and terms.break_in != "level":  # the shift's date is unknown too
        remaining = replace(remaining, breaks="auto")
    return Sample(differences, remaining)
