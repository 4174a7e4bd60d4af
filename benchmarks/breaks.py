"""The tests with breaks: their size, power and dates by simulation, and their speed against arch.

`--speed` skips the simulations, and `--rates` the timings.
"""

import sys
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from arch.unitroot import ZivotAndrews
from scipy.signal import lfilter
from speed import Row, race, report

import mlroot
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import blocks, random_walks, stream
from mlroot.unitroot.registry import find_test

SERIES = 1000
RESAMPLES = 99
BURN_IN = 100


class Design(NamedTuple):
    """An ARMA, with shifts of these heights after these shares of the sample."""

    name: str
    nobs: int
    ar: tuple[float, ...]
    shifts: dict[float, float]
    ma: float = 0

    @property
    def dates(self) -> list[int]:
        return [round(share * self.nobs) for share in self.shifts]

    def simulate(self, rng: np.random.Generator) -> np.ndarray:
        shocks = rng.standard_normal(BURN_IN + self.nobs)
        y = lfilter([1, self.ma], [1, *(-np.array(self.ar))], shocks)[BURN_IN:]
        for date, height in zip(self.dates, self.shifts.values(), strict=True):
            y[date:] += height
        return y


DESIGNS = [
    Design("Walk", 100, (1,), {}),
    Design("Walk", 200, (1,), {}),
    Design("Walk, shifts of 2 and 4", 120, (1,), {0.25: 2, 0.6: 4}),
    Design("Walk, shifts of 10 and -10", 200, (1,), {0.4: 10, 0.8: -10}),
    Design("Walk with AR(1) changes of 0.4", 150, (1.4, -0.4), {}),
    Design("Walk with MA(1) changes of -0.7", 120, (1,), {}, ma=-0.7),
    Design("AR(1) of 0.5, shifts of 5 and 5", 150, (0.5,), {0.25: 5, 0.6: 5}),
    Design("AR(1) of 0.5, shifts of 5 and -5", 150, (0.5,), {0.4: 5, 0.8: -5}),
    Design("AR(1) of 0.5, one shift of 5", 150, (0.5,), {0.4: 5}),
    Design("Noise, shifts of 4 and -4", 120, (0,), {0.25: 4, 0.6: -4}),
]


def rates(design: Design) -> np.ndarray:
    """The shares rejected, with every date within one period, with the right count, and warned."""
    rng = stream(0, "breaks", design.name, design.nobs)
    outcomes = []
    for _ in range(SERIES):
        y = design.simulate(rng)
        result = mlroot.robust_test(y, max_breaks=2, replications=RESAMPLES, rng=rng)
        misses = [min(abs(date - found) for found in result.breaks) for date in design.dates]
        is_dated = max(misses) <= 1 if misses else np.nan
        is_counted = len(result.supported_breaks) == len(design.shifts)
        unaware = mlroot.robust_test(y, replications=RESAMPLES, rng=rng)
        is_warned = any("to shift at" in warning for warning in unaware.warnings)
        outcomes.append(
            [result.rejects(0.05), is_dated, is_counted, unaware.rejects(0.05), is_warned]
        )
    return np.mean(outcomes, axis=0)


def print_rates() -> None:
    print(f"Percent of {SERIES} series, with {RESAMPLES} resamples each\n")
    print("| series | n | rejected | dated | counted | no breaks allowed: rejected | warned |")
    print("| --- " * 7 + "|")
    for design in DESIGNS:
        cells = ["" if np.isnan(rate) else f"{100 * rate:.1f}" for rate in rates(design)]
        print(f"| {design.name} | {design.nobs} | {' | '.join(cells)} |", flush=True)


def speed_rows() -> Iterator[Row]:
    count = next(blocks(10**6, 100))
    walks = random_walks(stream(0), 100, count)
    for lags in (0, 4):
        block = partial(find_test("Zivot-Andrews", lags=lags).compute, walks, Terms(100))

        def one_by_arch(lags: int = lags) -> float:
            return ZivotAndrews(walks[:, 0], lags).stat

        name = f"{count} Zivot-Andrews statistics, n = 100, {lags} lags / arch's"
        yield race(name, "<= 1/50", block, one_by_arch, scale=count)

    y = random_walks(stream(1), 250, 1)[:, 0]
    search = partial(mlroot.robust_test, y, breaks="auto", max_breaks=2)
    name = "robust_test, two breaks, n = 250 / arch's Zivot-Andrews"
    yield race(name, "<= 100", search, lambda: ZivotAndrews(y).pvalue)


if __name__ == "__main__":
    if "--rates" not in sys.argv:
        print("| work / baseline | seconds | baseline | ratio | target | met |")
        print("| --- " * 6 + "|")
        report(speed_rows())
    if "--speed" not in sys.argv:
        print_rates()
