"""Series from y[t] = drift * t + z[t], with z[t] = rho z[t-1] + innovation[t]."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from mlroot.simulation.innovations import Law

StartValue = Literal["stationary", "zero"] | float
_LONGEST_PAST = 2000


@dataclass(frozen=True)
class Process:
    """`start` sets z[0]. For |rho| >= 1 there is no stationary law, and it means zero."""

    nobs: int
    rho: float
    law: Law
    start: StartValue = "stationary"
    drift: float = 0.0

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
        return y + self.drift * np.arange(1, self.nobs + 1)[:, None] if self.drift else y

    def _past(self) -> int:
        """Steps before the sample: enough that the rest has under 0.1% of the weight."""
        if self.start != "stationary" or not 0 < abs(self.rho) < 1:
            return 0
        if self.law.keeps_its_shape():
            return 1
        needed = math.log(1e-3) / (self.law.tail_index() * math.log(abs(self.rho)))
        return min(math.ceil(needed) + 1, _LONGEST_PAST)
