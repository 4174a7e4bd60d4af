"""The paper's remark that Student's t errors make no difference."""

import math
from collections.abc import Iterator

import pandas as pd

from mlroot.experiments.published.claims import Claim, Z
from mlroot.replication.claims.claim import NotApplicable, Run, check
from mlroot.replication.claims.table1 import ALTERNATIVES
from mlroot.replication.design import plain_rows

_MATTERS = 1.0  # points of power
_NO_DIFFERENCE = 0.25  # a run that cannot rule out so many points does not confirm the remark


def _require_five(run: Run) -> None:
    if run.settings["student_t"]["df"] != 5:
        raise NotApplicable("student_t.df is not 5")


def _mean_gap(normal: pd.DataFrame, student: pd.DataFrame) -> tuple[float, float]:
    """The mean change in power from normal to t errors, and its tolerance."""
    both = normal.merge(student, on=["nobs", "rho", "test"])
    error = math.hypot(*both["se_pct_x"], *both["se_pct_y"]) / len(both)
    return (both["power_pct_y"] - both["power_pct_x"]).mean(), Z * error


def _small(name: str, statement: str, gap: float, tolerance: float) -> Claim:
    return Claim(name, statement, _MATTERS, abs(gap), tolerance, "<=", "ours", rival=_MATTERS)


@check
def student_errors_in_a_short_series(run: Run) -> Iterator[Claim]:
    _require_five(run)
    rows = run.rows("student_gap", test="MLEp-2011", rho=ALTERNATIVES)
    normal = rows["innovation"] == "normal"
    gap, tolerance = _mean_gap(rows[normal], rows[~normal])
    statement = "t(5) errors change the mean power of MLEp at n = 30 by under a point"
    small = _small("student/small", statement, gap, tolerance)
    statement = "t(5) errors make no difference: change in the mean power of MLEp at n = 30, points"
    decisive = tolerance <= _NO_DIFFERENCE
    same = Claim("student/no-difference", statement, 0, gap, tolerance, decisive=decisive)
    interval = f"{gap - 1.96 * tolerance / Z:.2f} to {gap + 1.96 * tolerance / Z:.2f}"
    reason = f"power changes by {gap:.2f} points (95% interval {interval}), too little to matter"
    yield same.explained(reason, small)
    yield small


@check
def student_errors_on_the_whole_grid(run: Run) -> Iterator[Claim]:
    _require_five(run)
    normal = run.power(innovation="normal", test="MLEp-2011", rho=ALTERNATIVES)
    student = plain_rows(run.study.with_law({"kind": "t", "df": 5}), run.tables["student_t"])
    statement = "So too over all the stationary cells of the power study"
    yield _small("student/grid", statement, *_mean_gap(normal, student))
