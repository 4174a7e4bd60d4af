"""The schema of config.yaml. workflow/schemas/ holds a copy as JSON Schema, for editors."""

from collections import Counter
from collections.abc import Callable
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, ValidationError, field_validator, model_validator

from mlroot.experiments.critical_values.study import CriticalValueStudy
from mlroot.experiments.keys import Length
from mlroot.experiments.published.matching import Printed
from mlroot.experiments.published.settings import FileOrPublished, Published
from mlroot.experiments.study import Study
from mlroot.replication.config_applications import Application
from mlroot.support.config_values import Name, PathText
from mlroot.support.errors import InputError
from mlroot.support.settings import Distinct, Number, Settings, Whole, as_list

_PAPER_SERIES = ["velocity", "bond_spread"]
_SIZED_TESTS = ["DF", "MLEn", "MLEp"]
_TESTS_2011 = ["DF-2011", "MLEn-2011", "MLEp-2011"]


class Sources(Settings):
    """Where `download: true` fetches from."""

    nelson_plosser: str
    """The address of nporg.rda."""
    fred: str
    """The address of a FRED series, up to its name."""
    timeout: Number = Field(gt=0)
    """Seconds of silence after which a download is given up."""


class Surface(Settings):
    """The simulation behind the response surfaces."""

    lengths: Distinct[Annotated[Length, Field(le=10_000)]] = Field(min_length=6, max_length=80)
    """Lengths for the surfaces in the paper's form."""
    short_lengths: Distinct[Annotated[Length, Field(le=10_000)]] = Field(max_length=20)
    """Further lengths, for the p-value surfaces alone."""
    batches: Whole = Field(ge=10, le=1000)
    """Independent batches. Their spread gives the weights and the standard errors."""
    replications: Whole = Field(ge=1000, le=10**9)
    """Random walks in each batch."""

    def all_lengths(self) -> list[int]:
        return sorted({*self.lengths, *self.short_lengths})


class StudentRun(Settings):
    """Table 1 again, with Student's t innovations."""

    df: Number = Field(gt=0)
    gap_replications: Whole = Field(ge=100, le=10**9)
    """Series in each cell of the comparison with normal errors at n = 30."""


class Agreement(Settings):
    """Series on which the Monte-Carlo test and the bootstrap are set against the surface."""

    lengths: Distinct[Length] = Field(min_length=1)
    rho: Distinct[Annotated[Number, Field(gt=-1, le=1)]] = Field(min_length=1)
    series: Whole = Field(ge=1, le=10**5)
    """For each length and rho."""
    resamples: Whole = Field(ge=99, le=10**6)


class LimitLaws(Settings):
    """The simulation of Brownian motion."""

    paths: Whole = Field(ge=10_000, le=4_000_000)
    steps: Whole = Field(ge=20, le=10**5, multiple_of=2)


class OwnStudy(Settings):
    """What each of the user's studies has beside its design."""

    name: Name
    """Its folder."""
    published: FileOrPublished | None = None
    """A CSV file of printed numbers to check the results against."""

    def printed(self, published: Published) -> Printed:
        """The printed numbers, matched with the rows of the results."""
        raise NotImplementedError

    @model_validator(mode="after")
    def _fits_its_published_file(self) -> Self:
        if self.published is not None:
            self.printed(self.published)
        return self


class Experiment(OwnStudy, Study):
    """A power study with a folder of its own."""

    def printed(self, published: Published) -> Printed:
        from mlroot.experiments.published.power import printed_rates  # loads SciPy

        return printed_rates(self, published)


class CriticalValues(OwnStudy, CriticalValueStudy):
    """A study of a test's critical values, with a folder of its own."""

    def printed(self, published: Published) -> Printed:
        from mlroot.experiments.critical_values.results import printed_quantiles  # loads SciPy

        return printed_quantiles(self, published)


class Split(Settings):
    """Into how many jobs the work is cut, at most. Results do not depend on it."""

    surface: Whole = Field(ge=1)
    power: Whole = Field(ge=1)
    """For each power study."""
    critical_values: Whole = Field(ge=1)
    """For each study of critical values."""


class Config(Settings):
    """The settings of a run."""

    seed: Whole = Field(ge=0)
    """Every random stream derives from it."""
    output: PathText
    """The folder under which everything is written."""
    download: bool
    """Fetch and verify the data, instead of using the snapshots."""
    sources: Sources
    surface: Surface
    table1: Study
    student_t: StudentRun
    agreement: Agreement
    limit_laws: LimitLaws
    resamples: Whole = Field(ge=99, le=10**7)
    """Simulated series behind each Monte-Carlo or bootstrap p-value on real data."""
    applications: Annotated[list[Application], BeforeValidator(as_list)]
    experiments: Annotated[list[Experiment], BeforeValidator(as_list), Field(max_length=200)]
    critical_values: Annotated[
        list[CriticalValues], BeforeValidator(as_list), Field(max_length=200)
    ]
    split: Split

    def student_study(self) -> Study:
        """The design of Table 1 under Student's t errors."""
        return self.table1.with_law({"kind": "t", "df": self.student_t.df})

    @field_validator("table1", mode="wrap")
    @classmethod
    def _with_a_remedy(cls, given: Any, validate: Callable[[Any], Study]) -> Study:
        """The 2011 tests take only the paper's design, and come with the defaults unasked."""
        try:
            return validate(given)
        except ValidationError:
            if not isinstance(given, dict) or not _only_2011_tests_object(given):
                raise
        raise ValueError(
            "the tests marked -2011 are defined only for the paper's design: a constant, no "
            "lags, seasons or breaks, and a level of 1%, 5% or 10%. Leave them out, by adding "
            f"tests: [{', '.join(_SIZED_TESTS)}] under table1"
        )

    @field_validator("table1")
    @classmethod
    def _has_errors(cls, table1: Study) -> Study:
        if not all(grid.uses("innovations") for grid in table1.grids()):
            raise ValueError(
                "it is run again with Student's t errors, so its process must take a law of "
                "errors. List this study under experiments"
            )
        return table1

    @model_validator(mode="after")
    def _distinct_names(self) -> Self:
        _refuse_repeats("experiments", [entry.name for entry in self.experiments])
        _refuse_repeats("critical_values", [entry.name for entry in self.critical_values])
        own_series = [entry.name for entry in self.applications]
        _refuse_repeats("applications", [*_PAPER_SERIES, *own_series])
        return self


def _only_2011_tests_object(table1: dict[str, Any]) -> bool:
    """Whether a study that was refused would pass without its 2011 tests."""
    tests = as_list(table1.get("tests"))
    others = [test for test in tests if test not in _TESTS_2011]
    if len(others) == len(tests):
        return False
    try:
        Study.checked(table1 | {"tests": others or _SIZED_TESTS})
    except InputError:
        return False
    return True


def _refuse_repeats(key: str, names: list[str]) -> None:
    """Names become folders, and some file systems ignore their case."""
    for name, count in Counter(name.lower() for name in names).items():
        if count > 1:
            raise ValueError(f"{key}: the name '{name}' is taken")
