"""A table for the terminal."""

import textwrap

from mlroot.cli.tables.model import Table, padded


def render(table: Table) -> str:
    columns = [
        padded([each.name, *map(str.__add__, each.cells, each.marks())], each.is_text)
        for each in table.shown
    ]
    body = "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))
    return "\n\n".join(filter(None, [table.title, body, *map(wrapped, table.notes)]))


def wrapped(text: str) -> str:
    return textwrap.fill(text, 80, break_on_hyphens=False, break_long_words=False)
