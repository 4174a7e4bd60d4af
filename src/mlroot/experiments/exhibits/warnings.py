"""What the reader of a study's results should be warned of."""

import pandas as pd

from mlroot.experiments.entry import Entry
from mlroot.experiments.exhibits import names
from mlroot.experiments.exhibits.results import ADJUSTED, ALTERNATIVE, with_context
from mlroot.experiments.study import Study

_STANDARD_ERRORS = 2  # by which a power has to fall short of the level


def study_warnings(study: Study, power: pd.DataFrame) -> list[str]:
    """Every warning about these results."""
    rows = with_context(study, power)
    failures = failure_warning(study, rows)
    return [*([failures] if failures else []), *design_warnings(study, rows, remedies=True)]


def design_warnings(study: Study, rows: pd.DataFrame, remedies: bool = False) -> list[str]:
    """Where the rates are not what they seem. `rows` are results `with_context`."""
    warnings = study.notes()
    if tests := _too_coarse_to_adjust(rows):
        warnings.append(
            f"Under the null, {', '.join(tests)} gives so many series the same value that no "
            "critical value has nearly the nominal size, so the size adjustment is left out. "
            "Return a statistic or a p-value with finer steps."
        )
    for entry in study.tests:
        if remedy := _remedy_if_reversed(entry, rows):
            warning = (
                f"{entry.title()} rejects less often under the alternatives than under its null, "
                "so its size-adjusted power means nothing."
            )
            warnings.append(f"{warning} {remedy}" if remedies else warning)
    return warnings


def failure_warning(study: Study, rows: pd.DataFrame) -> str:
    """Empty if no replication failed."""
    if not (rows["failed"] > 0).any():
        return ""
    worst = rows.loc[rows["failed"].idxmax()]
    keys = [key for key in ("test", "innovation", "nobs", "rho") if key in rows]
    cell = names.joined([names.setting_text(study, key, worst[key]) for key in keys])
    return (
        f"Some replications overflowed or were degenerate, at worst {worst['failed']} of "
        f"{worst['replications']} ({cell}). "
        "The column 'failed' counts them; rates are among the rest."
    )


def _too_coarse_to_adjust(rows: pd.DataFrame) -> list[str]:
    """The tests with no adjusted rate, though they have a null and enough valid replications."""
    valid = rows["replications"] - rows["failed"]
    has_enough = (valid + 1) * rows["nominal_pct"] >= 100
    is_left_out = rows["adjustable"] & has_enough & rows[ADJUSTED.column].isna()
    return list(rows.loc[is_left_out, "test"].unique())


def _remedy_if_reversed(entry: Entry, rows: pd.DataFrame) -> str:
    """What to try if a user's test, whose direction was not stated, has less power than size."""
    stated = entry.model_fields_set
    name = entry.short_name
    remedies = []
    if entry.returns == "statistic" and "tail" not in stated:
        remedies.append("If its high values reject, give it the key tail: right.")
    if "null_hypothesis" not in stated:
        remedies.append(
            "If its null is stationarity, list it as "
            f"{{name: {name}, null_hypothesis: stationarity}}."
        )
    if entry.is_function and _has_less_power_than_size(rows[rows["test"] == entry.title()]):
        return " ".join(remedies)
    return ""


def _has_less_power_than_size(rows: pd.DataFrame) -> bool:
    rows = rows[rows["hypothesis"] == ALTERNATIVE]
    if "rho" in rows:  # a sound test may have no power against an explosive root
        is_explosive = rows["rho"].abs() > 1
        rows = rows[~is_explosive]
    highest_power = rows[ADJUSTED.column] + _STANDARD_ERRORS * rows[ADJUSTED.error]
    return bool(highest_power.mean() < rows["nominal_pct"].min())
