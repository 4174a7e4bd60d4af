"""The result of one test of one series."""

import math
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from mlroot.diagnostics import patterns
from mlroot.diagnostics.residuals import Diagnostics, diagnose
from mlroot.distributions.null import LEVELS, PValueSource
from mlroot.estimation.break_count import supported_breaks
from mlroot.report import advice, descriptions, wording
from mlroot.report.explosion import on_explosion
from mlroot.report.records import Record
from mlroot.report.tables import Facts, format_pvalue, render
from mlroot.sample.series import Series, label_text
from mlroot.sample.terms import Terms
from mlroot.sample.trends import Trend
from mlroot.unitroot.base import UnitRootTest

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_SHOWN_APART = ("rho", "lags", "breaks")  # estimates with a row and a column of their own


@dataclass(frozen=True, eq=False, kw_only=True)
class UnitRootResult:
    """The outcome of `unit_root_test`.

    Attributes
    ----------
    stat, pvalue : float
        The statistic, and its p-value under the test's null.
    critical_values : dict
        By level: "1%", "5%" and "10%".
    estimates : dict
        All that the test estimated, by name: each a number, or an array such as a path.
    rho : float
        The largest root or the sum of the autoregressive coefficients; NaN if it estimates none.
    nobs, lags : int
        The length of the series, and the lagged differences or the bandwidth.
    trend, statistic, method : str
        As used; none is ever "auto".
    seasons : int or None
        The length of the seasonal cycle.
    breaks : tuple
        The first observation of each new regime, as given or found: labels or positions.
    supported_breaks : tuple
        Those of them that the data support, by a modified BIC.
    qvalue : float or None
        The p-value adjusted for the other series of a table, where that was asked for.
    name : str or None
        The name of a pandas Series.
    null_hypothesis, alternative_hypothesis, pvalue_text : str
        Those in words.
    warnings : tuple of str
        What the test did not allow for in this series, and what to do about it.
    notes : tuple of str
        How the dates were read, such as what became of holidays.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> noise = np.random.default_rng(1).standard_normal(100)
    >>> result = mlroot.unit_root_test(noise, "ADF", lags=2)
    >>> result.rejects(0.05), sorted(result.estimates)
    (True, ['lags', 'rho'])
    """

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
    estimates: dict[str, Any] = field(default_factory=dict, repr=False)
    qvalue: float | None = field(default=None, repr=False)
    _test: UnitRootTest = field(repr=False)
    _source: PValueSource = field(repr=False)
    _series: Series = field(repr=False)
    _given_terms: Terms = field(repr=False)  # a trend or the date of a break may be left open
    _terms: Terms = field(repr=False)  # with what the test chose for those

    @property
    def null_hypothesis(self) -> str:
        """The null hypothesis in words."""
        null, _ = wording.hypotheses(self._test, self._given_terms)
        return null

    @property
    def alternative_hypothesis(self) -> str:
        """The alternative in words."""
        _, alternative = wording.hypotheses(self._test, self._given_terms)
        return alternative

    @property
    def pvalue_text(self) -> str:
        """Such as "p = 0.0312", or a bound such as "p < 0.0001"."""
        return wording.pvalue_text(self.pvalue, self._source)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What the test did not allow for in this series, and what to do about it."""
        return (
            *self._on_explosion,
            *advice.on_series(self._series, self._terms),
            *advice.on_seasons(self._series, self._terms),
            *self._on_assumptions(),
            *advice.on_simulation(self.pvalue, self._source),
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """How the dates were read, such as what became of holidays."""
        return self._series.notes

    @cached_property
    def supported_breaks(self) -> tuple[Any, ...]:
        """Those of `breaks` that improve the fit by more than a search finds by chance."""
        if not self.breaks:
            return ()
        supported = supported_breaks(self._series.values, self._terms)
        return tuple(map(self._series.label, supported.break_rows))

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
            lags = patterns.bic_lags(self._series.values, self._terms)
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
            found_breaks=self._found_breaks,
            estimates=self._further_estimates | self._break_count,
        )

    @property
    def _found_breaks(self) -> bool:
        return self._given_terms.breaks != self._terms.breaks

    @property
    def _counts_breaks(self) -> bool:
        """Whether it searched for several, of which the data may support fewer."""
        return self._found_breaks and self._terms.max_breaks > 1

    @property
    def _break_count(self) -> dict[str, int]:
        return {"supported_breaks": len(self.supported_breaks)} if self._counts_breaks else {}

    @property
    def _further_estimates(self) -> dict[str, Any]:
        """Those that are single numbers, and have no attribute of their own."""
        return {
            name: value
            for name, value in self.estimates.items()
            if name not in _SHOWN_APART and not isinstance(value, np.ndarray)
        }

    @cached_property
    def _on_explosion(self) -> tuple[str, ...]:
        return () if self._test.alternative == "explosive" else on_explosion(self._series)

    def _on_assumptions(self) -> Iterator[str]:
        rejects = self._record.rejects(LEVELS["5%"])
        tested = advice.Tested(self._series, self._given_terms, self._terms, self.lags, rejects)
        return advice.on_assumptions(self._test, tested)

    @property
    def _title(self) -> str:
        return f"{self._test.title} of {self.name}" if self.name else self._test.title

    def _facts(self) -> Facts:
        rows = [
            *[("Caution", "The series seems explosive: see below.") for _ in self._on_explosion],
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
            rows.append(("Trend", self._chosen_trend))
        return rows + self._break_rows()

    def _break_rows(self) -> list[tuple[str, str]]:
        if not self.breaks:
            return []
        dates = ", ".join(map(label_text, self.breaks))
        if self._found_breaks:
            dates += " (found by a search, which the p-value allows for)"
        rows = [("New regime from", dates)]
        if self._counts_breaks:
            supported = f"{len(self.supported_breaks)} of {len(self.breaks)}"
            if 0 < len(self.supported_breaks) < len(self.breaks):
                supported += f", at {', '.join(map(label_text, self.supported_breaks))}"
            rows.append(("Breaks supported", f"{supported} (by a modified BIC)"))
        return rows

    @property
    def _chosen_trend(self) -> str:
        """Only a rejection can show that there is none."""
        if self.trend == "ct":
            return "a linear trend (chosen)"
        if self.pvalue <= LEVELS["5%"]:
            return "none, only a constant (chosen)"
        return "none found, and none ruled out"

    def _test_rows(self) -> list[tuple[str, str]]:
        rows = []
        if "lags" in self.estimates or not self._test.is_own:
            choice = descriptions.lag_choice(self._test)
            rows.append(("Lags", f"{self.lags} ({choice})" if choice else str(self.lags)))
        if not math.isnan(self.rho):
            rows.append(("Estimate of rho", f"{self.rho:.4f}"))
        for name, value in self._further_estimates.items():
            rows.append((f"Estimate of {name}", f"{value:.4g}"))
        rows.append(("Statistic", f"{self.stat:.3f} ({self.statistic})"))
        rows.append(("P-value", f"{self.pvalue_text} ({self._source})"))
        if self.qvalue is not None:
            rows.append(("Q-value", format_pvalue(self.qvalue, symbol="q")))
        critical = [f"{value:.3f} ({level})" for level, value in self.critical_values.items()]
        rows.append(("Critical values", ", ".join(critical)))
        return rows

    def _conclusion(self) -> list[str]:
        decisive = self.pvalue if self.qvalue is None else self.qvalue
        terms = replace(self._terms, breaks="auto") if self._counts_breaks else self._terms
        return [wording.conclusion(self._test, decisive, terms)]

    def _paragraphs(self) -> list[str]:
        """A reader meets the warnings before the conclusion that they qualify."""
        paragraphs = [f"Warning: {text}" for text in self.warnings]
        paragraphs += self._conclusion()
        if self.breaks:
            paragraphs.append(descriptions.on_breaks(self._test, self._terms.break_in))
        if self.seasons:
            paragraphs.append(wording.SEASONAL)
        return paragraphs + [f"Note: {text}." for text in self.notes]
