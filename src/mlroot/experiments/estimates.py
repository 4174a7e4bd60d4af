"""Summarise an estimate: its moments and quantiles, and its bias and RMSE about a true value.

Each figure has its Monte-Carlo standard error, as in Morris, White and Crowther (2019).
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from mlroot.unitroot.statistics import Statistics

STATISTIC = "statistic"  # the name under which the statistic itself is summarised
QUANTILES = {"q05": 0.05, "q25": 0.25, "median": 0.5, "q75": 0.75, "q95": 0.95}
COLUMNS = [
    *("estimate", "true", "mean", "se", "bias", "rmse", "rmse_se", "sd", "sd_se"),
    *(column for name in QUANTILES for column in (name, f"{name}_se")),
    "replications",
]
MOST_SUMMARISED = 1_000_000  # series of a cell, which bounds memory
_NORMAL_95 = 1.96


def named_values(statistics: Statistics, name: str) -> dict[str, np.ndarray]:
    """A number for each series. Several, as for two breaks, are called breaks_1 and breaks_2."""
    values = statistics.value if name == STATISTIC else statistics.estimates.get(name)
    if values is None:
        return {}
    count = len(statistics.value)
    parts = np.broadcast_to(values, (*np.shape(values)[:-1], count)).reshape(-1, count)
    if len(parts) == 1:
        return {name: parts[0].astype(float)}
    return {f"{name}_{number}": part.astype(float) for number, part in enumerate(parts, start=1)}


class Estimates:
    """The named estimates that a test has, among the series for which it has a statistic."""

    def __init__(self, names: Collection[str]) -> None:
        self._held: dict[str, dict[str, list[np.ndarray]]] = {
            name: defaultdict(list) for name in names
        }
        self._seen = 0

    def add(self, statistics: Statistics) -> None:
        position = self._seen + np.arange(len(statistics.value))
        self._seen += len(position)
        is_kept = np.isfinite(statistics.value) & (position < MOST_SUMMARISED)
        if not is_kept.any():
            return
        for name, parts in self._held.items():
            for part, values in named_values(statistics, name).items():
                parts[part].append(values[is_kept & np.isfinite(values)])

    def figures(self) -> dict[str, Any]:
        """They need no true value, so one that is changed simulates nothing again."""
        figures = {
            name: {part: _distribution(np.concatenate(held)) for part, held in parts.items()}
            for name, parts in self._held.items()
        }
        return {"estimates": figures}


def estimate_rows(
    figures: Mapping[str, Any], true_values: Mapping[str, Sequence[float]]
) -> Iterator[dict[str, Any]]:
    """The COLUMNS of each estimate. Two dates have no true values where the series has one."""
    for name, parts in figures.get("estimates", {}).items():
        truths = true_values.get(name, ())
        if len(truths) != len(parts):
            truths = [math.nan] * len(parts)
        for (part, distribution), true in zip(parts.items(), truths, strict=True):
            row = {"estimate": part, "true": true, **distribution, **_errors(distribution, true)}
            yield {column: row.get(column, math.nan) for column in COLUMNS}


def _distribution(values: np.ndarray) -> dict[str, float]:
    """The mean, the central moments m2 to m4, and the quantiles of R values.

    The standard deviation has the error sqrt((m4 - m2**2) / R) / (2 sd), by the delta method.
    """
    count = len(values)
    if count < 2:
        return {"replications": count}
    mean = float(values.mean())
    m2, m3, m4 = (float(np.mean((values - mean) ** power)) for power in (2, 3, 4))
    sd = float(values.std(ddof=1))
    figures = {"replications": count, "mean": mean, "se": sd / math.sqrt(count), "sd": sd}
    figures |= {"sd_se": _error_of_root(m2, m4 - m2**2, count), "m2": m2, "m3": m3, "m4": m4}
    for name, probability in QUANTILES.items():
        figures[name], figures[f"{name}_se"] = _quantile(values, probability)
    return figures


def _quantile(values: np.ndarray, p: float) -> tuple[float, float]:
    """It and its error, from the 95% interval between the order statistics around it."""
    margin = _NORMAL_95 * math.sqrt(p * (1 - p) / len(values))
    lower, quantile, upper = np.quantile(values, np.clip([p - margin, p, p + margin], 0, 1))
    return float(quantile), float(upper - lower) / (2 * _NORMAL_95)


def _errors(distribution: Mapping[str, float], true: float) -> dict[str, float]:
    """The bias b, whose error is that of the mean, and the RMSE.

    The squared errors have the mean m2 + b**2 and the variance m4 - m2**2 + 4 b m3 + 4 b**2 m2.
    """
    if math.isnan(true) or "mean" not in distribution:
        return {}
    m2, m3, m4 = distribution["m2"], distribution["m3"], distribution["m4"]
    bias = distribution["mean"] - true
    mse = m2 + bias**2
    variance = m4 - m2**2 + 4 * bias * m3 + 4 * bias**2 * m2
    rmse_se = _error_of_root(mse, variance, distribution["replications"])
    return {"bias": bias, "rmse": math.sqrt(mse), "rmse_se": rmse_se}


def _error_of_root(mean: float, variance: float, count: float) -> float:
    """That of the square root of the mean of so many values with this variance."""
    if mean == 0:
        return 0.0
    return math.sqrt(max(variance, 0) / count) / (2 * math.sqrt(mean))
