"""The maximum of the AR(p) likelihood over one partial autocorrelation. See `likelihood`.

beta is linear in kappa_j, so S is a quadratic a - 2 b kappa_j + c kappa_j**2. As a function
of kappa_j alone, L is therefore the AR(1) likelihood with 1 - kappa_j**2 raised to the power
j, and the paper's cubic gives its maximum.
"""

import numpy as np

from mlroot.estimation import ar1
from mlroot.estimation.kernels.compiled import inlined_kernel, kernel
from mlroot.estimation.kernels.levinson import step_up

_BISECTIONS = 52  # one for each bit of a float


@kernel
def add_lags(products: np.ndarray, nobs: int) -> np.ndarray:
    """The `polynomials` of a model that is built up one lag at a time (Kay, 1983).

    Each new lag gets the best partial autocorrelation given the earlier ones. The model is
    stationary, and usually close to the maximum.
    """
    polynomials = np.zeros_like(products)
    polynomials[0, 0] = 1.0
    beta_plus = np.empty(len(products))
    beta_minus = np.empty(len(products))
    for j in range(1, len(products)):
        _maximise_over(j, j, products, polynomials, nobs, beta_plus, beta_minus)
    return polynomials


@kernel
def sweep(products: np.ndarray, polynomials: np.ndarray, nobs: int) -> None:
    """Maximise over kappa_1, ..., kappa_p in turn."""
    order = len(products) - 1
    beta_plus = np.empty(order + 1)
    beta_minus = np.empty(order + 1)
    for j in range(1, order + 1):
        _maximise_over(j, order, products, polynomials, nobs, beta_plus, beta_minus)


@kernel
def _maximise_over(
    j: int,
    order: int,
    products: np.ndarray,
    polynomials: np.ndarray,
    nobs: int,
    beta_plus: np.ndarray,
    beta_minus: np.ndarray,
) -> None:
    """Set kappa_j to its best value in the model of this order.

    With beta_plus and beta_minus the polynomials at kappa_j = 1 and -1, the cubic needs
    S(1) = beta_plus' D beta_plus, S(-1) likewise, and a - c = beta_plus' D beta_minus.
    """
    _set_kappa(polynomials, j, order, 1.0)
    for i in range(order + 1):
        beta_plus[i] = polynomials[order, i]
    _set_kappa(polynomials, j, order, -1.0)
    for i in range(order + 1):
        beta_minus[i] = polynomials[order, i]

    s_at_one = 0.0
    s_at_minus_one = 0.0
    a_less_c = 0.0
    for i in range(order + 1):
        d_beta_plus = 0.0
        d_beta_minus = 0.0
        for k in range(order + 1):
            d_beta_plus += products[i, k] * beta_plus[k]
            d_beta_minus += products[i, k] * beta_minus[k]
        s_at_one += beta_plus[i] * d_beta_plus
        s_at_minus_one += beta_minus[i] * d_beta_minus
        a_less_c += beta_minus[i] * d_beta_plus

    c = (s_at_one + s_at_minus_one) / 4 - a_less_c / 2
    if c <= 0:
        b = (s_at_minus_one - s_at_one) / 4
        kappa = _maximiser_by_bisection(a_less_c + c, b, c, nobs, j)
    else:
        kappa = 1 - ar1.one_minus_maximiser(s_at_one, a_less_c, s_at_minus_one, nobs, j)
    _set_kappa(polynomials, j, order, kappa)


@inlined_kernel
def _set_kappa(polynomials: np.ndarray, j: int, order: int, kappa: float) -> None:
    """Change kappa_j, and keep the other partial autocorrelations up to this order."""
    step_up(polynomials, j, kappa)
    for later in range(j + 1, order + 1):
        step_up(polynomials, later, -polynomials[later, later])


@kernel
def _maximiser_by_bisection(a: float, b: float, c: float, nobs: int, j: int) -> float:
    """In a short series c can be negative, and the closed form then does not apply."""
    kappa = 0.0
    width = 1.0
    for _ in range(_BISECTIONS):
        squares = a - 2 * b * kappa + c * kappa * kappa
        derivative = nobs * (b - c * kappa) / squares - j * kappa / (1 - kappa * kappa)
        width /= 2
        kappa += np.sign(derivative) * width
    return kappa
