"""The dates of one or two breaks, by generalised least squares, in memory linear in the sample.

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
a ramp takes two. So one break takes time in proportion to the sample.

For two breaks W holds the regressors of both, and every pair of dates is tried. That takes time
in proportion to the square of the sample.
"""

import math
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Literal, Self

import numpy as np

from mlroot.sample.trends import orthonormal, partial_out

Shape = Literal["step", "ramp"]
Moments = list[list[np.ndarray]]  # rows of the lower triangle of W'MW, each element for many b

TRIM = 0.15  # the share of the observations at each end in which no break is looked for
_LEAST_TRIMMED = 2  # observations
_BETWEEN = 0.1  # the least share of the observations from one break to the next
_GAINS_AT_A_TIME = 1 << 16  # bounds the memory of the search for two
_LOCAL_TO_UNITY = 15  # c, in rho = 1 - c / T


def dating_root(span: int) -> float:
    """The root rho = 1 - 15 / T at which a test dates its break, for a span of T periods.

    The date with the lowest statistic would not do: under the null it misses a large jump by
    one period, and the jump then passes for a return to the mean.
    """
    return max(1 - _LOCAL_TO_UNITY / span, 0.0)


class BreakRegressors:
    """The products of W that a regression needs, for a break at every observation.

    `fixed` lists the columns of X, each shared or with a column for each series. With rho = 0
    the regression is by ordinary least squares. Results have the b along their last axis.
    """

    def __init__(
        self, dates: np.ndarray, fixed: list[np.ndarray], shapes: tuple[Shape, ...], rho: float = 0
    ) -> None:
        self.shapes = shapes
        self._transform = transform = _PraisWinsten.of(dates, rho)
        self._basis = orthonormal([transform.apply(column) for column in fixed])
        self._with_basis = [self.products(column) for column in self._basis]

    def residuals(self, y: np.ndarray) -> np.ndarray:
        """e = M L y, of shape (nobs, series)."""
        return partial_out(self._transform.apply(y), self._basis)

    def products(self, e: np.ndarray) -> list[np.ndarray]:
        """W'e, with an entry for each shape."""
        return self._transform.break_products(e, self.shapes)

    def moments(self) -> Moments:
        """W'MW = W'W - sum_j (W'q_j)(q_j'W), where the q_j are an orthonormal basis of LX."""

        def element(i: int, j: int) -> np.ndarray:
            explained = sum(products[i] * products[j] for products in self._with_basis)
            return self._transform.break_moment(self.shapes[i], self.shapes[j]) - explained

        return [[element(i, j) for j in range(i + 1)] for i in range(len(self.shapes))]

    def cross_moments(self, early: slice, late: slice) -> list[list[np.ndarray]]:
        """W(late)'M W(early), each element with the shape (early, late). X must be shared.

        From the late break on, the early one's regressor is p_t - q_t s_b: see `after_break`.
        """
        s = self._transform.times[early, None]

        def element(i: int, j: int) -> np.ndarray:
            with_p, with_q = self._with_earlier_break[j]
            explained = sum(q[i][late] * q[j][early, None] for q in self._with_basis)
            return with_p[i][late] - s * with_q[i][late] - explained

        indices = range(len(self.shapes))
        return [[element(i, j) for j in indices] for i in indices]

    @cached_property
    def _with_earlier_break(self) -> list[list[list[np.ndarray]]]:
        """W'p and W'q, for each shape of the earlier break."""
        parts = map(self._transform.after_break, self.shapes)
        return [[self.products(p), self.products(q)] for p, q in parts]


def projections(moments: Moments, products: list[np.ndarray]) -> list[np.ndarray]:
    """C^(-1) W'e, where CC' = W'MW is Cholesky's factorisation. Their squares sum to the gain."""
    factor: Moments = []
    for row in moments:
        below = _forward_substitution(factor, row[:-1])
        diagonal = np.sqrt(row[-1] - sum(element**2 for element in below))
        factor.append([*below, diagonal])
    return _forward_substitution(factor, products)


def best_dates(
    y: np.ndarray,
    dates: np.ndarray,
    fixed: list[np.ndarray],
    shapes: tuple[Shape, ...],
    rho: float,
    count: int = 1,
) -> np.ndarray:
    """The dates of `count` breaks with the largest gain, of shape (count, series).

    `y` has shape (nobs, series), and `fixed` lists the columns of X.
    """
    trim = max(math.ceil(TRIM * len(dates)), _LEAST_TRIMMED)
    candidates = slice(trim, len(dates) - trim + 1)
    regressors = BreakRegressors(dates, fixed, shapes, rho)
    products = regressors.products(regressors.residuals(y))
    search = _best_break if count == 1 else _best_pair
    return dates[search(regressors, products, candidates)]


def _best_break(
    regressors: BreakRegressors, products: list[np.ndarray], candidates: slice
) -> np.ndarray:
    moments = [[element[candidates] for element in row] for row in regressors.moments()]
    gain = _gain(moments, [product[:, candidates] for product in products])
    return candidates.start + gain.argmax(axis=1)[None]


def _best_pair(
    regressors: BreakRegressors, products: list[np.ndarray], candidates: slice
) -> np.ndarray:
    """Take a few early breaks at a time, each with every later one."""
    series, nobs = products[0].shape
    apart = math.ceil(_BETWEEN * nobs)
    moments = regressors.moments()
    positions = np.arange(nobs)
    best_gain = np.full(series, -np.inf)
    best_pair = np.tile([[candidates.start], [candidates.start + apart]], series)

    step = max(_GAINS_AT_A_TIME // (series * nobs), 1)
    early_stop = candidates.stop - apart
    for start in range(candidates.start, early_stop, step):
        early = slice(start, min(start + step, early_stop))
        late = slice(start + apart, candidates.stop)
        gain = _pair_gain(regressors, moments, products, early, late)
        gain[:, positions[late] - positions[early, None] < apart] = -np.inf

        by_pair = gain.reshape(series, -1)
        best = by_pair.argmax(axis=1)
        largest = by_pair[np.arange(series), best]
        row, column = np.unravel_index(best, gain.shape[1:])
        is_better = largest > best_gain
        best_gain = np.where(is_better, largest, best_gain)
        best_pair = np.where(is_better, [early.start + row, late.start + column], best_pair)
    return best_pair


def _pair_gain(
    regressors: BreakRegressors,
    moments: Moments,
    products: list[np.ndarray],
    early: slice,
    late: slice,
) -> np.ndarray:
    """The gain of two breaks, of shape (series, early, late)."""
    early_rows = [[element[early, None] for element in row] for row in moments]
    late_rows = [
        [*cross, *(element[late] for element in row)]
        for cross, row in zip(regressors.cross_moments(early, late), moments, strict=True)
    ]
    early_products = [product[:, early, None] for product in products]
    late_products = [product[:, None, late] for product in products]
    with np.errstate(all="ignore"):  # pairs that are out of order are left out afterwards
        return _gain(early_rows + late_rows, early_products + late_products)


def _gain(moments: Moments, products: list[np.ndarray]) -> np.ndarray:
    return reduce(np.add, map(np.square, projections(moments, products)))


def _forward_substitution(lower: Moments, right: list[np.ndarray]) -> list[np.ndarray]:
    """The x in `lower` x = `right`, for a lower triangular matrix."""
    solution: list[np.ndarray] = []
    for row, rest in zip(lower, right, strict=True):
        for coefficient, known in zip(row[:-1], solution, strict=True):
            rest = rest - coefficient * known
        solution.append(rest * (1 / row[-1]))
    return solution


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

    @property
    def times(self) -> np.ndarray:
        """s_t: the dates counted from the end, which keeps the sums small."""
        return self.dates - self.dates[-1] - 1.0

    def break_products(self, e: np.ndarray, shapes: tuple[Shape, ...]) -> list[np.ndarray]:
        """W'e for each shape, with every b along the last axis.

        W'e = w(b)'v, where v = L'e. For a step that is S_b, the sum of v_t over t >= b. For a
        ramp it is S_b plus the sum of (d_t - d_{t-1}) S_t over t > b.
        """
        v = e.T * self.weight
        v[..., :-1] -= self.decay[1:] * v[..., 1:]
        step = _sums_to_end(v)
        products: dict[Shape, np.ndarray] = {"step": step}
        if "ramp" in shapes:
            ramp = step.copy()
            ramp[..., :-1] += _sums_to_end(step[..., 1:] * np.diff(self.dates))
            products["ramp"] = ramp
        return [products[shape] for shape in shapes]

    def break_moment(self, first: Shape, second: Shape) -> np.ndarray:
        """An element of W'W, for every b.

        At t = b either transformed shape is weight_b. For t > b it is p_t - q_t s_b, where s_b
        is the time of the break, with p and q from `after_break`. So the element is

            weight_b^2 + sum p1 p2 - s_b sum (p1 q2 + q1 p2) + s_b^2 sum q1 q2,

        where the sums run over t > b.
        """
        s = self.times
        p1, q1 = self.after_break(first)
        p2, q2 = self.after_break(second)
        constant = _sums_after(p1 * p2)
        linear = _sums_after(p1 * q2 + q1 * p2)
        quadratic = _sums_after(q1 * q2)
        return self.weight**2 + constant - s * linear + s**2 * quadratic

    def after_break(self, shape: Shape) -> tuple[np.ndarray, np.ndarray]:
        """p and q. A step is 1 there, so p = L1 and q = 0. A ramp is (s_t + 1) - s_b."""
        s = self.times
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
