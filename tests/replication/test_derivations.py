"""The computer algebra: each check holds, and fails when a sign or a term is changed."""

import numpy as np
import pytest
import sympy as sp

import mlroot
from mlroot.replication import algebra, printed
from mlroot.replication.printed import PRINTED
from mlroot.replication.proofs import PROOFS


class Watched(dict):
    """Notes which formulas a check reads."""

    def __getitem__(self, name):
        self.__dict__.setdefault("read", set()).add(name)
        return super().__getitem__(name)


def mutations(formula):
    """The formula negated, and with a term of its outermost and innermost sums flipped or cut."""
    yield -formula
    sums = [node for node in sp.preorder_traversal(formula) if node.is_Add]
    for node in dict.fromkeys(sums[:1] + sums[-1:]):
        for factor in (1, 2):
            yield formula.xreplace({node: node - factor * node.args[-1]})


@pytest.mark.parametrize("name", PROOFS)
def test_check_holds_and_fails_for_a_changed_formula(name):
    proof = PROOFS[name].holds
    watched = Watched(PRINTED)
    assert proof(watched)
    for formula in watched.read:
        for changed in mutations(PRINTED[formula]):
            assert not proof({**PRINTED, formula: changed}), (formula, changed)


def test_a_formula_for_another_root_of_the_cubic_fails():
    (cosine,) = PRINTED["trigonometric"].atoms(sp.cos)
    (theta,) = cosine.atoms(sp.acos)
    largest = PRINTED["trigonometric"].subs(cosine, -sp.cos(theta / 3))
    assert not PROOFS["trigonometric-root"].holds({**PRINTED, "trigonometric": largest})
    conjugated = PRINTED["radical"].subs(sp.I, -sp.I)
    assert not PROOFS["radical-root"].holds({**PRINTED, "radical": conjugated})


def test_printed_radical_and_derived_expansion_give_the_estimate():
    y = np.random.default_rng(0).standard_normal(20_000).cumsum()
    n, (rho,) = len(y), mlroot.fit_ar(y, trend="n").coefficients
    a, b, c = (sp.Rational(x) for x in (y @ y, y[1:] @ y[:-1], y[1:-1] @ y[1:-1]))
    sums = {printed.a: a, printed.b: b, printed.c: c, printed.n: n}
    u, v = (PRINTED[f"radical {name}"].subs(sums).evalf(60) for name in "uv")
    root = (v + sp.sqrt(v**2 + 4 * u**3)) ** sp.Rational(1, 3)
    radical = PRINTED["radical"].subs({**sums, printed.u: u, printed.K: root}).evalf(40)
    assert complex(radical) == pytest.approx(rho, abs=1e-10)
    k = algebra.expansion().subs({printed.W: n * (b / c - 1), printed.X: n * (a / c - 1)})
    assert 1 + float(k) / n == pytest.approx(rho, abs=100 / n**2)
