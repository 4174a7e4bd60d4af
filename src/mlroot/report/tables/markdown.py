"""GitHub's Markdown."""

import re

from mlroot.report.tables.mathematics import MathText
from mlroot.report.tables.model import Column, Element, Facts, Heading, Strong, Table, one_line
from mlroot.report.tables.plain import display_width, padded

_SHORTEST_RULE = 3  # characters in the rule under a heading
_MARKUP = re.compile(
    r"""
    [\\`*_\[\]|~$&@]    # emphasis, code, links, cell borders, mathematics, entities, mentions
    | <(?![ ])          # an HTML tag
    | :(?=\S)           # an address, or the name of an emoji
    | (?<=www)\.        # an address without its scheme
    """,
    re.VERBOSE,
)
_HEADING_OR_LIST = re.compile(r"^(\d*)([-+#.)=>])")


def render(element: Element) -> str:
    if isinstance(element, str):
        return _fenced(element)
    if isinstance(element, Heading):
        return f"{'#' * element.depth} {escaped(element.text)}"
    if isinstance(element, Facts):
        return _table(element.as_table())
    return _table(element)


def escaped(text: str) -> str:
    """Markdown that shows exactly this text."""
    if isinstance(text, MathText):
        pieces = [escaped(words) + (tex and f"${tex}$") for words, tex in text.pieces]
        return re.sub(r"(?<!\\)\|", r"\\vert ", "".join(pieces))  # or it would end a cell
    return _MARKUP.sub(r"\\\g<0>", one_line(text))


def _table(table: Table) -> str:
    parts = []
    if table.title:
        title = " ".join(escaped(table.title).split())
        parts.append(f"**{title}**")
    columns = [_column(column) for column in table.shown]
    rows = [f"| {' | '.join(row)} |" for row in zip(*columns, strict=True)]
    parts.append("\n".join(rows))
    parts += [_paragraph(note) for note in table.notes]
    return "\n\n".join(parts)


def _column(column: Column) -> list[str]:
    """The name, the rule that gives the alignment, and the cells, at one width."""
    cells = []
    marks = column.marks(r"\*", "&numsp;")
    if column.asides:
        marks = [escaped(mark) for mark in column.unpadded_marks()]
    for cell, mark in zip(column.cells, marks, strict=True):
        cells.append(_cell(cell) + mark if cell else "")
    name = escaped(column.name)
    if column.group:
        name = f"{escaped(column.group)} {name}".strip()
    name, *cells = padded([name, *cells], column.is_text, _SHORTEST_RULE)
    dashes = "-" * (display_width(name) - 1)
    rule = f":{dashes}" if column.is_text else f"{dashes}:"
    return [name, rule, *cells]


def _cell(text: str) -> str:
    return f"**{escaped(text)}**" if isinstance(text, Strong) else escaped(text)


def _paragraph(text: str) -> str:
    return _HEADING_OR_LIST.sub(r"\1\\\2", escaped(text).lstrip())


def _fenced(text: str) -> str:
    """In a fence that is longer than any run of backticks in the text."""
    fence = "```"
    while fence in text:
        fence += "`"
    return "\n".join([fence, text.rstrip("\n"), fence])
