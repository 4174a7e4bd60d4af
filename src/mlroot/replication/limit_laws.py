"""Simulates the derived limit laws as functionals of Brownian motion."""

from collections.abc import Mapping
from itertools import product

import numpy as np
import pandas as pd
import sympy as sp

from mlroot.estimation.ar1 import STATISTICS
from mlroot.experiments.surfaces import LEVELS
from mlroot.sample.trends import inner
from mlroot.simulation.streams import blocks, random_walks, stream


def limit_quantiles(formulas: Mapping[str, str], seed: int, paths: int, steps: int) -> pd.DataFrame:
    """Quantiles with standard errors. Halving the steps shows the discretisation error."""
    parts = []
    for block, count in enumerate(blocks(paths, steps)):
        path = random_walks(stream(seed, "limit laws", block), steps, count) / np.sqrt(steps)
        parts.append([_integrals(path), _integrals(path[1::2])])
    fine, coarse = np.concatenate(parts, axis=-1)
    error = np.sqrt(LEVELS * (1 - LEVELS) / paths)
    tables = []
    for trend, statistic in product("nc", STATISTICS):
        named = {name: sp.Symbol(name) for name in "ABC"}
        law = sp.sympify(formulas[f"{statistic} {trend}"], named)
        for name in "CBA":
            law = law.subs(named[name], sp.sympify(formulas[f"{name} {trend}"], named))
        function = sp.lambdify(sp.symbols("W_1 I_1 I_2"), law)
        around = np.clip([LEVELS - 2 * error, LEVELS, LEVELS + 2 * error], 0, 1)
        low, quantile, high = np.quantile(function(*fine), around)
        columns = {
            "level": LEVELS,
            "quantile": quantile,
            "se": (high - low) / 4,
            "discretisation": abs(quantile - np.quantile(function(*coarse), LEVELS)),
        }
        tables.append(pd.DataFrame({"trend": trend, "statistic": statistic, **columns}))
    return pd.concat(tables)


def _integrals(path: np.ndarray) -> np.ndarray:
    """W(1), and the expected integrals of W and W**2 given W on the grid (W(0) = 0 is implied)."""
    step, end = 1 / len(path), path[-1]
    chords = (2 * inner(path, path) - end**2 + inner(path[1:], path[:-1])) / 3
    return np.array([end, step * (path.sum(axis=0) - end / 2), step * (chords + 1 / 6)])
