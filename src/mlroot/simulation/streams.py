"""Random streams that depend on what is simulated, never on who simulates it or when."""

import hashlib
import json
from collections.abc import Iterator
from numbers import Integral
from typing import Any

import numpy as np

from mlroot.support.errors import InputError

_BLOCK_VALUES = 1 << 17  # bounds memory, and stays in a processor's cache
_BLOCKS_KEPT = 4


def stream(seed: int, *labels: Any) -> np.random.Generator:
    """The generator for the piece of work that `labels` describe."""
    description = json.dumps([seed, *labels], sort_keys=True)
    digest = hashlib.sha256(description.encode()).digest()
    return np.random.Generator(np.random.SFC64(int.from_bytes(digest)))


def generator(rng: Any) -> np.random.Generator:
    """A user's `rng` argument as a generator."""
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        message = f"rng must be None, a non-negative seed or a Generator; got {rng!r}"
        raise InputError(message) from None


def as_seed(rng: Any) -> int:
    """A number that stands for a user's `rng`, where a generator could not be shared."""
    drawn = generator(rng).integers(1 << 63)  # which also refuses a bad one
    return int(rng if isinstance(rng, Integral) else drawn)


def blocks(replications: int, nobs: int) -> Iterator[int]:
    """How many series of this length to hold at a time, block by block."""
    _keep_freed_memory()
    size = max(1, _BLOCK_VALUES // nobs)
    for done in range(0, replications, size):
        yield min(size, replications - done)


def _keep_freed_memory() -> None:
    """Have each block reuse the memory of the one before, which spares it page faults.

    The C library of Linux hands freed memory back to the system once that is twice the largest
    array that it has freed (see mallopt(3)). This array is never written, so it costs nothing.
    """
    np.empty(_BLOCKS_KEPT * _BLOCK_VALUES)


def random_walks(rng: np.random.Generator, nobs: int, count: int) -> np.ndarray:
    """Gaussian random walks from z[0] = 0, as columns."""
    return rng.standard_normal((count, nobs)).cumsum(axis=1).T
