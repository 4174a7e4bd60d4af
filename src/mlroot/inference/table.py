"""`unit_root_table`: several tests of several series, in levels and in differences."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, cast

from mlroot.inference.panel import run_panel
from mlroot.inference.results import run
from mlroot.inference.runner import Case, run_many
from mlroot.report.order_result import IntegrationOrder
from mlroot.report.panel_result import PanelTestResult
from mlroot.report.records import Record
from mlroot.report.unit_root_table import TableEntry, TestColumn, UnitRootTable
from mlroot.sample.calendar import Seasons
from mlroot.sample.labels import Time
from mlroot.sample.series import MIN_NOBS, Gaps
from mlroot.sample.specification import Sample, Specification, check_terms
from mlroot.sample.trends import TERMS
from mlroot.simulation.streams import as_seed
from mlroot.support.checks import check_between, check_choice
from mlroot.support.errors import InputError
from mlroot.support.keywords import refuses_unknown_keywords
from mlroot.support.progress import cores, in_threads, progress
from mlroot.unitroot.augmented import RULE_OPTIONS
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.guard import has_whole_lags
from mlroot.unitroot.like import has_test
from mlroot.unitroot.order import Order, differenced
from mlroot.unitroot.panel import PanelTest
from mlroot.unitroot.procedure import LEVEL_RANGE
from mlroot.unitroot.registry import find_panel_test, find_test

USUAL_TRENDS = ("c", "ct")
USUAL_DIFFERENCES = (0, 1)
WHOLE_PANEL = "panel"  # the name of its rows, where it has one variable

_USUAL_TESTS = ("ADF", "PP", "KPSS")
_USUAL_PANEL_TESTS = ("LLC", "IPS", "Fisher", "CIPS")
_DIFFERENCES = (0, 1, 2)


@refuses_unknown_keywords
def unit_root_table(
    frame: Any,
    tests: Any = None,
    trends: Any = USUAL_TRENDS,
    differences: Any = USUAL_DIFFERENCES,
    *,
    lags: int | str | None = None,
    like: str | None = None,
    method: str | None = None,
    panel: bool = False,
    order: bool = True,
    level: float = 0.05,
    seasons: Seasons = None,
    gaps: Gaps = "refuse",
    time: Time = None,
    replications: int | None = None,
    rng: Any = 0,
) -> UnitRootTable:
    """Make the table that an applied paper prints: each series under each test, with stars.

    Parameters
    ----------
    frame : table
        Any table that `screen` takes.
    tests : list
        Each as in `unit_root_test`, such as ``["DF-GLS", {"name": "ADF", "lags": 4}]``. By default
        ADF, PP and KPSS; for a panel, LLC, IPS, Fisher and CIPS.
    trends : list of {"n", "c", "ct"}
        A column for each, under every test that takes it.
    differences : list of {0, 1, 2}
        A row for each: the levels, the first differences and the second.
    lags : int or str
        For each test that has none of its own. By default BIC chooses them, and a kernel has its
        usual bandwidth. A number is that bandwidth too.
    like : {"statsmodels", "arch", "urca"}
        Give that package's numbers, for each test that it has.
    method, replications
        As in `unit_root_test`, for each test that can take them.
    panel : bool
        Whether the series are the members of a panel, as a test such as "IPS" implies. A long
        frame then has rows for each of its variables.
    order : bool
        Whether a last column gives `integration_order`. A panel has none.
    level : float
        The level of that order.
    seasons, gaps, time
        As in `mle_test`.
    rng : int, Generator or None
        The source of the simulations' randomness. By default every call gives the same table.

    Returns
    -------
    UnitRootTable
        It prints, has `records`, and saves as LaTeX, Word, Excel, Markdown or CSV. A series that
        cannot be tested gets dashes, and its reason in the records.

    Raises
    ------
    InputError
        If the table or an option is wrong for every series.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> noise = np.random.default_rng(3).standard_normal(200)
    >>> table = mlroot.unit_root_table({"noise": noise, "walk": noise.cumsum()})
    >>> len(table.records), table.orders
    (24, {'noise': 'I(0)', 'walk': 'I(1)'})
    """
    from mlroot.sample.collection import as_collection  # it loads pandas

    options = {"lags": lags, "like": like, "method": method, "replications": replications}
    design = TableDesign.of(tests, trends, differences, options, panel, order, level)
    specification = design.specify(seasons, gaps)
    collection = as_collection(frame, time)
    cases = [Case(collection.series(k), specification) for k in range(len(collection.names))]
    names = list(collection.names)
    if not design.is_panel:
        return design.table(names, cases, rng)
    has_variables = collection.names.nlevels > 1 and collection.names.names[-1] is None
    variables = [name[-1] if has_variables else WHOLE_PANEL for name in names]
    return design.table_of_panels(variables, names, cases, rng)


@dataclass(frozen=True)
class TableDesign:
    """The columns and the rows of a table, checked before any series is known."""

    columns: list[TestColumn]
    differences: list[int]
    order: Order | None
    level: float

    @classmethod
    def of(
        cls,
        tests: Any,
        trends: Any,
        differences: Any,
        options: dict[str, Any],
        panel: bool,
        order: bool,
        level: float,
    ) -> "TableDesign":
        """`options` are for all the tests. One that is None was not given."""
        check_between("level", level, *LEVEL_RANGE)
        trends = list(dict.fromkeys(_as_list("trends", trends)))
        for trend in trends:
            check_choice("each of trends", trend, TERMS)
        differences = _as_list("differences", differences)
        if any(count not in _DIFFERENCES for count in differences):
            raise InputError(f"each of differences must be 0, 1 or 2; got {differences}")

        if tests is None:
            tests = _USUAL_PANEL_TESTS if panel else _USUAL_TESTS
        named = _as_list("tests", tests)
        panel = panel or any(
            isinstance(find_test(_without_rule(test)), PanelTest) for test in named
        )
        find = find_panel_test if panel else find_test
        given = {name: value for name, value in options.items() if value is not None}
        chosen = [_with_table_options(find, test, given) for test in named]
        columns = [
            TestColumn(label, test, trend)
            for label, test in zip(_labels(named, chosen), chosen, strict=True)
            for trend in _trends_of(test, trends)
        ]
        sequence = Order(level=level) if order and not panel else None
        return cls(columns, sorted(set(map(int, differences))), sequence, level)

    @property
    def is_panel(self) -> bool:
        return isinstance(self.columns[0].test, PanelTest)

    def specify(self, seasons: Seasons, gaps: Gaps) -> Specification:
        """The terms beside the trend, which are refused if a test does not allow for them."""
        for column in self.columns:
            column.test.check_supports(seasons=seasons)
        return Specification(seasons=seasons, gaps=gaps)

    def table(self, names: Sequence[Any], cases: Sequence[Case], rng: Any) -> UnitRootTable:
        """The table of these series."""
        if repeated := [name for name, count in Counter(names).items() if count > 1]:
            raise InputError(f"two series are named {repeated[0]!r}; give each its own name")
        seed = as_seed(rng)
        case_of = dict(zip(names, cases, strict=True))

        def record_of(name: Any, differences: int, column: TestColumn) -> Record:
            sample = _sample(case_of[name], differences, column.trend or column.test.trends[0])
            (record,) = run(column.test, *sample, seed).records()
            return record

        entries = self._entries(names, record_of)
        return UnitRootTable(entries, *self._orders(names, cases, seed), self.level)

    def table_of_panels(
        self, variables: Sequence[Any], names: Sequence[Any], cases: Sequence[Case], rng: Any
    ) -> UnitRootTable:
        """The series that have the same one of `variables` are the members of one panel."""
        seed = as_seed(rng)
        members = defaultdict(list)
        for variable, name, case in zip(variables, names, cases, strict=True):
            members[variable].append((name, case))
        warnings = {}

        def record_of(variable: Any, differences: int, column: TestColumn) -> Record:
            result = _panel_result(members[variable], differences, column, seed)
            if differences == self.differences[0]:  # the later rows would only repeat them
                warnings[variable, column] = result.warnings
            (record,) = result.records()
            return record

        entries = self._entries(list(members), record_of)
        in_order = [
            (variable, text)
            for variable in members
            for column in self.columns
            for text in warnings.get((variable, column), ())
        ]
        return UnitRootTable(entries, {}, list(dict.fromkeys(in_order)), self.level)

    def _entries(
        self, names: Sequence[Any], record_of: Callable[[Any, int, TestColumn], Record]
    ) -> list[TableEntry]:
        """Row by row. Each core takes a column, whose series share their simulations."""
        if not names:
            raise InputError("there is no series to test")

        def entry(name: Any, differences: int, column: TestColumn) -> TableEntry:
            try:
                return TableEntry(name, differences, column, record_of(name, differences, column))
            except InputError as error:
                return TableEntry(name, differences, column, error)

        def entries_of(column: TestColumn) -> list[TableEntry]:
            return [entry(name, count, column) for name in names for count in self.differences]

        by_column = in_threads(entries_of, progress(self.columns, "tests"), cores())
        return [entry for row in zip(*by_column, strict=True) for entry in row]

    def _orders(
        self, names: Sequence[Any], cases: Sequence[Case], seed: int
    ) -> tuple[dict[Any, str | None], list[tuple[Any, str]]]:
        """The order of each series in words, and the warnings that bear on those orders."""
        if self.order is None:
            return {}, []
        with_open_trend = [Case(y, replace(terms, trend="auto")) for y, terms in cases]
        orders: dict[Any, str | None] = dict.fromkeys(names)
        warnings = []
        for name, result in zip(names, run_many(self.order, with_open_trend, seed), strict=True):
            if isinstance(result, IntegrationOrder):
                orders[name] = result.order_text
                warnings += [(name, warning) for warning in result.warnings]
        return orders, warnings


def _as_list(name: str, given: Any) -> list[Any]:
    is_several = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
    items = list(given) if is_several else [given]
    if not items:
        raise InputError(f"{name} is empty")
    return items


def _as_mapping(named: Any) -> dict[str, Any]:
    return dict(named) if isinstance(named, Mapping) else {"name": named}


def _without_rule(named: Any) -> dict[str, Any]:
    """A test without the options that need a rule for the lags, which the table may yet give."""
    options = _as_mapping(named)
    return {key: options[key] for key in options if key not in RULE_OPTIONS}


def _with_table_options(
    find: Callable[[Any], UnitRootTest], named: Any, given: dict[str, Any]
) -> UnitRootTest:
    """The test, with those of the table's options that it can take and has not been given."""
    own = _as_mapping(named)
    plain = find(_without_rule(named))
    if plain.null == "seasonal unit root":
        raise InputError(f"the {plain.name} test has another null, a {plain.null}; run it alone")

    options = {}
    if "replications" in given:
        options["replications"] = given["replications"]
    if "like" in given and has_test(given["like"], plain):
        options["like"] = given["like"]
    takes_a_method = len(plain.methods) > 1 and plain.null != "stationary"
    if "method" in given and takes_a_method:
        options["method"] = given["method"]

    if isinstance(own["name"], UnitRootTest):  # an object has its lags
        return find(options | own)
    keeps_its_default = "like" in options | own or (plain.is_own and not has_whole_lags(plain))
    lags = given.get("lags", None if keeps_its_default else "auto")
    is_a_bandwidth = not isinstance(lags, str) and "bandwidth" in plain.option_names()
    if lags is not None and (plain.takes_lags or (is_a_bandwidth and "bandwidth" not in own)):
        options["lags"] = lags
    return find(options | own)


def _labels(named: list[Any], tests: list[UnitRootTest]) -> list[str]:
    """Each test's name. Tests that share one are told apart by their options, or by a number."""
    counts = Counter(test.name for test in tests)
    labels: list[str] = []
    for given, test in zip(named, tests, strict=True):
        label = test.name
        if counts[label] > 1 and isinstance(given, str):
            label = given
        elif counts[label] > 1 and isinstance(given, Mapping) and len(given) > 1:
            options = (f"{key}={value}" for key, value in given.items() if key != "name")
            label += f"({', '.join(options)})"
        labels.append(f"{label} {len(labels) + 1}" if label in labels else label)
    return labels


def _trends_of(test: UnitRootTest, trends: list[str]) -> Sequence[str | None]:
    if "trend" in test.chooses:
        return [None]
    taken = [trend for trend in trends if trend in test.trends]
    if not taken:
        raise InputError(f"the {test.name} test needs the trend {' or '.join(test.trends)}")
    return taken


def _sample(case: Case, differences: int, trend: Any) -> Sample:
    """A series, differenced in the order of its dates, with this trend in what is left."""
    sample = replace(case.specification, trend=trend).resolve(case.y)
    for _ in range(differences):
        series, terms = differenced(sample)
        sample = Sample(series, replace(terms, trend=trend))
    if differences:
        _check_differences(sample)
    return sample


def _panel_result(
    members: list[tuple[Any, Case]], differences: int, column: TestColumn, seed: int
) -> PanelTestResult:
    names, cases = zip(*members, strict=True)
    specification = column.test.specify(column.trend, gaps=cases[0].specification.gaps)
    series = [_member_differences(case, differences) if differences else case.y for case in cases]
    return run_panel(cast(PanelTest, column.test), names, series, specification, seed)


def _member_differences(case: Case, differences: int) -> Any:
    """A pandas Series with each difference at its later date, or why there is none."""
    import pandas as pd

    try:
        series, _ = _sample(case, differences, "c")
    except InputError as error:
        return error
    index = series.rows if series.index is None else series.index
    return pd.Series(series.scale * series.values, index)


def _check_differences(sample: Sample) -> None:
    if sample.terms.nobs < MIN_NOBS:
        raise InputError(f"a test needs {MIN_NOBS} differences, and there are {sample.terms.nobs}")
    check_terms(sample.terms)
