"""Lets the tests that run on one block of series share the fits that they have in common.

The paper's six tests need only two fits. Outside `sharing`, nothing is remembered.
"""

import functools
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

Fit = TypeVar("Fit", bound=Callable[..., Any])


class _Memory(NamedTuple):
    y: np.ndarray
    fits: dict[Any, Any]


_MEMORY: ContextVar[_Memory | None] = ContextVar("memory", default=None)


@contextmanager
def sharing(y: np.ndarray) -> Iterator[None]:
    """Within this, a `shared` function of this very array is computed once for equal options."""
    token = _MEMORY.set(_Memory(y, {}))
    try:
        yield
    finally:
        _MEMORY.reset(token)


def shared(fit: Fit) -> Fit:
    """Mark a function of a block of series and some options. Callers must not alter its result."""

    @functools.wraps(fit)
    def remembering(y: np.ndarray, *options: Any, **named: Any) -> Any:
        memory = _MEMORY.get()
        if memory is None or y is not memory.y:
            return fit(y, *options, **named)
        key = (fit, *named, *map(_hashable, [*options, *named.values()]))
        if key not in memory.fits:
            memory.fits[key] = fit(y, *options, **named)
        return memory.fits[key]

    return cast(Fit, remembering)


def _hashable(option: Any) -> Any:
    return option.tobytes() if isinstance(option, np.ndarray) else option
