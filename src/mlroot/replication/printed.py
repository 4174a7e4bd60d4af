"""The paper's formulas as it prints them, in its symbols. They are only ever compared against.

`algebra.py` and `proofs.py` derive each one afresh.
"""

import sympy as sp
from sympy import I, Rational, acos, cos, log, pi, sqrt

# The likelihood of a series z[1], ..., z[n] depends on it through three sums:
# a = sum of z[t]**2, b = sum of z[t] z[t-1], and c = a - z[1]**2 - z[n]**2.
n, sigma2 = sp.symbols("n sigma2", positive=True)
a, b, c, rho = sp.symbols("a b c rho", real=True)

# The cubic for the estimate, made monic: rho**3 + d2 rho**2 + d1 rho + d0.
d0, d1, d2 = sp.symbols("d0 d1 d2", real=True)
# Its root by radicals. K is the principal cube root of v + sqrt(v**2 + 4 u**3).
u, v, K = sp.symbols("u v K")
# The short form of that root has G = b/c and H = a/c. Its expansion near a unit root has
# W = n (G - 1) and X = n (H - 1).
G, H, W, X = sp.symbols("G H W X", real=True)

# Of the series: its ends, mean, sum of squares, and sum of squared innovations.
z1, zn, mean, squares, shocks = sp.symbols("z1 zn mean squares shocks", real=True)
# Of Brownian motion: W(1), and the integrals of W and of W**2.
W1, I1, I2 = sp.symbols("W_1 I_1 I_2", real=True)
# The limit laws are written in three functions of those.
A, B, C = sp.symbols("A B C", real=True)

_CUBE_ROOT_2 = 2 ** Rational(1, 3)


def _radical(first: sp.Expr, scale: sp.Expr) -> sp.Expr:
    """Return Cardano's root as the paper prints it twice, with another first term and scale."""
    return (
        first
        + (1 - I * sqrt(3)) * u / (3 * _CUBE_ROOT_2**2 * scale * K)
        - (1 + I * sqrt(3)) * K / (6 * _CUBE_ROOT_2 * scale)
    )


_THETA = acos((9 * d2 * d1 - 27 * d0 - 2 * d2**3) / (2 * (d2**2 - 3 * d1) ** Rational(3, 2)))

# fmt: off
PRINTED: dict[str, sp.Expr] = {
    # The exact log-likelihood, and the cubic that its maximum solves.
    "likelihood": -n / 2 * log(2 * pi) - n / 2 * log(sigma2) + log(1 - rho**2) / 2
        - (a - 2 * rho * b + rho**2 * c) / (2 * sigma2),
    "cubic": (n - 1) / n * c * rho**3 - (n - 2) / n * b * rho**2 - (c + a / n) * rho + b,
    # The root in trigonometric form.
    "trigonometric": 2 * sqrt((d2**2 - 3 * d1) / 9) * cos(_THETA / 3 + 4 * pi / 3) - d2 / 3,
    "d2": -(n - 2) / (n - 1) * b / c,
    "d1": -n / (n - 1) * (1 + a / (n * c)),
    "d0": n / (n - 1) * b / c,
    # The root by radicals, in a, b and c.
    "radical": _radical((n - 2) * b / (3 * c * (n - 1)), c * (1 - n)),
    "radical u": -b**2 * (n - 2)**2 + 3 * c * (n - 1) * (-a - c * n),
    "radical v": 16*b**3 - 18*a*b*c - 24*b**3*n + 27*a*b*c*n + 9*b*c**2*n + 12*b**3*n**2
        - 9*a*b*c*n**2 - 27*b*c**2*n**2 - 2*b**3*n**3 + 18*b*c**2*n**3,
    # The same in G and H.
    "short radical": _radical(-(n - 2) * G / (3 * (1 - n)), 1 - n),
    "short radical u": -(n - 2)**2 * G**2 + 3 * (1 - n) * (H + n),
    "short radical v": 16*G**3 - 18*G*H - 24*G**3*n + 27*G*H*n + 9*G*n + 12*G**3*n**2
        - 9*G*H*n**2 - 27*G*n**2 - 2*G**3*n**3 + 18*G*n**3,
    # The limit of n (rho - 1), and the limit laws of the two statistics.
    "expansion": (W - sqrt(W**2 - 4 * W + 2 * X)) / 2,
    "normalized": (C - sqrt(C**2 - 4 * C + 2 * B)) / 2,
    "pivotal": sqrt(A) / 2 * (C - sqrt(C**2 - 4 * C + 2 * B)),
    # A, B and C for a series less its mean ("c"), and for one with a known mean ("n").
    "A c": I2 - I1**2,
    "B c": (I1**2 + (W1 - I1)**2) / A,
    "C c": ((W1**2 - 1) / 2 - W1 * I1 + I1**2) / A,
    "A n": I2,
    "B n": W1**2 / A,
    "C n": (W1**2 - 1) / (2 * A),
    # The appendix's identities for a series less its mean.
    "c": (squares - zn**2) - z1**2 - (n + 2) * mean**2 + 2 * mean * (z1 + zn),
    "(b - c)/n": (zn**2 / 2 - shocks / 2 - mean * zn + mean * z1 + (z1 - mean)**2) / n,
    "(a - c)/n": ((z1 - mean)**2 + (zn - mean)**2) / n,
}
# fmt: on
