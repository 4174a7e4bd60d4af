"""A study's design in words: all that the rows of its tables do not show."""

from collections.abc import Iterable
from typing import Any

from mlroot.experiments.entry import Entry
from mlroot.experiments.exhibits import names
from mlroot.experiments.keys import Grid, Testing
from mlroot.experiments.study import Study
from mlroot.report.tables import Column, Table
from mlroot.simulation.innovations import Law
from mlroot.support.settings import brief

# The keys that are stated, in this order.
_HEADINGS = {
    "start": "Start",
    "drift": "Drift",
    "pattern": "Seasonal pattern",
    "shift": "Level shift",
    "bend": "Change of slope",
    "shift_at": "Share of the sample before the break",
    "missing": "Values missing in a block",
    "missing_at": "Share before the block",
    "trend": "Trend",
    "seasons": "Seasons allowed for",
    "breaks": "Break date",
    "break_in": "Break in",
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
    "missing_at": ("missing",),
    "gaps": ("missing",),
    "break_in": ("breaks",),
}
_IN_EVERY_TABLE = ("lengths", "rho", "local_to_unity", "innovations")
_MOST_LISTED = 6  # values; past that, the tables have to say


def design_in_words(study: Study, laws: bool = True) -> str:
    """A sentence for each key that bears on the results, defaults included.

    With `laws=False` the laws of the errors are left for the caller to state.
    """
    sentences = [f"Errors: {_laws(study)}"] if laws else []
    for key in study.vary:
        if key not in _HEADINGS:
            sentences.append(f"{names.key_name(study, key)}: {_values_in_words(study, key)}")
    for key, heading in _HEADINGS.items():
        if _bears_on_results(study, key):
            sentences.append(f"{heading}: {_values_in_words(study, key)}")
    tests = [words for entry in study.tests if (words := _test_in_words(study, entry))]
    if tests:
        sentences.append(f"Among the tests: {'; '.join(tests)}")
    quoted = _distinct(name for case in study.cases for name in case.quoted)
    if quoted:
        sentences.append(f"Quoted, and not computed here: {', '.join(quoted)}")
    return ". ".join(sentences) + "."


def cases_table(study: Study) -> Table:
    """What each case of the study is: a row for each of its laws."""
    labels, laws, own_keys = [], [], []
    for case in study.cases:
        own = {key: value for key, value in case.given(Grid).items() if key not in _IN_EVERY_TABLE}
        for law in study.grid_of(case).innovations:
            labels.append(case.label)
            laws.append(_law_in_words(study, law))
            own_keys.append(", ".join(f"{key}={brief(value)}" for key, value in own.items()))
    columns = [
        Column(names.key_name(study, "case"), labels, is_text=True),
        Column(names.key_name(study, "innovation"), laws, is_text=True),
        Column("other keys of its own", own_keys, is_text=True),
    ]
    return Table("The cases", columns)


def values_of(study: Study, key: str) -> list[Any]:
    """Those of the sweep, or else the value in each case."""
    return study.vary.get(key) or [getattr(grid, key) for grid in study.grids()]


def _laws(study: Study) -> str:
    grids = study.grids()
    laws = _distinct(_law_in_words(study, law) for grid in grids for law in grid.innovations)
    if study.cases and len(laws) > _MOST_LISTED:
        return "by case"
    return "; ".join(laws)


def _law_in_words(study: Study, law: Law) -> str:
    words = law.name(defaults=True, without=list(study.vary))
    return f"{law.label} = {words}" if law.label else words


def _bears_on_results(study: Study, key: str) -> bool:
    if key in _ALWAYS_STATED or key in study.vary:
        return True
    if key == "resamples":
        trials = (trial for cell in study.cells() for trial in cell.trials())
        return any(trial.setup.resamples for trial in trials)
    if key not in _DEPENDS_ON:
        return _is_set(study, key)
    set_by_a_test = {own for entry in study.tests for own in entry.given(Testing)}
    return any(_is_set(study, other) or other in set_by_a_test for other in _DEPENDS_ON[key])


def _is_set(study: Study, key: str) -> bool:
    """Whether it differs from its default anywhere."""
    default = Grid.model_fields[key].default
    return any(value != default for value in values_of(study, key))


def _values_in_words(study: Study, key: str) -> str:
    if key in Testing.model_fields and key not in study.vary:
        takers = [entry for entry in study.tests if _takes_the_studys(entry, key)]
        if not takers:
            return "by test"
    words = _distinct(_value_in_words(key, value) for value in values_of(study, key))
    if len(words) > _MOST_LISTED:
        words = [words[0], words[1], "...", words[-1]]
    if len(words) > 1 and key not in study.vary:
        return " or ".join(words) + ", by case"
    return ", ".join(words)


def _takes_the_studys(entry: Entry, key: str) -> bool:
    return key not in entry.given(Testing) and entry.hears(key)


def _value_in_words(key: str, value: Any) -> str:
    if key in ("level", "interval") and value:
        return f"{100 * value:.6g}%"
    if key == "break_in" and value != "level":
        return f"{value} (with a linear trend)"
    if key == "replications":
        return f"{value:,}"
    return names.value_text(key, value) or brief(value)


def _test_in_words(study: Study, entry: Entry) -> str:
    """Empty for a test that its name and the rest of the design describe."""
    facts = []
    if entry.title() != entry.described():
        facts.append(f"is {entry.described()}")
    if entry.about:
        facts.append(entry.about)
    withheld = [key for key in Testing.model_fields if not entry.hears(key) and _is_set(study, key)]
    if entry.told(study).trend == "auto" and "trend" not in withheld:
        withheld.insert(0, "trend")
    withheld = [key for key in withheld if key not in (*entry.given(Testing), "resamples")]
    if withheld:
        facts.append(f"is not told the {' or '.join(withheld)}")
    if entry.replications and entry.replications < max(values_of(study, "replications")):
        facts.append(f"sees the first {entry.replications:,} series")
    if entry.null == "stationary":
        facts.append("rejects stationarity, with its size adjusted at rho = 0")
    return f"{entry.title()} {', and '.join(facts)}" if facts else ""


def _distinct(words: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(words))
