"""What the reader of a study's results should be warned of."""

import pandas as pd

from mlroot.experiments.entry import Entry
from mlroot.experiments.exhibits import names
from mlroot.experiments.exhibits.results import ADJUSTED, ALTERNATIVE, with_context
from mlroot.experiments.study import Study
from mlroot.support import plugins

_STANDARD_ERRORS = 2  # by which a power has to fall short of the level


def study_warnings(study: Study, power: pd.DataFrame) -> list[str]:
    """Every warning about these results."""
    rows = with_context(study, power)
    failures = failure_warning(study, rows)
    return [*([failures] if failures else []), *design_warnings(study, rows)]


def design_warnings(study: Study, rows: pd.DataFrame) -> list[str]:
    """Where the rates are not what they seem. `rows` are results `with_context`."""
    warnings = study.notes()
    for entry in study.tests:
        if _seems_to_test_the_other_way(entry, rows):
            warnings.append(
                f"{entry.title()} rejects stationary series less often than unit roots, so its "
                "size-adjusted power means nothing. If its null is stationarity, list it as "
                f"{{name: {plugins.name_of(entry.name)}, null_hypothesis: stationarity}}."
            )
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


def _seems_to_test_the_other_way(entry: Entry, rows: pd.DataFrame) -> bool:
    """Whether a user's test, whose null was not stated, has less power than size."""
    if not plugins.is_plugin(entry.name) or "null_hypothesis" in entry.model_fields_set:
        return False
    own = rows[(rows["test"] == entry.title()) & (rows["hypothesis"] == ALTERNATIVE)]
    if "rho" in own:  # a left-tailed test has no power against an explosive root either
        own = own[~(own["rho"].abs() >= 1)]
    highest_power = own[ADJUSTED.column] + _STANDARD_ERRORS * own[ADJUSTED.error]
    return bool(highest_power.mean() < own["nominal_pct"].min())
