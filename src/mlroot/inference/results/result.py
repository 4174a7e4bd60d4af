"""The result of `mle_test`."""

import html
import textwrap
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from mlroot.estimation.ar1 import Statistic
from mlroot.estimation.series import Series
from mlroot.estimation.terms import Terms
from mlroot.estimation.trends import Trend
from mlroot.inference.options import Method, Options
from mlroot.inference.pvalues.persistence import Persistence, check_interval, persistence
from mlroot.inference.results import wording
from mlroot.inference.results.diagnostics import Diagnostics, diagnose

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False)
class MLETestResult:
    """The outcome of `mle_test`.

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
        As used; `method` is never "auto".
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
    statistic: Statistic
    method: Method
    name: str | None
    _series: Series = field(repr=False)
    _terms: Terms = field(repr=False)
    _options: Options = field(repr=False)
    _degenerate: int = field(repr=False)

    @property
    def null_hypothesis(self) -> str:
        return wording.NULL[self.trend]

    @property
    def alternative_hypothesis(self) -> str:
        return f"The series is stationary around {self._terms.words}."

    @property
    def pvalue_text(self) -> str:
        """Such as "p = 0.0312", or a bound such as "p < 0.0001"."""
        return wording.pvalue_text(self.pvalue, self.method)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What the diagnostics put in doubt, and what to do about it."""
        return wording.advice(self.diagnostics(), self._options, self._degenerate)

    def diagnostics(self) -> Diagnostics:
        """Checks of the residuals for autocorrelation, heavy tails, ARCH effects and drift."""
        return diagnose(self._series, self._terms, self.lags)

    def plot(self) -> "Figure":
        """The series and its diagnostics, as a Matplotlib figure."""
        from mlroot.inference.results.plots import diagnostic_figure

        title = f"{self._title()}: {self.pvalue_text}"
        return diagnostic_figure(self._series, self.diagnostics(), title)

    def persistence(self, level: float = 0.95) -> Persistence:
        """The median-unbiased rho and the half-life of a shock, each with its interval."""
        check_interval("level", level, self.lags)
        return persistence(1 - self.rho, self.nobs, self.trend, level)

    def conf_int(self, level: float = 0.95) -> tuple[float, float]:
        """The lower and upper limit for rho in a Gaussian AR(1), valid up to rho = 1."""
        found = self.persistence(level)
        return found.lower, found.upper

    def summary(self) -> str:
        """The result in words, with any warnings."""
        table = "\n".join(f"{label:<18}{value}" for label, value in self._rows())
        notes = [textwrap.fill(note, 80, break_on_hyphens=False) for note in self._notes()]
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
        return "Exact MLE unit root test" + (f" of {self.name}" if self.name else "")

    def _rows(self) -> list[tuple[str, str]]:
        critical = (f"{value:.3f} ({level})" for level, value in self.critical_values.items())
        return [
            ("Null hypothesis", self.null_hypothesis),
            ("Alternative", self.alternative_hypothesis),
            ("Observations", f"n = {self.nobs}"),
            ("Lags", f"{self.lags}{' (chosen by BIC)' if self._options.lags == 'auto' else ''}"),
            ("Estimate of rho", f"{self.rho:.4f}"),
            ("Statistic", f"{self.stat:.3f} ({self.statistic})"),
            ("P-value", f"{self.pvalue_text} ({wording.method_text(self._options)})"),
            ("Critical values", ", ".join(critical)),
        ]

    def _notes(self) -> list[str]:
        return [wording.verdict(self.pvalue), *(f"Warning: {text}" for text in self.warnings)]
