"""The result of `unit_root_table`: the table that an applied paper prints."""

import math
import os
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from mlroot.distributions.null import LEVELS, PValueSource
from mlroot.report import descriptions
from mlroot.report.records import Record
from mlroot.report.tables import Column, Table, format_number, render
from mlroot.report.tables.csv import frame_to_csv
from mlroot.sample.series import label_text
from mlroot.support.checks import check_choice
from mlroot.support.errors import InputError
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.panel import PanelTest

if TYPE_CHECKING:
    import pandas as pd

TEXT_FORMS = {".tex": "latex", ".md": "markdown", ".csv": "csv", ".html": "html", ".txt": "text"}
SUFFIXES = (*TEXT_FORMS, ".docx", ".xlsx")

_NOT_RUN = "\N{EN DASH}"
_DIFFERENCE_SIGNS = ("", "Δ", "Δ²")
_TRENDS = {"n": "no terms", "c": "constant", "ct": "trend", None: ""}
_DEPENDENCE = {
    "none": "it assumes independent members",
    "one factor": "it takes out one common factor",
    "any": "it allows for any dependence",
}
_SOURCES = {"Monte-Carlo": "simulated from Gaussian series of the same length"}


class TestColumn(NamedTuple):
    """One test with one trend. The trend is None for a test that has terms of its own."""

    label: str
    test: UnitRootTest
    trend: str | None


class TableEntry(NamedTuple):
    """What one test found in one series or its difference, or why it could not be run."""

    series: Any
    difference: int
    column: TestColumn
    outcome: Record | InputError


@dataclass(frozen=True, eq=False)
class UnitRootTable:
    """The outcome of `unit_root_table`. Print it, show it in a notebook, or `save` it.

    Attributes
    ----------
    records : DataFrame
        A row for each test made: series, difference, trend, test, stat, pvalue, lags, nobs,
        breaks and error. For a test with a kernel, `lags` is its bandwidth.
    orders : dict
        Each series' order of integration in words, such as "I(1)"; None if it could not be found.
    warnings : list of pairs
        A series, and what its order or a panel's tests did not allow for, such as seasons.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> walk = np.random.default_rng(3).standard_normal(200).cumsum()
    >>> table = mlroot.unit_root_table({"walk": walk}, tests=["ADF"], trends=["c"])
    >>> (table.records["pvalue"] < 0.05).tolist(), table.orders
    ([False, True], {'walk': 'I(1)'})
    """

    _entries: list[TableEntry] = field(repr=False)  # by series, then difference, then column
    orders: dict[Any, str | None]
    warnings: list[tuple[Any, str]]
    _level: float = field(repr=False)

    @cached_property
    def records(self) -> "pd.DataFrame":
        import pandas as pd

        frame = pd.DataFrame(map(_as_row, self._entries))
        return frame.astype({"lags": "Int64", "nobs": "Int64"})

    def summary(self, form: str = "text") -> str:
        """The table and its note as "text", "latex", "markdown" or "html"; the records as "csv"."""
        check_choice("form", form, TEXT_FORMS.values())
        if form == "csv":
            return frame_to_csv(self._flat_records()).removesuffix("\n")
        return render([self._table()], form)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a file: .tex, .docx, .xlsx, .md, .html or .txt, or .csv for the records."""
        path = checked_path(path)
        suffix = path.suffix.lower()
        if suffix in TEXT_FORMS:
            path.write_text(self.summary(TEXT_FORMS[suffix]) + "\n", "utf-8")
            return
        from mlroot.report.tables import office

        if suffix == ".docx":
            office.save_word(self._table(), path)
        else:
            office.save_excel(self._table(), self._flat_records(), path)

    def __str__(self) -> str:
        return self.summary()

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return self.summary("html")

    def _flat_records(self) -> "pd.DataFrame":
        names = [entry.series for entry in self._entries]
        records = self.records.assign(series=list(map(_name_text, names)))
        return records.assign(order=list(map(self.orders.get, names))) if self.orders else records

    @cached_property
    def _by_column(self) -> dict[TestColumn, list[TableEntry]]:
        entries: dict[TestColumn, list[TableEntry]] = {}
        for entry in self._entries:
            entries.setdefault(entry.column, []).append(entry)
        return entries

    def _table(self) -> Table:
        rows = next(iter(self._by_column.values()))
        names = [_DIFFERENCE_SIGNS[row.difference] + _name_text(row.series) for row in rows]
        columns = [Column("Series", names, is_text=True)]
        columns += [_statistics(*entry) for entry in self._by_column.items()]
        if self.orders:
            first = min(row.difference for row in rows)
            orders = [
                self.orders[row.series] or _NOT_RUN if row.difference == first else ""
                for row in rows
            ]
            columns.append(Column("Order", orders, is_text=True))
        return Table("Unit root tests", columns, [" ".join(self._note())])

    def _note(self) -> list[str]:
        records = [entry.outcome for entry in self._entries if isinstance(entry.outcome, Record)]
        sentences = [
            "The null is rejected at 10% (*), 5% (**) or 1% (***).",
            "Lags or the bandwidth are in parentheses.",
        ]
        if isinstance(self._entries[0].column.test, PanelTest):
            sentences[1:] = _on_panels(records)
        if any(record.found_breaks for record in records):
            sentences.append("Dates in brackets are the first periods of the new regimes.")
        differences = {entry.difference for entry in self._entries} - {0}
        if differences:
            sentences.append("Δ is the first difference.")
        sentences += _on_terms(list(self._by_column), records)
        for label in dict.fromkeys(column.label for column in self._by_column):
            sentences.append(
                _on_test([entry for entry in self._entries if entry.column.label == label])
            )
        if self.orders:
            sentences.append(
                f"Order: of integration, at {100 * self._level:g}%, from wild-bootstrap tests of "
                "the highest difference down (Pantula, 1989), each a union of the exact "
                "maximum-likelihood and Dickey-Fuller ratios. Two orders mean that the data cannot "
                "tell."
            )
        if len(records) < len(self._entries) or None in self.orders.values():
            sentences.append("A dash marks a test that could not be run.")
        return sentences


def checked_path(path: str | os.PathLike[str]) -> Path:
    """Refuse a file that a table cannot be saved as."""
    path = Path(path)
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"a table's file must end in one of {', '.join(SUFFIXES)}; got '{path}'")
    if not path.parent.is_dir():
        raise InputError(f"there is no folder {path.parent}")
    return path


def _name_text(name: Any) -> str:
    """A member of a long frame may have several keys."""
    return " ".join(map(str, name)) if isinstance(name, tuple) else str(name)


def _as_row(entry: TableEntry) -> dict[str, Any]:
    outcome = entry.outcome
    row = {
        "series": entry.series,
        "difference": entry.difference,
        "trend": entry.column.trend or getattr(outcome, "trend", None),
        "test": entry.column.label,
    }
    if isinstance(outcome, InputError):
        blank = dict.fromkeys(["stat", "pvalue", "lags", "nobs"], math.nan)
        return row | blank | {"breaks": None, "error": str(outcome)}
    figures = {name: getattr(outcome, name) for name in ("stat", "pvalue", "lags", "nobs")}
    return row | figures | {"breaks": _dates(outcome) or None, "error": None}


def _dates(record: Record) -> str:
    return ", ".join(map(label_text, record.breaks))


def _statistics(column: TestColumn, entries: list[TableEntry]) -> Column:
    """KPSS and MSB, whose critical values are under one, get a third decimal."""
    records = [entry.outcome if isinstance(entry.outcome, Record) else None for entry in entries]
    is_small = any(record and abs(record.critical_values["5%"]) < 1 for record in records)
    cells, stars, asides = [], [], []
    for record in records:
        cells.append(format_number(record.stat, 3 if is_small else 2) if record else _NOT_RUN)
        stars.append(sum(map(record.rejects, LEVELS.values())) if record else 0)
        aside = f"({record.lags})" if record else ""
        asides.append(f"{aside} [{_dates(record)}]" if record and record.found_breaks else aside)
    return Column(_TRENDS[column.trend], cells, stars=stars, asides=asides, group=column.label)


def _on_terms(columns: list[TestColumn], records: list[Record]) -> list[str]:
    sentences = []
    if any(column.trend == "ct" for column in columns):
        sentences.append("A test with a trend has a constant too.")
    if periods := sorted({record.seasons for record in records if record.seasons}):
        sentences.append(f"Each of {' or '.join(map(str, periods))} seasons has its own mean.")
    if lengths := [record.nobs for record in records]:
        least, most = min(lengths), max(lengths)
        span = f"{least:,}" if least == most else f"{least:,} to {most:,}"
        sentences.append(f"The series have {span} observations.")
    return sentences


def _on_panels(records: list[Record]) -> list[str]:
    members = " or ".join(map(str, sorted({record.estimates["members"] for record in records})))
    return [
        "A rejection means that some members are stationary, not all.",
        "The most lags of any member are in parentheses.",
        f"There are {members} members.",
    ]


def _on_test(entries: list[TableEntry]) -> str:
    """Its null, its lags or bandwidth, and the source of its p-values."""
    label, test, _ = entries[0].column
    null = "stationarity" if test.null == "stationary" else f"a {test.null}"
    title = test.title if test.title.startswith(label) else f"{label}: {test.title}"
    clauses = [title, f"the null is {null}"]
    if isinstance(test, PanelTest):
        clauses[1:] = [f"the null is {null} in every member", _DEPENDENCE[test.allows]]
    if lags := descriptions.lags_in_full(test):
        clauses.append(lags)
    sources = dict.fromkeys(
        entry.outcome.source for entry in entries if isinstance(entry.outcome, Record)
    )
    if sources:
        clauses.append(f"p-values: {_in_words(sources)}")
    return "; ".join(clauses) + "."


def _in_words(sources: Collection[PValueSource]) -> str:
    kinds = dict.fromkeys(_SOURCES.get(s.description, s.description) for s in sources)
    words = " or ".join(kinds)
    counts = sorted({source.replications for source in sources} - {0})
    if counts:
        words += f", {' or '.join(f'{count:,}' for count in counts)} replications"
    return words
