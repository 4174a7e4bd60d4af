"""`panel_test`: one test of all the series of a table together."""

from collections import Counter
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any, Literal, cast

import numpy as np

from mlroot.report.panel_advice import SEVERAL_VARIABLES, on_left_out
from mlroot.report.panel_result import PanelTestResult
from mlroot.sample.labels import Time
from mlroot.sample.lineup import line_up
from mlroot.sample.specification import Specification
from mlroot.sample.trends import Trend
from mlroot.simulation.streams import as_seed
from mlroot.support.errors import InputError
from mlroot.support.user_warnings import warn_user
from mlroot.unitroot.im_pesaran_shin import ImPesaranShin
from mlroot.unitroot.panel import PanelTest
from mlroot.unitroot.registry import find_panel_test

if TYPE_CHECKING:
    import pandas as pd

_FOR_MEMBERS = ImPesaranShin(lags="bic", method="wild")  # where a test has no statistic for them


def panel_test(
    frame: Any,
    test: Any = "robust",
    *,
    trend: Trend | None = None,
    lags: int | str | None = None,
    gaps: Literal["refuse", "drop"] = "refuse",
    time: Time = None,
    replications: int | None = None,
    rng: Any = 0,
    **options: Any,
) -> PanelTestResult:
    """Test whether every member of a panel has a unit root, against some being stationary.

    The default is a union of the members' mean MLE and mean Dickey-Fuller statistics. Its wild
    bootstrap allows for any dependence between members, and for a changing variance. See
    docs/panels.md.

    Parameters
    ----------
    frame : table
        Any that `screen` takes. Each of its series is a member. They are lined up by their dates,
        and may start and end at different ones. One that cannot be used is left out, with a
        warning that names it.
    test : str, class, object, function or dict
        "robust", "IPS", "LLC", "Fisher" or "CIPS"; or a `PanelTest` or a function of your own.
    trend : {"c", "ct", "n"}
        What each member may be stationary around: by default a constant of its own.
    lags : int or {"bic", "aic", "maic", "t-stat", "l4", "l12"}
        Lagged differences, or a rule that chooses them for each member. The default is none,
        but the robust test chooses one number for all members, and takes no rule.
    gaps : {"refuse", "drop"}
        Whether a member with missing values inside it is left out, or joined across them.
    time
        As in `mle_test`.
    replications : int
        The panels to simulate or resample: by default 1,999.
    rng : int, Generator or None
        The source of their randomness. By default every call gives the same answer.
    options
        Others of the test, such as `max_lags`, CIPS's `truncated`, or `method="wild"`, which
        gives any test the bootstrap of the robust one.

    Returns
    -------
    PanelTestResult
        The statistic and its p-value, a table of the members, and their dependence.

    Raises
    ------
    InputError
        If an option is wrong, or fewer than two members can be used.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> shocks = np.random.default_rng(1).standard_normal((50, 10))
    >>> walks = (shocks + shocks[:, :1]).cumsum(axis=0)
    >>> result = mlroot.panel_test(walks)
    >>> result.rejects(0.05), result.dependence.pvalue < 0.05
    (False, True)
    >>> mlroot.panel_test(shocks, "CIPS", lags=1).rejects(0.05)
    True
    """
    from mlroot.sample.collection import as_collection  # it loads pandas

    named = {"lags": lags, "replications": replications}
    given = {name: value for name, value in named.items() if value is not None}
    chosen = find_panel_test(test, **given, **options)
    specification = chosen.specify(trend, gaps=gaps)
    collection = as_collection(frame, time)
    if collection.names.nlevels > 1 and collection.names.names[-1] is None:  # a level of columns
        warn_user(SEVERAL_VARIABLES)
    columns = [collection.series(position) for position in range(len(collection.names))]

    result = run_panel(chosen, list(collection.names), columns, specification, as_seed(rng))
    for sentence in on_left_out(result.left_out):
        warn_user(sentence)
    return result


def run_panel(
    test: PanelTest,
    names: Sequence[Hashable],
    columns: Sequence["pd.Series | InputError"],
    specification: Specification,
    seed: int,
) -> PanelTestResult:
    """The result for these series. An error in place of one is its reason to be left out."""
    from mlroot.inference.panel_members import Members  # loads pandas

    if specification.gaps == "keep":
        raise InputError('a test of a panel cannot keep gaps; use gaps="drop" (--gaps drop)')
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"two series are named {repeated[0]!r}; give each its own name")
    trend = cast(Trend, specification.trend)
    by_name = dict(zip(names, columns, strict=True))
    panel = line_up(by_name, trend, specification.gaps, test.check_member)
    members = Members(panel, test, seed)
    if "member_stat" not in members.estimates:  # a user's test may have none
        members = Members(panel, _FOR_MEMBERS, seed)
    elif singular := members.without_a_statistic():
        panel = panel.without(singular)
        members = Members(panel, test, seed)
    test.check(panel.terms)
    evaluation = test.evaluate(panel.values(test.needs_units), panel.terms, seed)
    significance = evaluation.significance
    return PanelTestResult(
        stat=evaluation.stat,
        pvalue=significance.pvalue,
        critical_values=significance.critical_values,
        nobs=panel.terms.span,
        lags=int(np.max(evaluation.estimates.get("lags", 0))),
        trend=trend,
        statistic=test.statistic_name or test.name,
        method=significance.source.method,
        estimates=dict(evaluation.estimates),
        _test=test,
        _source=significance.source,
        _panel=panel,
        _evidence=members,
    )
