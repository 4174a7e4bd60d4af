"""A series of a file as the library takes it, for the command and the applications alike."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from mlroot.files.extraction.series import FileSeries
from mlroot.files.extraction.spans import Span
from mlroot.sample.date_text import period_bounds
from mlroot.sample.specification import Specification
from mlroot.support.errors import InputError

_YEAR_DIGITS = 4


class FileCase(NamedTuple):
    """What to test, and all the notes on how it was read."""

    y: pd.Series
    specification: Specification
    notes: tuple[str, ...]


def case_of(
    series: FileSeries,
    specification: Specification,
    *,
    seasons_from_dates: bool = False,
    date_order: str | None = None,
) -> FileCase:
    """The series as `mlroot.read` gives it, with the specification that its dates call for.

    Breaks may be spelled as any date in a file, with `date_order` for day and month.
    `seasons_from_dates` takes the seasons from the frequency. A series with an error raises it.
    """
    y = series.to_pandas()
    span = series.span
    assert span is not None
    if series.transform:
        y.name = f"{series.transform} {series.name}"

    notes = list(series.notes)
    if seasons_from_dates:
        if not span.has_dates:
            raise InputError("--seasons auto needs dates; give the period, as in --seasons 12")
        specification = replace(specification, seasons=series.seasons)
        if span.frequency and not series.seasons:
            notes.append(f"no seasons, since the data are {span.frequency.name}")
    if specification.breaks != "auto":
        breaks = [_break_label(str(date), span, date_order) for date in specification.breaks]
        specification = replace(specification, breaks=breaks)

    # The file was read before the seasons were known, and they decide what holidays become.
    holiday_note = span.calendar.holiday_note(specification.gaps, specification.seasons)
    if holiday_note:
        notes = [holiday_note if note == span.holiday_note else note for note in notes]
    return FileCase(y, specification, tuple(notes))


def _break_label(date: str, span: Span, date_order: str | None) -> str:
    """The date in ISO form. A year or a plain number stays as it is."""
    start = period_bounds("--break", date, span.has_dates, date_order).first
    is_year = date.isdecimal() and len(date) == _YEAR_DIGITS
    if is_year or not span.has_dates:
        return date
    return str(np.datetime_as_string(start, "auto"))
