"""What the tables and the figures both need to know of a study's results."""

from dataclasses import dataclass

import pandas as pd

from mlroot.experiments.study import Study

# The hypothesis of a row's test that its series satisfy: its rejections are a size or a power.
NULL = "null"
ALTERNATIVE = "alternative"

_C_DECIMALS = 8  # which drop the rounding error of rho
_LEAST_CURVE = 3  # points


@dataclass(frozen=True)
class Rate:
    """A column of percentages in the results, and that of their standard errors."""

    column: str
    error: str


REJECTIONS = Rate("power_pct", "se_pct")
ADJUSTED = Rate("adjusted_pct", "adjusted_se_pct")
COVERAGE = Rate("coverage_pct", "coverage_se_pct")


def with_context(study: Study, power: pd.DataFrame) -> pd.DataFrame:
    """The results, or some of their rows, with what the study knows of each.

    That is `hypothesis`, the `null` of its test, `nominal_pct`, and c = n (rho - 1) in a
    local-to-unity study. A study without rho loses that column.
    """
    known = study.rows().reindex(power.index)
    if not (known["nobs"] == power["nobs"]).all():
        raise ValueError("the rows must keep the index that they have in the study's results")
    rows = power.assign(**{column: known[column] for column in known})
    if "rho" in rows and rows["rho"].isna().all():
        return rows.drop(columns="rho")
    if any(grid.local_to_unity for grid in study.grids()):
        c = (rows["nobs"] * (rows["rho"] - 1)).round(_C_DECIMALS)
        rows["c"] = c + 0.0  # turns -0.0 into 0.0
    return rows


def what_is_measured(rows: pd.DataFrame) -> str:
    """The word Size or Power if it is true of every row, and otherwise Rejections."""
    measured = set(rows["hypothesis"])
    if measured == {NULL}:
        return "Size"
    if measured == {ALTERNATIVE}:
        return "Power"
    return "Rejections"


def has_adjusted_power(rows: pd.DataFrame) -> bool:
    """Whether the size was adjusted for any row that is not itself under the null."""
    if ADJUSTED.column not in rows:
        return False
    return bool(rows.loc[rows["hypothesis"] != NULL, ADJUSTED.column].notna().any())


def has_adjusted_sizes(rows: pd.DataFrame) -> bool:
    """Whether an adjusted rate is a size other than the level, as that of KPSS at rho = 0.9 is."""
    return bool(((rows["hypothesis"] == NULL) & rows["adjusted_elsewhere"]).any())


def root_columns(rows: pd.DataFrame, chosen: list[str]) -> list[str]:
    """The one column that tells the roots apart, or none if there are no roots.

    It is c in a local-to-unity study, unless rho is among the `chosen` columns.
    """
    if "c" in rows and "rho" not in chosen:
        return ["c"]
    return ["rho"] if "rho" in rows else []


def dimensions(study: Study, rows: pd.DataFrame, chosen: list[str]) -> dict[str, int]:
    """The columns that tell the cells apart, with the most values that each has in one case."""
    columns = ["innovation", *study.vary, "nobs", *root_columns(rows, chosen)]
    columns = list(dict.fromkeys(columns))
    if "case" not in rows:
        return rows[columns].nunique().to_dict()
    counts = rows.groupby("case")[columns].nunique().max()
    return {"case": rows["case"].nunique(), **counts.to_dict()}


def default_axis(study: Study, counts: dict[str, int]) -> str:
    """What goes along the axis: whatever makes a curve, and failing that, whatever differs."""
    longest_sweep_first = sorted(study.vary, key=lambda key: counts.get(key, 0), reverse=True)
    ordered = [*longest_sweep_first, "c", "rho", "nobs"]
    for column in ordered:
        if counts.get(column, 0) >= _LEAST_CURVE:
            return column
    for column in ("case", *ordered, "innovation"):
        if counts.get(column, 0) > 1:
            return column
    return "test"


def in_config_order(rows: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """Sorted by the columns, outermost first, with the values of each as the config lists them."""
    ranks = pd.DataFrame(index=rows.index)
    for depth in range(1, len(columns) + 1):
        ranks[depth] = rows.groupby(columns[:depth], sort=False, dropna=False).ngroup()
    return rows.loc[ranks.sort_values(list(ranks), kind="stable").index]
