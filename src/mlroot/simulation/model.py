"""The whole model of a simulated series: y[t] = mean[t] + z[t] + outlier[t]."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from mlroot.simulation.innovations import Law
from mlroot.simulation.processes.base import Process
from mlroot.simulation.streams import blocks, stream

_LARGEST_SCALE = 1e50  # beyond which, or its inverse, products of sums of squares overflow


@dataclass(frozen=True)
class Mean:
    """drift t, plus `pattern` over and over, plus a break in the level and in the slope.

    `break_date` is the position, from 0, of the first value after the break.
    """

    drift: float = 0.0
    pattern: tuple[float, ...] = ()
    shift: float = 0.0
    bend: float = 0.0
    break_date: int = 0

    def values(self, nobs: int) -> np.ndarray:
        t = np.arange(1, nobs + 1)
        since_break = t - self.break_date
        broken = np.where(since_break > 0, self.shift + self.bend * since_break, 0.0)
        return self.drift * t + np.resize(self.pattern, nobs) + broken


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


class Block(NamedTuple):
    """Some series as columns, and the labels of the stream that they came from."""

    y: np.ndarray
    labels: tuple[Any, ...]


@dataclass(frozen=True)
class Model:
    """Series of one length, whose random part z[t] is a process driven by errors of a law."""

    nobs: int
    process: Process
    law: Law
    mean: Mean = Mean()
    outliers: Outliers | None = None

    @cached_property
    def key(self) -> str:
        """All that decides its series."""
        components = (self.process, self.law)
        spelt = [(part.kind, sorted(part.values().items())) for part in components]
        return repr((self.nobs, spelt, self.mean, self.outliers))

    def with_process(self, process: Process) -> Self:
        return replace(self, process=process.canonical())

    def check(self) -> None:
        """Raise a ValueError if it cannot be simulated."""
        self.process.check(self.law, self.nobs)

    def user_code(self) -> list[str]:
        """Checksums of the user's functions that it calls."""
        return [*self.process.user_code(), *self.law.user_code()]

    def simulate(self, rng: np.random.Generator, count: int) -> np.ndarray:
        """A column for each series. Outliers are drawn last, so they change no other draw."""
        y = self.process.simulate(rng, self.law, (self.nobs, count))
        mean = self.mean.values(self.nobs)
        if mean.any():
            y = y + mean[:, None]
        if self.outliers:
            y = y + self.outliers.draw(rng, self.nobs, count)
        return y

    def blocks(self, seed: int, replications: int) -> Iterator[Block]:
        """The series of an experiment's cell. What overflows turns NaN."""
        steps = self.law.burn_in() + self.process.presample(self.law) + self.nobs
        what = (self.law.name(), self.nobs, self.process.stream_label())
        for number, count in enumerate(blocks(replications, steps)):
            labels = (seed, "power", *what, number)
            with np.errstate(all="ignore"):
                y = _within_range(self.simulate(stream(*labels), count))
            yield Block(y, labels)


def _within_range(y: np.ndarray) -> np.ndarray:
    """The series, with a vast or a minute one rescaled. No test depends on the scale."""
    scale = np.abs(y).max(axis=0)
    is_extreme = (scale > _LARGEST_SCALE) | (scale < 1 / _LARGEST_SCALE)
    return y / np.where(is_extreme, scale, 1)
