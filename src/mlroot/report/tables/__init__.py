"""One model of a table, and its three spellings."""

from collections.abc import Sequence

from mlroot.report.tables import latex, markdown, plain
from mlroot.report.tables.model import Column, Table

__all__ = ["Column", "Table", "render"]

_RENDERERS = {"text": plain.render, "markdown": markdown.render, "latex": latex.render}


def render(blocks: Sequence[Table | str], form: str) -> str:
    """Text between the tables is printed as it is."""
    spelled = (each if isinstance(each, str) else _RENDERERS[form](each) for each in blocks)
    return "\n\n".join(spelled)
