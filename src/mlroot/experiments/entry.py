"""An entry under `tests`: whatever the registry finds, or the envelope, with its options."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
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
from mlroot.sample.terms import Terms
from mlroot.sample.trends import Trend
from mlroot.support import plugins
from mlroot.support.keywords import unknown
from mlroot.support.settings import Label, Number, Whole, maybe_number, one_of, with_values
from mlroot.unitroot.augmented import AugmentedTest
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.registry import TESTS, find_panel_test, find_test

_FOR_A_FUNCTION = ("parameters", "null_hypothesis", "returns", "per", "tail")
_FOR_A_STATISTIC = ("tail", "null_replications")
_ALWAYS_HEARD = ("trend", "level", "gaps")  # they act on any function, whatever its arguments
_MODEL_KEYS = ("lags", "seasons", "breaks", "break_in")  # what a function with ** is given
_OF_A_BOOTSTRAP = ("resamples", "warp_speed")
_OF_THE_LAGS = {field.name for field in fields(AugmentedTest)}
_Null = Literal["unit root", "stationary", "stationarity"]


def _test_name(name: Any) -> Any:
    if plugins.is_plugin(name) or isinstance(name, UnitRootTest) or name == Envelope.name:
        return name
    known = [key for key, test in TESTS.items() if isinstance(test, UnitRootTest)]
    if str(name).lower() not in map(str.lower, known):
        raise ValueError(unknown("test", str(name), [*known, Envelope.name, "module:function"]))
    return name


class Entry(Testing):
    """A test, with keys of its own. Any further key is one of that test's options."""

    model_config = ConfigDict(extra="allow")

    name: Annotated[Any, PlainValidator(_test_name, json_schema_input_type=str)]
    """The name of a test, envelope, or module:name for a function or a class of your own."""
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
    """Gaussian series behind a simulated critical value. By default 200,000, or 20,000 panels."""

    _swept: Mapping[str, list[Any]] = PrivateAttr(default={})  # the values of swept options
    _by_case: Sequence[Mapping[str, Any]] = PrivateAttr(default=())  # the options of each case
    _is_for_panels: bool = PrivateAttr(default=False)

    # What it is

    @property
    def is_own(self) -> bool:
        return self.plain_test().is_own

    @property
    def is_function(self) -> bool:
        """Whether it is a user's plain function, which is given only the keys that it names."""
        if not plugins.is_plugin(self.name):
            return False
        return not isinstance(plugins.load(self.name), type | UnitRootTest)

    @property
    def short_name(self) -> str:
        if isinstance(self.name, type | UnitRootTest):
            return self.plain_test().name
        return plugins.name_of(self.name)

    def plain_test(self) -> UnitRootTest:
        """The test that it names, with only what a user's needs to exist."""
        if self.is_function:
            keys = {key: getattr(self, key) for key in _FOR_A_FUNCTION}
            return replace(self._find(), **keys)
        return self._with_options({})

    def title(self) -> str:
        return self.label or self.described()

    def described(self) -> str:
        """Its name with its own options, as in DF(lags=4)."""
        changing = set(self._swept).union(*self._by_case)
        parameters = {key: value for key, value in self.parameters.items() if key not in changing}
        values = self.given(Testing) | self.own_options() | parameters
        return with_values(self.short_name, values)

    # Its options

    def option_names(self) -> list[str]:
        """What it takes beside the keys of an entry. Its `replications` is the key `resamples`."""
        test = self.plain_test()
        names = [name for name in test.option_names() if name not in Entry.model_fields]
        if isinstance(test, AugmentedTest):
            names.append("like")
        names += [name for name in self._arguments() if name not in Testing.model_fields]
        return [*dict.fromkeys(names), "critical_value"]

    def own_options(self) -> dict[str, Any]:
        """Those of its options that it has values for, outside `parameters`."""
        options = {key: maybe_number(value) for key, value in (self.model_extra or {}).items()}
        if self.critical_value is not None:
            options["critical_value"] = self.critical_value
        return options

    def hears(self, key: str) -> bool:
        """Whether one of the keys for all tests reaches it from the experiment."""
        if self.is_function:
            is_bootstrapped = key in _OF_A_BOOTSTRAP and self.returns == "statistic"
            return key in _ALWAYS_HEARD or is_bootstrapped or self._function_takes(key)
        test = self.plain_test()
        if key == "lags" and key in test.option_names():
            swept = [{name: value} for name, values in self._swept.items() for value in values]
            points = [*(swept or [{}]), *self._by_case]
            return any(self.estimator_at(point).takes_lags for point in points)
        if key == "warp_speed":  # which pools statistics that do not depend on their bootstrap
            return type(test).pvalues is UnitRootTest.pvalues
        finds_its_trend = key == "trend" and test.trends[0] == "auto"
        return key not in test.chooses and not finds_its_trend

    def testing(self, experiment: Testing) -> Testing:
        """The experiment's keys as far as it hears them, and its own in their place."""
        keys = {key: value for key, value in experiment.given(Testing).items() if self.hears(key)}
        if not self.hears("trend"):
            keys["trend"] = self.plain_test().trends[0]
        keys |= self.given(Testing)
        if keys.get("max_breaks", 1) > 1 and self.hears("breaks"):
            keys.setdefault("breaks", "auto")
        return Testing.model_construct(**keys)

    def swept(
        self, options: Mapping[str, list[Any]], by_case: Sequence[Mapping[str, Any]] = ()
    ) -> Self:
        """A copy that knows which options change. Its title leaves them to their columns."""
        entry = self.model_copy()
        entry._swept = options
        entry._by_case = by_case
        return entry

    def for_panels(self) -> Self:
        """A copy for which robust is the robust test of a panel, and a function takes panels."""
        entry = self.model_copy()
        entry._is_for_panels = True
        return entry

    def options_at(self, point: Mapping[str, Any]) -> dict[str, Any]:
        """Its options at a point of a sweep, where those that it has of its own stay."""
        taken = {key: value for key, value in point.items() if key in self.option_names()}
        return taken | self.own_options()

    def test(self, testing: Testing, point: Mapping[str, Any], terms: Terms) -> UnitRootTest:
        """The test at a point of the sweep, with the keys that were set and that it takes."""
        options = self.options_at(point)
        if self.is_function:
            test = self._with_options(options, self._keywords(testing, terms))
        else:
            given = testing.given(Testing)
            keys = {key: given[key] for key in self.plain_test().option_names() if key in given}
            # Its own lags are a kernel's bandwidth. But 0 only switches the experiment's off.
            is_a_bandwidth = "lags" in self.model_fields_set and (self.lags or "like" in options)
            if not is_a_bandwidth and not self.estimator_at(point).takes_lags:
                keys.pop("lags", None)
            test = self._with_options(keys | options)
        if test.resamples(terms) and self.hears("resamples"):
            # The base class's, since a function may have an argument of that name too.
            return UnitRootTest.with_options(test, replications=testing.resamples)
        return test

    def estimator_at(self, point: Mapping[str, Any] | None = None) -> UnitRootTest:
        """The test without the options that depend on its lags, by default at the first point."""
        if point is None:
            point = {name: values[0] for name, values in self._swept.items()}
        options = self.options_at(point)
        return self._with_options({key: options[key] for key in options.keys() - _OF_THE_LAGS})

    def default_lags(self) -> Any:
        """The lags that it has where nobody sets them."""
        if self.is_function:
            return plugins.defaults(self.name).get("lags", 0)
        return getattr(self.estimator_at(), "lags", 0)

    def _find(self, **options: Any) -> UnitRootTest:
        find = find_panel_test if self._is_for_panels else find_test
        return find(self.name, **options)

    def _with_options(
        self, options: dict[str, Any], keywords: dict[str, Any] | None = None
    ) -> UnitRootTest:
        """`keywords` are those of the keys for all tests that a function takes."""
        options = {key: value for key, value in options.items() if key != "critical_value"}
        if self.name == Envelope.name:
            if self._is_for_panels:
                raise ValueError("the envelope is for single series, and not for a panel")
            return Envelope()
        if not self.is_function:
            return self._find(**self._for_a_class() | options)
        arguments = {key: options.pop(key) for key in self._arguments() if key in options}
        options["parameters"] = (keywords or {}) | self.parameters | arguments
        return replace(self.plain_test(), **options)

    # A class or a function of one's own

    def _for_a_class(self) -> dict[str, Any]:
        """Its own options, since its `__init__` may not do without them."""
        if not plugins.is_plugin(self.name):
            return {}
        lags = {"lags": self.lags} if "lags" in self.model_fields_set else {}
        return lags | {key: maybe_number(value) for key, value in (self.model_extra or {}).items()}

    def _arguments(self) -> list[str]:
        return [*plugins.keywords(self.name), *self.parameters] if self.is_function else []

    def _function_takes(self, key: str) -> bool:
        if key in self.parameters:
            return False
        if key in plugins.keywords(self.name):
            return True
        return key in _MODEL_KEYS and plugins.takes_any_keyword(self.name)

    def _keywords(self, testing: Testing, terms: Terms) -> dict[str, Any]:
        """The keys for all tests that it takes. One that nobody set leaves it its own default."""
        values = {key: getattr(testing, key) for key in Testing.model_fields}
        values["seasons"] = terms.seasons
        if testing.breaks == "none":
            values["breaks"] = None
        elif testing.breaks == "known":
            values["breaks"] = terms.breaks[0] if terms.break_count == 1 else list(terms.breaks)
        del values["trend"]  # its second argument
        wanted = {*testing.model_fields_set, *plugins.required_keywords(self.name)}
        return {
            key: value
            for key, value in values.items()
            if key in wanted and self._function_takes(key)
        }

    # Checks

    @model_validator(mode="after")
    def _fits_the_test(self) -> Self:
        name = self.short_name
        self._check_keys_of_a_function(name)
        options = self.option_names()
        for key in self.model_extra or {}:
            if key not in options:
                raise ValueError(unknown(f"key of {name}", key, [*options, *Entry.model_fields]))
        test = self.plain_test()
        if self.trend == "auto" and "auto" not in test.trends:
            raise ValueError(f"the test {name} cannot choose its trend, and takes no trend auto")
        for key in self.given(Testing):
            must_hear = self.is_function or key == "warp_speed"
            is_its_own_trend = key == "trend" and self.trend == test.trends[0]
            is_chosen = key in test.chooses and not is_its_own_trend
            if is_chosen or (must_hear and not self.hears(key)):
                raise ValueError(f"the test {name} takes no {key}")
        if not test.is_own and self.label and TESTS.get(self.label, test) != test:
            raise ValueError(f"the label '{self.label}' is the name of another test")
        return self

    def _check_keys_of_a_function(self, name: str) -> None:
        for key in self.given(Entry):
            if key in _FOR_A_FUNCTION and not self.is_function:
                raise ValueError(f"{key} is for a function of your own, not for {name}")
            if key in _FOR_A_STATISTIC and self.is_function and self.returns != "statistic":
                raise ValueError(f"{key} is for a function with `returns: statistic`")


def _as_entry(given: Any) -> Any:
    if isinstance(given, dict) and "name" not in given:
        raise ValueError("a test with options needs the key 'name', as in {name: MLEp, lags: 1}")
    if isinstance(given, dict | Entry):
        return given
    return {"name": _test_name(given)}


NameOrEntry = Annotated[Entry, BeforeValidator(_as_entry, json_schema_input_type=str | Entry)]
