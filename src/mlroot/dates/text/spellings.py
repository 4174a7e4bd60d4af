"""The plain spellings of dates, as patterns for lower-case text.

Each named group is a field of the date. In 01/02/03, "first" and "middle" are the two numbers
whose meaning the order decides. In Nov-Jan 2019, "since" is the first month.
"""

ENGLISH_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
MONTH_NUMBERS = {
    name[:length]: month
    for month, name in enumerate(ENGLISH_MONTHS, 1)
    for length in range(3, len(name) + 1)
}
# Climate records name three months by their initials, and date them by the middle one.
_SEASON_NAMES = "djf jfm fma mam amj mjj jja jas aso son ond ndj"
_SEASONS = {name: month for month, name in enumerate(_SEASON_NAMES.split(), 1)}
ROMAN_QUARTERS = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_HALVES_OF_DAY = {"am": 1, "pm": 2}
# The number that a word stands for. A group that matched nothing is zero.
WORDS = MONTH_NUMBERS | _SEASONS | ROMAN_QUARTERS | _HALVES_OF_DAY | {"": 0}

_YEAR = r"(?P<year>[12]\d{3})"
_ANY_YEAR = r"'?(?P<year>[12]\d{3}|\d\d)"
_MONTH = r"(?P<month>\d\d?)"
_NAME = r"(?P<month>[a-z]{3,10})\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_GAP = r"[-/.:,_ ]*"
_ORDINAL = r"(?:st|nd|rd|th|er|[eèo°º])?[-.:]? ?"
_QUARTER = r"(?:[qtk]|qtr|quarter)\.?"
_ROMAN = r"i{1,3}|iv"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_CLOCK = (
    r"(?:[t, ]+(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))? ?(?P<noon>[ap]m)?"
    r" ?(?:z|utc|gmt)?(?:(?P<zone>[-+]\d\d):?(?P<zone_minute>\d\d)?)?)?"
)
_PACKED_DAY = r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)"
_PACKED_CLOCK = r"(?P<hour>\d\d)(?P<minute>\d\d)?(?P<second>\d\d)?z?"
LEAD_IN = r"(?:(?:w/[bce]|week (?:ending|ended|beginning|commencing|of)) )?"
# What may follow a date: a footnote mark, a status, or the dots that lead the eye along a row.
_FOOTNOTE = r" ?[*†‡¹²³⁴]+| ?\((?:[a-z]|\d\d?)\)| (?:[a-z]|\d\d?)[)/]| ?\[.*\]"
REMARK = rf"(?:{_FOOTNOTE}| ?[efpr]|(?: ?\.){{2,}})?"
# The unit that a spelling names, and its pattern. The first that matches a cell reads it.
SPELLINGS = (
    ("Y", rf"(?:x|fy ?|yr?)?{_YEAR}(?:\.0+|年|년)?"),
    ("Y", rf"{_YEAR}{_GAP}(?:m13|q05|s03|a01|jj00)"),  # the annual mean, beside months or quarters
    ("D", rf"x?{_YEAR}[-/.年년m] ?{_MONTH}[-/.月월d] ?{_DAY}[日일.]?{_CLOCK}"),
    ("D", rf"{_YEAR}-{_MONTH}-{_DAY}/\d{{4}}-\d\d-\d\d"),  # a week, as pandas writes it
    ("D", rf"{_WEEKDAY}(?P<first>\d\d?)[-/.] ?(?P<middle>\d\d?)[-/.] ?{_ANY_YEAR}{_CLOCK}"),
    ("D", rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d){_CLOCK}"),
    ("D", rf"{_PACKED_DAY}[t ]?{_PACKED_CLOCK}"),
    ("Q", rf"x?{_YEAR}{_GAP}{_QUARTER}[- ]*0?(?P<quarter>\d)"),
    ("Q", rf"{_YEAR}kw0(?P<quarter>[1-4])"),  # as Statistics Netherlands writes them
    ("Q", rf"{_YEAR}{_GAP}(?P<quarter>\d){_ORDINAL}{_QUARTER}"),
    ("Q", rf"{_YEAR}{_GAP}(?:q ?)?(?P<quarter>{_ROMAN})(?:\.? ?q\.?)?"),
    ("Q", rf"[qtk](?P<quarter>\d){_GAP}{_ANY_YEAR}"),
    ("Q", rf"{_QUARTER}[- ]+(?P<quarter>\d|{_ROMAN}){_GAP}{_YEAR}"),
    ("Q", rf"(?P<quarter>\d|{_ROMAN}){_ORDINAL}{_QUARTER}{_GAP}{_ANY_YEAR}"),
    ("M", rf"x?{_YEAR}{_GAP}(?:mm?|[年년月] ?)?{_MONTH} ?[月월]?"),
    ("M", rf"(?:[m月] ?)?{_MONTH}(?:[-/. ]|[月월] ?){_YEAR}"),
    ("M", rf"{_YEAR}{_GAP}[hs]0?(?P<half>\d)"),
    ("D", rf"{_YEAR}{_GAP}w(?P<week>\d\d?)"),
    ("M", rf"{_NAME}{_GAP}{_ANY_YEAR}"),
    ("M", rf"{_YEAR}{_GAP}{_NAME}"),
    ("M", rf"(?P<since>[a-z]{{3,10}})(?: ?[-–] ?| to ){_NAME}{_GAP}{_ANY_YEAR}"),
    ("D", rf"{_WEEKDAY}{_DAY}{_GAP}(?:de )?{_NAME}{_GAP}(?:de )?{_ANY_YEAR}{_CLOCK}"),
    ("D", rf"{_WEEKDAY}{_NAME}{_GAP}{_DAY}[-/, ]+{_ANY_YEAR}{_CLOCK}"),
    ("D", rf"{_YEAR}{_GAP}{_NAME}{_GAP}{_DAY}{_CLOCK}"),
    ("Y", rf"(?:fy ?)?{_YEAR}[-/–][12]\d{{3}}"),
)
ISO_DATE = r"[12]\d{3}-\d\d-\d\d(?:[t ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?"
MONTH_NAME = rf"(?:{'|'.join(MONTH_NUMBERS)})\.?"
SEASON_NAME = "|".join(_SEASONS)
# Seasons that may as well name a treatment or a horizon.
TERSE_QUARTER = "[tk][1-4]|[1-4][qt]"
PART_OF_YEAR = "|".join(
    [
        rf"[qmhsw月] ?\d\d?|mm\d\d|a01|\d\d? ?[月월]|{MONTH_NAME}",
        rf"(?:[1-4]|{_ROMAN}){_ORDINAL}{_QUARTER}|{_QUARTER}[- ]*[1-4]|(?:q )?(?:{_ROMAN})",
    ]
)
# What may be a date in another language: a word and a year, or Okt-19 and 3. Okt 19.
FOREIGN_DATE = "|".join(
    [
        r"\D{0,20}(?:\d\d?\D{1,24})?[12]\d{3}(?:\D{1,24}(?:\d\d?\D{0,20})?)?",
        rf"(?:\d\d?{_GAP})?[\pL\pM]{{3,12}}{_GAP}\d\d(?:\d\d)?{_CLOCK}",
    ]
)
# A clock time, perhaps followed by its zone or by the end of its interval.
TIME_OF_DAY = r"\d\d?:\d\d(?::[\d.]+)?(?: ?[ap]m)?(?:z| ?[-+] ?\d\d?:?\d\d)?|\d\d? ?[ap]m"
