"""From a user's series and options to its deterministic terms, or the reason why not."""

from itertools import pairwise
from numbers import Integral
from typing import Any

import numpy as np

from mlroot.inference.options import Options
from mlroot.sample import labels
from mlroot.sample.series import Series, checked_series, dates_of, label_text
from mlroot.sample.terms import Terms
from mlroot.sample.trends import inner
from mlroot.support.errors import InputError

FEWEST_CYCLES = 3
SHORTEST_REGIME = 3
FEWEST_FREE = 8  # observations beyond the terms: what ten leave beside a line
SHORTEST_SEARCH = 20


def specified(y: Any, options: Options) -> tuple[Series, Terms]:
    """Where the trend is "auto", the terms include one."""
    series = checked_series(y, options.trend, options.gaps)
    trend, nobs = "ct" if options.trend == "auto" else options.trend, len(series.values)
    kept = series.skipped if options.gaps == "keep" else None
    if kept is None and not (options.seasons or options.breaks):
        return series, Terms(nobs, trend)
    dates = np.arange(nobs) if kept is None else dates_of(kept)
    breaks = options.breaks
    if breaks != "auto":
        breaks = tuple(dates[_places(series, breaks)].tolist())
    span = int(dates[-1]) + 1
    missing = tuple(np.setdiff1d(np.arange(span), dates).tolist())
    terms = Terms(span, trend, options.seasons, breaks, options.break_in, missing)
    check_terms(terms)
    z = terms.remove(series.values)
    if inner(z, z) <= 1e-27 * nobs * (1 + abs(series.origin / series.scale)) ** 2:
        raise InputError(f"the series is exactly {terms.words}: deterministic, with no noise")
    return series, terms


def check_terms(terms: Terms) -> None:
    """Refuse terms that the sample cannot carry."""
    if terms.seasons:
        if terms.span < FEWEST_CYCLES * terms.seasons:
            raise InputError(
                f"{terms.seasons} seasons need {FEWEST_CYCLES} whole cycles, or "
                f"{FEWEST_CYCLES * terms.seasons} periods; the series has {terms.span}, which "
                f"allow at most {terms.span // FEWEST_CYCLES} seasons"
            )
        counts = np.bincount(terms.dates % terms.seasons, minlength=terms.seasons)
        if not counts.all():
            raise InputError(
                f"season {counts.argmin() + 1} of {terms.seasons}, counted from the first "
                "observation, has no observations, and each needs at least 1; "
                'use gaps="drop" with the seasons that exist'
            )
    if terms.breaks == "auto" and terms.nobs < SHORTEST_SEARCH:
        raise InputError(
            f"the search for a break needs at least {SHORTEST_SEARCH} observations, "
            f"got {terms.nobs}"
        )
    if terms.nobs - terms.count < FEWEST_FREE:
        raise InputError(
            f"{terms.count} deterministic terms leave too few degrees of freedom: they need at "
            f"least {terms.count + FEWEST_FREE} observations, got {terms.nobs}"
        )


def _places(series: Series, breaks: tuple[Any, ...]) -> list[int]:
    """The first observation of each new regime, counted among those that exist."""
    nobs, given = len(series.values), {}
    for label in breaks:
        if series.index is not None:
            place = labels.row_from(series.index, label)
        elif isinstance(label, Integral) and not isinstance(label, bool):
            place = int(np.searchsorted(series.rows, int(label)))
        else:
            raise InputError(f"without a pandas index a break is a position from 0; got {label!r}")
        if not SHORTEST_REGIME <= place <= nobs - SHORTEST_REGIME:
            fault = "too near an end of" if 0 < place < nobs else "outside"
            first, last = (series.label(end) for end in (SHORTEST_REGIME, -SHORTEST_REGIME))
            raise InputError(
                f"the break at {label} is {fault} the sample: a regime needs at least "
                f"{SHORTEST_REGIME} observations, so a break must lie from "
                f"{label_text(first)} to {label_text(last)}"
            )
        given[place] = label
    for early, late in pairwise(sorted(given)):
        if late - early < SHORTEST_REGIME:
            raise InputError(
                f"the breaks at {given[early]} and {given[late]} are too close: "
                f"a regime needs at least {SHORTEST_REGIME} observations"
            )
    return sorted(given)
