"""From a description to the series that it names."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from mlroot.files.description import UNTITLED, Description, FileTable, TableMember, notes_on
from mlroot.files.extraction.spans import Span, find_span
from mlroot.files.extraction.transforms import transformed
from mlroot.files.extraction.values import Cells, read_values
from mlroot.files.request import Request
from mlroot.files.roles import Role
from mlroot.files.text import JOINT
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
        if self.periods is None:
            return None, None
        return str(self.periods[0]), str(self.periods[-1])

    @property
    def seasons(self) -> int | None:
        """The seasonal period that its dates imply."""
        if self.span is None or self.span.frequency is None:
            return None
        return self.span.frequency.seasons

    def to_pandas(self) -> pd.Series:
        """On its regular index, with NaN at the gaps."""
        if self.error or not self.span:
            raise InputError(self.error)
        return self.span.to_pandas(self.values, self.name)


def extract(description: Description, request: Request, to_list: bool = False) -> list[FileSeries]:
    """The series that are asked for.

    A fault of the file's only table is raised. Any other comes back as the `error` of a series.
    With `to_list`, a series that is refused for its gaps has its values and span as well.
    """
    tables = description.tables
    if len(tables) == 1 and tables[0].error and not description.faults:
        raise InputError(tables[0].error)
    all_series = []
    for table in tables:
        if table.error:
            all_series.append(FileSeries(table.title or UNTITLED, error=table.error))
            continue
        notes = (*table.guesses, *notes_on(description.sheets), *notes_on(table.parts()))
        for member in table.members:
            all_series += _MemberReader(table, member, request, notes, to_list).all_series()
    return all_series + [FileSeries(title, error=error) for title, error in description.faults]


@dataclass
class _MemberReader:
    """Reads the series of one member of a table."""

    table: FileTable
    member: TableMember
    request: Request
    table_notes: tuple[str, ...]
    to_list: bool
    _spans: dict[bytes, Span] = field(default_factory=dict)  # by the rows that are observed

    def all_series(self) -> Iterator[FileSeries]:
        if self.member.error:
            yield FileSeries(self._name(), error=self.member.error)
            return
        if self.member.role != Role.SERIES:
            return
        for column in self.member.series:
            name = self._name(self.table.names[column])
            try:
                yield self._series(name, Cells(self.table, self.member.rows, column))
            except InputError as error:
                yield FileSeries(name, notes=self.table_notes, error=str(error))

    def _name(self, column_name: str = "") -> str:
        parts = (self.table.title, self.member.name, column_name)
        return JOINT.join(part for part in parts if part)

    def _series(self, name: str, cells: Cells) -> FileSeries:
        request = self.request
        values, value_notes = read_values(cells, request)
        span = self._span(~np.isnan(values))
        notes = [*self.table_notes, *self.member.notes, *value_notes, *span.notes]

        has_dash = request.dash is None and bool(self.table.numbers.dash[cells.index].any())
        refusal = span.gap_refusal(request.gaps, _DASH if has_dash else None)
        if refusal and not self.to_list:
            raise InputError(refusal)
        if not refusal:
            notes += span.gap_notes(request.gaps)
            if has_dash:
                notes.append(_DASH)

        final = transformed(cells, values, span, request)
        notes += final.notes
        return FileSeries(name, final.values, final.span, final.transform, tuple(notes), refusal)

    def _span(self, is_observed: np.ndarray) -> Span:
        """The columns of a wide table mostly have the same dates, and so share a span."""
        if not is_observed.any():
            raise InputError("the series has no values")
        pattern = np.packbits(is_observed).tobytes()
        if pattern not in self._spans:
            span = find_span(self.table, self.member, is_observed, self.request.gaps)
            self._spans[pattern] = span
        return self._spans[pattern]
