"""Warnings about explosive episodes: for the tests that allow none, and for those that seek one."""

from collections.abc import Iterator

from mlroot.diagnostics.explosion import explosive_window
from mlroot.report.advice import Tested, on_assumptions
from mlroot.sample.series import Series, label_text
from mlroot.unitroot.explosive import SADF


def on_explosion(series: Series) -> Iterator[str]:
    """For any test between a unit root and stationarity. It comes before every other warning."""
    window = explosive_window(series.values)
    if window is not None:
        yield (
            "The series seems to have an explosive episode, up to about "
            f"{label_text(series.label(window.last))}. Neither hypothesis allows for one, and "
            "its collapse can pass for stationarity. Use bubble_test (--bubbles)."
        )


@on_assumptions.register
def _on_explosive_test(test: SADF, tested: Tested) -> Iterator[str]:
    if not tested.rejects or test.method == "wild":
        return
    left_out = "no change in the variance"
    if test.method != "bootstrap":
        left_out = f"no drift, no persistent changes and {left_out}"
    yield (
        f"The critical values allow for {left_out}, which can pass for explosive growth. "
        'Use method="wild" (--method wild).'
    )
