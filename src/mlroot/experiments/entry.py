"""An entry under `tests`: a registered test, the envelope or a user's function, with options."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    PrivateAttr,
    model_validator,
)

from mlroot.distributions.null import Tail
from mlroot.experiments.envelope import Envelope
from mlroot.experiments.keys import Replications, Testing
from mlroot.experiments.own_tests import OwnPValue, OwnStatistic
from mlroot.report import descriptions
from mlroot.sample.terms import Terms
from mlroot.sample.trends import Trend
from mlroot.support import plugins
from mlroot.support.keywords import unknown
from mlroot.support.settings import Label, Number, Whole, maybe_number, one_of, with_values
from mlroot.unitroot.augmented import AugmentedTest
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.registry import TESTS, find_test

_FOR_A_FUNCTION = ("parameters", "null_hypothesis", "returns", "per")
_FOR_A_STATISTIC = ("tail", "null_replications")
_ALWAYS_HEARD = ("trend", "level", "gaps")  # they act on any function, whatever its arguments
_MODEL_KEYS = ("lags", "seasons", "breaks", "break_in")  # what a function with ** is told
_NOT_OF_THE_ESTIMATOR = (*(field.name for field in fields(AugmentedTest)), "critical_value")
_Null = Literal["unit root", "stationary", "stationarity"]


def _test_name(name: Any) -> Any:
    if plugins.is_plugin(name) or name == Envelope.name:
        return name
    known = [key for key, test in TESTS.items() if isinstance(test, UnitRootTest)]
    if str(name).lower() not in map(str.lower, known):
        raise ValueError(unknown("test", str(name), [*known, Envelope.name, "module:function"]))
    return name


class Entry(Testing):
    """A test, with keys of its own. Any further key is one of that test's options."""

    model_config = ConfigDict(extra="allow")

    name: Annotated[Any, PlainValidator(_test_name, json_schema_input_type=str)]
    """The name of a test, envelope, or module:function."""
    trend: Annotated[Any, one_of(Literal[Trend, "auto"])] = "c"
    """The deterministic terms that it allows for, or auto for a test that can choose them."""
    label: Label | None = None
    """Its name in the results."""
    replications: Replications | None = None
    """For a slow test: it sees only the first so many series of a cell."""
    critical_value: Number | None = None
    """A stated critical value, in place of the test's own."""
    parameters: dict[str, Any] = Field(default={})
    """Keywords for a function of your own."""
    null_hypothesis: Annotated[Any, one_of(_Null)] = "unit root"
    """That of a function of your own."""
    returns: Annotated[Any, one_of(Literal["p-value", "statistic"])] = "p-value"
    """What a function of your own returns."""
    per: Annotated[Any, one_of(Literal["series", "block"])] = "series"
    """Whether it takes one series, or a block with a column for each."""
    tail: Annotated[Any, one_of(Tail)] = "left"
    """Whether low or high values of your statistic reject."""
    null_replications: Annotated[Whole, Field(ge=100, le=10**7)] | None = None
    """Gaussian series behind the critical value of your statistic. The default is 200,000."""

    _swept: Mapping[str, list[Any]] = PrivateAttr(default={})  # the values of swept options

    # What it is

    @property
    def is_own(self) -> bool:
        return plugins.is_plugin(self.name)

    @property
    def null(self) -> str:
        return self.plain_test().null

    @property
    def about(self) -> str:
        return descriptions.about(self.plain_test())

    def plain_test(self) -> UnitRootTest:
        """The test that it names, with none of its options."""
        if self.is_own:
            return self._own_test({})
        if self.name == Envelope.name:
            return Envelope()
        return find_test(self.name)

    def user_code(self) -> list[str]:
        """The checksum of a user's function, if it is one."""
        return [plugins.digest(self.name)] if self.is_own else []

    def title(self) -> str:
        return self.label or self.described()

    def described(self) -> str:
        """Its name with its own options, as in DF(lags=4)."""
        parameters = {
            key: value for key, value in self.parameters.items() if key not in self._swept
        }
        values = self.given(Testing) | self.own_options() | parameters
        return with_values(plugins.name_of(self.name), values)

    # Its options

    def option_names(self) -> list[str]:
        """What it takes beside the keys that all tests are told."""
        if self.is_own:
            names = [*plugins.keywords(self.name), *self.parameters]
            taken = set(Testing.model_fields)
        else:
            names = self.plain_test().option_names()
            taken = set(Entry.model_fields)  # its `replications` is the key `resamples`
        return [*(name for name in names if name not in taken), "critical_value"]

    def own_options(self) -> dict[str, Any]:
        """Those of its options that it has values for, outside `parameters`."""
        options = {key: maybe_number(value) for key, value in (self.model_extra or {}).items()}
        if self.critical_value is not None:
            options["critical_value"] = self.critical_value
        return options

    def hears(self, key: str) -> bool:
        """Whether a key that the tests are told reaches it from the experiment."""
        if self.is_own:
            return key in _ALWAYS_HEARD or self._function_takes(key)
        test = self.plain_test()
        if key == "lags" and key in test.option_names():
            swept = [{name: value} for name, values in self._swept.items() for value in values]
            return any(self._takes_lags(self.options_at(point)) for point in swept or [{}])
        finds_its_trend = key == "trend" and test.trends[0] == "auto"
        return key not in test.chooses and not finds_its_trend

    def told(self, experiment: Testing) -> Testing:
        """The experiment's keys as far as it hears them, and its own in their place."""
        keys = {key: value for key, value in experiment.given(Testing).items() if self.hears(key)}
        if not self.hears("trend"):
            keys["trend"] = self.plain_test().trends[0]
        return Testing.model_construct(**keys | self.given(Testing))

    def swept(self, options: Mapping[str, list[Any]]) -> Self:
        """A copy that knows these options are swept. Its title leaves them to their columns."""
        entry = self.model_copy()
        entry._swept = options
        return entry

    def options_at(self, point: Mapping[str, Any]) -> dict[str, Any]:
        """Its options at a point of a sweep, where those that it has of its own stay."""
        taken = {key: value for key, value in point.items() if key in self.option_names()}
        return taken | self.own_options()

    def test(self, told: Testing, options: Mapping[str, Any], terms: Terms) -> UnitRootTest:
        """The test with these options, and with the keys that were set and that it takes."""
        options = {key: value for key, value in options.items() if key != "critical_value"}
        if self.is_own:
            return self._own_test(self._keywords(told, terms) | self.parameters | options)
        test = self.plain_test()
        keys = {
            key: value for key, value in told.given(Testing).items() if key in test.option_names()
        }
        if "lags" in keys and "lags" not in self.model_fields_set and not self._takes_lags(options):
            del keys["lags"]
        return test.with_options(**keys | options)

    def default_lags(self) -> Any:
        """The lags that it has where nobody sets them."""
        if self.is_own:
            return plugins.defaults(self.name).get("lags", 0)
        return getattr(self.plain_test(), "lags", 0)

    def default_in_words(self) -> str:
        """What it does about a choice that neither its own options nor a sweep make."""
        if self.is_own:
            return ""
        first_point = {name: values[0] for name, values in self._swept.items()}
        return descriptions.default_in_words(self._with_estimator(self.options_at(first_point)))

    def _takes_lags(self, options: Mapping[str, Any]) -> bool:
        """Whether it has a use for lags with these options. With a kernel, it has none."""
        return self._with_estimator(options).takes_lags

    def _with_estimator(self, options: Mapping[str, Any]) -> UnitRootTest:
        """The test with those of these options that do not depend on its lags."""
        others = {key: value for key, value in options.items() if key not in _NOT_OF_THE_ESTIMATOR}
        return self.plain_test().with_options(**others)

    # A function of one's own

    def _function_takes(self, key: str) -> bool:
        if key in self.parameters:
            return False
        if key in plugins.keywords(self.name):
            return True
        return key in _MODEL_KEYS and plugins.takes_any_keyword(self.name)

    def _keywords(self, told: Testing, terms: Terms) -> dict[str, Any]:
        """The keys that it is told and takes. One that nobody set leaves it its own default."""
        values = {key: getattr(told, key) for key in Testing.model_fields}
        values["seasons"] = terms.seasons
        if told.breaks == "none":
            values["breaks"] = None
        elif told.breaks == "known":
            values["breaks"] = terms.breaks[0]
        del values["trend"]  # its second argument
        wanted = {*told.model_fields_set, *plugins.required_keywords(self.name)}
        return {
            key: value
            for key, value in values.items()
            if key in wanted and self._function_takes(key)
        }

    def _own_test(self, keywords: dict[str, Any]) -> UnitRootTest:
        null = "unit root" if self.null_hypothesis == "unit root" else "stationary"
        per_block = self.per == "block"
        if self.returns == "p-value":
            return OwnPValue(function=self.name, keywords=keywords, per_block=per_block, null=null)
        return OwnStatistic(
            function=self.name,
            keywords=keywords,
            per_block=per_block,
            null=null,
            tail=self.tail,
            replications=self.null_replications,
        )

    # Checks

    @model_validator(mode="after")
    def _fits_the_test(self) -> Self:
        name = plugins.name_of(self.name)
        self._check_keys_of_a_function(name)
        options = self.option_names()
        for key in self.model_extra or {}:
            if key not in options:
                raise ValueError(unknown(f"key of {name}", key, [*options, *Entry.model_fields]))
        test = self.plain_test()
        if self.trend == "auto" and "auto" not in test.trends:
            raise ValueError(f"the test {name} cannot choose its trend, and takes no trend auto")
        for key in self.given(Testing):
            is_refused = not self.hears(key) if self.is_own else key in test.chooses
            if is_refused:
                raise ValueError(f"the test {name} takes no {key}")
        if not self.is_own and self.label and TESTS.get(self.label, test) != test:
            raise ValueError(f"the label '{self.label}' is the name of another test")
        return self

    def _check_keys_of_a_function(self, name: str) -> None:
        for key in self.given(Entry):
            if key in (*_FOR_A_FUNCTION, *_FOR_A_STATISTIC) and not self.is_own:
                raise ValueError(f"{key} is for a function of your own, not for {name}")
            if key in _FOR_A_STATISTIC and self.returns != "statistic":
                raise ValueError(f"{key} is for a function with `returns: statistic`")


def _as_entry(given: Any) -> Any:
    if isinstance(given, dict) and "name" not in given:
        raise ValueError("a test with options needs the key 'name', as in {name: MLEp, lags: 1}")
    if isinstance(given, dict | Entry):
        return given
    return {"name": _test_name(given)}


NameOrEntry = Annotated[Entry, BeforeValidator(_as_entry, json_schema_input_type=str | Entry)]
