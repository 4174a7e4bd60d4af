"""Generate: the series of a cell, y[t] = mean[t] + z[t] + outlier[t], a block at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from mlroot.sample.terms import Terms
from mlroot.simulation.innovations import Law
from mlroot.simulation.panel import CrossSection
from mlroot.simulation.processes.base import Process
from mlroot.simulation.streams import blocks, stream
from mlroot.support.settings import fingerprint

_LARGEST_SCALE = 1e50  # beyond which, or its inverse, products of sums of squares overflow


class Break(NamedTuple):
    """A change in the level and in the slope."""

    date: int  # the position, from 0, of the first value after it
    shift: float
    bend: float


@dataclass(frozen=True)
class Mean:
    """drift t, plus `pattern` over and over, plus any breaks."""

    drift: float = 0.0
    pattern: tuple[float, ...] = ()
    breaks: tuple[Break, ...] = ()

    def values(self, nobs: int) -> np.ndarray:
        t = np.arange(1, nobs + 1)
        values = self.drift * t + np.resize(self.pattern, nobs)
        for date, shift, bend in self.breaks:
            values = values + np.where(t > date, shift + bend * (t - date), 0.0)
        return values


@dataclass(frozen=True)
class Outliers:
    """Additive outliers, which leave the later values as they were.

    As in Franses and Haldrup (1994), a date has +size or -size, each with probability rate/2.
    The positions `dates`, from 0, have +size in every series.
    """

    size: float
    rate: float = 0.0
    dates: tuple[int, ...] = ()

    def draw(self, rng: np.random.Generator, nobs: int, count: int) -> np.ndarray:
        uniform = rng.random((nobs, count))
        signs = np.zeros((nobs, count))
        signs[uniform < self.rate / 2] = -1
        signs[uniform >= 1 - self.rate / 2] = 1
        signs[list(self.dates)] = 1
        return self.size * signs


class Samples(NamedTuple):
    """A block of a cell's series. Time is the first axis of y, and the replications its last."""

    y: np.ndarray
    first: int  # the number, from 0, of its first replication
    labels: tuple[Any, ...]  # of the stream that it came from


@dataclass(frozen=True)
class DGP:
    """A data-generating process, whose random part z[t] is driven by errors of a law."""

    nobs: int
    process: Process
    law: Law
    mean: Mean = Mean()
    outliers: Outliers | None = None
    cross_section: CrossSection | None = None  # which makes each replication a panel

    @cached_property
    def key(self) -> str:
        """All that decides its series."""
        spelt = [(part.kind, part.values()) for part in (self.process, self.law)]
        panel = [self.cross_section.as_it_bears_on(self.process)] if self.cross_section else []
        return fingerprint((self.nobs, spelt, self.mean, self.outliers, *panel))

    @cached_property
    def processes(self) -> list[Process]:
        """That of each member of a panel, or the only one."""
        if self.cross_section is None:
            return [self.process]
        return self.cross_section.processes(self.process)

    @property
    def steps(self) -> int:
        """The values that are drawn for a series or a panel, with those before its first date."""
        of_each = self.law.burn_in() + self.nobs
        return sum(of_each + process.presample(self.law) for process in self.processes)

    def check(self) -> None:
        """Raise a ValueError if it cannot be simulated."""
        for process in {id(process): process for process in self.processes}.values():
            process.check(self.law, self.nobs)
        if self.cross_section:
            self.cross_section.check(self.process)

    def user_code(self) -> list[str]:
        """Checksums of the user's functions that it calls."""
        return [*self.process.user_code(), *self.law.user_code()]

    def simulate(self, rng: np.random.Generator, count: int) -> np.ndarray:
        """A block of series or panels. Outliers are drawn last, so they change no other draw."""
        size = (self.nobs, count)
        if self.cross_section is None:
            return self._as_observed(self.process.simulate(rng, self.law, size), rng)
        z = self.cross_section.simulate(rng, self.processes, self.law, size)
        y = self._as_observed(z.reshape(self.nobs, -1, order="F"), rng).reshape(z.shape, order="F")
        return self.cross_section.terms(Terms(self.nobs)).where_observed(y)

    def _as_observed(self, z: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Each column with the mean and the outliers."""
        mean = self.mean.values(self.nobs)
        y = z + mean[:, None] if mean.any() else z
        if self.outliers:
            y = y + self.outliers.draw(rng, *z.shape)
        return y


def generate(dgp: DGP, seed: int, replications: int, wanted: int) -> Iterator[Samples]:
    """The blocks that hold the first `wanted` of so many replications. An overflow turns NaN."""
    what: list[Any] = [dgp.law.name(), dgp.nobs, dgp.process.stream_label()]
    if dgp.cross_section:
        what.append(dgp.cross_section.members)
    first = 0
    for number, count in enumerate(blocks(replications, dgp.steps)):
        if first >= wanted:
            return
        labels: tuple[Any, ...] = (seed, "power", *what, number)
        with np.errstate(all="ignore"):
            y = _within_range(dgp.simulate(stream(*labels), count))
        yield Samples(y, first, labels)
        first += count


def _within_range(y: np.ndarray) -> np.ndarray:
    """The series, with a vast or a minute one rescaled. No test depends on the scale."""
    scale = np.fmax.reduce(np.abs(y).reshape(-1, y.shape[-1]))  # one for a whole panel
    is_extreme = (scale > _LARGEST_SCALE) | (scale < 1 / _LARGEST_SCALE)
    return y / np.where(is_extreme, scale, 1)
