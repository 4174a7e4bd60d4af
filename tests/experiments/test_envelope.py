"""The power envelope from a numeric start."""

import numpy as np
import pytest
from scipy.linalg import null_space
from scipy.special import hyp1f1

import mlroot
from mlroot.experiments.envelope import log_invariant_density
from mlroot.sample.terms import Terms


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_the_density_is_that_of_the_direction_of_a_normal_vector(trend):
    nobs, rho, start = 12, 0.7, 4.0
    terms = Terms(nobs, trend)
    t = np.arange(1, nobs + 1)
    weights = np.tril(rho ** np.abs(np.subtract.outer(t, t)))
    mean = start * rho**t
    y = mean[:, None] + weights @ np.random.default_rng(0).standard_normal((nobs, 50))

    basis = null_space(terms.columns().T) if terms.count else np.eye(nobs)
    precision = basis @ np.linalg.inv(basis.T @ weights @ weights.T @ basis) @ basis.T
    q = np.einsum("is,ij,js->s", y, precision, y)
    m = nobs - terms.count
    closed_form = np.log(hyp1f1(m / 2, 0.5, (mean @ precision @ y) ** 2 / (2 * q)) / q ** (m / 2))

    # Laplace's method is off by a factor within 1 + 1/(6m), as Stirling's formula is.
    assert np.ptp(log_invariant_density(y, terms, rho, start) - closed_form) < 1 / (6 * m)


def test_a_start_near_zero_has_the_exact_envelope_of_zero():
    table = mlroot.power(30, 0.8, tests="envelope", vary={"start": [0, 1e-6]}, rng=1)
    exact, simulated = table.itertuples()
    assert exact.power_pct == pytest.approx(100 * mlroot.power_envelope(30, 0.8, start="zero"))
    assert (exact.replications, simulated.replications) == (0, 25_000)
    assert simulated.power_pct == pytest.approx(exact.power_pct, abs=4.5 * simulated.se_pct)


def test_no_test_passes_the_envelope_from_a_far_start():
    table = mlroot.power(30, [0.8, 1], start=6, tests=["envelope", "DF", "MLEp"], rng=1)
    envelope, dickey_fuller, mle = table.head(3).itertuples()
    assert envelope.power_pct > dickey_fuller.adjusted_pct > mle.adjusted_pct
    assert table["power_pct"][3] == pytest.approx(5)
