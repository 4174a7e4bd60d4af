"""`bubble_test`: whether a series has explosive episodes, and when."""

from typing import Any, Literal, cast

from mlroot.inference.results import apply, columns, result_of, run
from mlroot.report.bubble_result import BubbleResult
from mlroot.sample.series import Gaps, Series
from mlroot.sample.terms import Terms
from mlroot.unitroot.bubbles import Bubbles, Dating


def bubble_test(
    y: Any,
    *,
    lags: int | str = 0,
    min_window: int | None = None,
    method: Literal["wild", "sieve", "simulated"] = "wild",
    dating: Dating = "familywise",
    level: float = 0.05,
    gaps: Gaps = "refuse",
    replications: int = 1999,
    rng: Any = 0,
) -> BubbleResult:
    """Test for explosive episodes, such as bubbles, and date them.

    This is the GSADF test of Phillips, Shi and Yu (2015). Its bootstrap has the series' drift,
    short-run dynamics and changing variance. See docs/bubbles.md.

    Parameters
    ----------
    y : array_like
        From 20 to 20,000 observations, oldest first. The work grows with the square of that.
    lags : int or str
        Lagged differences in each window's regression, or a rule as in `mle_test`. The bootstrap
        allows for short-run dynamics without them.
    min_window : int
        The fewest rows in a regression. By default n (0.01 + 1.8 / sqrt(n)), rounded down.
    method : {"wild", "sieve", "simulated"}
        "sieve" takes the variance to be constant. "simulated" gives the papers' critical values,
        from Gaussian walks with no drift.
    dating : {"familywise", "pointwise"}
        Whether `level` is the chance of any false episode, or as in the papers of a false alarm
        at each date.
    level : float
        The level at which the episodes are dated.
    gaps : {"refuse", "drop"}
        "drop" joins the observations across a gap.
    replications : int
        The number of resamples.
    rng : int, Generator or None
        The source of their randomness. By default every call gives the same answer.

    Returns
    -------
    BubbleResult
        The statistic and its p-value, the episodes, and the path that dates them.

    Raises
    ------
    InputError
        A ValueError that names what is wrong with the series or the options.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> y = np.random.default_rng(0).standard_normal(200).cumsum()
    >>> y[100:125] += 20 * (1.07 ** np.arange(25) - 1)
    >>> result = mlroot.bubble_test(y)
    >>> result.rejects(0.05), result.episodes["end"].tolist(), result.ongoing
    (True, [124], False)
    """
    test = Bubbles(
        lags=lags,
        min_window=min_window,
        method=method,
        dating=dating,
        level=level,
        replications=replications,
    )
    return cast(BubbleResult, apply(test, y, test.specify(gaps=gaps), rng))


@run.register
def _run_bubbles(test: Bubbles, series: Series, terms: Terms, rng: Any) -> BubbleResult:
    return result_of(BubbleResult, test, series, terms, rng, statistic="GSADF")


@columns.register
def _columns(test: Bubbles) -> dict[str, Any]:
    return {
        **dict.fromkeys(["stat", "pvalue", "qvalue"], float),
        **dict.fromkeys(["nobs", "lags", "episodes"], "Int64"),
        **dict.fromkeys(["ongoing", "dates", "warnings"], object),
    }
