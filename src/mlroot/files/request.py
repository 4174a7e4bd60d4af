"""What the user asks of a file."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from mlroot.support.checks import check_choice
from mlroot.support.errors import InputError

_CHOICES = {
    "gaps": ("refuse", "drop", "keep"),
    "dash": ("missing", "zero"),
    "date_order": ("dmy", "mdy", "ymd"),
    "layout": ("seasons", "annual"),
    "decimal": (".", ","),
}


@dataclass(frozen=True)
class Request:
    """Each field is the flag of ``mlroot test`` with the same name.

    One value may stand for a list, a number for its text, and a mapping for `where`.
    """

    columns: Sequence[str] = ()
    by: Sequence[str] = ()
    where: Sequence[str] = ()  # each as NAME=VALUE
    sheet: str | None = None
    log: bool = False
    log_positive: bool = False
    diff: bool = False
    start: str | None = None
    end: str | None = None
    gaps: str | None = None
    missing: Sequence[str] = ()
    dash: str | None = None
    time: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    separator: str | None = None
    encoding: str | None = None
    layout: str | None = None

    def __post_init__(self) -> None:
        for name in ("columns", "by", "where", "missing"):
            object.__setattr__(self, name, texts(getattr(self, name)))
        for name in ("log", "log_positive", "diff"):
            object.__setattr__(self, name, bool(getattr(self, name)))
        for name in ("sheet", "start", "end", "time"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, str(value))
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) is not None:
                check_choice(name, value, choices)
        for condition in self.where:
            if "=" not in condition[1:]:
                raise InputError(f"--where needs NAME=VALUE; got {condition!r}")
        if self.log and self.log_positive:
            raise InputError("choose one of --log and --log-positive")

    @property
    def conditions(self) -> dict[str, list[str]]:
        """The values that `where` admits for each name."""
        admitted: dict[str, list[str]] = {}
        for condition in self.where:
            name, _, value = condition.partition("=")
            admitted.setdefault(name.strip(), []).append(value.strip())
        return admitted

    @property
    def keys(self) -> list[str]:
        """The columns that tell the members of a panel apart."""
        only_in_where = [name for name in self.conditions if name not in self.by]
        return [*only_in_where, *self.by]


def texts(given: Any) -> tuple[str, ...]:
    """One value, several, or a mapping, as the texts that repeated flags would give."""
    if given is None:
        return ()
    if isinstance(given, Mapping):
        return tuple(f"{name}={value}" for name, values in given.items() for value in texts(values))
    if isinstance(given, str) or not isinstance(given, Iterable):
        return (str(given),)
    return tuple(str(value) for value in given)
