"""What the tests share whose statistic is the least t ratio over the dates of a break."""

from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self, get_args

import numpy as np

from mlroot.sample.specification import Specification, check_max_breaks, check_terms
from mlroot.sample.terms import BreakIn, Terms
from mlroot.support.checks import check_between, check_choice
from mlroot.support.errors import InputError
from mlroot.unitroot.augmented import AugmentedTest
from mlroot.unitroot.statistics import Evaluation

TRIM_HELP = {"help": "the share of the series at each end in which no break is looked for"}
_LARGEST_TRIM = 1 / 3
_SHORTEST_LAST_REGIME = 2


@dataclass(frozen=True, kw_only=True)
class UnknownBreakTest(AugmentedTest):
    """It always fits a linear trend, and always searches.

    `break_in` and `max_breaks` can be given as its options or, as for any test, with the terms.
    """

    trends = ("ct", "c")  # either gets the linear trend
    chooses = frozenset({"trend", "breaks"})
    null_has_breaks: ClassVar[bool]

    break_in: BreakIn = "level"
    max_breaks: int = 1
    trim: float = field(default=0.15, metadata=TRIM_HELP)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("break_in", self.break_in, get_args(BreakIn))
        check_max_breaks(self.max_breaks)
        check_between("trim", self.trim, 0, _LARGEST_TRIM)

    def specify(self, trend: Any = None, **terms: Any) -> Specification:
        if terms.get("breaks") is None:
            terms["breaks"] = "auto"
        given = super().specify(trend, **terms)
        test = self._told(given)
        return replace(
            given, trend="ct", breaks="auto", break_in=test.break_in, max_breaks=test.max_breaks
        )

    def check_supports(self, **terms: Any) -> None:
        if terms.pop("breaks", ()) not in ((), "auto"):
            raise InputError(
                f"the {self.name} test searches for its own dates; leave them out, or use the "
                "Perron test, which takes them"
            )
        super().check_supports(**terms)

    def check(self, terms: Terms) -> None:
        self.check_supports(seasons=terms.seasons, breaks=terms.breaks, gaps=terms.missing)
        broken = self.broken(terms)
        check_terms(broken)
        super().check(broken)

    def broken(self, terms: Terms) -> Terms:
        """The terms of its alternative: a linear trend, with breaks at unknown dates."""
        test = self._told(terms)
        return Terms(
            terms.nobs, "ct", breaks="auto", break_in=test.break_in, max_breaks=test.max_breaks
        )

    def under_null(self, terms: Terms) -> Terms:
        """The terms of its null."""
        return self.broken(terms) if self.null_has_breaks else Terms(terms.nobs, "ct")

    def dates_searched(self, nobs: int, earliest: int, offset: int = 0) -> range:
        """The first rows of a new regime that the trimming leaves, from `earliest` on."""
        trimmed = int(self.trim * nobs)
        first = max(trimmed + 1 + offset, earliest)
        last = min(nobs - trimmed + offset, nobs - _SHORTEST_LAST_REGIME)
        return range(first, last + 1)

    def evaluate(self, y: np.ndarray, terms: Terms, rng: Any) -> Evaluation:
        evaluation = AugmentedTest.evaluate(self._told(terms), y, self.under_null(terms), rng)
        dated = replace(self.broken(terms), breaks=evaluation.terms.breaks)
        return evaluation._replace(terms=dated)

    def _told(self, terms: Terms | Specification) -> Self:
        """The test with what the terms say of the breaks, where its own options are silent."""
        break_in = terms.break_in if self.break_in == "level" else self.break_in
        return replace(self, break_in=break_in, max_breaks=max(self.max_breaks, terms.max_breaks))
