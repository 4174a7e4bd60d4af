"""The result of `seasonal_test`."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np

from mlroot.diagnostics.seasonal_evidence import SeasonalEvidence, swings_grow_with_level
from mlroot.report.records import Record
from mlroot.report.tables import Column, Table, format_pvalue, render
from mlroot.sample.series import Series

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

Pattern = Literal["none", "fixed", "drifting", "undecided"]

JOINT = "all seasonal"
_TAKE_LOGS = (
    "The seasonal swings grow with the level, which can pass for a drifting pattern. "
    "Take logarithms (--log), and test again."
)


def frequency_name(harmonic: int, seasons: int) -> str:
    """Such as "frequency 1/4", in cycles per observation."""
    return f"frequency {Fraction(harmonic, seasons)}"


@dataclass(frozen=True, eq=False, kw_only=True)
class SeasonalTestResult:
    """The outcome of `seasonal_test`.

    Attributes
    ----------
    pattern : {"none", "fixed", "drifting", "undecided"}
        If seasonal unit roots are rejected jointly, the pattern is "fixed", or there is "none".
        Otherwise it is "drifting" if a fixed pattern is rejected, and "undecided" if not.
    seasonal_order : int
        The seasonal differences to take: 1 for a drifting pattern, and otherwise 0.
    table : DataFrame
        A row for frequency zero, for each seasonal frequency, and last for all the seasonal ones
        jointly. The columns are hypothesis, frequency (in cycles per observation), statistic
        ("t" or "F"), lags, stat, pvalue, and critical_value (at 5%) and reject.
    stat, pvalue : float
        Those of the joint test. High values speak against seasonal unit roots.
    seasons, nobs, lags, trend
        The period, the length of the series, and the lags and the trend of the regression.
    level : float
        The level at which the pattern is judged.
    name : str or None
        The name of a pandas Series.
    warnings, notes : tuple of str
        What the test did not allow for in this series, and how its dates were read.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> noise = np.random.default_rng(0).standard_normal((30, 4))
    >>> result = mlroot.seasonal_test(noise.cumsum(axis=0).ravel(), seasons=4)
    >>> result.pattern, result.seasonal_order
    ('drifting', 1)
    >>> result.table["hypothesis"].tolist()
    ['frequency 0', 'frequency 1/4', 'frequency 1/2', 'all seasonal']
    """

    name: str | None
    seasons: int
    nobs: int
    lags: int
    trend: str
    level: float
    _records: tuple[Record, ...] = field(repr=False)  # the joint one, then by harmonic from 0
    _evidence: SeasonalEvidence = field(repr=False)
    _series: Series = field(repr=False)

    @property
    def stat(self) -> float:
        return self._joint.stat

    @property
    def pvalue(self) -> float:
        return self._joint.pvalue

    @property
    def pattern(self) -> Pattern:
        varies = self._evidence.varying_pvalue <= self.level
        if not self._joint.rejects(self.level):
            return "drifting" if varies else "undecided"
        return "fixed" if self._evidence.has_seasons else "none"

    @property
    def seasonal_order(self) -> int:
        return 1 if self.pattern == "drifting" else 0

    @property
    def table(self) -> "pd.DataFrame":
        import pandas as pd

        records = self._in_table_order
        frequencies = np.arange(len(records) - 1) / self.seasons
        columns = {
            "hypothesis": [record.part for record in records],
            "frequency": [*frequencies, np.nan],
            "statistic": [record.statistic for record in records],
            "lags": self.lags,
            "stat": [record.stat for record in records],
            "pvalue": [record.pvalue for record in records],
            "critical_value": [record.critical_values["5%"] for record in records],
            "reject": [record.rejects(self.level) for record in records],
        }
        return pd.DataFrame(columns)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        warnings = list(self._series.warnings)
        if self._series.skipped is not None and (self._series.skipped % self.seasons).any():
            warnings.append(
                "Joining the observations across a gap shifts the seasons, which can pass for a "
                "drifting pattern. Test a period without gaps."
            )
        if self.pattern != "none" and swings_grow_with_level(self._series, self.seasons):
            warnings.append(_TAKE_LOGS)
        return tuple(warnings)

    @property
    def notes(self) -> tuple[str, ...]:
        return self._series.notes

    @property
    def conclusion(self) -> str:
        """What kind of pattern the series has, and what to do about it."""
        level = f"at the {100 * self.level:g}% level"
        means = f"seasonal means (seasons={self.seasons})"
        if self.pattern == "drifting":
            return (
                f"The seasonal pattern drifts: a fixed one is rejected {level}, and seasonal unit "
                f"roots are not. Take a seasonal difference, y[t] - y[t-{self.seasons}] (D = 1)."
            )
        if self.pattern == "undecided":
            return (
                "The data cannot tell whether the seasonal pattern is fixed or drifts: in "
                f"{self.nobs // self.seasons} cycles, neither is rejected {level}. The simpler "
                f"choice is {means} and no seasonal difference (D = 0); compare forecasts made "
                "both ways."
            )
        rejected = f"Seasonal unit roots are rejected {level}"
        if self.pattern == "none":
            return (
                f"{rejected}, and the seasons do not differ: the series has no seasons of period "
                f"{self.seasons}. It needs neither seasonal means nor a seasonal difference "
                "(D = 0)."
            )
        fixed = (
            f"{rejected}: the pattern is fixed. Use {means}, and no seasonal difference (D = 0)."
        )
        if self._evidence.varying_pvalue <= self.level:
            fixed += " The seasons do stray from it for a while, as under a seasonal AR term."
        return fixed

    def summary(self) -> str:
        """Each hypothesis, the kind of pattern in words, and any warnings."""
        return render([self._as_table()], "text")

    def plot(self) -> "Figure":
        """Each season's values over the years, as a Matplotlib figure."""
        from mlroot.report.seasonal_plot import seasonal_figure

        title = f"{self._title}: pattern {self.pattern}, D = {self.seasonal_order}"
        return seasonal_figure(self._series, self.seasons, title)

    def records(self) -> list[Record]:
        """The joint test, and then each frequency from zero up."""
        return list(self._records)

    def findings(self, level: float) -> dict[str, Any]:
        """The pattern and the seasonal order. They rest on the level that the test was given."""
        return {"pattern": self.pattern, "seasonal_order": self.seasonal_order}

    def with_qvalue(self, position: int, qvalue: float) -> Self:
        """The same result with a q-value for one record."""
        records = list(self._records)
        records[position] = replace(records[position], qvalue=qvalue)
        return replace(self, _records=tuple(records))

    def __str__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return render([self._as_table()], "html")

    @property
    def _joint(self) -> Record:
        return self._records[0]

    @property
    def _in_table_order(self) -> list[Record]:
        return [*self._records[1:], self._joint]

    @property
    def _title(self) -> str:
        title = "Seasonal unit root test (HEGY)"
        return f"{title} of {self.name}" if self.name else title

    def _as_table(self) -> Table:
        records = self._in_table_order
        decisions = ["rejected" if r.rejects(self.level) else "not rejected" for r in records]
        columns = [
            Column("Unit root at", [record.part for record in records], is_text=True),
            Column("test", [record.statistic for record in records], is_text=True),
            Column("statistic", [f"{record.stat:.3f}" for record in records]),
            Column("p-value", [format_pvalue(record.pvalue) for record in records]),
            Column("q-value", [format_pvalue(record.qvalue) for record in records]),
            Column("5% value", [f"{record.critical_values['5%']:.3f}" for record in records]),
            Column("unit root", decisions, is_text=True),
        ]
        terms = "seasonal means and a trend" if self.trend == "ct" else "seasonal means"
        design = (
            f"n = {self.nobs}, with {self.seasons} seasons. The regression has {terms}, and "
            f"{self.lags} lag(s). Frequencies are in cycles per observation. "
            f"P-values: {self._joint.source}."
        )
        paragraphs = [design, self.conclusion, *self._on_single_frequencies()]
        paragraphs += [f"Note: {text}." for text in self.notes]
        paragraphs += [f"Warning: {text}" for text in self.warnings]
        return Table(self._title, columns, paragraphs)

    def _on_single_frequencies(self) -> list[str]:
        """Where the rows for single frequencies say less than the joint one, or more."""
        seasonal = self._records[2:]
        rejects_jointly = self._joint.rejects(self.level)
        dissenting = [r for r in seasonal if r.rejects(self.level) != rejects_jointly]
        if not dissenting or self.pattern == "none":
            return []
        names = ", ".join(record.part.removeprefix("frequency ") for record in dissenting)
        if rejects_jointly:
            return [
                f"Taken singly, a unit root is not rejected at frequency {names}. A single test "
                "has less power than the joint one, but part of the pattern may drift."
            ]
        return [
            f"Taken singly, a unit root is rejected at frequency {names}, "
            "so part of the pattern may be fixed."
        ]
