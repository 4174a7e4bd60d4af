"""Every claim of the paper, and of this replication, checked against a run.

To add one, write a function under `@check` in the module for its topic. If it decides a
statement of the authors, name it in `statements` too.
"""

from collections import defaultdict
from typing import NamedTuple

import pandas as pd

from mlroot.experiments.published.claims import claims_table
from mlroot.replication.claims import (
    applications,
    conventions,
    exact,
    power,
    size,
    student,
    surfaces,
    table1,
    theory,
)
from mlroot.replication.claims.claim import CHECKS, NotApplicable, Run, group_of
from mlroot.replication.claims.statements import with_statements

_TOPICS = {
    theory: "Theory",
    surfaces: "Critical values",
    table1: "Power",
    power: "Power",
    size: "Power",
    student: "Power",
    exact: "Power",
    conventions: "Power",
    applications: "Applications",
}


class Evaluation(NamedTuple):
    """A row for each claim, and under each reason the subjects of the checks left out for it."""

    claims: pd.DataFrame
    left_out: dict[str, list[str]]


def evaluate(run: Run) -> Evaluation:
    """Make every check that applies to this run."""
    claims = []
    topics = []
    left_out = defaultdict(list)
    for module, topic in _TOPICS.items():
        checks = [check for check in CHECKS if check.claims_of.__module__ == module.__name__]
        for check in checks:
            try:
                checked = list(check.claims_of(run))
            except NotApplicable as reason:
                left_out[str(reason)].append(check.subject)
            else:
                claims += checked
                topics += [topic] * len(checked)
    groups = [group_of(claim) for claim in claims]
    table = claims_table(claims).assign(group=groups, topic=topics)
    return Evaluation(with_statements(table), left_out)
