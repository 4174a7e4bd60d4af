"""The three verdicts on a series, and what a summary says of each.

stationary   A unit root is rejected.
unit root    It is not, and a quick return to the mean is rejected.
undecided    Neither is rejected.
"""

from typing import Literal

import numpy as np

from mlroot.diagnostics import patterns
from mlroot.distributions.inversion import quick_rho
from mlroot.sample.terms import Terms

Verdict = Literal["stationary", "unit root", "undecided"]

SUMMARY_LEVEL = 0.05
_SHORT_SERIES = 50  # with fewer observations, even a true random walk is mostly undecided


def verdicts(rejects_unit_root: np.ndarray, rejects_quick_return: np.ndarray) -> np.ndarray:
    """Return the verdict on each of many series."""
    verdict = np.empty(len(rejects_unit_root), object)
    verdict.fill("undecided")  # np.full would make a new string for each series
    verdict[rejects_quick_return] = "unit root"
    verdict[rejects_unit_root] = "stationary"
    return verdict


def quick_return(*lengths: int) -> str:
    """Return the words for what the second test tries to rule out, in series of these lengths."""
    decimals = max(2, len(str(max(lengths))) - 1)
    lowest = f"{quick_rho(min(lengths)):.{decimals}f}"
    highest = f"{quick_rho(max(lengths)):.{decimals}f}"
    if lowest == highest:
        return f"a quick return to the mean (rho of {highest} or less)"
    return f"a quick return to the mean (rho up to a limit of {lowest} to {highest}, by length)"


def on_unit_root(nobs: int, level: float) -> str:
    """Say what the verdict "unit root" has ruled out, and what it has not."""
    return (
        f"At the {100 * level:g}% level {quick_return(nobs)} is ruled out; that test does not "
        "speak to a slower one. In practice, treat the series as having a unit root."
    )


def on_undecided(nobs: int, level: float) -> str:
    """Say what the verdict "undecided" has failed to rule out."""
    return (
        f"The data cannot tell: at the {100 * level:g}% level neither a unit root nor "
        f"{quick_return(nobs)} is ruled out."
    )


def why_undecided(
    y: np.ndarray, terms: Terms, subject: str = "The series", *, has_seasons_left: bool = False
) -> str:
    """Give the likeliest reason why neither hypothesis is rejected, and what to do.

    `has_seasons_left` says that a warning names seasons, which would pass for a cycle here.
    """
    if has_seasons_left:
        return "The test did not allow for the seasonal pattern of this series: see the warning."
    if len(y) >= _SHORT_SERIES:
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
    return (
        f"{subject} is too short, at {len(y):,} observations, to tell the two apart. Use a longer "
        "span of time, or check that your results hold both with and without differencing it."
    )


def after_adjustment(level: float) -> str:
    """Say why a series whose own p-value rejects is not called stationary."""
    return (
        f"Its own p-value rejects a unit root at {100 * level:g}%, but chance would give that "
        "among so many series, and the verdict follows the q-value."
    )
