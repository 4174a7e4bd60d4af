"""From a description to the series that it names."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import pyarrow as pa

from mlroot.files.description import UNTITLED, Description, Member, Table, notes_on
from mlroot.files.extraction.spans import Span, find_span
from mlroot.files.extraction.values import Cells, is_rounded_line, read_values
from mlroot.files.grid import matches
from mlroot.files.request import Request
from mlroot.files.roles import Role
from mlroot.support.errors import InputError

_DASH = "'-' was read as missing; if it means zero, as in German statistics, pass --dash zero"


@dataclass(frozen=True)
class FileSeries:
    """A series ready to be tested, oldest value first, or the reason why it is not."""

    name: str
    values: np.ndarray = field(default_factory=lambda: np.empty(0))  # those observed, so no NaN
    span: Span | None = None
    transform: str | None = None  # "log", "diff" or "diff log"
    notes: tuple[str, ...] = ()
    error: str | None = None

    @property
    def periods(self) -> pd.Index | None:
        """The period of each value, as the file spells it."""
        return self.span.periods if self.span else None

    @property
    def ends(self) -> tuple[str, str] | tuple[None, None]:
        """Its first and last period, if it has dates."""
        periods = self.periods
        return (None, None) if periods is None else (str(periods[0]), str(periods[-1]))

    @property
    def seasons(self) -> int | None:
        """The seasonal period that its dates imply."""
        return self.span.frequency.seasons if self.span and self.span.frequency else None

    def to_pandas(self) -> pd.Series:
        """On its regular index, with NaN at the gaps."""
        if self.error or not self.span:
            raise InputError(self.error)
        return self.span.to_pandas(self.values, self.name)


def extract(description: Description, request: Request) -> list[FileSeries]:
    """A fault of the file's only table is raised. Any other comes back as a series' `error`."""
    tables = description.tables
    if len(tables) == 1 and tables[0].error and not description.faults:
        raise InputError(tables[0].error)
    on_sheets = notes_on(description.sheets)
    found = [series for table in tables for series in _of_table(table, request, on_sheets)]
    return found + [FileSeries(name, error=error) for name, error in description.faults]


def _of_table(table: Table, request: Request, on_sheets: list[str]) -> Iterator[FileSeries]:
    if table.error:
        yield FileSeries(table.title or UNTITLED, error=table.error)
        return
    shared = [*table.guesses, *on_sheets, *notes_on(table.parts())]
    for member in table.members:
        prefix = [part for part in (table.title, member.name) if part]
        if member.error:
            yield FileSeries(" / ".join(prefix), error=member.error)
        spans: dict[bytes, Span] = {}  # the columns of a wide table mostly have the same dates
        for column in table.series if member.role == Role.SERIES else ():
            name = " / ".join([*prefix, table.names[column]])
            notes = [*shared, *member.notes]
            try:
                series = _series(Cells(table, member.rows, column), member, request, spans, notes)
                yield replace(series, name=name, notes=tuple(notes))
            except InputError as error:
                yield FileSeries(name, notes=tuple(shared), error=str(error))


def _series(
    cells: Cells, member: Member, request: Request, spans: dict[bytes, Span], notes: list[str]
) -> FileSeries:
    values = read_values(cells, request, notes)
    observed = ~np.isnan(values)
    if not observed.any():
        raise InputError("the series has no values")
    key = np.packbits(observed).tobytes()
    if key not in spans:
        spans[key] = find_span(cells.table, member, observed, request.gaps)
    span = spans[key]
    has_dash = request.dash is None and bool(cells.table.numbers.dash[cells.index].any())
    if refusal := span.gap_refusal(request.gaps, _DASH if has_dash else None):
        raise InputError(refusal)
    notes += [*span.notes, *span.gap_notes(request.gaps)]
    if has_dash:
        notes.append(_DASH)

    is_positive = not (values <= 0).any()
    if request.log and not is_positive:
        problem = "has no logarithm; leave out --log, or log the others with --log-positive"
        raise cells.fault(values <= 0, problem)
    values, log = values[span.rows], is_positive and (request.log or request.log_positive)
    if request.log_positive and not log:
        notes.append("not logged, having a value at or below zero")
    if request.diff and is_rounded_line(values, log):
        raise InputError("the differences are constant but for rounding: there is nothing to test")
    if log:
        values = np.log(values)
    elif 2**53 <= np.abs(values).max() < 2**62:
        text = cells.table.grid.take(cells.rows[span.rows], cells.column)
        if matches(text, r"-?\d+").all():
            values = text.cast(pa.int64()).to_numpy()
    if request.diff:
        # A change across a gap that is kept spans several periods, and so is itself missing.
        kept = ~span.gaps if request.gaps == "keep" else np.ones(len(values) - 1, bool)
        if not kept.any():
            raise InputError("the series has no two values in a row to take a difference of")
        values, span = np.diff(values)[kept], span.subset(np.r_[False, kept])
    transform = " ".join(["diff"] * request.diff + ["log"] * log)
    return FileSeries("", values, span, transform or None)
