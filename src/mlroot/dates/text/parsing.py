"""From a column of dates in text to times."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.dates.text.fields import DEFAULTS, Fields, assemble
from mlroot.dates.text.languages import ERA_DATE, in_plain_words, without_eras
from mlroot.dates.text.spellings import FOREIGN_DATE, ISO_DATE, LEAD_IN, REMARK, SPELLINGS, WORDS
from mlroot.dates.times import NOT_A_TIME, Times, is_regular
from mlroot.support.patterns import matches

_FEWEST_PERIODS = 10  # that make a series of their own, as opposed to slips among longer ones
_LEAST_ISO = 0.99  # the share of the cells, for the quick way to be taken
_LEAST_FISCAL = 0.8  # the share of the cells that must read as 2010-11, 2011-12
_MOST_MONTHS_TO_APRIL = 8  # more cells that are all numbered 1 to 4 are quarters
_FEWEST_FOREIGN = 3  # cells, since a title or two may have a word and a year
_GERMAN_WEEK = r".*\dkw(?:0[5-9]|[1-5]\d)"  # up to KW04 they may be Dutch quarters


class _Spelled(NamedTuple):
    fields: Fields
    units: np.ndarray  # "" for a cell that is written like no date


def parse_dates(text: pa.Array, order: str | None = None, unit: str | None = None) -> Times:
    """The times of the cells that name this unit, by default the main one.

    `order` is that of day, month and year in 01/02/03, such as "dmy".
    """
    if unit is None and (times := _iso_dates(text, order)):
        return times
    distinct = text.dictionary_encode()  # a panel repeats its dates
    positions = distinct.indices.to_numpy()
    fields, units = _match_spellings(distinct.dictionary, min(_FEWEST_FOREIGN, len(text) or 1))
    unit = unit or main_unit(units)
    fields["year"][units != unit] = np.nan

    times = _interpret(fields, unit, order)
    times = replace(times, at=times.at[positions])
    if ((units != unit) & (units != "")).any():
        return replace(times, spelled=units[positions])
    return times


def spelled_units(text: pa.Array) -> np.ndarray:
    """The unit of each cell that is written like a date, and "" for the others."""
    return _match_spellings(text, _FEWEST_FOREIGN).units


def main_unit(units: np.ndarray) -> str:
    """Days if they are the most, and otherwise the shortest period that makes a series."""
    counts = {unit: np.count_nonzero(units == unit) for unit in "DMQY"}
    commonest = max(counts, key=counts.__getitem__)
    if commonest == "D":
        return commonest
    for unit in "MQ":
        if counts[unit] >= _FEWEST_PERIODS:
            return unit
    return commonest


def _iso_dates(text: pa.Array, order: str | None) -> Times | None:
    """The times if nearly all are in ISO form, as in most long files. This is ten times faster."""
    is_iso = matches(text, ISO_DATE)
    if is_iso.sum() <= _LEAST_ISO * len(text):
        return None
    others = parse_dates(text.filter(~is_iso), order, "D")
    if others.spelled is not None:
        return None
    at = np.full(len(text), NOT_A_TIME)
    try:
        at[is_iso] = text.filter(is_iso).cast(pa.timestamp("us"))
    except pa.ArrowInvalid:  # an impossible date, which the general path will locate
        return None
    at[~is_iso] = others.at
    return Times.of_dates(at)


def _match_spellings(text: pa.Array, fewest: int) -> _Spelled:
    """The fields and the unit of each cell. Other languages are tried if `fewest` may be in one."""
    text = pc.utf8_lower(text)
    spelled = _match_plain_spellings(text)
    unread = text.filter(spelled.units == "")
    if len(unread) < fewest:
        return spelled
    if matches(unread, _GERMAN_WEEK).any():
        return _match_plain_spellings(pc.replace_substring(text, "kw", "w"))
    if matches(unread, ERA_DATE).sum() >= fewest:
        is_foreign = matches(text, ERA_DATE)
        plain = without_eras(text.filter(is_foreign))
    elif _may_be_foreign(unread).sum() >= fewest:
        is_foreign = _may_be_foreign(text)
        plain = in_plain_words(text.filter(is_foreign))
    else:
        return spelled
    translated = _match_plain_spellings(pc.replace_with_mask(text, is_foreign, plain))
    return max(spelled, translated, key=lambda reading: np.count_nonzero(reading.units != ""))


def _may_be_foreign(text: pa.Array) -> np.ndarray:
    return matches(text, FOREIGN_DATE) & matches(text, r".*\pL.*")


def _match_plain_spellings(text: pa.Array) -> _Spelled:
    """The fields and the unit of each cell, by the first spelling that matches it."""
    size = len(text)
    fields = {"year": np.full(size, np.nan)}
    units = np.full(size, "")
    unmatched = np.flatnonzero(matches(text, r".*\d\d.*"))
    for unit, pattern in SPELLINGS:
        if not unmatched.size:
            break
        groups = pc.extract_regex(text.take(unmatched), f"^{LEAD_IN}{pattern}{REMARK}$")
        is_match = groups.is_valid().to_numpy(zero_copy_only=False)
        if not is_match.any():
            continue
        matched = unmatched[is_match]
        for group, words in zip(groups.type, groups.filter(is_match).flatten(), strict=True):
            if group.name not in fields:
                fields[group.name] = np.full(size, DEFAULTS.get(group.name, 0.0))
            fields[group.name][matched] = _numbers(words)
        units[matched] = unit
        unmatched = unmatched[~is_match]
    if "month" in fields:
        units[np.isnan(fields["month"])] = ""  # DGS10 has the form of Jan24, but names no month
    return _Spelled(fields, units)


def _numbers(words: pa.Array) -> np.ndarray:
    """The number that each numeral or word stands for, and NaN for an unknown word."""
    distinct = words.dictionary_encode()
    numbers = [
        float(word) if word[-1:].isdigit() else WORDS.get(word, np.nan)
        for word in distinct.dictionary.to_pylist()
    ]
    return np.array(numbers, float)[distinct.indices.to_numpy()]


def _interpret(fields: Fields, unit: str, order: str | None) -> Times:
    """The times, after settling what only the column as a whole can tell."""
    if "since" in fields:
        fields = fields | {"year": _years_of_last_months(fields)}
    elif unit == "M" and "month" in fields:
        month = fields["month"]
        months_named = month[fields["year"] > 0]
        is_next_year = (fields["year"] + 1) % 100 == month  # 2010-11, 2011-12, 2012-13
        if is_next_year.sum() > max(1, _LEAST_FISCAL * len(months_named)):
            unit = "Y"
            fields = fields | {"month": np.where(is_next_year, 1, np.nan)}
        elif set(months_named) == {1, 2, 3, 4} and len(months_named) > _MOST_MONTHS_TO_APRIL:
            unit = "Q"  # 1980:1 to 1980:4, then 1981:1
            fields = fields | {"month": 3 * month - 2}
    if "first" in fields:
        return _choose_order(_readings(fields, order))
    return Times.of_dates(assemble(fields), unit)


def _years_of_last_months(fields: Fields) -> np.ndarray:
    """Nov-Jan 2019 is dated by January, of 2019 or of 2020: whichever makes the column smooth."""
    month = fields["month"]
    as_written = np.where(np.isnan(fields["since"]), np.nan, fields["year"])
    crosses_new_year = fields["since"] > month

    def months_travelled(year: np.ndarray) -> float:
        return np.nansum(np.abs(np.diff(12 * year + month)))

    return min(as_written, as_written + crosses_new_year, key=months_travelled)


def _readings(fields: Fields, order: str | None) -> dict[str, np.ndarray]:
    """The dates under each order in which 01/02/03 can be read, or under the given one."""
    first = fields["first"]
    middle = fields["middle"]
    last = fields["year"]
    is_open = first > 0  # the other cells are spelled in a way that leaves no doubt
    meanings = {
        "dmy": {"day": first, "month": middle, "year": last},
        "mdy": {"month": first, "day": middle, "year": last},
        "ymd": {"year": first, "month": middle, "day": last},
    }
    if order:
        orders = [order]
    elif (last[is_open] < 100).all():
        orders = ["dmy", "mdy", "ymd"]
    else:
        orders = ["dmy", "mdy"]

    readings = {}
    for candidate in orders:
        settled = dict(fields)
        for name, values in meanings[candidate].items():
            settled[name] = np.where(is_open, values, (DEFAULTS | fields)[name])
        readings[candidate] = assemble(settled)
    return readings


def _choose_order(readings: dict[str, np.ndarray]) -> Times:
    """The reading with the fewest impossible dates, and among those the one that is a calendar."""
    impossible = {order: np.isnat(at).sum() for order, at in readings.items()}
    orders = [order for order in readings if impossible[order] == min(impossible.values())]
    first = readings[orders[0]]
    note = None
    if all(np.array_equal(readings[order], first, equal_nan=True) for order in orders):
        orders = orders[:1]
    else:
        regular = [order for order in orders if is_regular(readings[order])]
        if len(regular) == 1:
            orders = regular
            note = f"the dates were read as {orders[0]}, the only order that spaces them evenly"
    return replace(Times.of_dates(readings[orders[0]]), orders=tuple(orders), note=note)
