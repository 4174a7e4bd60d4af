"""The settings of a power study, checked before anything is simulated."""

from typing import Annotated, Any, Self

from pydantic import Field, PlainValidator, model_validator

from mlroot.estimation.series import MIN_NOBS
from mlroot.estimation.statistics import most_lags
from mlroot.estimation.trends import Trend
from mlroot.experiments import conventions_2011
from mlroot.experiments.contenders import TESTS, Design, Sample, find_test
from mlroot.inference.pvalues import exact
from mlroot.inference.pvalues.persistence import CONFIDENCE_RANGE, NO_INTERVAL
from mlroot.inference.pvalues.resampling import rejecting_ranks
from mlroot.simulation.innovations import Innovation, Normal
from mlroot.simulation.process import Process
from mlroot.simulation.streams import random_walks, stream
from mlroot.support import plugins
from mlroot.support.settings import Distinct, Number, Settings, Whole, unknown, word_or

ENVELOPE = "envelope"
MAX_CELLS = 2000
MAX_VALUES = 10**13
MAX_RHO = 1.5

Length = Annotated[Whole, Field(ge=MIN_NOBS, le=exact.MAX_NOBS)]


def _test_name(name: Any) -> Any:
    if not plugins.is_plugin(name) and str(name) not in [*TESTS, ENVELOPE]:
        raise ValueError(unknown("test", str(name), [*TESTS, ENVELOPE, "module:function"]))
    return name


LagSetting = Annotated[Any, word_or(("auto",), Annotated[Whole, Field(ge=0)])]


class Study(Settings):
    """The rejection rates of some tests, in each cell of innovations by lengths by rho."""

    lengths: Distinct[Length] = Field(min_length=1)
    """Lengths of the series."""
    rho: Distinct[Number] = Field(default=[])
    """Autoregressive roots."""
    local_to_unity: Distinct[Number] = Field(default=[])
    """Further roots, as c in rho = 1 + c/n."""
    innovations: Distinct[Innovation] = Field(default=[Normal()], min_length=1)
    """Laws of the errors."""
    start: Annotated[Any, word_or(("stationary", "zero"), Number)] = "stationary"
    """The value before the sample: stationary, zero or a number."""
    drift: Number = 0.0
    """The slope of a line added to the series: a drift at rho = 1, otherwise a trend."""
    tests: Distinct[Annotated[Any, PlainValidator(_test_name, json_schema_input_type=str)]] = Field(
        ["DF", "MLEn", "MLEp"], min_length=1
    )
    """Names of tests, envelope, or module:function."""
    trend: Trend = "c"
    """The deterministic terms that the tests allow for."""
    level: Number = Field(default=0.05, ge=0.0001, le=0.9999)
    """The nominal size."""
    lags: LagSetting = 0
    """Lagged differences, or auto."""
    replications: Whole = Field(default=25_000, ge=1, le=10**9)
    """Series in each cell."""
    resamples: Whole = Field(default=199, ge=1, le=10**6)
    """Simulated series behind each bootstrap or Monte-Carlo p-value."""
    interval: Annotated[Number, Field(ge=CONFIDENCE_RANGE[0], le=CONFIDENCE_RANGE[1])] | None = None
    """Also report how often the interval for rho at this confidence level covers it."""

    def cells(self) -> list[Process]:
        return [
            Process(nobs, rho, law, self.start, self.drift)
            for law in self.innovations
            for nobs in self.lengths
            for rho in self.roots(nobs)
        ]

    def roots(self, nobs: int) -> list[float]:
        roots = [*self.rho, *(1 + c / nobs for c in self.local_to_unity)]
        return list(dict.fromkeys(round(rho, 14) + 0.0 for rho in roots))

    def design(self, nobs: int) -> Design:
        return Design(nobs, self.trend, self.level, self.lags, self.resamples)

    def user_functions(self) -> list[Any]:
        named = [*self.tests, *(law.kind for law in self.innovations)]
        return [plugins.load(name) for name in named if plugins.is_plugin(name)]

    @model_validator(mode="after")
    def _possible_grid(self) -> Self:
        count = len(self.innovations) * sum(len(self.roots(nobs)) for nobs in self.lengths)
        if not count:
            raise ValueError("give rho or local_to_unity")
        if count > MAX_CELLS:
            raise ValueError(f"the grid has {count:,} cells; the limit is {MAX_CELLS:,}")
        cells = self.cells()
        if (values := self.replications * sum(cell.nobs for cell in cells)) > MAX_VALUES:
            raise ValueError(f"the grid has {values:.1e} values; the limit is {MAX_VALUES:.0e}")
        for cell in cells:
            if abs(cell.rho) > MAX_RHO:
                raise ValueError(f"rho must be from -{MAX_RHO} to {MAX_RHO}; got {cell.rho}")
            if self.interval and not -1 < cell.rho <= 1:
                raise ValueError(f"interval needs rho above -1 and at most 1; got {cell.rho}")
            if ENVELOPE in self.tests:
                _check_envelope(cell, self.trend)
        return self

    @model_validator(mode="after")
    def _possible_tests(self) -> Self:
        shortest = min(self.lengths)
        if self.lags != "auto" and self.lags > most_lags(shortest):
            raise ValueError(f"{shortest} observations allow at most {most_lags(shortest)} lags")
        if self.lags and self.interval:
            raise ValueError(NO_INTERVAL)
        for name in self.tests:
            if name != ENVELOPE:
                _check_test(name, self.design(shortest))
        return self


def _check_envelope(cell: Process, trend: Trend) -> None:
    invariant = cell.drift == 0 or trend == "ct"
    if cell.law != Normal() or not isinstance(cell.start, str) or not invariant:
        raise ValueError(
            "the envelope needs independent normal innovations, a stationary or zero start, "
            "and trend ct if there is a drift"
        )
    exact.alternative_law(cell.nobs, cell.rho, trend, cell.start)


def _check_test(name: Any, design: Design) -> None:
    test, label = find_test(name), plugins.name_of(name)
    if design.lags and not test.allows_lags:
        raise ValueError(f"the test {label} takes no lags")
    if test.from_2011 and (design.trend != "c" or design.level not in conventions_2011.LEVELS):
        raise ValueError(f"the test {label} needs trend c and a level of 0.01, 0.05 or 0.1")
    if test.resamples(design) and not rejecting_ranks(design.level, design.resamples):
        raise ValueError(f"with {design.resamples} resamples {label} cannot reject at this level")
    if plugins.is_plugin(name):
        try:
            test.score(Sample(random_walks(stream(0), design.nobs, 1), design))
        except Exception as error:  # whatever the user's function raises
            raise ValueError(f"{label}(y, trend) failed on a random walk: {error}") from None
