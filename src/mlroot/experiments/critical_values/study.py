"""The keys of an entry under `critical_values`, and how its series are cut into batches."""

import math
from itertools import product
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from mlroot.experiments.analyse import Analysis
from mlroot.experiments.design import in_a_column, set_up
from mlroot.experiments.entry import Entry, NameOrEntry
from mlroot.experiments.envelope import Envelope
from mlroot.experiments.keys import CellGrid, LagSetting, Length, Members, Replications
from mlroot.experiments.presentation import Manuscript
from mlroot.experiments.study import MAX_CELLS, MAX_VALUES, faults_at, refuse_repeats
from mlroot.experiments.sweep import Sweep, check_options_are_taken, checked_values, sweep_of
from mlroot.sample.trends import Trend
from mlroot.support.settings import Distinct, Number, Several, Whole, one_of
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.own import user_code

_USUAL_DEGREE = 2
_FEWEST_BATCHES = 10  # for a study to be shared among jobs
_MOST_BATCHES = 100
_WANTED_IN_TAIL = 20  # series of a batch beyond a quantile, for it to be nearly unbiased
_KEYS_FOR_POWER = {
    "level",
    "replications",
    "critical_value",
    "resamples",
    "null_replications",
    "warp_speed",
}
# Beside a test's options. `shift_at` places a known break.
_KEYS_TO_VARY = (
    *("trend", "lags", "seasons", "members"),
    *("breaks", "break_in", "max_breaks", "shift_at"),
)

_Level = Annotated[Number, Field(gt=0, lt=1)]
_Lengths = Annotated[Distinct[Length], Field(min_length=1), AfterValidator(sorted)]
_Levels = Annotated[Distinct[_Level], Field(min_length=1, max_length=24), AfterValidator(sorted)]


class CriticalValueStudy(Manuscript):
    """Quantiles of some statistics under their nulls, at some lengths and levels."""

    test: NameOrEntry | None = None
    """The name of a test, or module:function, or a mapping with a name and options."""
    tests: Several[NameOrEntry] = Field(default=[])
    """Several of those in one table, in place of `test`."""
    vary: dict[str, Distinct[Any]] = Field(default={})
    """Values of trend, lags, seasons, members, the keys of breaks or a test's options, crossed."""
    lengths: _Lengths
    """Lengths of the series."""
    levels: _Levels = Field(default=[0.01, 0.05, 0.1])
    """Sizes of the test, in whichever tail it rejects."""
    trend: Annotated[Trend, one_of(Trend)] = "c"
    """The deterministic terms that the test allows for, unless it has its own."""
    lags: LagSetting | None = None
    """Its lagged differences, or a rule that chooses them, unless it has its own."""
    members: Members | None = None
    """The series in each panel, for a test of a panel."""
    replications: Replications = 100_000
    """Series at each length."""
    degree: Annotated[Whole, Field(ge=1, le=5)] | None = None
    """The highest power of 1/n in the surface. By default 2, or 1 with two lengths."""

    def entries(self) -> list[Entry]:
        """Return its tests, which know the options that are swept."""
        options = self._sweep().share(self.vary, "tests")
        return [entry.swept(options) for entry in self._given_entries()]

    def statistics(self) -> list[dict[str, Any]]:
        """Return the columns that name each statistic: `test` if it has `tests`, and `vary`'s."""
        tests = [{"test": entry.title()} if self.tests else {} for entry in self.entries()]
        points = list(self._sweep().points())
        return [
            test | {key: in_a_column(value) for key, value in point.items()}
            for test in tests
            for point in points
        ]

    def analyses(self, nobs: int) -> list[Analysis]:
        """Return the test behind each of those statistics, with its terms at this length."""
        keys: dict[str, Any] = {"trend": self.trend, "members": self.members}
        if self.lags is not None:
            keys["lags"] = self.lags
        sweep = self._sweep()
        analyses = []
        for entry, point in product(self.entries(), sweep.points()):
            with faults_at(point):
                grid = sweep.grid_at(CellGrid(**keys), point)
                analyses.append(set_up(entry, nobs, grid, sweep.share(point, "tests")))
        return analyses

    def user_code(self) -> list[str]:
        """Return the checksums of the user's code that it names."""
        return [checksum for entry in self.entries() for checksum in user_code(entry.plain_test())]

    def _given_entries(self) -> list[Entry]:
        entries = [self.test] if self.test else self.tests
        if self.members or "members" in self.vary:
            return [entry.for_panels() for entry in entries]
        return entries

    def _sweep(self) -> Sweep:
        return sweep_of(self.vary, [], self._given_entries(), other_keys=_KEYS_TO_VARY)

    def has_surface(self) -> bool:
        return len(self.lengths) > 1

    def surface_degree(self) -> int:
        return self.degree or min(_USUAL_DEGREE, len(self.lengths) - 1)

    def smallest_tail(self) -> float:
        """Return the probability beyond the most extreme of the quantiles."""
        return min(self.levels[0], 1 - self.levels[-1])

    def batch_count(self) -> int:
        wanted = round(self.replications * self.smallest_tail()) // _WANTED_IN_TAIL
        return min(max(wanted, _FEWEST_BATCHES), _MOST_BATCHES)

    def batch_size(self, batch: int) -> int:
        """Return the series in one batch. The first batches take any that are left over."""
        size, left_over = divmod(self.replications, self.batch_count())
        if batch < left_over:
            return size + 1
        return size

    @field_validator("vary")
    @classmethod
    def _values_of_the_sweep(cls, vary: dict[str, list[Any]]) -> dict[str, list[Any]]:
        return checked_values(vary)

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.degree and self.degree >= len(self.lengths):
            raise ValueError(f"degree {self.degree} needs at least {self.degree + 1} lengths")
        needed = math.ceil(round(_FEWEST_BATCHES / self.smallest_tail(), 6))
        if self.replications < needed:
            raise ValueError(
                f"a tail of {self.smallest_tail():g} needs at least {needed:,} replications"
            )
        if bool(self.test) == bool(self.tests):
            raise ValueError("give either test or tests")
        count = len(self.entries()) * math.prod(map(len, self.vary.values()))
        if count > MAX_CELLS:
            raise ValueError(f"the study has {count:,} statistics; the limit is {MAX_CELLS:,}")
        members = max(self.vary.get("members") or [self.members], key=lambda count: count or 1)
        values = count * self.replications * sum(self.lengths) * (members or 1)
        if values > MAX_VALUES:
            raise ValueError(f"the study has {values:.1e} values; the limit is {MAX_VALUES:.0e}")
        for entry in self.entries():
            _check_has_quantiles(entry)
        refuse_repeats("tests", [entry.title() for entry in self.entries()])
        self._check_keys_are_used()
        self.check_captions(["quantiles", "surface"])
        for nobs in self.lengths:
            for analysis in self.analyses(nobs):
                analysis.test.check(analysis.terms)
        return self

    def _check_keys_are_used(self) -> None:
        sweep = self._sweep()
        entries = self.entries()
        if self.lags and not any(entry.hears("lags") for entry in entries):
            raise ValueError(f"the test {entries[0].title()} takes no lags")
        check_options_are_taken(sweep, entries, "vary")
        for key in sweep.parameters("grid"):
            if not any(each.hears(key) and key not in each.model_fields_set for each in entries):
                raise ValueError(f"vary: no test takes {key} from the study")
        if "critical_value" in sweep.parameters("tests"):
            raise ValueError("vary: critical_value has no use here")
        for key in self.vary.keys() & {"quantile", "se"}:
            raise ValueError(f"vary: the results have a column {key}; write tests.{key}")


def _check_has_quantiles(entry: Entry) -> None:
    for key in entry.given(Entry):
        if key in _KEYS_FOR_POWER:
            raise ValueError(
                f"test: {key} has no use here; the study has the keys levels and replications"
            )
    test = entry.plain_test()
    if isinstance(test, Envelope):
        raise ValueError("test: the envelope has another statistic for each root; see PT")
    if type(test).compute is UnitRootTest.compute:
        raise ValueError(
            f"test: the statistic of {entry.title()} depends on its own bootstrap, "
            "so it has no table of critical values"
        )
