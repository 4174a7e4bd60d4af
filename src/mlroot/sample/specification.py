"""The deterministic terms as a user asks for them, and their `Terms` for a given series."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from numbers import Integral
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from mlroot.dates.calendar import Gaps, Seasons
from mlroot.sample.labels import Time
from mlroot.sample.series import Series, checked_series, label_text
from mlroot.sample.terms import BreakIn, Terms
from mlroot.sample.trends import TERMS, Trend, inner
from mlroot.support.checks import check_choice, check_count
from mlroot.support.errors import InputError

FEWEST_CYCLES = 3
SHORTEST_REGIME = 3
FEWEST_FREE = 8  # observations beyond the terms: what ten leave beside a line
SHORTEST_SEARCH = {1: 20, 2: 30}  # observations, by the number of breaks at unknown dates
LONGEST_SEARCH_FOR_TWO = 2000  # observations; its time grows with their square
_ROUNDING_VARIANCE = 1e-27  # of residuals that are rounding error, relative to the squared level


class Sample(NamedTuple):
    """What a test is given."""

    series: Series
    terms: Terms


@dataclass(frozen=True)
class Specification:
    """What a series may be stationary around, before the series is known.

    The fields are the arguments of `mle_test` with those names. The trend may also be "auto",
    for a test that chooses it. `breaks` is kept as "auto" or as a tuple of labels or positions.
    """

    trend: Trend | Literal["auto"] = "c"
    seasons: Seasons = None
    breaks: Any = ()
    break_in: BreakIn = "level"
    gaps: Gaps = "refuse"
    time: Time = None
    max_breaks: int = 1

    def __post_init__(self) -> None:
        check_choice("trend", self.trend, [*TERMS, "auto"])
        check_choice("break_in", self.break_in, get_args(BreakIn))
        check_choice("gaps", self.gaps, get_args(Gaps))
        if self.seasons is not None and not _is_auto(self.seasons):
            check_count("seasons, the length of the cycle or 'auto',", self.seasons, 2)
        object.__setattr__(self, "breaks", _as_breaks(self.breaks))
        check_max_breaks(self.max_breaks)
        if self.max_breaks > 1:
            if self.breaks not in ((), "auto"):
                raise InputError("max_breaks is for breaks at unknown dates; give it or the dates")
            object.__setattr__(self, "breaks", "auto")
        if self.breaks or isinstance(self.seasons, Integral):
            _check_has_mean(self.trend)
        if self.breaks and self.break_in != "level":  # a slope that breaks is a trend
            object.__setattr__(self, "trend", "ct")

    @property
    def plain(self) -> bool:
        """Whether it has no seasons and no breaks. Gaps are known only with the series."""
        return not (self.seasons or self.breaks)

    def resolve(self, y: Any, check: Callable[[Terms], None] | None = None) -> Sample:
        """Check a user's series, and put the terms on its dates.

        A test's own `check` of the terms runs first, so that its stricter limits are named.
        """
        series = checked_series(y, self.trend, self.gaps, self.seasons, self.time)
        nobs = len(series.values)
        trend: Trend = "ct" if self.trend == "auto" else self.trend
        trend_is_optional = self.trend == "auto"
        if series.dates is None and not (series.seasons or self.breaks):
            terms = Terms(nobs, trend, trend_is_optional=trend_is_optional)
            if check:
                check(terms)
            return Sample(series, terms)

        if series.seasons:
            _check_has_mean(trend)
        dates = np.arange(nobs) if series.dates is None else series.dates
        span = int(dates[-1]) + 1
        missing = tuple(np.setdiff1d(np.arange(span), dates).tolist())
        breaks = self.breaks
        if breaks != "auto":
            breaks = tuple(dates[_break_positions(series, breaks)].tolist())
        terms = Terms(
            span,
            trend,
            series.seasons,
            breaks,
            self.break_in,
            missing,
            trend_is_optional,
            self.max_breaks,
        )
        if check:
            check(terms)
        check_terms(terms)
        _check_has_noise(series, terms)
        return Sample(series, terms)


def check_terms(terms: Terms) -> None:
    """Refuse terms that the sample cannot carry."""
    if terms.seasons:
        _check_seasons(terms, terms.seasons)
    if terms.breaks == "auto":
        _check_search(terms)
    if terms.nobs - terms.count < FEWEST_FREE:
        raise InputError(
            f"{terms.count} deterministic terms leave too few degrees of freedom: they need at "
            f"least {terms.count + FEWEST_FREE} observations, got {terms.nobs}"
        )


def check_max_breaks(max_breaks: Any) -> None:
    """Refuse a number of breaks that cannot be searched for."""
    check_count("max_breaks", max_breaks, 1)
    if max_breaks not in SHORTEST_SEARCH:
        raise InputError(
            f"max_breaks must be 1 or 2, got {max_breaks}: with more breaks at unknown dates a "
            "random walk can hardly be told from a broken trend. Give their dates instead, as in "
            "breaks=[1930, 1946, 1974] (--break for each)"
        )


def _check_search(terms: Terms) -> None:
    shortest = SHORTEST_SEARCH[terms.max_breaks]
    if terms.nobs < shortest:
        raise InputError(
            f"the search for {terms.breaks_in_words} needs at least {shortest} observations, "
            f"got {terms.nobs}"
        )
    if terms.max_breaks > 1 and terms.nobs > LONGEST_SEARCH_FOR_TWO:
        raise InputError(
            f"the search for two breaks takes at most {LONGEST_SEARCH_FOR_TWO:,} observations, "
            f"got {terms.nobs:,}; give the dates, search for one, or use a lower frequency"
        )


def _check_seasons(terms: Terms, seasons: int) -> None:
    if terms.span < FEWEST_CYCLES * seasons:
        raise InputError(
            f"{seasons} seasons need {FEWEST_CYCLES} whole cycles, or "
            f"{FEWEST_CYCLES * seasons} periods; the series has {terms.span}, which "
            f"allow at most {terms.span // FEWEST_CYCLES} seasons"
        )
    counts = np.bincount(terms.dates % seasons, minlength=seasons)
    if not counts.all():
        raise InputError(
            f"season {counts.argmin() + 1} of {seasons}, counted from the first "
            "observation, has no observations, and each needs at least 1; "
            'use gaps="drop" with the seasons that exist'
        )


def _check_has_noise(series: Series, terms: Terms) -> None:
    residuals = terms.detrend(series.values)
    level = 1 + abs(series.origin / series.scale)
    if inner(residuals, residuals) <= _ROUNDING_VARIANCE * terms.nobs * level**2:
        raise InputError(f"the series is exactly {terms.description}: deterministic, with no noise")


def _check_has_mean(trend: str) -> None:
    if trend == "n":
        raise InputError("seasons and breaks need a mean; use trend 'c' or 'ct'")


def _is_auto(value: Any) -> bool:
    return isinstance(value, str) and value == "auto"


def _as_breaks(given: Any) -> Any:
    """A tuple of dates, or "auto", from one date, several or none."""
    if given is None:
        return ()
    is_several = isinstance(given, Iterable) and not isinstance(given, str)
    breaks = tuple(given) if is_several else (given,)
    if not any(map(_is_auto, breaks)):
        return breaks
    if len(breaks) > 1:
        raise InputError("breaks takes known dates, or 'auto' for unknown ones, but not both")
    return "auto"


def _break_positions(series: Series, breaks: tuple[Any, ...]) -> list[int]:
    """The first observation of each new regime, counted among those that exist."""
    label_at = {_break_position(series, label): label for label in breaks}
    positions = sorted(label_at)
    for early, late in pairwise(positions):
        if late - early < SHORTEST_REGIME:
            raise InputError(
                f"the breaks at {label_at[early]} and {label_at[late]} are too close: "
                f"a regime needs at least {SHORTEST_REGIME} observations"
            )
    return positions


def _break_position(series: Series, label: Any) -> int:
    position = series.observation_from(label)
    nobs = len(series.values)
    if SHORTEST_REGIME <= position <= nobs - SHORTEST_REGIME:
        return position
    fault = "too near an end of" if 0 < position < nobs else "outside"
    earliest = label_text(series.label(SHORTEST_REGIME))
    latest = label_text(series.label(-SHORTEST_REGIME))
    raise InputError(
        f"the break at {label} is {fault} the sample: a regime needs at least "
        f"{SHORTEST_REGIME} observations, so a break must lie from {earliest} to {latest}"
    )
