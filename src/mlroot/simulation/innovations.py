"""Innovation laws. To add one, subclass `Law` and list it in `LAWS`."""

import math
from collections.abc import Collection, Mapping
from typing import Annotated, Any, ClassVar, Literal, Self, Union

import numpy as np
from pydantic import Field, PlainValidator, SerializeAsAny, model_validator
from pydantic.json_schema import SkipJsonSchema

from mlroot.simulation import samplers
from mlroot.simulation.samplers import Size
from mlroot.support import plugins
from mlroot.support.errors import InputError
from mlroot.support.settings import Label, Number, Numbers, Settings, brief, unknown

_LARGEST_ROOT = 0.999


class Law(Settings):
    """Shocks, filtered by e[t] = ar . past e + shock[t] + ma . past shocks."""

    kind: Any
    ar: Numbers = Field(default=[], max_length=50)
    """Autoregressive coefficients of the errors."""
    ma: Numbers = Field(default=[], max_length=50)
    """Moving-average coefficients of the errors."""
    label: Label | None = None
    """Its name in the results."""

    settling: ClassVar[int] = 0  # steps that the shocks need to forget their start

    def shocks(self, rng: np.random.Generator, size: Size, nobs: int) -> np.ndarray:
        """A column for each series. The last `nobs` rows are the sample."""
        raise NotImplementedError

    def tail_index(self) -> float:
        """A sum of m shocks grows as m**(1/index)."""
        return 2.0

    def keeps_its_shape(self) -> bool:
        """Whether a weighted sum of draws is one draw, rescaled."""
        return False

    def burn_in(self) -> int:
        root = self._largest_root()
        memory = math.ceil(math.log(1e-4) / math.log(root)) if root else 0
        return self.settling + memory + len(self.ma)

    def draw(self, rng: np.random.Generator, size: Size, nobs: int) -> np.ndarray:
        burn_in = self.burn_in()
        errors = self.shocks(rng, (burn_in + size[0], size[1]), nobs)
        if self.ar or self.ma:
            from scipy.signal import lfilter

            errors = lfilter([1, *self.ma], [1, *np.negative(self.ar)], errors, axis=0)
        return errors[burn_in:]

    def name(self, *, defaults: bool = False, without: Collection[str] = ()) -> str:
        """The kind and the parameters that differ from their defaults. It names the stream too."""
        given = self.model_dump(exclude_defaults=not defaults, exclude={"kind", "label"})
        flat = given.pop("parameters", {})
        flat |= {key: value for key, value in given.items() if value not in (None, [])}
        order = sorted(flat.keys() - without, key=lambda key: (key in Law.model_fields, key))
        details = ", ".join(f"{key}={brief(flat[key])}" for key in order)
        return plugins.name_of(self.kind) + (f"({details})" if details else "")

    def _largest_root(self) -> float:
        return float(np.abs(np.roots([1, *np.negative(self.ar)])).max(initial=0)) if self.ar else 0

    @model_validator(mode="after")
    def _stationary_errors(self) -> Self:
        if self._largest_root() > _LARGEST_ROOT:
            raise ValueError(f"ar must be stationary, with no root above {_LARGEST_ROOT} in size")
        return self


class Normal(Law):
    """Standard normal."""

    kind: Literal["normal"] = "normal"

    def shocks(self, rng: np.random.Generator, size: Size, nobs: int) -> np.ndarray:
        return rng.standard_normal(size)

    def keeps_its_shape(self) -> bool:
        return not (self.ar or self.ma)


class StudentT(Law):
    """Student's t, not rescaled."""

    kind: Literal["t"] = "t"
    df: Number = Field(gt=0)
    """Degrees of freedom."""

    def shocks(self, rng: np.random.Generator, size: Size, nobs: int) -> np.ndarray:
        return rng.standard_t(self.df, size)

    def tail_index(self) -> float:
        return min(self.df, 2.0)


class Stable(Law):
    """Stable with scale 1 and location 0, in the paper's parameterization (S1)."""

    kind: Literal["stable"] = "stable"
    alpha: Number = Field(default=1.5, gt=0, le=2)
    """The index: 2 is normal, and lower has heavier tails."""
    beta: Number = Field(default=0.0, ge=-1, le=1)
    """The skewness."""

    def shocks(self, rng: np.random.Generator, size: Size, nobs: int) -> np.ndarray:
        return samplers.stable(rng, size, self.alpha, self.beta)

    def tail_index(self) -> float:
        return self.alpha

    def keeps_its_shape(self) -> bool:
        return not (self.beta or self.ar or self.ma)


class Garch(Law):
    """variance[t] = omega + (alpha + gamma [a[t-1] < 0]) a[t-1]**2 + beta variance[t-1]."""

    kind: Literal["garch"] = "garch"
    omega: Number = Field(default=1e-6, gt=0)
    alpha: Number = Field(default=0.2, ge=0)
    beta: Number = Field(default=0.7, ge=0)
    gamma: Number = 0.0
    """The extra weight of a negative shock."""
    df: Annotated[Number, Field(gt=2)] | None = None
    """Degrees of freedom for t shocks with unit variance. Without it they are normal."""

    settling: ClassVar[int] = 100

    def shocks(self, rng: np.random.Generator, size: Size, nobs: int) -> np.ndarray:
        if self.df is None:
            shocks = rng.standard_normal(size)
        else:
            shocks = rng.standard_t(self.df, size) * math.sqrt(1 - 2 / self.df)
        return samplers.garch(shocks, self.omega, self.alpha, self.gamma, self.beta)

    @model_validator(mode="after")
    def _finite_variance(self) -> Self:
        if self.alpha + self.gamma / 2 + self.beta > 1 - 1e-12 or self.alpha + self.gamma < 0:
            raise ValueError("needs alpha + gamma/2 + beta < 1 and alpha + gamma >= 0")
        return self


class Gjr(Garch):
    """GARCH in which a negative shock weighs alpha + gamma."""

    kind: Literal["gjr"] = "gjr"  # type: ignore[assignment]
    gamma: Number


class VarianceBreak(Law):
    """Normal, with a standard deviation that changes once."""

    kind: Literal["break"] = "break"
    at: Number = Field(default=0.5, gt=0, lt=1)
    """The share of the sample before the break."""
    ratio: Number = Field(gt=0)
    """The standard deviation after the break, over that before it."""

    def shocks(self, rng: np.random.Generator, size: Size, nobs: int) -> np.ndarray:
        shocks = rng.standard_normal(size)
        shocks[size[0] - nobs + round(self.at * nobs) :] *= self.ratio
        return shocks


class UserLaw(Law):
    """`function(rng, size, **parameters)` returns shocks of shape size = (steps, series).

    If it has an argument `presample`, that is the number of steps before the sample.
    """

    kind: Annotated[str, Field(pattern=":")] | SkipJsonSchema[plugins.Function]
    """module:function"""
    parameters: dict[str, Any] = Field(default={})

    def shocks(self, rng: np.random.Generator, size: Size, nobs: int) -> np.ndarray:
        told = {"presample": size[0] - nobs} if "presample" in plugins.keywords(self.kind) else {}
        shocks = np.asarray(plugins.load(self.kind)(rng, size, **told | self.parameters), float)
        if shocks.shape != size:
            raise InputError(f"{self.name()} must return shape {size}, not {shocks.shape}")
        return shocks

    @model_validator(mode="after")
    def _works(self) -> Self:
        try:
            self.shocks(np.random.default_rng(0), (10, 2), 10)
        except TypeError as error:
            raise ValueError(f"{self.name()} must take (rng, size, ...): {error}") from None
        return self


LAWS: dict[str, type[Law]] = {
    law.model_fields["kind"].default: law
    for law in (Normal, StudentT, Stable, Garch, Gjr, VarianceBreak)
}


def _mapping(given: Any) -> dict[str, Any]:
    if isinstance(given, Law):
        return given.model_dump()
    if not isinstance(given, dict):
        return {"kind": given}
    return {"kind": "normal" if given.keys() <= Law.model_fields.keys() else "", **given}


def parameters_of(given: Any) -> list[str]:
    """The parameters that a law takes, checked or not."""
    law = _mapping(given)
    if plugins.is_plugin(law["kind"]):
        named = law["parameters"] if isinstance(law.get("parameters"), dict) else {}
        return ["ar", "ma", *named, *plugins.keywords(law["kind"])]
    fields = LAWS.get(str(law["kind"]), Law).model_fields
    return [key for key in fields if key not in ("kind", "label")]


def with_parameters(given: Any, values: Mapping[str, Any]) -> dict[str, Any]:
    """A law's keys, with those of the values that it takes."""
    law = _mapping(given)
    for key in values.keys() & parameters_of(given):
        if plugins.is_plugin(law["kind"]) and key not in Law.model_fields:
            law["parameters"] = dict(
                sorted({**law.get("parameters", {}), key: values[key]}.items())
            )
        else:
            law[key] = values[key]
    return law


def _law(given: Any) -> Law:
    """From a mapping, or from the kind alone."""
    if isinstance(given, Law):
        return given
    given = _mapping(given)
    kind = given["kind"]
    if plugins.is_plugin(kind):
        return UserLaw.model_validate(given)
    if str(kind) not in LAWS:
        raise ValueError(unknown("kind of innovation", str(kind), [*LAWS, "module:function"]))
    if str(given.get("label")) in LAWS.keys() - {kind}:
        raise ValueError(f"the label '{given['label']}' is the name of another law")
    return LAWS[kind].model_validate(given)


Innovation = Annotated[
    Law,
    PlainValidator(_law, json_schema_input_type=Union[(str, *LAWS.values(), UserLaw)]),
    SerializeAsAny(),
]
