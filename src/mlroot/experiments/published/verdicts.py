"""A verdict on each printed number of a study, and the files that report them."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

import pandas as pd

from mlroot.experiments.published.claims import Claim, claims_table, count_verdicts, worst
from mlroot.experiments.published.comparison import cell_claim
from mlroot.experiments.published.matching import Match, Printed, describe
from mlroot.experiments.published.whole_table import whole_table_claims
from mlroot.report.tables import Column, Heading, Table, render

_SIGNIFICANT_DIGITS = ".4g"

# From printed numbers, keyed by the position `row` of ours, to the comparison of the two.
Compare = Callable[[pd.DataFrame], pd.DataFrame]


@dataclass(frozen=True, eq=False)
class Verdicts:
    """`claims` and `comparison` have a row for each printed number, in the order of the file.

    `whole` has the claims on the table as a whole. The worst of their verdicts is also in the
    column table_verdict of `claims`.
    """

    printed: Printed
    claims: pd.DataFrame
    comparison: pd.DataFrame
    whole: pd.DataFrame
    notes: list[str]

    def groups(self, column: str) -> dict[str, pd.DataFrame]:
        """Return the comparison in parts, by a key column if the file has it."""
        names = [match.number.keys.get(column, "All") for match in self.printed.matches]
        parts = self.comparison.groupby(pd.Series(names), sort=False)
        return {str(name): rows for name, rows in parts}

    def counts(self) -> str:
        """Return the verdicts on the numbers, and that on the whole table, in two sentences."""
        numbers = f"Printed numbers ({len(self.claims)}): {count_verdicts(self.claims['verdict'])}."
        return f"{numbers} The table as a whole: {worst(self.whole['verdict'])}."

    def markdown(self) -> str:
        """Return the counts, and a table of the claims that failed or differ."""
        claims = pd.concat([self.whole, self.claims])
        disagreeing = claims[claims["verdict"].isin(["differs", "failed"])]
        columns = [Column("claim", list(disagreeing["claim"]), is_text=True)]
        for name in ("published", "reproduced", "tolerance"):
            cells = [format(value, _SIGNIFICANT_DIGITS) for value in disagreeing[name]]
            columns.append(Column(name, cells))
        for name in ("verdict", "reason"):
            columns.append(Column(name, list(disagreeing[name]), is_text=True))

        heading = Heading(f"Checks against {self.printed.settings.file}")
        summary = "\n".join([self.counts(), *self.notes])
        if disagreeing.empty:
            return render([heading, summary], "markdown") + "\n"
        return render([heading, summary, Table("Disagreements", columns)], "markdown") + "\n"


def judge(printed: Printed, compare: Compare, our_replications: int) -> Verdicts:
    """Return a claim for each printed number. One that fails is excused if its evidence holds."""
    comparison = _compared(printed, printed.matches, compare, our_replications)
    claims = _claims(printed, printed.matches, comparison)
    whole = _whole_table(comparison)

    if printed.evidence:
        places = {match.number.position: place for place, match in enumerate(printed.matches)}
        other_rows = _compared(printed, printed.evidence, compare, our_replications)
        evidence = _claims(printed, printed.evidence, other_rows)
        for match, other_claim in zip(printed.evidence, evidence, strict=True):
            place = places[match.number.position]
            claims[place] = claims[place].explained(match.reason, other_claim)
        whole = _explained_whole(whole, printed, comparison, other_rows)

    table = claims_table(claims).assign(z=comparison["z"])
    keys = pd.DataFrame([match.number.keys for match in printed.matches])
    table = table.join(keys.drop(columns=table.columns, errors="ignore"))
    table["table_verdict"] = worst(claim.verdict for claim in whole)
    notes = _notes(printed, comparison, whole, our_replications)
    return Verdicts(printed, table, comparison, claims_table(whole), notes)


def _whole_table(comparison: pd.DataFrame) -> list[Claim]:
    return whole_table_claims(comparison, "table", "The whole table")


def _explained_whole(
    whole: list[Claim], printed: Printed, comparison: pd.DataFrame, other_rows: pd.DataFrame
) -> list[Claim]:
    """Excuse the whole table if it agrees once the rows of the evidence stand in for their own."""
    replaced = {match.number.position for match in printed.evidence}
    is_kept = [match.number.position not in replaced for match in printed.matches]
    evidence = _whole_table(pd.concat([comparison[is_kept], other_rows], ignore_index=True))
    reason = "; ".join(dict.fromkeys(match.reason for match in printed.evidence))
    return [claim.explained(reason, other) for claim, other in zip(whole, evidence, strict=True)]


def _stated_replications(printed: Printed, match: Match) -> int | None:
    return match.number.replications or printed.settings.replications


def _rounding(printed: Printed, quantity: str) -> float:
    """Return the stated step, or that of the finest digit in the column."""
    if printed.settings.rounding:
        return printed.settings.rounding
    numbers = [*(match.number for match in printed.matches), *printed.left_out]
    exponents = [_exponent(number.value) for number in numbers if number.quantity == quantity]
    return 10.0 ** min(0, *exponents)


def _exponent(value: Decimal) -> int:
    return int(value.as_tuple().exponent)


def _compared(
    printed: Printed, matches: list[Match], compare: Compare, our_replications: int
) -> pd.DataFrame:
    """Return a row of the comparison for each match, in their order."""
    quantities = {match.number.quantity for match in matches}
    rounding = {quantity: _rounding(printed, quantity) for quantity in quantities}
    numbers = [
        {
            "order": order,
            "row": match.row,
            "quantity": match.number.quantity,
            "published": float(match.number.value),
            "published_replications": _stated_replications(printed, match) or our_replications,
            "rounding": rounding[match.number.quantity],
        }
        for order, match in enumerate(matches)
    ]
    return compare(pd.DataFrame(numbers)).sort_values("order", ignore_index=True)


def _claims(printed: Printed, matches: list[Match], comparison: pd.DataFrame) -> list[Claim]:
    claims = []
    for match, cell in zip(matches, comparison.itertuples(), strict=True):
        number = match.number
        name = f"{number.quantity}/{describe(number.keys, '/')}".rstrip("/")
        statement = printed.quantities[number.quantity].statement
        claims.append(cell_claim(cell, name, statement))
    return claims


def _notes(
    printed: Printed, comparison: pd.DataFrame, whole: list[Claim], our_replications: int
) -> list[str]:
    bias, scatter = whole
    notes = [
        f"A tolerance is {comparison['limit'].max():.2f} standard errors of the difference.",
        f"The mean of the z is {bias.reproduced:.2f}, where chance allows ±{bias.tolerance:.2f}.",
        f"Their root mean square is {scatter.reproduced:.2f}, where chance gives about 1 "
        f"and allows {scatter.published + scatter.tolerance:.2f}.",
    ]
    if not comparison["decisive"].all():
        notes.append(
            "A number that agrees is inconclusive if its tolerance would pass an error that "
            "matters, or if this run has under a quarter of the authors' replications."
        )
    if not all(_stated_replications(printed, match) for match in printed.matches):
        notes.append(
            f"The authors are taken to have had {our_replications:,} replications, as this study "
            "has. Give theirs as published: {file: ..., replications: ...}."
        )
    if printed.left_out:
        notes.append(printed.note_on_left_out())
    return notes
