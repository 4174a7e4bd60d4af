"""The result of `integration_order`."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from mlroot.report import advice, wording
from mlroot.report.result import MLETestResult
from mlroot.sample.series import Series
from mlroot.sample.terms import Terms

if TYPE_CHECKING:
    import pandas as pd

_NAMES = ("levels", "first differences", "second differences", "third differences")


def differences_name(count: int) -> str:
    return _NAMES[count] if count < len(_NAMES) else "fourth differences"


@dataclass(frozen=True, eq=False)
class IntegrationOrder:
    """The outcome of `integration_order`.

    Attributes
    ----------
    order : int or None
        The differences needed; None if more than `max_order`.
    steps : DataFrame
        A row for each test made: differences, nobs, trend, lags, rho, stat, pvalue and reject.
    results : dict
        The whole result of each of those tests, by the number of differences.
    """

    name: str | None
    max_order: int
    level: float
    _tests: tuple[MLETestResult, ...] = field(repr=False)  # from the highest order down
    _series: Series = field(repr=False)
    _terms: Terms = field(repr=False)

    @property
    def results(self) -> dict[int, MLETestResult]:
        return {self.max_order - step: test for step, test in enumerate(self._tests)}

    @property
    def order(self) -> int | None:
        order = min(self.results) + (not self._tests[-1].rejects(self.level))
        return order if order <= self.max_order else None

    @property
    def nobs(self) -> int:
        return len(self._series.values)

    @property
    def steps(self) -> "pd.DataFrame":
        import pandas as pd

        names = ["nobs", "trend", "lags", "rho", "stat", "pvalue"]
        names += [] if self._tests[0].qvalue is None else ["qvalue"]
        rows = [
            [count, *(getattr(test, name) for name in names), test.rejects(self.level)]
            for count, test in self.results.items()
        ]
        return pd.DataFrame(rows, columns=["differences", *names, "reject"])

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What bears on the verdict, and what to do about it."""
        return advice.on_order(self._series, self._terms, self.results, self.order)

    def summary(self) -> str:
        """Each step, the order in words, and any warnings."""
        title = "Order of integration" + (f" of {self.name}" if self.name else "")
        lines = [f"{'Tested in':<20}{'n':>7}  {'lags':>4}  statistic  {'p-value':>7}  unit root"]
        for count, test in self.results.items():
            verdict = "not rejected"
            if test.rejects(self.level):
                verdict = f"rejected, around {test._terms.words}"
            verdict += "" if test.qvalue is None else f" (q = {test.qvalue:.4f})"
            lines.append(
                f"{differences_name(count):<20}{test.nobs:>7}  {test.lags:>4}  {test.stat:>9.3f}  "
                f"{test.pvalue:>7.4f}  {verdict}"
            )
        notes = [self._verdict(), *(f"Warning: {text}" for text in self.warnings)]
        return "\n\n".join([title, "\n".join(lines), *map(wording.wrapped, notes)])

    def __str__(self) -> str:
        return self.summary()

    def _verdict(self) -> str:
        level = f"At the {100 * self.level:g}% level"
        if self.order == 0:
            return f"{level} the series is I(0): it needs no differencing."
        last = f"a unit root is not rejected in {differences_name(min(self.results))}"
        found = f"I({self.order})" if self.order else f"above I({self.max_order})"
        return f"{level} the series is taken as {found}: {last}. That does not prove one."
