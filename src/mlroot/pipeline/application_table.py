"""The results of the tests that an application names, and their table."""

from pathlib import Path
from typing import Any, cast

import pandas as pd

from mlroot.experiments.exhibits.names import code_in_words
from mlroot.files.cases import case_of
from mlroot.inference.results import apply
from mlroot.pipeline.application_checks import WORDS
from mlroot.pipeline.applications import only_series
from mlroot.pipeline.config_applications import Application
from mlroot.report.result import UnitRootResult
from mlroot.report.tables import Column, Table, format_number, format_pvalue
from mlroot.sample.series import label_text
from mlroot.simulation.streams import stream
from mlroot.support.errors import InputError
from mlroot.unitroot.base import UnitRootTest

_STAR_LEVELS = (0.1, 0.05, 0.01)
_DECIMALS = 3
_TRENDS = {"n": "none", "c": "constant", "ct": "linear"}


def results_of(application: Application, seed: int, resamples: int) -> pd.DataFrame:
    """A row for each series and test. Each has a random stream of its own."""
    rows = []
    for name, one in application.by_series().items():
        place = f"application {application.name}, {one.file}, series {name}"
        try:
            series = only_series(one)
            for named in one.tests:
                place = f"application {application.name}, series {name}, test {named.title()}"
                test, terms = one.set_up(named)
                if test.replications is None:
                    # The base class's, since a function may have an argument of that name too.
                    test = UnitRootTest.with_options(test, replications=resamples)
                y, terms, _ = case_of(series, terms, date_order=one.date_order)
                rng = stream(seed, "application", series.name, named.name)
                result = cast(UnitRootResult, apply(test, y, terms, rng))
                rows.append({"series": name, "test": named.title(), **_figures(result)})
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    return pd.DataFrame(rows)


def _figures(result: UnitRootResult) -> dict[str, Any]:
    """Papers date a break by the period on either side of it, so both are given."""
    before = [result._series.label(row - 1) for row in result._terms.break_rows]
    figures = {
        "nobs": result.nobs,
        "trend": result.trend,
        "lags": result.lags,
        "stat": result.stat,
        "pvalue": result.pvalue,
        "rho": result.rho,
        "breaks": ", ".join(map(label_text, result.breaks)),
        "last_before_break": ", ".join(map(label_text, before)),
        "null": result.null_hypothesis,
        "method": result.method,
        "pvalue_text": result.pvalue_text,
        "pvalue_source": str(result._source),
    }
    (record,) = result.records()
    return figures | {
        name: value for name, value in record.estimates.items() if name not in figures
    }


def read_results(path: Path) -> pd.DataFrame:
    """Names and dates stay text, without the quote that guards a spreadsheet from a formula."""
    results = pd.read_csv(
        path, dtype=dict.fromkeys(WORDS, str), keep_default_na=False, na_values=""
    )
    for column in results.columns.intersection(WORDS):
        results[column] = [text.removeprefix("'") for text in results[column].fillna("")]
    return results


def laid_out(application: Application, results: pd.DataFrame) -> Table:
    """The table of the results, with a row for each series and test."""
    stars = [sum(pvalue <= level for level in _STAR_LEVELS) for pvalue in results["pvalue"]]
    reworded = code_in_words({str(named.name) for named in application.tests})
    results = results.assign(test=results["test"].map(reworded))
    names = results["series"].mask(results["series"].duplicated(), "")
    columns = [
        Column("Series", list(names), is_text=True),
        Column("Test", list(results["test"]), is_text=True),
        Column("n", [str(nobs) for nobs in results["nobs"]]),
        Column("Trend", [_TRENDS[trend] for trend in results["trend"]], is_text=True),
        Column("Lags", [str(lags) for lags in results["lags"]]),
        Column("Breaks", list(results["breaks"]), is_text=True),
        Column("Supported", _supported_breaks(results)),
        Column("ρ", [format_number(rho, _DECIMALS) for rho in results["rho"]]),
        Column("Statistic", [format_number(x, _DECIMALS) for x in results["stat"]], stars=stars),
        Column("p-value", _pvalues(results)),
    ]
    notes = ["Stars mark rejection at 10%, 5% and 1%."]
    if "null" in results:
        for null, tests in results.groupby("null", sort=False)["test"]:
            notes.append(f"Null of {', '.join(tests.unique())}: {null}")
    if "pvalue_source" in results:
        for source, tests in results.groupby("pvalue_source", sort=False)["test"]:
            notes.append(f"P-values of {', '.join(tests.unique())}: {source}")
    if any(results["breaks"]):
        notes.append("A break is dated by the first period of the new regime.")
    if "supported_breaks" in results:
        notes.append("Supported: how many of two breaks the data support, by a modified BIC.")
    title = application.caption or f"Tests of {application.name}"
    return Table(title, columns, [" ".join(note.rstrip(".") + "." for note in notes)])


def _supported_breaks(results: pd.DataFrame) -> list[str]:
    """Only a search for two has such a count."""
    counts = results.reindex(columns=["supported_breaks"])["supported_breaks"]
    return [format_number(count, 0) for count in counts]


def _pvalues(results: pd.DataFrame) -> list[str]:
    """As each result words it, since one beyond a table or a simulation is only a bound."""
    if "pvalue_text" not in results:
        return [format_pvalue(pvalue) for pvalue in results["pvalue"]]
    return [text.removeprefix("p ").removeprefix("= ") for text in results["pvalue_text"]]
