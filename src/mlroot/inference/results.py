"""Joins a test to its report: runs it on one series, and makes the result from its numbers.

`run` and `columns` serve any test. One with a result of its own kind registers its own version,
as the robust test does here, and the seasonal test and the order do in their files.
"""

from functools import singledispatch
from typing import Any, TypeVar

from mlroot.report.mle_result import MLETestResult
from mlroot.report.records import Result
from mlroot.report.result import UnitRootResult
from mlroot.sample.regularity import check_random
from mlroot.sample.series import Series
from mlroot.sample.specification import Specification
from mlroot.sample.terms import Terms
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.mle import MLE
from mlroot.unitroot.own import check_series_stay_apart
from mlroot.unitroot.procedure import Procedure
from mlroot.unitroot.robust import Robust

Kind = TypeVar("Kind", bound=UnitRootResult)

_COLUMNS: dict[str, Any] = {
    **dict.fromkeys(["stat", "pvalue", "qvalue", "rho"], float),
    **dict.fromkeys(["nobs", "lags"], "Int64"),
}


def apply(procedure: Procedure, y: Any, specification: Specification, rng: Any) -> Result:
    """The result for a series as a user passes it."""
    series, terms = specification.resolve(y, procedure.check)
    return run(procedure, series, terms, rng)


@singledispatch
def run(test: Any, series: Series, terms: Terms, rng: Any) -> Result:
    """The result for one checked series. `rng` is a seed, a Generator or None."""
    return result_of(UnitRootResult, test, series, terms, rng, statistic=test.name)


@singledispatch
def columns(procedure: Procedure) -> dict[str, Any]:
    """The columns of a table with a row for each series, with their pandas types.

    Each names a field of the result's records with its suffix, one of its findings, or "warnings".
    """
    return _COLUMNS


def has_interval(procedure: Procedure) -> bool:
    """Whether its result has a verdict, and an interval for rho."""
    return "verdict" in columns(procedure)


@run.register
def _run_mle(test: MLE, series: Series, terms: Terms, rng: Any) -> MLETestResult:
    return result_of(MLETestResult, test, series, terms, rng, statistic=test.statistic)


@columns.register
def _mle_columns(test: MLE) -> dict[str, Any]:
    return _COLUMNS | {"verdict": object}


@run.register
def run_robust(
    test: Robust, series: Series, terms: Terms, rng: Any, may_be_regular: bool = False
) -> MLETestResult:
    """A series that is too regular to be random is refused, unless the caller expects that."""
    test.check(terms)
    if not may_be_regular:
        check_random(series)
    return result_of(MLETestResult, test, series, terms, rng, statistic="union")


@columns.register
def _robust_columns(test: Robust) -> dict[str, Any]:
    return _COLUMNS | dict.fromkeys(["verdict", "trend", "warnings"], object)


def result_of(
    kind: type[Kind], test: UnitRootTest, series: Series, terms: Terms, rng: Any, statistic: str
) -> Kind:
    """Evaluate the test, and put its numbers in a result of this kind."""
    test.check(terms)
    y = series.origin + series.scale * series.values if test.needs_units else series.values
    evaluation = test.evaluate(y, terms, rng)
    check_series_stay_apart(test, terms)
    fitted_terms, significance = evaluation.terms, evaluation.significance
    return kind(
        stat=evaluation.stat,
        pvalue=significance.pvalue,
        critical_values=significance.critical_values,
        rho=evaluation.rho,
        nobs=terms.nobs,
        lags=evaluation.lags,
        trend=fitted_terms.trend,
        statistic=statistic,
        method=significance.source.method,
        name=series.name,
        seasons=terms.seasons,
        breaks=tuple(map(series.label, fitted_terms.break_rows)),
        estimates=dict(evaluation.estimates),
        _test=test,
        _source=significance.source,
        _series=series,
        _given_terms=terms,
        _terms=fitted_terms,
    )
