"""Long-run variances, against arch's kernels and the formulas for a bandwidth."""

import numpy as np
import pytest
from arch.covariance.kernel import Bartlett, Parzen, QuadraticSpectral
from conftest import autoregression

from mlroot.estimation.long_run_variance import (
    KERNELS,
    autoregressive_estimate,
    kernel_estimate,
    stationary_autoregressive_estimate,
)
from mlroot.sample.terms import Terms

ARCH_KERNELS = {"bartlett": Bartlett, "parzen": Parzen, "quadratic-spectral": QuadraticSpectral}
# From white noise to a walk, so that one block has narrow and wide automatic bandwidths.
RESIDUALS = np.column_stack([autoregression(rho, 150, seed=3) for rho in (0, -0.5, 0.6, 0.95, 1)])


def arch_estimate(u, name, bandwidth):
    return ARCH_KERNELS[name](u, bandwidth=bandwidth, center=False).cov.long_run.item()


@pytest.mark.parametrize("name", KERNELS)
@pytest.mark.parametrize("bandwidth", [1, 4, 40, 149])
def test_a_fixed_bandwidth_equals_arch(name, bandwidth):
    expected = [arch_estimate(u, name, bandwidth) for u in RESIDUALS.T]
    assert kernel_estimate(RESIDUALS, KERNELS[name], bandwidth, 150).value == pytest.approx(
        expected
    )


@pytest.mark.parametrize("name", KERNELS)
def test_a_bandwidth_of_zero_gives_the_variance(name):
    estimate = kernel_estimate(RESIDUALS, KERNELS[name], 0, 150)
    assert estimate.value == pytest.approx(np.mean(RESIDUALS**2, axis=0))


@pytest.mark.parametrize(
    ("name", "constant", "q", "pilot_lags"),
    [("bartlett", 1.1447, 1, 3), ("parzen", 2.6614, 2, 2), ("quadratic-spectral", 1.3221, 2, 1)],
)
def test_the_automatic_bandwidth_is_newey_and_wests(name, constant, q, pilot_lags):
    estimate = kernel_estimate(RESIDUALS[:, 2:], KERNELS[name], "auto", 150)
    lags = np.arange(-pilot_lags, pilot_lags + 1)
    for u, value, bandwidth in zip(RESIDUALS[:, 2:].T, *estimate, strict=True):
        gamma = np.correlate(u, u, "full")[149 + lags]
        ratio = np.abs(lags) ** q @ gamma / gamma.sum()
        assert bandwidth == int(constant * (150 * ratio**2) ** (1 / (2 * q + 1)))
        assert value == pytest.approx(arch_estimate(u, name, bandwidth))


@pytest.mark.parametrize("name", ["bartlett", "parzen"])
def test_andrews_bandwidth_scales_the_kernel_without_rounding(name):
    estimate = kernel_estimate(RESIDUALS, KERNELS[name], "andrews", 150)
    assert estimate.lags.min() < 5
    assert estimate.lags.max() > 24  # so that both ways to the autocovariances are taken
    for u, value in zip(RESIDUALS.T, estimate.value, strict=True):
        r = u[1:] @ u[:-1] / (u[:-1] @ u[:-1])
        distances = np.abs(np.arange(-149, 150))
        if name == "bartlett":
            m = 1.1447 * (150 * 4 * r**2 / ((1 - r) ** 2 * (1 + r) ** 2)) ** (1 / 3)
            weights = np.clip(1 - distances / min(m, 150), 0, None)
        else:
            m = 2.6614 * (150 * 4 * r**2 / (1 - r) ** 4) ** (1 / 5)
            x = np.minimum(distances / min(m, 150), 1)
            weights = np.where(x <= 0.5, 1 - 6 * x**2 + 6 * x**3, 2 * (1 - x) ** 3)
        assert value == pytest.approx(weights @ np.correlate(u, u, "full") / 150)


def test_autoregressive_estimates_are_consistent():
    """Shocks that are an AR(1) with coefficient 0.5 have a long-run variance of 4."""
    nobs = 100_000
    shocks = autoregression(0.5, nobs, columns=(1,))
    standard_error = 4 * np.sqrt((2 + 4 * 0.75 / 0.25) / nobs)  # by the delta method
    of_walk = autoregressive_estimate(shocks.cumsum(axis=0), Terms(nobs), np.array([1]))
    of_shocks = stationary_autoregressive_estimate(shocks, np.array([0]))
    assert [*of_walk.value, *of_shocks.value] == pytest.approx([4, 4], abs=4 * standard_error)
