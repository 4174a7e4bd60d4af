"""The laws of the errors, and the AR(1) that they drive."""

import numpy as np
import pytest
from arch.univariate import GARCH
from scipy import stats
from statsmodels.tsa.arima_process import arma_acovf

from mlroot.experiments.study import Study
from mlroot.simulation import samplers
from mlroot.simulation.streams import stream


def simulate(innovation, rho, count=20_000, nobs=10, **settings):
    study = Study.checked({"lengths": nobs, "rho": rho, "innovations": [innovation], **settings})
    return study.cells()[0].dgp.simulate(stream(1), count)


def test_skewed_stable_has_the_papers_characteristic_function(monkeypatch):
    monkeypatch.setattr(type(stats.levy_stable), "parameterization", "S0")
    draws = samplers.stable(stream(1), (200, 200), 1.5, 0.8)
    expected = np.exp(-(1 - 0.8j * np.tan(0.75 * np.pi)))
    assert abs(np.exp(1j * draws).mean() - expected) < 4.5 / 200


@pytest.mark.parametrize("gamma", [0, 0.2])
def test_garch_across_paths_equals_archs_loop_over_one(gamma):
    shocks = stream(1).standard_normal((300, 4))
    looped = GARCH(1, 1, 1).simulate([1, 0.1, gamma, 0.6], 100, lambda _: shocks[:, 0], burn=200)[0]
    assert samplers.garch(shocks, samplers.GarchParameters(1, 0.1, gamma, 0.6))[
        200:, 0
    ] == pytest.approx(looped)


@pytest.mark.parametrize("rho", [-0.9, 0.5, 0.95, 0.99999])
@pytest.mark.parametrize(
    ("innovation", "variance", "ar", "ma"),
    [
        ("normal", 1, 0, 0),
        ({"kind": "t", "df": 10}, 1.25, 0, 0),
        ({"kind": "garch", "omega": 0.2, "alpha": 0.1, "df": 12}, 1, 0, 0),
        ({"ar": 0.5}, 1, 0.5, 0),
        ({"ma": -0.5}, 1, 0, -0.5),
    ],
)
def test_stationary_start_has_the_stationary_variance(innovation, variance, ar, ma, rho):
    squares = simulate(innovation, rho, 5000)[[0, -1]] ** 2
    expected = arma_acovf(np.poly([rho, ar]), [1, ma], 1, variance)[0]
    assert squares.mean(axis=1) == pytest.approx(expected, abs=4.5 * squares.std() / np.sqrt(5000))


@pytest.mark.parametrize("rho", [0.5, 0.99999])
def test_stationary_start_of_a_cauchy_series(rho):
    first = simulate({"kind": "stable", "alpha": 1}, rho)[0]
    assert stats.kstest(first, stats.cauchy(scale=1 / (1 - rho)).cdf).pvalue > 1e-4


def test_start_drift_and_break():
    base = simulate("normal", 0.5, start="zero")
    time = np.arange(1, 11)[:, None]
    assert np.allclose(simulate("normal", 0.5, start=8, drift=2) - base, 8 * 0.5**time + 2 * time)
    spread = simulate({"kind": "break", "ratio": 4, "at": 0.3}, 0).std(axis=1)
    assert spread == pytest.approx([1] * 3 + [4] * 7, rel=4.5 / np.sqrt(2 * 20_000))


def test_a_positive_ma_gives_a_positive_autocorrelation():
    e = simulate({"ma": 0.5}, 0)
    assert np.mean(e[0] * e[1]) == pytest.approx(0.5, abs=4.5 * np.std(e[0] * e[1]) / 20_000**0.5)


def test_the_first_value_can_be_the_start_while_its_shock_enters_the_second():
    y = simulate({"ma": -0.8}, 0.9, count=3, start="zero", start_at=1)
    eta = stream(1).standard_normal((11, 3))  # from date 0
    assert (y[0] == 0).all()
    assert y[1] == pytest.approx(eta[2] - 0.8 * eta[1])
    assert y[2] == pytest.approx(0.9 * y[1] + eta[3] - 0.8 * eta[2])


def test_garch_from_a_variance_of_zero():
    law = {"kind": "garch", "omega": 1, "alpha": 0.25, "beta": 0.65, "h0": 0, "ma": 0.5}
    v = simulate(law, 0, count=3)
    eta = stream(1).standard_normal((12, 3))[-10:]
    z1 = eta[0]
    z2 = eta[1] * np.sqrt(1 + 0.65 + 0.25 * z1**2)
    assert v[0] == pytest.approx(z1)
    assert v[1] == pytest.approx(z2 + 0.5 * z1)
