"""The keys of an experiment, in the groups that a test, a case or a sweep can set anew."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    PlainValidator,
    model_serializer,
    model_validator,
)

from mlroot.distributions import exact
from mlroot.distributions.persistence import CONFIDENCE_RANGE
from mlroot.experiments.contenders import TESTS
from mlroot.sample.series import MIN_NOBS
from mlroot.sample.terms import BreakIn
from mlroot.sample.trends import Trend
from mlroot.simulation.innovations import Innovation, Normal
from mlroot.support import plugins
from mlroot.support.settings import (
    Distinct,
    Label,
    Number,
    Numbers,
    Settings,
    Whole,
    brief,
    one_of,
    unknown,
    word_or,
)

Length = Annotated[Whole, Field(ge=MIN_NOBS, le=exact.MAX_NOBS)]
LagSetting = Annotated[Any, word_or(("auto",), Annotated[Whole, Field(ge=0)])]
Replications = Annotated[Whole, Field(ge=1, le=10**9)]
Share = Annotated[Number, Field(gt=0, lt=1)]
_NULL = BeforeValidator(lambda value: "none" if value is None else value)


class Testing(Settings):
    """What the tests are told."""

    trend: Annotated[Trend, one_of(Trend)] = "c"
    """The deterministic terms that the tests allow for."""
    level: Number = Field(default=0.05, ge=0.0001, le=0.9999)
    """The nominal size."""
    lags: LagSetting = 0
    """Lagged differences, or auto."""
    resamples: Whole = Field(default=199, ge=1, le=10**6)
    """Simulated series behind each bootstrap or Monte-Carlo p-value."""
    seasons: Annotated[Any, word_or(("none",), Annotated[Whole, Field(ge=2)]), _NULL] = "none"
    """The period, for a mean in each season."""
    breaks: Annotated[Any, one_of(Literal["none", "known", "auto"]), _NULL] = "none"
    """A break at the date that shift_at sets, or at one that the test has to find."""
    break_in: Annotated[Any, one_of(BreakIn)] = "level"
    """What the tests let that break change."""
    gaps: Annotated[Any, one_of(Literal["keep", "drop"])] = "keep"
    """Test the values that exist at their true dates, or join them up."""


class Grid(Testing):
    """The series of some cells: innovations by lengths by roots."""

    lengths: Distinct[Length] = Field(default=[])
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
    pattern: Numbers = Field(default=[])
    """A seasonal pattern added to the series: a value for each season."""
    shift: Number = 0.0
    """The height of a shift in the level."""
    bend: Number = 0.0
    """A change in the slope, at the same date."""
    shift_at: Share = 0.5
    """The share of the sample before that date."""
    missing: Whole = Field(default=0, ge=0)
    """How many of the values are missing, in one block."""
    missing_at: Share = 0.5
    """The share of the other values that come before the block."""
    replications: Replications = 25_000
    """Series in each cell."""
    interval: Annotated[Number, Field(ge=CONFIDENCE_RANGE[0], le=CONFIDENCE_RANGE[1])] | None = None
    """Also report how often the interval for rho at this confidence level covers it."""

    def roots(self, nobs: int) -> list[float]:
        roots = [*self.rho, *(1 + c / nobs for c in self.local_to_unity)]
        return list(dict.fromkeys(round(rho, 14) + 0.0 for rho in roots))


class Overrides(Settings):
    """Keys that replace the experiment's. Those that were not given are not written out."""

    def given(self, among: type[Settings]) -> dict[str, Any]:
        return {k: getattr(self, k) for k in among.model_fields if k in self.model_fields_set}

    @model_serializer(mode="wrap")
    def _as_given(self, write: Any):  # type: ignore[no-untyped-def]  # a type would bind pydantic
        return {key: value for key, value in write(self).items() if key in self.model_fields_set}


class Case(Grid, Overrides):
    """A named set of cells, with keys of its own."""

    label: Label
    """Its name in the column `case`."""
    quoted: dict[Label, Annotated[Number, Field(ge=0, le=100)]] = Field(default={})
    """Rejections in percent of tests that were run elsewhere, by name."""


def _test_name(name: Any) -> Any:
    if not plugins.is_plugin(name) and str(name) not in TESTS:
        raise ValueError(unknown("test", str(name), [*TESTS, "module:function"]))
    return name


class Entry(Testing, Overrides):
    """A test, with options of its own."""

    name: Annotated[Any, PlainValidator(_test_name, json_schema_input_type=str)]
    """The name of a test, envelope, or module:function."""
    trend: Annotated[Any, one_of(Literal[Trend, "auto"])] = "c"
    """The deterministic terms that it allows for. Only robust takes auto."""
    label: Label | None = None
    """Its name in the results."""
    replications: Replications | None = None
    """For a slow test: it sees only the first so many series of a cell."""
    parameters: dict[str, Any] = Field(default={})
    """Keywords for a function of your own."""
    null_hypothesis: Annotated[Any, one_of(Literal["unit root", "stationarity"])] = "unit root"
    """That of a function of your own. Size is adjusted at rho = 1 or at rho = 0."""

    def title(self) -> str:
        return self.label or self.described()

    def described(self) -> str:
        options = self.given(Testing) | self.parameters
        details = ", ".join(f"{key}={brief(value)}" for key, value in options.items())
        return plugins.name_of(self.name) + (f"({details})" if details else "")

    @model_validator(mode="after")
    def _fits_the_test(self) -> Self:
        own = [key for key in ("parameters", "null_hypothesis") if key in self.model_fields_set]
        if own and not plugins.is_plugin(self.name):
            raise ValueError(f"{own[0]} is for a function of your own, not for {self.name}")
        if self.trend == "auto" and self.name != "robust":
            raise ValueError("only the test robust takes trend auto")
        if self.label in TESTS.keys() - {plugins.name_of(self.name)}:
            raise ValueError(f"the label '{self.label}' is the name of another test")
        return self


def _entry(given: Any) -> Any:
    if isinstance(given, dict) and "name" not in given:
        raise ValueError("a test with options needs the key 'name', as in {name: MLEp, lags: 1}")
    return given if isinstance(given, dict | Entry) else {"name": _test_name(given)}


NameOrEntry = Annotated[Entry, BeforeValidator(_entry, json_schema_input_type=str | Entry)]
