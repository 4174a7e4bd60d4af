"""The characteristic function of a quadratic form, at a cost that does not grow with n.

For residuals with the precision P, the form A has

    phi(s) = sqrt(det P / det(P - 2isA)),    P - 2isA = K + U E U',    K = x I + y D.

D is the matrix of sum (z[t] - z[t-1])**2, and U picks the even and the odd part of the two
ends. These are steps 3 to 6 of docs/exact.md, whose symbols the code follows. All arrays
are complex, with an entry for each s.
"""

from typing import NamedTuple

import numpy as np

from mlroot.distributions.quadratic_forms import QuadraticForm, ResidualLaw, time_squares
from mlroot.sample.trends import Trend

_FRACTION_DEPTH = 10  # gives all digits where |n q| < 1


class _BandedPart(NamedTuple):
    """What is needed of K on the space of the residuals."""

    log_determinant: np.ndarray
    g_even: np.ndarray  # the diagonal of G = U' K^(-1) U; the rest is zero by symmetry
    g_odd: np.ndarray


class _FractionTails(NamedTuple):
    f0: np.ndarray
    f1: np.ndarray
    f2: np.ndarray


def log_characteristic(s: np.ndarray, form: QuadraticForm, law: ResidualLaw) -> np.ndarray:
    """Return log phi(s) = (log det P - log det(P - 2isA)) / 2.

    By the matrix determinant lemma, det(K + U E U') = det K det(I + G E).
    """
    x = law.precision.squares - 2j * s * form.squares
    y = law.precision.differences - 2j * s * form.differences
    e = law.precision.ends[..., None] - 2j * s * form.ends[..., None]
    banded = _banded_part(x, y, law.nobs, law.trend)

    # One logarithm for each pivot of I + G E keeps the phase continuous in s.
    even_pivot = 1 + banded.g_even * e[0, 0]
    odd_pivot = 1 + banded.g_odd * (e[1, 1] - e[0, 1] ** 2 * banded.g_even / even_pivot)
    log_determinant = banded.log_determinant + (np.log(even_pivot) + np.log(odd_pivot))
    return (law.log_determinant - log_determinant) / 2


def _banded_part(x: np.ndarray, y: np.ndarray, nobs: int, trend: Trend) -> _BandedPart:
    """Return log det K and G, once the deterministic terms are projected out.

    With low = sqrt(x), high = sqrt(x + 4y) and lambda = (high - low) / (high + low),
    a demeaned series has

        det K  = ((low + high) / 2)**(2n) (1 - lambda**(2n)) / (low high),
        g_even = (n - 1) / n ((n + 1) / F1 - 1) / (2y),
        g_odd  = (n / F0 - 1) / (2y).

    The constant is even and centred time is odd, so each alters one entry of G.
    """
    n = float(nobs)
    # The eigenvalues of K run from x to x + 4y. Neither has a negative real part, so the
    # principal roots and logarithms are continuous in s.
    low = np.sqrt(x)
    high = np.sqrt(x + 4 * y)
    q = low / high
    power_less_one = np.expm1(-2 * n * np.arctanh(q))  # lambda**n - 1
    one_less_square = -power_less_one * (2 + power_less_one)  # 1 - lambda**(2n)
    tanh = -power_less_one / (2 + power_less_one)  # T = tanh(n arctanh q)
    f0, f1, f2 = _fraction_tails(q, tanh, n)

    log_determinant = 2 * n * np.log((low + high) / 2) + np.log(one_less_square / (low * high))
    g_even = (n - 1) / n * ((n + 1) / f1 - 1) / (2 * y)
    g_odd = (n / f0 - 1) / (2 * y)
    if trend == "n":  # put back the constant, an eigenvector of K with the eigenvalue x
        log_determinant += np.log(x)
        g_even += 2 / (n * x)
    if trend == "ct":  # take out centred time tau, for which tau' K^(-1) tau = S H / W
        h = (n * n - 4) / f2 + n * n + 2
        w = high**2 * f0 * f1
        log_determinant += np.log(h / w)
        g_odd -= 72 * time_squares(nobs) / (h * w)
    return _BandedPart(log_determinant, g_even, g_odd)


def _fraction_tails(q: np.ndarray, tanh: np.ndarray, n: float) -> _FractionTails:
    """Return the first tails of Euler's continued fraction for T = tanh(n arctanh q).

        T = n q / F0,    F[k-1] = 2k - 1 + (n**2 - k**2) q**2 / F[k].

    Solving for F1 and F2 from T cancels digits where |n q| is small. There the fraction
    converges fast, and is summed from the bottom up instead.
    """
    q_squared = q**2
    with np.errstate(all="ignore"):  # the entries that divide by zero are replaced below
        f0 = n * q / tanh
        f1 = (n * n - 1) * q_squared / (f0 - 1)
        f2 = (n * n - 4) * q_squared / (f1 - 3)
    tails = _FractionTails(f0, f1, f2)

    small = np.abs(n * q) < 1
    small_squared = q_squared[small]
    tail = np.full(len(small_squared), 2.0 * _FRACTION_DEPTH + 1)
    for k in range(_FRACTION_DEPTH, 0, -1):
        tail = 2 * k - 1 + (n * n - k * k) * small_squared / tail  # now F[k-1]
        if k <= len(tails):
            tails[k - 1][small] = tail
    return tails
