"""Months and quarters that are written without their year."""

import re

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.dates.text.languages import in_plain_words
from mlroot.dates.text.parsing import parse_dates
from mlroot.dates.text.spellings import PART_OF_YEAR
from mlroot.support.patterns import matches

# So many different labels could be the quarters or the months, with a total or two.
_LABEL_COUNTS = (4, 5, 12, 13, 14)
_MONTHS = 12
_SEASONS_OF_LETTER = {"m": 12, "q": 4, "h": 2, "s": 2}
_CODE = r"([mqhs]) ?(\d\d?)"
_LABEL = r"\D*(?:\pL\pL|[^ -~]).*|\d\d?\D*(?:\pL\pL|[^ -~])\D*"  # more than a letter and a number


def plain_seasons(labels: pa.Array, absent: int = 0) -> pa.Array:
    """The labels, with any months or quarters of another language in the plain spellings.

    `absent` counts the seasons that are known not to be among them.
    """
    encoded = pc.utf8_lower(labels).dictionary_encode()
    distinct = encoded.dictionary
    is_label = matches(distinct, _LABEL)
    plain_count = matches(distinct, PART_OF_YEAR).sum()
    count = is_label.sum()
    if count + absent not in _LABEL_COUNTS or plain_count >= min(count, _MONTHS):
        return labels
    plain = pc.replace_with_mask(distinct, is_label, in_plain_words(distinct.filter(is_label)))
    return plain.take(encoded.indices)


def are_codes_of_members(labels: pa.Array) -> bool:
    """Whether labels such as M1, M2 and M3 are too few, or too many, to be a year's seasons."""
    distinct = [label for label in pc.utf8_lower(labels).unique().to_pylist() if label]
    codes = [code for label in distinct if (code := re.fullmatch(_CODE, label))]
    if len(codes) < len(distinct):
        return False
    letters = {code[1] for code in codes}
    numbers = {int(code[2]) for code in codes}
    return len(letters) == 1 and numbers != set(range(1, _SEASONS_OF_LETTER[letters.pop()] + 1))


def first_months(labels: pa.Array, unit: str | None = None) -> np.ndarray:
    """The first month, from 1, of each label that is a month or else a quarter; 0 for the rest.

    The `unit` "M" or "Q" admits only one of the two.
    """
    return _months_named(plain_seasons(labels), unit)


def _months_named(labels: pa.Array, unit: str | None) -> np.ndarray:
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
    # Titles and footnotes do not repeat.
    codes = text.dictionary_encode().indices.to_numpy()
    uses = np.bincount(codes)[codes]
    is_label = ~dates.known & (uses > 1)
    month = np.zeros(len(text), int)
    labels = plain_seasons(text.filter(is_label), absent=int(dates.unit != "Y"))
    month[is_label] = _months_named(labels, None)
    month[uses == 1] = _months_named(text.filter(uses == 1), None)
    is_bare = month > 0
    if is_bare.sum() < dates.known.sum():
        return text
    if dates.unit == "Y":
        year = _years_beside_seasons(dates.years(), np.flatnonzero(is_bare))
    else:
        year = dates.years()
        month[dates.known] = dates.at[dates.known].astype("M8[M]").astype(int) % _MONTHS + 1

    rows = np.flatnonzero(month)
    steps = np.diff(month[rows])
    direction = np.sign(np.sign(steps).sum())
    passes = np.r_[0, np.cumsum(steps * direction < 0)]
    filled = pd.Series(year[rows]).groupby(passes).ffill().groupby(passes).bfill()
    year[rows] = filled
    is_completed = is_bare & ~np.isnan(year)
    years = pa.array(year[is_completed].astype(int)).cast(pa.string())
    completed = pc.binary_join_element_wise(years, text.filter(is_completed), " ")
    return pc.replace_with_mask(text, is_completed, completed)


def _years_beside_seasons(years: np.ndarray, season_rows: np.ndarray) -> np.ndarray:
    """Each year, moved from its own row to the first season that it heads or the last it sums."""
    year_rows = np.flatnonzero(~np.isnan(years))
    are_sums = year_rows[0] > season_rows[0] and year_rows[-1] > season_rows[-1]
    nearest = np.searchsorted(season_rows, year_rows) - int(are_sums)
    has_season = (nearest >= 0) & (nearest < len(season_rows))
    moved = np.full(len(years), np.nan)
    moved[season_rows[nearest[has_season]]] = years[year_rows[has_season]]
    return moved
