"""What every process knows: how to simulate itself, and itself under a null hypothesis."""

from collections.abc import Collection, Mapping
from typing import Any, Self

import numpy as np

from mlroot.simulation.catalogue import Component
from mlroot.simulation.innovations import Law
from mlroot.simulation.samplers import Size
from mlroot.support.settings import fingerprint

UNIT_ROOT = "unit root"
STATIONARY = "stationary"

# Parameters that an experiment gives beside `process`, since several processes have them.
SHARED_PARAMETERS = ("rho", "start", "start_at")


class Process(Component):
    """The random part z[t] of a series, driven by errors e[t]. Its fields are its parameters.

    A null is the `null` of a test, such as "unit root". A process that has never heard of one
    needs no change: its rows for such a test are called neither size nor power.
    """

    def simulate(self, rng: np.random.Generator, law: Law, size: Size) -> np.ndarray:
        """z[1], ..., z[n] as a column for each series, where size = (n, series)."""
        raise NotImplementedError

    def satisfies(self, null: str) -> bool | None:
        """Whether the null is true of it, or None if that is not known."""
        return None

    def under(self, null: str) -> Self | None:
        """The process at which the size of a test of this null is adjusted, if there is one."""
        return self if self.satisfies(null) else None

    def is_at(self, point: Mapping[str, Any]) -> bool:
        """Whether its parameters have these values."""
        return fingerprint(self.with_parameters(point).values()) == fingerprint(self.values())

    def needs_rho(self) -> bool:
        """Whether an experiment must give it `rho` or `local_to_unity`."""
        return self.takes("rho")

    def presample(self, law: Law) -> int:
        """The errors that a series draws before its first date."""
        return 0

    def uses_errors(self) -> bool:
        """Whether the experiment's `innovations` drive it."""
        return True

    def check(self, law: Law, nobs: int) -> None:
        """Raise a ValueError if it cannot be simulated with these errors and this length."""

    def canonical(self) -> Self:
        """The same process in the one spelling that equal processes share, to simulate it once."""
        return self

    def stream_label(self) -> Any:
        """What sets its random numbers apart from those of other processes."""
        return self.name()

    def describe(self, without: Collection[str] = ()) -> str:
        """Its kind and parameters, but for those that the experiment states apart."""
        words = self.name(defaults=True, without=[*without, *SHARED_PARAMETERS])
        return f"{self.label} = {words}" if self.label else words
