"""Checks each printed formula against what `algebra` derives. To add one, extend `PROOFS`."""

from collections.abc import Callable, Mapping
from functools import partial

import sympy as sp
from sympy.calculus.util import function_range
from sympy.simplify.fu import TR8

from mlroot.replication import algebra
from mlroot.replication.algebra import before, now, sums_about, total
from mlroot.replication.printed import G, H, K, a, b, c, d0, d1, d2, mean, n, rho, u

Printed = Mapping[str, sp.Expr]
_m, _angle = sp.Symbol("m", positive=True), sp.Symbol("angle", real=True)


def _same(left: sp.Expr, right: sp.Expr) -> bool:
    return sp.cancel(sp.expand(left - right)) == 0


def _brackets_one_root(printed: Printed) -> bool:
    """At -1 and 1 the cubic is plus and minus a sum of squares, so its middle root is between."""
    cubic = n * printed["cubic"].subs(sums_about(sp.S.Zero))
    return all(_same(cubic.subs(rho, r), -r * total((now - r * before) ** 2)) for r in (-1, 1))


def _is_middle_root(cosine: sp.Expr, widest: sp.Expr) -> bool:
    """The roots are inflection + 2 radius cosine, and the middle one has |cosine| <= 1/2."""
    cosine = sp.expand(cosine)
    if cosine.free_symbols != {_angle} or cosine.has(sp.I):
        return False
    values = function_range(sp.trigsimp(cosine), _angle, sp.Interval(0, widest))
    return bool(values.is_subset(sp.Interval(-sp.S.Half, sp.S.Half)))


def _trigonometric(printed: Printed) -> bool:
    monic = rho**3 + d2 * rho**2 + d1 * rho + d0
    named = monic.subs({d: printed[d.name] for d in (d0, d1, d2)})
    root = printed["trigonometric"].subs(d1, (d2**2 - _m**2) / 3)
    if len(root.atoms(sp.acos)) != 1:
        return False
    (theta,) = root.atoms(sp.acos)
    root = root.subs(theta, _angle)
    (cosine,) = root.atoms(sp.cos, sp.sin)
    # The triple-angle formula ties the cosine in the root to cos(theta).
    t = sp.Symbol("t")
    tripled = TR8(4 * cosine**3 - 3 * cosine).subs(_angle, theta)
    value = monic.subs(d1, (d2**2 - _m**2) / 3).subs(rho, root.subs(cosine, t))
    return (
        _same(named, algebra.cubic() * n / (c * (n - 1)))
        and _same(sp.rem(sp.expand(value), 4 * t**3 - 3 * t - tripled, t), 0)
        and _is_middle_root((root + d2 / 3) * 3 / (2 * _m), sp.pi)
    )


def _radical(name: str, sums: dict[sp.Symbol, sp.Expr], printed: Printed) -> bool:
    """K**3 solves K**6 - 2v K**3 - 4u**3 = 0, so the cubic must be a multiple of that."""
    cubic, scale, y = algebra.cubic().subs(sums), 3 * (n - 1) * c.subs(sums), sp.Symbol("y")
    (inflection,) = sp.solve(cubic.diff(rho, 2), rho)
    depressed = sp.Poly(sp.cancel(cubic.subs(rho, inflection + y / scale)), y).monic()
    root = sp.expand(sp.cancel((printed[name] - inflection) * scale))
    if root.free_symbols != {K, u}:
        return False
    value = sp.Poly(sp.expand(depressed.as_expr().subs(y, root) * K**3), K)
    multiple = value.LC() * (K**6 - 2 * printed[f"{name} v"] * K**3 - 4 * u**3)
    difference = sp.Poly(value.as_expr() - multiple, K).coeffs()
    if not all(_same(each.subs(u, printed[f"{name} u"]), 0) for each in difference):
        return False
    # With three real roots, u = -m**2 and K**3 = 2 m**3 exp(3i angle) in the upper half plane.
    polar = 2 ** sp.Rational(1, 3) * _m * sp.exp(sp.I * _angle)
    cosine = root.subs({K: polar, u: -(_m**2)}) / (2 * _m)
    return _is_middle_root(sp.expand(cosine).rewrite(sp.cos), sp.pi / 3)


def _theorem(statistic: str, trend: str, printed: Printed) -> bool:
    derived = algebra.limit_laws(trend)
    functionals = all(_same(printed[f"{name} {trend}"], derived[name]) for name in "ABC")
    return functionals and _same(printed[statistic], derived[statistic])


def _identity(name: str, printed: Printed) -> bool:
    left = sp.sympify(name, {symbol.name: symbol for symbol in (a, b, c, n)})
    return _same(left.subs(sums_about(mean)), printed[name])


# fmt: off
PROOFS: dict[str, tuple[str, Callable[[Printed], bool]]] = {
    "likelihood": ("The log-likelihood follows from the model",
        lambda printed: _same(printed["likelihood"], algebra.likelihood())),
    "cubic": ("Its score vanishes at the roots of the cubic",
        lambda printed: _same(printed["cubic"], algebra.cubic())),
    "unique-root": ("The middle root of the cubic, and no other, lies in (-1, 1)",
        _brackets_one_root),
    "trigonometric-root": ("The trigonometric formula is that root", _trigonometric),
    "radical-root": ("The radical in a, b and c is that root", partial(_radical, "radical", {})),
    "short-radical-root": ("The radical in G and H is that root",
        partial(_radical, "short radical", {a: H, b: G, c: sp.S.One})),
    "expansion": ("The expansion of the root in 1/n",
        lambda printed: _same(printed["expansion"], algebra.expansion())),
    "theorem-1-normalized": ("Theorem 1, normalized statistic",
        partial(_theorem, "normalized", "c")),
    "theorem-1-pivotal": ("Theorem 1, pivotal statistic",
        partial(_theorem, "pivotal", "c")),
    "theorem-2-normalized": ("Theorem 2, normalized statistic",
        partial(_theorem, "normalized", "n")),
    "theorem-2-pivotal": ("Theorem 2, pivotal statistic",
        partial(_theorem, "pivotal", "n")),
    "identity-1": ("The appendix's identity for c", partial(_identity, "c")),
    "identity-2": ("The appendix's identity for b - c", partial(_identity, "(b - c)/n")),
    "identity-3": ("The appendix's identity for a - c", partial(_identity, "(a - c)/n")),
}
# fmt: on
