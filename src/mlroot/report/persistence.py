"""How persistent a series is: rho and the half-life of a shock, each with its interval."""

import math
from dataclasses import dataclass, field

from mlroot.distributions.inversion import CONFIDENCE_RANGE, Limits, quick_rho
from mlroot.report.tables.plain import wrapped
from mlroot.report.verdict import SUMMARY_LEVEL, Verdict
from mlroot.support.checks import check_between
from mlroot.support.errors import InputError

_JUST_BELOW_ONE = 0.1  # n (1 - rho); no sample can tell such a rho from 1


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
        The periods after which the response to a shock stays below one half, at those three
        values. It is infinite at 1. In an AR(1) it is log(1/2) / log(rho), or 0 for rho <= 0.
    method : {"exact", "grid bootstrap"}
        How the interval was found.
    notes : tuple of str
        Sentences on an interval that could be misread.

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

    def __str__(self) -> str:
        interval = f"{100 * self.level:g}% interval"
        figures = (
            f"Median-unbiased rho: {self.rho:.4f}, {interval} {self.lower:.4f} to {self.upper:.4f}"
            f"\nHalf-life in periods: {self.half_life:.4g}, {interval} "
            f"{self.half_life_lower:.4g} to {self.half_life_upper:.4g}"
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


def in_line_with_test(limits: Limits, rejects_unit_root: bool, nobs: int) -> Limits:
    """Return limits that hold 1 exactly when the unit root test does not reject it."""
    if not rejects_unit_root:
        return limits._replace(upper=1.0)
    highest = limits.upper if limits.upper < 1 else _just_below_one(nobs)
    return Limits(*(min(rho, highest) for rho in limits))


def notes_on(persistence: Persistence, verdict: Verdict, nobs: int) -> tuple[str, ...]:
    """Explain a degenerate interval, and one that seems to contradict the summary's verdict."""
    notes = []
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
            "even at the lower limit. The series may be explosive, or need a second difference."
        )
    if persistence.upper == _just_below_one(nobs):
        notes.append(
            "The test rejects rho = 1 itself, but values just below it are not ruled out. "
            "So the half-life has no useful upper limit."
        )
    if _verdict_from(persistence, nobs) != verdict:
        notes.append(_why_it_differs(persistence.level, verdict))
    return tuple(notes)


def _just_below_one(nobs: int) -> float:
    return 1 - _JUST_BELOW_ONE / nobs


def _verdict_from(persistence: Persistence, nobs: int) -> Verdict:
    if persistence.upper < 1:
        return "stationary"
    return "unit root" if persistence.lower >= quick_rho(nobs) else "undecided"


def _why_it_differs(level: float, verdict: Verdict) -> str:
    borderline = f'The verdict "{verdict}" at {SUMMARY_LEVEL:.0%} is a borderline one'
    matching_level = 1 - 2 * SUMMARY_LEVEL
    if math.isclose(level, matching_level):
        return f"{borderline}: this interval rests on the estimate of rho, and it on the p-value."
    return (
        f"{borderline}. It goes with the {matching_level:.0%} interval, and this one leaves "
        f"{100 * (1 - level) / 2:.3g}% on each side."
    )
