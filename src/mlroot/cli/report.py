"""Outcomes for people: which tables and paragraphs there are."""

import textwrap
from collections import defaultdict
from string import ascii_lowercase
from typing import NamedTuple

from mlroot.cli.bubbles import BubbleLayout
from mlroot.cli.command import Command
from mlroot.cli.extras import comparison_tables, interval_tables
from mlroot.cli.layout import Layout
from mlroot.cli.orders import OrderLayout
from mlroot.cli.outcome import Outcome
from mlroot.files.remarks import by_kind
from mlroot.inference.multiplicity import floor_note
from mlroot.report.bubble_result import BubbleResult
from mlroot.report.explosion import on_explosions_in, seems_explosive
from mlroot.report.order_result import IntegrationOrder
from mlroot.report.tables import Element, Table

_MOST_APART = 5  # series whose warnings are still given one by one
_INDENT = "  "
_INDENTED_WIDTH = 78


class Footnotes(NamedTuple):
    """The letters that mark each series, and the note of each letter."""

    marks: list[str]
    notes: list[str]


def blocks(tested: list[Outcome], command: Command) -> list[Element]:
    """On a terminal, one series gets its whole summary. Otherwise there is a table."""
    on_terminal = command.form == "text"
    if on_terminal and len(tested) == 1:
        return _summary(tested[0])

    layout = _layout(tested, command)
    columns = layout.columns()
    notes = [*layout.notes(), *floor_notes(tested, command)]
    warnings_apart = on_terminal and len(tested) <= _MOST_APART
    if not warnings_apart:
        footnotes = _warnings_as_footnotes(tested)
        columns.append(layout.series_column("note", footnotes.marks))
        notes += footnotes.notes
    tables = [Table(layout.title(), columns, notes), *layout.further_tables()]

    if on_terminal:
        details = [_details(outcome, warnings_apart) for outcome in tested]
        return [_on_explosions(tested), *tables, *details]
    design = layout.design()
    return [*tables, *interval_tables(tested, design), *comparison_tables(tested, design)]


def floor_notes(tested: list[Outcome], command: Command) -> list[str]:
    """A sentence, if the p-values do not go low enough for the q-values of so many series."""
    if not command.adjust:
        return []
    sources = {record.source for outcome in tested for record in outcome.result.records()}
    note = floor_note(len(tested), sources, command.level)
    return [note] if note else []


def _layout(tested: list[Outcome], command: Command) -> Layout:
    if isinstance(tested[0].result, IntegrationOrder):
        return OrderLayout(tested, command)
    if isinstance(tested[0].result, BubbleResult):
        return BubbleLayout(tested, command)
    return Layout(tested, command)


def _on_explosions(tested: list[Outcome]) -> str:
    """The one warning that must be read before any verdict. It may be empty."""
    labels = [outcome.label for outcome in tested if seems_explosive(outcome.result)]
    if not labels:
        return ""
    text = f"Warning: {on_explosions_in(labels)}"
    return textwrap.fill(text, _INDENTED_WIDTH, break_on_hyphens=False)


def _summary(outcome: Outcome) -> list[Element]:
    """The library's summary, with the period at the end of its title."""
    title, *lines = outcome.result.summary().split("\n")
    if outcome.period:
        title += f", {outcome.period}"
    return ["\n".join([title, *lines]), *_extras(outcome)]


def _extras(outcome: Outcome) -> list[str]:
    return [str(extra) for extra in (outcome.persistence, outcome.comparison) if extra]


def _details(outcome: Outcome, with_warnings: bool) -> str:
    """What the table has no room for, under the name of the series. It may be empty."""
    paragraphs = []
    if with_warnings:
        for warning in outcome.result.warnings:
            text = f"Warning: {warning}"
            paragraphs.append(textwrap.fill(text, _INDENTED_WIDTH, break_on_hyphens=False))
    paragraphs += _extras(outcome)
    if not paragraphs:
        return ""
    return outcome.label + "\n" + textwrap.indent("\n".join(paragraphs), _INDENT)


def _warnings_as_footnotes(tested: list[Outcome]) -> Footnotes:
    """One note for each kind of warning, in the words that its first series got."""
    warnings = [(outcome.label, text) for outcome in tested for text in outcome.result.warnings]
    marks: dict[str, str] = defaultdict(str)
    notes = []
    for number, wordings in enumerate(by_kind(warnings)):
        letter = _letter(number)
        labels = {label for labels in wordings.values() for label in labels}
        for label in labels:
            marks[label] += letter
        text = next(iter(wordings))
        example = wordings[text][0]
        if len(labels) == 1:
            subject = example
        elif len(wordings) == 1:
            subject = f"{len(labels)} series"
        else:
            subject = f"{len(labels)} series, such as {example}"
        notes.append(f"({letter}) Warning for {subject}: {text}")
    return Footnotes([marks[outcome.label] for outcome in tested], notes)


def _letter(number: int) -> str:
    """From a to z, and then a', b' and so on."""
    primes, position = divmod(number, len(ascii_lowercase))
    return ascii_lowercase[position] + "'" * primes
