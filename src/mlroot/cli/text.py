"""Outcomes for people."""

import textwrap

from mlroot.cli.outcome import Outcome
from mlroot.files.remarks import condensed


def remarks(outcomes: list[Outcome]) -> list[str]:
    """The lines for standard error. A note that many series share is given once."""
    tested = [outcome for outcome in outcomes if outcome.error is None]
    notes = condensed(((each.name, note) for each in tested for note in each.notes), len(tested))
    errors = condensed((each.name, each.error) for each in outcomes if each.error)
    return [*(f"note: {note}" for note in notes), *(f"error: {error}" for error in errors)]


def report(tested: list[Outcome]) -> str:
    """The whole summary of one series, or a table of several."""
    return "\n\n".join(_one(*tested) if len(tested) == 1 else _several(tested))


def _one(outcome: Outcome) -> list[str]:
    assert outcome.result
    title, _, rest = outcome.result.summary().partition("\n\n")
    period = f", {_period(outcome)}" if outcome.start else ""
    extras = (outcome.persistence, outcome.comparison)
    return [title + period, rest, *(str(extra) for extra in extras if extra)]


def _several(tested: list[Outcome]) -> list[str]:
    results = [outcome.result for outcome in tested if outcome.result]
    first = results[0]
    title = (
        f"Exact MLE unit root test (trend {first.trend}, {first.statistic} statistic, "
        f"method {first.method})\n"
        f"Null hypothesis: {first.null_hypothesis}\nAlternative: {first.alternative_hypothesis}"
    )
    columns = {
        "series": [str(result.name) for result in results],
        "period": [_period(outcome) for outcome in tested],
        "n": [str(result.nobs) for result in results],
        "lags": [str(result.lags) for result in results],
        "rho": [f"{result.rho:.4f}" for result in results],
        "statistic": [f"{result.stat:.3f}" for result in results],
        "p-value": [result.pvalue_text.removeprefix("p ").removeprefix("= ") for result in results],
        "rejects at 5%": ["yes" if result.pvalue <= 0.05 else "no" for result in results],
    }
    blocks = [title, _table(columns)]
    for outcome, result in zip(tested, results, strict=True):
        details = [
            textwrap.fill(f"Warning: {text}", 78, break_on_hyphens=False)
            for text in result.warnings
        ]
        details += [str(extra) for extra in (outcome.persistence, outcome.comparison) if extra]
        if details:
            blocks.append(f"{result.name}\n" + textwrap.indent("\n".join(details), "  "))
    return blocks


def _period(outcome: Outcome) -> str:
    return f"{outcome.start} to {outcome.end}" if outcome.start else ""


def _table(columns: dict[str, list[str]]) -> str:
    padded = []
    for name, cells in columns.items():
        if any(cells):
            width = max(map(len, [name, *cells]))
            pad = str.ljust if name in ("series", "period") else str.rjust
            padded.append([pad(cell, width) for cell in [name, *cells]])
    return "\n".join("  ".join(row) for row in zip(*padded, strict=True))
