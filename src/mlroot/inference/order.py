"""`integration_order`: robust tests from the highest difference down (Pantula, 1989)."""

from dataclasses import replace
from typing import Any, Literal, cast

from mlroot.distributions.resampling import check_can_reject
from mlroot.inference.results import apply, columns, run, run_robust
from mlroot.inference.seasonal import run_seasonal
from mlroot.report.mle_result import MLETestResult
from mlroot.report.order_result import DIFFERENCES, IntegrationOrder, column_suffix
from mlroot.sample.calendar import Seasons
from mlroot.sample.labels import Time
from mlroot.sample.regularity import check_random
from mlroot.sample.series import Gaps, Series
from mlroot.sample.specification import Sample, check_terms
from mlroot.sample.steps import is_step_series
from mlroot.sample.terms import BreakIn, Terms
from mlroot.simulation.streams import generator
from mlroot.support.errors import InputError
from mlroot.unitroot.order import Order, differenced, seasonally_differenced
from mlroot.unitroot.robust import ROBUST_MIN_NOBS, Robust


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
    max_breaks: int = 1,
    gaps: Gaps = "refuse",
    time: Time = None,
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
    trend, seasons, breaks, break_in, max_breaks, gaps, time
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
        trend,
        seasons=seasons,
        breaks=breaks,
        break_in=break_in,
        max_breaks=max_breaks,
        gaps=gaps,
        time=time,
    )
    return cast(IntegrationOrder, apply(procedure, y, specification, rng))


@run.register
def _run(order: Order, series: Series, terms: Terms, rng: Any) -> IntegrationOrder:
    _check(order, series, terms, rng)
    sample = Sample(series, terms)
    seasonal = None
    if order.tests_seasons(terms):
        fixed_trend = replace(terms, trend_is_optional=False)
        seasonal = run_seasonal(order.seasonal_test, series, fixed_trend, rng)
        if seasonal.seasonal_order:
            sample = seasonally_differenced(sample, seasonal.seasons)

    samples = [sample]  # by the number of ordinary differences
    for _ in range(order.max_order):
        samples.append(differenced(samples[-1]))
    test = Robust(replications=order.replications)
    has_steps = is_step_series(series)
    results = []
    for differences in reversed(range(order.max_order + 1)):
        result = _step(test, samples[differences], differences, rng, has_steps)
        results.append(result)
        if not result.rejects(order.level):
            break
    return IntegrationOrder(
        series.name, order.max_order, order.level, tuple(results), *sample, seasonal
    )


@columns.register
def _columns(order: Order) -> dict[str, Any]:
    types: dict[str, Any] = {"order": "Int64", "nobs": "Int64"}
    if order.max_seasonal_order:
        types |= {"seasonal_order": "Int64", "seasonal_pvalue": float, "pattern": object}
    for differences in range(order.max_order + 1):
        for measure in ("stat", "pvalue", "qvalue"):
            types[measure + column_suffix(differences)] = float
    return types | {"orders": object, "trend": object, "warnings": object}


def _check(order: Order, series: Series, terms: Terms, rng: Any) -> None:
    """Name the faults of the call as a whole, so that none is blamed on a difference."""
    check_can_reject(order.level, order.replications)
    fewest = ROBUST_MIN_NOBS + order.max_order
    if terms.nobs < fewest:
        raise InputError(
            f"orders up to {order.max_order} need at least {fewest} observations, got {terms.nobs}"
        )
    generator(rng)
    check_random(series)


def _step(
    test: Robust, sample: Sample, differences: int, rng: Any, has_steps: bool
) -> MLETestResult:
    """The differences of a step series are mostly zero, which is then no fault."""
    try:
        check_terms(sample.terms)
        return run_robust(test, sample.series, sample.terms, rng, may_be_regular=has_steps)
    except InputError as error:
        where = f"in {DIFFERENCES[differences]}, " if differences else ""
        raise InputError(f"{where}{error}") from None
