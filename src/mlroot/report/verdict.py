"""What a summary says of each verdict. `diagnostics/verdict.py` finds them."""

import numpy as np

from mlroot.diagnostics import patterns
from mlroot.diagnostics.shifts import level_shifts
from mlroot.diagnostics.verdict import Doubt
from mlroot.distributions.inversion import quick_rho
from mlroot.sample.terms import Terms

_TOO_SHORT_FOR_PATTERNS = 50  # observations; even a true random walk is then mostly undecided
_LONG_ENOUGH = 100  # from here on, three random walks in four get their verdict

_DOUBTS: dict[Doubt, str] = {
    "autocorrelation": (
        "With autocorrelated residuals, neither its p-value nor its estimate of rho can be "
        "trusted. Use robust_test (--robust), or more lags."
    ),
    "far start": (
        "After a start so far from the mean, its failure to reject is no evidence of a unit "
        "root. Use Dickey-Fuller (--test ADF)."
    ),
    "missing trend": (
        "A quick return to a linear trend fits the series too, and this test did not allow for "
        'one. Use robust_test (--robust), or trend="ct" (--trend ct).'
    ),
}


def quick_return(*lengths: int) -> str:
    """Return the words for what the second test tries to rule out, in series of these lengths."""
    decimals = max(2, len(str(max(lengths))) - 1)
    lowest = f"{quick_rho(min(lengths)):.{decimals}f}"
    highest = f"{quick_rho(max(lengths)):.{decimals}f}"
    if lowest == highest:
        return f"a quick return to the mean (rho of {highest} or less)"
    return f"a quick return to the mean (rho up to a limit of {lowest} to {highest}, by length)"


def on_unit_root(nobs: int, level: float, *, trend_was_chosen: bool) -> str:
    """Say what the verdict "unit root" has ruled out, and what it has not."""
    trends = ", with or without a trend" if trend_was_chosen else ""
    return (
        f"At the {100 * level:g}% level {quick_return(nobs)} is ruled out{trends}; that test does "
        "not speak to a slower one. In practice, treat the series as having a unit root."
    )


def on_doubt(doubt: Doubt) -> str:
    """Say why the model that was tested cannot give a verdict, and what to do."""
    return _DOUBTS[doubt]


def on_undecided(nobs: int, level: float) -> str:
    """Say what the verdict "undecided" has failed to rule out."""
    return (
        f"The data cannot tell: at the {100 * level:g}% level neither a unit root nor "
        f"{quick_return(nobs)} is ruled out."
    )


def why_undecided(
    y: np.ndarray, terms: Terms, subject: str = "The series", *, has_seasons_left: bool = False
) -> str:
    """Say why neither hypothesis is rejected, if the series shows a reason, and what to do.

    `has_seasons_left` says that a warning names seasons, which would pass for a cycle here.
    """
    if has_seasons_left:
        return "The test did not allow for the seasonal pattern of this series: see the warning."
    if level_shifts(y, terms):  # which would pass for noise
        return f"{subject} seems to shift in its level, and the test did not allow for that."
    if len(y) >= _TOO_SHORT_FOR_PATTERNS:
        cycle = patterns.cycle_length(y, terms)
        if cycle is not None:
            return (
                f"{subject} moves in a cycle of about {cycle:.0f} periods, whose long swings "
                "the test cannot tell from a unit root. Unless its level also wanders, model "
                "the cycle with an autoregression instead of differencing it."
            )
        if patterns.is_mostly_noise(y, terms):
            return (
                f"{subject} has changes that are mostly noise, soon undone, which hides whether "
                "its level wanders. Decide by what it measures, or use a longer span. If you "
                "difference it, allow for a moving average."
            )
    cause = "No one cause stands out."
    if len(y) < _LONG_ENOUGH:
        cause = f"{subject} is too short, at {len(y):,} observations, to tell the two apart."
    return (
        f"{cause} Use a longer span of time, or check that your results hold both with and "
        "without differencing it."
    )


def after_adjustment(level: float) -> str:
    """Say why a series whose own p-value rejects is not called stationary."""
    return (
        f"Its own p-value rejects a unit root at {100 * level:g}%, but chance would give that "
        "among so many series, and the verdict follows the q-value."
    )
