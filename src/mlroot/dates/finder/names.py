"""The names that providers give to columns of times and codes, as patterns for whole cells."""

_UNIT = r"(?: ?[(\[].*[)\]])?"  # as in "Date (UTC)"

YEAR = rf"(?:(?:fiscal.|f)?year|yr|yy|yyyy|jahr|ann[ée]e|a[ñn]o|anno|jaar|år|rok|год|年){_UNIT}"
SHORT_YEAR = "yy"
_DATE_WORD = r"(?:date|datum|fecha|datetime|timestamp|time_period|ds)"
# These are dates whatever they hold.
PLAIN_CALENDAR = rf"{_DATE_WORD}|date[\W_].*|yyyy.?[qm]+|{YEAR}"
# With up to three words before it, "date" may as well end the name of a series.
CALENDAR = rf"{PLAIN_CALENDAR}|(?:\S+ ){{0,3}}(?:\S*[\W_])?{_DATE_WORD}"
# Names of Unix times and the like, which may as well be those of durations.
STAMP = r".*[\W_](?:time|ts)|ts|unix.*|epoch"
PLAIN_TIME = "time|zeit"
TIME = rf"{CALENDAR}|{PLAIN_TIME}|t|p[eé]riod[eo]?|obs|day|week|month|quarter|日期|дата"
RUNNING_TOTAL = r".*[\W_](?:to|till|until|through)[\W_]date"

IDENTIFIER = (
    r"(?:.*[\W_])?(?:id|code|fips|geoid|zip|postcode)|id[\W_].*|.*(?-i:[a-z](?:I[Dd]|Code))"
)
ROW_NUMBERS = r"unnamed: 0|\.{3}1"  # as pandas and R call the column that had no name
PLACEHOLDER = r"(?:v|x|var|col|column|field)[ _]?\d+|unnamed: [1-9]\d*"
