"""The options of the search for the order of integration, and the differences that it tests."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from mlroot.sample.series import Series
from mlroot.sample.specification import Sample, Specification
from mlroot.sample.terms import Terms
from mlroot.support.checks import check_between, check_count
from mlroot.support.errors import InputError
from mlroot.unitroot.procedure import LEVEL_RANGE, Procedure
from mlroot.unitroot.robust import ROBUST_MIN_NOBS, Robust
from mlroot.unitroot.seasonal import HEGY

MAX_ORDER = 4


@dataclass(frozen=True, kw_only=True)
class Order(Procedure):
    """The sequence of tests that inference/order.py runs."""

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
        seasons = self.seasonal_test.specify(**terms).seasons
        return super().specify(trend, **terms | {"seasons": seasons})

    def check(self, terms: Terms) -> None:
        if self.tests_seasons(terms):
            self.seasonal_test.check(terms)

    @property
    def seasonal_test(self) -> HEGY:
        return HEGY(level=self.level, replications=self.replications)

    def tests_seasons(self, terms: Terms) -> bool:
        """Annual data have no seasons, and so no seasonal difference."""
        return bool(self.max_seasonal_order and terms.seasons)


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
    if remaining.missing and remaining.nobs < ROBUST_MIN_NOBS:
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
        remaining = replace(remaining, breaks="auto", max_breaks=terms.max_breaks)
    return Sample(differences, remaining)
