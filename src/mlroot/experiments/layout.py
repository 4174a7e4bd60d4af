"""What the tables and the figures both need to know of a study's results."""

import pandas as pd

from mlroot.experiments.study import Study

ERRORS = {"power_pct": "se_pct", "adjusted_pct": "adjusted_se_pct"}
ERRORS["coverage_pct"] = "coverage_se_pct"


def with_context(study: Study, power: pd.DataFrame) -> pd.DataFrame:
    """Adds c for a local-to-unity study, each row's `nominal_pct`, and whether it `is_size`."""
    own = {entry.title(): entry.level for entry in study.tests if "level" in entry.model_fields_set}
    level = power.get("level", study.level) if "level" in study.vary else study.level
    if study.cases and "level" not in study.vary:
        level = power["case"].map({case.label: study.grid_of(case).level for case in study.cases})
    stationary = [entry.title() for entry in study.tests if entry.null_hypothesis != "unit root"]
    power = power.assign(
        nominal_pct=100 * power["test"].map(own).astype(float).fillna(level),
        is_size=(power["rho"] == 1) & ~power["test"].isin(stationary),
    )
    if any(grid.local_to_unity for grid in study.grids()):
        power["c"] = (power["nobs"] * (power["rho"] - 1)).round(8) + 0.0
    return power


def dimensions(study: Study, power: pd.DataFrame) -> dict[str, int]:
    """The columns that tell cells apart, with the most values that each has in one case."""
    keys = ["innovation", *study.vary, "nobs", "c" if "c" in power else "rho"]
    if "case" not in power:
        return {key: power[key].nunique() for key in keys}
    counts = power.groupby("case")[keys].nunique().max()
    return {"case": power["case"].nunique(), **counts.to_dict()}


def axis(study: Study, counts: dict[str, int]) -> str:
    """What goes along the axis: whatever makes a curve, and failing that, whatever differs."""
    swept = sorted(study.vary, key=lambda key: -counts[key])
    root = "c" if "c" in counts else "rho"
    curves = [key for key in (*swept, root, "nobs") if counts[key] > 2]
    rest = [key for key in ("case", *swept, root, "nobs", "innovation") if counts.get(key, 1) > 1]
    return [*curves, *rest, "test"][0]


def is_scorecard(study: Study) -> bool:
    """Whether it sets named cases with a unit root against named cases without."""
    kinds = {
        frozenset(rho == 1 for nobs in grid.lengths for rho in grid.roots(nobs))
        for grid in study.grids()
    }
    return kinds == {frozenset([True]), frozenset([False])}


def scorecard(study: Study, power: pd.DataFrame) -> pd.DataFrame:
    """For each test of a unit root, the means over the cells of its excess size and its power.

    Cells may share their shocks, so the errors are bounds: the means of the cells' own.
    """
    stationary = [entry.title() for entry in study.tests if entry.null_hypothesis != "unit root"]
    rows = with_context(study, power[~power["test"].isin(stationary)])
    rows["excess"] = (rows["power_pct"] - rows["nominal_pct"]).clip(lower=0)
    size, rest = (rows[rows["is_size"] == null].groupby("test") for null in (True, False))
    means = {
        "excess_size_pct": size["excess"].mean(),
        "excess_size_se_pct": size["se_pct"].mean(),
        "power_pct": rest["power_pct"].mean(),
        "se_pct": rest["se_pct"].mean(),
        "cells": rows.groupby("test")["power_pct"].count(),
    }
    return pd.DataFrame(means).reindex(rows["test"].unique()).rename_axis("test").reset_index()
