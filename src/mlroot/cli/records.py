"""Outcomes for programs: `--json` and `--csv`."""

import csv
import json
import math
from dataclasses import asdict
from typing import Any, TextIO

from mlroot.cli.outcome import Outcome

_FROM_RESULT = ("nobs", "stat", "pvalue", "rho", "lags", "trend", "statistic", "method")


def write_json(outcomes: list[Outcome], stream: TextIO) -> None:
    print(json.dumps(list(map(_record, outcomes)), indent=2, allow_nan=False), file=stream)


def write_csv(outcomes: list[Outcome], stream: TextIO) -> None:
    rows = [_flat(_record(outcome)) for outcome in outcomes]
    # The first columns are there even when every series fails, for the script that reads them.
    names = dict.fromkeys(["series", *_FROM_RESULT, *(name for row in rows for name in row)])
    names.pop("error", None)
    writer = csv.DictWriter(stream, [*names, "error"], lineterminator="\n")
    writer.writeheader()
    writer.writerows({name: _inert(value) for name, value in row.items()} for row in rows)


def _record(outcome: Outcome) -> dict[str, Any]:
    result = outcome.result
    if result is None:
        return {"series": outcome.name, "error": outcome.error}
    record = {
        "series": outcome.name,
        **{name: getattr(result, name) for name in _FROM_RESULT},
        **{name: getattr(outcome, name) for name in ("transform", "start", "end")},
        "critical_values": result.critical_values,
        "warnings": list(result.warnings),
    }
    if outcome.persistence:
        record["interval"] = asdict(outcome.persistence)
    if outcome.comparison:
        record["comparison"] = outcome.comparison.table.to_dict("records")
        record["conclusion"] = outcome.comparison.conclusion
    return _finite(record)


def _finite(value: Any) -> Any:
    """JSON has no word for an infinite or absent number but null, and CSV none but a blank."""
    if isinstance(value, dict):
        return {name: _finite(each) for name, each in value.items()}
    if isinstance(value, list):
        return list(map(_finite, value))
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    for level, value in record.pop("critical_values", {}).items():
        record[f"critical_{level.rstrip('%')}"] = value
    for name, value in record.pop("interval", {}).items():
        record[f"interval_{name}"] = value
    for row in record.pop("comparison", []):
        prefix = row["test"].lower().replace("-", "")
        for name in ("lags", "stat", "pvalue", "critical_value", "reject"):
            record[f"{prefix}_{name}"] = row[name]
    record["warnings"] = " ".join(record.pop("warnings", []))
    return record


def _inert(value: Any) -> Any:
    """A leading apostrophe keeps a spreadsheet from running text as a formula."""
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else value
