"""A user's function that returns whole series."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from mlroot.simulation.catalogue import OwnComponent
from mlroot.simulation.innovations import Law
from mlroot.simulation.processes.base import Process
from mlroot.simulation.samplers import Size
from mlroot.support import plugins
from mlroot.support.errors import InputError
from mlroot.support.settings import fingerprint


class OwnProcess(OwnComponent, Process):
    """`function(rng, size, **parameters)` returns series of shape size = (n, series).

    If it has an argument `errors`, that is an array of the same shape from the experiment's
    innovations. It knows no null, until `null_at` tells it one.
    """

    def simulate(self, rng: np.random.Generator, law: Law, size: Size) -> np.ndarray:
        nobs, _ = size
        keywords = dict(self.parameters)
        if self.uses_errors():
            keywords["errors"] = law.draw(rng, size, nobs)
        z = np.asarray(plugins.load(self.kind)(rng, size, **keywords), float)
        if z.shape != size:
            raise InputError(f"{self.name()} must return shape {size}, not {z.shape}")
        return z

    def is_at(self, point: Mapping[str, Any]) -> bool:
        values = plugins.defaults(self.kind) | self.parameters
        return fingerprint(values | dict(point)) == fingerprint(values)

    def needs_rho(self) -> bool:
        return "rho" in plugins.required_keywords(self.kind) and "rho" not in self.parameters

    def uses_errors(self) -> bool:
        return "errors" in plugins.keywords(self.kind)

    def check(self, law: Law, nobs: int) -> None:
        complaint = f"{self.name()} must take (rng, size, ...)"
        with plugins.running(complaint), np.errstate(all="ignore"):
            first = self.simulate(np.random.default_rng(0), law, (nobs, 2))
            second = self.simulate(np.random.default_rng(0), law, (nobs, 2))
        if not np.array_equal(first, second, equal_nan=True):
            raise ValueError(f"{self.name()} must draw from `rng` alone, so that a seed repeats it")
