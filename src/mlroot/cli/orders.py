"""The table of orders of integration: a row for each series, with its steps side by side."""

from collections import Counter
from dataclasses import dataclass
from typing import cast

from mlroot.cli import captions
from mlroot.cli.columns import cells, chosen_term_columns, statistic_column
from mlroot.cli.layout import Layout
from mlroot.report.order_result import IntegrationOrder, column_suffix
from mlroot.report.records import Record
from mlroot.report.tables import Column, format_pvalue
from mlroot.report.verdict import quick_return


def order_text(result: IntegrationOrder) -> str:
    """Such as "I(1)", "I(0) or I(1)", or ">I(2)" above the highest order that was considered."""
    above = f">I({result.max_order})"
    return " or ".join(above if order is None else f"I({order})" for order in result.orders)


def order_rank(result: IntegrationOrder) -> list[int]:
    """A key that sorts the results from the lowest order up, with I(0) or I(1) between the two."""
    return [result.max_order + 1 if order is None else order for order in result.orders]


@dataclass(frozen=True)
class OrderLayout(Layout):
    """The layout in which papers print such a table."""

    @property
    def results(self) -> list[IntegrationOrder]:
        return [cast(IntegrationOrder, outcome.result) for outcome in self.tested]

    @property
    def has_stars(self) -> bool:
        return True

    def columns(self) -> list[Column]:
        steps = [self._step(differences) for differences in range(self.results[0].max_order + 1)]
        columns = [
            self.series_column("series", [outcome.label for outcome in self.tested]),
            Column("n", [str(result.nobs) for result in self.results]),
            *self._seasonal_columns(),
            *chosen_term_columns(steps[0], self.command),
            Column("lags", [_lags(records) for records in zip(*steps, strict=True)]),
        ]
        for differences, records in enumerate(steps):
            name = f"diff {differences}" if differences else "level"
            columns.append(statistic_column(name, records, 2))
            columns.append(Column("q" if self.command.adjust else "p", cells(records, _decisive)))
        orders = [order_text(result) for result in self.results]
        return [*columns, Column("order", orders, is_text=True)]

    def series_column(self, name: str, texts: list[str]) -> Column:
        return Column(name, texts, is_text=True)

    def notes_on_findings(self) -> list[str]:
        undecided = [result for result in self.results if len(result.orders) > 1]
        if not undecided:
            return []
        lengths = [result.records()[-1].nobs for result in undecided]
        note = (
            "Where two orders are given, the data cannot tell which: the last test rules out "
            f"neither a unit root nor {quick_return(*lengths)}."
        )
        if any(result.seasonal_order and result.orders[0] for result in undecided):
            note += (
                " A seasonal difference contains an ordinary one, so with D = 1 start from "
                "the lower of I(1) and I(2)."
            )
        return [note]

    def test_words(self) -> str:
        words = (
            f"Robust unit root test at {captions.percent(self.command.level)}, from "
            f"{self.results[0].max_order} differences down to the levels; "
            "the first failure to reject gives the order"
        )
        if not any(result.seasonal for result in self.results):
            return words
        return (
            "D is the number of seasonal differences, from the p-value of the HEGY test. Where "
            f"D = 1, the columns after it are of the seasonal difference. {words}"
        )

    def trend_words(self) -> str:
        words = super().trend_words()
        if self.command.specification.trend == "c":
            return words
        return f"{words}, and in differences a constant"

    def lag_words(self) -> str:
        return f"{super().lag_words()}, and listed from the levels up"

    def tally(self) -> str:
        counts = Counter(order_text(result) for result in sorted(self.results, key=order_rank))
        listed = ", ".join(f"{order}: {count}" for order, count in counts.items())
        if any(result.seasonal_order for result in self.results):
            return f"After any seasonal difference, series that are {listed}."
        return f"Series that are {listed}."

    def _seasonal_columns(self) -> list[Column]:
        """They are empty, and so left out, unless seasonal unit roots were tested."""
        tests = [result.seasonal for result in self.results]
        return [
            Column("HEGY p", [format_pvalue(test.pvalue, 3) if test else "" for test in tests]),
            Column("pattern", [test.pattern if test else "" for test in tests], is_text=True),
            Column("D", [str(test.seasonal_order) if test else "" for test in tests]),
        ]

    def _step(self, differences: int) -> list[Record | None]:
        """Each series' test in so many differences, if its sequence came that far."""
        step = []
        for result in self.results:
            by_suffix = {record.suffix: record for record in result.records()}
            step.append(by_suffix.get(column_suffix(differences)))
        return step


def _lags(records: tuple[Record | None, ...]) -> str:
    return "/".join(str(record.lags) if record else "-" for record in records)


def _decisive(record: Record) -> str:
    """The q-value if there is one, and otherwise the p-value."""
    return format_pvalue(record.pvalue if record.qvalue is None else record.qvalue, decimals=3)
