"""The paper's formulas as it prints them. They are only ever compared against."""

import sympy as sp
from sympy import I, Rational, acos, cos, log, pi, sqrt

n, sigma2 = sp.symbols("n sigma2", positive=True)
a, b, c, rho = sp.symbols("a b c rho", real=True)
d0, d1, d2, G, H, W, X = sp.symbols("d0 d1 d2 G H W X", real=True)
u, v, K = sp.symbols("u v K")  # K is the principal cube root of v + sqrt(v**2 + 4u**3)
# Of the series: its ends, mean, sum of squares, and sum of squared innovations.
z1, zn, mean, squares, shocks = sp.symbols("z1 zn mean squares shocks", real=True)
# Of Brownian motion: W(1), and the integrals of W and of W**2.
W1, I1, I2 = sp.symbols("W_1 I_1 I_2", real=True)
A, B, C = sp.symbols("A B C", real=True)

_CUBE_ROOT_2 = 2 ** Rational(1, 3)


def _radical(first: sp.Expr, scale: sp.Expr) -> sp.Expr:
    return (
        first
        + (1 - I * sqrt(3)) * u / (3 * _CUBE_ROOT_2**2 * scale * K)
        - (1 + I * sqrt(3)) * K / (6 * _CUBE_ROOT_2 * scale)
    )


_THETA = acos((9 * d2 * d1 - 27 * d0 - 2 * d2**3) / (2 * (d2**2 - 3 * d1) ** Rational(3, 2)))

# fmt: off
PRINTED: dict[str, sp.Expr] = {
    "likelihood": -n / 2 * log(2 * pi) - n / 2 * log(sigma2) + log(1 - rho**2) / 2
        - (a - 2 * rho * b + rho**2 * c) / (2 * sigma2),
    "cubic": (n - 1) / n * c * rho**3 - (n - 2) / n * b * rho**2 - (c + a / n) * rho + b,
    "trigonometric": 2 * sqrt((d2**2 - 3 * d1) / 9) * cos(_THETA / 3 + 4 * pi / 3) - d2 / 3,
    "d2": -(n - 2) / (n - 1) * b / c,
    "d1": -n / (n - 1) * (1 + a / (n * c)),
    "d0": n / (n - 1) * b / c,
    "radical": _radical((n - 2) * b / (3 * c * (n - 1)), c * (1 - n)),
    "radical u": -b**2 * (n - 2)**2 + 3 * c * (n - 1) * (-a - c * n),
    "radical v": 16*b**3 - 18*a*b*c - 24*b**3*n + 27*a*b*c*n + 9*b*c**2*n + 12*b**3*n**2
        - 9*a*b*c*n**2 - 27*b*c**2*n**2 - 2*b**3*n**3 + 18*b*c**2*n**3,
    "short radical": _radical(-(n - 2) * G / (3 * (1 - n)), 1 - n),
    "short radical u": -(n - 2)**2 * G**2 + 3 * (1 - n) * (H + n),
    "short radical v": 16*G**3 - 18*G*H - 24*G**3*n + 27*G*H*n + 9*G*n + 12*G**3*n**2
        - 9*G*H*n**2 - 27*G*n**2 - 2*G**3*n**3 + 18*G*n**3,
    "expansion": (W - sqrt(W**2 - 4 * W + 2 * X)) / 2,
    "normalized": (C - sqrt(C**2 - 4 * C + 2 * B)) / 2,
    "pivotal": sqrt(A) / 2 * (C - sqrt(C**2 - 4 * C + 2 * B)),
    "A c": I2 - I1**2,
    "B c": (I1**2 + (W1 - I1)**2) / A,
    "C c": ((W1**2 - 1) / 2 - W1 * I1 + I1**2) / A,
    "A n": I2,
    "B n": W1**2 / A,
    "C n": (W1**2 - 1) / (2 * A),
    "c": (squares - zn**2) - z1**2 - (n + 2) * mean**2 + 2 * mean * (z1 + zn),
    "(b - c)/n": (zn**2 / 2 - shocks / 2 - mean * zn + mean * z1 + (z1 - mean)**2) / n,
    "(a - c)/n": ((z1 - mean)**2 + (zn - mean)**2) / n,
}
# fmt: on
