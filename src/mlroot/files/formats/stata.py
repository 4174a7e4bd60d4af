"""Stata files. pandas overlooks some date formats and refuses a repeated value label."""

import io
import re
from collections import Counter

import numpy as np
import pandas as pd

from mlroot.support.user_warnings import warn_user

_EPOCH_YEAR = 1960
_EPOCH = np.datetime64(f"{_EPOCH_YEAR}-01-01", "ms")
_DATE_FORMAT = re.compile(r"%-?(?:t(?P<unit>[cCdwmqhy])|d)")
_MONTHS_IN = {"m": 1, "q": 3, "h": 6}
_WEEKS_IN_YEAR = 52  # always, and the first starts on 1 January
_MILLISECONDS = 1000

# The months that began after a leap second, which Stata's %tC counts and NumPy does not.
_JULYS = (1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015)
_JANUARIES = (*range(1973, 1981), 1988, 1990, 1991, 1996, 1999, 2006, 2009, 2017)
_AFTER_LEAP_SECONDS = np.array(
    sorted([f"{year}-07" for year in _JULYS] + [f"{year}-01" for year in _JANUARIES]), "M8[ms]"
)


def stata_frame(data: bytes) -> pd.DataFrame:
    """The variables, with dates as dates and value labels in place of their codes.

    pandas has no public way to the format and the set of labels of each variable.
    """
    with pd.read_stata(
        io.BytesIO(data), iterator=True, convert_dates=False, convert_categoricals=False
    ) as reader:
        frame = reader.read()
        labels = reader.value_labels()
        formats = getattr(reader, "_fmtlist", None)
        label_names = getattr(reader, "_lbllist", None)
    if formats is None or label_names is None:
        warn_user(
            "This pandas does not show the formats of a Stata file, so its own reading was used. "
            "That leaves left-aligned dates (%-td) as plain numbers; check the dates."
        )
        return pd.read_stata(io.BytesIO(data))
    for name, display_format, label_name in zip(frame.columns, formats, label_names, strict=True):
        column = frame[name]
        if column.dtype.kind not in "iuf":
            continue
        if date_format := _DATE_FORMAT.match(display_format):
            frame[name] = _dates(column.to_numpy(float), date_format["unit"] or "d")
        elif label_name in labels:
            frame[name] = column.map(_distinct(labels[label_name])).fillna(column.astype("string"))
    return frame


def _distinct(labels: dict[int, str]) -> dict[int, str]:
    """The labels, with its code after each that repeats, lest two members become one."""
    uses = Counter(labels.values())
    return {
        code: f"{label} ({code})" if uses[label] > 1 else label for code, label in labels.items()
    }


def _dates(values: np.ndarray, unit: str) -> np.ndarray:
    """The dates that lie so many units after the epoch. `unit` is the letter after %t."""
    is_missing = np.isnan(values)
    count = np.floor(np.where(is_missing, 0, values)).astype(np.int64)
    if unit == "C":
        at = _EPOCH + _without_leap_seconds(count).astype("m8[ms]")
    elif unit == "c":
        at = _EPOCH + count.astype("m8[ms]")
    elif unit == "d":
        at = _EPOCH + count.astype("m8[D]")
    elif unit == "w":
        years, weeks = np.divmod(count, _WEEKS_IN_YEAR)
        at = _EPOCH.astype("M8[Y]") + years.astype("m8[Y]") + (7 * weeks).astype("m8[D]")
    elif unit == "y":  # the year itself
        at = _EPOCH.astype("M8[Y]") + (count - _EPOCH_YEAR).astype("m8[Y]")
    else:
        at = _EPOCH.astype("M8[M]") + (count * _MONTHS_IN[unit]).astype("m8[M]")
    return np.where(is_missing, np.datetime64("NaT", "ms"), at.astype("M8[ms]"))


def _without_leap_seconds(milliseconds: np.ndarray) -> np.ndarray:
    leaps_so_far = np.arange(1, len(_AFTER_LEAP_SECONDS) + 1)
    counts_at_leaps = (_AFTER_LEAP_SECONDS - _EPOCH).astype(np.int64) + _MILLISECONDS * leaps_so_far
    return milliseconds - _MILLISECONDS * np.searchsorted(counts_at_leaps, milliseconds, "right")
