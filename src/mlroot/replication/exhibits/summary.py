"""The verdicts of a run, for the terminal and as Markdown."""

import pandas as pd

from mlroot.experiments.published.claims import count_verdicts
from mlroot.replication.claims import Evaluation
from mlroot.report.tables import Column, Element, Heading, Strong, Table, render

GROUPS = {
    "statement": "Statements of the paper",
    "cell": "Cells of its Table 1",
    "check": "Checks of those statements and of its other figures",
    "ours": "Findings and checks of our own",
}
_MOST_FAILURES_LISTED = 20


def summary(evaluation: Evaluation) -> str:
    """The counts, and a line for each claim that differs or failed, and for what was left out."""
    claims = evaluation.claims
    lines = []
    for group, title in GROUPS.items():
        verdicts = claims.loc[claims["group"] == group, "verdict"]
        lines.append(f"{title} ({len(verdicts)}): {count_verdicts(verdicts) or 'none applies'}.")
    checks = claims[claims["group"] != "statement"]
    for row in checks[checks["verdict"] == "differs"].itertuples():
        lines.append(f"  differs  {row.claim}: {row.reason}")
    for row in checks[checks["verdict"] == "failed"].head(_MOST_FAILURES_LISTED).itertuples():
        lines.append(
            f"  FAILED   {row.claim}: expected {row.relation} {row.published:.5g} "
            f"within {row.tolerance:.2g}, got {row.reproduced:.5g}"
        )
    if (claims["verdict"] == "inconclusive").any():
        lines.append("Inconclusive: not contradicted, but this run is too small to tell.")
    for reason, subjects in evaluation.left_out.items():
        lines.append(f"Left out, as {reason}: {'; '.join(subjects)}.")
    return "\n".join(lines) + "\n"


def markdown(evaluation: Evaluation) -> str:
    """The summary, and a table for each group. A single cell is listed only if it failed."""
    claims = evaluation.claims
    listed = claims[(claims["group"] != "cell") | (claims["verdict"] == "failed")]
    blocks: list[Element] = [Heading("Claims"), summary(evaluation).rstrip()]
    for group, title in GROUPS.items():
        rows = listed[listed["group"] == group]
        if not rows.empty:
            table = _statements_table(rows) if group == "statement" else _checks_table(rows)
            blocks += [Heading(title, depth=2), table]
    return render(blocks, "markdown") + "\n"


def _statements_table(statements: pd.DataFrame) -> Table:
    columns = [
        Column("statement", list(statements["statement"]), is_text=True),
        Column("checks", [f"{count:.0f}" for count in statements["published"]]),
        _verdict_column(statements),
    ]
    return Table("", columns)


def _verdict_column(claims: pd.DataFrame) -> Column:
    verdicts = [
        verdict if verdict == "reproduced" else Strong(verdict) for verdict in claims["verdict"]
    ]
    return Column("verdict", verdicts, is_text=True)


def _checks_table(claims: pd.DataFrame) -> Table:
    expected = [
        f"{row.relation.removeprefix('=')} {row.published:.5g}".strip()
        for row in claims.itertuples()
    ]
    columns = [
        Column("claim", list(claims["claim"]), is_text=True),
        Column("statement", list(claims["statement"]), is_text=True),
        Column("expected", expected),
        Column("found", [f"{value:.5g}" for value in claims["reproduced"]]),
        Column("tolerance", [f"{value:.2g}" for value in claims["tolerance"]]),
        _verdict_column(claims),
    ]
    return Table("", columns)
