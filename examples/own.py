"""The functions that own.yaml names."""

from typing import Any

import numpy as np
from arch.unitroot import KPSS, PhillipsPerron


def laplace(rng: np.random.Generator, size: tuple[int, int], scale: float) -> np.ndarray:
    """An innovation law: shocks of shape (steps, series), drawn from `rng` alone."""
    return rng.laplace(scale=scale, size=size)


def phillips_perron(y: np.ndarray, trend: Any) -> float:
    """A test: the p-value of one series."""
    return PhillipsPerron(y, trend=trend).pvalue


def kpss(y: np.ndarray, trend: Any) -> float:
    """A test whose null is stationarity, which the config declares."""
    return KPSS(y, lags=4, trend=trend).pvalue
