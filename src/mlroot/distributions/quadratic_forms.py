"""The exact distribution of a quadratic form in a detrended Gaussian AR(1), at any n.

Every form here, and the precision matrix of the series, has the shape

    squares * sum z[t]**2 + changes * sum (z[t] - z[t-1])**2 + a form in z[1] and z[n].

The determinant of such a matrix has a closed form. So has the characteristic function,
which Imhof's integral inverts, at a cost that does not grow with n. docs/method.md has
the derivation.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from mlroot.sample.trends import TERMS, Trend

Start = Literal["stationary", "zero"]

_LARGEST_STEP = 0.02
_PROBES = 2.0 ** np.arange(60, -120, -1)


@dataclass(frozen=True, eq=False)
class Form:
    """`ends` is a 2 by 2 matrix in the coordinates (z[n] + z[1], z[n] - z[1]) / sqrt(2)."""

    squares: float
    changes: float
    ends: np.ndarray

    def minus(self, weight: float, other: "Form") -> "Form":
        return Form(
            self.squares - weight * other.squares,
            self.changes - weight * other.changes,
            self.ends - weight * other.ends,
        )


@dataclass(frozen=True, eq=False)
class Law:
    """The Gaussian law of the least-squares residuals of an AR(1) on its deterministic terms."""

    nobs: int
    terms: int
    precision: Form
    log_determinant: float


def ar1_law(nobs: int, gap: float, trend: Trend, start: Start = "stationary") -> Law:
    """The law at rho = 1 - gap. Without a stationary law, the series starts from zero."""
    rho, terms = 1 - gap, TERMS[trend]
    ends = rho * gap * np.eye(2)
    if start == "stationary" and 0 < gap < 2:
        log_determinant = math.log(gap * (2 - gap))
    else:
        ends, log_determinant = ends + rho**2 / 2 * np.array([[1, -1], [-1, 1]]), 0.0
    # Integrating out the deterministic terms X changes only the form in the two ends.
    lengths = np.array([nobs, _time_squares(nobs)])[:terms]
    x_ends = np.diag([math.sqrt(2), (nobs - 1) / math.sqrt(2)])[:, :terms]
    coupling = rho * np.diag([0, math.sqrt(2)])[:, :terms] + ends @ x_ends
    information = gap**2 * np.diag(lengths) + x_ends.T @ coupling
    ends = ends - coupling @ np.linalg.solve(information, coupling.T)
    log_determinant += np.log(lengths).sum() - np.linalg.slogdet(information)[1]
    return Law(nobs, terms, Form(gap**2, rho, ends), log_determinant)


def probability_negative(form: Form, law: Law) -> float:
    """P(form <= 0) = 1/2 - (1/pi) * integral over s > 0 of Im(phi(s)) / s."""
    with np.errstate(all="ignore"):
        probed = _log_characteristic(_PROBES, form, law)
    # From above: the last probe at which phi is negligible, and the first at which it is near 1.
    reach, scale = max(int(np.argmax(probed.real > -25)) - 1, 0), np.argmax(probed.real > -0.1)
    if abs(probed[scale].imag) > 25:  # zero is over 50 standard deviations from the mean
        return float(probed[scale].imag < 0)
    # The midpoint rule in u, with s = scale * sinh(u), converges geometrically
    # once the steps are fine enough to follow the phase.
    step = min(_LARGEST_STEP, 2 / np.abs(probed[reach : scale + 1].imag).max())
    u = np.arange(step / 2, math.asinh(_PROBES[reach] / _PROBES[scale]), step)
    phi = np.exp(_log_characteristic(_PROBES[scale] * np.sinh(u), form, law))
    return min(max(0.5 - float(step / math.pi * np.sum(phi.imag / np.tanh(u))), 0.0), 1.0)


def _log_characteristic(s: np.ndarray, form: Form, law: Law) -> np.ndarray:
    """log phi(s) = (log det(P) - log det(P - 2is A)) / 2, on the space of the residuals."""
    n, precision = float(law.nobs), law.precision
    x = precision.squares - 2j * s * form.squares
    y = precision.changes - 2j * s * form.changes
    ends = precision.ends[..., None] - 2j * s * form.ends[..., None]
    # K = x I + y (changes) has the eigenvalues x + 4y sin(pi k / 2n)**2, from x to x + 4y.
    # Both have real parts of at least zero, so principal roots and logarithms are continuous.
    low, high = np.sqrt(x), np.sqrt(x + 4 * y)
    decay = np.expm1(-2 * n * np.arctanh(low / high))  # ((high - low)/(high + low))**n - 1
    log_det = 2 * n * np.log((low + high) / 2) + np.log(-decay * (2 + decay) / (low * high))
    f0, f1, f2 = _fraction_tails(low / high, -decay / (2 + decay), n)
    # The inverse of K in the two end coordinates, once the deterministic terms are projected out.
    even, odd = (n - 1) / n * ((n + 1) / f1 - 1) / (2 * y), (n / f0 - 1) / (2 * y)
    if law.terms == 0:
        even += 2 / (n * x)
        log_det += np.log(x)
    if law.terms == 2:
        along_time, divisor = (n * n - 4) / f2 + n * n + 2, high**2 * f0 * f1
        odd -= 72 * _time_squares(law.nobs) / (along_time * divisor)
        log_det += np.log(along_time / divisor)
    pivot = 1 + even * ends[0, 0]
    log_det += np.log(pivot) + np.log(1 + odd * (ends[1, 1] - ends[0, 1] ** 2 * even / pivot))
    return (law.log_determinant - log_det) / 2


def _fraction_tails(ratio: np.ndarray, tanh: np.ndarray, n: float) -> list[np.ndarray]:
    """F0, F1 and F2 in Euler's continued fraction for tanh = tanh(n arctanh(ratio)).

    tanh = n ratio / F0, and F[k-1] = 2k - 1 + (n**2 - k**2) ratio**2 / F[k]. Going down
    from F0 cancels digits when n ratio is small, and there the fraction converges fast.
    """
    square, small = ratio**2, np.abs(n * ratio) < 1
    down, up = [n * ratio / tanh], [np.full(small.sum(), 21.0)]
    for k in range(10, 0, -1):
        up.insert(0, 2 * k - 1 + (n * n - k * k) * square[small] / up[0])
    with np.errstate(all="ignore"):
        for k in (1, 2):
            down.append((n * n - k * k) * square / (down[-1] - (2 * k - 1)))
    for tail, exact in zip(down, up, strict=False):
        tail[small] = exact
    return down


def _time_squares(nobs: int) -> float:
    return nobs * (float(nobs) ** 2 - 1) / 12
