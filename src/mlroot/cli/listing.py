"""`--list`: the description of a file, and the series that follow from it."""

from collections.abc import Sequence
from typing import Any

from mlroot.cli import records
from mlroot.files.description import Description
from mlroot.files.extraction.series import FileSeries
from mlroot.files.remarks import condensed
from mlroot.files.roles import Role
from mlroot.report.tables import Column, Table, render

_NUMBERS = ("nobs", "missing")


def write(description: Description, found: list[FileSeries], form: str) -> None:
    parts, series = _parts(description), list(map(_series, found))
    if form == "json":
        records.write_json({"parts": parts, "series": series})
    elif form == "csv":
        records.write_csv(series)
    else:
        errors = condensed((each.name, each.error) for each in found if each.error)
        notes = condensed(((each.name, note) for each in found for note in each.notes), len(found))
        notes = [*(f"Note: {note}" for note in notes), *(f"Error: {error}" for error in errors)]
        shown = [record | {"error": record["error"] and "see below"} for record in series]
        print(
            render([_table("What the file holds", parts), _table("Its series", shown, notes)], form)
        )


def _parts(description: Description) -> list[dict[str, Any]]:
    found = [("", part.place, part.content, part.role.words) for part in description.sheets]
    for table in description.tables:
        found += [(table.title, p.place, p.content, p.role.words) for p in table.parts()]
    found += [(name, "table", error, Role.FAULTY.words) for name, error in description.faults]
    return [dict(zip(("table", "part", "content", "role"), row, strict=True)) for row in found]


def _series(series: FileSeries) -> dict[str, Any]:
    span = series.span
    return {
        "series": series.name,
        **dict(zip(("start", "end"), series.ends, strict=True)),
        "frequency": span.frequency.name if span and span.frequency else None,
        "nobs": len(series.values) if span else None,
        "missing": span.missing if span else None,
        "transform": series.transform,
        "error": series.error,
    }


def _table(title: str, rows: list[dict[str, Any]], notes: Sequence[str] = ()) -> Table:
    def column(name: str) -> Column:
        cells = [str(row[name] or "") for row in rows]
        return Column("n" if name == "nobs" else name, cells, is_text=name not in _NUMBERS)

    return Table(title, [column(name) for name in rows[0]], notes)
