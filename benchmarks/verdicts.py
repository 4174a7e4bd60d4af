"""The verdict, the interval and step series in simulation, for docs/studies.md.

Name any of bound, coverage, noise and steps to run only those. The series are made here, without
the package. No case or seed of the first two served in the design.
"""

import sys
import warnings
from collections.abc import Callable

import numpy as np
from rules import LEVEL, RULES, percentages, print_row
from scipy.signal import lfilter

import mlroot
from mlroot.sample.terms import Terms
from mlroot.unitroot.robust import Robust

SERIES = 500  # for each case
INTERVAL_SERIES = 100  # for each cell of a study of intervals, which reports pooled cells
RESAMPLES = 199
BURN_IN = 200

BOUND_LENGTHS = [60, 150, 400]
# The rise of the trend over the sample, and the start, in standard deviations of the series.
BOUND_CASES = [(0, None), (2, None), (5, None), (20, None), (0, 3), (0, 6), (5, -4)]

COVERAGE_NOBS = 120
CONFIDENCE = 0.9
AR2_ROOTS = [(0.5, 0.4), (0.8, -0.4), (0.85, 0.5), (0.95, 0.25), (0.98, -0.2), (1, 0.5)]
VARIANCE_BREAK = 3  # the factor on the standard deviation, from halfway through the sample

NOISE_NOBS = 100
NOISE_DEVIATIONS = [0, 1, 2, 4]  # as multiples of that of the walk's steps

STEP_DESIGNS = [(100, 10), (250, 50), (500, 20)]  # dates, and steps among them
RATE_MOVES = [0.25, 0.25, 0.5]


def quick_return(
    rng: np.random.Generator, nobs: int, rho: float, rise: float, start: float | None
) -> np.ndarray:
    """An AR(1) around a line. Without a start, it has a stationary one."""
    deviation = 1 / np.sqrt(1 - rho**2)
    errors = rng.standard_normal(nobs)
    errors[0] = deviation * (errors[0] if start is None else start)
    return lfilter([1], [1, -rho], errors) + deviation * np.linspace(0, rise, nobs)


def bound() -> None:
    """At the bound of a quick return: "unit root" by each test, and the robust coverage."""
    print_row("case", "MLE: unit root / robust: unit root / robust: covered")
    outcomes = np.empty((len(BOUND_CASES), len(BOUND_LENGTHS), INTERVAL_SERIES, 3))
    for case, (rise, start) in enumerate(BOUND_CASES):
        for length, nobs in enumerate(BOUND_LENGTHS):
            rng = np.random.default_rng([2030, case, nobs])
            rho = max(1 - 20 / nobs, 0.8)
            for seed in range(INTERVAL_SERIES):
                y = quick_return(rng, nobs, rho, rise, start)
                result = mlroot.robust_test(y, replications=RESAMPLES, rng=seed)
                lower, upper = result.conf_int(CONFIDENCE)
                wrong = [each.verdict() == "unit root" for each in (mlroot.mle_test(y), result)]
                outcomes[case, length, seed] = [*wrong, lower <= rho <= upper]
        print_row(f"rise {rise}, start {start}", percentages(*outcomes[case].mean(axis=(0, 1))))
    for length, nobs in enumerate(BOUND_LENGTHS):
        print_row(f"n = {nobs}", percentages(*outcomes[:, length].mean(axis=(0, 1))))


def shocks(rng: np.random.Generator, law: str, nobs: int) -> np.ndarray:
    """The errors of the burn-in and of the sample."""
    if law == "t(4)":
        return rng.standard_t(4, BURN_IN + nobs)
    errors = rng.standard_normal(BURN_IN + nobs)
    errors[BURN_IN + nobs // 2 :] *= VARIANCE_BREAK if law == "rising" else 1 / VARIANCE_BREAK
    return errors


def coverage() -> None:
    """How often the interval of `robust_test` holds the true rho."""
    laws = ["t(4)", "rising", "falling"]
    print_row("roots", "rho", "covered")
    for case, roots in enumerate(AR2_ROOTS):
        lag_polynomial = np.poly(roots)
        rho = round(1 - lag_polynomial.sum(), 10)
        covered = []
        for number, law in enumerate(laws):
            rng = np.random.default_rng([2026, case, number])
            for seed in range(INTERVAL_SERIES):
                y = lfilter([1], lag_polynomial, shocks(rng, law, COVERAGE_NOBS))[BURN_IN:]
                result = mlroot.robust_test(y, replications=RESAMPLES, rng=seed)
                lower, upper = result.conf_int(CONFIDENCE)
                covered.append(lower <= rho <= upper)
        print_row(roots, rho, percentages(float(np.mean(covered))))


def noise() -> None:
    """How often a random walk under white noise is called stationary, and how often a unit root."""
    print_row("noise", *RULES)
    for deviation in NOISE_DEVIATIONS:
        rng = np.random.default_rng([2027, deviation])
        walks = rng.standard_normal((SERIES, NOISE_NOBS)).cumsum(axis=1)
        series = walks + deviation * rng.standard_normal(walks.shape)
        cells = []
        for rule in RULES.values():
            verdicts = np.array([rule(y, "c") for y in series])
            shares = [np.mean(verdicts == verdict) for verdict in ("stationary", "unit root")]
            cells.append(percentages(*shares))
        print_row(deviation, *cells)


def walk_of_steps(rng: np.random.Generator, nobs: int, moves: np.ndarray) -> np.ndarray:
    differences = np.zeros(nobs)
    dates = rng.choice(np.arange(1, nobs), len(moves), replace=False)
    differences[np.sort(dates)] = moves
    return differences.cumsum()


def normal_steps(rng: np.random.Generator, nobs: int, count: int) -> np.ndarray:
    return walk_of_steps(rng, nobs, rng.standard_normal(count))


def quarter_points(rng: np.random.Generator, nobs: int, count: int) -> np.ndarray:
    return walk_of_steps(rng, nobs, rng.choice([-1, 1], count) * rng.choice(RATE_MOVES, count))


def quarter_points_in_runs(rng: np.random.Generator, nobs: int, count: int) -> np.ndarray:
    """Four moves in five go the way of the one before, as a central bank's do."""
    directions = rng.choice([1, -1], count, p=[0.8, 0.2]).cumprod()
    return walk_of_steps(rng, nobs, directions * rng.choice(RATE_MOVES, count))


def evenly_spaced_steps(rng: np.random.Generator, nobs: int, count: int) -> np.ndarray:
    return rng.standard_normal(count + 1).cumsum()[np.arange(nobs) * (count + 1) // nobs]


def rounded_walk(rng: np.random.Generator, nobs: int, count: int) -> np.ndarray:
    """A step of the standard deviation s crosses a whole number with the chance s sqrt(2 / pi)."""
    deviation = count / nobs * np.sqrt(np.pi / 2)
    return np.round(rng.uniform() + deviation * rng.standard_normal(nobs).cumsum())


def walk_on_a_floor(rng: np.random.Generator, nobs: int, count: int) -> np.ndarray:
    walk = rng.standard_normal(nobs).cumsum()
    return np.maximum(walk, np.sort(walk)[-count])


STEP_PROCESSES: list[Callable[[np.random.Generator, int, int], np.ndarray]] = [
    normal_steps,
    quarter_points,
    quarter_points_in_runs,
    evenly_spaced_steps,
    rounded_walk,
    walk_on_a_floor,
]


def steps() -> None:
    """The size if nothing were refused, the share refused, and the share tested and rejected."""
    print_row("process", *(f"{count} steps in {nobs}" for nobs, count in STEP_DESIGNS))
    unscreened = Robust(replications=RESAMPLES)
    for number, process in enumerate(STEP_PROCESSES):
        cells = []
        for nobs, count in STEP_DESIGNS:
            rng = np.random.default_rng([2028, number, nobs])
            terms = Terms(nobs, "ct", trend_is_optional=True)
            outcomes = []
            for seed in range(SERIES):
                y = process(rng, nobs, count)
                if np.ptp(y) == 0:
                    continue
                try:
                    rejects = mlroot.robust_test(y, replications=RESAMPLES, rng=seed).rejects(LEVEL)
                    outcomes.append([rejects, False, rejects])
                except mlroot.InputError:
                    rejects = unscreened.evaluate(y, terms, seed).significance.pvalue <= LEVEL
                    outcomes.append([rejects, True, False])
            cells.append(percentages(*np.mean(outcomes, axis=0)))
        print_row(process.__name__.replace("_", " "), *cells)


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # KPSS warns at the ends of its table
    for study in (bound, coverage, noise, steps):
        if len(sys.argv) == 1 or study.__name__ in sys.argv:
            study()
