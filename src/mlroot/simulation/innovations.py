"""Innovation laws. To add one, subclass `Law` and list it in `LAWS`."""

import math
from typing import Annotated, Any, ClassVar, Literal, Self, Union

import numpy as np
from pydantic import Field, PlainValidator, SerializeAsAny, model_validator
from pydantic.json_schema import SkipJsonSchema

from mlroot.simulation import samplers
from mlroot.simulation.samplers import Size
from mlroot.support import plugins
from mlroot.support.errors import InputError
from mlroot.support.settings import Number, Numbers, Settings, unknown

_LARGEST_ROOT = 0.999


class Law(Settings):
    """Shocks, filtered by e[t] = ar . past e + shock[t] + ma . past shocks."""

    kind: Any
    ar: Numbers = Field(default=[], max_length=50)
    """Autoregressive coefficients of the errors."""
    ma: Numbers = Field(default=[], max_length=50)
    """Moving-average coefficients of the errors."""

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

    def label(self) -> str:
        """The kind and the parameters that differ from their defaults. It names the stream too."""
        changed = self.model_dump(exclude_defaults=True, exclude={"kind"})
        flat = {**changed.pop("parameters", {}), **changed}
        order = sorted(flat, key=lambda key: (key in Law.model_fields, key))
        details = ", ".join(f"{key}={_brief(flat[key])}" for key in order)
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
    """`function(rng, size, **parameters)` returns shocks of shape size = (steps, series)."""

    kind: Annotated[str, Field(pattern=":")] | SkipJsonSchema[plugins.Function]
    """module:function"""
    parameters: dict[str, Any] = Field(default={})

    def shocks(self, rng: np.random.Generator, size: Size, nobs: int) -> np.ndarray:
        shocks = np.asarray(plugins.load(self.kind)(rng, size, **self.parameters), float)
        if shocks.shape != size:
            raise InputError(f"{self.label()} must return shape {size}, not {shocks.shape}")
        return shocks

    @model_validator(mode="after")
    def _works(self) -> Self:
        try:
            self.shocks(np.random.default_rng(0), (10, 2), 10)
        except TypeError as error:
            raise ValueError(f"{self.label()} must take (rng, size, ...): {error}") from None
        return self


LAWS: dict[str, type[Law]] = {
    law.model_fields["kind"].default: law
    for law in (Normal, StudentT, Stable, Garch, Gjr, VarianceBreak)
}


def _law(given: Any) -> Law:
    """From a mapping, or from the kind alone."""
    if isinstance(given, Law):
        return given
    given = given if isinstance(given, dict) else {"kind": given}
    kind = given.get("kind", "normal" if given.keys() <= {"ar", "ma"} else "")
    if plugins.is_plugin(kind):
        return UserLaw.model_validate(given)
    if str(kind) not in LAWS:
        raise ValueError(unknown("kind of innovation", str(kind), [*LAWS, "module:function"]))
    return LAWS[kind].model_validate(given)


Innovation = Annotated[
    Law,
    PlainValidator(_law, json_schema_input_type=Union[(str, *LAWS.values(), UserLaw)]),
    SerializeAsAny(),
]


def _brief(value: Any) -> str:
    if isinstance(value, list):
        return "/".join(map(_brief, value))
    return f"{value:.12g}" if isinstance(value, float) else str(value)
