"""The verdicts on real series whose answer is known from their nature, for docs/studies.md.

The data come with `arch`, `statsmodels` and `vega_datasets`. None played a part in the design
of the test or of the verdict. Each series is cut into blocks that do not overlap.
"""

import warnings
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from arch.data import core_cpi, frenchdata, nasdaq, sp500, wti
from rules import RULES, percentages, print_row
from statsmodels.datasets import elnino
from vega_datasets import local_data

TRADING_YEAR = 250
DECADE_OF_MONTHS = 120
FOUR_MONTHS_OF_DAYS = 120
DAYS_IN_YEAR = 365.25


class Kind(NamedTuple):
    """Series of one nature. `trend` is what the rival tests are told; `robust_test` is not."""

    name: str
    truth: str
    trend: str
    length: int
    series: list[np.ndarray]

    def blocks(self) -> Iterator[np.ndarray]:
        for y in self.series:
            for start in range(0, len(y) - self.length + 1, self.length):
                yield y[start : start + self.length]


def kinds() -> list[Kind]:
    indices = [sp500.load(), nasdaq.load()]
    log_indices = [np.log(index["Close"].to_numpy()) for index in indices]
    log_ranges = [np.log(np.log(index["High"] / index["Low"]).to_numpy()) for index in indices]
    log_oil = np.log(wti.load().iloc[:, 0].dropna().to_numpy())
    factors = frenchdata.load()
    factor_returns = [np.log1p(factors[name].to_numpy() / 100) for name in ("SMB", "HML", "Mkt-RF")]
    factor_values = [returns.cumsum() for returns in factor_returns]
    log_prices = np.log(core_cpi.load().iloc[:, 0].to_numpy())
    sea_by_month = elnino.load_pandas().data.drop(columns="YEAR")
    sea_anomalies = (sea_by_month - sea_by_month.mean()).to_numpy().ravel()
    seattle = local_data.seattle_weather()
    weather = [
        less_annual_cycle(seattle[name].to_numpy())
        for name in ("temp_max", "temp_min", "wind", "precipitation")
    ]
    return [
        Kind("Pacific sea temperature", "stationary", "c", DECADE_OF_MONTHS, [sea_anomalies]),
        Kind("Seattle's weather", "stationary", "c", FOUR_MONTHS_OF_DAYS, weather),
        Kind("daily range of stock indices", "stationary", "c", TRADING_YEAR, log_ranges),
        Kind("returns of stock factors", "stationary", "c", DECADE_OF_MONTHS, factor_returns),
        Kind("stock indices", "unit root", "ct", TRADING_YEAR, log_indices),
        Kind("price of oil", "unit root", "c", TRADING_YEAR, [log_oil]),
        Kind("value of stock factors", "unit root", "ct", DECADE_OF_MONTHS, factor_values),
        Kind("core consumer prices", "unit root", "ct", DECADE_OF_MONTHS, [log_prices]),
    ]


def less_annual_cycle(daily: np.ndarray) -> np.ndarray:
    """The residuals on a constant and the first two harmonics of the year."""
    angle = 2 * np.pi * np.arange(len(daily)) / DAYS_IN_YEAR
    waves = [wave(harmonic * angle) for harmonic in (1, 2) for wave in (np.sin, np.cos)]
    regressors = np.column_stack([np.ones(len(daily)), *waves])
    coefficients, *_ = np.linalg.lstsq(regressors, daily)
    return daily - regressors @ coefficients


def main() -> None:
    print("Percentages right / wrong; the rest are undecided.\n")
    print_row("kind", "truth", "blocks", *RULES)
    shares = []
    for kind in kinds():
        blocks = list(kind.blocks())
        cells = []
        for name, rule in RULES.items():
            verdicts = np.array([rule(y, kind.trend) for y in blocks])
            right = np.mean(verdicts == kind.truth)
            wrong = np.mean((verdicts != kind.truth) & (verdicts != "undecided"))
            shares.append({"truth": kind.truth, "rule": name, "right": right, "wrong": wrong})
            cells.append(percentages(right, wrong))
        print_row(kind.name, kind.truth, len(blocks), *cells)

    means = pd.DataFrame(shares).groupby(["truth", "rule"]).mean()
    for truth in ("stationary", "unit root"):
        cells = [percentages(*means.loc[truth, name]) for name in RULES]
        print_row("mean of the kinds", truth, "", *cells)


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # KPSS warns at the ends of its table
    main()
