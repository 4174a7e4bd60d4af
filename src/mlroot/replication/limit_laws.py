"""Simulates the derived limit laws as functionals of Brownian motion."""

from collections.abc import Callable, Mapping
from itertools import product

import numpy as np
import pandas as pd
import sympy as sp

from mlroot.estimation.ar1 import STATISTICS
from mlroot.replication.surfaces import LEVELS
from mlroot.sample.trends import inner
from mlroot.simulation.streams import blocks, random_walks, stream


def limit_quantiles(formulas: Mapping[str, str], seed: int, paths: int, steps: int) -> pd.DataFrame:
    """The quantiles of each limit law, with their Monte-Carlo and discretisation errors.

    The latter is the change in a quantile when the same paths are seen at every other step.
    """
    fine_blocks = []
    coarse_blocks = []
    for block, count in enumerate(blocks(paths, steps)):
        path = random_walks(stream(seed, "limit laws", block), steps, count) / np.sqrt(steps)
        fine_blocks.append(_functionals(path))
        coarse_blocks.append(_functionals(path[1::2]))
    fine = np.hstack(fine_blocks)
    coarse = np.hstack(coarse_blocks)

    tables = []
    for trend, statistic in product(("n", "c"), STATISTICS):
        law = _limit_law(formulas, statistic, trend)
        quantile, error = _quantiles_and_errors(law(*fine))
        columns = {
            "trend": trend,
            "statistic": statistic,
            "level": LEVELS,
            "quantile": quantile,
            "se": error,
            "discretisation": abs(quantile - np.quantile(law(*coarse), LEVELS)),
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables)


def _limit_law(formulas: Mapping[str, str], statistic: str, trend: str) -> Callable:
    """The derived law of a statistic, as a function of W_1, I_1 and I_2."""
    functionals = {name: sp.Symbol(name) for name in ("A", "B", "C")}
    law = sp.sympify(formulas[f"{statistic} {trend}"], functionals)
    for name in ("C", "B", "A"):  # A comes last, as the other two are written with it
        law = law.subs(functionals[name], sp.sympify(formulas[f"{name} {trend}"], functionals))
    return sp.lambdify(sp.symbols("W_1 I_1 I_2"), law)


def _quantiles_and_errors(draws: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The quantiles at `LEVELS`, and their standard errors.

    Moving a level by two binomial standard errors each way moves its quantile by four of its own.
    """
    level_error = np.sqrt(LEVELS * (1 - LEVELS) / len(draws))
    levels = np.clip([LEVELS - 2 * level_error, LEVELS, LEVELS + 2 * level_error], 0, 1)
    low, quantile, high = np.quantile(draws, levels)
    return quantile, (high - low) / 4


def _functionals(path: np.ndarray) -> np.ndarray:
    """The rows W_1, I_1 and I_2, for paths of shape (steps, count) that start from W(0) = 0.

    The integrals are expectations given W on the grid. Over a step of length h from x to y, W is
    a Brownian bridge, whose integral has mean h (x + y) / 2, and whose square's has mean
    h (x**2 + x y + y**2) / 3 + h**2 / 6.
    """
    h = 1 / len(path)
    W_1 = path[-1]
    I_1 = h * (path.sum(axis=0) - W_1 / 2)
    chords = (2 * inner(path, path) - W_1**2 + inner(path[1:], path[:-1])) / 3
    I_2 = h * (chords + 1 / 6)
    return np.array([W_1, I_1, I_2])
