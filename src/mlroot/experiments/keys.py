"""The keys of an experiment, in the groups that a test, a case or a sweep can set anew."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, PlainValidator, TypeAdapter

from mlroot.distributions import exact
from mlroot.distributions.inversion import CONFIDENCE_RANGE
from mlroot.estimation.lags import LAG_WORDS, lag_spelling
from mlroot.sample.panel_terms import FEWEST_MEMBERS
from mlroot.sample.series import MIN_NOBS
from mlroot.sample.specification import check_max_breaks
from mlroot.sample.terms import BreakIn
from mlroot.sample.trends import Trend
from mlroot.simulation.innovations import Innovation, Normal
from mlroot.simulation.panel import CrossSection
from mlroot.simulation.processes.autoregression import Autoregression, StartDate, StartValue
from mlroot.simulation.processes.base import SHARED_PARAMETERS
from mlroot.simulation.processes.registry import ProcessSetting
from mlroot.support.settings import (
    Distinct,
    Label,
    Number,
    Numbers,
    PartialSettings,
    Settings,
    Several,
    Whole,
    as_list,
    maybe_number,
    one_of,
    word_or,
)

ROOT_KEYS = ("rho", "local_to_unity")
PANEL_KEYS = ("loadings", "rho_spread", "stationary_share", "shortest_span")  # beside `members`
_MOST_MEMBERS = 10_000
_ROOT_DIGITS = 14  # so that 1 - 5/100 and 0.95 are one root


def _none_as_word(value: Any) -> Any:
    return "none" if value is None else value


def _with_numbers(point: Any) -> Any:
    """A mapping, or one of mappings, with numbers for the texts that spell them."""
    if isinstance(point, dict):
        return {key: _with_numbers(value) for key, value in point.items()}
    return maybe_number(point)


def _not_shared(process: Any) -> Any:
    if isinstance(process, dict):
        for key in SHARED_PARAMETERS:
            if key in process:
                raise ValueError(f"{key} is a key of the experiment; give it beside `process`")
    return process


def _as_range(ends: list[float]) -> list[float]:
    if len(ends) not in (1, 2) or ends[0] > ends[-1]:
        raise ValueError("expected one number, or the least and the greatest, as in [0, 1]")
    return ends


def _one_or_several(kind: Any) -> PlainValidator:
    """A value stays one, as it stands in a column of the results. Several are a list."""
    one = TypeAdapter(kind)
    several = TypeAdapter(Annotated[list[kind], Field(min_length=1)])

    def validate(given: Any) -> Any:
        if isinstance(given, Iterable) and not isinstance(given, str | dict):
            return several.validate_python(list(given))
        return one.validate_python(given)

    return PlainValidator(validate, json_schema_input_type=kind | list[kind])


def _can_be_searched(max_breaks: int) -> int:
    check_max_breaks(max_breaks)
    return max_breaks


def _with_true_values(estimates: Any) -> Any:
    """One mapping from a name, a mapping or a list of either. A name alone has no true value."""
    true_values: dict[str, Any] = {}
    for item in as_list(estimates):
        true_values |= item if isinstance(item, dict) else {str(item): None}
    return {name: maybe_number(true) for name, true in true_values.items()}


Length = Annotated[Whole, Field(ge=MIN_NOBS, le=exact.MAX_NOBS)]
_Count = Annotated[Whole, Field(ge=0)]
LagSetting = Annotated[Any, word_or(LAG_WORDS, _Count), BeforeValidator(lag_spelling)]
Replications = Annotated[Whole, Field(ge=1, le=10**9)]
Share = Annotated[Number, Field(gt=0, lt=1)]
Members = Annotated[Whole, Field(ge=FEWEST_MEMBERS, le=_MOST_MEMBERS)]
_Period = Annotated[Whole, Field(ge=2)]
_Confidence = Annotated[Number, Field(ge=CONFIDENCE_RANGE[0], le=CONFIDENCE_RANGE[1])]
_Percent = Annotated[Number, Field(ge=0, le=100)]
_TrueValues = dict[str, Number | list[Number] | str | None]
_Estimates = Annotated[
    _TrueValues,
    BeforeValidator(
        _with_true_values, json_schema_input_type=str | _TrueValues | list[str | _TrueValues]
    ),
]
_NONE_AS_WORD = BeforeValidator(_none_as_word)


class Testing(PartialSettings):
    """The options that an experiment gives to all its tests."""

    trend: Annotated[Trend, one_of(Trend)] = "c"
    """The deterministic terms that the tests allow for."""
    level: Number = Field(default=0.05, ge=0.0001, le=0.9999)
    """The nominal size."""
    lags: LagSetting = 0
    """Lagged differences, or a rule that chooses them."""
    resamples: Whole = Field(default=199, ge=1, le=10**6)
    """Simulated series behind each bootstrap or Monte-Carlo p-value."""
    warp_speed: bool = False
    """One resample of each series, and one critical value from all of those."""
    seasons: Annotated[Any, word_or(("none",), _Period), _NONE_AS_WORD] = "none"
    """The period, for a mean in each season."""
    breaks: Annotated[Any, one_of(Literal["none", "known", "auto"]), _NONE_AS_WORD] = "none"
    """Breaks at the dates that shift_at sets, or at dates that the test has to find."""
    max_breaks: Annotated[Whole, AfterValidator(_can_be_searched)] = 1
    """How many it searches for: 1 or 2. Unless `breaks` is given, 2 implies auto."""
    break_in: Annotated[Any, one_of(BreakIn)] = "level"
    """What the tests let that break change."""
    gaps: Annotated[Any, one_of(Literal["keep", "drop"])] = "keep"
    """Test the values that exist at their true dates, or join them up."""


class CellGrid(Testing):
    """The series of some cells: innovations by lengths by roots."""

    lengths: Distinct[Length] = Field(default=[])
    """Lengths of the series."""
    process: Annotated[ProcessSetting, BeforeValidator(_not_shared)] = Autoregression()
    """The random part of the series: a kind, or a mapping with a kind and its parameters."""
    null_at: Annotated[dict[str, Any], BeforeValidator(_with_numbers)] = Field(default={})
    """The parameters of the process under the tests' null, or such a mapping for each null."""
    rho: Distinct[Number] = Field(default=[])
    """Autoregressive roots, for a process that has one."""
    local_to_unity: Distinct[Number] = Field(default=[])
    """Further roots, as c in rho = 1 + c/n."""
    innovations: Distinct[Innovation] = Field(default=[Normal()], min_length=1)
    """Laws of the errors."""
    start: StartValue = "stationary"
    """The value from which the series starts: stationary, zero or a number."""
    start_at: StartDate = 0
    """The date of that value: 0 is before the sample, and 1 the first observation."""
    drift: Number = 0.0
    """The slope of a line added to the series: a drift at rho = 1, otherwise a trend."""
    pattern: Numbers = Field(default=[])
    """A seasonal pattern added to the series: a value for each season."""
    shift: Annotated[Any, _one_or_several(Number)] = 0.0
    """The height of a shift in the level, or a list with one for each date."""
    bend: Annotated[Any, _one_or_several(Number)] = 0.0
    """A change in the slope at the same date, or such a list."""
    shift_at: Annotated[Any, _one_or_several(Share)] = 0.5
    """The share of the sample before that date, or a rising list for several."""
    outlier_rate: Number = Field(default=0.0, ge=0, le=1)
    """The probability of an additive outlier at each date, up or down alike."""
    outlier_at: Several[Annotated[Number, Field(ge=0, lt=1)]] = Field(default=[])
    """For each outlier at a fixed date, the share of the sample before it."""
    outlier_size: Number = 5.0
    """The size of the outliers."""
    missing: Whole = Field(default=0, ge=0)
    """How many of the values are missing, in one block."""
    missing_at: Share = 0.5
    """The share of the other values that come before the block."""
    members: Members | None = None
    """Make each replication a panel of so many series."""
    loadings: Annotated[Numbers, AfterValidator(_as_range)] = Field(default=[0.0])
    """Of the members' errors on a common factor: one number, or a range to draw them from."""
    rho_spread: Number = Field(default=0.0, ge=0, le=1)
    """The members' 1 - rho are spread evenly, up to this share of it on either side."""
    stationary_share: Number = Field(default=1.0, gt=0, le=1)
    """The share of the members that follow the process. The others have a unit root."""
    shortest_span: Number = Field(default=1.0, gt=0, le=1)
    """The members' lengths are spread evenly, from this share of the dates to all of them."""
    replications: Replications = 25_000
    """Series in each cell."""
    interval: _Confidence | None = None
    """Also report how often the interval for rho at this confidence level covers it."""

    def uses(self, key: str) -> bool:
        """Whether its process has a use for a key, as few have for `rho` or `start`."""
        if key in ROOT_KEYS:
            return self.process.takes("rho")
        if key in SHARED_PARAMETERS:
            return self.process.takes(key)
        if key == "innovations":
            return self.process.uses_errors()
        return True

    def cross_section(self) -> CrossSection | None:
        """The members of its panels, or None if it has single series."""
        if self.members is None:
            for key in PANEL_KEYS:
                if getattr(self, key) != CellGrid.model_fields[key].default:
                    raise ValueError(f"{key} is for a panel; give members")
            return None
        if self.missing or self.interval:
            key = "missing" if self.missing else "interval"
            raise ValueError(f"{key} is for single series, and not for a panel with members")
        loadings = (self.loadings[0], self.loadings[-1])
        return CrossSection(
            self.members, loadings, self.rho_spread, self.stationary_share, self.shortest_span
        )

    def roots(self, nobs: int) -> list[float]:
        """The values of rho at this length. A process without one has none."""
        roots = [*self.rho, *(1 + c / nobs for c in self.local_to_unity)]
        rounded = (round(rho, _ROOT_DIGITS) + 0.0 for rho in roots)  # adding 0.0 turns -0.0 to 0.0
        return list(dict.fromkeys(rounded))

    def break_dates(self, nobs: int) -> tuple[int, ...]:
        """The position, from 0, of the first value after each break."""
        dates = tuple(round(share * nobs) for share in as_list(self.shift_at))
        if dates != tuple(sorted(set(dates))):
            raise ValueError(f"shift_at must give rising dates; got {dates} in a series of {nobs}")
        return dates

    def at_each_break(self, key: Literal["shift", "bend"]) -> list[float]:
        """A size for each date. One number serves them all."""
        sizes = getattr(self, key)
        count = len(as_list(self.shift_at))
        if not isinstance(sizes, list):
            return [sizes] * count
        if len(sizes) != count:
            raise ValueError(f"{key} has {len(sizes)} values, and shift_at {count}; give as many")
        return sizes

    def missing_dates(self, nobs: int) -> range:
        """The positions, from 0, of the missing values."""
        if not self.missing:
            return range(0)
        observed = nobs - self.missing
        first = round(self.missing_at * observed)
        if not 0 < first < observed:
            raise ValueError(f"{self.missing} missing values must lie inside a series of {nobs}")
        if observed < MIN_NOBS:
            raise ValueError(f"the gap leaves {observed} observations; a test needs {MIN_NOBS}")
        return range(first, first + self.missing)


class Summaries(Settings):
    """What is kept of the tests, beside how often they reject."""

    estimates: _Estimates = Field(default={})
    """Names such as rho, lags, breaks or statistic, to summarise in estimates.csv.

    A mapping gives each its true value: numbers, or the name of a parameter of the process.
    """
    draws: bool = False
    """Save every replication of every test in draws.parquet."""


class StudyCase(CellGrid):
    """A named set of cells. Any further key is a parameter of the process, a law or a test."""

    model_config = ConfigDict(extra="allow")

    label: Label
    """Its name in the column `case`."""
    quoted: dict[Label, _Percent] = Field(default={})
    """Rejections in percent of tests that were run elsewhere, by name."""

    def parameters(self) -> dict[str, Any]:
        """Its further keys."""
        return {key: maybe_number(value) for key, value in (self.model_extra or {}).items()}
