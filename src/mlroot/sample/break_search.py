"""The date of one break, by generalised least squares, in time linear in the sample.

A step that starts at observation b is zero before it, so its product with a vector is a sum
from b on, and one running sum gives that for every b. A ramp takes two running sums.
"""

import math

import numpy as np

from mlroot.sample.trends import orthonormal, without

TRIM = 0.15  # the share of the observations at each end in which no break is looked for
_DISTANCE = 15


def near_one(span: int) -> float:
    """The root at which a test dates its break.

    The date with the lowest statistic would not do: under the null it misses a large jump by
    one period, and the jump then passes for a return to the mean.
    """
    return max(1 - _DISTANCE / span, 0.0)


def best_dates(
    z: np.ndarray, dates: np.ndarray, fixed: list[np.ndarray], powers: tuple[int, ...], rho: float
) -> np.ndarray:
    """For each column, the break with the highest exact likelihood in an AR(1) with this root.

    `fixed` are the other regressors. `powers` holds 0 for a step and 1 for a ramp.
    """
    steps = np.diff(dates)
    # Whitening is weight[t] (z[t] - decay[t] z[t-1]). Across a gap both are smaller.
    decay = np.concatenate([[0.0], rho**steps])
    weight = np.sqrt((1 - rho**2) / (1 - decay**2))
    trim = max(math.ceil(TRIM * len(dates)), 2)
    inside = slice(trim, len(dates) - trim + 1)

    def whitened(x: np.ndarray) -> np.ndarray:
        rows = x.T.copy()
        rows[..., 1:] -= decay[1:] * x.T[..., :-1]
        rows *= weight
        return rows.T

    def products(white: np.ndarray) -> list[np.ndarray]:
        """With the whitened step and ramp of each date. Time is last in the result."""
        rows = white.T * weight
        rows[..., :-1] -= decay[1:] * rows[..., 1:]
        step = _tail_sums(rows)
        if powers == (0,):
            return [step[..., inside]]
        ramp = step.copy()
        ramp[..., :-1] += _tail_sums(step[..., 1:] * steps)
        return [(step, ramp)[power][..., inside] for power in powers]

    basis = orthonormal([whitened(column) for column in fixed])
    explained = [products(unit) for unit in basis]

    def gram(i: int, j: int) -> np.ndarray:
        """Of two of a break's whitened columns, after the fixed ones are taken out."""
        whole = _own_products(dates, decay, weight, powers[i], powers[j])[inside]
        return whole - sum(parts[i] * parts[j] for parts in explained)

    found, first = products(without(whitened(z), basis)), gram(0, 0)
    gain = found[0] ** 2 / first
    if len(powers) == 2:
        cross = gram(0, 1)
        gain += (found[1] - found[0] * (cross / first)) ** 2 / (gram(1, 1) - cross**2 / first)
    return dates[trim + gain.argmax(axis=-1)]


def _own_products(
    dates: np.ndarray, decay: np.ndarray, weight: np.ndarray, first: int, second: int
) -> np.ndarray:
    """The product of two whitened columns of a break, for each date b.

    Both are weight[b] at b. After it a step is `flat`, and a ramp `rising - flat * age[b]`.
    """
    age = dates - dates[-1] - 1.0
    flat = weight * (1 - decay)
    rising = weight * (age + 1 - decay * np.roll(age + 1, 1))
    forms = [(flat, 0 * flat), (rising, flat)]
    (a, b), (c, d) = forms[first], forms[second]
    sums = [_tail_sums(x) - x for x in (a * c, a * d + b * c, b * d)]
    return weight**2 + sums[0] - age * sums[1] + age**2 * sums[2]


def _tail_sums(x: np.ndarray) -> np.ndarray:
    return x[..., ::-1].cumsum(axis=-1)[..., ::-1]
