"""The period that a user names with --start, --end or --break."""

from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from mlroot.dates.frequency import DAY
from mlroot.dates.text.numeric import FIRST_YEAR
from mlroot.dates.text.parsing import parse_dates
from mlroot.dates.times import Times
from mlroot.support.errors import InputError

_MONTHS_IN = {"Y": 12, "Q": 3, "M": 1}


class Bounds(NamedTuple):
    """The first and last moment of a period: dates, or plain numbers."""

    first: Any
    last: Any


def period_bounds(flag: str, text: str, is_calendar: bool, order: str | None) -> Bounds:
    """The bounds of the period in `text`, which a message calls `flag`.

    `is_calendar` says whether the series has dates, and `order` is that of their day and month.
    """
    if not is_calendar:
        try:
            return Bounds(float(text), float(text))
        except ValueError:
            raise InputError(f"{flag} must be a number, as the times in this file are") from None

    date = parse_dates(pa.array([text.strip()]), order)
    # Two digits could be an ancient year or a recent one.
    if text.isdecimal() and 0 < int(text) < FIRST_YEAR and len(text) != 2:
        date = Times(np.array([text.zfill(4)], "M8[us]"), "Y")
    if not date.known[0] or len(date.orders) > 1:
        raise InputError(f"{flag} {text}: write it as 2012-01-31, 2012-01, 2012Q1 or 2012")

    first = date.at[0]
    if date.unit == "us":
        return Bounds(first, first)
    if date.unit in _MONTHS_IN:
        next_period = first.astype("M8[M]") + np.timedelta64(_MONTHS_IN[date.unit], "M")
    else:
        next_period = first + DAY
    return Bounds(first, next_period - np.timedelta64(1, "us"))
