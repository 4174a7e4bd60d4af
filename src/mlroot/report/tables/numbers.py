"""How a number or a p-value is printed."""

import math
import re

_MINUS = re.compile(
    r"""
    (?<![^\s=(\[,:<>]) - (?=\.?\d)  # the sign of a number, and not the hyphen of 2020-03
    | (?<=\de) - (?=\d)             # the sign of an exponent
    """,
    re.VERBOSE,
)


def format_number(value: float | None, decimals: int) -> str:
    """With a fixed number of decimals, or empty if there is no value."""
    if value is None or math.isnan(value):
        return ""
    return f"{value:z.{decimals}f}"  # z: no sign on a zero


def format_pvalue(
    pvalue: float | None,
    decimals: int = 4,
    *,
    symbol: str = "",
    smallest: float = -math.inf,
    largest: float = math.inf,
) -> str:
    """A p-value or a q-value as it is printed, or empty if there is none.

    Without a `symbol` it is a cell of a table, and keeps to its decimals. With one it is a
    phrase, and a tiny value is given in scientific notation. `smallest` and `largest` are
    where the source of the p-value stops: there it is printed as a bound.

    >>> format_pvalue(0.03124), format_pvalue(2e-7), format_pvalue(0.0004, decimals=3)
    ('0.0312', '<0.0001', '<0.001')
    >>> format_pvalue(2e-7, symbol="p"), format_pvalue(1e-4, symbol="p", smallest=1e-4)
    ('p = 2.0e-07', 'p < 0.0001')
    """
    if pvalue is None or math.isnan(pvalue):
        return ""
    resolution = 10.0**-decimals
    if pvalue < resolution and not symbol:
        relation, digits = "<", format_number(resolution, decimals)
    elif pvalue <= smallest:
        relation, digits = "<", f"{smallest:g}"
    elif pvalue >= largest:
        relation, digits = ">", f"{largest:g}"
    elif pvalue < resolution:
        relation, digits = "=", f"{pvalue:.1e}"
    else:
        relation, digits = "=", format_number(pvalue, decimals)
    if symbol:
        return f"{symbol} {relation} {digits}"
    return relation.removeprefix("=") + digits


def with_minus_signs(text: str) -> str:
    """The text with a true minus wherever a hyphen is the sign of a number."""
    return _MINUS.sub("\N{MINUS SIGN}", text)
