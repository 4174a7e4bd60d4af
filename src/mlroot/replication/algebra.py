"""Derives the cubic, the expansion of its root and the limit laws, from the model alone.

The symbols are those of Zhang, Yu and McLeod (2011), sections 2 and 3; `printed` lists them.
"""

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
)

z_t = sp.Symbol("z_t")
z_lag = sp.Symbol("z_lag")  # z[t-1]


def sum_over_t(term: sp.Expr) -> sp.Expr:
    """The sum over t = 2, ..., n of a quadratic in z[t] and z[t-1], for symbolic n."""
    sum_by_powers = {
        (0, 0): n - 1,
        (1, 0): n * mean - z1,
        (0, 1): n * mean - zn,
        (2, 0): squares - z1**2,
        (0, 2): squares - zn**2,
    }
    # With z[0] = 0, the squared innovations sum to z[1]**2 plus the squared differences,
    # and 2 z[t] z[t-1] = z[t]**2 + z[t-1]**2 - (z[t] - z[t-1])**2.
    squared_differences = shocks - z1**2
    sum_by_powers[1, 1] = (sum_by_powers[2, 0] + sum_by_powers[0, 2] - squared_differences) / 2
    monomials = sp.Poly(term, z_t, z_lag).terms()
    return sp.expand(sum(coefficient * sum_by_powers[powers] for powers, coefficient in monomials))


def sums_about(centre: sp.Expr) -> dict[sp.Symbol, sp.Expr]:
    """The paper's a, b and c for the series x = z - `centre`.

    a = sum of x[t]**2 over t = 1..n,  b = sum of x[t] x[t-1] over 2..n,
    c = sum of x[t]**2 over 2..n-1.
    """
    squares_from_second = sum_over_t((z_t - centre) ** 2)
    return {
        a: squares_from_second + (z1 - centre) ** 2,
        b: sum_over_t((z_t - centre) * (z_lag - centre)),
        c: squares_from_second - (zn - centre) ** 2,
    }


@cache
def likelihood() -> sp.Expr:
    """The exact log-likelihood of a Gaussian AR(1), in terms of a, b and c.

    It is the stationary density of z[1], times that of each z[t] given z[t-1].
    """
    first_value = (1 - rho**2) * z1**2
    later_values = sum_over_t((z_t - rho * z_lag) ** 2)
    definitions = [symbol - value for symbol, value in sums_about(sp.S.Zero).items()]
    _, sum_of_squares = sp.reduced(
        sp.expand(first_value + later_values), definitions, shocks, zn, squares
    )
    constant = -n / 2 * (sp.log(2 * sp.pi) + sp.log(sigma2))
    return constant + sp.log(1 - rho**2) / 2 - sum_of_squares / (2 * sigma2)


@cache
def cubic() -> sp.Expr:
    """The numerator of the score for rho, with the variance concentrated out.

    It is scaled as in the paper, so that it is b at rho = 0.
    """
    (best_variance,) = sp.solve(likelihood().diff(sigma2), sigma2)
    score = likelihood().diff(rho).subs(sigma2, best_variance)
    numerator = sp.numer(sp.cancel(score))
    scaled = sp.expand(numerator * b / numerator.subs(rho, 0))
    return sp.collect(scaled, rho, sp.factor)


@cache
def expansion() -> sp.Expr:
    """k in rho = 1 + k/n + O(1/n**2), where b/c = 1 + W/n and a/c = 1 + X/n.

    The leading order in 1/n is a quadratic in k. The product of its roots is W - X/2,
    which is -n/(2c) times the sum of squared differences. So they are simple and of opposite
    sign, the negative one is the estimate's, and by the implicit function theorem the
    remainder is O(1/n**2).
    """
    k = sp.Symbol("k")
    h = sp.Symbol("h")  # 1/n
    local = cubic().subs({c: 1, b: 1 + W * h, a: 1 + X * h, rho: 1 + k * h}).subs(n, 1 / h)
    _, leading_order = sp.Poly(sp.expand(local), h).terms()[-1]
    roots = sp.solve(leading_order, k)
    # The roots never cross, so any one point tells which is the lower.
    return min(roots, key=lambda root: root.subs({W: 0, X: 1}))


@cache
def limit_laws(trend: str) -> dict[str, sp.Expr]:
    """The functionals A, B and C of Brownian motion, and both statistics in terms of them.

    A, B and C are the limits of c/n**2, X and W (the paper's Lemma 1). The normalized statistic
    is k, and the pivotal one is k sqrt(sum of z[t-1]**2 / n**2) / sigma.
    """
    centre = mean if trend == "c" else sp.S.Zero
    sums = sums_about(centre)
    limit_of_c = _limit(sums[c] / n**2)
    limit_of_lagged_squares = _limit(sum_over_t((z_lag - centre) ** 2) / n**2)
    local_root = 1 + sp.Symbol("k") / n
    residual = z_t - centre - local_root * (z_lag - centre)
    limit_of_variance = _limit(sum_over_t(residual**2) / n)
    lagged_squares = A * sp.cancel(limit_of_lagged_squares / limit_of_c)
    normalized = expansion().subs({W: C, X: B})
    return {
        "A": limit_of_c,
        "B": _limit((sums[a] - sums[c]) / n) / A,
        "C": sp.together(_limit((sums[b] - sums[c]) / n) / A),
        "normalized": normalized,
        "pivotal": sp.sqrt(lagged_squares / limit_of_variance) * normalized,
    }


def _limit(expression: sp.Expr) -> sp.Expr:
    """The limit as n grows, with each sum at the order that Donsker's theorem gives it.

    The innovations have unit variance.
    """
    root_n = sp.Symbol("root_n", positive=True)
    orders = {zn: root_n * W1, mean: root_n * I1, squares: root_n**4 * I2, shocks: root_n**2}
    in_root_n = expression.subs(orders).subs(n, root_n**2)
    return sp.limit(sp.expand(in_root_n), root_n, sp.oo)


def formulas() -> dict[str, sp.Expr]:
    """The derived formulas that the simulation of the limit laws and the article use, by name."""
    derived = {"cubic": cubic(), "expansion": expansion()}
    for trend in ("n", "c"):
        for name, law in limit_laws(trend).items():
            derived[f"{name} {trend}"] = law
    return derived
