"""Where a study's size was adjusted, in words."""

from collections import defaultdict
from typing import Any

from mlroot.experiments.exhibits import names
from mlroot.experiments.study import Study
from mlroot.simulation.processes.base import Process
from mlroot.support.settings import fingerprint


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
