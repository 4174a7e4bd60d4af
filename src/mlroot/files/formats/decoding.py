"""From bytes to text."""

import codecs
import re
from contextlib import suppress
from itertools import islice

from mlroot.support.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1255", "cp1256", "cp874"]
_CODE_PAGES += ["cp932", "gb18030", "cp949", "big5"]
_SAMPLE = 1 << 16


def decode(data: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """The text with plain line ends, and a note if its code page had to be guessed."""
    notes: tuple[str, ...] = ()
    encoding = encoding or _unicode_form(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"--encoding {encoding} is not a known text encoding") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"the file is not {encoding} text; pass another --encoding") from None
        encoding, text = _decode_legacy(data)
        # A wrong guess garbles names but never digits, so it need not stop the test.
        notes = (
            f"the file is not plain UTF-8 and was read as {encoding}; --encoding overrides that",
        )
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", text[:_SAMPLE])) > 2 + len(text[:_SAMPLE]) / 20:
        raise InputError("this is not a text, Excel, Stata or Parquet file")
    if not text.isascii():  # full-width digits, as an East Asian keyboard types them
        text = re.sub("[－．０-９]", lambda digit: chr(ord(digit[0]) - 0xFEE0), text)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\0", "").lstrip("\ufeff").rstrip("\x1a\n"), notes


def _unicode_form(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Digits in UTF-16 leave every other byte zero.
    head = data[:_SAMPLE]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_legacy(data: bytes) -> tuple[str, str]:
    text = data.decode(errors="surrogateescape")
    sample = "\n".join(islice((line for line in text.split("\n") if not line.isascii()), 500))
    stray = "[\udc80-\udcff]"
    if len(re.findall(stray, sample)) * 4 < len(re.findall(r"[^\0-\x7f]", sample)):

        def mend(byte: re.Match) -> str:
            return byte[0].encode(errors="surrogateescape").decode("cp1252", "replace")

        return "UTF-8 mixed with cp1252", re.sub(stray, mend, text)
    encoding = _code_page(sample[:_SAMPLE].encode(errors="surrogateescape"))
    return encoding, data.decode(encoding, errors="replace")


def _code_page(sample: bytes) -> str:
    # Shift JIS can pass for Western text, but these lead bytes of its kana and kanji cannot.
    if len(re.findall(rb"[\x81-\x83\x88-\x90]", sample)) > 2:
        with suppress(UnicodeError):
            sample.decode("cp932")
            return "cp932"
    # Western text has its accents one at a time: too few for a detector to go by.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(map(len, runs)) < 1.5 * len(runs):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
