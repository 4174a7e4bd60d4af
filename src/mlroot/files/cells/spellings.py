"""How the names of columns are written."""

from mlroot.sample.date_text.spellings import MONTH_NAME as MONTH_NAME
from mlroot.sample.date_text.spellings import PART_OF_YEAR as PART_OF_YEAR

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
