"""HTML, for a notebook."""

from html import escape

from mlroot.report.tables.model import Column, Element, Facts, Heading, Strong, Table

# These classes keep a notebook from typesetting a name with dollar signs as mathematics.
_NO_MATHEMATICS = 'class="tex2jax_ignore mathjax_ignore"'
_FIGURE_SPACE = "\N{FIGURE SPACE}"


def render(element: Element) -> str:
    if isinstance(element, str):
        content = f"<pre>{escape(element)}</pre>"
    elif isinstance(element, Heading):
        content = f"<h{element.depth}>{escape(element.text)}</h{element.depth}>"
    else:
        rows = _rows_of_facts(element) if isinstance(element, Facts) else _rows_of_table(element)
        caption = f"<caption>{escape(element.title)}</caption>" if element.title else ""
        notes = "".join(f"<p>{escape(note)}</p>" for note in element.notes)
        content = f"<table>{caption}{rows}</table>{notes}"
    return f"<div {_NO_MATHEMATICS}>{content}</div>"


def _rows_of_facts(facts: Facts) -> str:
    rows = []
    for label, value in facts.rows:
        rows.append(_row([_cell("th", label, "left"), _cell("td", value, "left")]))
    return "".join(rows)


def _rows_of_table(table: Table) -> str:
    head = ""
    if table.has_groups:
        head += _row([_spanning_cell(span.heading, len(span.columns)) for span in table.spans])
    head += _row([_cell("th", column.name, _side(column)) for column in table.shown])
    columns = [_cells_of(column) for column in table.shown]
    body = "".join(_row(list(cells)) for cells in zip(*columns, strict=True))
    return f"<thead>{head}</thead><tbody>{body}</tbody>"


def _cells_of(column: Column) -> list[str]:
    marks = column.marks(blank=_FIGURE_SPACE)
    return [
        _cell("td", text, _side(column), mark)
        for text, mark in zip(column.cells, marks, strict=True)
    ]


def _side(column: Column) -> str:
    return "left" if column.is_text else "right"


def _cell(tag: str, text: str, side: str, mark: str = "") -> str:
    content = f"<strong>{escape(text)}</strong>" if isinstance(text, Strong) else escape(text)
    return f'<{tag} style="text-align: {side}">{content}{mark}</{tag}>'


def _spanning_cell(text: str, columns: int) -> str:
    return f'<th colspan="{columns}" style="text-align: center">{escape(text)}</th>'


def _row(cells: list[str]) -> str:
    return f"<tr>{''.join(cells)}</tr>"
