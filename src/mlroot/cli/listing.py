"""`--list`: the description of a file, and the series that follow from it."""

from collections.abc import Sequence
from typing import Any

from mlroot.cli import records
from mlroot.files.description import Description
from mlroot.files.extraction.series import FileSeries
from mlroot.files.remarks import condensed
from mlroot.files.roles import Part, Role
from mlroot.report.tables import Column, Table, render

_COUNTS = ("nobs", "missing")
_HEADINGS = {"nobs": "n"}

_Record = dict[str, Any]


def write(description: Description, all_series: list[FileSeries], form: str) -> None:
    """Print what the file holds and its series. A CSV table has only the series."""
    part_records = _part_records(description)
    series_records = [_series_record(series) for series in all_series]
    if form == "json":
        records.write_json({"parts": part_records, "series": series_records})
        return
    if form == "csv":
        records.write_csv(series_records)
        return
    for record in series_records:
        if record["error"]:
            record["error"] = "see below"
    tables = [
        _table("What the file holds", part_records),
        _table("Its series", series_records, _notes_and_errors(all_series)),
    ]
    print(render(tables, form))


def _part_records(description: Description) -> list[_Record]:
    part_records = [_part_record("", sheet) for sheet in description.sheets]
    for table in description.tables:
        part_records += [_part_record(table.title, part) for part in table.parts()]
    for title, error in description.faults:
        part_records.append(_part_record(title, Part("table", error, Role.FAULTY)))
    return part_records


def _part_record(title: str, part: Part) -> _Record:
    return {"table": title, "part": part.place, "content": part.content, "role": part.role.words}


def _series_record(series: FileSeries) -> _Record:
    span = series.span
    start, end = series.ends
    return {
        "series": series.name,
        "start": start,
        "end": end,
        "frequency": span.frequency.name if span and span.frequency else None,
        "nobs": len(series.values) if span else None,
        "missing": span.missing if span else None,
        "transform": series.transform,
        "error": series.error,
    }


def _notes_and_errors(all_series: list[FileSeries]) -> list[str]:
    notes = ((series.name, note) for series in all_series for note in series.notes)
    errors = ((series.name, series.error) for series in all_series if series.error)
    lines = [f"Note: {note}" for note in condensed(notes, len(all_series))]
    return lines + [f"Error: {error}" for error in condensed(errors)]


def _table(title: str, rows: list[_Record], notes: Sequence[str] = ()) -> Table:
    columns = [
        Column(
            _HEADINGS.get(key, key),
            [str(row[key] or "") for row in rows],
            is_text=key not in _COUNTS,
        )
        for key in rows[0]
    ]
    return Table(title, columns, notes)
