"""The schema of config.yaml. workflow/schemas/ holds a copy as JSON Schema, for editors."""

import re
from collections import Counter, defaultdict
from dataclasses import Field as DataclassField
from dataclasses import fields
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, create_model, model_validator

from mlroot.cli.command import Command
from mlroot.experiments.keys import LagSetting, Length
from mlroot.experiments.study import Study
from mlroot.files.request import Request
from mlroot.sample.terms import BreakIn
from mlroot.sample.trends import Trend
from mlroot.support.settings import Distinct, Number, Settings, Whole, as_list, word_or


def _folder_name(name: str) -> str:
    if not re.fullmatch(NAME, name):
        raise ValueError(
            "a name becomes a folder, so it takes up to 64 letters, digits, '.', '-' and '_', "
            "and starts with a letter or digit"
        )
    return name


def _plain_path(path: str) -> str:
    if not path.strip() or {"{", "}", "\0"} & set(path):
        raise ValueError("a path cannot be empty or hold braces")
    return str(Path(path).expanduser())


NAME = r"[A-Za-z0-9][A-Za-z0-9._-]{0,63}"
Text = Annotated[str, BeforeValidator(lambda x: str(x) if isinstance(x, int | float | date) else x)]
Name = Annotated[Text, AfterValidator(_folder_name)]
PathText = Annotated[Text, AfterValidator(_plain_path)]
Texts = Annotated[list[Text], BeforeValidator(as_list)]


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


def _reading_key(field: DataclassField) -> Any:
    """A field of the reader's request as a key of the config. `Request` checks its value."""
    if field.type is bool:
        return bool, field.default
    if field.name == "where":
        return dict[Text, Texts] | Texts, []
    return (Texts, []) if field.default == () else (Text | None, None)


_READING = {field.name: _reading_key(field) for field in fields(Request) if field.name != "columns"}


class Application(create_model("Reading", __base__=Settings, **_READING)):  # type: ignore[misc]
    """One series of your own. But for `name`, the keys are the flags of `mlroot test`."""

    name: Name
    file: PathText
    column: Texts = Field(default=[], max_length=1)
    trend: Trend | None = None
    """If it is not given, the MLE tests take c and the robust test chooses."""
    lags: LagSetting = 0
    """For the MLE tests. The robust test chooses its own."""
    robust: bool = False
    """Add the robust test."""
    seasons: Annotated[Any, word_or(("auto",), Annotated[Whole, Field(ge=2)])] | None = None
    """The period, or auto to take it from the dates."""
    breaks: Texts = Field(default=[])
    """The first date of each new regime, or auto for one at an unknown date."""
    break_in: BreakIn | None = None

    def command(self, robust: bool) -> Command:
        """The same request as a command line, which checks how the keys combine."""
        flags = self.model_dump() | self.reading() | {"robust": robust, "rng": 0}
        flags |= {"breaks": self.breaks or None, "lags": None if robust else self.lags}
        return Command.from_flags(defaultdict(lambda: None, flags))

    def reading(self) -> dict[str, Any]:
        """The fields of a `Request`."""
        return {"columns": self.column, **self.model_dump(include=set(_READING))}

    @model_validator(mode="after")
    def _can_be_read(self) -> Self:
        if not Path(self.file).is_file():
            raise ValueError(f"there is no file '{self.file}' in {Path.cwd()}")
        for robust in {False, self.robust}:
            self.command(robust)
        return self


class Experiment(Study):
    """A power study with a folder of its own."""

    name: Name


class Split(Settings):
    """Into how many jobs the work is cut, at most. Results do not depend on it."""

    surface: Whole = Field(ge=1)
    power: Whole = Field(ge=1)
    """For each power study."""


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
    split: Split

    def student_study(self) -> Study:
        return self.table1.with_law({"kind": "t", "df": self.student_t.df})

    @model_validator(mode="after")
    def _distinct_names(self) -> Self:
        """Whatever their case, which some file systems ignore."""
        for key, taken in (("experiments", []), ("applications", ["velocity", "bond_spread"])):
            names = Counter([*taken, *(entry.name.lower() for entry in getattr(self, key))])
            if repeated := [name for name, count in names.items() if count > 1]:
                raise ValueError(f"{key}: the name '{repeated[0]}' is taken")
        return self
