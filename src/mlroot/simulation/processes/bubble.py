"""A random walk with one explosive episode, after Phillips, Shi and Yu (2015)."""

import math
from typing import Literal, Self

import numpy as np
from pydantic import Field

from mlroot.simulation.innovations import Law
from mlroot.simulation.processes.base import STATIONARY, UNIT_ROOT, Process
from mlroot.simulation.samplers import Size
from mlroot.support.settings import Number, Whole

_MOST_GROWTH = 1e12  # in all; past it, rounding would swallow the errors


class Bubble(Process):
    """z[t] = (1 + growth) z[t-1] + e[t] during the episode, and z[t-1] + e[t] outside it.

    In the period after it, the series loses the share `collapse` of all that the growth added.
    With no growth it is a random walk.
    """

    kind: Literal["bubble"] = "bubble"
    growth: Number = Field(ge=0, le=1)
    """The rate of growth in each period of the episode."""
    begin_at: Number = Field(default=0.5, ge=0, lt=1)
    """The share of the sample that comes before the episode starts."""
    length: Whole = Field(default=25, ge=1)
    """The periods that it lasts, unless the sample ends first."""
    collapse: Number = Field(default=1.0, ge=0, le=1)
    """The share of its gain that is lost when it ends."""
    initial: Number = Field(default=20.0, ge=-1e6, le=1e6)
    """The value before the first date."""

    def simulate(self, rng: np.random.Generator, law: Law, size: Size) -> np.ndarray:
        nobs, count = size
        z = self.initial + law.draw(rng, size, nobs).cumsum(axis=0)
        episode = self._episode(nobs)
        gain = np.zeros(count)
        for t in episode:
            gain += self.growth * (z[t - 1] if t else self.initial)
            z[t] += gain
        z[episode.stop :] += (1 - self.collapse) * gain
        return z

    def check(self, law: Law, nobs: int) -> None:
        periods = len(self._episode(nobs))
        if periods * math.log1p(self.growth) > math.log(_MOST_GROWTH):
            raise ValueError(
                f"a growth of {self.growth:g} for {periods} periods multiplies the series by more "
                f"than {_MOST_GROWTH:g}; use less growth or a shorter length"
            )

    def satisfies(self, null: str) -> bool | None:
        return {UNIT_ROOT: self.growth == 0, STATIONARY: False}.get(null)

    def under(self, null: str) -> Self | None:
        if null == UNIT_ROOT:
            return self.with_parameters({"growth": 0})
        return super().under(null)

    def canonical(self) -> Self:
        return self if self.growth else type(self)(growth=0, initial=self.initial)

    def _episode(self, nobs: int) -> range:
        first = min(round(self.begin_at * nobs), nobs - 1)
        return range(first, min(first + self.length, nobs))
