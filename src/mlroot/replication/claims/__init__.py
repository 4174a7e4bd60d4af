"""Every claim of the paper, and of this replication, checked against a run.

To add one, write a function under `@check` in the module for its topic.
"""

from collections import Counter
from dataclasses import asdict

import pandas as pd

from mlroot.replication.claims import applications, findings, surfaces, table1, theory
from mlroot.replication.claims.claim import CHECKS, NotApplicable, Run

_TOPICS = [module.__name__ for module in (theory, surfaces, table1, applications, findings)]
_FIRST = ["claim", "published", "reproduced", "tolerance", "verdict"]


def evaluate(run: Run) -> tuple[pd.DataFrame, list[str]]:
    """The claims, and a line for each check that was left out."""
    rows, left_out = [], []
    for function in sorted(CHECKS, key=lambda each: _TOPICS.index(each.__module__)):
        try:
            for claim in function(run):
                rows.append({**asdict(claim), "verdict": claim.verdict})
        except NotApplicable as reason:
            left_out.append(f"{function.__name__.replace('_', ' ')}: {reason}")
    table = pd.DataFrame(rows)
    return table[_FIRST + [column for column in table if column not in _FIRST]], left_out


def summary(claims: pd.DataFrame, left_out: list[str]) -> str:
    counts = Counter(claims["verdict"])
    lines = [
        f"{len(claims)} claims: {counts['reproduced']} reproduced, "
        f"{counts['differs']} differ for a stated reason, {counts['failed']} failed."
    ]
    for row in claims[claims["verdict"] == "differs"].itertuples():
        lines.append(f"  differs  {row.claim}: {row.reason}")
    for row in claims[claims["verdict"] == "failed"].head(20).itertuples():
        lines.append(
            f"  FAILED   {row.claim}: expected {row.relation} {row.published:.5g} "
            f"within {row.tolerance:.2g}, got {row.reproduced:.5g}"
        )
    if left_out:
        lines.append("Left out, because the design differs from the paper's:")
        lines += [f"  {line}" for line in left_out]
    return "\n".join(lines) + "\n"
