"""A study's design in words: all that the rows of its tables do not show."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from mlroot.experiments.entry import Entry
from mlroot.experiments.exhibits import names
from mlroot.experiments.keys import CellGrid, Testing
from mlroot.experiments.study import Study
from mlroot.experiments.sweep import Target
from mlroot.report import descriptions
from mlroot.report.tables import Column, Table
from mlroot.simulation.processes.base import Process
from mlroot.support import plugins
from mlroot.support.settings import brief, fingerprint

# The keys that are stated, in this order.
_HEADINGS = {
    "null_at": "Null hypothesis at",
    "start": "Start",
    "start_at": "Date of the start",
    "drift": "Drift",
    "pattern": "Seasonal pattern",
    "shift": "Level shift",
    "bend": "Change of slope",
    "shift_at": "Share of the sample before the break",
    "outlier_rate": "Probability of an outlier",
    "outlier_at": "Share of the sample before each fixed outlier",
    "outlier_size": "Size of the outliers",
    "missing": "Values missing in a block",
    "missing_at": "Share before the block",
    "members": "Members",
    "loadings": "Loadings on a common factor",
    "rho_spread": "Spread of the members' roots",
    "stationary_share": "Share of the members that are stationary",
    "shortest_span": "Shortest member's share of the dates",
    "trend": "Trend",
    "seasons": "Seasons allowed for",
    "breaks": "Break date",
    "break_in": "Break in",
    "max_breaks": "Breaks searched for",
    "gaps": "Gaps",
    "level": "Level",
    "lags": "Lags",
    "resamples": "Resamples",
    "interval": "Confidence",
    "replications": "Replications",
}
_ALWAYS_STATED = ("start", "trend", "level", "lags", "replications")
# These keys matter only if one of some others is set.
_DEPENDS_ON = {
    "shift_at": ("shift", "bend", "breaks"),
    "outlier_size": ("outlier_rate", "outlier_at"),
    "missing_at": ("missing",),
    "gaps": ("missing",),
    "break_in": ("breaks", "max_breaks"),
}
# A case's values of these keys have columns of their own.
_STATED_APART = ("lengths", "rho", "local_to_unity", "innovations", "process")
_MOST_LISTED = 6  # values; past that, the tables have to say


def design_in_words(study: Study, laws: bool = True) -> str:
    """A sentence for each key that bears on the results, defaults included.

    With `laws=False` the laws of the errors are left for the caller to state.
    """
    sentences = []
    if _has_other_processes(study):
        sentences.append(f"Process: {_listed(study, _processes(study))}")
    if laws and _laws(study):
        sentences.append(f"Errors: {_listed(study, _laws(study))}")
        if moving_average := _moving_average(study):
            sentences.append(f"Moving average: {moving_average}")
    for key in study.vary:
        if key not in _HEADINGS:
            sentences.append(f"{names.heading(study, key)}: {_values_in_words(study, key)}")
    for key, heading in _HEADINGS.items():
        if _bears_on_results(study, key):
            sentences.append(f"{heading}: {_values_in_words(study, key)}")
    tests = [words for entry in study.tests if (words := _test_in_words(study, entry))]
    if tests:
        sentences.append(f"Among the tests: {'; '.join(tests)}")
    quoted = _distinct(name for case in study.cases for name in case.quoted)
    if quoted:
        sentences.append(f"Quoted, and not computed here: {', '.join(quoted)}")
    return names.for_readers(study)(". ".join(sentences) + ".")


def critical_values_in_words(study: Study, tests: Iterable[str]) -> str:
    """Where the critical value of each of these tests came from."""
    sources: dict[str, list[str]] = {label: [] for label in tests}
    for cell in study.cells():
        for analysis in cell.tests:
            if analysis.label in sources:
                sources[analysis.label].append(analysis.critical_value_source())
    tests_by_source = defaultdict(list)
    for label, of_the_test in sources.items():
        if of_the_test:  # a quoted figure has none
            tests_by_source[" or, by cell, ".join(_distinct(of_the_test))].append(label)
    clauses = [f"for {', '.join(labels)}, {source}" for source, labels in tests_by_source.items()]
    return f"Critical values: {'; '.join(clauses)}." if clauses else ""


def adjustment_in_words(study: Study) -> str:
    """At which parameters the size was adjusted, or nothing if no cell's was."""
    tests_at = defaultdict(list)
    for (test, _), settings in _null_settings(study).items():
        tests_at[", ".join(settings)].append(test)
    tests_at.pop("", None)
    tests_of_each = {point: ", ".join(dict.fromkeys(tests)) for point, tests in tests_at.items()}
    if not tests_of_each:
        return ""
    if len(set(tests_of_each.values())) == 1:
        return f"The size is adjusted at {' or at '.join(tests_of_each)}."
    clauses = [f"at {point} for {tests}" for point, tests in tests_of_each.items()]
    return f"The size is adjusted {'; '.join(clauses)}."


def _null_settings(study: Study) -> dict[tuple[str, Any], list[str]]:
    """By test and kind of process, what its null changes in every cell, such as "d = 1".

    A change in only some cells is a parameter that has no effect under the null, spelled anew.
    """
    settings: dict[tuple[str, Any], list[str]] = {}
    for cell in study.cells():
        process = cell.dgp.process
        for analysis in cell.tests:
            if analysis.null_dgp and cell.needs_null(analysis):
                changes = _changes(study, process, analysis.null_dgp.process)
                place = (analysis.label, process.kind)
                settings[place] = [text for text in settings.get(place, changes) if text in changes]
    return settings


def _changes(study: Study, process: Process, under_null: Process) -> list[str]:
    own = process.values()
    return [
        names.setting_text(study, key, value)
        for key, value in under_null.values().items()
        if fingerprint(value) != fingerprint(own.get(key))
        and key != "start"  # a walk from zero is spelled "stationary"
    ]


def cases_table(study: Study) -> Table:
    """What each case of the study is: a row for each of its laws."""
    labels = []
    processes = []
    laws = []
    own_keys = []
    for case, grid in zip(study.cases, study.grids(), strict=True):
        own = {
            key: value for key, value in case.given(CellGrid).items() if key not in _STATED_APART
        }
        for law in _laws_of(study, grid) or [""]:
            labels.append(case.label)
            processes.append(_process_of(study, grid) if _has_other_processes(study) else "")
            laws.append(law)
            own_keys.append(_settings(own | study.options_of(case)))
    columns = [
        Column(names.key_name(study, "case"), labels, is_text=True),
        Column("process", processes, is_text=True),
        Column(names.key_name(study, "innovation"), laws, is_text=True),
        Column("other keys of its own", own_keys, is_text=True),
    ]
    return Table("The cases", columns)


def _values_of(study: Study, key: str) -> list[Any]:
    """Those of the sweep, or else the value in each case that has a use for the key."""
    return study.vary.get(key) or [getattr(grid, key) for grid in study.grids() if grid.uses(key)]


def _has_other_processes(study: Study) -> bool:
    """Whether any is not the AR(1), which goes without saying."""
    return any(grid.process != CellGrid.model_fields["process"].default for grid in study.grids())


def _processes(study: Study) -> list[str]:
    return _distinct(_process_of(study, grid) for grid in study.grids())


def _process_of(study: Study, grid: CellGrid) -> str:
    words = grid.process.describe(without=study.sweep().parameters("process"))
    return _label_for_code(words, grid.process.label, plugins.name_of(grid.process.kind))


def _label_for_code(words: str, label: str | None, name: str) -> str:
    """A reader has none of the user's code, so Fourier = mine:wave(k=1) is Fourier (k=1)."""
    if not label or ":" not in name:
        return words
    parameters = words.removeprefix(f"{label} = {name}")
    return f"{label} {parameters}".rstrip()


def _laws(study: Study) -> list[str]:
    return _distinct(law for grid in study.grids() for law in _laws_of(study, grid))


def _laws_of(study: Study, grid: CellGrid) -> list[str]:
    """In words, without the swept parameters. A process that draws its own errors has none."""
    if not grid.uses("innovations"):
        return []
    swept = study.sweep().parameters("innovations")
    laws = []
    for law in grid.innovations:
        words = law.name(defaults=True, without=swept)
        if law.label:
            words = _label_for_code(f"{law.label} = {words}", law.label, plugins.name_of(law.kind))
        laws.append(words)
    return laws


def _listed(study: Study, texts: list[str]) -> str:
    if study.cases and len(texts) > _MOST_LISTED:
        return "by case"
    return "; ".join(texts)


def _moving_average(study: Study) -> str:
    """Its sign convention, if the errors have one, since authors differ."""
    for key, target in study.sweep().targets.items():
        if target == Target("innovations", "ma"):
            name = names.key_name(study, key)
            is_a_phrase = " " in name  # which cannot stand in a formula
            symbol = "\N{GREEK SMALL LETTER THETA}" if is_a_phrase else name
            return f"a(t) + {symbol} a(t\N{MINUS SIGN}1)"
    if any(law.ma for grid in study.grids() for law in grid.innovations):
        return "a(t) + ma a(t\N{MINUS SIGN}1)"
    return ""


def _settings(values: Mapping[str, Any]) -> str:
    return ", ".join(f"{key}={_nested(value)}" for key, value in values.items())


def _nested(value: Any) -> str:
    return f"({_settings(value)})" if isinstance(value, dict) else brief(value)


def _bears_on_results(study: Study, key: str) -> bool:
    if key in _ALWAYS_STATED or key in study.vary:
        return bool(_values_of(study, key))
    if key == "resamples":
        return any(analysis.resamples for cell in study.cells() for analysis in cell.tests)
    if key not in _DEPENDS_ON:
        return _is_set(study, key)
    set_by_a_test = {own for entry in study.tests for own in entry.given(Testing)}
    return any(_is_set(study, other) or other in set_by_a_test for other in _DEPENDS_ON[key])


def _is_set(study: Study, key: str) -> bool:
    """Whether it differs from its default anywhere."""
    default = CellGrid.model_fields[key].default
    return any(value != default for value in _values_of(study, key))


def _values_in_words(study: Study, key: str) -> str:
    if key in Testing.model_fields and key not in study.vary:
        takers = [entry for entry in study.tests if _takes_the_studys(entry, key)]
        if not takers:
            return "by test"
    words = _distinct(_value_in_words(study, key, value) for value in _values_of(study, key))
    if len(words) > _MOST_LISTED:
        text = f"{len(words)} values from {words[0]} to {words[-1]}"
    else:
        text = (", " if key in study.vary else " or ").join(words)
    if len(words) > 1 and key not in study.vary:
        text += ", by case"
    if key == "lags" and any(key in entry.given(Testing) for entry in study.tests):
        text += ", unless a test has its own"
    return text


def _takes_the_studys(entry: Entry, key: str) -> bool:
    return key not in entry.given(Testing) and entry.hears(key)


def _value_in_words(study: Study, key: str, value: Any) -> str:
    if key == "break_in" and value != "level":
        return f"{value} (with a linear trend)"
    if key == "null_at":
        settings = [f"{names.key_name(study, name)} = {_nested(value[name])}" for name in value]
        return ", ".join(settings) or "the process's own"
    if key == "loadings" and len(value) > 1:
        return f"uniform on {value[0]:g} to {value[1]:g}"
    if key == "replications":
        return f"{value:,}"
    return names.value_text(key, value) or brief(value)


def _test_in_words(study: Study, entry: Entry) -> str:
    """Empty for a test that its name and the rest of the design describe."""
    facts = []
    if entry.label and ":" in entry.short_name:  # the user's code, which a reader has not
        if options := entry.described().removeprefix(entry.short_name):
            facts.append(f"has {options[1:-1]}")
    elif entry.title() != entry.described():
        facts.append(f"is {entry.described()}")
    test = entry.estimator_at()
    if about := descriptions.about(test):
        facts.append(about)
    if default := descriptions.default_in_words(test):
        facts.append(default)
    if _keeps_its_own_lags(study, entry):
        facts.append(f"has its own default lags, {brief(entry.default_lags())}")
    if withheld := _withheld_keys(study, entry):
        facts.append(f"is not told the {' or '.join(withheld)}")
    if entry.replications and entry.replications < max(_values_of(study, "replications")):
        facts.append(f"sees the first {entry.replications:,} series")
    if test.null == "stationary":
        facts.append("has stationarity as its null")
    return f"{entry.title()} {', and '.join(facts)}" if facts else ""


def _keeps_its_own_lags(study: Study, entry: Entry) -> bool:
    """Whether it has lags in some case where nobody sets them, and the design says 0."""
    if "lags" in study.vary or not _takes_the_studys(entry, "lags"):
        return False
    is_left_open = any("lags" not in grid.given(Testing) for grid in study.grids())
    return is_left_open and entry.default_lags() != 0


def _withheld_keys(study: Study, entry: Entry) -> list[str]:
    """The keys of the design that a reader might take to hold for this test, and that do not."""
    withheld = []
    for key in Testing.model_fields:
        if entry.hears(key) or key in entry.given(Testing) or key == "resamples":
            continue
        finds_it_itself = key == "trend" and entry.testing(study).trend == "auto"
        if finds_it_itself or _is_set(study, key):
            withheld.append(key)
    return withheld


def _distinct(words: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(words))
