"""`integration_order`: how many differences a series needs."""

from dataclasses import replace
from typing import Any

import numpy as np

from mlroot.distributions.resampling import rejecting_ranks
from mlroot.inference.options import Options
from mlroot.report.order_result import IntegrationOrder, differences_name
from mlroot.sample.regularity import check_random
from mlroot.sample.series import Series
from mlroot.sample.specification import check_terms, specified
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import generator
from mlroot.support.errors import InputError
from mlroot.unitroot.robust import MIN_NOBS, run_robust


def integration_order(
    y: Any, *, max_order: int = 2, level: float = 0.05, **options: Any
) -> IntegrationOrder:
    """Find the order of integration with `robust_test`, from the highest down (Pantula, 1989).

    The series is differenced `max_order` times and tested, then once less, and so on. The
    first failure to reject a unit root ends the sequence and gives the order.

    Parameters
    ----------
    y : array_like
        One series, oldest first.
    max_order : int
        Above it, the order is None.
    level : float
        The level of each test.
    **options
        Those of `robust_test`. They describe the series itself, and each difference gets what
        is left of them: a constant, the seasons, and a shift where the slope breaks.
    """
    checked = Options.of("order", max_order=max_order, level=level, **options)
    return run_order(*specified(y, checked), checked)


def run_order(series: Series, terms: Terms, options: Options) -> IntegrationOrder:
    if not rejecting_ranks(options.level, options.replications):
        raise InputError(
            f"{options.replications} replications cannot reject at the level {options.level:g}; "
            f"use at least {int(np.ceil(1 / options.level)) - 1}"
        )
    if terms.nobs < MIN_NOBS + options.max_order:
        raise InputError(
            f"orders up to {options.max_order} need at least {MIN_NOBS + options.max_order} "
            f"observations, got {terms.nobs}"
        )
    generator(options.rng)  # a bad one is no fault of a difference
    check_random(series)
    ladder, results = [(series, terms, options)], []
    for _ in range(options.max_order):
        ladder.append((*_differenced(*ladder[-1][:2]), replace(options, trend="c", breaks=())))
    for count, step in reversed(list(enumerate(ladder))):
        try:
            check_terms(step[1])
            results.append(run_robust(*step))
        except InputError as error:
            where = f"in {differences_name(count)}, " if count else ""
            raise InputError(f"{where}{error}") from None
        if not results[-1].rejects(options.level):
            break
    return IntegrationOrder(
        series.name, options.max_order, options.level, tuple(results), series, terms
    )


def _differenced(series: Series, terms: Terms) -> tuple[Series, Terms]:
    """A difference across a gap or a jump in the level is missing. A constant always stays."""
    left = terms.dated(series.values).differenced()
    if left.nobs < MIN_NOBS:
        raise InputError(
            f"only {left.nobs} differences lie between the gaps, and the test needs {MIN_NOBS}; "
            'use gaps="drop" (--gaps drop)'
        )
    dates = left.dates
    later = np.searchsorted(terms.dates, dates + 1)
    values = series.values[later] - series.values[later - 1]
    unknown = terms.breaks == "auto" and terms.break_in != "level"
    start, inside = int(dates[0]), range(dates[0], dates[-1] + 1)
    left = replace(
        left,
        span=len(inside),
        trend="c",
        breaks="auto" if unknown else tuple(int(date) - start for date in left.breaks),
        missing=tuple(date - start for date in left.missing if date in inside),
    )
    index = None if series.index is None else series.index[later]
    rows = np.asarray(series.rows)[later]
    return Series(values, 0.0, series.scale, series.name, index, rows), left
