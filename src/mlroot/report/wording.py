"""What a result says in words: its hypotheses, its p-value and its verdict."""

import textwrap
from dataclasses import replace

from mlroot.distributions import exact, surface
from mlroot.inference.options import LEVELS, TABULATED, Options
from mlroot.sample.terms import Terms

SEASONAL = "The seasonal pattern is taken as fixed: seasonal unit roots are not tested."
_METHODS = {
    "surface": "response surface",
    "exact": "exact Gaussian distribution",
    "monte-carlo": "Monte-Carlo",
    "bootstrap": "residual bootstrap",
    "wild": "wild bootstrap",
}


def null_hypothesis(terms: Terms, options: Options) -> str:
    allowed = {"a drift": options.trend in ("ct", "auto"), "a break": terms.breaks}
    perhaps = " and ".join(name for name, given in allowed.items() if given)
    return "The series has a unit root" + (f", perhaps with {perhaps}." if perhaps else ".")


def alternative_hypothesis(terms: Terms, options: Options) -> str:
    if options.trend != "auto":
        return f"The series is stationary around {terms.words}."
    if not (terms.seasons or terms.breaks):
        return "The series is stationary around a constant mean or a linear trend."
    words = replace(terms, trend="c").words
    return f"The series is stationary around {words}, and perhaps a linear trend."


def pvalue_text(pvalue: float, method: str) -> str:
    """A bound, where the method cannot tell more."""
    least = surface.SMALLEST_LEVEL if method == "surface" else exact.SMALLEST_LEVEL
    if method in TABULATED and pvalue <= least:
        return f"p < {least:g}"
    if method in TABULATED and pvalue >= 1 - surface.SMALLEST_LEVEL:
        return f"p > {1 - surface.SMALLEST_LEVEL:g}"
    return f"p = {pvalue:.4f}" if pvalue >= surface.SMALLEST_LEVEL else f"p = {pvalue:.1e}"


def method_text(options: Options) -> str:
    sieve = options.method == "bootstrap" and options.lags != 0
    name = "sieve bootstrap" if sieve else _METHODS[options.method]
    if options.method in TABULATED:
        return name
    return f"{name}, {options.replications:,} replications"


def verdict(pvalue: float, around: str = "") -> str:
    """`around` names the terms, where the test chose them."""
    level = next((name for name, level in LEVELS.items() if pvalue <= level), None)
    around = around and f" around {around}"
    if level is None:
        return "A unit root is not rejected, even at the 10% level. That does not prove one."
    if level == "10%":
        weak = "A unit root is rejected at the 10% level, but not at 5%: the evidence is weak."
        return weak + (around and f" The series may be stationary{around}.")
    return f"A unit root is rejected at the {level} level: the series looks stationary{around}."


def wrapped(text: str) -> str:
    return textwrap.fill(text, 80, break_on_hyphens=False)
