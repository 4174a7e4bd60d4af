"""Series from y[t] = mean[t] + z[t], with z[t] = rho z[t-1] + innovation[t]."""

import math
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from mlroot.simulation.innovations import Law

StartValue = Literal["stationary", "zero"] | float
_LONGEST_PAST = 2000


@dataclass(frozen=True)
class Process:
    """`start` sets z[0]. For |rho| >= 1 there is no stationary law, and it means zero.

    The mean is drift * t, plus `pattern` over and over, plus a break from position `date` on:
    `shift` in the level and `bend` in the slope.
    """

    nobs: int
    rho: float
    law: Law
    start: StartValue = "stationary"
    drift: float = 0.0
    pattern: tuple[float, ...] = ()
    shift: float = 0.0
    bend: float = 0.0
    date: int = 0

    def at(self, rho: float) -> Self:
        """With another root. Equal processes are spelt alike, so that they are simulated once."""
        zero = rho == 0 or (rho == 1 and self.start in ("zero", 0))
        return replace(self, rho=rho, start="stationary" if zero else self.start)

    def mean(self) -> np.ndarray:
        time = np.arange(self.nobs)
        broken = (time >= self.date) * (self.shift + self.bend * (time - self.date + 1))
        return self.drift * (time + 1) + np.resize(self.pattern, self.nobs) + broken

    def steps(self) -> int:
        """The draws that one series takes."""
        return self.law.burn_in() + self._past() + self.nobs

    def simulate(self, rng: np.random.Generator, count: int) -> np.ndarray:
        """A column for each series."""
        past = self._past()
        y = self.law.draw(rng, (past + self.nobs, count), self.nobs)
        level = 0.0 if isinstance(self.start, str) else self.start
        if past:
            # The stationary z[0] sums rho**j times the whole past. The recent past is drawn
            # and scaled up to that sum's spread, so a rho near 1 needs no endless burn-in.
            index, weights = self.law.tail_index(), self.rho ** np.arange(past)[::-1]
            share = -math.expm1(index * past * math.log(abs(self.rho)))
            level = np.einsum("t,ts->s", weights, y[:past]) / np.float64(share) ** (1 / index)
        y = y[past:].copy()
        for row in y:
            row += self.rho * level
            level = row
        mean = self.mean()
        return y + mean[:, None] if mean.any() else y

    def _past(self) -> int:
        """Steps before the sample: enough that the rest has under 0.1% of the weight."""
        if self.start != "stationary" or not 0 < abs(self.rho) < 1:
            return 0
        if self.law.keeps_its_shape():
            return 1
        needed = math.log(1e-3) / (self.law.tail_index() * math.log(abs(self.rho)))
        return min(math.ceil(needed) + 1, _LONGEST_PAST)
