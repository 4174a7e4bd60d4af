"""What the user asks of a file."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Request:
    """Each field is the flag of ``mlroot test`` with the same name."""

    columns: Sequence[str] = ()
    by: Sequence[str] = ()
    sheet: str | None = None
    log: bool = False
    diff: bool = False
    start: str | None = None
    end: str | None = None
    gaps: str | None = None
    time: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    separator: str | None = None
    encoding: str | None = None
