"""A table for the terminal."""

from mlroot.report.tables.model import Table, padded
from mlroot.report.wording import wrapped


def render(table: Table) -> str:
    columns = [
        padded(
            [
                each.name + " " * max(each.stars, default=0),
                *map(str.__add__, each.cells, each.marks()),
            ],
            each.is_text,
        )
        for each in table.shown
    ]
    body = "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))
    return "\n\n".join(filter(None, [table.title, body, *map(wrapped, table.notes)]))
