"""`compare`: a result beside other tests of the same series."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from mlroot.diagnostics.verdict import Doubt, Verdict
from mlroot.inference.results import run
from mlroot.report import wording
from mlroot.report.explosion import on_explosion
from mlroot.report.mle_result import MLETestResult
from mlroot.report.records import Record
from mlroot.report.result import UnitRootResult
from mlroot.report.tables import Column, Table, format_pvalue, render
from mlroot.report.verdict import after_adjustment, on_doubt, quick_return
from mlroot.sample.terms import Terms
from mlroot.support.errors import InputError
from mlroot.unitroot.augmented import ROBUST_LAGS, AugmentedTest
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.guard import has_whole_lags
from mlroot.unitroot.registry import find_test

if TYPE_CHECKING:
    import pandas as pd

LEVEL = 0.05
_NULLS = ("unit root", "stationary")
_COLUMNS = ["test", "null", "lags", "stat", "pvalue", "critical_value", "reject"]
_TREND_WAS_OPEN = (
    "The other tests allow for a linear trend, since one chosen from the data would distort them."
)
_AGREE_ON_STATIONARY = "The tests agree that the series is stationary."
_DIFFER_IN_POWER = "which is typical of a root near one, where the tests differ in power"
_WHY_IT_ALONE_REJECTS = {
    "ADF": "which is typical of a series that starts far from its mean or trend, where ADF gains",
    **dict.fromkeys(
        ["PP", "PP-alpha"],
        "which is typical of a unit root under noise, where it rejects too often",
    ),
}
_WHY_IT_DOES_NOT_REJECT = {
    "robust": "which noise or a changing variance can cause, and the robust test allows for"
}


@dataclass(frozen=True, eq=False)
class Comparison:
    """The outcome of `compare`.

    Attributes
    ----------
    table : DataFrame
        A row for each test: test, null, lags, stat, pvalue, and at the 5% level critical_value
        and reject. For a test with a long-run variance, `lags` is its bandwidth.
    conclusion : str
        What the tests say together.
    verdict : str or None
        That of the result itself, at 5%. The conclusion never goes beyond it.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> noise = np.random.default_rng(1).standard_normal(100)
    >>> mlroot.compare(mlroot.mle_test(noise)).conclusion
    'The tests agree that the series is stationary.'
    """

    table: "pd.DataFrame"
    conclusion: str
    verdict: Verdict | None = None

    def summary(self) -> str:
        """The table and the conclusion, as text."""
        table = self.table
        columns = [
            Column("test", table["test"].tolist(), is_text=True),
            Column("null", table["null"].tolist(), is_text=True),
            Column("lags", [str(lags) for lags in table["lags"]]),
            Column("statistic", [f"{stat:.3f}" for stat in table["stat"]]),
            Column("p-value", [format_pvalue(pvalue, decimals=3) for pvalue in table["pvalue"]]),
            Column("5% value", [f"{value:.3f}" for value in table["critical_value"]]),
            Column("rejects", ["yes" if reject else "no" for reject in table["reject"]]),
        ]
        return render([Table("", columns, [self.conclusion])], "text")

    def __str__(self) -> str:
        return self.summary()


class _Row(NamedTuple):
    test: UnitRootTest
    record: Record

    @property
    def rejects(self) -> bool:
        return self.record.pvalue <= LEVEL


def compare(result: UnitRootResult, tests: Any = None) -> Comparison:
    """Run other tests on the series of a result, with its trend and lags.

    Their p-values and critical values are from Gaussian series of the same length, with the lags
    fixed or chosen as the series' were. If the robust test chose its own trend, they all allow
    for a linear one: their p-values would not hold for a trend chosen from the data.

    Parameters
    ----------
    result : UnitRootResult
        From `mle_test`, `robust_test` or `unit_root_test`.
    tests : list
        Each as in `unit_root_test`, such as ``["DF-GLS", {"name": "ADF", "lags": 4}]``. By default
        ADF, DF-GLS and KPSS. With `trend="n"` KPSS keeps a constant, and DF-GLS is left out
        because it equals ADF.

    Returns
    -------
    Comparison
        A table with the result in its first row, and a conclusion.

    Raises
    ------
    InputError
        If a test is unknown, or does not allow for the result's seasons, breaks or gaps.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> walk = np.random.default_rng(1).standard_normal(100).cumsum()
    >>> table = mlroot.compare(mlroot.mle_test(walk), tests=["ADF", "KPSS"]).table
    >>> dict(zip(table["test"], table["reject"]))
    {'MLE': False, 'ADF': False, 'KPSS': True}
    """
    import pandas as pd

    if not isinstance(result, UnitRootResult):
        raise InputError(
            "compare() takes the result of mle_test(), robust_test() or unit_root_test()"
        )
    own_test = result._test
    terms = result._given_terms
    if "breaks" in own_test.chooses:  # the search is its own, and not asked of the others
        terms = Terms(terms.nobs, terms.trend)
    if tests is None:
        tests = _usual_tests(own_test, terms)
    elif isinstance(tests, str | Mapping) or not isinstance(tests, Iterable):
        tests = [tests]

    rows = [_Row(own_test, *result.records())]
    for named in tests:
        test = _with_lags_of(own_test, named)
        if test.null not in _NULLS:
            raise InputError(f"the {test.name} test has another null, a {test.null}; run it alone")
        other = run(test, result._series, _terms_for(test, terms), rng=0)
        rows.append(_Row(test, *other.records()))

    verdict, doubt = None, None
    if isinstance(result, MLETestResult):
        verdict, doubt = result._evidence.finding(LEVEL)
    warning = () if any(map(_finds_explosion, rows)) else on_explosion(result._series)
    conclusion = " ".join([*warning, _conclusion(rows, verdict, doubt)])
    if terms.trend_is_optional and any("auto" not in row.test.trends for row in rows):
        conclusion += f" {_TREND_WAS_OPEN}"
    return Comparison(pd.DataFrame(map(_cells, rows), columns=_COLUMNS), conclusion, verdict)


def _usual_tests(own_test: UnitRootTest, terms: Terms) -> list[str]:
    if not terms.plain:
        raise InputError(
            "DF-GLS and KPSS allow for no seasons, breaks or kept gaps; "
            'compare a result without them, or name tests that do, as in tests=["ADF"]'
        )
    usual = ["ADF", "KPSS"] if terms.trend == "n" else ["ADF", "DF-GLS", "KPSS"]
    return [name for name in usual if name != own_test.name]


def _with_lags_of(own_test: UnitRootTest, named: Any) -> UnitRootTest:
    """The named test, with the result's lags unless it takes none or was given its own."""
    test = find_test(named)
    has_its_own = isinstance(named, UnitRootTest) or (
        isinstance(named, Mapping) and "lags" in named
    )
    takes_any_lags = has_whole_lags(test) if test.is_own else test.takes_lags
    if has_its_own or not takes_any_lags:
        return test
    if "lags" in own_test.chooses:
        return test.with_options(lags="auto" if test.is_own else ROBUST_LAGS)
    if not own_test.takes_lags:
        return test.with_options(lags="auto")
    if isinstance(own_test, AugmentedTest) and not test.is_own:
        return test.with_options(lags=own_test.lags, **own_test.rule_options)
    return test.with_options(lags=getattr(own_test, "lags", "auto"))


def _terms_for(test: UnitRootTest, terms: Terms) -> Terms:
    """The result's terms, with a trend that this test can take."""
    if "auto" not in test.trends:
        terms = replace(terms, trend_is_optional=False)
    if terms.trend in test.trends:
        return terms
    if terms.trend == "n" or "trend" in test.chooses:
        return replace(terms, trend="c")
    raise InputError(f"the {test.name} test allows for no linear trend")


def _cells(row: _Row) -> list[Any]:
    record = row.record
    figures = [record.lags, record.stat, record.pvalue, record.critical_values["5%"]]
    return [record.test, record.null, *figures, row.rejects]


def _conclusion(rows: list[_Row], verdict: Verdict | None, doubt: Doubt | None) -> str:
    """What the tests say together, and then the verdict unless that only repeats it."""
    on_stationarity = _evidence([row for row in rows if _weighs_stationarity(row)], verdict)
    evidence = on_stationarity
    if on_others := _on_other_alternatives(rows):
        on_the_rest = [f"Of the rest: {on_stationarity}"] if on_stationarity else []
        evidence = " ".join([*on_others, *on_the_rest])
    if verdict is None or evidence == _AGREE_ON_STATIONARY:
        return evidence
    own = rows[0]
    if doubt:
        return (
            f'{evidence} The verdict of the {own.test.name} test is "{verdict}". {on_doubt(doubt)}'
        )
    grounds = {
        "stationary": "it rejects a unit root",
        "unit root": f"it rules out {quick_return(own.record.nobs)}, which leaves a slow one open",
        "undecided": f"it rules out neither a unit root nor {quick_return(own.record.nobs)}",
    }
    on_verdict = f'The verdict of the {own.test.name} test is "{verdict}": {grounds[verdict]}.'
    if own.rejects and verdict != "stationary":
        return f"{evidence} {on_verdict} {after_adjustment(LEVEL)}"
    return f"{evidence} {on_verdict}"


def _weighs_stationarity(row: _Row) -> bool:
    """Whether stationarity, of whatever kind, is one of the test's two hypotheses."""
    return row.test.null == "stationary" or wording.alternative_of(row.test).startswith(
        "stationary"
    )


def _finds_explosion(row: _Row) -> bool:
    return row.rejects and wording.alternative_of(row.test).startswith("explosive")


def _on_other_alternatives(rows: list[_Row]) -> list[str]:
    """A rejection in favour of anything else, such as an explosion, is no vote for stationarity."""
    return [
        f"{row.test.name} rejects a unit root, "
        f"for a series that is {wording.alternative_of(row.test)}."
        for row in rows
        if row.rejects and not _weighs_stationarity(row)
    ]


def _evidence(rows: list[_Row], verdict: Verdict | None) -> str:
    if not rows:
        return ""
    of_unit_root = [row for row in rows if row.test.null == "unit root"]
    if not of_unit_root:
        decision = "rejected" if any(row.rejects for row in rows) else "not rejected"
        return f"Stationarity is {decision}. No test here has a unit root as its null."
    of_stationarity = [row for row in rows if row.test.null == "stationary"]
    rejecting = [row for row in of_unit_root if row.rejects]
    if 0 < len(rejecting) < len(of_unit_root):
        return _disagreement(of_unit_root, of_stationarity)

    stationarity_is_rejected = any(row.rejects for row in of_stationarity)
    if rejecting and stationarity_is_rejected:
        return (
            "The tests disagree: both a unit root and stationarity are rejected, "
            "which points to a break, a missing trend, or a series that is stationary but slow."
        )
    if rejecting and verdict in ("stationary", None):
        return _AGREE_ON_STATIONARY
    if rejecting:
        return "Every test of a unit root rejects it."
    if stationarity_is_rejected and verdict == "unit root":
        return "The tests agree that the series is not stationary, or returns too slowly to tell."
    if stationarity_is_rejected:
        return (
            "No test rejects a unit root, and stationarity is rejected. That does not prove a "
            "unit root: a break or a slow return to the mean does the same."
        )
    if not of_stationarity:
        return "No test rejects a unit root. That does not prove one."
    if verdict == "unit root":
        return "Neither a unit root nor stationarity is rejected."
    return (
        "Neither a unit root nor stationarity is rejected: "
        "the sample is too short or too noisy to tell them apart."
    )


def _disagreement(of_unit_root: list[_Row], of_stationarity: list[_Row]) -> str:
    """Which of the unit root tests reject, and the likeliest reason why the others do not."""
    rejecting = [row.test for row in of_unit_root if row.rejects]
    reasons = [
        _WHY_IT_DOES_NOT_REJECT.get(row.test.name) for row in of_unit_root if not row.rejects
    ]
    if len(rejecting) == 1:
        reasons.append(_WHY_IT_ALONE_REJECTS.get(rejecting[0].name))
    reason = next(filter(None, reasons), _DIFFER_IN_POWER)
    names = " and ".join(test.name for test in rejecting)
    verb = "rejects" if len(rejecting) == 1 else "reject"
    clauses = [f"The tests disagree: only {names} {verb} a unit root, {reason}"]
    for row in of_stationarity:
        decision = "rejects" if row.rejects else "does not reject"
        clauses.append(f"{row.test.name} {decision} stationarity")
    return "; ".join(clauses) + "."
