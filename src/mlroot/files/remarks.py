"""Many like messages as one line with a count."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

_MOST_APART = 3  # messages of one kind that still get a line each


def few(names: Sequence[str], most: int = 3) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def by_kind(messages: Iterable[tuple[str, str]]) -> list[dict[str, list[str]]]:
    """Sort pairs of a series and a message: for each kind, who has which wording."""
    wordings = defaultdict(list)
    for name, message in messages:
        wordings[message].append(name)
    kinds: dict[str, dict[str, list[str]]] = defaultdict(dict)
    for message, names in wordings.items():
        particulars = (
            r"'[^']*'|\([^)]*\)|[-+]?\d[\d.]*(?:e[-+]\d+)?|, the first of \d+ missing in a row"
        )
        kinds[re.sub(particulars, "", message)][message] = names
    return list(kinds.values())


def condensed(messages: Iterable[tuple[str, str]], everyone: int = 0) -> list[str]:
    """A line for each message, or for each kind. One that `everyone` has names nobody."""
    lines = []
    for kind in by_kind(messages):
        if len(kind) > _MOST_APART:
            names = list(dict.fromkeys(name for some in kind.values() for name in some))
            first = next(iter(kind))
            lines.append(f"{len(names)} series ({few(names)}), such as {kind[first][0]}: {first}")
            continue
        for message, names in kind.items():
            who = f"{len(names)} series ({few(names)})" if len(names) > 3 else few(names)
            lines.append(message if len(names) == everyone else f"{who}: {message}")
    return lines
