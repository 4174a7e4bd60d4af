"""Outcomes for programs: `--json` and `--csv`."""

import csv
import json
import math
import sys
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from mlroot import IntegrationOrder, MLETestResult
from mlroot.cli.command import Command
from mlroot.cli.outcome import Outcome
from mlroot.files.extraction.series import FileSeries
from mlroot.sample.series import label_text

_FROM_RESULT = ("nobs", "stat", "pvalue", "rho", "lags", "trend", "statistic", "method")
_FROM_STEP = ("nobs", "stat", "pvalue", "qvalue", "lags")  # in the CSV, for each difference

Record = dict[str, Any]


def write(outcomes: list[Outcome | FileSeries], command: Command) -> None:
    found = [_finite(_record(outcome, command)) for outcome in outcomes]
    if command.form == "json":
        write_json(found)
    else:
        # The first columns are there even when every series fails, for the script that reads them.
        write_csv(list(map(_flat, found)), ["series", *_FROM_RESULT])


def write_json(value: Any) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def write_csv(rows: list[Record], first: Sequence[str] = ()) -> None:
    names = dict.fromkeys([*first, *(name for row in rows for name in row)])
    names.pop("error", None)
    writer = csv.DictWriter(sys.stdout, [*names, "error"], lineterminator="\n")
    writer.writeheader()
    writer.writerows({name: _inert(value) for name, value in row.items()} for row in rows)


def _record(outcome: Outcome | FileSeries, command: Command) -> Record:
    """An order is given with the test of the levels, if the sequence came so far."""
    if isinstance(outcome, FileSeries):
        return {"series": outcome.name, "error": outcome.error}
    series, result, levels = outcome.series, outcome.result, outcome.tests.get(0)
    record = {
        "series": series.name,
        **{name: getattr(levels, name, None) for name in _FROM_RESULT},
        "nobs": result.nobs,
        "transform": series.transform,
        **dict(zip(("start", "end"), series.ends, strict=True)),
        "critical_values": levels.critical_values if levels else {},
        "warnings": list(result.warnings),
        **_on_request(levels, command),
    }
    if isinstance(result, IntegrationOrder):
        record["order"] = result.order
        record["steps"] = result.steps.to_dict("records")
    if outcome.persistence:
        record["interval"] = asdict(outcome.persistence)
    if outcome.comparison:
        record["comparison"] = outcome.comparison.table.to_dict("records")
        record["conclusion"] = outcome.comparison.conclusion
    return record


def _on_request(test: MLETestResult | None, command: Command) -> Record:
    record: Record = {}
    if command.options.seasons or command.seasons_from_dates:
        record["seasons"] = test and test.seasons
    if command.options.breaks:
        record["breaks"] = list(map(label_text, test.breaks)) if test else []
    if command.adjust:
        record["qvalue"] = test and test.qvalue
        record["reject"] = test and test.rejects(command.options.level)
    return record


def _finite(value: Any) -> Any:
    """JSON has no word for an infinite or absent number but null, and CSV none but a blank."""
    if isinstance(value, dict):
        return {name: _finite(each) for name, each in value.items()}
    if isinstance(value, list):
        return list(map(_finite, value))
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _flat(record: Record) -> Record:
    for level, value in record.pop("critical_values", {}).items():
        record[f"critical_{level.rstrip('%')}"] = value
    for name, value in record.pop("interval", {}).items():
        record[f"interval_{name}"] = value
    for row in record.pop("comparison", []):
        prefix = row["test"].lower().replace("-", "")
        for name in ("lags", "stat", "pvalue", "critical_value", "reject"):
            record[f"{prefix}_{name}"] = row[name]
    for step in reversed(record.pop("steps", [])):
        if count := step["differences"]:
            record |= {f"{name}_{count}": step[name] for name in _FROM_STEP if name in step}
    if "breaks" in record:
        record["breaks"] = "; ".join(record["breaks"])
    record["warnings"] = " ".join(record.pop("warnings", []))
    return record


def _inert(value: Any) -> Any:
    """A leading apostrophe keeps a spreadsheet from running text as a formula."""
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else value
