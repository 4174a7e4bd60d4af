"""The verdict of `robust_test` and its rivals, each from a series and a trend, at 5%.

The rivals are those of `statsmodels` and `arch`, with their default lags.
"""

from collections.abc import Callable

import numpy as np
from arch.unitroot import PhillipsPerron
from statsmodels.tsa.stattools import adfuller, kpss

import mlroot

LEVEL = 0.05


def robust(y: np.ndarray, trend: str) -> str:
    """It is not told the trend."""
    return mlroot.robust_test(y).verdict(LEVEL)


def adf(y: np.ndarray, trend: str) -> str:
    _, pvalue, *_ = adfuller(y, regression=trend)
    return "stationary" if pvalue <= LEVEL else "unit root"


def phillips_perron(y: np.ndarray, trend: str) -> str:
    pvalue = PhillipsPerron(y, trend="ct" if trend == "ct" else "c").pvalue
    return "stationary" if pvalue <= LEVEL else "unit root"


def adf_with_kpss(y: np.ndarray, trend: str) -> str:
    """Undecided where the two conflict."""
    _, pvalue, *_ = kpss(y, regression=trend)
    by_kpss = "unit root" if pvalue <= LEVEL else "stationary"
    return by_kpss if by_kpss == adf(y, trend) else "undecided"


RULES: dict[str, Callable[[np.ndarray, str], str]] = {
    "verdict": robust,
    "ADF": adf,
    "Phillips-Perron": phillips_perron,
    "ADF with KPSS": adf_with_kpss,
}


def percentages(*shares: float) -> str:
    return " / ".join(f"{100 * share:.0f}" for share in shares)


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
