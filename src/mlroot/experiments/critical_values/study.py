"""The keys of an entry under `critical_values`, and how its series are cut into batches."""

import math
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from mlroot.experiments.analyse import Analysis
from mlroot.experiments.design import set_up
from mlroot.experiments.entry import Entry, NameOrEntry
from mlroot.experiments.envelope import Envelope
from mlroot.experiments.keys import CellGrid, LagSetting, Length, Replications
from mlroot.experiments.study import MAX_VALUES
from mlroot.sample.trends import Trend
from mlroot.support.settings import Distinct, Number, Settings, Whole, one_of
from mlroot.unitroot.base import UnitRootTest

_USUAL_DEGREE = 2
_FEWEST_BATCHES = 10  # for a study to be shared among jobs
_MOST_BATCHES = 100
_WANTED_IN_TAIL = 20  # series of a batch beyond a quantile, for it to be nearly unbiased
_KEYS_FOR_POWER = ("level", "replications", "critical_value", "resamples", "null_replications")

_Level = Annotated[Number, Field(gt=0, lt=1)]
_Lengths = Annotated[Distinct[Length], Field(min_length=1), AfterValidator(sorted)]
_Levels = Annotated[Distinct[_Level], Field(min_length=1, max_length=24), AfterValidator(sorted)]


class CriticalValueStudy(Settings):
    """Quantiles of one test's statistic under its null, at some lengths and levels."""

    test: NameOrEntry
    """The name of a test, or module:function, or a mapping with a name and options."""
    lengths: _Lengths
    """Lengths of the series."""
    levels: _Levels = Field(default=[0.01, 0.05, 0.1])
    """Sizes of the test, in whichever tail it rejects."""
    trend: Annotated[Trend, one_of(Trend)] = "c"
    """The deterministic terms that the test allows for, unless it has its own."""
    lags: LagSetting | None = None
    """Its lagged differences, or a rule that chooses them, unless it has its own."""
    replications: Replications = 100_000
    """Series at each length."""
    degree: Annotated[Whole, Field(ge=1, le=5)] | None = None
    """The highest power of 1/n in the surface. By default 2, or 1 with two lengths."""

    def setup(self, nobs: int) -> Analysis:
        """Return the test with its options, and its terms at this length."""
        told: dict[str, Any] = {"trend": self.trend}
        if self.lags is not None:
            told["lags"] = self.lags
        return set_up(self.test, nobs, CellGrid(**told))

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

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.degree and self.degree >= len(self.lengths):
            raise ValueError(f"degree {self.degree} needs at least {self.degree + 1} lengths")
        needed = math.ceil(round(_FEWEST_BATCHES / self.smallest_tail(), 6))
        if self.replications < needed:
            raise ValueError(
                f"a tail of {self.smallest_tail():g} needs at least {needed:,} replications"
            )
        values = self.replications * sum(self.lengths)
        if values > MAX_VALUES:
            raise ValueError(f"the study has {values:.1e} values; the limit is {MAX_VALUES:.0e}")
        self._check_test()
        return self

    def _check_test(self) -> None:
        for key in self.test.given(Entry):
            if key in _KEYS_FOR_POWER:
                raise ValueError(
                    f"test: {key} has no use here; the study has the keys levels and replications"
                )
        test = self.test.plain_test()
        if isinstance(test, Envelope):
            raise ValueError("test: the envelope has another statistic for each root; see PT")
        if type(test).compute is UnitRootTest.compute:
            raise ValueError(
                f"test: the statistic of {self.test.title()} depends on its own bootstrap, "
                "so it has no table of critical values"
            )
        if self.lags and not self.test.hears("lags"):
            raise ValueError(f"the test {self.test.title()} takes no lags")
        for nobs in self.lengths:
            setup = self.setup(nobs)
            setup.test.check(setup.terms)
