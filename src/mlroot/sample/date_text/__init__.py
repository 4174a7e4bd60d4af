"""Dates as people and programs write them, for files and for labels in a frame alike.

Importing this loads pandas and Arrow.
"""

from mlroot.sample.date_text.bounds import period_bounds
from mlroot.sample.date_text.numeric import times_from_numbers, times_from_years
from mlroot.sample.date_text.parsing import main_unit, parse_dates, spelled_units
from mlroot.sample.date_text.times import Times, is_monotone, is_regular

__all__ = [
    "Times",
    "is_monotone",
    "is_regular",
    "main_unit",
    "parse_dates",
    "period_bounds",
    "spelled_units",
    "times_from_numbers",
    "times_from_years",
]
