"""The date of one break, by generalised least squares, in time linear in the sample.

The model for observation t, made at date d_t, is

    y_t = x_t'beta + w_t(b)'gamma + u_t,

where x_t holds the fixed regressors and u is a stationary AR(1) with a given root rho. For a
break at observation b, w_t(b) holds a step, a ramp or both. They are zero before b, and then

    step_t = 1,    ramp_t = d_t - d_b + 1.

Let L be the Prais-Winsten transformation, which makes u white noise, and M the projection
off LX. With e = M L y and W = L w(b), the break lowers the residual sum of squares by

    gain(b) = (W'e)' (W'MW)^(-1) (W'e)

(Frisch-Waugh-Lovell), and the b with the largest gain has the highest Gaussian likelihood. A
product with a step is a sum from b on, so one running sum gives it for every b. A product with
a ramp takes two.
"""

import math
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from mlroot.sample.trends import orthonormal, partial_out

Shape = Literal["step", "ramp"]

TRIM = 0.15  # the share of the observations at each end in which no break is looked for
_LEAST_TRIMMED = 2  # observations
_LOCAL_TO_UNITY = 15  # c, in rho = 1 - c / T


def dating_root(span: int) -> float:
    """The root rho = 1 - 15 / T at which a test dates its break, for a span of T periods.

    The date with the lowest statistic would not do: under the null it misses a large jump by
    one period, and the jump then passes for a return to the mean.
    """
    return max(1 - _LOCAL_TO_UNITY / span, 0.0)


def best_dates(
    y: np.ndarray,
    dates: np.ndarray,
    fixed: list[np.ndarray],
    shapes: tuple[Shape, ...],
    rho: float,
) -> np.ndarray:
    """The date d_b with the largest gain(b), for each series.

    `y` has shape (nobs, series), and `fixed` lists the columns of X.
    """
    trim = max(math.ceil(TRIM * len(dates)), _LEAST_TRIMMED)
    candidates = slice(trim, len(dates) - trim + 1)
    transform = _PraisWinsten.of(dates, rho)

    basis = orthonormal([transform.apply(column) for column in fixed])
    residuals = partial_out(transform.apply(y), basis)
    with_residuals = transform.break_products(residuals, shapes, candidates)
    with_basis = [transform.break_products(column, shapes, candidates) for column in basis]

    def moment(first: Shape, second: Shape) -> np.ndarray:
        """An element of W'MW = W'W - sum_j (W'q_j)(q_j'W), where the q_j are the basis."""
        explained = sum(products[first] * products[second] for products in with_basis)
        return transform.break_moment(first, second)[candidates] - explained

    first = shapes[0]
    first_squares = moment(first, first)
    gain = with_residuals[first] ** 2 / first_squares
    if len(shapes) == 2:
        # The ramp adds the gain of its part that is orthogonal to the step.
        cross = moment("step", "ramp")
        product = with_residuals["ramp"] - with_residuals["step"] * (cross / first_squares)
        squares = moment("ramp", "ramp") - cross**2 / first_squares
        gain += product**2 / squares
    return dates[candidates][gain.argmax(axis=-1)]


@dataclass(frozen=True)
class _PraisWinsten:
    """The transformation (Lx)_t = weight_t (x_t - decay_t x_{t-1}), for dates with gaps.

    Here decay_t = rho^(d_t - d_{t-1}), or 0 at the first observation, and
    weight_t^2 = (1 - rho^2) / (1 - decay_t^2).
    """

    dates: np.ndarray
    decay: np.ndarray
    weight: np.ndarray

    @classmethod
    def of(cls, dates: np.ndarray, rho: float) -> Self:
        decay = np.concatenate([[0.0], rho ** np.diff(dates)])
        weight = np.sqrt((1 - rho**2) / (1 - decay**2))
        return cls(dates, decay, weight)

    def apply(self, x: np.ndarray) -> np.ndarray:
        """Lx, for one series or a column for each."""
        rows = x.T.copy()
        rows[..., 1:] -= self.decay[1:] * x.T[..., :-1]
        rows *= self.weight
        return rows.T

    def break_products(
        self, e: np.ndarray, shapes: tuple[Shape, ...], candidates: slice
    ) -> dict[Shape, np.ndarray]:
        """W'e for each shape, with the candidates b along the last axis.

        W'e = w(b)'v, where v = L'e. For a step that is S_b, the sum of v_t over t >= b. For a
        ramp it is S_b plus the sum of (d_t - d_{t-1}) S_t over t > b.
        """
        v = e.T * self.weight
        v[..., :-1] -= self.decay[1:] * v[..., 1:]
        step = _sums_to_end(v)
        products: dict[Shape, np.ndarray] = {"step": step[..., candidates]}
        if "ramp" in shapes:
            ramp = step.copy()
            ramp[..., :-1] += _sums_to_end(step[..., 1:] * np.diff(self.dates))
            products["ramp"] = ramp[..., candidates]
        return products

    def break_moment(self, first: Shape, second: Shape) -> np.ndarray:
        """An element of W'W, for every b.

        At t = b either transformed shape is weight_b. For t > b it is p_t - q_t s_b, where s_b
        is the time of the break, with p and q from `_after_break`. So the element is

            weight_b^2 + sum p1 p2 - s_b sum (p1 q2 + q1 p2) + s_b^2 sum q1 q2,

        where the sums run over t > b.
        """
        s = self.dates - self.dates[-1] - 1.0  # counted from the end, which keeps the sums small
        p1, q1 = self._after_break(first, s)
        p2, q2 = self._after_break(second, s)
        constant = _sums_after(p1 * p2)
        linear = _sums_after(p1 * q2 + q1 * p2)
        quadratic = _sums_after(q1 * q2)
        return self.weight**2 + constant - s * linear + s**2 * quadratic

    def _after_break(self, shape: Shape, s: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """p and q. A step is 1 there, so p = L1 and q = 0. A ramp is (s_t + 1) - s_b."""
        transformed_ones = self.apply(np.ones(len(s)))
        if shape == "step":
            return transformed_ones, np.zeros(len(s))
        return self.apply(s + 1), transformed_ones


def _sums_to_end(x: np.ndarray) -> np.ndarray:
    """The sum of x_t over t >= b, for every b on the last axis."""
    return x[..., ::-1].cumsum(axis=-1)[..., ::-1]


def _sums_after(x: np.ndarray) -> np.ndarray:
    """The sum of x_t over t > b."""
    return _sums_to_end(x) - x
