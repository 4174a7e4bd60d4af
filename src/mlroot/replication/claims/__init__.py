"""Every claim of the paper, and of this replication, checked against a run.

To add one, write a function under `@check` in the module for its topic.
"""

from collections import defaultdict

import pandas as pd

from mlroot.experiments.published.claims import claims_table, count_verdicts
from mlroot.replication.claims import applications, findings, student, surfaces, table1, theory
from mlroot.replication.claims.claim import CHECKS, NotApplicable, Run, group_of

_TOPICS = {
    theory.__name__: "Theory",
    surfaces.__name__: "Critical values",
    table1.__name__: "Power",
    student.__name__: "Power",
    findings.__name__: "Power",
    applications.__name__: "Applications",
}
GROUPS = {
    "statement": "Statements of the paper",
    "cell": "Cells of its Table 1",
    "ours": "Findings and checks of our own",
}


def evaluate(run: Run) -> tuple[pd.DataFrame, dict[str, list[str]]]:
    """The claims, and the checks that were left out, by reason."""
    claims = []
    topics = []
    left_out = defaultdict(list)
    for function in sorted(CHECKS, key=lambda each: list(_TOPICS).index(each.__module__)):
        try:
            for claim in function(run):
                claims.append(claim)
                topics.append(_TOPICS[function.__module__])
        except NotApplicable as reason:
            left_out[str(reason)].append(function.__name__.replace("_", " "))
    groups = [group_of(claim) for claim in claims]
    return claims_table(claims).assign(group=groups, topic=topics), left_out


def summary(claims: pd.DataFrame, left_out: dict[str, list[str]]) -> str:
    lines = []
    for group, title in GROUPS.items():
        verdicts = claims.loc[claims["group"] == group, "verdict"]
        lines.append(f"{title} ({len(verdicts)}): {count_verdicts(verdicts) or 'none applies'}.")
    for row in claims[claims["verdict"] == "differs"].itertuples():
        lines.append(f"  differs  {row.claim}: {row.reason}")
    for row in claims[claims["verdict"] == "failed"].head(20).itertuples():
        lines.append(
            f"  FAILED   {row.claim}: expected {row.relation} {row.published:.5g} "
            f"within {row.tolerance:.2g}, got {row.reproduced:.5g}"
        )
    if (claims["verdict"] == "inconclusive").any():
        lines.append("Inconclusive: not contradicted, but this run is too small to tell.")
    lines += [f"Left out, as {why}: {', '.join(checks)}." for why, checks in left_out.items()]
    return "\n".join(lines) + "\n"


def markdown(claims: pd.DataFrame, left_out: dict[str, list[str]]) -> str:
    """The summary, and a table for each group. A single cell is listed only if it failed."""
    lines = ["# Claims", "", "```", summary(claims, left_out) + "```"]
    listed = claims[(claims["group"] != "cell") | (claims["verdict"] == "failed")]
    for group, title in GROUPS.items():
        if len(rows := listed[listed["group"] == group]):
            lines += ["", f"## {title}", "", "| claim | expected | found | tolerance | verdict |"]
            lines.append("| --- | --: | --: | --: | --- |")
        for row in rows.itertuples():
            statement = row.statement.replace("|", r"\|")
            expected = f"{row.relation.removeprefix('=')} {row.published:.5g}"
            verdict = row.verdict if row.verdict == "reproduced" else f"**{row.verdict}**"
            figures = f"{expected} | {row.reproduced:.5g} | {row.tolerance:.2g}"
            lines.append(f"| `{row.claim}` {statement} | {figures} | {verdict} |")
    return "\n".join(lines) + "\n"
