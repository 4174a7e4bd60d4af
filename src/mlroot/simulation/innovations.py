"""Innovation laws. To add one, subclass `Law` and list it in `LAWS`."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, SerializeAsAny, model_validator

from mlroot.simulation import samplers
from mlroot.simulation.catalogue import Catalogue, Component, OwnComponent
from mlroot.simulation.samplers import Size
from mlroot.support import plugins
from mlroot.support.errors import InputError
from mlroot.support.settings import Number, Numbers

_LARGEST_ROOT = 0.999
_FORGOTTEN = 1e-4  # the weight of the first shock at the end of the burn-in
_GARCH_BURN_IN = 100


class Law(Component):
    """Errors e[t] = ar[1] e[t-1] + ... + a[t] + ma[1] a[t-1] + ..., from shocks a[t]."""

    ar: Numbers = Field(default=[], max_length=50)
    """Autoregressive coefficients of the errors."""
    ma: Numbers = Field(default=[], max_length=50)
    """The coefficients of one moving average, with a plus sign: e[t] = a[t] + ma a[t-1]."""

    named_last = ("ar", "ma")

    def shocks(self, rng: np.random.Generator, size: Size, nobs: int) -> np.ndarray:
        """A column of a[t] for each series. The last `nobs` rows are the sample."""
        raise NotImplementedError

    def tail_index(self) -> float:
        """The index by which a sum of m shocks grows as m**(1/index)."""
        return 2.0

    def keeps_its_shape(self) -> bool:
        """Whether a weighted sum of errors is one error, rescaled."""
        return False

    def has_a_past(self) -> bool:
        """Whether there are errors long before the sample, as a stationary start needs."""
        return True

    def burn_in(self) -> int:
        """The steps that the errors need to forget their start."""
        steps = len(self.ma)
        if root := self._largest_root():
            steps += math.ceil(math.log(_FORGOTTEN) / math.log(root))
        return steps

    def draw(self, rng: np.random.Generator, size: Size, nobs: int) -> np.ndarray:
        """A column of e[t] for each series. The last `nobs` rows are the sample."""
        steps, count = size
        burn_in = self.burn_in()
        errors = self.shocks(rng, (burn_in + steps, count), nobs)
        if self.ar or self.ma:
            from scipy.signal import lfilter

            errors = lfilter([1, *self.ma], self._ar_polynomial(), errors, axis=0)
        return errors[burn_in:]

    def _ar_polynomial(self) -> list[float]:
        return [1, *np.negative(self.ar)]

    def _largest_root(self) -> float:
        if not self.ar:
            return 0.0
        return float(np.abs(np.roots(self._ar_polynomial())).max(initial=0))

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
    """Shocks of variance h[t] = omega + (alpha + gamma [a[t-1] < 0]) a[t-1]**2 + beta h[t-1]."""

    kind: Literal["garch"] = "garch"
    omega: Number = Field(default=1e-6, gt=0)
    alpha: Number = Field(default=0.2, ge=0)
    beta: Number = Field(default=0.7, ge=0)
    gamma: Number = 0.0
    """The extra weight of a negative shock."""
    df: Annotated[Number, Field(gt=2)] | None = None
    """Degrees of freedom for t shocks with unit variance. Without it they are normal."""
    h0: Annotated[Number, Field(ge=0)] | None = None
    """The variance at date 0, before which there are no shocks. Without it there is a burn-in."""

    def shocks(self, rng: np.random.Generator, size: Size, nobs: int) -> np.ndarray:
        parameters = samplers.GarchParameters(self.omega, self.alpha, self.gamma, self.beta)
        standard = self._standard_shocks(rng, size)
        if self.h0 is None:
            return samplers.garch(standard, parameters)
        date_zero = len(standard) - nobs - 1
        shocks = np.zeros(size)
        shocks[date_zero:] = samplers.garch_from(standard[date_zero:], parameters, self.h0)
        return shocks

    def has_a_past(self) -> bool:
        return self.h0 is None

    def burn_in(self) -> int:
        if self.h0 is None:
            return super().burn_in() + _GARCH_BURN_IN
        return super().burn_in() + 1  # date 0

    def _standard_shocks(self, rng: np.random.Generator, size: Size) -> np.ndarray:
        if self.df is None:
            return rng.standard_normal(size)
        return rng.standard_t(self.df, size) * math.sqrt(1 - 2 / self.df)

    @model_validator(mode="after")
    def _finite_variance(self) -> Self:
        persistence = self.alpha + self.gamma / 2 + self.beta
        if round(persistence, 12) >= 1 or self.alpha + self.gamma < 0:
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
        presample = len(shocks) - nobs
        shocks[presample + round(self.at * nobs) :] *= self.ratio
        return shocks


class OwnLaw(OwnComponent, Law):
    """`function(rng, size, **parameters)` returns shocks of shape size = (steps, series).

    If it has an argument `presample`, that is the number of steps before the sample.
    """

    def shocks(self, rng: np.random.Generator, size: Size, nobs: int) -> np.ndarray:
        steps, _ = size
        keywords = dict(self.parameters)
        if "presample" in plugins.keywords(self.kind):
            keywords.setdefault("presample", steps - nobs)
        shocks = np.asarray(plugins.load(self.kind)(rng, size, **keywords), float)
        if shocks.shape != size:
            raise InputError(f"{self.name()} must return shape {size}, not {shocks.shape}")
        return shocks

    @model_validator(mode="after")
    def _works(self) -> Self:
        with plugins.running(f"{self.name()} must take (rng, size, ...)"):
            self.shocks(np.random.default_rng(0), size=(10, 2), nobs=10)
        return self


LAWS = Catalogue[Law](
    "innovation",
    [Normal, StudentT, Stable, Garch, Gjr, VarianceBreak],
    own=OwnLaw,
)

Innovation = Annotated[Law, LAWS.validator(), SerializeAsAny()]
