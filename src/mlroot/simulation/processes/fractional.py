"""Fractional integration: long memory between white noise and the random walk, and beyond."""

from typing import Literal, Self

import numpy as np
from pydantic import Field

from mlroot.simulation.innovations import Law
from mlroot.simulation.processes.base import STATIONARY, UNIT_ROOT, Process
from mlroot.simulation.samplers import Size
from mlroot.support.settings import Number, Whole

_ORDER_UNDER = {UNIT_ROOT: 1, STATIONARY: 0}


class Fractional(Process):
    """(1 - L)**d z[t] = e[t], with no errors before the burn-in.

    So z[t] = sum over j of psi[j] e[t-j], where psi[0] = 1 and psi[j] = psi[j-1] (j - 1 + d)/j.
    A test of stationarity has short memory as its null, so every d but 0 is an alternative.
    """

    kind: Literal["fractional"] = "fractional"
    d: Number = Field(ge=-1, le=2)
    """The order of integration."""
    burn_in: Whole = Field(default=0, ge=0, le=100_000)
    """Values that are simulated before the sample, and dropped."""

    def simulate(self, rng: np.random.Generator, law: Law, size: Size) -> np.ndarray:
        from scipy.signal import fftconvolve

        nobs, count = size
        steps = self.burn_in + nobs
        errors = law.draw(rng, (steps, count), nobs)
        j = np.arange(1, steps)
        psi = np.cumprod(np.append(1, (j - 1 + self.d) / j))
        z = fftconvolve(errors, psi[:, None], axes=0)
        return z[self.burn_in : steps]

    def satisfies(self, null: str) -> bool | None:
        if null not in _ORDER_UNDER:
            return None
        return self.d == _ORDER_UNDER[null]

    def under(self, null: str) -> Self | None:
        if null not in _ORDER_UNDER:
            return None
        return self.with_parameters({"d": _ORDER_UNDER[null]})

    def presample(self, law: Law) -> int:
        return self.burn_in
