"""What stands between a user's `compute` and the package.

It gets a copy of y to change, and a number of lags even where a rule was asked for. Whatever it
raises, and a result of the wrong shape, becomes an error of one line that names it.
"""

import copy
from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from typing import Any, cast

import numpy as np

from mlroot.estimation.lags import (
    LAG_WORDS,
    SCHWERT_RULES,
    LagRule,
    choose_lags,
    lag_spelling,
    schwert_lags,
)
from mlroot.sample.terms import Terms
from mlroot.support import plugins
from mlroot.support.checks import check_count
from mlroot.support.errors import InputError
from mlroot.unitroot.procedure import Procedure
from mlroot.unitroot.statistics import Statistics

Compute = Callable[[Any, np.ndarray, Terms], Statistics]


def guarded(compute: Compute) -> Compute:
    """The method that the package calls in place of the user's."""

    @wraps(compute)
    def guarded_compute(test: Any, y: np.ndarray, terms: Terms) -> Statistics:
        if not (has_whole_lags(test) and isinstance(test.lags, str)):
            return _checked(compute, test, y, terms)
        if lag_spelling(test.lags) not in LAG_WORDS or y.ndim != 2:
            check_count(f"the lags of {test.name}", test.lags, 0)
        return _with_chosen_lags(compute, test, y, terms)

    return guarded_compute


def has_whole_lags(test: Procedure) -> bool:
    """Whether it declares `lags: int`, so that any rule for them is ours to apply."""
    return any(field.name == "lags" and field.type in (int, "int") for field in fields(test))


def _with_chosen_lags(compute: Compute, test: Any, y: np.ndarray, terms: Terms) -> Statistics:
    """The rule chooses in the Dickey-Fuller regression. Estimates that are paths are left out."""
    rule = lag_spelling(test.lags)
    if rule in SCHWERT_RULES:
        lags = np.full(y.shape[1], int(schwert_lags(terms.nobs, rule)))
    else:
        lags = choose_lags(y, terms, cast(LagRule, rule))

    value = np.empty(len(lags))
    estimates: dict[str, np.ndarray] = {}
    for count in np.unique(lags).tolist():
        chosen = lags == count
        with_number = copy.copy(test)
        object.__setattr__(with_number, "lags", count)
        statistics = _checked(compute, with_number, y[:, chosen], terms)
        value[chosen] = statistics.value
        for name, values in statistics.estimates.items():
            if np.ndim(values) <= 1:
                estimates.setdefault(name, np.full(len(lags), np.nan))[chosen] = values
    return Statistics(value, **estimates | {"lags": lags})


def _checked(compute: Compute, test: Procedure, y: np.ndarray, terms: Terms) -> Statistics:
    with plugins.running(f"{test.name}.compute failed"):
        statistics = compute(test, y.copy(order="K"), terms)
        if not isinstance(statistics, Statistics):
            kind = type(statistics).__name__
            raise InputError(f"{test.name}.compute must return mlroot.Statistics, not {kind}")
        statistics.value = np.asarray(statistics.value, float)
    _check_shapes(test.name, statistics, y.shape[-1])
    return statistics


def _check_shapes(name: str, statistics: Statistics, count: int) -> None:
    if statistics.value.shape != (count,):
        raise InputError(
            f"{name}.compute must return a statistic for each column of y, of shape ({count},), "
            f"not shape {statistics.value.shape}"
        )
    for estimate, values in statistics.estimates.items():
        if np.asarray(values).dtype.kind not in "biuf":
            raise InputError(f"the estimate '{estimate}' of {name} must be numbers")
        if np.shape(values)[-1:] not in ((), (count,)):
            raise InputError(
                f"the estimate '{estimate}' of {name} must have the {count} series on its last "
                f"axis, not shape {np.shape(values)}"
            )
