"""The paper's model, and the default: an autoregression of order one."""

import math
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field

from mlroot.simulation.innovations import Law
from mlroot.simulation.processes.base import STATIONARY, UNIT_ROOT, Process
from mlroot.simulation.samplers import Size, along_time
from mlroot.support.settings import Number, Whole, word_or

MAX_RHO = 1.5
_RHO_UNDER = {UNIT_ROOT: 1.0, STATIONARY: 0.0}
_NEGLECTED_WEIGHT = 1e-3  # of the errors before those that a stationary start draws
_LONGEST_PAST = 2000

StartValue = Annotated[Any, word_or(("stationary", "zero"), Number)]
StartDate = Annotated[Whole, Field(ge=0, le=1)]


class Autoregression(Process):
    """z[t] = rho z[t-1] + e[t].

    `start` sets z[0], or with start_at = 1 the first observation z[1]. It is a number, "zero",
    or "stationary" for the process long under way. For |rho| >= 1 that means zero.
    """

    kind: Literal["ar1"] = "ar1"
    rho: Number = 1.0
    start: StartValue = "stationary"
    start_at: StartDate = 0

    def simulate(self, rng: np.random.Generator, law: Law, size: Size) -> np.ndarray:
        nobs, count = size
        past = self.presample(law)
        errors = law.draw(rng, (past + nobs, count), nobs)
        z = errors[past:].copy()
        previous: Any = 0.0 if isinstance(self.start, str) else self.start
        first = 0
        if past:
            previous = self._stationary_start(errors[:past], law)
        elif self.start_at == 1 and not self._is_under_way():
            z[0] = previous
            first = 1
        along_time(_autoregress, z[first:], previous, self.rho)
        return z

    def satisfies(self, null: str) -> bool | None:
        return {UNIT_ROOT: self.rho == 1, STATIONARY: abs(self.rho) < 1}.get(null)

    def under(self, null: str) -> Self | None:
        """A random walk or the errors themselves, with all else the same."""
        if null not in _RHO_UNDER:
            return None
        return self.canonical().model_copy(update={"rho": _RHO_UNDER[null]})

    def presample(self, law: Law) -> int:
        """For a stationary start, enough errors that the rest have all but no weight."""
        if self.rho == 0 or not self._is_under_way():
            return 0
        if law.keeps_its_shape():
            return 1
        needed = math.log(_NEGLECTED_WEIGHT) / (law.tail_index() * math.log(abs(self.rho)))
        return min(math.ceil(needed) + 1, _LONGEST_PAST)

    def check(self, law: Law, nobs: int) -> None:
        if abs(self.rho) > MAX_RHO:
            raise ValueError(f"rho must be from -{MAX_RHO} to {MAX_RHO}; got {self.rho}")
        if self.presample(law) and not law.has_a_past():
            raise ValueError(f"{law.name()} has no past to start from; give start: zero")

    def canonical(self) -> Self:
        leaves_no_trace = self.rho == 0 and self.start_at == 0
        is_walk_from_zero = self.rho == 1 and self.start in ("zero", 0)
        if leaves_no_trace or is_walk_from_zero:
            return self.model_copy(update={"start": "stationary"})
        return self

    def stream_label(self) -> Any:
        """The root alone, so that a sweep of the start shares its random numbers."""
        return self.rho

    def _is_under_way(self) -> bool:
        return self.start == "stationary" and abs(self.rho) < 1

    def _stationary_start(self, errors: np.ndarray, law: Law) -> np.ndarray:
        """z[0] = sum over j >= 0 of rho**j e[-j], from the last m errors alone.

        For errors of tail index alpha, those m carry the share 1 - |rho|**(alpha m) of the sum's
        scale**alpha. Scaling up by it spares a rho near 1 an endless burn-in.
        """
        m = len(errors)
        alpha = law.tail_index()
        weights = self.rho ** np.arange(m)[::-1]
        share = -math.expm1(alpha * m * math.log(abs(self.rho)))
        return np.einsum("t,ts->s", weights, errors) / np.float64(share) ** (1 / alpha)


def _autoregress(z: np.ndarray, previous: Any, rho: float) -> None:
    """Replace each e[t] by z[t] = rho z[t-1] + e[t]."""
    for t in range(len(z)):
        z[t] += rho * previous
        previous = z[t]
