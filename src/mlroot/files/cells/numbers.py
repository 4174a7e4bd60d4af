"""Numbers as people spell them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.files.grid import matches


class Kind:
    """What a cell holds. Those from WHOLE on are numbers."""

    BLANK, MISSING, TEXT, WHOLE = range(4)
    POINT, COMMA = 4, 5  # a number only with this decimal mark
    DOUBTFUL_POINT, DOUBTFUL_COMMA = 6, 7  # 1.234 and 1,234


_LEAD = r"[-+]?[1-9]\d{0,2}"
_EXPONENT = r"(?:e[-+]?\d+)?"
_BARE = rf"[-+]?[\d.,]+{_EXPONENT}"
# In order of precedence: the kind, its pattern, and the marks to drop. Indian grouping is allowed.
_SPELLINGS = (
    (Kind.DOUBTFUL_POINT, rf"{_LEAD}\.\d{{3}}", "."),
    (Kind.POINT, rf"[-+]?(?:\d+\.\d*|\.\d+){_EXPONENT}", ""),
    (Kind.WHOLE, rf"[-+]?\d+{_EXPONENT}", ""),
    (Kind.DOUBTFUL_COMMA, rf"{_LEAD},\d{{3}}", ","),
    (Kind.POINT, rf"{_LEAD}(?:,\d\d)*(?:,\d{{3}})+(?:\.\d*)?", ","),
    (Kind.COMMA, rf"(?:[-+]?\d*,\d+{_EXPONENT}|{_LEAD}(?:\.\d{{3}})+(?:,\d*)?)", "."),
)
_MISSING = (
    r"[-–—.…:*?_/ ]+|: ?[a-z]{1,3}|\.[a-z]|n[./]? ?[adc]\.?|\(?[nd][ad]\)?|<na>|nan|nat|null|none"
    r"|nil|missing|k\.? ?a\.?|#[a-z/0 ]+[!?]?|#n/a.*|\\n"
)
# Status letters of statistical offices, and footnote marks. Never k, m or bn, which change a value.
_FLAG = r"(?-i: +(?:[b-fnprsuz]|[b-f][c-fprsu]{1,2}|[EPR]))| *(?:[*†‡¹²³]+|\([a-z]\)|\[\w{1,2}\])"
_CURRENCY = r"[a-z]{0,2}\p{Sc}|usd|eur|gbp|chf|jpy|cny|cad|aud|inr|sek|nok|dkk|pln|kr|zł|kč|円|元"
_SPACE = r"[\p{Zs}'’]"
_UNDRESS = (
    (rf"(?i)(?:{_FLAG})$", ""),
    (rf"(?i)^([-−(]?)(?:{_CURRENCY})\p{{Zs}}*", r"\1"),
    (rf"(?i)\p{{Zs}}*(?:%|{_CURRENCY})(\)?)$", r"\1"),
    (r"^[−–]|^\((.*)\)$", r"-\1"),
    (r"^([\d.,]+)-$", r"-\1"),
)
_SPACED = rf"{_LEAD}(?:{_SPACE}\d{{3}})+(?:[.,]\d*)?"


@dataclass(frozen=True)
class Numbers:
    """An entry for each cell. A doubtful cell has the value it would have as a whole number."""

    kind: np.ndarray
    value: np.ndarray
    percent: np.ndarray
    flagged: np.ndarray
    dash: np.ndarray  # which is missing to some, and zero to others


def scan(text: pa.Array, missing: Sequence[str] = ()) -> Numbers:
    """Tell the kind and value of every cell. The words in `missing` mark a missing value."""
    size = len(text)
    kind, value = np.full(size, Kind.TEXT, np.int8), np.full(size, np.nan)
    percent, flagged, dash = np.zeros((3, size), bool)
    lengths = pc.binary_length(text).to_numpy()
    kind[lengths == 0] = Kind.BLANK

    def convert(cells: pa.Array, places: np.ndarray) -> None:
        for spelling, pattern, drop in _SPELLINGS:
            hit = matches(cells, pattern)
            if hit.any():
                plain = (
                    pc.replace_substring(cells.filter(hit), drop, "") if drop else cells.filter(hit)
                )
                if spelling == Kind.COMMA:
                    plain = pc.replace_substring(plain, ",", ".")
                kind[places[hit]], value[places[hit]] = spelling, plain.cast(pa.float64())
                cells, places = cells.filter(~hit), places[~hit]

    # Most cells are bare numbers or dates, and one cheap pass each keeps them from the dear ones.
    bare = matches(text, _BARE)
    convert(text.filter(bare), np.flatnonzero(bare))
    places = np.flatnonzero(kind == Kind.TEXT)
    cells = text.take(places)
    possible = matches(cells, rf"{_MISSING}|\D{{0,6}}\d[\d.,\p{{Zs}}'’]*(?:\D{{0,6}}|\[\d+\])")
    if possible.any():
        distinct, places = cells.filter(possible).dictionary_encode(), places[possible]
        cells, spread = distinct.dictionary, distinct.indices.to_numpy()
        percent[places] = matches(cells, ".*%.*")[spread]
        flagged[places] = matches(cells, rf".*\d.*(?:{_FLAG})")[spread]
        dash[places] = matches(cells, "[-–—]")[spread]
        kind[places[matches(cells, _MISSING)[spread]]] = Kind.MISSING
        for pattern, replacement in _UNDRESS:
            cells = pc.replace_substring_regex(cells, pattern, replacement)
        joined = pc.replace_substring_regex(cells, _SPACE, "")
        cells = pc.if_else(matches(cells, _SPACED), joined, cells)
        bare = matches(cells, _BARE)[spread]
        convert(cells.take(spread[bare]), places[bare])
    too_large = np.isinf(value)
    kind[too_large], value[too_large] = Kind.TEXT, np.nan
    if missing:
        is_code = pc.is_in(text, pa.array(missing)).to_numpy(zero_copy_only=False)
        kind[is_code & (kind == Kind.TEXT)], dash[is_code] = Kind.MISSING, False
    return Numbers(kind, value, percent, flagged, dash)


def protect_point(text: pa.Array) -> pa.Array:
    """Respell cells that their format stores as numbers, so that none is doubtful."""
    return pc.if_else(
        matches(text.fill_null(""), rf"{_LEAD}\.\d{{3}}"),
        pc.binary_join_element_wise(text, "0", ""),
        pc.if_else(pc.ends_with(text, ".0"), pc.utf8_slice_codeunits(text, 0, -2), text),
    )


def decimal_mark(kinds: np.ndarray) -> str | None:
    """The decimal mark that most of the cells insist on, if any does."""
    points, commas = np.count_nonzero(kinds == Kind.POINT), np.count_nonzero(kinds == Kind.COMMA)
    if points == commas == 0:
        return None
    return "." if points >= commas else ","
