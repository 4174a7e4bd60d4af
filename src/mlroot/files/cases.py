"""A series of a file as the library takes it, for the command and the applications alike."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from mlroot.dates.text.bounds import period_bounds
from mlroot.files.extraction.series import FileSeries
from mlroot.files.extraction.spans import Span
from mlroot.sample.specification import Specification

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
    date_order: str | None = None,
) -> FileCase:
    """The series as `mlroot.read` gives it, with the specification that its dates call for.

    Breaks may be spelled as any date in a file, with `date_order` for day and month.
    Seasons "auto" become a number or None. A series with an error raises it.
    """
    y = series.to_pandas()
    span = series.span
    assert span is not None
    if series.transform:
        y.name = f"{series.transform} {series.name}"

    # The file was read before the seasons were known, and they decide what holidays become.
    calendar_notes = span.calendar.notes(specification.gaps, specification.seasons)
    notes = [note for note in series.notes if note != span.holiday_note]
    notes += [note for note in calendar_notes if note not in notes]

    specification = replace(specification, seasons=span.calendar.cycle(specification.seasons))
    if specification.breaks != "auto":
        breaks = [_break_label(str(date), span, date_order) for date in specification.breaks]
        specification = replace(specification, breaks=breaks)
    return FileCase(y, specification, tuple(notes))


def _break_label(date: str, span: Span, date_order: str | None) -> str:
    """The date in ISO form. A year or a plain number stays as it is."""
    start = period_bounds("--break", date, span.has_dates, date_order).first
    is_year = date.isdecimal() and len(date) == _YEAR_DIGITS
    if is_year or not span.has_dates:
        return date
    return str(np.datetime_as_string(start, "auto"))
