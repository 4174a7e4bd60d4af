"""The result of `mle_test` and `robust_test`."""

import html
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from mlroot.distributions.persistence import Persistence, check_interval, persistence
from mlroot.distributions.resampling import Significance
from mlroot.estimation.ar1 import Statistic
from mlroot.estimation.statistics import mle_statistics, with_likeliest_break
from mlroot.inference.options import Method, Options
from mlroot.report import advice, wording
from mlroot.report.diagnostics import Diagnostics, diagnose
from mlroot.sample.series import Series, label_text
from mlroot.sample.terms import Terms
from mlroot.sample.trends import Trend

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False)
class MLETestResult:
    """The outcome of `mle_test` or `robust_test`.

    Attributes
    ----------
    stat, pvalue : float
        Low values speak against a unit root.
    critical_values : dict
        By level: "1%", "5%" and "10%".
    rho : float
        The exact MLE. With lags, the sum of the autoregressive coefficients.
    nobs, lags : int
        The length of the series, and the lagged differences used.
    trend, statistic, method : str
        As used; none is ever "auto". The robust test's statistic is "union".
    seasons : int or None
        The length of the seasonal cycle.
    breaks : tuple
        The first observation of each new regime, as given or found: labels or positions.
    qvalue : float or None
        The p-value adjusted for the other series of a table, where that was asked for.
    name : str or None
        The name of a pandas Series.
    """

    stat: float
    pvalue: float
    critical_values: dict[str, float]
    rho: float
    nobs: int
    lags: int
    trend: Trend
    statistic: Statistic | Literal["union"]
    method: Method
    name: str | None
    seasons: int | None
    breaks: tuple[Any, ...]
    _series: Series = field(repr=False)
    _terms: Terms = field(repr=False)
    _options: Options = field(repr=False)
    _degenerate: int = field(repr=False)
    qvalue: float | None = field(default=None, repr=False)

    @property
    def null_hypothesis(self) -> str:
        return wording.null_hypothesis(self._terms, self._options)

    @property
    def alternative_hypothesis(self) -> str:
        return wording.alternative_hypothesis(self._terms, self._options)

    @property
    def pvalue_text(self) -> str:
        """Such as "p = 0.0312", or a bound such as "p < 0.0001"."""
        return wording.pvalue_text(self.pvalue, self.method)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What the test did not allow for in this series, and what to do about it."""
        return advice.on_test(self)

    def rejects(self, level: float = 0.05) -> bool:
        """Whether a unit root is rejected: by the q-value, if there is one."""
        return (self.pvalue if self.qvalue is None else self.qvalue) <= level

    def diagnostics(self) -> Diagnostics:
        """Checks of the residuals for autocorrelation, heavy tails, ARCH effects and drift."""
        return diagnose(self._series, self._terms, self.lags)

    def plot(self) -> "Figure":
        """The series and its diagnostics, as a Matplotlib figure."""
        from mlroot.report.plots import diagnostic_figure

        title = f"{self._title()}: {self.pvalue_text}"
        return diagnostic_figure(self._series, self.diagnostics(), title, self._terms)

    def persistence(self, level: float = 0.95) -> Persistence:
        """The median-unbiased rho and the half-life of a shock, each with its interval."""
        check_interval("level", level, self.lags, self._terms.plain)
        return persistence(1 - self.rho, self.nobs, self.trend, level)

    def conf_int(self, level: float = 0.95) -> tuple[float, float]:
        """The lower and upper limit for rho in a Gaussian AR(1), valid up to rho = 1."""
        found = self.persistence(level)
        return found.lower, found.upper

    def summary(self) -> str:
        """The result in words, with any warnings."""
        table = "\n".join(f"{label:<18}{value}" for label, value in self._rows())
        notes = map(wording.wrapped, self._notes())
        return "\n\n".join([self._title(), table, *notes])

    def __str__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        cell = 'style="text-align: left"'
        rows = "".join(
            f"<tr><th {cell}>{label}</th><td {cell}>{html.escape(value)}</td></tr>"
            for label, value in self._rows()
        )
        notes = "".join(f"<p>{html.escape(note)}</p>" for note in self._notes())
        # The classes keep a notebook from typesetting a name with dollar signs.
        return (
            '<div class="tex2jax_ignore mathjax_ignore"><table>'
            f"<caption>{html.escape(self._title())}</caption>{rows}</table>{notes}</div>"
        )

    def _title(self) -> str:
        kind = "Exact MLE" if self._options.test == "mle" else "Robust"
        return f"{kind} unit root test" + (f" of {self.name}" if self.name else "")

    def _rows(self) -> list[tuple[str, str]]:
        options, missing = self._options, len(self._terms.missing)
        critical = (f"{value:.3f} ({level})" for level, value in self.critical_values.items())
        chosen = " (chosen by BIC)" if options.test == "mle" else " (chosen)"
        trend = "a linear trend" if self.trend == "ct" else "none, only a constant"
        found = " (found by a search, which the p-value allows for)" * (options.breaks == "auto")
        rows = {
            "Null hypothesis": self.null_hypothesis,
            "Alternative": self.alternative_hypothesis,
            "Observations": f"n = {self.nobs}" + f", and {missing} missing" * (missing > 0),
            "Trend": f"{trend} (chosen)" * (options.trend == "auto"),
            "New regime from": ", ".join(map(label_text, self.breaks)) + found,
            "Lags": f"{self.lags}{chosen * (options.lags == 'auto')}",
            "Estimate of rho": f"{self.rho:.4f}",
            "Statistic": f"{self.stat:.3f} ({self.statistic})",
            "P-value": f"{self.pvalue_text} ({wording.method_text(options)})",
            "Q-value": "" if self.qvalue is None else f"q = {self.qvalue:.4f}",
            "Critical values": ", ".join(critical),
        }
        return [(label, value) for label, value in rows.items() if value]

    def _notes(self) -> list[str]:
        around = "" if self._options.test == "mle" else self._terms.words
        verdict = wording.verdict(self.pvalue if self.qvalue is None else self.qvalue, around)
        seasonal = [wording.SEASONAL] if self.seasons else []
        return [verdict, *seasonal, *(f"Warning: {text}" for text in self.warnings)]


def result_of(
    series: Series,
    terms: Terms,
    options: Options,
    stat: float,
    found: Significance,
    rho: float,
    lags: int,
) -> MLETestResult:
    """An unknown break is reported at its likeliest date, and rho is fitted with it there."""
    if terms.breaks == "auto":
        terms = with_likeliest_break(series.values, terms, lags)
        rho = mle_statistics(series.values, terms, lags).rho
    places = terms.dates.searchsorted(terms.breaks).tolist() if terms.breaks else []
    return MLETestResult(
        stat=stat,
        pvalue=found.pvalue,
        critical_values=found.critical_values,
        rho=float(rho),
        nobs=terms.nobs,
        lags=lags,
        trend=terms.trend,
        statistic=options.statistic if options.test == "mle" else "union",
        method=options.method,
        name=series.name,
        seasons=terms.seasons,
        breaks=tuple(map(series.label, places)),
        _series=series,
        _terms=terms,
        _options=options,
        _degenerate=found.degenerate,
    )
