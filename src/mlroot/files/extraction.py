"""From the rows of a table to the values of one series: order, period, numbers and gaps."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyarrow as pa

from mlroot.files.dates import Times, parse_dates
from mlroot.files.grid import matches
from mlroot.files.layout import Table, unreadable_date
from mlroot.files.numbers import Kind, decimal_mark, is_sentinel
from mlroot.files.request import Request
from mlroot.support.errors import InputError
from mlroot.support.spacing import skipped_periods

LONGEST_HOLIDAY = 4  # days


@dataclass(frozen=True)
class FileSeries:
    """A series ready to be tested, oldest value first, or the reason why it is not."""

    name: str
    values: np.ndarray = field(default_factory=lambda: np.empty(0))
    periods: pd.Index | None = None
    notes: tuple[str, ...] = ()
    error: str | None = None


def period_limits(table: Table, request: Request) -> list[np.ndarray | float | None]:
    """The first time that --start admits, and the last that --end does."""
    limits: list[np.ndarray | float | None] = []
    for flag, text in (("--start", request.start), ("--end", request.end)):
        if text is None:
            limits.append(None)
        elif table.timeline is None:
            raise InputError(f"{flag} needs dates, and the file has none; name them with --time")
        elif table.timeline.times.unit is None:
            try:
                limits.append(float(text))
            except ValueError:
                raise InputError(
                    f"{flag} must be a number, as the times in this file are"
                ) from None
        else:
            order = request.date_order or next(iter(table.timeline.times.orders), None)
            date = parse_dates(pa.array([text.strip()]), order)
            if not date.known[0] or len(date.orders) > 1:
                raise InputError(f"{flag} {text}: write it as 2012-01-31, 2012-01, 2012Q1 or 2012")
            whole_period = flag == "--end" and date.unit != "us"
            limits.append(
                date.labels(np.array([0]))[0].end_time.to_numpy() if whole_period else date.at[0]
            )
    return limits


class Group:
    """Rows in time order, which all the series of a table or of one panel member share."""

    def __init__(self, table: Table, rows: np.ndarray, limits: list, request: Request) -> None:
        self.table, self.request, self.rows = table, request, rows
        self.notes: list[str] = []
        self.times: Times | None = table.timeline.times if table.timeline else None
        self._spans: dict[bytes, tuple[pd.Index | None, list[str]]] = {}
        if self.times:
            self._put_in_order(self.times, *limits)

    def _put_in_order(self, times: Times, start: np.ndarray | None, end: np.ndarray | None) -> None:
        rows = self.rows
        if (unknown := np.isnan(times.at[rows])).any():
            row = rows[unknown.argmax()]
            raise InputError(f"{self.table.grid.row_name(row)}: {unreadable_date(self._date(row))}")
        if start is not None:
            rows = rows[times.at[rows] >= start]
        if end is not None:
            rows = rows[times.at[rows] <= end]
        if not rows.size:
            raise InputError("no dates lie in the period that --start and --end give")
        at = times.at[rows]
        if (at[1:] < at[:-1]).any():
            how = "newest first" if (at[1:] <= at[:-1]).all() else "out of order"
            self.notes.append(f"the dates were {how}, and were sorted from oldest to newest")
            rows = rows[np.argsort(at, kind="stable")]
            at = times.at[rows]
        self.rows = rows
        if (repeated := at[1:] == at[:-1]).any():
            one, other = rows[repeated.argmax() :][:2]
            raise RepeatedDateError(
                f"{self._place(other)} repeats the date of {self.table.grid.row_name(one)}"
            )

    def _date(self, row: int) -> str:
        return self.table.timeline.text[row].as_py() if self.table.timeline else ""

    def _place(self, row: int) -> str:
        return self.table.grid.row_name(row) + (f" ({self._date(row)})" if self.times else "")

    def _fault(self, where: np.ndarray, column: int, problem: str) -> InputError:
        row = self.rows[where.argmax()]
        return InputError(
            f"{self._place(row)}: {self.table.grid.cell(row, column)[:60]!r} {problem}"
        )

    def series(self, name: str, column: int) -> FileSeries:
        notes = [*self.table.notes, *self.notes]
        values = self._values(column, notes)
        observed = ~np.isnan(values)
        if not observed.any():
            raise InputError("the series has no values")
        key = np.packbits(observed).tobytes()
        if key not in self._spans:  # the columns of a wide table mostly have the same dates
            self._spans[key] = self._span(observed)
        periods, gap_notes = self._spans[key]
        if self.request.log and (values <= 0).any():
            raise self._fault(values <= 0, column, "has no logarithm; leave out --log")
        values = values[observed]
        if self.request.log:
            values = np.log(values)
        elif 2**53 <= np.abs(values).max() < 2**62:
            text = self.table.grid.take(self.rows[observed], column)
            if matches(text, r"-?\d+").all():
                values = text.cast(pa.int64()).to_numpy()
        if self.request.diff:
            values, periods = np.diff(values), None if periods is None else periods[1:]
        return FileSeries(name, values, periods, (*notes, *gap_notes))

    def _values(self, column: int, notes: list[str]) -> np.ndarray:
        numbers, cells = self.table.numbers, self.table.grid.index[self.rows, column]
        kind, values = numbers.kind[cells], numbers.value[cells]
        if (bad := kind == Kind.TEXT).any():
            raise self._fault(bad, column, "is not a number; correct it, or leave the cell empty")
        mark = self._decimal_mark(kind, column, notes)
        if (bad := kind == (Kind.COMMA if mark == "." else Kind.POINT)).any():
            raise self._fault(
                bad,
                column,
                f"is not a number with {mark!r} as the decimal mark; correct it or pass --decimal",
            )
        values[kind == (Kind.DOUBTFUL_POINT if mark == "." else Kind.DOUBTFUL_COMMA)] /= 1000
        # Sheets store 5% as 0.05, so a bare number among percentages could be either.
        percent = numbers.percent[cells]
        if percent.any() and (bad := ~percent & (np.abs(values) > 0)).any():
            raise self._fault(bad, column, "lacks the percent sign that other cells have")
        if numbers.flagged[cells].any():
            notes.append("status letters and footnote marks after the numbers were ignored")
        if (codes := is_sentinel(values)).any():
            notes.append(f"{values[codes][0]:.12g} was read as the code for a missing value")
            values[codes] = np.nan
        return values

    def _decimal_mark(self, kind: np.ndarray, column: int, notes: list[str]) -> str:
        if mark := self.request.decimal or decimal_mark(kind) or self.table.decimal:
            return mark
        points, commas = kind == Kind.DOUBTFUL_POINT, kind == Kind.DOUBTFUL_COMMA
        if not commas.any() and (not points.any() or self.table.grid.separator == ","):
            return "."
        if (kind == Kind.WHOLE).any() or (points.any() and commas.any()):
            problem = (
                "could have a decimal mark or a thousands mark; pass --decimal . or --decimal ,"
            )
            raise self._fault(points | commas, column, problem)
        # The two readings differ by a factor of 1000 throughout, which leaves the test as it is.
        mark = "." if points.any() or self.table.grid.separator == "," else ","
        notes.append(f"{mark!r} was taken for the decimal mark; --decimal overrides that")
        return mark

    def _span(self, observed: np.ndarray) -> tuple[pd.Index | None, list[str]]:
        """The periods of the observations, once it is certain that they follow one another."""
        places = np.flatnonzero(observed)
        notes = []
        if self.times:
            at = self.times.at[self.rows]
            skipped, daily = skipped_periods(at, observed)
            if len(places) > 2 and (steps := np.diff(places)).min() > 1:
                # Quarters beside months, say: the dates of the values then set the frequency.
                skipped, daily = skipped_periods(at[observed], observed[observed])
                notes.append(
                    f"the series has one value in {np.median(steps):.0f} rows, "
                    "and was read at that lower frequency"
                )
        else:
            skipped, daily = np.diff(places) - 1, False
        holidays = (skipped > 0) & (skipped <= LONGEST_HOLIDAY * daily)
        gaps = (skipped != 0) & ~holidays
        if holidays.any():
            notes.append(f"closed {skipped[holidays].sum()} missing day(s) as holidays")
        if gaps.any():
            first = gaps.argmax()
            problem = self._describe_gap(places[first], places[first + 1], skipped[first])
            if self.request.gaps != "drop":
                raise InputError(
                    f"{problem}; mend the file, choose a period with --start or --end, "
                    "or pass --gaps drop to join the observations as they are"
                )
            notes.append(f"joined the observations across {gaps.sum()} gap(s), first: {problem}")
        return self.times.labels(self.rows[observed]) if self.times else None, notes

    def _describe_gap(self, before: int, after: int, count: int) -> str:
        between = f"between {self._place(self.rows[before])} and {self._place(self.rows[after])}"
        if count < 0:
            return f"the step {between} is shorter than the others"
        if after > before + 1:
            more = f", the first of {count} missing in a row" if count > 1 else ""
            return f"{self._place(self.rows[before + 1])} has no value{more}"
        return f"{count} period(s) are missing {between}"


class RepeatedDateError(InputError):
    """Two rows have one date, which is either a slip or the mark of a panel."""
