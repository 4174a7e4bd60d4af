"""The result of `integration_order`."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from mlroot.diagnostics.verdict import Verdict
from mlroot.report import advice, verdict, wording
from mlroot.report.explosion import Explosion, on_explosion
from mlroot.report.mle_result import MLETestResult
from mlroot.report.records import Record
from mlroot.report.seasonal_result import SeasonalTestResult
from mlroot.report.tables import Column, Table, format_pvalue, render
from mlroot.sample.series import Series, label_text
from mlroot.sample.terms import Terms

if TYPE_CHECKING:
    import pandas as pd

DIFFERENCES = (
    "levels",
    "first differences",
    "second differences",
    "third differences",
    "fourth differences",
)


def column_suffix(differences: int) -> str:
    """What the columns of a step end in: nothing for the levels, then "_1", "_2" and so on."""
    return f"_{differences}" if differences else ""


@dataclass(frozen=True, eq=False)
class IntegrationOrder:
    """The outcome of `integration_order`.

    Attributes
    ----------
    order : int or None
        The differences needed; None if more than `max_order`.
    orders : tuple
        The orders that the data leave open: `order`, and before it the one below if the last
        test's verdict is undecided. None stands for more than `max_order` here too.
    order_text : str
        Those in words, such as "I(1)" or "I(0) or I(1)".
    seasonal_order : int
        The seasonal differences to take first. It is 0 unless `max_seasonal_order` was 1.
    seasonal : SeasonalTestResult or None
        The test that decided it. If it is 1, the other attributes are of the seasonal differences.
    steps : DataFrame
        A row for each test made: differences, nobs, trend, lags, rho, stat, pvalue and reject.
    results : dict
        The whole result of each of those tests, by the number of differences.
    name : str or None
        The name of a pandas Series.
    nobs : int
        The length of the series.
    max_order, level : int, float
        As they were given.
    warnings : tuple of str
        What bears on the order, and what to do about it.
    notes : tuple of str
        How the dates were read, such as what became of holidays.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> walk = np.random.default_rng(2).standard_normal(100).cumsum()
    >>> result = mlroot.integration_order(walk)
    >>> result.order, list(result.results)
    (1, [2, 1, 0])
    >>> mlroot.integration_order(walk[-30:]).order_text
    'I(0) or I(1)'
    >>> result.steps["reject"].tolist()
    [True, True, False]
    """

    name: str | None
    max_order: int
    level: float
    _tests: tuple[MLETestResult, ...] = field(repr=False)  # from the highest order down
    _series: Series = field(repr=False)  # after any seasonal difference
    _terms: Terms = field(repr=False)
    seasonal: SeasonalTestResult | None = field(default=None, repr=False)

    @property
    def seasonal_order(self) -> int:
        return self.seasonal.seasonal_order if self.seasonal else 0

    @property
    def results(self) -> dict[int, MLETestResult]:
        return {self.max_order - step: test for step, test in enumerate(self._tests)}

    @property
    def order(self) -> int | None:
        order = min(self.results)
        if not self._tests[-1].rejects(self.level):
            order += 1
        return order if order <= self.max_order else None

    @property
    def orders(self) -> tuple[int | None, ...]:
        if self._last_verdict == "undecided":
            return min(self.results), self.order
        return (self.order,)

    @property
    def order_text(self) -> str:
        above = f"above I({self.max_order})"
        return " or ".join(above if order is None else f"I({order})" for order in self.orders)

    @property
    def nobs(self) -> int:
        return self.seasonal.nobs if self.seasonal else len(self._series.values)

    @property
    def steps(self) -> "pd.DataFrame":
        import pandas as pd

        names = ["nobs", "trend", "lags", "rho", "stat", "pvalue"]
        if self._tests[0].qvalue is not None:
            names.append("qvalue")
        rows = []
        for differences, test in self.results.items():
            figures = [getattr(test, name) for name in names]
            rows.append([differences, *figures, test.rejects(self.level)])
        return pd.DataFrame(rows, columns=["differences", *names, "reject"])

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        if self.seasonal:
            on_seasons = list(self.seasonal.warnings)
        else:
            on_seasons = list(advice.on_seasons(self._series, self._terms))
        on_series = [*on_explosion(self._series), *self._series.warnings]
        return tuple(dict.fromkeys([*on_series, *on_seasons, *self._on_order()]))

    def _on_order(self) -> tuple[str, ...]:
        series = self._series
        levels = self.results.get(0)
        if levels is None:  # the sequence stopped at a difference
            is_decided = self._last_verdict == "unit root"
            return (
                *advice.on_series(series, self._terms),
                *advice.on_steps(series),
                *advice.on_second_difference(series, self._terms, is_decided),
            )
        warnings = [*advice.on_series(series, levels._terms), *advice.on_steps(series)]
        if self.order == 0:
            return (*warnings, *advice.on_rejection(series))
        if self._terms.trend_is_optional and levels.trend == "ct":
            warnings += advice.on_chosen_trend(series, levels._terms)
        return (*warnings, *advice.on_failure_to_reject(series, levels._terms, levels.lags))

    @property
    def notes(self) -> tuple[str, ...]:
        return self.seasonal.notes if self.seasonal else self._series.notes

    def summary(self) -> str:
        """Each step, the order in words, and any warnings."""
        title = f"Order of integration of {self.name}" if self.name else "Order of integration"
        tests = self._tests
        columns = [
            Column("Tested in", [self._stage(d) for d in self.results], is_text=True, width=18),
            Column("n", [str(test.nobs) for test in tests], width=7),
            Column("lags", [str(test.lags) for test in tests]),
            Column("statistic", [f"{test.stat:.3f}" for test in tests]),
            Column("p-value", [format_pvalue(test.pvalue) for test in tests]),
            Column("unit root", [self._decision(test) for test in tests], is_text=True),
        ]
        notes = [self._conclusion()]
        if self.seasonal:
            notes = [self._on_seasonal_test(self.seasonal), *notes, self._differences_to_take()]
        if dates := ", ".join(map(label_text, tests[-1].breaks)):
            notes.append(f"New regime from {dates}. {wording.ON_BREAK_DATES}")
        notes += [f"Note: {text}." for text in self.notes]
        for text in self.warnings:
            notes.insert(0 if isinstance(text, Explosion) else len(notes), f"Warning: {text}")
        return render([Table(title, columns, notes)], "text")

    def records(self) -> list[Record]:
        """A record for each test made, from the highest difference down."""
        return [
            replace(record, part=self._stage(differences), suffix=column_suffix(differences))
            for differences, test in self.results.items()
            for record in test.records()
        ]

    def findings(self, level: float) -> dict[str, Any]:
        """The order, and those left open. They rest on the level at which the sequence was run."""
        findings = {"order": self.order, "orders": self.order_text}
        if self.seasonal is None:
            return findings
        return findings | self.seasonal.findings(level) | {"seasonal_pvalue": self.seasonal.pvalue}

    def with_qvalue(self, position: int, qvalue: float) -> Self:
        """With a q-value for one step. If that step no longer rejects, the sequence ends there."""
        adjusted = replace(self._tests[position], qvalue=qvalue)
        later = self._tests[position + 1 :] if adjusted.rejects(self.level) else ()
        return replace(self, _tests=(*self._tests[:position], adjusted, *later))

    def __str__(self) -> str:
        return self.summary()

    def _stage(self, differences: int) -> str:
        """What a step tests, such as "first differences"."""
        if not self.seasonal_order:
            return DIFFERENCES[differences]
        if not differences:
            return "seasonal differences"
        return f"seasonal and {DIFFERENCES[differences]}"

    def _decision(self, test: MLETestResult) -> str:
        decision = "not rejected"
        if test.rejects(self.level):
            decision = f"rejected, around {test._terms.description}"
        if test.qvalue is not None:
            decision += f" ({format_pvalue(test.qvalue, symbol='q')})"
        return decision

    @property
    def _last_verdict(self) -> Verdict:
        return self._tests[-1]._verdict_at(self.level)

    def _on_seasonal_test(self, seasonal: SeasonalTestResult) -> str:
        pvalue = format_pvalue(seasonal.pvalue, symbol="p")
        return f"Seasonal unit roots were tested first (HEGY, {pvalue}). {seasonal.conclusion}"

    def _differences_to_take(self) -> str:
        """In the notation of a seasonal ARIMA model."""
        if self.order is None:
            return f"Differences to take: d > {self.max_order}, D = {self.seasonal_order}."
        text = f"Differences to take: d = {self.order}, D = {self.seasonal_order}"
        if len(self.orders) == 1:
            return f"{text}."
        lower = self.orders[0]
        if lower and self.seasonal_order:
            return (
                f"Differences to take: d = {lower} or {self.order}, D = 1. A seasonal difference "
                f"contains an ordinary one, so start from d = {lower}."
            )
        return f"{text}; the data also allow d = {lower}."

    def _conclusion(self) -> str:
        level = f"At the {100 * self.level:g}% level"
        series = "the seasonal difference" if self.seasonal_order else "the series"
        if self.order == 0:
            return f"{level} {series} is I(0): it needs no differencing."

        differences = min(self.results)
        stage = self._stage(differences)
        last = self._tests[-1]
        quick_return = verdict.quick_return(last.nobs)
        if self._last_verdict == "unit root":
            return (
                f"{level} {series} is taken as {self.order_text}: a unit root is not rejected "
                f"in {stage}, and {quick_return} is ruled out. That does not "
                "prove a unit root, since the test does not speak to a slower return."
            )
        if last.pvalue <= self.level:
            reason = verdict.after_adjustment(self.level)
        else:
            is_differenced = differences or self.seasonal_order
            subject = f"The series of {stage}" if is_differenced else "The series"
            on_seasons = () if self.seasonal else advice.on_seasons(self._series, self._terms)
            reason = verdict.why_undecided(
                last._series.values, last._terms, subject, has_seasons_left=any(on_seasons)
            )
        return (
            f"{level} {series} is {self.order_text}, and the data cannot tell which: in "
            f"{stage} neither a unit root nor {quick_return} is ruled out. "
            f"{reason}"
        )
