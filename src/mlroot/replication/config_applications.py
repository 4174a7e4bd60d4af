"""An entry under `applications` in the config: a series of one's own, and how it is read."""

from dataclasses import Field as DataclassField
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, create_model, model_validator

from mlroot.experiments.keys import LagSetting
from mlroot.files.request import Request
from mlroot.sample.specification import Specification
from mlroot.sample.terms import BreakIn
from mlroot.sample.trends import Trend
from mlroot.support.config_values import Name, PathText, Text, Texts
from mlroot.support.settings import Settings, Whole, word_or
from mlroot.unitroot.registry import find_test


def _reading_key(field: DataclassField) -> Any:
    """The type and the default of a key that is a field of the reader's `Request`."""
    if field.type is bool:
        return bool, field.default
    if field.name == "where":
        return dict[Text, Texts] | Texts, []
    if field.default == ():
        return Texts, []
    return Text | None, None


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

    def reading(self) -> dict[str, Any]:
        """The fields of a `Request`."""
        return {"columns": self.column, **self.model_dump(include=set(_READING))}

    def specification(self, test: str = "MLEp") -> Specification:
        """The terms for a test, as far as they are known without the file."""
        return find_test(test).specify(
            self.trend,
            seasons=self.seasons,
            breaks=self.breaks,
            break_in=self.break_in or "level",
            gaps=self.gaps or "refuse",
        )

    @model_validator(mode="after")
    def _can_be_tested(self) -> Self:
        if not Path(self.file).is_file():
            raise ValueError(f"there is no file '{self.file}' in {Path.cwd()}")
        if self.break_in and not self.breaks:
            raise ValueError("break_in needs breaks: a date, or auto")
        Request(**self.reading())
        self.specification()
        if self.robust:
            self.specification("robust")
        return self
