"""The schema of the paper's config.yaml. workflow/schemas/ holds a copy, for editors."""

from collections.abc import Callable
from typing import Annotated, Any

from pydantic import Field, ValidationError, field_validator

from mlroot.experiments.keys import Length
from mlroot.experiments.study import Study
from mlroot.pipeline.config import Split, StudyConfig
from mlroot.support.errors import InputError
from mlroot.support.settings import Distinct, Number, Settings, Whole, as_list

_DESIGN_KEYS = ("seed", "surface", "table1", "student_t", "agreement", "limit_laws", "resamples")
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


class PaperSplit(Split):
    """Into how many jobs the work is cut, at most. Results do not depend on it."""

    surface: Whole = Field(ge=1)


class Config(StudyConfig):
    """The settings of the replication: those of any study, and the paper's design."""

    taken_series = ("velocity", "bond_spread")

    download: bool
    """Fetch and verify the data, instead of using the snapshots."""
    sources: Sources
    surface: Surface
    table1: Study
    student_t: StudentRun
    agreement: Agreement
    limit_laws: LimitLaws
    split: PaperSplit

    def power_studies(self) -> dict[str, Study]:
        return {"table1": self.table1, "student_t": self.student_study(), **super().power_studies()}

    def design(self) -> dict[str, Any]:
        """Every setting that the paper depends on."""
        settings = self.model_dump(include=set(_DESIGN_KEYS))
        own_series = [entry.model_dump() for entry in self.applications if not entry.tests]
        return {key: settings[key] for key in _DESIGN_KEYS} | {"applications": own_series}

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
    def _suits_the_article(cls, table1: Study) -> Study:
        if any(grid.members for grid in table1.grids()):
            raise ValueError("the paper is about single series; put a panel under experiments")
        if not all(grid.uses("innovations") for grid in table1.grids()):
            raise ValueError(
                "it is run again with Student's t errors, so its process must take a law of "
                "errors. List this study under experiments"
            )
        return table1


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
