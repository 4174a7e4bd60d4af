"""A table in GitHub's Markdown."""

import re

from mlroot.report.tables.model import Table, padded


def render(table: Table) -> str:
    columns = []
    for each in table.shown:
        marks = each.marks(r"\*", "&numsp;")
        cells = [
            escaped(cell) + mark * bool(cell) for cell, mark in zip(each.cells, marks, strict=True)
        ]
        name, *rest = padded(
            [escaped(each.name).ljust(3 * each.is_text), "---", *cells], each.is_text
        )
        rule = "-" * (len(rest[0]) - 1)
        columns.append([name, f":{rule}" if each.is_text else f"{rule}:", *rest[1:]])
    body = "\n".join(f"| {' | '.join(row)} |" for row in zip(*columns, strict=True))
    title = [f"**{escaped(' '.join(table.title.split()))}**"] * bool(table.title)
    return "\n\n".join([*title, body, *map(_paragraph, table.notes)])


def _paragraph(text: str) -> str:
    """Escaped also against starting a heading or a list."""
    return re.sub(r"^(\d*)([-+#.)=])", r"\1\\\2", escaped(text))


def escaped(text: str) -> str:
    """Proof against emphasis, links, HTML, mathematics and the bars between cells."""
    return re.sub(r"[\\`*_\[\]|~$&@]|<(?! )|:(?=\S)|(?<=www)\.", r"\\\g<0>", text)
