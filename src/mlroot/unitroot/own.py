"""A user's class, object or function as a test. From here on it is like any of ours."""

import hashlib
import inspect
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self, get_args

import numpy as np

from mlroot.distributions.null import NullDistribution, Tail
from mlroot.distributions.tabulated import QuantileTable
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import generator, stream
from mlroot.support import plugins
from mlroot.support.checks import check_choice
from mlroot.support.errors import InputError
from mlroot.unitroot.base import NullHypothesis, UnitRootTest
from mlroot.unitroot.panel import PanelTest
from mlroot.unitroot.statistics import Evaluation, Statistics

Returns = Literal["p-value", "statistic"]
Per = Literal["series", "block"]

_NULLS: dict[str, NullHypothesis] = {
    "unit root": "unit root",
    "stationary": "stationary",
    "stationarity": "stationary",
}
_FROM_THE_CALL = ("seasons", "breaks", "break_in", "max_breaks", "rng")  # which are no options
_SAME_STATISTIC = 1e-4  # relative, which allows for rounding and for a numerical search
_UNIFORM = QuantileTable(np.array([0.0, 1.0]), np.array([0.0, 1.0]), "the function's own")


def own_test(given: Any, options: dict[str, Any]) -> UnitRootTest:
    """The test that a class, an object, a function or its "module:name" stands for."""
    loaded = plugins.load(given)
    if isinstance(loaded, UnitRootTest):
        return loaded.with_options(**options)
    if isinstance(loaded, type) and issubclass(loaded, UnitRootTest):
        return _instance(loaded, options)
    if isinstance(loaded, type) or not callable(loaded):
        raise InputError(f"{given!r} is neither a function nor a subclass of mlroot.UnitRootTest")
    return FunctionTest(function=given).with_options(**options)


def user_code(test: UnitRootTest) -> list[str]:
    """The checksum of the user's code that a test runs, if there is any."""
    if isinstance(test, FunctionTest):
        return [plugins.digest(test.function)]
    test_class: Any = type(test)
    return [plugins.digest(test_class)] if test.is_own else []


def try_out(test: UnitRootTest, terms: Terms) -> None:
    """Run a user's test on two series, so that a fault in it is named before any long work."""
    if not test.is_own:
        return
    y = test.simulate_null(stream(0), terms, count=2)
    try:
        with np.errstate(all="ignore"):
            test.compute(y[terms.dates], terms)
    except InputError as error:
        series = "white noise" if test.null == "stationary" else "a random walk"
        raise InputError(f"on {series}, {error}") from error
    check_series_stay_apart(test, terms)


def check_series_stay_apart(test: UnitRootTest, terms: Terms) -> None:
    """Refuse a user's statistic that depends on the other series of its block.

    It would be right for a real series, and wrong for the simulated ones that judge it.
    """
    if not test.is_own or type(test).compute is UnitRootTest.compute:
        return
    if isinstance(test, FunctionTest) and (test.per == "series" or test.takes_rng):
        return
    y = test.simulate_null(stream(0), terms, count=3)[terms.dates]
    with np.errstate(all="ignore"):
        alone, again, in_block = (test.compute(y[..., :n], terms).value[0] for n in (1, 1, 3))
    is_random = alone != again
    if not is_random and not np.isclose(alone, in_block, rtol=_SAME_STATISTIC, equal_nan=True):
        raise InputError(
            f"{test.name} gives a series another statistic alone than beside others; "
            "a mean or a sum over time may lack axis=0"
        )


def _instance(test_class: type[UnitRootTest], options: dict[str, Any]) -> UnitRootTest:
    """The class may have an `__init__` of its own, which gets the options that it names."""
    arguments = inspect.signature(test_class).parameters
    with plugins.running(f"{test_class.name}(...) failed"):
        test = test_class(**{name: options[name] for name in options if name in arguments})
    return test.with_options(**{name: options[name] for name in options if name not in arguments})


@dataclass(frozen=True, kw_only=True, eq=False)
class FunctionTest(UnitRootTest):
    """`function(y, trend, **parameters)`, of one series or of a block with a column for each.

    The function is given what a user would give it: NaN in a kept gap, and a copy to change. If it
    has the arguments `seasons`, `breaks`, `break_in`, `max_breaks` or `rng`, it gets those too.
    Its others are the test's options. A p-value serves as the statistic, with a uniform null.
    """

    is_own = True

    function: plugins.Plugin
    parameters: dict[str, Any] = field(default_factory=dict)
    returns: Returns = "p-value"
    per: Per = "series"
    null_hypothesis: str = "unit root"
    tail: Tail = "left"  # type: ignore[misc]  # any other test has these two from its class
    alternative: str = ""  # type: ignore[misc]

    __eq__ = object.__eq__  # as for a user's class
    __hash__ = object.__hash__

    def __post_init__(self) -> None:
        check_choice("null_hypothesis", self.null_hypothesis, _NULLS)
        check_choice("returns", self.returns, get_args(Returns))
        check_choice("per", self.per, get_args(Per))
        super().__post_init__()
        if self.returns == "p-value" and (self.tail, self.method) != ("left", "auto"):
            raise InputError(
                f"{self.name} is taken to return a p-value; a tail or a method is for a function "
                "with `returns: statistic`"
            )

    @property
    def name(self) -> str:  # type: ignore[override]
        return plugins.name_of(self.function)

    @property
    def title(self) -> str:  # type: ignore[override]
        return f"{self.name} test"

    @property
    def null(self) -> NullHypothesis:  # type: ignore[override]
        return _NULLS[self.null_hypothesis]

    @property
    def supports(self) -> frozenset[str]:  # type: ignore[override]
        return frozenset({"gaps", *filter(self._takes, ("seasons", "breaks"))})

    def option_names(self) -> list[str]:
        own = [name for name in super().option_names() if name != "function"]
        keywords = [name for name in plugins.keywords(self.function) if name not in _FROM_THE_CALL]
        return list(dict.fromkeys([*own, *keywords, *self.parameters]))

    def with_options(self, **options: Any) -> Self:
        """An option that is the name of one of the function's arguments goes to the function."""
        parameters = options.pop("parameters", {})
        if not isinstance(parameters, dict):
            raise InputError(f"parameters must map names to values; got {parameters!r}")
        parameters = self.parameters | parameters
        for name in list(options):
            if name in self.option_names():
                is_argument = name in plugins.keywords(self.function) or name in parameters
            else:
                is_argument = name in parameters or plugins.takes_any_keyword(self.function)
            if is_argument:
                parameters[name] = options.pop(name)
        return UnitRootTest.with_options(replace(self, parameters=parameters), **options)

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        return Statistics(self._values(y, terms, rng=None))

    def table(self, terms: Terms) -> NullDistribution | None:
        return _UNIFORM if self.returns == "p-value" else None

    def resamples(self, terms: Terms) -> bool:
        return self._has_its_own_bootstrap or super().resamples(terms)

    def evaluate(self, y: np.ndarray, terms: Terms, rng: Any) -> Evaluation:
        if not self._has_its_own_bootstrap:
            return super().evaluate(y, terms, rng)
        (pvalue,) = self._values(y[..., None], terms, generator(rng)).tolist()
        if not np.isfinite(pvalue):
            raise InputError(f"{self.name} has no finite p-value for this series")
        return Evaluation(pvalue, _UNIFORM.significance(pvalue), terms.with_estimated_break(y), {})

    def pvalues(self, y: np.ndarray, terms: Terms, rng: np.random.Generator) -> Statistics:
        if self.returns == "statistic":
            return super().pvalues(y, terms, rng)
        pvalues = self._values(y, terms, rng)
        return Statistics(pvalues, pvalue=pvalues)

    @property
    def _has_its_own_bootstrap(self) -> bool:
        return self.returns == "p-value" and self.takes_rng

    @property
    def takes_rng(self) -> bool:
        return "rng" in plugins.keywords(self.function) and "rng" not in self.parameters

    def _takes(self, name: str) -> bool:
        return name in plugins.keywords(self.function) or plugins.takes_any_keyword(self.function)

    def _values(self, y: np.ndarray, terms: Terms, rng: np.random.Generator | None) -> np.ndarray:
        """What the function returns for each column of y. A column that overflowed gets NaN."""
        is_finite = self.has_values(y, terms)
        series = np.full((np.count_nonzero(is_finite), *terms.shape), np.nan)
        series[:, terms.dates] = np.moveaxis(y, -1, 0)[is_finite]
        keywords = self._keywords(terms)
        values = np.full(len(is_finite), np.nan)
        if self.per == "series":
            values[is_finite] = [self._call(one, terms, keywords, rng) for one in series]
        elif len(series):
            values[is_finite] = self._call(np.moveaxis(series, 0, -1), terms, keywords, rng)

        impossible = values[(values < 0) | (values > 1)]
        if self.returns == "p-value" and len(impossible):
            raise InputError(
                f"{self.name} must return a p-value, not {impossible[0]}; for a statistic, give it "
                f"the option returns, as in {{name: {self.name}, returns: statistic}}"
            )
        return values

    def _keywords(self, terms: Terms) -> dict[str, Any]:
        """Its parameters, and the terms that it takes. One not in use leaves it its own default."""
        breaks: Any = terms.breaks or None
        if isinstance(breaks, tuple):
            breaks = breaks[0] if len(breaks) == 1 else list(breaks)
        of_terms = {"seasons": terms.seasons, "breaks": breaks, "break_in": terms.break_in}
        of_terms["max_breaks"] = terms.max_breaks
        unused = {"seasons": None, "breaks": None, "break_in": "level", "max_breaks": 1}
        required = plugins.required_keywords(self.function)
        keywords = {
            name: value
            for name, value in of_terms.items()
            if name in required or (value != unused[name] and self._takes(name))
        }
        return keywords | self.parameters

    def _call(
        self, y: np.ndarray, terms: Terms, keywords: dict[str, Any], rng: np.random.Generator | None
    ) -> np.ndarray:
        """Without a stream from the caller, one that the series decide makes the answer repeat."""
        if self.takes_rng:
            keywords = keywords | {"rng": rng or stream(0, hashlib.sha256(y.tobytes()).hexdigest())}
        with plugins.running(f"{self.name}(y, trend) failed"):
            returned = plugins.load(self.function)(y, terms.trend, **keywords)
        try:
            values = np.asarray(returned, float)
        except (TypeError, ValueError):
            values = None
        if returned is None or values is None:
            kind = "None" if returned is None else type(returned).__name__
            raise InputError(f"{self.name} must return a number, not {kind}")
        shape = y.shape[len(terms.shape) :]
        if not shape and values.size == 1:
            return values.reshape(())
        if values.shape != shape:
            wanted = f"a number for each column of y, of shape {shape}" if shape else "one number"
            raise InputError(f"{self.name} must return {wanted}, not shape {values.shape}")
        return values


@dataclass(frozen=True, kw_only=True, eq=False)
class PanelFunctionTest(FunctionTest, PanelTest):
    """The same for a function of a panel, of shape (nobs, members), or of a block of panels."""
