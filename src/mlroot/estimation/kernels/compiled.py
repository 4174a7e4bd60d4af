"""The `kernel` decorator, which compiles a function with Numba and keeps the result on disk."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

import numba
from numba.extending import overload, register_jitable

from mlroot.estimation import ar1
from mlroot.support.code_digest import checksum

# Compiled code cannot be interrupted. This many multiplications take a fraction of a second.
_OPERATIONS_PER_CALL = 200_000_000

# Numba notices an edit to a kernel's own file, but not to a function that it calls.
_SOURCE_CHECKSUM = checksum([Path(ar1.__file__), *sorted(Path(__file__).parent.glob("*.py"))])


def kernel(function: Callable[..., Any], **options: Any) -> Any:
    """`function`, compiled on its first call.

    It runs without Python's lock. Its arithmetic raises no exceptions, so a degenerate
    series gives NaN and leaves the rest of its block alone.
    """
    function.__qualname__ += f"_{_SOURCE_CHECKSUM}"  # Numba names the cache files after it
    jit = partial(numba.njit, error_model="numpy", nogil=True, **options)
    compiled = jit(function)
    with suppress(RuntimeError, OSError):  # there is no folder to cache in
        try:
            from mlroot.estimation.kernels.safe_cache import attach

            attach(compiled)
        except (ImportError, AttributeError, TypeError):
            _warn_of_the_plain_cache()
            compiled = jit(function, cache=True)
    return compiled


@cache  # so that it warns once
def _warn_of_the_plain_cache() -> None:
    warnings.warn(
        f"mlroot cannot guard the cache of Numba {numba.__version__} against damaged files, and "
        "uses it as it is. Results are the same. If a run crashes, delete the .nbi and .nbc files.",
        stacklevel=1,
    )


def inlined_kernel(function: Callable[..., Any]) -> Any:
    """A kernel that is copied into its callers, because a call would cost more than its work."""
    return kernel(function, forceinline=True)


def summing_kernel(function: Callable[..., Any]) -> Any:
    """A kernel that may add up its sums in any order, which lets it use vector instructions."""
    return kernel(function, fastmath={"reassoc", "contract"})


def interruptible_slices(count: int, operations_each: int) -> Iterator[slice]:
    """Slices of `count` items, so small that a kernel's call on one does not hold up Ctrl-C."""
    size = max(1, _OPERATIONS_PER_CALL // operations_each)
    for start in range(0, count, size):
        yield slice(start, start + size)


# Kernels call the formulas of `ar1`, so that none is written twice.
_INLINED: Any = {"error_model": "numpy", "forceinline": True}

for _formula in (
    ar1.estimate_one_minus_rho,
    ar1.one_minus_maximiser,
    ar1.positive_root,
    ar1.lagged_squares,
    ar1.residual_squares,
    ar1.is_exact_fit,
    ar1.degrees_of_freedom,
    ar1.normalized,
    ar1.pivotal,
):
    register_jitable(**_INLINED)(_formula)


@overload(ar1.trisect, jit_options=_INLINED, strict=False)
def _compiled_trisect(cosine: Any) -> Callable[[float], float]:
    """Calls to cos and arccos are not vectorised, so solve 4 t**3 - 3 t = cosine instead."""

    def by_newtons_method(cosine: float) -> float:
        t = 0.8660254 + cosine * (0.1592 - 0.0252 * cosine)  # within 0.001 on [0, 1]
        for _ in range(3):
            t = (8 * t * t * t + cosine) / (12 * t * t - 3)
        return t

    return by_newtons_method
