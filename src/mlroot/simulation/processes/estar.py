"""The exponential smooth-transition autoregression of Kapetanios, Shin and Snell (2003)."""

from typing import Any, Literal, Self

import numpy as np
from pydantic import Field

from mlroot.simulation.innovations import Law
from mlroot.simulation.processes.base import STATIONARY, UNIT_ROOT, Process
from mlroot.simulation.samplers import Size, along_time
from mlroot.support.settings import Number, Whole


class Estar(Process):
    """z[t] = z[t-1] + gamma z[t-1] (1 - exp(-theta z[t-1]**2)) + e[t], from zero.

    It wanders like a walk near zero, and far from zero has the root 1 + gamma. With theta = 0
    or gamma = 0 it is a random walk, and otherwise it is stationary.
    """

    kind: Literal["estar"] = "estar"
    theta: Number = Field(ge=0)
    """The speed of the transition."""
    gamma: Number = Field(default=-1.0, gt=-2, le=0)
    """The pull towards zero, from far away."""
    burn_in: Whole = Field(default=200, ge=0, le=100_000)
    """Values that are simulated before the sample, and dropped. A walk has none."""

    def simulate(self, rng: np.random.Generator, law: Law, size: Size) -> np.ndarray:
        nobs, count = size
        burn_in = self.presample(law)
        z = law.draw(rng, (burn_in + nobs, count), nobs).copy()
        along_time(_revert_smoothly, z, 0.0, self.theta, self.gamma)
        return z[burn_in:]

    def satisfies(self, null: str) -> bool | None:
        return {UNIT_ROOT: self._is_walk(), STATIONARY: not self._is_walk()}.get(null)

    def under(self, null: str) -> Self | None:
        if null == UNIT_ROOT:
            return self.with_parameters({"theta": 0})
        return super().under(null)

    def presample(self, law: Law) -> int:
        return 0 if self._is_walk() else self.burn_in

    def canonical(self) -> Self:
        if self._is_walk():
            return type(self)(theta=0)
        return self

    def _is_walk(self) -> bool:
        return self.theta == 0 or self.gamma == 0


def _revert_smoothly(z: np.ndarray, previous: Any, theta: float, gamma: float) -> None:
    """Replace each e[t] by z[t]."""
    for t in range(len(z)):
        transition = 1 - np.exp(-theta * previous**2)
        z[t] += previous + gamma * previous * transition
        previous = z[t]
