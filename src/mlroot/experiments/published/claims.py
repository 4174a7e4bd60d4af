"""A claim that a simulated value agrees with a published one, and the rules for its verdict."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from typing import Literal

import pandas as pd
from scipy import stats

Z = 4.5  # standard errors. Among 180 comparisons, one run in 800 exceeds it by chance.
_COMPARISONS_AT_Z = 180
FALSE_ALARM = 2 * _COMPARISONS_AT_Z * float(stats.norm.sf(Z))  # that one run in 800
_LARGEST_ERROR_RATIO = 2  # of a decisive run's standard errors to those at full scale

VERDICTS = ("reproduced", "differs", "inconclusive", "failed")
_WORST_FIRST = ("failed", "differs", "inconclusive", "reproduced")
_LEADING_COLUMNS = ["claim", "published", "reproduced", "tolerance", "verdict"]


@dataclass(frozen=True)
class Claim:
    """`reproduced` should stand in `relation` to `published`, give or take `tolerance`.

    Attributes
    ----------
    claim, statement : str
        Its name, and what it says in words.
    source : str
        Whose value `published` is, such as "paper", or "ours" for one that we assert.
    reason : str
        The cause of a known difference. Set it through `explained`.
    rival : float
        The value that would hold if the claim were false. A run that agrees with that
        value too is inconclusive.
    decisive : bool
        For a claim with no such value: whether the run is large enough to tell.
    """

    claim: str
    statement: str
    published: float
    reproduced: float
    tolerance: float = 0.0
    relation: Literal["=", "<=", ">="] = "="
    source: str = "paper"
    reason: str = ""
    rival: float = math.nan
    decisive: bool = True

    @property
    def holds(self) -> bool:
        """Whether the relation holds within the tolerance. It never does for NaN."""
        excess = self.reproduced - self.published
        if self.relation == "<=":
            return excess <= self.tolerance
        if self.relation == ">=":
            return -excess <= self.tolerance
        return abs(excess) <= self.tolerance

    @property
    def verdict(self) -> str:
        """One of `VERDICTS`."""
        if self.holds:
            fits_the_rival = abs(self.reproduced - self.rival) <= self.tolerance
            if fits_the_rival or not self.decisive:
                return "inconclusive"
            return "reproduced"
        if self.reason and not math.isnan(self.reproduced - self.published):
            return "differs"
        return "failed"

    def explained(self, reason: str, evidence: "Claim") -> "Claim":
        """Return the claim with a reason for its failure, but only while `evidence` holds."""
        if self.verdict == "failed" and evidence.holds:
            return replace(self, reason=f"{reason} ({evidence.claim})")
        return self


def z_limit(comparisons: int = 1, batches: float = math.inf) -> float:
    """Return the standard errors that a difference may reach by chance.

    This is `Z`, with two corrections. Past 180 comparisons the tail probability is divided
    among them (Bonferroni), so that a larger table fails by chance no more often. A standard
    error from the spread of B batches is itself uncertain, so the quantile is that of
    Student's t with B - 1 degrees of freedom.
    """
    tail = stats.norm.sf(Z) * min(1, _COMPARISONS_AT_Z / comparisons)
    return float(stats.t.isf(tail, batches - 1))


def enough(simulated: float, at_full_scale: float) -> bool:
    """Return whether so many replications have at most twice the error of the full scale."""
    return bool(_LARGEST_ERROR_RATIO**2 * simulated >= at_full_scale)


def claims_table(claims: Iterable[Claim]) -> pd.DataFrame:
    """Return a row for each claim, with the columns of claims.csv."""
    rows = [asdict(claim) | {"verdict": claim.verdict} for claim in claims]
    table = pd.DataFrame(rows)
    other_columns = [column for column in table if column not in _LEADING_COLUMNS]
    return table[_LEADING_COLUMNS + other_columns]


def worst(verdicts: Iterable[str]) -> str:
    """Return the verdict on something that rests on all of these."""
    return min(verdicts, key=_WORST_FIRST.index)


def count_verdicts(verdicts: Iterable[str]) -> str:
    """Return the counts in words, such as "12 reproduced, 2 differ"."""
    counts = Counter(verdicts)
    phrases = []
    for verdict in VERDICTS:
        count = counts[verdict]
        if verdict == "differs" and count > 1:
            phrases.append(f"{count} differ")
        elif count:
            phrases.append(f"{count} {verdict}")
    return ", ".join(phrases)
