"""Months and quarters that are written without their year."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.dates.text.languages import in_plain_words
from mlroot.dates.text.parsing import parse_dates
from mlroot.dates.text.spellings import PART_OF_YEAR
from mlroot.support.patterns import matches

# So many different labels could be the quarters or the months, with a total or two.
_LABEL_COUNTS = (*range(4, 7), *range(10, 20))
_MONTHS = 12
_LABEL = r"\D*\pL.*|\d\d?\D*\pL\D*"


def plain_seasons(labels: pa.Array) -> pa.Array:
    """The labels, with any months or quarters of another language in the plain spellings."""
    encoded = pc.utf8_lower(labels).dictionary_encode()
    distinct = encoded.dictionary
    is_label = matches(distinct, _LABEL)
    plain_count = matches(distinct, PART_OF_YEAR).sum()
    if is_label.sum() not in _LABEL_COUNTS or plain_count >= min(is_label.sum(), _MONTHS):
        return labels
    plain = pc.replace_with_mask(distinct, is_label, in_plain_words(distinct.filter(is_label)))
    return plain.take(encoded.indices)


def first_months(labels: pa.Array, unit: str | None = None) -> np.ndarray:
    """The first month, from 1, of each label that is a month or else a quarter; 0 for the rest.

    The `unit` "M" or "Q" admits only one of the two.
    """
    labels = plain_seasons(labels)
    is_season = matches(labels, PART_OF_YEAR)
    months = np.zeros(len(labels), int)
    if is_season.any():
        dates = pc.binary_join_element_wise("1970", labels.filter(is_season), " ")
        times = parse_dates(dates, unit=unit)
        if times.unit in ("M", "Q"):
            months[is_season] = np.where(times.known, times.at.astype("M8[M]").astype(int) + 1, 0)
    return months


def with_years(text: pa.Array) -> pa.Array:
    """A column of dates, with the year before each month or quarter that lacks it.

    The year is written once for each pass through the calendar: with one of its seasons, as in
    "2014 Jan", or in a row of its own. That row heads them, or sums them if the column ends so.
    """
    dates = parse_dates(text)
    undated = text.filter(~dates.known)
    may_be_seasons = len(undated) >= max(dates.known.sum(), len(undated.unique()) + 1)
    if not (may_be_seasons and dates.known.any() and dates.unit in ("Y", "Q", "M")):
        return text
    month = np.zeros(len(text), int)
    month[~dates.known] = first_months(undated)
    is_bare = month > 0
    if is_bare.sum() < dates.known.sum():
        return text
    year = pd.Series(dates.years())
    if dates.unit == "Y":
        year_rows = np.flatnonzero(dates.known)
        rows = np.flatnonzero(is_bare)
        are_sums = year_rows[0] > rows[0] and year_rows[-1] > rows[-1]
        year = year.shift(-1 if are_sums else 1)
    else:
        month[dates.known] = dates.at[dates.known].astype("M8[M]").astype(int) % 12 + 1
        rows = np.flatnonzero(month)

    steps = np.diff(month[rows])
    direction = np.sign(np.sign(steps).sum())
    passes = np.r_[0, np.cumsum(steps * direction < 0)]
    year = year.iloc[rows].groupby(passes).ffill().groupby(passes).bfill()
    year = year[is_bare[rows]].dropna().astype(int)
    is_completed = np.isin(np.arange(len(text)), year.index)
    years = pa.array(year.to_numpy()).cast(pa.string())
    completed = pc.binary_join_element_wise(years, text.filter(is_completed), " ")
    return pc.replace_with_mask(text, is_completed, completed)
