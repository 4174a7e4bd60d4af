"""A user's p-value or statistic, and the options of registered tests."""

from dataclasses import dataclass

import numpy as np
import pytest
from arch.unitroot import ADF
from conftest import binomial_error
from scipy.stats import chi2

import mlroot
from mlroot import Statistics, UnitRootTest
from mlroot.experiments.study import Study
from mlroot.experiments.summarise import RATES
from mlroot.unitroot.registry import TESTS

SMALL = {"replications": 2000, "rng": 6}


def adf(y, trend, lags=2):
    return ADF(y, lags=lags, trend=trend).pvalue


def test_a_function_is_told_the_lags():
    keys = {"vary": {"lags": [0, 4, 8]}, "replications": 100, "rng": 1}
    table = mlroot.power(60, 0.7, tests=["DF", adf], **keys)
    ours, own = (table["adjusted_pct"][first::2] for first in (0, 1))
    assert list(own) == list(ours)
    assert own.nunique() == 3


def told(function, entry=None, **keys):
    """The keywords of the function's last call."""
    seen = []
    test = {"name": function(seen), **(entry or {})}
    mlroot.power(40, 1, tests=["DF", test], replications=1, rng=1, **keys)
    return seen[-1]


def test_each_key_goes_to_a_function_that_takes_it():
    def named(seen):
        def test(y, trend, level, seasons, breaks, break_in, gaps, resamples, lags=7):
            seen.append((trend, level, seasons, breaks, break_in, gaps, resamples, lags))
            return 0.5

        return test

    def open_ended(seen):
        return lambda y, trend, **keywords: seen.append(keywords) or 0.5

    assert told(named) == ("c", 0.05, None, None, "level", "keep", 199, 7)
    keys = {"level": 0.1, "seasons": 4, "breaks": "known", "break_in": "slope", "lags": 0}
    assert told(named, {"resamples": 9}, **keys) == ("ct", 0.1, 4, 20, "slope", "keep", 9, 0)
    assert told(open_ended, level=0.1, lags="auto") == {"lags": "auto"}
    assert told(open_ended, {"parameters": {"lags": 3}}, lags=1) == {"lags": 3}


def t_ratio(y, trend):
    """Dickey and Fuller's with a constant, of one series or of each column."""
    lagged = y[:-1] - y[:-1].mean(axis=0)
    differences = np.diff(y, axis=0)
    differences -= differences.mean(axis=0)
    r = (lagged * differences).sum(0) / np.sqrt((lagged**2).sum(0) * (differences**2).sum(0))
    return r * np.sqrt((len(y) - 3) / (1 - r**2))


def test_a_statistic_has_the_power_of_the_test_that_it_is():
    own = {"returns": "statistic", "per": "block"}
    flipped = {"name": lambda y, trend: -t_ratio(y, trend), "tail": "right", **own}
    table = mlroot.power(25, 0.7, tests=["DF", {"name": t_ratio, **own}, flipped], **SMALL)
    known, left, right = table.itertuples()
    assert known.adjusted_pct == left.adjusted_pct == right.adjusted_pct
    assert left.power_pct == right.power_pct
    # The two differ on the series between the simulated critical value and MacKinnon's: a
    # standard error of 0.005 where the statistic's density is under 0.6.
    between = 4.5 * 0.005 * 0.6
    tolerance = 100 * (between + 4.5 * binomial_error(between, 2000))
    assert left.power_pct == pytest.approx(known.power_pct, abs=tolerance)


def test_per_series_and_per_block_give_the_same_figures():
    own = {"name": t_ratio, "returns": "statistic", "null_replications": 2000}
    table = mlroot.power(20, 0.7, tests=[own, own | {"per": "block"}], **SMALL)
    np.testing.assert_allclose(table[RATES].iloc[0], table[RATES].iloc[1])


def sum_of_squares(y, trend):
    return (y**2).sum(axis=0)


def test_a_null_of_stationarity_is_simulated_from_white_noise():
    own = {"name": sum_of_squares, "returns": "statistic", "per": "block", "tail": "right"}
    keys = {"lengths": 20, "rho": 0, "tests": own | {"null_hypothesis": "stationary"}}
    (analysis,) = Study.checked(keys).cells()[0].analyses
    error = binomial_error(0.05, 200_000)
    assert chi2(20).sf(-analysis.critical_values(seed=0)[0]) == pytest.approx(0.05, abs=4.5 * error)


def test_a_stated_critical_value_replaces_the_tests_own():
    stated = {"name": "DF", "critical_value": -2}
    plain = {"name": lambda y, trend: (t_ratio(y, trend) > -2) * 1.0, "per": "block"}
    with pytest.warns(UserWarning, match="the same value"):
        table = mlroot.power(25, 1, tests=[stated, plain], **SMALL)
    assert table["test"][0] == "DF(critical_value=-2)"
    assert table["power_pct"][0] == table["power_pct"][1]


def scaled_range(y, trend, **parameters):
    return np.ptp(y, axis=0) / np.diff(y, parameters["order"], axis=0).std(axis=0)


def test_a_parameter_of_a_function_can_be_swept():
    def own(order):
        keys = {"returns": "statistic", "per": "block", "null_replications": 1000}
        return {"name": scaled_range, "parameters": {"order": order}, **keys}

    table = mlroot.power(20, 0.5, tests=own(1), vary={"order": [1, 3]}, **SMALL)
    alone = mlroot.power(20, 0.5, tests=own(3), **SMALL)
    assert set(table["test"]) == {f"{__name__}:scaled_range"}
    assert table["power_pct"][0] != table["power_pct"][1] == alone["power_pct"][0]


@dataclass(frozen=True, kw_only=True)
class Autocorrelation(UnitRootTest):
    name = "toy"
    title = "A toy test of white noise"
    null = "stationary"
    tail = "right"

    distance: int = 1

    def compute(self, y, terms):
        z = terms.detrend(y)
        return Statistics((z[self.distance :] * z[: -self.distance]).sum(0) / (z * z).sum(0))


def test_a_registered_test_and_its_options_need_no_further_edit(monkeypatch):
    monkeypatch.setitem(TESTS, "toy", Autocorrelation())
    tests = ["toy", {"name": "toy", "distance": 1}]
    table = mlroot.power(30, [0, 0.6], tests=tests, vary={"distance": [1, 6]}, **SMALL)
    power = table.set_index(["test", "distance", "rho"])["power_pct"]
    assert power["toy", 6, 0] == pytest.approx(5, abs=450 * binomial_error(0.05, 2000))
    assert power["toy", 6, 0.6] < 20 < power["toy", 1, 0.6] == power["toy(distance=1)", 6, 0.6]
    assert list(table.loc[table["rho"] == 0, "adjusted_pct"]) == [5] * 4


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ({"name": t_ratio}, "must return a p-value.*returns: statistic"),
        ({"name": t_ratio, "tail": "right"}, "with `returns: statistic`"),
        ({"name": t_ratio, "returns": "statistics"}, "did you mean 'statistic'"),
        ({"name": t_ratio, "lags": 2}, "takes no lags"),
        ({"name": adf, "lag": 2}, "did you mean 'lags'"),
        ({"name": lambda y, trend: 0.5, "per": "block"}, "a number for each column"),
        ({"name": lambda y, trend: (0.1, 0.5)}, "one number"),
        ({"name": lambda y, trend: None}, "not None"),
        ({"name": "DF", "returns": "statistic"}, "function of your own"),
        ({"name": "MLEp", "metod": "wild"}, "did you mean 'method'"),
        ({"name": "MLEp", "method": "tame"}, "method must be one of"),
        ({"name": "robust", "critical_value": -1}, "takes no critical_value"),
        ({"name": "order"}, "unknown test 'order'"),
    ],
)
def test_a_fault_in_a_test_is_named(entry, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        Study.checked({"lengths": 50, "rho": 1, "tests": entry})


def setups(**keys):
    cells = Study.checked({"lengths": 50, "rho": 1, **keys}).cells()
    return [analysis for cell in cells for analysis in cell.analyses]


def test_the_experiments_lags_pass_over_a_test_with_a_kernel():
    tests = ["DF", "PP", "KPSS", {"name": "MZt", "max_lags": 4}]
    assert [setup.test.lags for setup in setups(tests=tests, lags="maic")] == ["maic", 0, 0, "maic"]
    vary = {"kernel": ["parzen", "autoregressive"]}
    assert [setup.test.lags for setup in setups(tests="PP", lags=3, vary=vary)] == [0, 3]
    with pytest.raises(mlroot.InputError, match="a bandwidth, not lags"):
        setups(tests={"name": "PP", "lags": "bic"})


@pytest.mark.parametrize("name", ["PP", "KPSS"])
def test_a_kernels_own_lags_are_its_bandwidth_but_zero_leaves_the_default(name):
    tests = [name, {"name": name, "lags": 0}, {"name": name, "lags": 3}]
    assert [setup.test.bandwidth for setup in setups(tests=tests, lags=2)] == [None, None, 3]


def test_lags_may_be_spelt_as_other_packages_do():
    tests = ["DF", {"name": "DF", "lags": "SIC"}, {"name": "DF", "lags": "hqic"}]
    assert [setup.test.lags for setup in setups(tests=tests, lags="AIC")] == ["aic", "bic", "hqic"]


@pytest.mark.filterwarnings("ignore:adfuller")
def test_an_entry_can_be_like_another_package():
    from statsmodels.tsa.stattools import adfuller

    (setup,) = setups(tests={"name": "ADF", "like": "statsmodels"})
    y = np.random.default_rng(0).standard_normal((50, 5)).cumsum(axis=0)
    expected = [adfuller(series)[0] for series in y.T]
    assert setup.statistics(y, (0,)).value == pytest.approx(expected)
    assert setup.label == "ADF(like=statsmodels)"
    with pytest.raises(mlroot.InputError, match="statsmodels has no PP test"):
        setups(tests={"name": "PP", "like": "statsmodels"})


def test_lags_that_nobody_set_are_the_tests_own(monkeypatch):
    monkeypatch.setitem(TESTS, "chooser", TESTS["DF"].with_options(lags="aic"))
    assert setups(tests="chooser")[0].test.lags == "aic"
    assert setups(tests="chooser", lags=0)[0].test.lags == 0


class Smoothness(UnitRootTest):
    """A variance ratio of the differences to the level, with an option that it keeps to itself."""

    tail = "right"

    def __init__(self, order=1):
        self._order = order

    def compute(self, y, terms):
        z = terms.detrend(y)
        return Statistics((z[self._order :] - z[: -self._order]).var(axis=0) / z.var(axis=0))


def test_a_class_gets_the_options_that_it_cannot_do_without():
    class Lagged(Smoothness):
        def __init__(self, lags):
            super().__init__(lags + 1)
            self.lags = lags

    table = mlroot.power(30, 0.6, tests=[{"name": Lagged, "lags": 7}, Smoothness(8)], **SMALL)
    assert list(table["test"]) == ["Lagged(lags=7)", "Smoothness"]
    assert table["power_pct"].nunique() == 1


def smoothness(y, trend):
    return np.diff(y, axis=0).var(axis=0) / y.var(axis=0)


def test_a_class_an_object_and_a_function_are_the_same_test():
    function = {"name": smoothness, "returns": "statistic", "per": "block", "tail": "right"}
    tests = [Smoothness, f"{__name__}:Smoothness", function]
    tests += [{"name": Smoothness(order), "label": order} for order in (1, 8)]
    table = mlroot.power(30, 0.6, tests=tests, **SMALL)
    assert table["test"][0] == "Smoothness"
    assert table["power_pct"][:4].nunique() == 1
    assert table["power_pct"][4] < table["power_pct"][3]


@pytest.mark.parametrize("method", ["wild", "bootstrap"])
@pytest.mark.parametrize(
    "test",
    [
        {"name": "DF"},
        {"name": "MSB"},  # positive, so its p-value at the level must not be nudged past it
        {"name": Smoothness},
        {"name": t_ratio, "returns": "statistic", "per": "block"},
    ],
)
def test_any_test_has_its_size_with_a_bootstrap(test, method):
    law = {"kind": "break", "ratio": 0.2, "at": 0.2} if method == "wild" else "normal"
    keys = {"innovation": law, "replications": 600, "rng": 1}
    table = mlroot.power(100, 1, tests=test | {"method": method, "resamples": 19}, **keys)
    assert table["power_pct"][0] == pytest.approx(5, abs=400 * binomial_error(0.05, 600))


def test_a_function_that_takes_rng_follows_the_seed():
    def lottery(y, trend, rng):
        return rng.integers(1, 21) / 20

    first, again, other = (
        mlroot.power(20, 1, tests=lottery, replications=2000, rng=seed)["power_pct"][0]
        for seed in (1, 1, 2)
    )
    assert first == again != other
    assert first == pytest.approx(5, abs=450 * binomial_error(0.05, 2000))


def test_so_does_its_simulated_critical_value():
    own = {"name": t_ratio, "returns": "statistic", "per": "block", "null_replications": 1000}
    (analysis,) = setups(tests=own)
    assert analysis.critical_values(1) == analysis.critical_values(1) != analysis.critical_values(2)
