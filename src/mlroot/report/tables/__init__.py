"""One model of a table, written as text, Markdown, LaTeX, HTML or CSV.

Build a `Table` (or `Facts`) from plain text, and hand it to `render`. Each renderer escapes
for its own format, so whatever a user called a series or a test stays text, unless it is
made a `MathText`.
"""

from collections.abc import Sequence

from mlroot.report.tables import csv, html, latex, markdown, plain
from mlroot.report.tables.mathematics import MathText
from mlroot.report.tables.model import Column, Element, Facts, Formula, Heading, Strong, Table
from mlroot.report.tables.numbers import format_number, format_pvalue

__all__ = [
    "Column",
    "Element",
    "Facts",
    "Formula",
    "Heading",
    "MathText",
    "Strong",
    "Table",
    "format_number",
    "format_pvalue",
    "render",
]

_RENDERERS = {
    "text": plain.render,
    "markdown": markdown.render,
    "latex": latex.render,
    "html": html.render,
    "csv": csv.render,
}


def render(elements: Sequence[Element], form: str) -> str:
    """The elements one under another, with no newline at the end.

    `form` is "text", "markdown", "latex", "html" or "csv".
    """
    rendered = [_RENDERERS[form](element) for element in elements]
    return "\n\n".join(text for text in rendered if text)
