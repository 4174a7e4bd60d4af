"""What a result says in words: its hypotheses, its p-value and its conclusion."""

from dataclasses import replace

from mlroot.distributions.null import LEVELS, PValueSource
from mlroot.report.tables import format_pvalue
from mlroot.sample.terms import Terms
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.unknown_break import UnknownBreakTest

SEASONAL = "The seasonal pattern is taken as fixed: seasonal unit roots are not tested."
BREAK_DATE = "the first period of the new regime"
ON_BREAK_DATES = f"A break's date is {BREAK_DATE}; some packages and papers give the one before."
_UNDECLARED = "without a unit root (the test declares no `alternative`)"


def hypotheses(test: UnitRootTest, terms: Terms) -> tuple[str, str]:
    """The null and the alternative, as two sentences."""
    if isinstance(test, UnknownBreakTest):
        null = unit_root_hypothesis(test.under_null(terms))
        return null, stationary_hypothesis(test.broken(terms))
    return _hypothesis(test.null, terms), _hypothesis(alternative_of(test), terms)


def alternative_of(test: UnitRootTest) -> str:
    """What it declares, or else the other null. High values may also speak for an explosion."""
    if test.alternative:
        return test.alternative
    if test.null == "stationary":
        return "unit root"
    return "stationary" if test.tail == "left" else _UNDECLARED


def _hypothesis(declared: str, terms: Terms) -> str:
    if declared == "unit root":
        return unit_root_hypothesis(terms)
    if declared == "stationary":
        return stationary_hypothesis(terms)
    return f"The series is {declared}."


def unit_root_hypothesis(terms: Terms) -> str:
    """A unit root, with the drift and the breaks that the terms allow for."""
    allowed = []
    if terms.trend == "ct":
        allowed.append("a drift")
    if terms.breaks:
        allowed.append(terms.breaks_in_words)
    if not allowed:
        return "The series has a unit root."
    return f"The series has a unit root, perhaps with {' and '.join(allowed)}."


def stationary_hypothesis(terms: Terms) -> str:
    """Stationarity around the terms."""
    if not terms.trend_is_optional:
        return f"The series is stationary around {terms.description}."
    if not (terms.seasons or terms.breaks):
        return "The series is stationary around a constant mean or a linear trend."
    without_trend = replace(terms, trend="c").description
    return f"The series is stationary around {without_trend}, and perhaps a linear trend."


def pvalue_text(pvalue: float, source: PValueSource) -> str:
    """Such as "p = 0.0312", or a bound at the ends of a table or a formula."""
    if source.replications:
        return format_pvalue(pvalue, symbol="p")
    smallest = max(source.smallest_pvalue, source.accurate_from)
    return format_pvalue(pvalue, symbol="p", smallest=smallest, largest=source.largest_pvalue)


def conclusion(test: UnitRootTest, pvalue: float, terms: Terms) -> str:
    """What the p-value says of the null. Terms that the test chose itself are named."""
    level = next((name for name, level in LEVELS.items() if pvalue <= level), None)
    if test.null == "stationary":
        return _on_stationarity(level)
    if level is None:
        return "A unit root is not rejected, even at the 10% level. That does not prove one."
    if level == "10%":
        return "A unit root is rejected at the 10% level, but not at 5%: the evidence is weak."
    rejected = f"A unit root is rejected at the {level} level"
    alternative = alternative_of(test)
    if alternative == _UNDECLARED:
        return f"{rejected}."
    chose_its_terms = "auto" in test.trends or "trend" in test.chooses
    around = f" around {terms.description}" if chose_its_terms else ""
    return f"{rejected}: the series looks {alternative}{around}."


def _on_stationarity(level: str | None) -> str:
    if level is None:
        return "Stationarity is not rejected, even at the 10% level. That does not prove it."
    if level == "10%":
        return "Stationarity is rejected at the 10% level, but not at 5%: the evidence is weak."
    return (
        f"Stationarity is rejected at the {level} level. A unit root does that, "
        "and so can a break or a slow return to the mean."
    )
