"""The paper's remark that Student's t errors on five degrees of freedom make no difference."""

from collections.abc import Iterator

import numpy as np

from mlroot.experiments.published.claims import Claim, Z
from mlroot.experiments.published.comparison import rate_difference_variance
from mlroot.replication.claims.claim import Finding, NotApplicable, Run, check
from mlroot.replication.claims.table1 import (
    ALTERNATIVES,
    PUBLISHED_MARGIN,
    Estimate,
    authors_cells,
    has_enough,
    mean_difference,
)
from mlroot.replication.design import plain_rows

_DEGREES_OF_FREEDOM = 5
_MATTERS = 1.0  # points of power


def _require_five(run: Run) -> None:
    if run.settings["student_t"]["df"] != _DEGREES_OF_FREEDOM:
        raise NotApplicable("Student's t is not on five degrees of freedom here")


@check("the remark that t(5) errors make no difference")
def student_errors_on_the_whole_grid(run: Run) -> Iterator[Claim]:
    """The authors "found no difference" in a study whose margin of error they state.

    That margin is one cell's, so the remark is judged cell by cell. It holds if no power moves by
    more than the margin, and no size by more than chance.
    """
    _require_five(run)
    power = _worst_change(run, ALTERNATIVES, allowed=PUBLISHED_MARGIN)
    yield Claim(
        "student/no-difference",
        "t(5) errors move no power of MLEp-2011 by over the margin of error: worst cell, points",
        published=PUBLISHED_MARGIN,
        reproduced=power.value,
        tolerance=Z * power.error,
        relation="<=",
        rival=PUBLISHED_MARGIN,
    )
    size = _worst_change(run, [1], allowed=0)
    yield Claim(
        "student/size",
        "t(5) errors move no size of MLEp-2011: worst cell, points",
        published=0,
        reproduced=size.value,
        tolerance=Z * size.error,
        decisive=has_enough(run.power(test="MLEp-2011")),
    )


def _worst_change(run: Run, roots: list[float], allowed: float) -> Estimate:
    """Return the size of the change in the cell that is most standard errors above `allowed`."""
    normal = authors_cells(run, "MLEp-2011", innovation="normal", rho=roots)
    study = run.study.with_law({"kind": "t", "df": _DEGREES_OF_FREEDOM})
    student = plain_rows(study, run.tables["student_t"]).query("test == 'MLEp-2011'")
    cells = normal.merge(student, on=["nobs", "rho"], suffixes=("", "_t"))
    change = (cells["power_pct_t"] - cells["power_pct"]).abs()
    variance = rate_difference_variance(
        cells["power_pct"], cells["replications"], cells["power_pct_t"], cells["replications_t"]
    )
    error = np.sqrt(variance)
    place = ((change - allowed) / error).argmax()
    return Estimate(change[place], error[place])


@check("the effect of t(5) errors in a short series")
def student_errors_in_a_short_series(run: Run) -> Iterator[Claim]:
    _require_five(run)
    rows = run.rows("student_gap", test="MLEp-2011", rho=ALTERNATIVES)
    is_normal = rows["innovation"] == "normal"
    change = mean_difference(rows[~is_normal], rows[is_normal])
    yield Finding(
        "student/detectable",
        "t(5) errors do lower the mean power of MLEp-2011 at n = 30: change, points",
        published=0,
        reproduced=change.value,
        tolerance=Z * change.error,
        relation="<=",
        rival=0,
    )
    yield Finding(
        "student/small",
        "t(5) errors change the mean power of MLEp-2011 at n = 30 by under a point",
        published=_MATTERS,
        reproduced=abs(change.value),
        tolerance=Z * change.error,
        relation="<=",
        rival=_MATTERS,
    )
