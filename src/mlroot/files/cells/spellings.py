"""How dates and the names of their columns are written, as patterns for lower-case text."""

_MONTH_NAMES = (
    "january januar jänner janvier enero gennaio janeiro januari",
    "february februar février fevrier febrero febbraio fevereiro februari",
    "march märz maerz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
WORDS = _MONTHS | {"i": 1, "ii": 2, "iii": 3, "iv": 4, "": 0, "am": 1, "pm": 2}

_YEAR, _ANY_YEAR = r"(?P<year>[12]\d{3})", r"'?(?P<year>[12]\d{3}|\d\d)"
_MONTH, _NAME = r"(?P<month>\d\d?)", r"(?P<month>[a-zà-ÿ]{3,10})\.?"
_DAY, _GAP = r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"[-/.:,_ ]*"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_CLOCK = (
    r"(?:[t, ]+(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))? ?(?P<noon>[ap]m)?"
    r" ?(?:z|utc|gmt)?(?:(?P<zone>[-+]\d\d):?(?P<zone_minute>\d\d)?)?)?"
)
LEAD_IN = r"(?:(?:w/[bce]|week (?:ending|ended|beginning|commencing|of)) )?"
REMARK = r"(?:\*+| ?\([a-z]\)| ?[efpr]| \[.*\])?"
# The unit that a spelling names, and its pattern. The first that matches a cell reads it.
SPELLINGS = (
    ("Y", rf"(?:x|fy ?|yr?)?{_YEAR}(?:\.0+|年|년)?"),
    ("Y", rf"{_YEAR}{_GAP}(?:m13|q05|s03|a01)"),  # the annual mean, after the last month or quarter
    ("D", rf"x?{_YEAR}[-/.年년m] ?{_MONTH}[-/.月월d] ?{_DAY}[日일.]?{_CLOCK}"),
    ("D", rf"{_YEAR}-{_MONTH}-{_DAY}/\d{{4}}-\d\d-\d\d"),  # a week, as pandas writes it
    ("D", rf"{_WEEKDAY}(?P<a>\d\d?)[-/.] ?(?P<b>\d\d?)[-/.] ?{_ANY_YEAR}{_CLOCK}"),
    ("D", rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d){_CLOCK}"),
    ("Q", rf"x?{_YEAR}{_GAP}(?:q|t|qtr|quarter) ?0?(?P<quarter>\d)"),
    ("Q", rf"{_YEAR}{_GAP}(?P<quarter>\d)q"),
    ("Q", rf"{_YEAR}{_GAP}(?P<quarter>i{{1,3}}|iv)"),
    ("Q", rf"[qt](?P<quarter>\d){_GAP}{_ANY_YEAR}"),
    ("Q", rf"(?P<quarter>\d)(?:st|nd|rd|th|\.)? ?(?:q|t|qtr|quarter|quartal){_GAP}{_ANY_YEAR}"),
    ("M", rf"x?{_YEAR}{_GAP}(?:m|年|년 ?)?{_MONTH}[月월]?"),
    ("M", rf"m?{_MONTH}[-/. ]{_YEAR}"),
    ("M", rf"{_YEAR}{_GAP}[hs]0?(?P<half>\d)"),
    ("D", rf"{_YEAR}{_GAP}w(?P<week>\d\d?)"),
    ("M", rf"{_NAME}{_GAP}{_ANY_YEAR}"),
    ("M", rf"{_YEAR}{_GAP}{_NAME}"),
    ("M", rf"(?P<since>[a-zà-ÿ]{{3,10}})(?: ?[-–] ?| to ){_NAME}{_GAP}{_ANY_YEAR}"),
    ("D", rf"{_WEEKDAY}{_DAY}{_GAP}(?:de )?{_NAME}{_GAP}(?:de )?{_ANY_YEAR}{_CLOCK}"),
    ("D", rf"{_WEEKDAY}{_NAME}{_GAP}{_DAY}[-/, ]+{_ANY_YEAR}{_CLOCK}"),
    ("D", rf"{_YEAR}{_GAP}{_NAME}{_GAP}{_DAY}{_CLOCK}"),
    ("Y", rf"(?:fy ?)?{_YEAR}[-/–][12]\d{{3}}"),
)
MONTH_NAME = rf"(?:{'|'.join(_MONTHS)})\.?"
PART_OF_YEAR = rf"[qmhsw]\d\d?|a01|i{{1,3}}|iv|{MONTH_NAME}"

DATE_NAME = (
    r"(?:.*[\W_])?(?:date|datum|fecha|datetime|timestamp|time_period)|date[\W_].*|yyyy.?[qm]+"
)
YEAR_NAME = r"(?:fiscal.|f)?year|yr|yy|yyyy|jahr|ann[ée]e|a[ñn]o|anno|jaar|år|rok|год|年"
TIME_NAME = (
    f"{DATE_NAME}|{YEAR_NAME}|t|time|zeit|p[eé]riod[eo]?|obs|day|week|month|quarter|日期|дата"
)
# A column that holds a part of the date: its names, a letter that names it only where the years
# repeat, its largest value, and what joins it on.
PART_NAMES = (
    (r"quarter|qtr|qq?|quartal|trimestre", "", 4, "q"),
    (r"month|mon|mo|mm|monat|mois|mes|mese|月", "m", 12, "-"),
    (r"period|p[eé]riod[eo]", "", 12, "-"),
    (r"week|wk|woche|semaine", "w", 53, "w"),
    (r"day|dy|dd|tag|jour|d[ií]a|日", "d", 31, "-"),
)
IDENTIFIER_NAME = (
    r"(?:.*[\W_])?(?:id|code|fips|geoid|zip|postcode)|id[\W_].*|.*(?-i:[a-z](?:I[Dd]|Code))"
)
