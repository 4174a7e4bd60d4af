"""One model of a table, and its three spellings."""

from collections.abc import Callable

from mlroot.cli.tables import latex, markdown, plain
from mlroot.cli.tables.model import Column, Table

__all__ = ["RENDERERS", "Column", "Table"]

RENDERERS: dict[str, Callable[[Table], str]] = {
    "text": plain.render,
    "markdown": markdown.render,
    "latex": latex.render,
}
