"""Makes the tables of any study ready for a manuscript: a caption, a label and mathematics."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from mlroot.experiments.presentation import Manuscript
from mlroot.report.tables import MathText, Table, render

_FLOATS_AT_ONCE = 12  # LaTeX stops if too many wait for a page


def captioned(keys: Manuscript, kind: str, table: Table, study_name: str = "") -> Table:
    """The table as the config wants one of its `kind`, with the label tab:STUDY-KIND."""
    if isinstance(keys.caption, str):
        title = f"{keys.caption.removesuffix('.')}. {table.title}"
    else:
        title = keys.caption.get(kind, table.title)
    table = replace(table, title=title, label=f"tab:{study_name}-{kind}" if study_name else "")
    return reworded(table, MathText, only_with="$") if keys.math else table


def reworded(table: Table, change: Callable[[str], str], only_with: str) -> Table:
    """With a change to each text that has a certain character. The others keep their type."""

    def new(text: str) -> str:
        return change(text) if only_with in text else text

    columns = [
        replace(old, name=new(old.name), group=new(old.group), cells=[*map(new, old.cells)])
        for old in table.columns
    ]
    return replace(table, title=new(table.title), columns=columns, notes=[*map(new, table.notes)])


def floats(tables: Sequence[Table]) -> str:
    """The text of a file to `\\input`, which needs no package."""
    batches = [
        render(tables[first : first + _FLOATS_AT_ONCE], "latex")
        for first in range(0, len(tables), _FLOATS_AT_ONCE)
    ]
    return "\n\\clearpage\n".join(batches) + "\n"
