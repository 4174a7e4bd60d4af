"""The local-level model, against which the KPSS test was derived."""

from typing import Literal, Self

import numpy as np
from pydantic import Field

from mlroot.simulation.innovations import Law
from mlroot.simulation.processes.base import STATIONARY, UNIT_ROOT, Process
from mlroot.simulation.samplers import Size
from mlroot.support.settings import Number


class LocalLevel(Process):
    """z[t] = e[t] + signal w[t]: noise, plus a walk from zero with standard normal steps.

    Kwiatkowski, Phillips, Schmidt and Shin (1992) call signal**2 lambda.
    """

    kind: Literal["local-level"] = "local-level"
    signal: Number = Field(ge=0)
    """The standard deviation of the walk's steps."""

    def simulate(self, rng: np.random.Generator, law: Law, size: Size) -> np.ndarray:
        nobs, _ = size
        noise = law.draw(rng, size, nobs)
        walk = rng.standard_normal(size).cumsum(axis=0)
        return noise + self.signal * walk

    def satisfies(self, null: str) -> bool | None:
        return {UNIT_ROOT: self.signal > 0, STATIONARY: self.signal == 0}.get(null)

    def under(self, null: str) -> Self | None:
        """Every signal above zero has a unit root, so noise alone has no one null of that kind."""
        if null == STATIONARY:
            return self.with_parameters({"signal": 0})
        return super().under(null)
