"""Outcomes for programs: `--json` and `--csv`."""

import json
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from mlroot.cli.bubbles import episode_fields
from mlroot.cli.command import Command
from mlroot.cli.outcome import Failure, Outcome
from mlroot.report.bubble_result import BubbleResult
from mlroot.report.order_result import IntegrationOrder
from mlroot.report.records import Record
from mlroot.report.tables.csv import records_to_csv
from mlroot.report.wording import BREAK_DATE
from mlroot.sample.series import label_text

Fields = dict[str, Any]

OF_THE_MAIN_TEST = ("nobs", "stat", "pvalue", "rho", "lags", "trend", "statistic", "method")
_OF_A_COMPARED_TEST = ("lags", "stat", "pvalue", "critical_value", "reject")


def write(outcomes: list[Outcome | Failure], command: Command) -> None:
    """Print an object or a row for each series."""
    fields_of = _object if command.form == "json" else _row
    entries = []
    for outcome in outcomes:
        if isinstance(outcome, Failure):
            entries.append({"series": outcome.name, "error": outcome.error})
        else:
            entries.append(finite(fields_of(outcome, command)))
    if command.form == "json":
        write_json(entries)
    else:
        # The first columns are there even when every series fails, for the script that reads them.
        write_csv(entries, first=["series", *OF_THE_MAIN_TEST])


def write_json(value: Any) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def write_csv(rows: list[Fields], first: Sequence[str] = ()) -> None:
    """Print every column that any row has. The last is always `error`."""
    names = dict.fromkeys([*first, *(name for row in rows for name in row)])
    names.pop("error", None)
    print(records_to_csv(rows, [*names, "error"]), end="")


def _object(outcome: Outcome, command: Command) -> Fields:
    """A series in JSON, where lists and objects can nest."""
    result = outcome.result
    main = outcome.main_record
    fields = _leading_fields(outcome)
    fields["critical_values"] = main.critical_values if main else {}
    fields["warnings"] = list(result.warnings)
    fields |= _requested_fields(outcome, command)
    fields |= outcome.findings
    if isinstance(result, IntegrationOrder):
        fields["orders"] = list(result.orders)  # in place of their words
        fields["steps"] = result.steps.to_dict("records")
    elif isinstance(result, BubbleResult):
        fields["episodes"] = episode_fields(result)  # in place of their number
    elif len(result.records()) > 1:
        fields["hypotheses"] = [_hypothesis(record, command) for record in result.records()]
    if outcome.persistence:
        fields["interval"] = asdict(outcome.persistence)
    if outcome.comparison:
        fields["comparison"] = outcome.comparison.table.to_dict("records")
        fields["conclusion"] = outcome.comparison.conclusion
    return fields


def _row(outcome: Outcome, command: Command) -> Fields:
    """A series in CSV, where everything is a column."""
    main = outcome.main_record
    fields = _leading_fields(outcome)
    fields |= _requested_fields(outcome, command)
    fields |= outcome.findings
    if outcome.comparison:
        fields["conclusion"] = outcome.comparison.conclusion
    if main:
        for level, value in main.critical_values.items():
            fields[f"critical_{level.removesuffix('%')}"] = value
    if outcome.persistence:
        for name, value in asdict(outcome.persistence).items():
            fields[f"interval_{name}"] = value
    if outcome.comparison:
        fields |= _comparison_columns(outcome.comparison.table.to_dict("records"))
    for record in _further_records(outcome):
        for name, value in _figures(record).items():
            fields[name + record.suffix] = value
    fields["warnings"] = " ".join(outcome.result.warnings)
    return {name: _as_cell(value) for name, value in fields.items()}


def _leading_fields(outcome: Outcome) -> Fields:
    """The series, and its main test if that was made."""
    main = outcome.main_record
    start, end = outcome.series.ends
    return {
        "series": outcome.series.name,
        **{name: getattr(main, name, None) for name in OF_THE_MAIN_TEST},
        "nobs": outcome.result.nobs,
        "transform": outcome.series.transform,
        "start": start,
        "end": end,
    }


def _requested_fields(outcome: Outcome, command: Command) -> Fields:
    """Those that only a flag brings, or only some tests."""
    main = outcome.main_record
    fields: Fields = {}
    if command.specification.seasons:
        fields["seasons"] = main.seasons if main else None
        if isinstance(outcome.result, IntegrationOrder) and outcome.result.seasonal:
            fields["seasons"] = outcome.result.seasonal.seasons  # a seasonal difference has none
    if command.specification.breaks or (main and main.breaks):
        fields["breaks"] = [label_text(date) for date in main.breaks] if main else []
        fields["breaks_are"] = BREAK_DATE
    if command.adjust:
        fields["qvalue"] = main.qvalue if main else None
        fields["reject"] = main.rejects(command.level) if main else None
    if main:
        fields |= {f"estimate_{name}": value for name, value in main.estimates.items()}
    return fields


def _further_records(outcome: Outcome) -> list[Record]:
    """All but the main one. Differences are tested from the top down, and listed from the first."""
    records = [record for record in outcome.result.records() if record.suffix]
    if isinstance(outcome.result, IntegrationOrder):
        records.reverse()
    return records


def _figures(record: Record) -> Fields:
    figures = {"nobs": record.nobs, "stat": record.stat, "pvalue": record.pvalue}
    if record.qvalue is not None:
        figures["qvalue"] = record.qvalue
    return figures | {"lags": record.lags}


def _hypothesis(record: Record, command: Command) -> Fields:
    return {
        "hypothesis": record.part,
        **_figures(record),
        "critical_values": record.critical_values,
        "reject": record.rejects(command.level),
    }


def _comparison_columns(rows: list[Fields]) -> Fields:
    """Such as dfgls_stat. A test that comes a second time is numbered, as in adf2_stat."""
    fields = {}
    occurrences: Counter[str] = Counter()
    for row in rows:
        prefix = row["test"].lower().replace("-", "")
        occurrences[prefix] += 1
        if occurrences[prefix] > 1:
            prefix += str(occurrences[prefix])
        for name in _OF_A_COMPARED_TEST:
            fields[f"{prefix}_{name}"] = row[name]
    return fields


def _as_cell(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return "; ".join(str(item) for item in value)
    return value


def finite(value: Any) -> Any:
    """JSON has no word for an infinite or absent number but null, and CSV none but a blank."""
    if isinstance(value, dict):
        return {name: finite(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [finite(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value
