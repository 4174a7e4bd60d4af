"""Checks each printed formula against what `algebra` derives. To add one, extend `PROOFS`."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

import sympy as sp
from sympy.calculus.util import function_range
from sympy.simplify.fu import TR8

from mlroot.replication import algebra
from mlroot.replication.algebra import sum_over_t, sums_about, z_lag, z_t
from mlroot.replication.printed import G, H, K, a, b, c, d0, d1, d2, mean, n, rho, u

Printed = Mapping[str, sp.Expr]

# A cubic with three real roots has them at its inflection point plus a multiple of
# m cos(angle + 2 pi j / 3), for j = 0, 1, 2.
_m = sp.Symbol("m", positive=True)
_angle = sp.Symbol("angle", real=True)


class Proof(NamedTuple):
    """What is shown, and a function of the printed formulas that says whether it holds."""

    statement: str
    holds: Callable[[Printed], bool]


def _same(left: sp.Expr, right: sp.Expr) -> bool:
    return sp.cancel(sp.expand(left - right)) == 0


def _equals_derived(name: str, derive: Callable[[], sp.Expr], printed: Printed) -> bool:
    return _same(printed[name], derive())


def _brackets_one_root(printed: Printed) -> bool:
    """Whether n g(r) = -r sum (z[t] - r z[t-1])**2 at r = -1 and r = 1, for the cubic g.

    Then g(-1) > 0 > g(1), and as g rises at both ends, just its middle root lies between.
    """
    cubic = n * printed["cubic"].subs(sums_about(sp.S.Zero))
    return all(_same(cubic.subs(rho, r), -r * sum_over_t((z_t - r * z_lag) ** 2)) for r in (-1, 1))


def _is_middle_root(cosine: sp.Expr, largest_angle: sp.Expr) -> bool:
    """Whether this cosine stays within [-1/2, 1/2], as only that of the middle root does."""
    cosine = sp.expand(cosine)
    if cosine.free_symbols != {_angle} or cosine.has(sp.I):
        return False
    values = function_range(sp.trigsimp(cosine), _angle, sp.Interval(0, largest_angle))
    return bool(values.is_subset(sp.Interval(-sp.S.Half, sp.S.Half)))


def _trigonometric(printed: Printed) -> bool:
    """Whether the paper's trigonometric formula is the middle root of the cubic."""
    monic = rho**3 + d2 * rho**2 + d1 * rho + d0
    coefficients = {symbol: printed[symbol.name] for symbol in (d0, d1, d2)}
    if not _same(monic.subs(coefficients), algebra.cubic() * n / (c * (n - 1))):
        return False

    with_m = {d1: (d2**2 - _m**2) / 3}  # m**2 = d2**2 - 3 d1 clears the square roots
    root = printed["trigonometric"].subs(with_m)
    if len(root.atoms(sp.acos)) != 1:
        return False
    (theta,) = root.atoms(sp.acos)
    root = root.subs(theta, _angle)
    (cosine,) = root.atoms(sp.cos, sp.sin)

    # With t for the cosine in the root, the triple-angle formula makes 4 t**3 - 3 t known.
    t = sp.Symbol("t")
    triple_angle = 4 * t**3 - 3 * t - TR8(4 * cosine**3 - 3 * cosine).subs(_angle, theta)
    cubic_at_root = monic.subs(with_m).subs(rho, root.subs(cosine, t))
    if not _same(sp.rem(sp.expand(cubic_at_root), triple_angle, t), 0):
        return False
    return _is_middle_root((root + d2 / 3) * 3 / (2 * _m), largest_angle=sp.pi)


def _radical(name: str, sums: dict[sp.Symbol, sp.Expr], printed: Printed) -> bool:
    """Whether a formula in radicals is the middle root of the cubic, with `sums` for a, b and c.

    K is a cube root of v + sqrt(v**2 + 4 u**3), so K**6 - 2 v K**3 - 4 u**3 = 0. The formula is
    a root if K**3 times the cubic there is a multiple of that polynomial.
    """
    cubic = algebra.cubic().subs(sums)
    (inflection,) = sp.solve(cubic.diff(rho, 2), rho)
    scale = 3 * (n - 1) * c.subs(sums)
    y = sp.Symbol("y")  # scale (rho - inflection), in which the cubic has no square
    depressed = sp.Poly(sp.cancel(cubic.subs(rho, inflection + y / scale)), y).monic()
    root = sp.expand(sp.cancel((printed[name] - inflection) * scale))
    if root.free_symbols != {K, u}:
        return False

    cubic_at_root = sp.Poly(sp.expand(depressed.as_expr().subs(y, root) * K**3), K)
    vanishing = K**6 - 2 * printed[f"{name} v"] * K**3 - 4 * u**3
    remainder = sp.Poly(cubic_at_root.as_expr() - cubic_at_root.LC() * vanishing, K)
    for coefficient in remainder.coeffs():
        if not _same(coefficient.subs(u, printed[f"{name} u"]), 0):
            return False

    # With three real roots, u = -m**2 and K**3 = 2 m**3 exp(3i angle) in the upper half plane.
    polar = 2 ** sp.Rational(1, 3) * _m * sp.exp(sp.I * _angle)
    cosine = root.subs({K: polar, u: -(_m**2)}) / (2 * _m)
    return _is_middle_root(sp.expand(cosine).rewrite(sp.cos), largest_angle=sp.pi / 3)


def _theorem(statistic: str, trend: str, printed: Printed) -> bool:
    """Whether the printed limit law, and the functionals in it, are the derived ones."""
    derived = algebra.limit_laws(trend)
    for functional in ("A", "B", "C"):
        if not _same(printed[f"{functional} {trend}"], derived[functional]):
            return False
    return _same(printed[statistic], derived[statistic])


def _identity(left_side: str, printed: Printed) -> bool:
    """Whether an identity of the appendix holds. It is filed under its left side."""
    left = sp.sympify(left_side, {symbol.name: symbol for symbol in (a, b, c, n)})
    return _same(left.subs(sums_about(mean)), printed[left_side])


PROOFS = {
    "likelihood": Proof(
        "The log-likelihood follows from the model",
        partial(_equals_derived, "likelihood", algebra.likelihood),
    ),
    "cubic": Proof(
        "Its score vanishes at the roots of the cubic",
        partial(_equals_derived, "cubic", algebra.cubic),
    ),
    "unique-root": Proof(
        "The middle root of the cubic, and no other, lies in (-1, 1)", _brackets_one_root
    ),
    "trigonometric-root": Proof("The trigonometric formula is that root", _trigonometric),
    "radical-root": Proof(
        "The radical in a, b and c is that root", partial(_radical, "radical", {})
    ),
    "short-radical-root": Proof(
        "The radical in G and H is that root",
        partial(_radical, "short radical", {a: H, b: G, c: sp.S.One}),
    ),
    "expansion": Proof(
        "The expansion of the root in 1/n", partial(_equals_derived, "expansion", algebra.expansion)
    ),
    "theorem-1-normalized": Proof(
        "Theorem 1, normalized statistic", partial(_theorem, "normalized", "c")
    ),
    "theorem-1-pivotal": Proof("Theorem 1, pivotal statistic", partial(_theorem, "pivotal", "c")),
    "theorem-2-normalized": Proof(
        "Theorem 2, normalized statistic", partial(_theorem, "normalized", "n")
    ),
    "theorem-2-pivotal": Proof("Theorem 2, pivotal statistic", partial(_theorem, "pivotal", "n")),
    "identity-1": Proof("The appendix's identity for c", partial(_identity, "c")),
    "identity-2": Proof("The appendix's identity for b - c", partial(_identity, "(b - c)/n")),
    "identity-3": Proof("The appendix's identity for a - c", partial(_identity, "(a - c)/n")),
}
