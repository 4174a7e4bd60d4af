"""Months and quarters in other languages, and years of an era, put into the plain spellings.

The names are those of the Unicode locale data, in each language that is official in some country.
They take half a second to load, so only text that looks like dates and cannot be read gets here.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from functools import cache

import pyarrow as pa

from mlroot.dates.text.spellings import ENGLISH_MONTHS, MONTH_NUMBERS, ROMAN_QUARTERS

_WORD = re.compile(r"[^\d\s.,/:_'’()\[\]*–-]+")
_MOST_WORDS = 40  # in a column of dates, with its titles and footnotes
_FEWEST_SEASONS = 3  # one or two words may be months in some language by chance
_SHORTEST_ABBREVIATION = 3
_OFFICIAL = ("official", "de_facto_official")
_MONTH = "月"  # the plain word for "month" beside its number, since 3M may be a maturity
_QUARTER = "q"
_SPREADSHEET_GERMAN = {"mrz": "march", "maerz": "march"}  # which the locale data lack

# The year before the first of each era of Japan and Taiwan. Babel has only the Gregorian calendar.
_ERAS = {"明治": 1867, "大正": 1911, "昭和": 1925, "平成": 1988, "令和": 2018, "民國": 1911}
_ERA_INITIALS = {"s": "昭和", "h": "平成", "r": "令和"}
_YEAR_OF_ERA = re.compile(rf"^({'|'.join([*_ERAS, *_ERA_INITIALS])}) ?(\d+|元)")
ERA_DATE = rf"(?:{'|'.join(_ERAS)}).*|[shr]\d\d?(?:年.*|[./]\d\d?[./]\d\d?)"


def without_eras(text: pa.Array) -> pa.Array:
    """2019.3.18 for h31.3.18. The first year of an era is written 元."""

    def gregorian(match: re.Match) -> str:
        era, year = match.groups()
        return str(_ERAS[_ERA_INITIALS.get(era, era)] + (1 if year == "元" else int(year)))

    return pa.array([_YEAR_OF_ERA.sub(gregorian, cell) for cell in text.to_pylist()], pa.string())


def in_plain_words(text: pa.Array) -> pa.Array:
    """Lower-case text in the words of English, if one language knows most of its cells.

    The whole column decides, since listopad is October in Croatian and November in Czech.
    """
    cells = [_without_accents(cell) for cell in text.to_pylist()]
    uses = Counter(word for cell in cells for word in set(_WORD.findall(cell)))
    if len(uses) > _MOST_WORDS:
        return text

    def fit(words: dict[str, str]) -> tuple[int, int]:
        """The uses of words that the language knows, with English to help it and without."""
        own = sum(uses[word] for word in uses if words.get(word))
        english = sum(uses[word] for word in uses if word in MONTH_NUMBERS and word not in words)
        return (own + english, own) if own > len(cells) / 2 else (0, 0)

    best_fit = max(map(fit, _vocabularies()))
    best = [words for words in _vocabularies() if fit(words) == best_fit != (0, 0)]
    meanings = {word: {words[word] for words in best if word in words} for word in uses}
    plain = {word: meaning.pop() for word, meaning in meanings.items() if len(meaning) == 1}

    found = set(plain.values()) - {""}
    has_year = any(re.search(r"(?:19|20)\d\d", cell) for cell in cells)
    is_no_chance = has_year or len(found) >= _FEWEST_SEASONS or found & {_MONTH, _QUARTER}
    if not (found and is_no_chance):
        return text
    translated = [_WORD.sub(lambda word: plain.get(word[0], word[0]), cell) for cell in cells]
    return pa.array([" ".join(cell.split()) for cell in translated], pa.string())


@cache
def _vocabularies() -> list[dict[str, str]]:
    """For each language, the plain spelling of each word that it has for a month or quarter."""
    from babel import Locale, localedata
    from babel.core import get_global

    languages = {"de_AT"}  # for Jänner
    for spoken in get_global("territory_languages").values():
        languages |= {name for name, use in spoken.items() if use["official_status"] in _OFFICIAL}

    vocabularies = []
    for language in sorted(filter(localedata.exists, languages)):
        locale = Locale.parse(language)
        words = dict(_SPREADSHEET_GERMAN) if locale.language == "de" else {}
        for context in ("format", "stand-alone"):
            for width in ("abbreviated", "wide"):
                words.update(_words_in(locale.quarters[context][width], _QUARTER))
                words.update(_words_in(locale.months[context][width], _MONTH))
        vocabularies.append(_abbreviations(words) | words)
    return vocabularies


def _words_in(names: Mapping[int, str], period: str) -> Iterator[tuple[str, str]]:
    """Each word of the names with its plain spelling, which is empty for one such as "de"."""
    words_of = {
        number: _WORD.findall(_without_accents(name.lower())) for number, name in names.items()
    }
    uses = Counter(word for words in words_of.values() for word in words)
    for number, all_words in words_of.items():
        words = [word for word in all_words if word not in ROMAN_QUARTERS]
        if words != all_words or re.search(r"\d", names[number]):  # as in 2. Quartal
            telling = [word for word in words if uses[word] == len(names)]
            meaning = period
        else:
            telling = [word for word in words if uses[word] == 1]
            meaning = ENGLISH_MONTHS[number - 1] if period == _MONTH else f"{_QUARTER}{number}"
        longest = max(telling, key=len, default="")
        if len(longest) > 1 or not longest.isascii():  # C1 to C4 could be anything
            yield from ((word, meaning if word == longest else "") for word in words)


def _abbreviations(words: dict[str, str]) -> dict[str, str]:
    """The beginnings of the words, where they have only one meaning."""
    meanings = defaultdict(set)
    for word, meaning in words.items():
        for length in range(_SHORTEST_ABBREVIATION, len(word)):
            meanings[word[:length]].add(meaning)
    return {start: meaning.pop() for start, meaning in meanings.items() if len(meaning) == 1}


def _without_accents(text: str) -> str:
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
    return unicodedata.normalize("NFC", letters)
