"""The sentences that let a table of results stand alone."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import fields

from mlroot.cli.command import Command
from mlroot.inference import comparison
from mlroot.report.descriptions import lag_choice, on_breaks
from mlroot.report.records import Record
from mlroot.report.verdict import quick_return
from mlroot.sample.terms import BREAK_WORDS
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.procedure import Procedure

_TRENDS = {
    "auto": "a constant (c) or also a linear trend (ct), as chosen",
    "n": "none",
    "c": "a constant",
    "ct": "a constant and a linear trend",
}
_PATTERNS = {
    "none": "no seasons",
    "fixed": "use seasonal means",
    "drifting": "take a seasonal difference",
    "undecided": "the data cannot tell whether it is fixed or drifts",
}
# These options have a sentence of their own, or a place in the title.
_STATED_APART = ("lags", "replications", "method", "statistic", "level", "function", "parameters")


def null_name(records: Iterable[Record]) -> str:
    """What the records' tests reject, as the subject of a sentence."""
    nulls = distinct(record.null for record in records)
    if len(nulls) > 1:
        return "the null"
    return "stationarity" if nulls == ["stationary"] else f"a {nulls[0]}"


def stars(null: str, adjusted: bool) -> str:
    measure = "q-value" if adjusted else "p-value"
    return f"Stars: {null} is rejected at 10% (*), 5% (**) or 1% (***), by the {measure}."


def percent(level: float) -> str:
    return f"{100 * level:g}%"


def option_words(procedure: Procedure, records: list[Record]) -> list[str]:
    """Such as "pivotal statistic" and "kernel parzen": those that no other sentence states."""
    options = []
    if "statistic" in procedure.option_names():
        options.append(f"{records[0].statistic} statistic")
    for option in fields(procedure):
        value = getattr(procedure, option.name)
        if option.name not in _STATED_APART and value != option.default:
            options.append(f"{option.name.replace('_', ' ')} {value}")
    for name, value in getattr(procedure, "parameters", {}).items():  # of a user's function
        options.append(f"{name} {value}")
    return options


def trend_words(command: Command) -> str:
    return _TRENDS[command.specification.trend]


def seasons_and_breaks(command: Command, records: list[Record]) -> list[str]:
    """The deterministic terms beside the trend, in words."""
    terms = []
    periods = sorted({record.seasons for record in records if record.seasons})
    if periods:
        terms.append(f"a mean for each of {' or '.join(map(str, periods))} seasons")
    specification = command.specification
    what = BREAK_WORDS[specification.break_in]
    if specification.max_breaks > 1:
        terms.append(f"up to {specification.max_breaks} breaks in the {what} at unknown dates")
    elif specification.breaks == "auto":
        terms.append(f"a break in the {what} at an unknown date")
    elif specification.breaks:
        terms.append(f"a break in the {what} at {' and at '.join(specification.breaks)}")
    return terms


def break_notes(command: Command, records: list[Record]) -> list[str]:
    """A note, if there are breaks: which test with breaks this is, and what their dates mean."""
    if not any(record.breaks for record in records):
        return []
    return [on_breaks(command.procedure, command.specification.break_in)]


def lag_words(procedure: Procedure, records: list[Record]) -> str:
    """How the lags came about, or their number if it was given."""
    if "lags" in procedure.chooses or not isinstance(procedure, UnitRootTest):
        return "chosen for each test"
    return lag_choice(procedure) or " or ".join(distinct(str(record.lags) for record in records))


def pvalue_words(command: Command, records: list[Record]) -> str:
    """Where the p-values came from, and the seed that repeats them."""
    sources = " or ".join(distinct(str(record.source) for record in records))
    if any(record.source.replications for record in records):
        return f"{sources}; seed {command.seed}"
    return f"{sources}; no seed is needed"


def on_verdicts(command: Command, verdicts: list[str | None], lengths: list[int]) -> str:
    """How many series have each verdict, and what it means."""
    meanings = {
        "stationary": "a unit root is rejected",
        "unit root": f"{quick_return(*lengths)} is ruled out, which leaves a slow one open",
        "undecided": "neither a unit root nor a quick return is ruled out by a model that fits",
    }
    counts = Counter(verdicts)
    sentences = [f"The verdicts are at {percent(command.level)}."]
    if command.compare is not None and command.level != comparison.LEVEL:
        sentences.append(f"Those of the comparisons are at {percent(comparison.LEVEL)}.")
    for verdict, meaning in meanings.items():
        if counts[verdict]:
            sentences.append(f"{verdict.capitalize()} ({counts[verdict]} series): {meaning}.")
    if counts["undecided"] and command.form == "text":
        sentences.append("Test such a series alone, with --column, to see why.")
    return " ".join(sentences)


def on_patterns(patterns: list[str | None]) -> str:
    """How many series have each kind of seasonal pattern, and what to do about it."""
    counts = Counter(patterns)
    kinds = [
        f"{pattern} in {counts[pattern]} series ({advice})"
        for pattern, advice in _PATTERNS.items()
        if counts[pattern]
    ]
    return f"Seasonal pattern: {'; '.join(kinds)}."


def distinct(texts: Iterable[str]) -> list[str]:
    """Each once, in the order in which they first come."""
    return list(dict.fromkeys(texts))
