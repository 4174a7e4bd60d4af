"""Every entry of the registry works wherever a test is named, and so does a new one."""

import json
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import KPSS
from conftest import autoregression, binomial_error

import mlroot
from mlroot import Statistics, UnitRootTest
from mlroot.cli import main
from mlroot.sample.terms import Terms
from mlroot.sample.trends import inner
from mlroot.unitroot.registry import TESTS

NOBS = 40
SERIES = 4000
IN_BLOCKS = [
    name
    for name, test in TESTS.items()
    if isinstance(test, UnitRootTest)
    and not isinstance(test, mlroot.PanelTest)
    and not test.resamples(Terms(NOBS))
    and not name.startswith("Perron")  # which needs a date
]
# Their p-values are those of the literature, and not exact in a short series.
APPROXIMATE = {"MLEp-2011"}
SLOW = {"MLEn-exact", "Zivot-Andrews", "Lee-Strazicich"}  # test_breaks.py has the last two


@dataclass(frozen=True, kw_only=True)
class VonNeumann(UnitRootTest):
    """The squared differences over the squared levels, which is small for a random walk."""

    name = "von-Neumann"
    title = "Von Neumann ratio test"
    tail = "right"

    step: int = 1

    def compute(self, y, terms):
        z = terms.detrend(y)
        differences = z[self.step :] - z[: -self.step]
        return Statistics(inner(differences, differences) / inner(z, z))


@pytest.fixture
def toy(monkeypatch):
    monkeypatch.setitem(TESTS, "von-Neumann", VonNeumann())
    return "von-Neumann"


def test_a_new_test_works_in_screen_and_compare(toy):
    noise = autoregression(0, 80)
    table = mlroot.screen({"noise": noise, "walk": noise.cumsum()}, test={"name": toy, "step": 2})
    z = noise - noise.mean()
    assert table.loc["noise", "stat"] == pytest.approx(np.sum((z[2:] - z[:-2]) ** 2) / (z @ z))
    assert (table["pvalue"] <= 0.05).tolist() == [True, False]
    row = mlroot.compare(mlroot.mle_test(noise), tests=[toy]).table.iloc[1]
    assert (row["test"], row["reject"], row["stat"] > row["critical_value"]) == (toy, True, True)


def test_a_new_test_works_in_the_command(toy, tmp_path, capsys):
    y = autoregression(0.9, 80)
    pd.DataFrame({"y": y}).to_csv(tmp_path / "y.csv", index=False)
    assert main(["test", str(tmp_path / "y.csv"), "--test", toy, "--json"]) == 0
    (record,) = json.loads(capsys.readouterr().out)
    assert record["pvalue"] == mlroot.screen(y, test=toy)["pvalue"].item()


def test_a_new_test_works_in_an_experiment(toy):
    table = mlroot.power(NOBS, [0.3, 1], tests=[toy], replications=SERIES, rng=0)
    power, size = table["power_pct"] / 100
    assert size == pytest.approx(0.05, abs=3.5 * binomial_error(0.05, SERIES))
    assert power > 0.9


@pytest.mark.parametrize("name", [n for n in IN_BLOCKS if n not in APPROXIMATE | SLOW])
def test_each_test_holds_its_size_under_its_own_null(name):
    rho = 0 if TESTS[name].null == "stationary" else 1
    pvalues = mlroot.screen(autoregression(rho, NOBS, columns=(SERIES,)), test=name)["pvalue"]
    error = np.hypot(binomial_error(0.05, SERIES), binomial_error(0.05, 19_999))
    assert np.mean(pvalues <= 0.05) == pytest.approx(0.05, abs=3.5 * error)


@pytest.mark.parametrize("name", IN_BLOCKS)
def test_a_block_gives_what_each_series_gives_alone(name):
    frame = autoregression(0.8, NOBS, columns=(3,))
    together = mlroot.screen(frame, test=name)
    alone = mlroot.screen(frame.astype(object), test=name)  # such columns are never in a block
    assert together["error"].isna().all()
    pd.testing.assert_frame_equal(together, alone, rtol=1e-7)


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize(("rho", "nobs"), [(0.2, 50), (0.5, 100), (1, 250), (-0.5, 1500)])
def test_kpss_equals_arch_with_its_default_bandwidth(rho, nobs, trend):
    frame = autoregression(rho, nobs, columns=(10,))
    table = mlroot.screen(frame, test="KPSS", trend=trend, replications=19)
    expected = [KPSS(y, trend=trend) for y in frame.T]
    assert table["lags"].tolist() == [test.lags for test in expected]
    assert table["stat"].tolist() == pytest.approx([test.stat for test in expected])


def test_the_size_of_kpss_is_adjusted_under_stationarity():
    table = mlroot.power(NOBS, [0, 1], tests=["KPSS"], replications=SERIES, rng=0)
    size, power = table["adjusted_pct"]
    assert size == pytest.approx(5, abs=100 / SERIES)
    assert power > 25


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"test": "kpps"}, "did you mean 'KPSS'"),
        ({"test": "robust", "lags": 2}, "chooses its own lags"),
        ({"test": "KPSS", "method": "wild"}, "null of the KPSS test is stationarity"),
        ({"test": "KPSS", "seasons": 4}, "allows for no seasons"),
        ({"test": "KPSS", "trend": "n"}, "trend must be one of"),
        ({"test": "KPSS", "interval": 0.9}, "interval"),
        ({"max_order": 1}, "takes no max_order"),
        ({"tredn": "ct"}, "did you mean 'trend'"),
    ],
)
def test_an_option_that_a_test_lacks_is_refused(walk, options, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.screen(walk, **options)


def test_break_in_without_a_break_is_not_passed_over(walk):
    with pytest.warns(UserWarning, match="break_in has no effect"):
        mlroot.mle_test(walk, break_in="slope")
