"""The key `published` of a study."""

from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from mlroot.support.config_values import PathText
from mlroot.support.project import ROOT
from mlroot.support.settings import Number, Settings, Several, Whole


class Difference(Settings):
    """A known cause of a difference from print, with the rows of this study that test it."""

    where: dict[str, Any] = Field(min_length=1)
    """The printed cells that it concerns, by the values of some key columns."""
    instead: dict[str, Any] = Field(min_length=1)
    """The keys to change in such a cell, to find the row that should agree with print."""
    reason: str = Field(min_length=1)
    """The cause. A cell that fails is excused only while that other row does agree."""


def _here_or_in_the_project(path: str) -> str:
    """The examples name files under data/, and are also run from other folders."""
    if not Path(path).exists() and Path(path).is_relative_to("data") and (ROOT / path).is_file():
        return str(ROOT / path)
    return path


class Published(Settings):
    """Printed numbers to check a study against."""

    file: Annotated[PathText, AfterValidator(_here_or_in_the_project)]
    """A CSV file with a row for each printed cell."""
    replications: Annotated[Whole, Field(ge=1)] | None = None
    """The series behind each printed number. By default, as many as the study has."""
    rounding: Annotated[Number, Field(gt=0)] | None = None
    """The step that the numbers were rounded to. By default, the finest digit in their column."""
    differences: Several[Difference] = Field(default=[])
    """Known causes of differences."""
    stop_on_failure: bool = True
    """With false, a failed check is still reported as failed, but the run ends without an error."""


def _file_alone(given: Any) -> Any:
    if isinstance(given, str):
        return {"file": given}
    return given


FileOrPublished = Annotated[
    Published, BeforeValidator(_file_alone, json_schema_input_type=str | Published)
]
