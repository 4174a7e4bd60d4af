"""A study's design in words, and what its reader should be warned of."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from mlroot.experiments.contenders import find_test
from mlroot.experiments.keys import Entry, Grid, Testing
from mlroot.experiments.study import Study
from mlroot.simulation.innovations import Law
from mlroot.support import plugins
from mlroot.support.settings import brief

_ALWAYS = ("start", "trend", "level", "lags", "replications")
_WITH = {"shift_at": ("shift", "bend", "breaks"), "missing_at": ("missing",)}
_WITH |= {"gaps": ("missing",), "break_in": ("breaks",)}
_NAMES = {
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
_TRENDS = {"n": "none", "c": "constant", "ct": "linear"}
_LISTED = 6  # values, beyond which the table has to say


def design_in_words(study: Study) -> str:
    """All that the rows do not show, defaults included."""
    grids = study.grids()
    laws = _each(law_in_words(law, study.vary) for grid in grids for law in grid.innovations)
    parts = ["Errors: " + ("by case" if study.cases and len(laws) > _LISTED else "; ".join(laws))]
    parts += [f"{key}: {_listed(study, key)}" for key in study.vary if key not in _NAMES]
    parts += [f"{name}: {_listed(study, key)}" for key, name in _NAMES.items() if _used(study, key)]
    if tests := "; ".join(filter(None, (_test_in_words(entry, study) for entry in study.tests))):
        parts.append(f"Among the tests: {tests}")
    if quoted := _each(name for case in study.cases for name in case.quoted):
        parts.append(f"Quoted, and not computed here: {', '.join(quoted)}")
    return ". ".join(parts) + "."


def law_in_words(law: Law, swept: Iterable[str] = ()) -> str:
    words = law.name(defaults=True, without=list(swept))
    return f"{law.label} = {words}" if law.label else words


def _values(study: Study, key: str) -> list[Any]:
    return study.vary.get(key) or [getattr(grid, key) for grid in study.grids()]


def _used(study: Study, key: str) -> bool:
    if key in _ALWAYS or key in study.vary:
        return True
    if key == "resamples":
        trials = (trial for cell in study.cells() for _, trial in cell.tests)
        return any(trial.test().resamples(trial.design) for trial in trials)
    return any(
        _differs(study, each)
        or any(each in entry.given(Testing) for entry in study.tests if each != key)
        for each in _WITH.get(key, (key,))
    )


def _listed(study: Study, key: str) -> str:
    heard = (key not in (*e.given(Testing), *find_test(e.name).ignores) for e in study.tests)
    if key in Testing.model_fields and key not in study.vary and not any(heard):
        return "by test"
    words = _each(_value_in_words(key, value) for value in _values(study, key))
    if len(words) > _LISTED:
        words = [words[0], words[1], "...", words[-1]]
    if len(words) > 1 and key not in study.vary:
        return " or ".join(words) + ", by case"
    return ", ".join(words)


def _value_in_words(key: str, value: Any) -> str:
    if key in ("level", "interval") and value:
        return f"{100 * value:.6g}%"
    if key == "break_in" and value != "level":
        return f"{value} (with a linear trend)"
    if key == "replications":
        return f"{value:,}"
    return _TRENDS[value] if key == "trend" else brief(value)


def _test_in_words(entry: Entry, study: Study) -> str:
    """Empty for a test that its name and the design describe."""
    test, facts = find_test(entry.name), []
    if entry.title() != entry.described():
        facts.append(f"is {entry.described()}")
    withheld = [
        key for key in (*dict(test.untold), *test.ignores) if key not in entry.given(Testing)
    ]
    facts += [test.about] if test.about else []
    told = [key for key in _NAMES if key in dict(test.untold) or _differs(study, key)]
    if unheard := [key for key in withheld if key in told and key != "resamples"]:
        facts.append(f"is not told the {' or '.join(unheard)}")
    if entry.replications and entry.replications < max(_values(study, "replications")):
        facts.append(f"sees the first {entry.replications:,} series")
    if entry.null_hypothesis == "stationarity":
        facts.append("rejects stationarity, with its size adjusted at rho = 0")
    return f"{entry.title()} {', and '.join(facts)}" if facts else ""


def _differs(study: Study, key: str) -> bool:
    return any(value != Grid.model_fields[key].default for value in _values(study, key))


def _each(words: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(words))


def cautions(study: Study, power: pd.DataFrame) -> list[str]:
    found = [failure_note(power)]
    for entry in study.tests:
        if plugins.is_plugin(entry.name) and "null_hypothesis" not in entry.model_fields_set:
            rows = power[(power["test"] == entry.title()) & (power["rho"].abs() < 1)]
            level = entry.given(Testing).get("level", min(_values(study, "level")))
            if (rows["adjusted_pct"] + 2 * rows["adjusted_se_pct"]).mean() < 100 * level:
                found.append(
                    f"{entry.title()} rejects stationary series less often than unit roots, so its "
                    "size-adjusted power means nothing. If its null is stationarity, list it as "
                    f"{{name: {plugins.name_of(entry.name)}, null_hypothesis: stationarity}}."
                )
    return list(filter(None, found))


def failure_note(power: pd.DataFrame) -> str:
    """Empty if no replication failed."""
    failed = power[power["failed"] > 0]
    if failed.empty:
        return ""
    worst = failed.loc[failed["failed"].idxmax()]
    return (
        f"Some replications overflowed or were degenerate, at worst {worst['failed']} of "
        f"{worst['replications']} ({worst['test']}, {worst['innovation']}, n = {worst['nobs']}, "
        f"rho = {worst['rho']:g}). The column 'failed' counts them; rates are among the rest."
    )
