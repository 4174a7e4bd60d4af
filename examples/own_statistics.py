"""Statistics that the package lacks, for fractional.yaml and estar.yaml.

Each takes a block y with a column for each series, and returns a number for each.
"""

import numpy as np


def detrended(y: np.ndarray, trend: str) -> np.ndarray:
    """The residuals of each column on nothing, a constant, or a constant and time."""
    if trend == "n":
        return y
    powers_of_time = np.vander(np.arange(len(y)), {"c": 1, "ct": 2}[trend])
    return y - powers_of_time @ (np.linalg.pinv(powers_of_time) @ y)


def log_periodogram(y: np.ndarray, trend: str, exponent: float = 0.5) -> np.ndarray:
    """The estimate of d - 1 of Geweke and Porter-Hudak (1983), from the differences.

    It is the slope of the log periodogram on -log(4 sin(w/2)**2), at the lowest n**exponent
    frequencies w. Frequency zero is left out, so neither a mean nor a drift matters.
    """
    differences = np.diff(y, axis=0)
    n = len(differences)
    j = np.arange(1, int(n**exponent) + 1)
    periodogram = np.abs(np.fft.rfft(differences, axis=0)[j]) ** 2
    regressor = -np.log(4 * np.sin(np.pi * j / n) ** 2)
    regressor -= regressor.mean()
    return regressor @ np.log(periodogram) / (regressor @ regressor)


def cubic_t_ratio(y: np.ndarray, trend: str) -> np.ndarray:
    """The statistic of Kapetanios, Shin and Snell (2003).

    It is the t ratio of delta in dz[t] = delta z[t-1]**3 + error, for the detrended series z.
    """
    z = detrended(y, trend)
    dz = np.diff(z, axis=0)
    cube = z[:-1] ** 2 * z[:-1]
    sum_of_squares = (cube**2).sum(axis=0)
    delta = (cube * dz).sum(axis=0) / sum_of_squares
    variance = ((dz - delta * cube) ** 2).sum(axis=0) / (len(dz) - 1)
    return delta / np.sqrt(variance / sum_of_squares)
