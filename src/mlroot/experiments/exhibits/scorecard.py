"""A study of named cases, summed up as each test's mean excess size and mean power."""

import pandas as pd

from mlroot.experiments.exhibits.results import ALTERNATIVE, NULL, with_context
from mlroot.experiments.study import Study


def is_scorecard(study: Study) -> bool:
    """Whether the study sets named cases with a unit root against named cases without."""
    if not study.cases:
        return False
    rows = _of_unit_root_tests(study.rows())
    has_pure_cases = (rows.groupby("case")["hypothesis"].nunique() == 1).all()
    return bool(has_pure_cases) and set(rows["hypothesis"]) == {NULL, ALTERNATIVE}


def scorecard(study: Study, power: pd.DataFrame) -> pd.DataFrame:
    """For each test of a unit root, the means over the cells of its excess size and its power.

    A cell's excess size is max(0, size - nominal level). Cells may share their shocks, so each
    standard error is an upper bound: the mean of the cells' own.
    """
    rows = _of_unit_root_tests(with_context(study, power))
    rows = rows.assign(excess=(rows["power_pct"] - rows["nominal_pct"]).clip(lower=0))
    under_null = rows[rows["hypothesis"] == NULL].groupby("test")
    under_alternative = rows[rows["hypothesis"] == ALTERNATIVE].groupby("test")
    means = pd.DataFrame(
        {
            "excess_size_pct": under_null["excess"].mean(),
            "excess_size_se_pct": under_null["se_pct"].mean(),
            "power_pct": under_alternative["power_pct"].mean(),
            "se_pct": under_alternative["se_pct"].mean(),
            "cells": rows.groupby("test")["power_pct"].count(),
        }
    )
    return means.reindex(rows["test"].unique()).rename_axis("test").reset_index()


def _of_unit_root_tests(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["null"] == "unit root"]
