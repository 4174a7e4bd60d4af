"""The paper's remark that Student's t errors on five degrees of freedom make no difference."""

from collections.abc import Iterator

from mlroot.experiments.published.claims import Claim, Z
from mlroot.replication.claims.claim import Finding, NotApplicable, Run, check
from mlroot.replication.claims.table1 import (
    ALTERNATIVES,
    PUBLISHED_MARGIN,
    authors_cells,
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

    So the remark holds if power and size, over their grid, change by less than that margin.
    """
    _require_five(run)
    study = run.study.with_law({"kind": "t", "df": _DEGREES_OF_FREEDOM})
    for name, measure, roots in (("no-difference", "power", ALTERNATIVES), ("size", "size", 1)):
        normal = authors_cells(run, "MLEp-2011", innovation="normal", rho=roots)
        student = plain_rows(study, run.tables["student_t"]).query("test == 'MLEp-2011'")
        change = mean_difference(student, normal)
        yield Claim(
            f"student/{name}",
            f"t(5) errors change the mean {measure} of MLEp-2011 by under the margin of error",
            published=PUBLISHED_MARGIN,
            reproduced=abs(change.value),
            tolerance=Z * change.error,
            relation="<=",
            rival=PUBLISHED_MARGIN,
        )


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
