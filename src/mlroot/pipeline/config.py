"""The config that any study has. The paper's adds its own keys to it."""

import math
from collections import Counter
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from mlroot.experiments.critical_values.study import CriticalValueStudy
from mlroot.experiments.published.matching import Printed
from mlroot.experiments.published.settings import FileOrPublished, Published
from mlroot.experiments.study import Study
from mlroot.pipeline.config_applications import Application
from mlroot.support.config_values import Name, PathText, Text
from mlroot.support.errors import InputError
from mlroot.support.settings import Number, Settings, Whole, as_list


def _existing(file: str) -> str:
    if not Path(file).is_file():
        raise ValueError(f"there is no file '{file}' in {Path.cwd()}")
    return file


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
        from mlroot.experiments.published import estimates  # loads SciPy
        from mlroot.experiments.published.power import printed_rates

        if estimates.has_estimates(published):
            return estimates.printed_moments(self, published)
        return printed_rates(self, published)


class CriticalValues(OwnStudy, CriticalValueStudy):
    """A study of a test's critical values, with a folder of its own."""

    def printed(self, published: Published) -> Printed:
        from mlroot.experiments.critical_values.results import printed_quantiles  # loads SciPy

        return printed_quantiles(self, published)


class Split(Settings):
    """Into how many jobs the work is cut, at most. Results do not depend on it."""

    power: Whole = Field(default=16, ge=1)
    """For each power study."""
    critical_values: Whole = Field(default=16, ge=1)
    """For each study of critical values."""
    least_work: Number = Field(default=2e8, gt=0)
    """The values that a job must test to be worth starting. The default takes a few seconds."""

    def jobs_for(self, work: float, at_most: int) -> int:
        return min(max(math.floor(work / self.least_work), 1), at_most)


class StudyConfig(Settings):
    """The settings of a study."""

    taken_series: ClassVar[tuple[str, ...]] = ()  # names that an application cannot have

    title: Text = "A study of unit root tests"
    """The title of report.pdf."""
    seed: Whole = Field(ge=0)
    """Every random stream derives from it."""
    output: PathText = "."
    """The folder under which everything is written."""
    data: Annotated[
        list[Annotated[PathText, AfterValidator(_existing)]], BeforeValidator(as_list)
    ] = Field(default=[])
    """Files that your own functions read. When one changes, their results are made again."""
    max_replications: Annotated[Whole, Field(ge=1)] | None = None
    """For a trial run: no experiment or table of critical values has more replications."""
    resamples: Whole = Field(default=9999, ge=99, le=10**7)
    """Simulated series behind each Monte-Carlo or bootstrap p-value on real data."""
    applications: Annotated[list[Application], BeforeValidator(as_list)] = Field(default=[])
    experiments: Annotated[list[Experiment], BeforeValidator(as_list)] = Field(
        default=[], max_length=200
    )
    critical_values: Annotated[list[CriticalValues], BeforeValidator(as_list)] = Field(
        default=[], max_length=200
    )
    split: Split = Split()

    def power_studies(self) -> dict[str, Study]:
        """By the path of their results without its ending."""
        return {f"experiments/{study.name}/power": study for study in self.experiments}

    def at_its_scale(self) -> Self:
        """The config with `max_replications` applied to its studies."""
        if self.max_replications is None:
            return self
        smaller = {
            key: [_at_most(study, self.max_replications) for study in getattr(self, key)]
            for key in ("experiments", "critical_values")
        }
        return self.model_copy(update=smaller)

    def recorded(self) -> dict[str, Any]:
        """The settings as they were given, but for those on which no result depends."""
        return self.model_dump(mode="json", exclude_unset=True, exclude={"output", "split"})

    @model_validator(mode="after")
    def _distinct_names(self) -> Self:
        _refuse_repeats("experiments", [entry.name for entry in self.experiments])
        _refuse_repeats("critical_values", [entry.name for entry in self.critical_values])
        own_series = [entry.name for entry in self.applications]
        _refuse_repeats("applications", [*self.taken_series, *own_series])
        return self


def _at_most(study: Experiment | CriticalValues, replications: int) -> OwnStudy:
    """The study with no more replications. Its printed numbers keep theirs."""
    keys = study.model_dump(exclude_unset=True)
    if study.published:
        keys["published"]["replications"] = study.published.replications or study.replications
    keys["replications"] = study.replications
    for part in (keys, *keys.get("cases", []), *keys.get("tests", [])):
        if isinstance(part, dict) and part.get("replications"):
            part["replications"] = min(part["replications"], replications)
    try:
        return type(study).checked(keys)
    except InputError as error:
        raise InputError(f"max_replications is too few for {study.name}: {error}") from None


def _refuse_repeats(key: str, names: list[str]) -> None:
    """Names become folders, and some file systems ignore their case."""
    for name, count in Counter(name.lower() for name in names).items():
        if count > 1:
            raise ValueError(f"{key}: the name '{name}' is taken")
