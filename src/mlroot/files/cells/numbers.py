"""Numbers as people spell them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.support.patterns import matches

GROUP_SCALE = 1000  # by which the two readings of 1.234 differ


class Kind:
    """What a cell holds. Those from WHOLE on are numbers.

    They are plain integers, since NumPy compares its small ones with an enum far more slowly.
    """

    BLANK = 0
    MISSING = 1  # a mark such as NA
    TEXT = 2
    WHOLE = 3
    POINT = 4  # a number only if the point is the decimal mark
    COMMA = 5
    DOUBTFUL_POINT = 6  # 1.234, in which the point may mark decimals or thousands
    DOUBTFUL_COMMA = 7


@dataclass(frozen=True)
class Numbers:
    """An entry for each cell. A doubtful cell has the value it would have as a whole number."""

    kind: np.ndarray
    value: np.ndarray
    percent: np.ndarray
    flagged: np.ndarray  # by a status letter or footnote mark
    suffixed: np.ndarray  # by letters, which in 2.22M abbreviate a number and in 10Y do not
    dash: np.ndarray  # which is missing to some, and zero to others


class _Spelling(NamedTuple):
    kind: int
    pattern: str
    thousands_mark: str = ""


_LEAD = r"[-+]?[1-9]\d{0,2}"  # the digits before the first thousands mark
_EXPONENT = r"(?:e[-+]?\d+)?"
_BARE = rf"[-+]?[\d.,]+{_EXPONENT}"
# The first that matches a cell reads it. Indian grouping, 12,34,567, is allowed.
_SPELLINGS = (
    _Spelling(Kind.DOUBTFUL_POINT, rf"{_LEAD}\.\d{{3}}", "."),
    _Spelling(Kind.POINT, rf"[-+]?(?:\d+\.\d*|\.\d+){_EXPONENT}"),
    _Spelling(Kind.WHOLE, rf"[-+]?\d+{_EXPONENT}"),
    _Spelling(Kind.DOUBTFUL_COMMA, rf"{_LEAD},\d{{3}}", ","),
    _Spelling(Kind.POINT, rf"{_LEAD}(?:,\d\d)*(?:,\d{{3}})+(?:\.\d*)?", ","),
    _Spelling(Kind.COMMA, rf"[-+]?\d*,\d+{_EXPONENT}|{_LEAD}(?:\.\d{{3}})+(?:,\d*)?", "."),
)

_MISSING = "|".join(
    [
        r"[-–—.…:*?_/ ]+",
        r": ?[a-z]{1,3}",  # Eurostat's colon, with a reason
        r"\.[a-z]",  # Stata's .a to .z
        r"n[./]? ?[adc]\.?|\(?[nd][ad]\)?|k\.? ?a\.?",  # not available, in several languages
        r"<na>|nan|nat|null|none|nil|missing|\\n",
        r"#[a-z/0 ]+[!?]?|#n/a.*",  # the errors of a spreadsheet
    ]
)
# Status letters of statistical offices. Never k, m or bn, which change a value.
_STATUS = r"(?-i: +(?:[b-fnprsuz]|[b-f][c-fprsu]{1,2}|[EPR]))"
_FOOTNOTE = r" *(?:[*†‡¹²³⁴]+|\([a-z]\)|\[\w{1,2}\])"
_NUMBERED_NOTE = r" ?\(\d\d?\)| (?:\d\d?|[a-z])[)/]"  # which needs a number before it: (3) is -3
_FLAG = f"{_STATUS}|{_FOOTNOTE}"
_CURRENCY = r"[a-z]{0,2}\p{Sc}|usd|eur|gbp|chf|jpy|cny|cad|aud|inr|sek|nok|dkk|pln|kr|zł|kč|円|元"
# Each pattern is replaced in turn, to leave a bare number.
_ORNAMENTS = {
    rf"(\d%?)(?:{_NUMBERED_NOTE})$": r"\1",
    rf"(?i)(?:{_FLAG})$": "",
    rf"(?i)^([-−(]?)(?:{_CURRENCY})\p{{Zs}}*": r"\1",
    rf"(?i)\p{{Zs}}*(?:%|{_CURRENCY})(\)?)$": r"\1",
    r"^[−–]|^\((.*)\)$": r"-\1",  # a typographer's minus, and an accountant's brackets
    r"^([\d.,]+)-$": r"-\1",
}
_GROUP_SPACE = r"[\p{Zs}'’]"
_SPACED = rf"{_LEAD}(?:{_GROUP_SPACE}\d{{3}})+(?:[.,]\d*)?"
_PERHAPS_ORNAMENTED = r"\D{0,6}\d[\d.,\p{Zs}'’]*(?:\D{0,9}|%? ?[\[(]\d+[\])])"


def scan(text: pa.Array, missing: Sequence[str] = ()) -> Numbers:
    """The kind and value of every cell. The words in `missing` mark a missing value."""
    size = len(text)
    numbers = Numbers(
        kind=np.full(size, Kind.TEXT, np.int8),
        value=np.full(size, np.nan),
        percent=np.zeros(size, bool),
        flagged=np.zeros(size, bool),
        suffixed=np.zeros(size, bool),
        dash=np.zeros(size, bool),
    )
    numbers.kind[pc.binary_length(text).to_numpy() == 0] = Kind.BLANK

    # Most cells are bare numbers or dates, and one cheap pass each keeps them from the dear ones.
    is_bare = matches(text, _BARE)
    _enter_bare(numbers, text.filter(is_bare), np.flatnonzero(is_bare))
    places = np.flatnonzero(numbers.kind == Kind.TEXT)
    places = places[matches(text.take(places), f"{_MISSING}|{_PERHAPS_ORNAMENTED}")]
    if places.size:
        _enter_ornamented(numbers, text.take(places), places)

    is_too_large = np.isinf(numbers.value)
    numbers.kind[is_too_large] = Kind.TEXT
    numbers.value[is_too_large] = np.nan
    if missing:
        codes = pc.utf8_lower(pa.array(missing))
        is_code = pc.is_in(pc.utf8_lower(text), codes).to_numpy(zero_copy_only=False)
        numbers.kind[is_code & (numbers.kind == Kind.TEXT)] = Kind.MISSING
        numbers.dash[is_code] = False
    return numbers


def _enter_bare(numbers: Numbers, cells: pa.Array, places: np.ndarray) -> None:
    """Enter the cells that consist of digits and marks at their `places` in `numbers`."""
    for spelling in _SPELLINGS:
        is_match = matches(cells, spelling.pattern)
        if not is_match.any():
            continue
        digits = cells.filter(is_match)
        if spelling.thousands_mark:
            digits = pc.replace_substring(digits, spelling.thousands_mark, "")
        if spelling.kind == Kind.COMMA:
            digits = pc.replace_substring(digits, ",", ".")
        numbers.kind[places[is_match]] = spelling.kind
        numbers.value[places[is_match]] = digits.cast(pa.float64())
        cells = cells.filter(~is_match)
        places = places[~is_match]


def _enter_ornamented(numbers: Numbers, cells: pa.Array, places: np.ndarray) -> None:
    """Enter the marks for missing values, and numbers with a currency, flag or the like."""
    encoded = cells.dictionary_encode()
    distinct = encoded.dictionary
    positions = encoded.indices.to_numpy()
    numbers.percent[places] = matches(distinct, ".*%.*")[positions]
    numbers.flagged[places] = matches(distinct, rf".*\d.*(?:{_FLAG}|{_NUMBERED_NOTE})")[positions]
    numbers.dash[places] = matches(distinct, "[-–—]")[positions]
    numbers.kind[places[matches(distinct, _MISSING)[positions]]] = Kind.MISSING

    for pattern, replacement in _ORNAMENTS.items():
        distinct = pc.replace_substring_regex(distinct, pattern, replacement)
    without_spaces = pc.replace_substring_regex(distinct, _GROUP_SPACE, "")
    distinct = pc.if_else(matches(distinct, _SPACED), without_spaces, distinct)
    is_bare = matches(distinct, _BARE)[positions]
    numbers.suffixed[places] = matches(distinct, r".*\d\D+")[positions] & ~is_bare
    _enter_bare(numbers, distinct.take(positions[is_bare]), places[is_bare])


def protect_point(text: pa.Array) -> pa.Array:
    """Cells that their format stores as numbers, respelled so that none is doubtful.

    1.234 becomes 1.2340, and 2.0 becomes 2.
    """
    is_doubtful = matches(text.fill_null(""), rf"{_LEAD}\.\d{{3}}")
    padded = pc.binary_join_element_wise(text, "0", "")
    shortened = pc.if_else(pc.ends_with(text, ".0"), pc.utf8_slice_codeunits(text, 0, -2), text)
    return pc.if_else(is_doubtful, padded, shortened)


def decimal_mark(kinds: np.ndarray) -> str | None:
    """The decimal mark that most of the cells insist on, if any does."""
    points = np.count_nonzero(kinds == Kind.POINT)
    commas = np.count_nonzero(kinds == Kind.COMMA)
    if points == commas == 0:
        return None
    return "." if points >= commas else ","
