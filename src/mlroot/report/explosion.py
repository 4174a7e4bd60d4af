"""Warnings about explosive episodes: for the tests that allow none, and for those that seek one."""

from collections.abc import Iterator, Sequence
from typing import Any

from mlroot.diagnostics.explosion import explosive_window
from mlroot.report.advice import Tested, on_assumptions
from mlroot.report.records import Result
from mlroot.sample.series import Series, label_text
from mlroot.unitroot.explosive import SADF

_ADVICE = (
    "Neither hypothesis allows for one, and its collapse can pass for stationarity. "
    "Use bubble_test (--bubbles)."
)
_SHORT = 100  # observations; from here on the bootstrap is known to hold its size
_MOST_NAMED = 10  # series, in one warning


class Explosion(str):
    """The warning of an explosive episode, which a report can tell from others and put first."""


def on_explosion(series: Series) -> tuple[Explosion, ...]:
    """For any test between a unit root and stationarity."""
    window = explosive_window(series.values)
    if window is None:
        return ()
    date = label_text(series.label(window.last))
    found = f"The series seems to have an explosive episode, up to about {date}."
    return (Explosion(f"{found} {_ADVICE}"),)


def seems_explosive(result: Result) -> bool:
    """Whether that is among its warnings."""
    return any(isinstance(warning, Explosion) for warning in result.warnings)


def on_explosions_in(names: Sequence[Any]) -> str:
    """The same for several series of a table."""
    named = ", ".join(map(str, names[:_MOST_NAMED]))
    if len(names) > _MOST_NAMED:
        named += f" and {len(names) - _MOST_NAMED:,} more series"
    return f"There seems to be an explosive episode in {named}. {_ADVICE}"


@on_assumptions.register
def _on_explosive_test(test: SADF, tested: Tested) -> Iterator[str]:
    if not tested.rejects:
        return
    if test.method == "wild":
        if tested.terms.nobs < _SHORT:
            yield (
                f"With fewer than {_SHORT} observations the bootstrap can reject twice as often "
                "as its level says, so trust only a very low p-value."
            )
        return
    left_out = "no change in the variance"
    if test.method != "bootstrap":
        left_out = f"no drift, no persistent changes and {left_out}"
    yield (
        f"The critical values allow for {left_out}, and so may mistake that for explosive growth. "
        'Use method="wild" (--method wild).'
    )
