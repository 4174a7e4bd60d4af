"""The paper's tests of one real series: one of its two, or a user's own."""

import math
from dataclasses import asdict, dataclass, field
from numbers import Real
from pathlib import Path
from typing import Any, cast

import pandas as pd

from mlroot.distributions.exact import MAX_NOBS
from mlroot.files import read_series
from mlroot.files.cases import case_of
from mlroot.files.extraction.series import FileSeries
from mlroot.inference.results import apply
from mlroot.pipeline.config_applications import Application
from mlroot.report.mle_result import MLETestResult
from mlroot.report.result import UnitRootResult
from mlroot.sample.series import label_text
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import stream
from mlroot.support.errors import InputError
from mlroot.unitroot.registry import find_test

_MOST_NAMES_LISTED = 10


@dataclass(frozen=True, eq=False)
class RealSeries:
    """A named series, and how it is to be tested.

    Attributes
    ----------
    terms : dict
        The fields of a `Specification` that were given. Each test has its own default trend.
    lags : int or str
        For the tests that do not choose their own.
    robust : bool
        Whether it gets the robust test too.
    ends : pair of str
        Its first and last period as its file spells them, if it came from one with dates.
    notes : tuple of str
        How that file was read.
    """

    y: pd.Series
    terms: dict[str, Any] = field(default_factory=dict)
    lags: int | str = 0
    robust: bool = True
    ends: tuple[str, str] | tuple[None, None] = (None, None)
    notes: tuple[str, ...] = ()

    def test(self, name: str, seed: int, resamples: int) -> UnitRootResult:
        """The result of a test of the registry, on the random stream of this series and test."""
        test = find_test(name, replications=resamples)
        if "lags" in test.option_names():
            test = test.with_options(lags=self.lags)
        rng = stream(seed, "application", self.y.name, name)
        try:
            specification = test.specify(**self.terms)
            return cast(UnitRootResult, apply(test, self.y, specification, rng))
        except InputError as error:
            raise InputError(f"application {self.y.name}: {error}") from None

    def fit(self) -> MLETestResult:
        """The MLE test without a usable p-value: for its estimates, terms and diagnostics."""
        return cast(MLETestResult, self.test("MLEp", seed=0, resamples=1))


def only_series(application: Application) -> FileSeries:
    """The one series that an application names, read as `mlroot test` would."""
    in_file = read_series(Path(application.file), **application.reading())
    if len(in_file) != 1:
        names = ", ".join(series.name for series in in_file[:_MOST_NAMES_LISTED])
        raise InputError(f"it has {len(in_file)} series ({names}); choose by 'column' or 'where'")
    return in_file[0]


def own_series(application: Application) -> RealSeries:
    """That series, with how the application wants it tested."""
    try:
        series = only_series(application)
        y, specification, notes = case_of(
            series, application.specification(), date_order=application.date_order
        )
    except InputError as error:
        raise InputError(f"application {application.name}, {application.file}: {error}") from None
    return RealSeries(
        y.rename(application.name),
        terms=vars(specification) | {"trend": application.trend},
        lags=application.lags,
        robust=application.robust,
        ends=series.ends,
        notes=notes,
    )


def run_tests(series: RealSeries, seed: int, resamples: int) -> pd.DataFrame:
    """A row for each test that applies to the series."""
    fit = series.fit()
    rows = []
    if fit._terms.plain:
        rows.append(_dickey_fuller_row(fit))
    for name in _other_tests(series, fit._terms):
        rows.append(_row(name, series.test(name, seed, resamples)))
    return pd.DataFrame(rows)


def _other_tests(series: RealSeries, terms: Terms) -> list[str]:
    is_ar1 = series.lags == 0
    names = ["MLEn", "MLEp"]
    if is_ar1 and terms.plain and terms.trend == "c":
        names.append("MLEp-2011")
    names.append("MLEp-wild")
    if is_ar1 and terms.nobs <= MAX_NOBS:
        names += ["MLEp-monte-carlo", "MLEp-bootstrap"]
        if terms.plain:
            names.append("MLEn-exact")
    if series.robust:
        names.append("robust")
    return names


def _dickey_fuller_row(fit: MLETestResult) -> dict[str, Any]:
    """DF with the lags of the MLE test, and the asymptotic p-value that `arch` reports."""
    from arch.unitroot.unitroot import mackinnonp

    test = find_test("DF", lags=fit.lags)
    (stat,) = test.compute(fit._series.values[:, None], fit._terms).value
    return _row("DF", fit) | {"stat": stat, "pvalue": mackinnonp(stat, fit.trend), "rho": math.nan}


def _row(test: str, result: UnitRootResult) -> dict[str, Any]:
    return {
        "series": result.name,
        "nobs": result.nobs,
        "trend": result.trend,
        "lags": result.lags,
        "test": test,
        "stat": result.stat,
        "pvalue": result.pvalue,
        "rho": result.rho,
        "terms": _terms_in_words(result._terms),
        "breaks": ", ".join(map(label_text, result.breaks)),
    }


def _terms_in_words(terms: Terms) -> str:
    """Empty for terms that the trend alone describes."""
    if terms.plain:
        return ""
    if terms.missing:
        return f"{terms.description}, and {len(terms.missing)} values are missing"
    return terms.description


def describe(series: RealSeries) -> dict[str, Any]:
    """The diagnostics and, for a plain AR(1), the persistence."""
    fit = series.fit()
    diagnostics = fit.diagnostics()
    first, last = series.ends
    row = {
        "series": series.y.name,
        "first": first or series.y.first_valid_index(),
        "last": last or series.y.last_valid_index(),
        "shapiro_pvalue": diagnostics.shapiro_pvalue,
        "least_ljung_box_pvalue": min(diagnostics.ljung_box.values()),
        "arch_pvalue": diagnostics.arch_pvalue,
    }
    if fit._terms.plain and fit.lags == 0:
        persistence = asdict(fit.persistence())
        del persistence["lags"]  # those of the fit
        row |= {name: value for name, value in persistence.items() if isinstance(value, Real)}
    return row | {"warnings": " ".join(fit.warnings), "notes": "; ".join(series.notes)}
