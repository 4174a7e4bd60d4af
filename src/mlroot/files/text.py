"""Names and labels, as they are compared and as they are printed."""

import re
import unicodedata

import pyarrow as pa
import pyarrow.compute as pc

JOINT = " / "  # between the parts of a name: sheet, title, member, and each row of names

_CONTROLS = re.compile(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f-\x9f]")
_IN_ANGLE_BRACKETS = re.compile(r"<([^\W\d][^<>]*)>")


def name_key(name: str) -> str:
    """What two spellings of one name have in common."""
    words = unicodedata.normalize("NFKC", name).casefold().split()
    return without_brackets(" ".join(words))


def name_parts(name: str) -> list[str]:
    """The key of each part of a name such as "South / gdp"."""
    return [name_key(part) for part in name_key(name).split(JOINT)]


def without_brackets(name: str) -> str:
    """CLOSE for <CLOSE>, which is how some providers of prices write names."""
    if bracketed := _IN_ANGLE_BRACKETS.fullmatch(name):
        return bracketed[1]
    return name


def printable(name: str) -> str:
    """The name without colour codes and control characters, which a terminal would act on."""
    return " ".join(_CONTROLS.sub(" ", name).split())


def filled_down(cells: pa.Array) -> pa.Array:
    """The cells, each empty one with the text above it."""
    with_nulls = pc.if_else(pc.equal(cells, ""), None, cells)
    return pc.fill_null_forward(with_nulls).fill_null("")
