"""A test set up for series of one length, and its scores on a block of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from mlroot.distributions.resampling import rejecting_ranks
from mlroot.experiments.entry import Entry
from mlroot.experiments.keys import Grid, Testing
from mlroot.sample.specification import Specification
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import stream
from mlroot.support import plugins
from mlroot.unitroot.base import UnitRootTest

_TIE_BREAK = 1e-10  # far below any step between two p-values
_SWITCHED_OFF = {"lags": 0, "seasons": "none", "breaks": "none", "gaps": "drop"}


@dataclass(frozen=True)
class Setup:
    """A test with its options, and what it is told of the series.

    A score is a statistic, or the p-value of a test that resamples. It is turned so that low
    values reject, whatever the tail.
    """

    test: UnitRootTest
    terms: Terms
    level: float
    missing: range = range(0)  # the positions that a simulated series loses
    critical_value: float | None = None  # a stated one

    @property
    def resamples(self) -> bool:
        """Whether each series is judged by its own resamples."""
        return self.critical_value is None and self.test.resamples(self.terms)

    @cached_property
    def scoring_key(self) -> str:
        """Equal for setups that give a block the same scores, as at different levels."""
        return repr((self.test, self.terms, self.resamples))

    def observed(self, y: np.ndarray) -> np.ndarray:
        """The rows of a block that the test sees."""
        return np.delete(y, self.missing, axis=0) if self.missing else y

    def scores(self, y: np.ndarray, labels: tuple[Any, ...]) -> np.ndarray:
        """The score of each observed series, or NaN. The block's labels seed any resampling."""
        if self.resamples:
            return self._pvalues(y, stream(*labels, *self.test.stream_labels))
        return self._low_rejects(self.test.compute(y, self.terms).value)

    def critical_score(self) -> float:
        """The highest score that rejects."""
        if self.resamples:
            return self.level
        if self.critical_value is not None:
            return self._low_rejects(self.critical_value)
        return self._low_rejects(self.test.critical_value_at(self.level, self.terms))

    def check(self) -> None:
        """Raise a ValueError if the test cannot be run so."""
        self.test.check(self.terms)
        if self.critical_value is None:
            self.test.check_level(self.level)
        elif not self._defines("compute"):
            raise ValueError(
                f"the statistic of the test {self.test.name} depends on its bootstrap, "
                "so it takes no critical_value"
            )
        resamples = self.test.replications or 0
        if self.resamples and not rejecting_ranks(self.level, resamples):
            raise ValueError(
                f"with {resamples} resamples the test {self.test.name} cannot reject at this level"
            )

    def _low_rejects(self, statistic: Any) -> Any:
        return statistic if self.test.tail == "left" else -statistic

    def _pvalues(self, y: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """The p-value of each series. Its statistic orders equal ones, for the size adjustment."""
        statistics = self.test.pvalues(y, self.terms, rng)
        ties = _TIE_BREAK * np.arctan(self._low_rejects(statistics.value))
        return statistics.estimates["pvalue"] + ties

    def _defines(self, method: str) -> bool:
        """Whether the test writes this method, and does not just inherit the default."""
        return getattr(type(self.test), method) is not getattr(UnitRootTest, method)


def set_up(
    entry: Entry, nobs: int, grid: Grid | None = None, point: Mapping[str, Any] | None = None
) -> Setup:
    """An entry's test for series of this length, in a grid and at a point of its options' sweep."""
    grid = grid or Grid()
    told = entry.told(grid)
    _refuse_what_it_does_not_take(entry, told, grid)
    terms = terms_of(told, grid, nobs)
    options = entry.options_at(point or {})
    test = entry.test(told, options, terms)
    if test.resamples(terms):
        test = test.with_options(replications=told.resamples)
    return Setup(test, terms, told.level, grid.missing_dates(nobs), options.get("critical_value"))


def terms_of(told: Testing, grid: Grid, nobs: int) -> Terms:
    """The terms that the library makes of such a series, when a user tells it the same."""
    breaks = {"none": None, "known": grid.break_date(nobs), "auto": "auto"}[told.breaks]
    seasons = None if told.seasons == "none" else told.seasons
    break_in: Any = told.break_in if breaks is not None else "level"
    specification = Specification(told.trend, seasons, breaks, break_in, told.gaps)
    return _resolved(specification, nobs, grid.missing_dates(nobs))


def extras_in_use(told: Testing, grid: Grid) -> list[str]:
    """The keys in use that not every test takes."""
    in_use = {
        "lags": told.lags != 0,
        "seasons": told.seasons != "none",
        "breaks": told.breaks != "none",
        "gaps": grid.missing > 0 and told.gaps == "keep",
    }
    return [key for key, is_used in in_use.items() if is_used]


@lru_cache(maxsize=256)
def _resolved(specification: Specification, nobs: int, missing: range) -> Terms:
    y = stream(0).standard_normal(nobs)  # any values will do
    y[missing] = np.nan
    return specification.resolve(y).terms


def _refuse_what_it_does_not_take(entry: Entry, told: Testing, grid: Grid) -> None:
    test = entry.plain_test()
    name = plugins.name_of(entry.name)
    if told.trend not in test.trends:
        raise ValueError(f"the test {name} needs trend {' or '.join(test.trends)}")
    if entry.is_own:  # it has heard only what it takes
        return
    for key in extras_in_use(told, grid):
        if key not in (*test.supports, *test.option_names()):
            remedy = f"{{name: {name}, {key}: {_SWITCHED_OFF[key]}}}"
            raise ValueError(f"the test {name} takes no {key}; list it as {remedy}")
