"""`--list`: the description of a file, and the series that follow from it."""

from typing import Any

from mlroot.cli.tables import Column, Table
from mlroot.files.description import Description
from mlroot.files.extraction import FileSeries
from mlroot.files.roles import Role

_NUMBERS = ("nobs", "missing")


def part_records(description: Description) -> list[dict[str, Any]]:
    found = [("", part.place, part.content, part.role.words) for part in description.sheets]
    for table in description.tables:
        found += [(table.title, p.place, p.content, p.role.words) for p in table.parts()]
    found += [(name, "table", error, Role.FAULTY.words) for name, error in description.faults]
    return [dict(zip(("table", "part", "content", "role"), row, strict=True)) for row in found]


def series_record(series: FileSeries) -> dict[str, Any]:
    span, periods = series.span, series.periods
    return {
        "series": series.name,
        "start": None if periods is None else str(periods[0]),
        "end": None if periods is None else str(periods[-1]),
        "frequency": span.frequency.name if span and span.frequency else None,
        "nobs": len(series.values) if span else None,
        "missing": span.missing if span else None,
        "transform": series.transform,
        "error": series.error,
    }


def as_table(title: str, records: list[dict[str, Any]]) -> Table:
    def column(name: str) -> Column:
        cells = [str(record[name] or "") for record in records]
        return Column("n" if name == "nobs" else name, cells, is_text=name not in _NUMBERS)

    return Table(title, [column(name) for name in records[0]])
