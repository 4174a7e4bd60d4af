"""What a test is: two hypotheses, a statistic, and the distribution of that under the null.

A new test subclasses `UnitRootTest` and writes `compute`. Its p-values and critical values are
then simulated or bootstrapped. docs/own_test.md works through an example.
"""

import sys
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, ClassVar, Literal, get_args

import numpy as np

from mlroot.distributions.bootstrap import sieve
from mlroot.distributions.null import NullDistribution, Tail
from mlroot.distributions.resampling import Simulator, resample
from mlroot.distributions.simulated import SimulatedDistribution
from mlroot.estimation.lags import choose_lags
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import as_seed, generator, random_walks, stream
from mlroot.support.checks import check_choice
from mlroot.support.errors import InputError
from mlroot.unitroot.guard import guarded
from mlroot.unitroot.procedure import Procedure
from mlroot.unitroot.statistics import Evaluation, Statistics

NullHypothesis = Literal["unit root", "stationary", "seasonal unit root"]

BOOTSTRAPS = ("bootstrap", "wild")
CONVERGED = 1000  # a length past which the usual null distributions have all but stopped changing

_METHOD_SPELLINGS = {"simulated": "monte-carlo", "sieve": "bootstrap"}
_BOOTSTRAP_REPLICATIONS = 1999
# Gaussian series behind a p-value, where `replications` does not say. Long ones cost more.
_SHORT_SERIES = 250
_REPLICATIONS_IF_SHORT = 19_999
_REPLICATIONS_IF_LONG = 4999


@dataclass(frozen=True, kw_only=True)
class UnitRootTest(Procedure):
    """The base class of every test. Write `compute`, and declare what differs from these defaults.

    Attributes
    ----------
    name, title : str
        For a row of a table, and for a heading. By default they are from the name of the class.
    null : {"unit root", "stationary"}
        The null hypothesis.
    alternative : str
        It completes "The series is ...", as "explosive" does. By default it is the other of the
        two nulls; a right-tailed test of a unit root has none until it declares one.
    tail : {"left", "right"}
        Whether low or high values of the statistic reject.
    trends : tuple of str
        Which of "c", "n" and "ct" it takes. The first is its default.
    supports : set of str
        Which of "seasons", "breaks" and "gaps" it allows for. By default none.
    method : {"auto", "simulated", "sieve", "wild"}
        An option of every test. Its p-value is from Gaussian series under the null, or from a
        sieve or wild bootstrap with a unit root. "auto" is its table if it has one, and otherwise
        "simulated".
    replications : int
        Another: the number of those series.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> class VonNeumann(mlroot.UnitRootTest):
    ...     tail = "right"
    ...     alternative = "stationary"
    ...     def compute(self, y, terms):
    ...         z = terms.detrend(y)
    ...         return mlroot.Statistics(np.diff(z, axis=0).var(axis=0) / z.var(axis=0))
    >>> noise = np.random.default_rng(0).standard_normal(100)
    >>> mlroot.unit_root_test(noise, VonNeumann, method="wild").rejects(0.05)
    True
    """

    null: ClassVar[NullHypothesis] = "unit root"
    alternative: ClassVar[str] = ""
    tail: ClassVar[Tail] = "left"
    methods: ClassVar[tuple[str, ...]] = ("auto", "monte-carlo", *BOOTSTRAPS)
    longest_simulated: ClassVar[int] = sys.maxsize  # a longer series is judged as one this long
    is_own: ClassVar[bool] = False  # a user's test

    method: str = "auto"

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        """The statistic of each column of y, whose shape is (nobs, series).

        `terms.trend` is "n", "c" or "ct", `terms.detrend(y)` gives the least-squares residuals,
        and `terms.columns()` the regressors. A test whose statistic depends on its own bootstrap
        writes `evaluate` instead.
        """
        raise InputError(f"the {self.name} test has no statistic to compute; write `compute`")

    # The rest has defaults that suit most tests.

    def table(self, terms: Terms) -> NullDistribution | None:
        """Its null distribution, if a table or a formula gives that for these terms."""
        return None

    def simulate_null(self, rng: np.random.Generator, terms: Terms, count: int) -> np.ndarray:
        """Gaussian series under the null, of shape (span, count): walks, or white noise."""
        if self.null == "stationary":
            return rng.standard_normal((count, terms.span)).T
        return random_walks(rng, terms.span, count)

    def null_distribution(self, y: np.ndarray, terms: Terms, rng: Any) -> NullDistribution:
        """The distribution that the one series y is judged by, according to `method`."""
        if self.method in BOOTSTRAPS:
            return bootstrap_distribution(self, y, terms, self.method, generator(rng))
        if self.method == "auto" and (table := self.table(terms)):
            return table
        return _gaussian_distribution(self, _shortened(terms, self.longest_simulated), as_seed(rng))

    def resamples(self, terms: Terms) -> bool:
        """Whether each series needs a simulation of its own, as in a bootstrap."""
        return self.method in BOOTSTRAPS

    def evaluate(self, y: np.ndarray, terms: Terms, rng: Any) -> Evaluation:
        """The statistic of one series, of shape (nobs,), with its p-value and its estimates."""
        with np.errstate(all="ignore"):
            statistics = self.compute(y[..., None], terms)
        stat = float(statistics.value[0])
        if not np.isfinite(stat):
            raise InputError(
                f"{self.name} has no finite statistic for this series, which may be "
                "deterministic or nearly so"
            )
        significance = self.null_distribution(y, terms, rng).significance(stat)
        estimates = statistics.of_series(0)
        if "breaks" not in estimates:
            return Evaluation(stat, significance, self.with_break_dates(y, terms), estimates)
        dates = terms.dates[np.atleast_1d(estimates["breaks"]).astype(int)]
        return Evaluation(stat, significance, replace(terms, breaks=(*dates.tolist(),)), estimates)

    def with_break_dates(self, y: np.ndarray, terms: Terms) -> Terms:
        """The terms of one series, with unknown breaks at the dates that its result reports."""
        return terms.with_estimated_break(y)

    def pvalues(self, y: np.ndarray, terms: Terms, rng: np.random.Generator) -> Statistics:
        """The `Statistics` of a block, with the estimate `pvalue`: NaN where it cannot be had."""
        statistics = self.compute(y, terms)
        pvalues = np.full(len(statistics.value), np.nan)
        for column in np.flatnonzero(np.isfinite(statistics.value)):
            with suppress(InputError):
                distribution = self.null_distribution(y[..., column], terms, rng)
                pvalues[column] = distribution.pvalue(statistics.value[column])
        return Statistics(statistics.value, **statistics.estimates | {"pvalue": pvalues})

    def null_statistics(self, terms: Terms, count: int, rng: np.random.Generator) -> np.ndarray:
        """The statistics of so many Gaussian series under the null."""
        return _statistics_of(
            self, lambda rng, size: self.simulate_null(rng, terms, size), terms, count, rng
        )

    def critical_value_source(self, level: float, terms: Terms) -> str:
        """The table that `critical_value_at` reads. Without one, an experiment simulates it."""
        table = self.table(terms)
        return table.source.description if table else ""

    def critical_value_at(self, level: float, terms: Terms) -> float:
        """The one critical value that serves a whole experiment, if it has a source."""
        table = self.table(terms)
        assert table is not None
        return float(table.critical_value(level))

    def has_values(self, y: np.ndarray, terms: Terms) -> np.ndarray:
        """Whether each series of a simulated block has all its values, since one may overflow."""
        return np.isfinite(y).all(axis=0)

    def check_level(self, level: float) -> None:
        """Refuse a level at which the test has no critical value."""

    @property
    def takes_lags(self) -> bool:
        """Whether lags that are meant for several tests at once apply to it, with its options."""
        return "lags" in self.option_names()

    @property
    def needs_units(self) -> bool:
        """Whether it must see a series as it was given. Ours are free of its level and scale."""
        return self.is_own

    @property
    def stream_labels(self) -> tuple[str, ...]:
        """What names its resamples' random stream in an experiment."""
        return (self.name,)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.is_own:
            check_choice(f"the null of {self.name}", self.null, get_args(NullHypothesis))
            check_choice(f"the tail of {self.name}", self.tail, get_args(Tail))
        if isinstance(self.method, str):
            object.__setattr__(self, "method", _METHOD_SPELLINGS.get(self.method, self.method))
        check_choice("method", self.method, self.methods)
        if self.method in BOOTSTRAPS and self.null == "stationary":
            raise InputError(
                f"a bootstrap imposes a unit root, and the null of the {self.name} test is "
                "stationarity; use method 'simulated'"
            )

    def __init_subclass__(cls) -> None:
        """A user's class gets a name, and its faults become errors that name it."""
        if cls.__module__.startswith("mlroot."):
            return
        cls.is_own = True
        if "name" not in vars(cls):
            cls.name = cls.__name__
        if "title" not in vars(cls):
            cls.title = f"{cls.name} test"
        if "compute" in vars(cls):
            cls.compute = guarded(cls.compute)  # type: ignore[method-assign, assignment]
        # Its options may be anything, so no two objects count as equal and share a simulation.
        cls.__eq__ = object.__eq__  # type: ignore[method-assign]
        cls.__hash__ = object.__hash__  # type: ignore[method-assign]


def bootstrap_distribution(
    test: UnitRootTest, y: np.ndarray, terms: Terms, method: str, rng: np.random.Generator
) -> SimulatedDistribution:
    """Resample the series with a unit root imposed, and test each resample as it was tested.

    So the lags or the bandwidth are chosen again in each.
    """
    lags = sieve_lags(test, y, terms)
    simulate = sieve(y, terms, lags, wild=method == "wild")
    count = test.replications or _BOOTSTRAP_REPLICATIONS
    statistics = _statistics_of(test, simulate, terms, count, rng)
    has_no_sieve = getattr(test, "lags", None) == 0 and test.takes_lags
    description = "sieve bootstrap" if method == "bootstrap" and not has_no_sieve else None
    return SimulatedDistribution(statistics, test.tail, method, description)


def sieve_lags(test: UnitRootTest, y: np.ndarray, terms: Terms) -> int:
    """The order of the autoregression that a bootstrap fits: the test's lags, or else BIC's."""
    if test.takes_lags:
        with np.errstate(all="ignore"):
            estimates = test.compute(y[:, None], terms).of_series(0)
        if "lags" in estimates:
            return int(estimates["lags"])
    return int(choose_lags(y[:, None], terms)[0])


def evaluated_in_turn(
    test: UnitRootTest, y: np.ndarray, terms: Terms, rng: np.random.Generator
) -> Statistics:
    """`pvalues` for a test that has its own `evaluate`. Of arrays, only `breaks` are kept."""
    count = y.shape[-1]
    figures = {"stat": np.full(count, np.nan), "pvalue": np.full(count, np.nan)}
    for column in np.flatnonzero(test.has_values(y, terms)):
        try:
            evaluation = test.evaluate(y[..., column], terms, rng)
        except InputError:
            continue
        own: dict[str, Any] = {"stat": evaluation.stat, "pvalue": evaluation.significance.pvalue}
        if terms.breaks == "auto" and evaluation.terms.breaks != "auto":
            own["breaks"] = np.searchsorted(terms.dates, evaluation.terms.breaks)
        for name, figure in {**evaluation.estimates, **own}.items():
            if np.ndim(figure) == 0 or (name == "breaks" and np.size(figure)):
                empty = np.full((*np.shape(figure), count), np.nan)
                figures.setdefault(name, empty)[..., column] = figure
    return Statistics(figures.pop("stat"), **figures)


def _statistics_of(
    test: UnitRootTest, simulate: Simulator, terms: Terms, count: int, rng: np.random.Generator
) -> np.ndarray:
    blocks = resample(lambda y: test.compute(y, terms).value, simulate, terms, count, rng)
    return np.concatenate(list(blocks))


def _shortened(terms: Terms, longest: int) -> Terms:
    """The terms of the series to simulate. Seasons, breaks and gaps need all their dates."""
    return replace(terms, span=min(terms.span, longest)) if terms.plain else terms


@lru_cache(maxsize=128)
def _gaussian_distribution(test: UnitRootTest, terms: Terms, seed: int) -> SimulatedDistribution:
    """Series of one length share it. Tests with one null see the same draws."""
    default = _REPLICATIONS_IF_SHORT if terms.span <= _SHORT_SERIES else _REPLICATIONS_IF_LONG
    rng = stream(seed, "comparison", terms.span)
    statistics = test.null_statistics(terms, test.replications or default, rng)
    return SimulatedDistribution(statistics, test.tail)
