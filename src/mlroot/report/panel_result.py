"""The result of one test of a panel."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol, Self

import numpy as np

from mlroot.diagnostics import panel_patterns
from mlroot.diagnostics.dependence import Dependence, dependence
from mlroot.distributions.null import LEVELS, PValueSource
from mlroot.report import advice, descriptions, panel_advice, wording
from mlroot.report.records import Record
from mlroot.report.tables import Column, Facts, Table, format_number, format_pvalue, render
from mlroot.sample.lineup import Panel
from mlroot.sample.series import label_text
from mlroot.sample.trends import Trend
from mlroot.unitroot.panel import PanelTest

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

HALF_LIFE_CONFIDENCE = 0.95
_ESTIMATES = {"mean_mle": "Mean MLE ratio", "mean_adf": "Mean ADF ratio"}


class MemberEvidence(Protocol):
    """What each member shows alone. It takes further simulations, so it waits to be asked for."""

    @property
    def test(self) -> PanelTest:
        """The test that the members' statistics are from."""

    @property
    def lags(self) -> np.ndarray:
        """Each member's lags in that test."""

    @property
    def tests(self) -> "pd.DataFrame":
        """The columns lags, stat, pvalue and qvalue."""

    @property
    def persistence(self) -> "pd.DataFrame":
        """The columns rho, half_life, half_life_lower and half_life_upper, in periods."""

    @property
    def floor_note(self) -> str | None:
        """A warning if the p-values cannot go low enough for so many members."""


@dataclass(frozen=True, eq=False, kw_only=True)
class PanelTestResult:
    """The outcome of `panel_test`.

    Attributes
    ----------
    stat, pvalue : float
        The statistic, and its p-value for a panel of this shape.
    critical_values : dict
        By level: "1%", "5%" and "10%".
    members : DataFrame
        A row for each member that was tested: start, end, nobs, lags, its own stat, pvalue and
        Benjamini-Hochberg qvalue, and the median-unbiased rho and half_life of the member as
        observed, with the 95% limits half_life_lower and half_life_upper.
    half_life_unit : {"years", "periods"}
        Years, if the members have dates.
    left_out : dict
        The reason for each member that could not be used, by its name.
    dependence : Dependence
        Pesaran's statistic `cd` with its `pvalue`, `mean_correlation` and `factor_share`.
    nobs, lags : int
        The periods that the panel spans, and the most lags that a member has.
    estimates : dict
        The test's further estimates, such as the two means of the robust test.
    trend, statistic, method, null_hypothesis, alternative_hypothesis, pvalue_text, warnings
        As in `UnitRootResult`.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> y = np.random.default_rng(0).standard_normal((60, 5))
    >>> y[:, 2:] = y[:, 2:].cumsum(axis=0)
    >>> members = mlroot.panel_test(y).members
    >>> members.index[members["qvalue"] <= 0.05].tolist()
    [0, 1]
    """

    stat: float
    pvalue: float
    critical_values: dict[str, float]
    nobs: int
    lags: int
    trend: Trend
    statistic: str
    method: str
    name: str | None = None
    estimates: dict[str, Any] = field(repr=False)
    qvalue: float | None = field(default=None, repr=False)
    _test: PanelTest = field(repr=False)
    _source: PValueSource = field(repr=False)
    _panel: Panel = field(repr=False)
    _evidence: MemberEvidence = field(repr=False)

    @cached_property
    def members(self) -> "pd.DataFrame":
        """A row for each member: its sample, its own test, and its half-life."""
        table = self._evidence.tests.copy()
        table.insert(0, "start", [series.label(0) for series in self._panel.series])
        table.insert(1, "end", [series.label(-1) for series in self._panel.series])
        table.insert(2, "nobs", self._panel.terms.lengths)
        for name, column in self._evidence.persistence.items():
            periods_in_unit = 1 if name == "rho" else self._panel.periods_a_year or 1
            table[name] = column.to_numpy() / periods_in_unit
        return table

    @property
    def half_life_unit(self) -> str:
        """The unit of the half-lives: "years" if the members have dates, or else "periods"."""
        return "years" if self._panel.periods_a_year else "periods"

    @property
    def left_out(self) -> dict[Hashable, str]:
        """The reason for each member that could not be used, by its name."""
        return dict(self._panel.left_out)

    @cached_property
    def dependence(self) -> Dependence:
        """How the members' shocks move together."""
        return dependence(self._residuals)

    @property
    def null_hypothesis(self) -> str:
        """The null hypothesis in words."""
        null, _ = panel_advice.hypotheses(self._test, self._panel.terms)
        return null

    @property
    def alternative_hypothesis(self) -> str:
        """The alternative in words."""
        _, alternative = panel_advice.hypotheses(self._test, self._panel.terms)
        return alternative

    @property
    def pvalue_text(self) -> str:
        """Such as "p = 0.0312"."""
        return wording.pvalue_text(self.pvalue, self._source)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Who was left out, what the test did not allow for, and what to do about it."""
        rejects = self.rejects(LEVELS["10%"])
        return (
            *panel_advice.on_sample(self._panel),
            *panel_advice.on_dependence(self._test, self.dependence),
            *panel_advice.on_patterns(self._test, self._panel, self._residuals, rejects),
            *advice.on_simulation(self.pvalue, self._source),
        )

    def rejects(self, level: float = 0.05) -> bool:
        """Whether the null is rejected at this level: by the q-value, if there is one."""
        (record,) = self.records()
        return record.rejects(level)

    def summary(self) -> str:
        """The result in words, with any warnings."""
        return render([self.facts()], "text")

    def plot(self) -> "Figure":
        """The members over time, beside their q-values and half-lives, as a Matplotlib figure."""
        from mlroot.report.panel_plot import panel_figure

        title = f"{self._test.title}: {self.pvalue_text}"
        return panel_figure(self._panel, self.members, title, self.half_life_unit)

    def records(self) -> list[Record]:
        """The result as the one row of a table. Its estimates include the number of members."""
        estimates = self._single_estimates
        record = Record(
            test=self._test.name,
            null=self._test.null,
            nobs=self.nobs,
            stat=self.stat,
            pvalue=self.pvalue,
            qvalue=self.qvalue,
            critical_values=self.critical_values,
            rho=estimates.pop("rho", math.nan),
            lags=self.lags,
            trend=self.trend,
            statistic=self.statistic,
            source=self._source,
            estimates={"members": self._panel.terms.members, **estimates},
        )
        return [record]

    def findings(self, level: float) -> dict[str, Any]:
        """How many members reject by their own q-values at this level."""
        return {"members_rejecting": len(self._rejecting(level))}

    def with_qvalue(self, position: int, qvalue: float) -> Self:
        """The same result with a q-value, which its conclusion then follows."""
        return replace(self, qvalue=qvalue)

    def facts(self) -> Facts:
        """The summary, to be written in any format."""
        critical = [f"{value:.3f} ({level})" for level, value in self.critical_values.items()]
        estimates = self._single_estimates.items()
        rows = [
            ("Null hypothesis", self.null_hypothesis),
            ("Alternative", self.alternative_hypothesis),
            ("Members", f"N = {self._panel.terms.members:,}"),
            ("Periods", self._periods_in_words),
            *([("Lags", self._lags_in_words)] if "lags" in self.estimates else []),
            *(
                (_ESTIMATES.get(name, f"Estimate of {name}"), f"{value:.4g}")
                for name, value in estimates
            ),
            ("Statistic", f"{self.stat:.3f} ({self.statistic})"),
            ("P-value", f"{self.pvalue_text} ({self._source})"),
            ("Critical values", ", ".join(critical)),
            ("Dependence", self._dependence_in_words),
        ]
        decisive = self.pvalue if self.qvalue is None else self.qvalue
        conclusion = panel_advice.conclusion(self._test, decisive)
        if self._evidence.test is self._test:
            conclusion += " " + panel_advice.on_members(self._rejecting(0.05), self.rejects())
        paragraphs = [conclusion, panel_advice.on_the_question(self._test)]
        paragraphs += [f"Warning: {text}" for text in self.warnings]
        if note := self._evidence.floor_note:
            paragraphs.append(f"Note on the members: {note}")
        return Facts(self._test.title, rows, paragraphs)

    def members_table(self) -> Table:
        """`members`, to be written in any format."""
        members = self.members

        def numbers(name: str, heading: str, decimals: int, group: str = "") -> Column:
            cells = [format_number(value, decimals) for value in members[name]]
            return Column(heading, cells, group=group)

        stars = [sum(q <= level for level in LEVELS.values()) for q in members["qvalue"]]
        half_life = f"half-life in {self.half_life_unit}"
        columns = [
            Column("member", [*map(panel_advice.name_text, members.index)], is_text=True),
            numbers("nobs", "n", 0),
            numbers("lags", "lags", 0),
            numbers("stat", "statistic", 3),
            Column("p-value", [format_pvalue(p, 3) for p in members["pvalue"]]),
            Column("q-value", [format_pvalue(q, 3) for q in members["qvalue"]], stars=stars),
            numbers("half_life", "estimate", 1, half_life),
            numbers("half_life_lower", "lower", 1, half_life),
            numbers("half_life_upper", "upper", 1, half_life),
        ]
        note = (
            f"Each member's own statistic in the {self._evidence.test.name} test. Stars: its null "
            "is rejected at 10% (*), 5% (**) or 1% (***), by the Benjamini-Hochberg q-value. "
            "Half-lives are of the member as observed: median-unbiased, with "
            f"{HALF_LIFE_CONFIDENCE:.0%} limits from a grid bootstrap."
        )
        return Table("Members", columns, [note])

    def __str__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return render([self.facts()], "html")

    def _rejecting(self, level: float) -> list[Hashable]:
        """From the strongest evidence to the weakest."""
        tests = self._evidence.tests.sort_values("pvalue", kind="stable")
        return tests.index[tests["qvalue"] <= level].tolist()

    @cached_property
    def _residuals(self) -> np.ndarray:
        return panel_patterns.residuals(
            self._panel.values(), self._panel.terms, self._evidence.lags
        )

    @property
    def _single_estimates(self) -> dict[str, Any]:
        estimates = self.estimates.items()
        return {name: value for name, value in estimates if name != "lags" and not np.ndim(value)}

    @property
    def _periods_in_words(self) -> str:
        panel = self._panel
        words = f"T = {self.nobs:,}"
        if next(iter(panel.members.values())).frequency:
            words += f", {label_text(panel.label(0))} to {label_text(panel.label(self.nobs - 1))}"
        else:
            words += ", without dates: the members are lined up by their rows"
        if panel.terms.absent:
            words += f"; unbalanced, with {_range_of(panel.terms.lengths)} for a member"
        return words

    @property
    def _lags_in_words(self) -> str:
        choice = descriptions.lag_choice(self._test)
        if choice and not self._test.takes_lags:
            choice = "chosen for all members together"
        lags = _range_of(np.asarray(self.estimates["lags"], int))
        return f"{lags} ({choice})" if choice else lags

    @property
    def _dependence_in_words(self) -> str:
        found = self.dependence
        if math.isnan(found.cd):
            return "no two members share a date"
        pvalue = format_pvalue(found.pvalue, symbol="p", smallest=0.0001)
        return f"CD = {found.cd:.2f}, {pvalue}; mean correlation {found.mean_correlation:.2f}"


def _range_of(counts: np.ndarray) -> str:
    least, most = counts.min(), counts.max()
    return f"{least:,}" if least == most else f"{least:,} to {most:,}"
