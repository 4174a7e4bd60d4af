"""From a column of dates to times."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.files.cells.spellings import LEAD_IN, REMARK, SPELLINGS, WORDS
from mlroot.files.grid import matches
from mlroot.support.errors import InputError
from mlroot.support.spacing import skipped_periods

_DEFAULTS = {"month": 1, "day": 1}
_FEWEST_PERIODS = 10  # that make a series of their own, as opposed to slips among longer ones
_DAY = np.timedelta64(1, "D")
_NOT_A_TIME = np.datetime64("NaT", "us")

Fields = dict[str, np.ndarray]


@dataclass(frozen=True)
class Times:
    """When each period begins: datetime64 with NaT, or plain numbers with NaN if `unit` is None."""

    at: np.ndarray
    unit: str | None  # "Y", "Q", "M", "D" or "us"
    orders: tuple[str, ...] = ()  # of day and month, where the spelling leaves it open
    note: str | None = None
    spelled: np.ndarray | None = None  # the unit that each cell names, where they differ

    @cached_property
    def known(self) -> np.ndarray:
        return ~np.isnan(self.at)

    @cached_property
    def longer(self) -> np.ndarray:
        """Which rows are, say, years among quarters."""
        if self.spelled is None or self.unit not in ("Q", "M"):
            # A day that lost its last digits looks like a month, and must be reported instead.
            return np.zeros(len(self.at), bool)
        return ~self.known & np.isin(self.spelled, ["Y"] if self.unit == "Q" else ["Y", "Q"])

    def labels(self) -> pd.Index:
        at = self.at
        if self.unit is None:
            return pd.Index(at.astype(np.int64) if (at % 1 == 0).all() else at)
        return (
            pd.DatetimeIndex(at) if self.unit == "us" else pd.DatetimeIndex(at).to_period(self.unit)
        )


def parse_dates(text: pa.Array, order: str | None = None, unit: str | None = None) -> Times:
    """Read the dates that name this unit, or by default the main one.

    More than one of `orders` in the result means that they are ambiguous.
    """
    iso = matches(text, r"[12]\d{3}-\d\d-\d\d(?:[t ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?")
    if iso.sum() > 0.99 * len(text) and unit is None:  # as long files are; ten times faster
        rest, at = parse_dates(text.filter(~iso), order, "D"), np.full(len(text), _NOT_A_TIME)
        with suppress(pa.ArrowInvalid):  # an impossible date, which the general path will locate
            at[iso], at[~iso] = text.filter(iso).cast(pa.timestamp("us")), rest.at
            if rest.spelled is None:
                return _with_unit(at, "D")
    distinct = text.dictionary_encode()  # a panel repeats its dates
    fields, units = _extract(pc.utf8_lower(distinct.dictionary))
    unit, spread = unit or main_unit(units), distinct.indices.to_numpy()
    fields["year"][units != unit] = np.nan
    times = _interpret(fields, unit, order)
    is_mixed = ((units != unit) & (units != "")).any()
    return replace(times, at=times.at[spread], spelled=units[spread] if is_mixed else None)


def spelled_units(text: pa.Array) -> np.ndarray:
    """The unit of each cell that is written like a date, and "" for the others."""
    return _extract(pc.utf8_lower(text))[1]


def main_unit(units: np.ndarray) -> str:
    """Days if they are the most, and otherwise the shortest period that makes a series."""
    counts = {each: np.count_nonzero(units == each) for each in "DMQY"}
    unit = max(counts, key=counts.__getitem__)
    return unit if unit == "D" else next((u for u in "MQ" if counts[u] >= _FEWEST_PERIODS), unit)


def period_bounds(flag: str, text: str, is_calendar: bool, order: str | None) -> tuple[Any, Any]:
    """The first and last moment of a period that the user typed."""
    if not is_calendar:
        try:
            return float(text), float(text)
        except ValueError:
            raise InputError(f"{flag} must be a number, as the times in this file are") from None
    date = parse_dates(pa.array([text.strip()]), order)
    if text.isdecimal() and 0 < int(text) < 1000 and len(text) != 2:
        date = Times(np.array([text.zfill(4)], "M8[us]"), "Y")
    if not date.known[0] or len(date.orders) > 1:
        raise InputError(f"{flag} {text}: write it as 2012-01-31, 2012-01, 2012Q1 or 2012")
    first = date.at[0]
    if date.unit == "us":
        return first, first
    months = {"Y": 12, "Q": 3, "M": 1}.get(date.unit or "")
    after = first.astype("M8[M]") + np.timedelta64(months, "M") if months else first + _DAY
    return first, after - np.timedelta64(1, "us")


def _interpret(fields: Fields, unit: str, order: str | None) -> Times:
    """Settle what only the column as a whole can tell."""
    if "since" in fields:  # Nov-Jan 2019 is dated by its last month, but the year may be of either
        year = np.where(np.isnan(fields["since"]), np.nan, fields["year"])
        years = year, year + (fields["since"] > fields["month"])
        fields["year"] = min(years, key=lambda y: np.nansum(abs(np.diff(12 * y + fields["month"]))))
    elif unit == "M" and "month" in fields:
        months = fields["month"][fields["year"] > 0]
        fiscal = (fields["year"] + 1) % 100 == fields["month"]  # 2010-11, 2011-12, 2012-13
        if fiscal.sum() > max(1, 0.8 * len(months)):
            unit, fields["month"] = "Y", np.where(fiscal, 1, np.nan)
        elif set(months) == {1, 2, 3, 4} and len(months) > 8:
            unit, fields["month"] = "Q", 3 * fields["month"] - 2  # 1980:1 to 1980:4, then 1981:1
    if "a" not in fields:
        return _with_unit(_assemble(fields), unit)

    a, b, year, is_open = fields["a"], fields["b"], fields["year"], fields["a"] > 0
    choices = {"dmy": (a, b, year), "mdy": (b, a, year)}
    if order == "ymd" or (year[is_open] < 100).all():
        choices["ymd"] = (year, b, a)
    readings = {}
    for name in [order] if order else choices:
        parts = zip(("day", "month", "year"), choices[name], strict=True)
        chosen = {key: np.where(is_open, part, fields.get(key, 1)) for key, part in parts}
        readings[name] = _assemble(fields | chosen)
    return _choose_order(readings)


def _choose_order(readings: dict[str, np.ndarray]) -> Times:
    """Prefer the reading with the fewest impossible dates, then the one that is a calendar."""
    faults = {name: np.isnat(at).sum() for name, at in readings.items()}
    best = [name for name in readings if faults[name] == min(faults.values())]
    note = None
    if all(np.array_equal(readings[name], readings[best[0]], equal_nan=True) for name in best):
        best = best[:1]
    elif len(regular := [name for name in best if is_regular(readings[name])]) == 1:
        best = regular
        note = f"the dates were read as {best[0]}, the only order that spaces them evenly"
    return replace(_with_unit(readings[best[0]], "D"), orders=tuple(best), note=note)


def is_monotone(at: np.ndarray) -> bool:
    """Whether it nearly always moves one way, as time does even in a panel."""
    at = at[~np.isnan(at)]
    up, down = np.count_nonzero(at[1:] > at[:-1]), np.count_nonzero(at[1:] < at[:-1])
    return bool(max(up, down) >= max(2, 0.8 * (up + down)))


def is_regular(at: np.ndarray) -> bool:
    if not is_monotone(at):
        return False
    distinct = np.unique(at[~np.isnan(at)])
    skipped, _ = skipped_periods(distinct)
    return bool(np.abs(skipped).sum() <= len(distinct) / 4)


def _extract(text: pa.Array) -> tuple[Fields, np.ndarray]:
    """Each named group as numbers, and the unit of each cell."""
    size = len(text)
    fields, units = {"year": np.full(size, np.nan)}, np.full(size, "")
    places = np.flatnonzero(matches(text, r".*\d\d.*"))
    for unit, pattern in SPELLINGS:
        if not places.size:
            break
        found = pc.extract_regex(text.take(places), f"^{LEAD_IN}{pattern}{REMARK}$")
        hit = found.is_valid().to_numpy(zero_copy_only=False)
        if not hit.any():
            continue
        for group, cells in zip(found.type, found.filter(hit).flatten(), strict=True):
            words = cells.dictionary_encode()
            numbers = np.array([_number(word) for word in words.dictionary.to_pylist()], float)
            field = fields.setdefault(
                group.name, np.full(size, _DEFAULTS.get(group.name, 0.0), float)
            )
            field[places[hit]] = numbers[words.indices.to_numpy()]
        units[places[hit]], places = unit, places[~hit]
    if "month" in fields:
        units[np.isnan(fields["month"])] = ""  # DGS10 has the form of Jan24, but names no month
    return fields, units


def _number(word: str) -> float:
    return float(word) if word[-1:].isdigit() else WORDS.get(word, np.nan)


def _assemble(fields: Fields) -> np.ndarray:
    year = _with_century(fields["year"])

    def get(name: str) -> np.ndarray:
        return fields.get(name, np.full(len(year), _DEFAULTS.get(name, 0)))

    month = get("month") + 3 * (get("quarter") - 1).clip(0) + 6 * (get("half") - 1).clip(0)
    valid = (year > 0) & (month >= 1) & (month <= 12) & (get("week") <= 53)
    valid &= (get("hour") <= 24) & (get("minute") < 60) & (get("second") < 61)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64).astype("M8[M]")
    days = months.astype("M8[D]") + np.where(valid, get("day") - 1, 0).astype(np.int64) * _DAY
    valid &= days.astype("M8[M]") == months
    if "week" in fields:  # ISO weeks: the first is that of 4 January
        monday = np.busday_offset(days + 3 * _DAY, 0, "backward", weekmask="Mon")
        weeks = (get("week") - 1).astype(np.int64)
        days = np.where(get("week") > 0, monday + 7 * weeks * _DAY, days)
    hour = np.where(get("noon") > 0, get("hour") % 12 + 12 * (get("noon") - 1), get("hour"))
    seconds = hour * 3600 + get("minute") * 60 + get("second")
    if len(np.unique(seconds[valid])) > 1:  # daily data keep their local date
        seconds = seconds - get("zone") * 3600 - np.copysign(get("zone_minute"), get("zone")) * 60
    return np.where(valid, days + np.rint(seconds * 1e6).astype("m8[us]"), _NOT_A_TIME)


def _with_century(year: np.ndarray) -> np.ndarray:
    """Two-digit years begin after their widest break, so that 47 to 99 comes before 00 to 24."""
    short = np.unique(year[year < 100])
    if not short.size:
        return year
    first = short[np.diff(short, prepend=short[-1] - 100).argmax()]
    century = 1900 if first >= 40 or first > short[0] else 2000
    return np.where(year < 100, century + first + (year - first) % 100, year)


def _with_unit(at: np.ndarray, unit: str) -> Times:
    known = at[~np.isnat(at)]
    return Times(at, "us" if (known != known.astype("M8[D]")).any() else unit)


def times_from_years(years: np.ndarray) -> Times:
    return Times(_assemble({"year": years}), "Y")


def times_from_numbers(values: np.ndarray, epoch: str) -> Times:
    """Read years with a fraction or quarter, spreadsheet serials, Unix times, or plain counts."""
    known = values[~np.isnan(values)]
    low, high = np.quantile(known, [0.05, 0.95]) if known.size else (0, 0)
    if low >= 1000 and high < 3000 and (known % 1).any():
        year, part = np.divmod(values, 1)
        # 1871.01 to 1871.12, 1980.1 to 1980.4, and 1980.25 as a share of the year
        for unit, name, count, last in (
            ("M", "month", part * 100, 12),
            ("Q", "quarter", part * 10, 4),
            ("Q", "quarter", part * 4 + 1, 4),
            ("M", "month", part * 12 + 1, 12),
        ):
            whole = np.rint(count)
            if not ((np.abs(count - whole) > 0.07) | (whole < 1) | (whole > last)).any():
                return Times(_assemble({"year": year, name: whole}), unit)
    if low > 15_000 and high < 22_000:  # 20164, whereas serials end in any digit
        year, quarter = np.divmod(values, 10)
        valid = np.isin(quarter, (1, 2, 3, 4))
        if valid.sum() > 0.9 * known.size and len(np.unique(quarter[valid])) == 4:
            fields = {"year": np.where(valid, year, np.nan), "quarter": quarter}
            return Times(_assemble(fields), "Q")
    for least, most, seconds, origin in (
        (1e4, 8e4, 86_400.0, epoch),
        (1e8, 5e9, 1, "1970-01-01"),
        (1e11, 5e12, 1e-3, "1970-01-01"),
    ):
        if least <= low and high < most and known.min() > least / 2 and known.max() < 2 * most:
            elapsed = np.rint(values * seconds * 1e3).astype("m8[ms]")
            return _with_unit(np.datetime64(origin, "us") + elapsed, "D")
    return Times(values, None)
