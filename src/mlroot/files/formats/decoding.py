"""From bytes to text."""

import codecs
import re
from itertools import islice
from typing import NamedTuple

from mlroot.support.errors import InputError

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WESTERN = "cp1252"
_JAPANESE = "cp932"
_CODE_PAGES = [_WESTERN, "cp1250", "cp1251", "cp1253", "cp1255", "cp1256", "cp874"]
_CODE_PAGES += [_JAPANESE, "gb18030", "cp949", "big5"]
_SAMPLE_BYTES = 1 << 16
_SAMPLE_LINES = 500
_STRAY_BYTE = "[\udc80-\udcff]"  # as Python escapes one that is not UTF-8
_MOST_STRAYS = 0.25  # of the characters beyond ASCII, in a text that is otherwise UTF-8
_MOST_CONTROLS = 0.05  # of the characters of a text
_MOST_BY_CHANCE = 2  # odd characters, which prove nothing
_LONGEST_WESTERN_RUN = 1.5  # accented letters in a row, on average
_FULL_WIDTH_OFFSET = ord("０") - ord("0")


class Decoded(NamedTuple):
    text: str
    notes: tuple[str, ...] = ()


def decode(data: bytes, encoding: str | None) -> Decoded:
    """The text with plain line ends, and a note if its code page had to be guessed."""
    encoding = encoding or _unicode_form(data)
    try:
        decoded = Decoded(data.decode(encoding or "utf-8"))
    except LookupError:
        raise InputError(f"--encoding {encoding} is not a known text encoding") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"the file is not {encoding} text; pass another --encoding") from None
        decoded = _decode_legacy(data)

    sample = decoded.text[:_SAMPLE_BYTES]
    controls = re.findall(r"[\x00-\x08\x0e-\x19]", sample)
    if len(controls) > _MOST_BY_CHANCE + _MOST_CONTROLS * len(sample):
        raise InputError("this is not a text, Excel, Stata or Parquet file")
    return Decoded(_tidied(decoded.text), decoded.notes)


def _tidied(text: str) -> str:
    if not text.isascii():  # full-width digits, as an East Asian keyboard types them
        text = re.sub("[－．０-９]", lambda digit: chr(ord(digit[0]) - _FULL_WIDTH_OFFSET), text)
    if "\r" in text:
        for line_end in ("\r\r\n", "\r\n", "\r"):
            text = text.replace(line_end, "\n")
    text = text.replace("\0", "")
    return text.lstrip("\ufeff").rstrip("\x1a\n")  # DOS ends a file with \x1a


def _unicode_form(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if the data are in one of these."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Digits in UTF-16 leave every other byte zero.
    sample = data[:_SAMPLE_BYTES]
    even_zeros = sample[::2].count(0)
    odd_zeros = sample[1::2].count(0)
    if abs(even_zeros - odd_zeros) <= len(sample) / 4:
        return None
    return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"


def _decode_legacy(data: bytes) -> Decoded:
    """A wrong guess garbles names but never digits, so it need not stop the test."""
    escaped = data.decode(errors="surrogateescape")
    telling_lines = (line for line in escaped.split("\n") if not line.isascii())
    sample = "\n".join(islice(telling_lines, _SAMPLE_LINES))
    strays = re.findall(_STRAY_BYTE, sample)
    beyond_ascii = re.findall(r"[^\0-\x7f]", sample)
    if len(strays) < _MOST_STRAYS * len(beyond_ascii):
        encoding = f"UTF-8 mixed with {_WESTERN}"
        text = re.sub(_STRAY_BYTE, _as_western, escaped)
    else:
        encoding = _code_page(sample[:_SAMPLE_BYTES].encode(errors="surrogateescape"))
        text = data.decode(encoding, errors="replace")
    note = f"the file is not plain UTF-8 and was read as {encoding}; --encoding overrides that"
    return Decoded(text, (note,))


def _as_western(stray: re.Match) -> str:
    return stray[0].encode(errors="surrogateescape").decode(_WESTERN, "replace")


def _code_page(sample: bytes) -> str:
    if _is_japanese(sample):
        return _JAPANESE
    # Western text has its accents one at a time: too few for a detector to go by.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(len(run) for run in runs) < _LONGEST_WESTERN_RUN * len(runs):
        return _WESTERN
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else _WESTERN


def _is_japanese(sample: bytes) -> bool:
    """Shift JIS can pass for Western text, but these lead bytes of its kana and kanji cannot."""
    if len(re.findall(rb"[\x81-\x83\x88-\x90]", sample)) <= _MOST_BY_CHANCE:
        return False
    try:
        sample.decode(_JAPANESE)
    except UnicodeError:
        return False
    return True
