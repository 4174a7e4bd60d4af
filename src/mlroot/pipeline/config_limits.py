"""Limits on a config, checked before any of it is built.

A few lines of YAML aliases can stand for billions of values, and a loader recurses once for each
level of nesting. PyYAML's stream of events does neither, so the config is measured on that.
"""

from dataclasses import dataclass

import yaml

from mlroot.support.errors import InputError

MAX_BYTES = 1_000_000
MAX_VALUES = 100_000
MAX_DEPTH = 20


@dataclass
class _ExpandedSize:
    """The size of a value with all that it holds, once its aliases are written out."""

    values: int = 0  # keys, lists and mappings count too
    characters: int = 0
    depth: int = 0  # of lists and mappings

    def add(self, part: "_ExpandedSize") -> None:
        self.values += part.values
        self.characters += part.characters
        self.depth = max(self.depth, part.depth + 1)


def check_limits(text: str) -> None:
    """Raise `InputError` if this YAML is past a limit, and `yaml.YAMLError` if it is not YAML."""
    whole = _ExpandedSize()  # a running total, so that reading stops at the first value too many
    unfinished: list[
        tuple[str | None, _ExpandedSize]
    ] = []  # the open lists and mappings, with anchors
    anchored: dict[str | None, _ExpandedSize] = {}
    for event in yaml.parse(text, yaml.SafeLoader):
        if isinstance(event, yaml.CollectionStartEvent):
            whole.values += 1
            unfinished.append((event.anchor, _ExpandedSize(values=1, depth=1)))
            _refuse_excess(whole, depth=len(unfinished))
            continue
        if isinstance(event, yaml.CollectionEndEvent):
            anchor, value = unfinished.pop()
            anchored[anchor] = value
        elif isinstance(event, yaml.ScalarEvent):
            value = _ExpandedSize(values=1, characters=len(event.value))
            anchored[event.anchor] = value
            whole.add(value)
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchored:
                raise InputError(f"the alias *{event.anchor} needs a finished value before it")
            value = anchored[event.anchor]
            whole.add(value)
        else:
            continue  # the start or the end of the document
        _refuse_excess(whole, depth=len(unfinished) + value.depth)
        if unfinished:
            _, container = unfinished[-1]
            container.add(value)


def _refuse_excess(whole: _ExpandedSize, depth: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"a config may nest at most {MAX_DEPTH} levels deep")
    if whole.values > MAX_VALUES:
        raise InputError(
            f"a config may have at most {MAX_VALUES:,} values, with aliases written out"
        )
    if whole.characters > MAX_BYTES:
        raise InputError(
            f"a config may have at most {MAX_BYTES:,} characters, with aliases written out"
        )
