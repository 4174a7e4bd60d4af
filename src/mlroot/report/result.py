"""The result of one test of one series."""

import math
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol, Self

from mlroot.diagnostics.residuals import Diagnostics, diagnose
from mlroot.distributions.null import PValueSource
from mlroot.estimation.lags import choose_lags
from mlroot.report import advice, wording
from mlroot.report.records import NullHypothesis, Record
from mlroot.report.tables import Facts, format_pvalue, render
from mlroot.sample.series import Series, label_text
from mlroot.sample.terms import Terms
from mlroot.sample.trends import Trend

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class DescribedTest(Protocol):
    """What a result asks of the test that made it. `unitroot/base.py` explains each."""

    @property
    def name(self) -> str: ...

    @property
    def title(self) -> str: ...

    @property
    def null(self) -> NullHypothesis: ...

    @property
    def trends(self) -> tuple[str, ...]: ...

    @property
    def lag_choice(self) -> str: ...

    def hypotheses(self, terms: Terms) -> tuple[str, str]: ...

    def warnings(self, result: Any) -> Iterable[str]: ...


@dataclass(frozen=True, eq=False, kw_only=True)
class UnitRootResult:
    """The outcome of one test of one series. `MLETestResult` lists the attributes."""

    stat: float
    pvalue: float
    critical_values: dict[str, float]
    rho: float
    nobs: int
    lags: int
    trend: Trend
    statistic: str
    method: str
    name: str | None
    seasons: int | None
    breaks: tuple[Any, ...]
    qvalue: float | None = field(default=None, repr=False)
    _test: DescribedTest = field(repr=False)
    _source: PValueSource = field(repr=False)
    _series: Series = field(repr=False)
    _given_terms: Terms = field(repr=False)  # a trend or the date of a break may be left open
    _terms: Terms = field(repr=False)  # with what the test chose for those

    @property
    def null_hypothesis(self) -> str:
        """The null hypothesis in words."""
        null, _ = self._test.hypotheses(self._given_terms)
        return null

    @property
    def alternative_hypothesis(self) -> str:
        """The alternative in words."""
        _, alternative = self._test.hypotheses(self._given_terms)
        return alternative

    @property
    def pvalue_text(self) -> str:
        """Such as "p = 0.0312", or a bound such as "p < 0.0001"."""
        return wording.pvalue_text(self.pvalue, self._source)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What the test did not allow for in this series, and what to do about it."""
        return (
            *advice.on_series(self._series, self._terms),
            *advice.on_seasons(self._series, self._terms),
            *self._test.warnings(self),
            *advice.on_simulation(self.pvalue, self._source),
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """How the dates were read, such as what became of holidays."""
        return self._series.notes

    def rejects(self, level: float = 0.05) -> bool:
        """Whether the null is rejected at this level: by the q-value, if there is one."""
        if level < self.pvalue <= self._source.smallest_pvalue:
            warnings.warn(
                f"the p-value is the least that its source ({self._source}) can give, "
                f"so nothing can be rejected at the level {level:g}",
                stacklevel=2,
            )
        return self._record.rejects(level)

    def diagnostics(self) -> Diagnostics:
        """Checks of the residuals for autocorrelation, heavy tails, ARCH effects and drift."""
        lags = self.lags
        if math.isnan(self.rho):  # the test fitted no autoregression, so choose one
            lags = int(choose_lags(self._series.values[:, None], self._terms)[0])
        return diagnose(self._series, self._terms, lags)

    def plot(self) -> "Figure":
        """The series and its diagnostics, as a Matplotlib figure."""
        from mlroot.report.plots import diagnostic_figure

        title = f"{self._title}: {self.pvalue_text}"
        return diagnostic_figure(self._series, self.diagnostics(), title, self._terms)

    def summary(self) -> str:
        """The result in words, with any warnings."""
        return render([self._facts()], "text")

    def records(self) -> list[Record]:
        """The result as the one row of a table."""
        return [self._record]

    def findings(self, level: float) -> dict[str, Any]:
        """Nothing follows from one hypothesis beyond its record."""
        return {}

    def with_qvalue(self, position: int, qvalue: float) -> Self:
        """The same result with a q-value, which its conclusion then follows."""
        return replace(self, qvalue=qvalue)

    def __str__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return render([self._facts()], "html")

    @cached_property
    def _record(self) -> Record:
        return Record(
            test=self._test.name,
            null=self._test.null,
            nobs=self.nobs,
            stat=self.stat,
            pvalue=self.pvalue,
            qvalue=self.qvalue,
            critical_values=self.critical_values,
            rho=self.rho,
            lags=self.lags,
            trend=self.trend,
            statistic=self.statistic,
            source=self._source,
            seasons=self.seasons,
            breaks=self.breaks,
        )

    @property
    def _title(self) -> str:
        return f"{self._test.title} of {self.name}" if self.name else self._test.title

    def _facts(self) -> Facts:
        rows = [
            ("Null hypothesis", self.null_hypothesis),
            ("Alternative", self.alternative_hypothesis),
            *self._sample_rows(),
            *self._test_rows(),
        ]
        return Facts(self._title, rows, self._paragraphs())

    def _sample_rows(self) -> list[tuple[str, str]]:
        observations = f"n = {self.nobs}"
        if self._terms.missing:
            observations += f", and {len(self._terms.missing)} missing"
        rows = [("Observations", observations)]
        if self._given_terms.trend_is_optional:
            trend = "a linear trend" if self.trend == "ct" else "none, only a constant"
            rows.append(("Trend", f"{trend} (chosen)"))
        if self.breaks:
            dates = ", ".join(map(label_text, self.breaks))
            if self._given_terms.breaks == "auto":
                dates += " (found by a search, which the p-value allows for)"
            rows.append(("New regime from", dates))
        return rows

    def _test_rows(self) -> list[tuple[str, str]]:
        lags = str(self.lags)
        if self._test.lag_choice:
            lags += f" ({self._test.lag_choice})"
        rows = [("Lags", lags)]
        if not math.isnan(self.rho):
            rows.append(("Estimate of rho", f"{self.rho:.4f}"))
        rows.append(("Statistic", f"{self.stat:.3f} ({self.statistic})"))
        rows.append(("P-value", f"{self.pvalue_text} ({self._source})"))
        if self.qvalue is not None:
            rows.append(("Q-value", format_pvalue(self.qvalue, symbol="q")))
        critical = [f"{value:.3f} ({level})" for level, value in self.critical_values.items()]
        rows.append(("Critical values", ", ".join(critical)))
        return rows

    def _conclusion(self) -> list[str]:
        decisive = self.pvalue if self.qvalue is None else self.qvalue
        chosen_terms = self._terms if "auto" in self._test.trends else None
        return [wording.conclusion(self._test.null, decisive, chosen_terms)]

    def _paragraphs(self) -> list[str]:
        paragraphs = self._conclusion()
        if self.seasons:
            paragraphs.append(wording.SEASONAL)
        paragraphs += [f"Note: {text}." for text in self.notes]
        return paragraphs + [f"Warning: {text}" for text in self.warnings]
