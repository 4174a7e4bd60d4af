"""Lets Numba kernels call the formulas of `ar1`, so that none is written twice."""

import zlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.extending import overload, register_jitable

from mlroot.estimation import ar1

# IEEE arithmetic without exceptions: a degenerate series gives NaN, and loops can be vectorised.
_OPTIONS: Any = {"error_model": "numpy", "forceinline": True}

_SOURCES = [Path(ar1.__file__), *sorted(Path(__file__).parent.glob("*.py"))]
_CHECKSUM = zlib.crc32(b"".join(map(Path.read_bytes, _SOURCES)))

for _formula in (
    ar1.likelihood_gap,
    ar1.unit_gap,
    ar1.lagged_squares,
    ar1.residual_squares,
    ar1.residual_freedom,
    ar1.normalized,
    ar1.pivotal,
):
    register_jitable(**_OPTIONS)(_formula)


@overload(ar1.trisect, jit_options=_OPTIONS, strict=False)
def _trisect(cosine: Any) -> Callable[[float], float]:
    """Calls to cos and arccos are not vectorised, so solve 4t**3 - 3t = cosine instead."""

    def solve(cosine: float) -> float:
        t = 0.8660254 + cosine * (0.1592 - 0.0252 * cosine)  # within 0.001 on [0, 1]
        for _ in range(3):
            t = (8 * t * t * t + cosine) / (12 * t * t - 3)
        return t

    return solve


def kernel(function: Callable[..., Any], **options: Any) -> Any:
    """Compile `function`, and keep the machine code on disk for the next process.

    Numba notices edits to a kernel's own file only. It names the cache after the
    function, so a checksum of all that a kernel can call goes into that name.
    """
    function.__qualname__ += f"_{_CHECKSUM:x}"
    compiler = partial(numba.njit, error_model="numpy", nogil=True, **options)
    try:
        return compiler(cache=True)(function)
    except RuntimeError:  # no folder to cache in
        return compiler()(function)


@partial(kernel, fastmath={"reassoc", "contract"})  # lets the sum run in vector lanes
def dot(x: np.ndarray, y: np.ndarray) -> float:
    total = 0.0
    for i in range(len(x)):
        total += x[i] * y[i]
    return total


@kernel
def subtract_lags(x: np.ndarray, coefficients: np.ndarray, out: np.ndarray) -> None:
    """out[t] = x[t] - coefficients . (x[t-1], x[t-2], ...), with zeros before the start."""
    for t in range(len(x)):
        out[t] = x[t]
    for lag in range(len(coefficients)):
        weight, later = coefficients[lag], out[lag + 1 :]
        for t in range(len(later)):
            later[t] -= weight * x[t]
