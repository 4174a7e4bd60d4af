"""Sums of products and lag filters of one series, as loops that the compiler can vectorise."""

import numpy as np

from mlroot.estimation import ar1
from mlroot.estimation.kernels.compiled import kernel, summing_kernel


@summing_kernel
def dot(x: np.ndarray, y: np.ndarray) -> float:
    """The sum of x[t] y[t], over the length of x."""
    total = 0.0
    for t in range(len(x)):
        total += x[t] * y[t]
    return total


@summing_kernel
def ar1_sums(z: np.ndarray) -> ar1.Sums:
    """As `ar1.sums_of`, without a temporary array."""
    later = z[1:]
    squared_differences = 0.0
    for t in range(len(later)):
        squared_differences += (later[t] - z[t]) ** 2
    return ar1.Sums(len(z), dot(z, z), squared_differences, z[0], z[-1])


@kernel
def difference(z: np.ndarray, out: np.ndarray) -> None:
    """Set out[t] = z[t+1] - z[t]."""
    later = z[1:]
    for t in range(len(later)):
        out[t] = later[t] - z[t]


@kernel
def subtract_lags(x: np.ndarray, phi: np.ndarray, out: np.ndarray) -> None:
    """Set out[t] = x[t] - phi_1 x[t-1] - ... - phi_p x[t-p], with zeros before the sample."""
    for t in range(len(x)):
        out[t] = x[t]
    for lag in range(1, len(phi) + 1):
        coefficient = phi[lag - 1]
        later = out[lag:]
        for t in range(len(later)):
            later[t] -= coefficient * x[t]
