"""The tests on real series: the paper's two, a user's own, and all of Nelson and Plosser's."""

import math
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from arch.unitroot import ADF

from mlroot.estimation.series import checked_series
from mlroot.estimation.trends import Trend
from mlroot.experiments import conventions_2011
from mlroot.experiments.interface import power
from mlroot.files import read_series
from mlroot.inference.comparison import compare
from mlroot.inference.options import Lags
from mlroot.inference.pvalues.distribution import pvalue
from mlroot.inference.pvalues.exact import MAX_NOBS
from mlroot.inference.unit_root import mle_test
from mlroot.replication.config import Application
from mlroot.simulation.streams import stream
from mlroot.support.errors import InputError

_TESTS: dict[str, dict[str, Any]] = {
    "MLEn": {"statistic": "normalized"},
    "MLEp": {},
    "MLEp-wild": {"method": "wild"},
}
_WITHOUT_LAGS: dict[str, dict[str, Any]] = {
    "MLEp-monte-carlo": {"method": "monte-carlo"},
    "MLEp-bootstrap": {"method": "bootstrap"},
    "MLEn-exact": {"statistic": "normalized", "method": "exact"},
}


def run_tests(
    y: pd.Series, seed: int, resamples: int, trend: Trend = "c", lags: Lags = 0
) -> pd.DataFrame:
    """A row for each test that applies."""
    tests = _TESTS | (_WITHOUT_LAGS if lags == 0 and len(y) <= MAX_NOBS else {})
    rows = []
    for name, options in tests.items():
        rng = stream(seed, "application", y.name, name)
        result = mle_test(y, trend=trend, lags=lags, replications=resamples, rng=rng, **options)
        rows.append((name, result.stat, result.pvalue))
        if name == "MLEp" and (trend, lags) == ("c", 0):
            stat = conventions_2011.pivotal(result.stat, result.nobs)
            rows.append(("MLEp-2011", stat, pvalue(stat, result.nobs)))
    adf = ADF(checked_series(y, trend).values, lags=result.lags, trend=trend)
    table = pd.DataFrame([("DF", adf.stat, adf.pvalue), *rows], columns=["test", "stat", "pvalue"])
    about = {"series": y.name, "nobs": result.nobs, "trend": trend, "lags": result.lags}
    return pd.DataFrame(
        {**about, **table, "rho": [math.nan] + [result.rho] * len(rows), "terms": ""}
    )


def describe(y: pd.Series, trend: Trend = "c", lags: Lags = 0) -> dict[str, Any]:
    """The diagnostics and, without lags, the persistence."""
    result = mle_test(y, trend=trend, lags=lags, replications=1, rng=0)
    checks, periods = result.diagnostics(), y.dropna().index
    return {
        "series": y.name,
        "first": periods[0],
        "last": periods[-1],
        "shapiro_pvalue": checks.shapiro_pvalue,
        "least_ljung_box_pvalue": min(checks.ljung_box.values()),
        "arch_pvalue": checks.arch_pvalue,
        **({} if result.lags else asdict(result.persistence())),
        "warnings": " ".join(result.warnings),
        "notes": y.attrs.get("notes", ""),  # on how its file was read
    }


def from_its_own_start(y: pd.Series, seed: int, replications: int) -> pd.DataFrame:
    """The power of MLEp and DF against the AR(1) that least squares fits, from y's first value.

    `start` is in standard deviations of the shocks, and `distance` in those of the process.
    """
    values = y.dropna().to_numpy()
    rho, intercept = np.polyfit(values[:-1], values[1:], 1)
    sigma = np.std(values[1:] - intercept - rho * values[:-1], ddof=2)
    start = round((values[0] - intercept / (1 - rho)) / sigma, 2)
    design = {"tests": ["DF", "MLEp"], "start": start, "replications": replications}
    table = power(len(values), round(rho, 3), rng=seed, **design)
    return table.assign(start=start, distance=start * math.sqrt(1 - rho**2))


def own_series(application: Application) -> pd.Series:
    """The one series that an entry under `applications` names."""
    name, file = application.name, application.file
    try:
        found = read_series(Path(file), **application.reading())
        if len(found) != 1:
            names = ", ".join(series.name for series in found[:10])
            raise InputError(f"it has {len(found)} series ({names}); choose a 'column'")
        if found[0].error:
            raise InputError(found[0].error)
        checked_series(found[0].values, application.trend)
    except InputError as error:
        raise InputError(f"application {name}, {file}: {error}") from None
    y = pd.Series(found[0].values, found[0].periods, name=name)
    y.attrs["notes"] = "; ".join(found[0].notes)
    return y


def beside_the_others(series: pd.DataFrame, seed: int, resamples: int) -> pd.DataFrame:
    """Each column with a trend and chosen lags, under the MLE test and those of `arch`."""
    tables = []
    for name, y in series.items():
        rng = stream(seed, "comparison", name)
        result = mle_test(y, trend="ct", lags="auto", replications=resamples, rng=rng)
        about = {"series": name, "nobs": result.nobs, "rho": result.rho}
        tables.append(pd.DataFrame({**about, **compare(result).table}))
    return pd.concat(tables)
