"""What every result has in common: one or more hypotheses about a series, each as a record."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol, Self

from mlroot.distributions.null import PValueSource


@dataclass(frozen=True, kw_only=True)
class Record:
    """The test of one hypothesis: a row of a table.

    Attributes
    ----------
    test, null : str
        The short names of the test and of its null hypothesis.
    part : str
        Which of a result's hypotheses it is, such as "first differences". Empty for the only one.
    suffix : str
        What its columns end in where a series has one row, such as "_1". Empty for the main one.
    source : PValueSource
        Where the p-value came from.
    found_breaks : bool
        Whether the test searched for the dates in `breaks`.
    estimates : dict
        Its further estimates that are single numbers, by name.

    The others are as in `MLETestResult`. `rho` is NaN for a test that estimates none.
    """

    test: str
    null: str
    part: str = ""
    suffix: str = ""
    nobs: int
    stat: float
    pvalue: float
    qvalue: float | None = None
    critical_values: dict[str, float]
    rho: float
    lags: int
    trend: str
    statistic: str
    source: PValueSource
    seasons: int | None = None
    breaks: tuple[Any, ...] = ()
    found_breaks: bool = False
    estimates: Mapping[str, Any] = field(default_factory=dict)

    @property
    def method(self) -> str:
        return self.source.method

    def rejects(self, level: float) -> bool:
        """Whether the null is rejected: by the q-value, if there is one."""
        if self.pvalue > self.source.largest_pvalue:  # only a bound, which says nothing further on
            return False
        return (self.pvalue if self.qvalue is None else self.qvalue) <= level


class Result(Protocol):
    """All that `screen`, the command and the workflow need to know of a result."""

    @property
    def name(self) -> str | None:
        """The name of the series."""

    @property
    def nobs(self) -> int:
        """Its length."""

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the test did not allow for in this series, and what to do about it."""

    def summary(self) -> str:
        """The result in words."""

    def records(self) -> list[Record]:
        """A record for each hypothesis, in the order in which they were tested."""

    def findings(self, level: float) -> dict[str, Any]:
        """What follows from the hypotheses together, such as an order, by column name."""

    def with_qvalue(self, position: int, qvalue: float) -> Self:
        """The result with a q-value for one record. A sequence of tests may then stop sooner."""
