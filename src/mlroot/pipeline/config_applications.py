"""An entry under `applications` in the config: real series, how they are read, and their tests."""

from dataclasses import Field as DataclassField
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, create_model, model_validator

from mlroot.experiments.keys import LagSetting
from mlroot.experiments.published.settings import FileOrPublished
from mlroot.files.request import Request
from mlroot.pipeline.application_checks import printed_results
from mlroot.sample.specification import Specification
from mlroot.sample.terms import BreakIn
from mlroot.sample.trends import Trend
from mlroot.support.config_values import Name, PathText, Text, Texts
from mlroot.support.errors import InputError
from mlroot.support.settings import (
    Label,
    PartialSettings,
    Settings,
    Whole,
    as_list,
    maybe_number,
    with_values,
    word_or,
)
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.own import user_code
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


_Seasons = Annotated[Any, word_or(("auto",), Annotated[Whole, Field(ge=2)])]
_OF_THE_WHOLE_ENTRY = ("name", "series", "published", "caption")


class _TermKeys(Settings):
    """The keys of a test that describe the series, and are no options."""

    trend: Any = None
    seasons: Any = None
    breaks: Any = None
    break_in: Any = None
    max_breaks: Any = None


class NamedTest(PartialSettings):
    """A test of an application. Any further key is one of its options."""

    model_config = ConfigDict(extra="allow")

    name: str
    """The name of a test, or module:name for a function or a class of your own."""
    label: Label | None = None
    """Its name in the results."""
    trend: Trend | Literal["auto"] | None = None
    seasons: _Seasons | None = None
    breaks: Texts = Field(default=[])
    break_in: BreakIn | None = None
    max_breaks: Whole = 1

    def options(self) -> dict[str, Any]:
        return {key: maybe_number(value) for key, value in (self.model_extra or {}).items()}

    def title(self) -> str:
        return self.label or with_values(self.name, self.given(_TermKeys) | self.options())


def _named_tests(given: Any) -> list[Any]:
    return [{"name": test} if isinstance(test, str) else test for test in as_list(given)]


def _by_column(given: Any) -> Any:
    """YAML may have read the name of a column as a number, and leaves no keys as None."""
    if not isinstance(given, dict):
        return {str(column): {} for column in as_list(given)}
    return {str(column): keys or {} for column, keys in given.items()}


class Application(create_model("Reading", __base__=Settings, **_READING)):  # type: ignore[misc]
    """Real series of your own. Most keys are flags of `mlroot test`."""

    name: Name
    file: PathText
    column: Texts = Field(default=[], max_length=1)
    trend: Trend | None = None
    """If it is not given, each test takes its default. The robust test chooses."""
    lags: LagSetting = 0
    """For the tests that take them. The robust test chooses its own."""
    robust: bool = False
    """Add the robust test to those of the paper."""
    seasons: _Seasons | None = None
    """The period, or auto to take it from the dates."""
    breaks: Texts = Field(default=[])
    """The first date of each new regime, or auto to search for them."""
    break_in: BreakIn | None = None
    max_breaks: Whole = 1
    """How many to search for: 1 or 2."""
    tests: Annotated[list[NamedTest], BeforeValidator(_named_tests)] = Field(default=[])
    """Tests in place of the paper's. Each may have its own options, terms and label."""
    series: Annotated[dict[str, dict[str, Any]], BeforeValidator(_by_column)] = Field(default={})
    """With `tests`: several columns, each with the keys that it changes, and perhaps a label."""
    published: FileOrPublished | None = None
    """With `tests`: a CSV file of printed results to check these against."""
    caption: str = ""
    """With `tests`: the title of its table."""

    def reading(self) -> dict[str, Any]:
        """The fields of a `Request`."""
        return {"columns": self.column, **self.model_dump(include=set(_READING))}

    def specification(self, test: str = "MLEp") -> Specification:
        """The terms for one of the paper's tests, as far as they are known without the file."""
        return find_test(test).specify(
            self.trend,
            seasons=self.seasons,
            breaks=self.breaks,
            break_in=self.break_in or "level",
            max_breaks=self.max_breaks,
            gaps=self.gaps or "refuse",
        )

    def by_series(self) -> dict[str, "Application"]:
        """An application of one series for each, by its name in the results."""
        if not self.series:
            return {self.name: self}
        shared = self.model_dump(exclude_unset=True, exclude=set(_OF_THE_WHOLE_ENTRY))
        applications = {}
        for column, given in self.series.items():
            keys = {"column": column, **given}
            label = str(keys.pop("label", column))
            for key in keys.keys() & set(_OF_THE_WHOLE_ENTRY):
                raise InputError(f"series {column}: {key} is a key of the whole application")
            if label in applications:
                raise InputError(f"series: two are called '{label}'")
            try:
                applications[label] = Application.checked(shared | keys | {"name": self.name})
            except InputError as error:
                raise InputError(f"series {column}: {error}") from None
        return applications

    def set_up(self, named: NamedTest) -> tuple[UnitRootTest, Specification]:
        """A test with its options and terms: its own, and those of the series that it can take.

        Lags reach a test that has them, and no key reaches one that chooses it for itself.
        """
        options = named.options()
        test = find_test(named.name, **options)
        if "lags" in self.model_fields_set and test.takes_lags and "lags" not in test.chooses:
            options.setdefault("lags", self.lags)
        terms = {
            key: getattr(self, key) for key in _TermKeys.model_fields if key not in test.chooses
        }
        terms |= named.given(_TermKeys)
        break_in = terms.pop("break_in", None)
        if break_in and "break_in" in test.option_names():
            options["break_in"] = break_in
        if break_in and (terms.get("breaks") or terms["max_breaks"] > 1):
            terms["break_in"] = break_in
        test = find_test(named.name, **options)
        return test, test.specify(**terms, gaps=self.gaps or "refuse")

    def files(self) -> list[str]:
        return sorted({each.file for each in self.by_series().values()})

    def user_code(self) -> list[str]:
        """Checksums of the user's tests that it names."""
        tests = [each.set_up(test)[0] for each in self.by_series().values() for test in each.tests]
        return sorted({checksum for test in tests for checksum in user_code(test)})

    @model_validator(mode="after")
    def _can_be_tested(self) -> Self:
        if not Path(self.file).is_file():
            raise ValueError(f"there is no file '{self.file}' in {Path.cwd()}")
        Request(**self.reading())
        if self.tests:
            self._check_named_tests()
            return self
        for key in ("series", "published", "caption"):
            if getattr(self, key):
                raise ValueError(f"{key} needs tests, such as tests: [ADF, KPSS]")
        if self.break_in and not self.breaks and self.max_breaks == 1:
            raise ValueError("break_in needs breaks: a date, or auto")
        self.specification()
        if self.robust:
            self.specification("robust")
        return self

    def _check_named_tests(self) -> None:
        if self.robust:
            raise ValueError("with tests, name robust among them")
        if self.series and self.column:
            raise ValueError("give column or series, not both")
        titles = [test.title() for test in self.tests]
        for title in titles:
            if titles.count(title) > 1:
                raise ValueError(f"tests: two are called '{title}'; give each its own label")
        for test in [] if self.series else self.tests:
            self.set_up(test)
        by_series = self.by_series().items()
        rows = [(name, test.title()) for name, each in by_series for test in each.tests]
        if self.published:
            printed_results(self.published, rows)
