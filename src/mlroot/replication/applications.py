"""The tests on real series: the paper's two, a user's own, and all of Nelson and Plosser's."""

import math
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple, cast

import numpy as np
import pandas as pd

from mlroot.cli.options import Options
from mlroot.cli.outcome import case_of
from mlroot.distributions.exact import MAX_NOBS
from mlroot.distributions.interface import pvalue
from mlroot.experiments.interface import power
from mlroot.files import read_series
from mlroot.inference.comparison import compare
from mlroot.replication.config import Application
from mlroot.report.mle_result import MLETestResult
from mlroot.sample.series import label_text
from mlroot.simulation.streams import stream
from mlroot.support.errors import InputError
from mlroot.unitroot import conventions_2011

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
_ROBUST = Options.of("robust")


class Case(NamedTuple):
    """A named series, with the options of its MLE tests and, if it is to have one, the robust."""

    y: pd.Series
    options: Options = Options()
    robust: Options | None = _ROBUST

    def run(self, options: Options, **changes: Any) -> MLETestResult:
        try:
            options = replace(options, **changes)
            return cast(
                MLETestResult, options.procedure.apply(self.y, options.specification, options.rng)
            )
        except InputError as error:
            raise InputError(f"application {self.y.name}: {error}") from None

    def fit(self) -> MLETestResult:
        """For all but the p-value."""
        return self.run(self.options, replications=1, rng=0)

    def test(self, name: str, seed: int, resamples: int) -> MLETestResult:
        options = self.robust if name == "robust" and self.robust else self.options
        rng = stream(seed, "application", self.y.name, name)
        changes = (_TESTS | _WITHOUT_LAGS).get(name, {})
        return self.run(options, replications=resamples, rng=rng, **changes)


def run_tests(case: Case, seed: int, resamples: int) -> pd.DataFrame:
    """A row for each test that applies. DF and the exact test take no seasons, breaks or gaps."""
    fit, names = case.fit(), list(_TESTS)
    if case.options.lags == 0 and fit.nobs <= MAX_NOBS:
        names += [name for name in _WITHOUT_LAGS if fit._terms.plain or name != "MLEn-exact"]
    rows = []
    if fit._terms.plain:
        from arch.unitroot import ADF

        adf = ADF(fit._series.values, lags=fit.lags, trend=fit.trend)
        rows.append(_row("DF", fit) | {"stat": adf.stat, "pvalue": adf.pvalue, "rho": math.nan})
    for name in names + ["robust"] * bool(case.robust):
        rows.append(_row(name, case.test(name, seed, resamples)))
        if name == "MLEp" and fit._terms.plain and (fit.trend, case.options.lags) == ("c", 0):
            stat = conventions_2011.pivotal(fit.stat, fit.nobs)
            rows.append(_row("MLEp-2011", fit) | {"stat": stat, "pvalue": pvalue(stat, fit.nobs)})
    return pd.DataFrame(rows)


def _row(test: str, result: MLETestResult) -> dict[str, Any]:
    terms = result._terms
    gaps = f", and {len(terms.missing)} values are missing" * bool(len(terms.missing))
    return {
        "series": result.name,
        **{key: getattr(result, key) for key in ("nobs", "trend", "lags")},
        "test": test,
        **{key: getattr(result, key) for key in ("stat", "pvalue", "rho")},
        "terms": "" if terms.plain else terms.words + gaps,
        "breaks": ", ".join(map(label_text, result.breaks)),
    }


def describe(case: Case) -> dict[str, Any]:
    """The diagnostics and, for a plain AR(1), the persistence."""
    result, y = case.fit(), case.y
    checks, periods = result.diagnostics(), y.attrs.get("ends", y.dropna().index)
    return {
        "series": y.name,
        "first": periods[0],
        "last": periods[-1],
        "shapiro_pvalue": checks.shapiro_pvalue,
        "least_ljung_box_pvalue": min(checks.ljung_box.values()),
        "arch_pvalue": checks.arch_pvalue,
        **(asdict(result.persistence()) if result._terms.plain and not result.lags else {}),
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


def own_case(application: Application) -> Case:
    """The one series that an entry under `applications` names, read as `mlroot test` would."""
    name, file = application.name, application.file
    try:
        found = read_series(Path(file), **application.reading())
        if len(found) != 1:
            names = ", ".join(series.name for series in found[:10])
            raise InputError(f"it has {len(found)} series ({names}); choose by 'column' or 'where'")
        series, (y, options) = case_of(found[0], application.command(robust=False))
        _, (_, robust) = case_of(found[0], application.command(application.robust))
    except InputError as error:
        raise InputError(f"application {name}, {file}: {error}") from None
    y.name, y.attrs["notes"] = name, "; ".join(series.notes)
    if series.periods is not None:
        y.attrs["ends"] = series.periods[0], series.periods[-1]  # as the file spells them
    return Case(y, options, robust if application.robust else None)


def beside_the_others(series: pd.DataFrame, seed: int, resamples: int) -> pd.DataFrame:
    """Each column with a trend: the MLE test with chosen lags, its rivals, and the robust test."""
    rows = []
    for name, y in series.items():
        case, rng = Case(y), stream(seed, "comparison", name)
        result = case.run(case.options, trend="ct", lags="auto", replications=resamples, rng=rng)
        about = {"series": name, "nobs": result.nobs, "rho": result.rho}
        rows += [about | row for row in compare(result).table.to_dict("records")]
        for test, breaks in (("robust", None), ("robust-break", "auto")):
            rng = stream(seed, "comparison", name, test)
            result = case.run(_ROBUST, trend="ct", breaks=breaks, replications=resamples, rng=rng)
            row = {key: getattr(result, key) for key in ("rho", "lags", "stat", "pvalue")}
            row |= {"test": test, "null": "unit root", "reject": result.rejects()}
            row |= {"critical_value": result.critical_values["5%"]}
            rows.append(about | row | {"break": "".join(map(label_text, result.breaks))})
    return pd.DataFrame(rows)
