"""How persistent a series is: rho and the half-life of a shock, each with its interval."""

import math
from dataclasses import dataclass, field

from mlroot.diagnostics.verdict import (
    SUMMARY_LEVEL,
    Evidence,
    Fault,
    Verdict,
    just_below_one,
    verdict_from,
)
from mlroot.distributions.inversion import CONFIDENCE_RANGE
from mlroot.report.tables.plain import wrapped
from mlroot.report.verdict import on_doubt
from mlroot.support.checks import check_between
from mlroot.support.errors import InputError

_FAULTS: dict[Fault, str] = {
    "autocorrelation": "its residuals are autocorrelated",
    "far start": "it starts far from its mean, which makes rho look too high",
    "missing trend": "it may have a trend, which makes rho look too high",
    "heavy tails": "its residuals have heavy tails",
    "ARCH effects": "its residuals have ARCH effects",
}


@dataclass(frozen=True)
class Persistence:
    """The outcome of `result.persistence()`.

    Attributes
    ----------
    level : float
        The confidence level.
    rho, lower, upper : float
        The median-unbiased estimate of the sum of the autoregressive coefficients, and its
        limits. None is above 1.
    half_life, half_life_lower, half_life_upper : float
        The periods after which the response to a shock stays below one half: at the estimate,
        and the least and the most between the limits. It is infinite at 1. In an AR(1) it is
        log(1/2) / log(rho), or 0 for rho <= 0.
    method : {"exact", "grid bootstrap"}
        How the interval was found.
    lags : int
        The lagged differences of its model, which are at least one where a test chose them.
    notes : tuple of str
        Sentences on an interval that could be misread, or whose model the series visibly fails.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> from scipy.signal import lfilter
    >>> y = lfilter([1], [1, -1.2, 0.4], np.random.default_rng(3).standard_normal(250))
    >>> persistence = mlroot.robust_test(y).persistence(0.9)
    >>> persistence.lower < 1.2 - 0.4 < persistence.upper
    True
    >>> round(persistence.half_life)
    4
    """

    level: float
    rho: float
    lower: float
    upper: float
    half_life: float
    half_life_lower: float
    half_life_upper: float
    method: str = field(default="exact", repr=False, compare=False)
    notes: tuple[str, ...] = field(default=(), repr=False, compare=False)
    lags: int = field(default=0, repr=False, compare=False)

    def __str__(self) -> str:
        interval = f"{100 * self.level:g}% interval"
        figures = (
            f"Median-unbiased rho: {self.rho:.4f}, {interval} {self.lower:.4f} to {self.upper:.4f}"
            f"\nHalf-life in periods: {self.half_life:.4g}, {interval} "
            f"{self.half_life_lower:.4g} to {self.half_life_upper:.4g}"
        )
        if self.lags:
            figures += (
                f"\nBoth are of an AR({self.lags + 1}), with rho the sum of its coefficients."
            )
        return "\n\n".join([figures, *map(wrapped, self.notes)])


def check_interval(name: str, level: float, breaks: object = (), has_gaps: bool = False) -> None:
    """Refuse a confidence level, or terms, for which there is no interval."""
    check_between(name, level, *CONFIDENCE_RANGE)
    if breaks == "auto":
        raise InputError(
            "an interval for rho is not available with a break at an unknown date; give the date"
        )
    if has_gaps:
        raise InputError(
            "an interval for rho is not available with kept gaps; take it on a period that has "
            'none, or use gaps="drop" (--gaps drop)'
        )


def notes_on(persistence: Persistence, evidence: Evidence) -> tuple[str, ...]:
    """Explain a model that fails, a degenerate interval, and one at odds with the verdict."""
    nobs = evidence.terms.nobs
    notes = []
    if faults := evidence.faults():
        notes.append(_on_faults(faults, evidence.is_exact))
    if evidence.estimates_with_trend and evidence.terms.trend != "ct":
        notes.append("These figures allow for a linear trend, which the test has not ruled out.")
    if persistence.lower == 1:
        notes.append(
            "The interval is the single point 1, because every stationary rho is rejected and "
            "none above 1 is allowed. So each half-life is infinite: a shock never dies out. "
            "That does not prove a unit root. A missing trend, a break or explosive growth "
            "gives the same."
        )
    elif math.isinf(persistence.half_life_lower):
        notes.append(
            "Each half-life is infinite, because the fitted response to a shock never dies out "
            "anywhere in the interval. The series may be explosive, or need a second difference."
        )
    if persistence.upper == just_below_one(nobs):
        notes.append(
            "The test rejects rho = 1 itself, but values just below it are not ruled out. "
            "So the half-life has no useful upper limit."
        )
    verdict, doubt = evidence.finding(SUMMARY_LEVEL)
    if doubt and doubt not in faults:
        notes.append(f"The test gives no verdict, whatever this interval says. {on_doubt(doubt)}")
    elif not doubt and verdict_from(persistence.lower, persistence.upper, nobs) != verdict:
        notes.append(_why_it_differs(persistence.level, verdict))
    return tuple(notes)


def _on_faults(faults: list[Fault], is_exact: bool) -> str:
    model = "a Gaussian AR(1) from a typical start" if is_exact else "the model of the test"
    reasons = "; ".join(_FAULTS[fault] for fault in faults)
    return (
        f"The interval is unreliable. It assumes {model}, which is in doubt for this series: "
        f"{reasons}. Take it from robust_test (--robust)."
    )


def _why_it_differs(level: float, verdict: Verdict) -> str:
    borderline = f'The verdict "{verdict}" at {SUMMARY_LEVEL:.0%} is a borderline one'
    matching_level = 1 - 2 * SUMMARY_LEVEL
    if math.isclose(level, matching_level):
        return f"{borderline}: it rests on more than the estimate behind this interval."
    return (
        f"{borderline}. It goes with the {matching_level:.0%} interval, and this one leaves "
        f"{100 * (1 - level) / 2:.3g}% on each side."
    )
