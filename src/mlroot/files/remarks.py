"""Many like messages as one line with a count."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

MOST_LISTED = 12  # names that a message offers to choose from

_MOST_APART = 3  # messages of one kind that still get a line each, and series named in a line
# What may differ between two messages of one kind: quotations, brackets and numbers.
_PARTICULARS = re.compile(r"'[^']*'|\([^)]*\)|[-+]?\d[\d.]*(?:e[-+]\d+)?")


def few(names: Sequence[str], most: int = _MOST_APART) -> str:
    """The first names, and how many more there are."""
    listing = ", ".join(names[:most])
    if len(names) > most:
        return f"{listing} and {len(names) - most} more"
    return listing


def by_kind(messages: Iterable[tuple[str, str]]) -> list[dict[str, list[str]]]:
    """For each kind of message, its wordings and the series that have each.

    `messages` are pairs of a series' name and a message.
    """
    names_by_wording = defaultdict(list)
    for name, message in messages:
        names_by_wording[message].append(name)
    kinds: dict[str, dict[str, list[str]]] = defaultdict(dict)
    for message, names in names_by_wording.items():
        kinds[_PARTICULARS.sub("", message)][message] = names
    return list(kinds.values())


def condensed(messages: Iterable[tuple[str, str]], series_count: int = 0) -> list[str]:
    """A line for each message, or one for each kind that has many.

    A message that all `series_count` series have names none of them.
    """
    lines = []
    for kind in by_kind(messages):
        if len(kind) > _MOST_APART:
            lines.append(_one_for_all(kind))
            continue
        for message, names in kind.items():
            if len(names) == series_count:
                lines.append(message)
            elif len(names) > _MOST_APART:
                lines.append(f"{len(names)} series ({few(names)}): {message}")
            else:
                lines.append(f"{few(names)}: {message}")
    return lines


def _one_for_all(kind: dict[str, list[str]]) -> str:
    all_names = list(dict.fromkeys(name for names in kind.values() for name in names))
    example, its_names = next(iter(kind.items()))
    return f"{len(all_names)} series ({few(all_names)}), such as {its_names[0]}: {example}"
