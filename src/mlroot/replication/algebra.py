"""Derives the cubic, the expansion of its root and the limit laws, from the model alone."""

from functools import cache

import sympy as sp

from mlroot.replication.printed import (
    I1,
    I2,
    W1,
    A,
    B,
    C,
    W,
    X,
    a,
    b,
    c,
    mean,
    n,
    rho,
    shocks,
    sigma2,
    squares,
    z1,
    zn,
)  # fmt: skip

now, before = sp.symbols("now before")  # z[t] and z[t-1]


def total(term: sp.Expr) -> sp.Expr:
    """The sum over t = 2, ..., n of a quadratic in z[t] and z[t-1], for symbolic n."""
    sums = {
        (0, 0): n - 1,
        (1, 0): n * mean - z1,
        (0, 1): n * mean - zn,
        (2, 0): squares - z1**2,
        (0, 2): squares - zn**2,
    }
    # With z[0] = 0, the squared innovations sum to z[1]**2 plus the squared changes.
    sums[1, 1] = (sums[2, 0] + sums[0, 2] - (shocks - z1**2)) / 2
    return sp.expand(sum(k * sums[powers] for powers, k in sp.Poly(term, now, before).terms()))


def sums_about(centre: sp.Expr) -> dict[sp.Symbol, sp.Expr]:
    """The paper's a, b and c for the series less `centre`."""
    later = total((now - centre) ** 2)
    return {
        a: later + (z1 - centre) ** 2,
        b: total((now - centre) * (before - centre)),
        c: later - (zn - centre) ** 2,
    }


@cache
def likelihood() -> sp.Expr:
    """The stationary density of z[1], times those of each z[t] given z[t-1]."""
    exponent = sp.expand((1 - rho**2) * z1**2 + total((now - rho * before) ** 2))
    definitions = [symbol - value for symbol, value in sums_about(sp.S.Zero).items()]
    exponent = sp.reduced(exponent, definitions, shocks, zn, squares)[1]  # in terms of a, b and c
    constant = -n / 2 * (sp.log(2 * sp.pi) + sp.log(sigma2))
    return constant + sp.log(1 - rho**2) / 2 - exponent / (2 * sigma2)


@cache
def cubic() -> sp.Expr:
    """The numerator of the score for rho, with the variance at its maximum. It is b at 0."""
    (variance,) = sp.solve(likelihood().diff(sigma2), sigma2)
    numerator = sp.numer(sp.cancel(likelihood().diff(rho).subs(sigma2, variance)))
    scaled = sp.expand(numerator * b / numerator.subs(rho, 0))
    return sp.collect(scaled, rho, sp.factor)


@cache
def expansion() -> sp.Expr:
    """k in rho = 1 + k/n + O(1/n**2), where b/c = 1 + W/n and a/c = 1 + X/n.

    The leading order in 1/n is a quadratic in k. The product of its roots is W - X/2,
    which is -n/(2c) times the sum of squared changes. So they are simple and of opposite
    sign, the negative one is the estimate's, and by the implicit function theorem the
    remainder is O(1/n**2).
    """
    k, x = sp.symbols("k x")
    scaled = cubic().subs({c: 1, b: 1 + W * x, a: 1 + X * x, rho: 1 + k * x}).subs(n, 1 / x)
    leading = sp.Poly(sp.expand(scaled), x).terms()[-1][1]
    first, second = sp.solve(leading, k)
    return first if (second - first).subs({W: 0, X: 1}) > 0 else second


@cache
def limit_laws(trend: str) -> dict[str, sp.Expr]:
    """The functionals A, B and C of Brownian motion, and both statistics in terms of them."""
    centre, k = (mean if trend == "c" else sp.S.Zero), sp.Symbol("k")
    sums = sums_about(centre)
    area = _limit(sums[c] / n**2)
    lagged = _limit(total((before - centre) ** 2) / n**2)
    variance = _limit(total((now - centre - (1 + k / n) * (before - centre)) ** 2) / n)
    normalized = expansion().subs({W: C, X: B})
    return {
        "A": area,
        "B": _limit((sums[a] - sums[c]) / n) / A,
        "C": sp.together(_limit((sums[b] - sums[c]) / n) / A),
        "normalized": normalized,
        "pivotal": sp.sqrt(A * sp.cancel(lagged / area) / variance) * normalized,
    }


def _limit(expression: sp.Expr) -> sp.Expr:
    """As n grows, with each sum at the order that Donsker's theorem gives it for unit variance."""
    root = sp.Symbol("root", positive=True)
    orders = {zn: root * W1, mean: root * I1, squares: root**4 * I2, shocks: root**2}
    return sp.limit(sp.expand(expression.subs(orders).subs(n, root**2)), root, sp.oo)


def formulas() -> dict[str, sp.Expr]:
    """What the simulation of the limit laws and the typeset paper use."""
    laws = {f"{name} {trend}": law for trend in "nc" for name, law in limit_laws(trend).items()}
    return {"cubic": cubic(), "expansion": expansion(), **laws}
