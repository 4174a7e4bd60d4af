"""What a result says in words: hypotheses, the verdict and advice."""

from mlroot.estimation.trends import Trend
from mlroot.inference.options import LEVELS, TABULATED, Options
from mlroot.inference.pvalues import exact, surface
from mlroot.inference.results.diagnostics import Diagnostics

NULL: dict[Trend, str] = {
    "n": "The series has a unit root.",
    "c": "The series has a unit root.",
    "ct": "The series has a unit root, perhaps with a drift.",
}
_EXPLOSIVE = 3  # a Dickey-Fuller t ratio that a random walk hardly ever reaches
_METHODS = {
    "surface": "response surface",
    "exact": "exact Gaussian distribution",
    "monte-carlo": "Monte-Carlo",
    "bootstrap": "residual bootstrap",
    "wild": "wild bootstrap",
}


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


def verdict(pvalue: float) -> str:
    level = next((name for name, level in LEVELS.items() if pvalue <= level), None)
    if level is None:
        return "A unit root is not rejected, even at the 10% level. That does not prove one."
    if level == "10%":
        return "A unit root is rejected at the 10% level, but not at 5%: the evidence is weak."
    return f"A unit root is rejected at the {level} level: the series looks stationary."


def advice(checks: Diagnostics, options: Options, degenerate: int) -> tuple[str, ...]:
    """A warning for each assumption that the diagnostics put in doubt."""
    found = []
    if checks.autocorrelation_pvalue < 0.05:
        remedy = 'Use lags="auto" (--lags auto).'
        if options.lags == "auto":
            remedy = "Set more lags than were chosen, or look for seasonality or a break."
        found.append(
            f"The residuals are autocorrelated (Ljung-Box {_p(checks.autocorrelation_pvalue)}), "
            f"so the p-value is unreliable. {remedy}"
        )
    if options.trend != "ct" and checks.drift_pvalue < 0.05:
        found.append(
            f"The series drifts ({_p(checks.drift_pvalue)}), and without a trend the test "
            'mistakes that for a unit root. Use trend="ct" (--trend ct).'
        )
    if checks.dickey_fuller > _EXPLOSIVE:
        found.append(
            "The series looks explosive, which neither hypothesis allows, and the estimate of "
            "rho cannot pass 1. If it grows by a steady percentage, take logarithms (--log)."
        )
    if degenerate:
        found.append(
            f"{degenerate:,} of the {options.replications:,} simulated series could not be "
            "fitted. They count in favour of a unit root, so the p-value may be too high."
        )
    faults = []
    if checks.jarque_bera_pvalue < 0.01 and checks.excess_kurtosis > 1:
        faults.append(f"heavy tails (excess kurtosis {checks.excess_kurtosis:.1f})")
    if checks.arch_pvalue < 0.01:
        faults.append(f"ARCH effects (McLeod-Li {_p(checks.arch_pvalue)})")
    if faults and options.method != "wild":
        found.append(
            f"The residuals have {' and '.join(faults)}, which can distort the p-value. "
            'Use method="wild" (--method wild).'
        )
    return tuple(found)


def _p(pvalue: float) -> str:
    return "p < 0.001" if pvalue < 0.001 else f"p = {pvalue:.3f}"
