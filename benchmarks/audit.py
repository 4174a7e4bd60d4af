"""Each choice that a result makes from the data, and each assumption behind what it prints.

A row simulates series against one of them, and counts the wrong statements, for docs/studies.md.
The series are made here, without the package. None of these cases served in the design.
"""

import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from rules import print_row
from scipy.signal import lfilter

import mlroot

SERIES = 400
NOBS = 160
QUICK = 1 - 20 / NOBS  # the slowest return that the verdict "unit root" claims to rule out
RESAMPLES = 199
BURN_IN = 300
TIME = np.arange(NOBS)

Generator = np.random.Generator
Process = Callable[[Generator], np.ndarray]

mle = partial(mlroot.mle_test, replications=RESAMPLES, rng=0)
robust = partial(mlroot.robust_test, replications=RESAMPLES)
order = partial(mlroot.integration_order, replications=RESAMPLES)


def arma(rng: Generator, ar: Sequence[float], ma: Sequence[float] = ()) -> np.ndarray:
    shocks = rng.standard_normal(BURN_IN + NOBS)
    return lfilter([1, *ma], [1, *np.negative(ar)], shocks)[BURN_IN:]


def walk(rng: Generator) -> np.ndarray:
    return arma(rng, [1])


def quick(rng: Generator) -> np.ndarray:
    return arma(rng, [QUICK])


def quick_ar2(rng: Generator) -> np.ndarray:
    return arma(rng, [QUICK + 0.3, -0.3])


def quick_arma(rng: Generator) -> np.ndarray:
    """In its autoregressive form, 1 - rho is (1 - phi) / (1 + theta)."""
    return arma(rng, [1 - 1.5 * (1 - QUICK)], [0.5])


def quick_garch(rng: Generator) -> np.ndarray:
    shocks = rng.standard_normal(BURN_IN + NOBS)
    variance = 1.0
    for t in range(len(shocks)):
        shocks[t] *= np.sqrt(variance)
        variance = 0.1 + 0.2 * shocks[t] ** 2 + 0.7 * variance
    return lfilter([1], [1, -QUICK], shocks)[BURN_IN:]


def quick_from_afar(rng: Generator) -> np.ndarray:
    return lfilter([1], [1, -QUICK], np.r_[9, rng.standard_normal(NOBS - 1)])


def quick_with_trend(rng: Generator) -> np.ndarray:
    return quick(rng) + 0.04 * TIME


def quick_with_shift(rng: Generator) -> np.ndarray:
    return quick(rng) + 6 * (TIME >= 60)


def quick_with_gap(rng: Generator) -> np.ndarray:
    return np.where((TIME >= 70) & (TIME < 90), np.nan, quick(rng))


def two_shifts(rng: Generator) -> np.ndarray:
    return arma(rng, [0.5]) + 5 * ((TIME >= 50) & (TIME < 110))


def long_memory(rng: Generator) -> np.ndarray:
    """Stationary, with d = 0.4."""
    lags = np.arange(1, BURN_IN)
    return arma(rng, [], np.cumprod((lags - 1 + 0.4) / lags).tolist())


def noisy_walk(rng: Generator) -> np.ndarray:
    return walk(rng) + 1.5 * rng.standard_normal(NOBS)


def calming_walk(rng: Generator) -> np.ndarray:
    return (rng.standard_normal(NOBS) * np.where(TIME < 40, 4, 1)).cumsum()


def walk_with_outlier(rng: Generator) -> np.ndarray:
    return walk(rng) + 15 * (TIME == 80)


def seasonal_walk(rng: Generator) -> np.ndarray:
    return walk(rng) + np.resize([1, 0, -2, 1], NOBS)


def explosive(rng: Generator) -> np.ndarray:
    return lfilter([1], [1, -1.03], rng.standard_normal(NOBS))


def residuals_on_one_walk(rng: Generator, regressors: int = 1) -> np.ndarray:
    x = np.column_stack([np.ones(NOBS), *(walk(rng) for _ in range(regressors))])
    y = walk(rng)
    return y - x @ np.linalg.lstsq(x, y)[0]


def residuals_on_three_walks(rng: Generator) -> np.ndarray:
    return residuals_on_one_walk(rng, regressors=3)


def sums_of_quick(rng: Generator) -> np.ndarray:
    return quick(rng).cumsum()


def fifty_walks(rng: Generator) -> np.ndarray:
    return rng.standard_normal((NOBS, 50)).cumsum(axis=0)


def says(verdict: str, test: Callable[..., Any], **options: Any) -> Callable[[np.ndarray], bool]:
    return lambda y: test(y, **options).verdict() == verdict


def says_unwarned(verdict: str, test: Callable[..., Any]) -> Callable[[np.ndarray], bool]:
    def is_wrong(y: np.ndarray) -> bool:
        result = test(y)
        return result.verdict() == verdict and not result.warnings

    return is_wrong


def misses_unwarned(test: Callable[..., Any]) -> Callable[[np.ndarray], bool]:
    def is_wrong(y: np.ndarray) -> bool:
        interval = test(y).persistence(0.9)
        is_warned = any("unreliable" in note for note in interval.notes)
        return not (interval.lower <= QUICK <= interval.upper or is_warned)

    return is_wrong


def prints(words: str, test: Callable[..., Any]) -> Callable[[np.ndarray], bool]:
    return lambda y: words in " ".join(test(y).summary().split())


def rejects(test: str, **options: Any) -> Callable[[np.ndarray], bool]:
    return lambda y: mlroot.screen({"y": y}, test=test, **options)["pvalue"].item() <= 0.05


def needs_seasonal_difference(y: np.ndarray) -> bool:
    return mlroot.seasonal_test(y, seasons=4, replications=RESAMPLES).seasonal_order == 1


def finds_among_many(walks: np.ndarray) -> bool:
    return bool((mlroot.screen(walks, adjust="fdr")["verdict"] == "stationary").any())


class Row(NamedTuple):
    """What is chosen or assumed, and the series and the wrong statement that try it."""

    subject: str
    process: Process
    statement: str
    is_wrong: Callable[[np.ndarray], bool]


UNIT_ROOT = "unit root"
STATIONARY = "stationary"
ROWS = [
    Row("trend", quick_with_trend, "robust: unit root", says(UNIT_ROOT, robust)),
    Row("trend", quick_with_trend, "robust: no trend", prints("around a constant mean.", robust)),
    Row("trend", quick, "robust: a trend", prints("stationary around a linear trend.", robust)),
    Row("lags", quick_ar2, "MLE: unit root", says(UNIT_ROOT, mle, lags="auto")),
    Row("lags", quick_arma, "robust: unit root", says(UNIT_ROOT, robust)),
    Row("lags", quick_arma, "robust: interval", misses_unwarned(robust)),
    Row("lags", noisy_walk, "robust: stationary", says(STATIONARY, robust)),
    Row("lags", noisy_walk, "ADF: rejects", rejects("ADF", lags="auto")),
    Row("bandwidth", noisy_walk, "PP: rejects", rejects("PP")),
    Row("bandwidth", quick, "KPSS: rejects", rejects("KPSS")),
    Row("break date", quick_with_shift, "MLE: unit root", says(UNIT_ROOT, mle, breaks="auto")),
    Row(
        "break date", quick_with_shift, "robust: unit root", says(UNIT_ROOT, robust, breaks="auto")
    ),
    Row("differences", quick_with_trend, "I(1) alone", lambda y: order(y).orders == (1,)),
    Row("differences", sums_of_quick, "I(2) alone", lambda y: order(y).orders == (2,)),
    Row("seasonal difference", seasonal_walk, "needs one", needs_seasonal_difference),
    Row("many series", fifty_walks, "any is stationary", finds_among_many),
    Row("cause of undecided", quick, "a cycle", prints("moves in a cycle", robust)),
    Row("cause of undecided", quick, "mostly noise", prints("mostly noise", robust)),
    Row("cause of undecided", walk, "a far start", prints("starts far", robust)),
    Row("typical start", quick_from_afar, "MLE: unit root", says(UNIT_ROOT, mle)),
    Row("typical start", quick_from_afar, "MLE: interval", misses_unwarned(mle)),
    Row("no trend", quick_with_trend, "MLE: unit root", says(UNIT_ROOT, mle)),
    Row("no trend", quick_with_trend, "MLE: interval", misses_unwarned(mle)),
    Row("no autocorrelation", quick_ar2, "MLE: unit root", says(UNIT_ROOT, mle)),
    Row("no autocorrelation", quick_ar2, "MLE: interval", misses_unwarned(mle)),
    Row("no autocorrelation", noisy_walk, "MLE: stationary", says(STATIONARY, mle)),
    Row("constant variance", quick_garch, "MLE: interval", misses_unwarned(mle)),
    Row("constant variance", calming_walk, "MLE: stationary", says_unwarned(STATIONARY, mle)),
    Row("no seasons", seasonal_walk, "robust: stationary", says_unwarned(STATIONARY, robust)),
    Row("no outlier", walk_with_outlier, "robust: stationary", says_unwarned(STATIONARY, robust)),
    Row("no break", quick_with_shift, "robust: unit root", says_unwarned(UNIT_ROOT, robust)),
    Row("no break", two_shifts, "robust: unit root", says_unwarned(UNIT_ROOT, robust)),
    Row(
        "neighbours across a gap",
        quick_with_gap,
        "robust: unit root",
        says(UNIT_ROOT, robust, gaps="keep"),
    ),
    Row("short memory", long_memory, "robust: unit root", says(UNIT_ROOT, robust)),
    Row("not explosive", explosive, "robust: unit root", says_unwarned(UNIT_ROOT, robust)),
    Row("not residuals", residuals_on_one_walk, "robust: stationary", says(STATIONARY, robust)),
    Row("not residuals", residuals_on_three_walks, "robust: stationary", says(STATIONARY, robust)),
]


def main() -> None:
    print_row("chosen or assumed", "series", "wrong statement", "percent")
    for row in ROWS:
        rng = np.random.default_rng(2029)
        share = np.mean([row.is_wrong(row.process(rng)) for _ in range(SERIES)])
        series = row.process.__name__.replace("_", " ")
        print_row(row.subject, series, row.statement, f"{100 * share:.0f}")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main()
