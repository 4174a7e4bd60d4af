"""A user's class, object or function goes wherever a name does, and any test takes a method."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import ADF
from conftest import ROOT, autoregression, binomial_error
from statsmodels.api import OLS

import mlroot
from mlroot.cli import main
from mlroot.sample.terms import Terms
from mlroot.unitroot.registry import find_test

WALK = 40 + 7 * autoregression(1, 60, seed=4)
NOISE = autoregression(0, 60, seed=5)


@pytest.fixture
def kss(monkeypatch):
    monkeypatch.chdir(ROOT)
    monkeypatch.syspath_prepend(ROOT)
    from examples.kss import KSS

    return KSS


def ratio(y, trend, step=1):
    return y.var(axis=0) / (y[step:] - y[:-step]).var(axis=0)


class Ratio(mlroot.UnitRootTest):
    def __init__(self, step=1):
        self.step = step

    def compute(self, y, terms):
        return mlroot.Statistics(ratio(y, terms.trend, self.step))


class Bubble(mlroot.UnitRootTest):
    tail = "right"
    alternative = "explosive"

    def compute(self, y, terms):
        fit = mlroot.regress(np.diff(y, axis=0), [np.ones(len(y) - 1), y[:-1]])
        return mlroot.Statistics(fit.t_ratios[1])


class Jump(mlroot.UnitRootTest):
    def compute(self, y, terms):
        steps = np.abs(np.diff(y, axis=0))
        value = -steps.max(axis=0) / steps.std(axis=0)
        return mlroot.Statistics(value, breaks=steps.argmax(axis=0) + 1, path=steps)


def test_the_page_shows_the_example_itself():
    page = (ROOT / "docs/own_test.md").read_text("utf-8")
    example = re.search("```python\n(.*?)```", page, re.S)[1]
    assert example == (ROOT / "examples/kss.py").read_text("utf-8")


def test_estimates_are_in_the_units_of_the_series(kss):
    z = WALK - WALK.mean()
    dz = np.diff(z)
    fit = OLS(dz[1:], np.column_stack([z[1:-1] ** 3, dz[:-1]])).fit()
    result = mlroot.unit_root_test(WALK, kss(lags=1), replications=99)
    assert result.stat == pytest.approx(fit.tvalues[0])
    assert result.estimates == {"lags": 1, "delta": pytest.approx(fit.params[0])}
    table = mlroot.screen(WALK, test=kss, lags=1, replications=99)
    assert table.loc[0, ["pvalue", "delta"]].tolist() == [result.pvalue, result.estimates["delta"]]


def test_the_example_has_its_authors_critical_value(kss):
    """They print -2.93 for a demeaned series, from 50,000 walks of 1,000 steps."""
    result = mlroot.unit_root_test(autoregression(1, 1000), kss, replications=9999)
    density = 0.12  # of the statistic at its 5% point
    error = np.hypot(binomial_error(0.05, 9999), binomial_error(0.05, 50_000)) / density
    assert result.critical_values["5%"] == pytest.approx(-2.93, abs=3.5 * error + 0.005)


@pytest.mark.parametrize(
    "test",
    [
        Ratio(2),
        {"name": Ratio, "step": 2},
        {"name": f"{__name__}:Ratio", "step": 2},
        {"name": ratio, "returns": "statistic", "step": 2},
        {"name": ratio, "returns": "statistic", "per": "block", "parameters": {"step": 2}},
    ],
)
def test_every_spelling_is_one_test(test):
    expected = mlroot.unit_root_test(WALK, Ratio, step=2, replications=199)
    assert expected.stat == pytest.approx(ratio(WALK, "c", 2))
    assert mlroot.unit_root_test(WALK, test, replications=199).pvalue == expected.pvalue
    assert mlroot.screen(WALK, test=test, replications=199)["pvalue"].item() == expected.pvalue


def test_two_objects_of_one_class_share_no_simulation():
    one, five = (mlroot.unit_root_test(WALK, Ratio(step), replications=199) for step in (1, 5))
    assert one.critical_values["5%"] > 2 * five.critical_values["5%"]


def test_a_users_test_can_be_compared():
    table = mlroot.compare(mlroot.mle_test(NOISE), Ratio(2)).table
    assert (table["test"].tolist(), table["reject"].all()) == (["MLE", "Ratio"], True)


def test_the_command_takes_a_class_and_a_function(kss, tmp_path, capsys):
    pd.DataFrame({"y": WALK}).to_csv(tmp_path / "y.csv", index=False)

    def run(*flags):
        main(["test", str(tmp_path / "y.csv"), "--replications", "99", "--json", *flags])
        return json.loads(capsys.readouterr().out)[0]

    expected = mlroot.unit_root_test(WALK, kss, lags=1, method="wild", replications=99)
    found = run("--test", "examples.kss:KSS:lags=1", "--method", "wild")
    assert found["pvalue"] == expected.pvalue
    assert found["estimate_delta"] == pytest.approx(expected.estimates["delta"])
    found = run("--test", f"{__name__}:ratio:returns=statistic:step=3")
    assert found["stat"] == pytest.approx(ratio(WALK, "c", 3))


def test_a_function_may_return_its_own_pvalue():
    result = mlroot.unit_root_test(WALK, lambda y, trend, lags: ADF(y, lags, trend).pvalue, lags=2)
    assert result.pvalue == pytest.approx(ADF(WALK, 2).pvalue)


@pytest.mark.parametrize("returns", ["p-value", "statistic"])
def test_a_function_that_draws_gives_one_answer(returns):
    def draw(y, trend, rng):
        return rng.uniform()

    first, again = (
        mlroot.unit_root_test(WALK, draw, returns=returns, replications=19) for _ in "12"
    )
    assert (first.stat, first.pvalue) == (again.stat, again.pvalue)


def test_a_bubble_never_looks_stationary():
    bubble = autoregression(1.08, 60)
    assert "the series looks explosive" in mlroot.unit_root_test(bubble, Bubble).summary()
    undeclared = {"name": ratio, "returns": "statistic", "tail": "right", "per": "block"}
    result = mlroot.unit_root_test(np.arange(60) + 0.1 * NOISE, undeclared)
    assert result.rejects() and "looks" not in result.summary()
    conclusion = mlroot.compare(mlroot.unit_root_test(bubble, Bubble), "ADF").conclusion
    assert conclusion.startswith(
        "Bubble rejects a unit root, for a series that is explosive. Of the"
    )


def test_a_break_test_gives_its_date_and_its_path():
    y = pd.Series(NOISE + 20 * (np.arange(60) >= 25), index=range(1950, 2010))
    result = mlroot.unit_root_test(y, Jump, replications=19)
    assert result.breaks == (1975,)
    assert result.estimates["path"] == pytest.approx(np.abs(np.diff(y)))
    assert mlroot.screen(y, test=Jump, replications=19)["break"].item() == 1975


def test_a_users_whole_lags_take_a_rule_and_an_object_keeps_its_own(kss):
    y = autoregression([1.6, -0.6], 60)
    few = {"replications": 19}
    chosen = mlroot.unit_root_test(y, "ADF", lags="bic", **few)
    by_rule = mlroot.unit_root_test(y, kss, lags="BIC", **few)
    by_number = mlroot.unit_root_test(y, kss, lags=chosen.lags, **few)
    assert chosen.lags > 0
    assert (by_rule.stat, by_rule.estimates) == (by_number.stat, by_number.estimates)
    tests = [{"name": kss, **few}, kss(lags=3, **few)]
    assert mlroot.compare(chosen, tests).table["lags"].tolist() == [chosen.lags, chosen.lags, 3]
    table = mlroot.unit_root_table({"y": y}, tests, "c", 0, lags=2, order=False)
    assert table.records["lags"].tolist() == [2, 3]


class Undecorated(Bubble):
    lags: int = 0


def faulty(compute):
    return type("Mine", (mlroot.UnitRootTest,), {"compute": compute, "__module__": __name__})


@pytest.mark.parametrize(
    ("test", "cause"),
    [
        (faulty(lambda self, y, terms: 1 / 0), r"Mine.compute failed: Zero.*\(test_own.py:\d+\)$"),
        (faulty(lambda self, y, terms: y[0]), "must return mlroot.Statistics, not ndarray"),
        (faulty(lambda self, y, terms: mlroot.Statistics(y)), r"shape \(1,\), not shape \(60, 1\)"),
        (faulty(lambda self, y, terms: mlroot.Statistics(y[0], path=y.T)), "on its last axis"),
        (type("Empty", (mlroot.UnitRootTest,), {}), "write `compute`"),
        (faulty(lambda self, y, terms: mlroot.Statistics(y[-1] - y.mean())), "may lack axis=0"),
        ({"name": Undecorated, "lags": 2}, "needs @dataclass"),
        ("Ratio", "name your own as module:Name"),
        (lambda y, trend: y[99], "failed: IndexError"),
        (lambda y, trend: "low", "must return a number, not str"),
        (lambda y, trend: y, "must return one number"),
        (ratio, "must return a p-value.*returns: statistic"),
        ({"name": ratio, "method": "wild"}, "returns: statistic"),
        ({"name": ratio, "steps": 2}, "takes no steps"),
        ({"name": "KPSS", "method": "wild"}, "a bootstrap imposes a unit root"),
        ({"name": "robust", "method": "simulated"}, "chooses its own method"),
        (dict, "neither a function nor a subclass"),
        ("nowhere:test", "cannot load"),
    ],
)
def test_a_fault_is_named_in_one_line(test, cause):
    with pytest.raises(mlroot.InputError, match=cause) as fault:
        mlroot.unit_root_test(WALK, test)
    assert "\n" not in str(fault.value)


def test_an_option_that_is_given_twice_is_refused(tmp_path, capsys):
    pd.DataFrame({"y": WALK}).to_csv(tmp_path / "y.csv", index=False)
    assert main(["test", str(tmp_path / "y.csv"), "--test", "ADF:lags=2", "--lags", "5"]) == 2
    assert "lags is given twice, as 2 and as 5" in capsys.readouterr().err


def test_a_rule_and_its_limit_may_come_by_different_routes():
    table = mlroot.screen(WALK, test={"name": "ADF", "max_lags": 0}, lags="aic", replications=19)
    assert table["lags"].item() == 0


@pytest.mark.parametrize("name", ["ADF", "DF-GLS", "MZt"])
def test_the_wild_bootstrap_holds_the_size_when_the_variance_falls(name):
    count = 1500
    rng = np.random.default_rng(0)
    deviations = np.where(np.arange(100) < 20, 1, 0.2)
    walks = (deviations[:, None] * rng.standard_normal((100, count))).cumsum(axis=0)
    wild = find_test(name, method="wild", replications=19).pvalues(walks, Terms(100), rng)
    size = np.mean(wild.estimates["pvalue"] <= 0.05)
    assert size == pytest.approx(0.05, abs=3.5 * binomial_error(0.05, count))
    assert np.mean(mlroot.screen(walks, test=name)["pvalue"] <= 0.05) > 0.1


def test_each_resample_chooses_its_own_lags():
    seen = []

    class Watching(type(find_test("ADF"))):
        def compute(self, y, terms):
            statistics = super().compute(y, terms)
            seen.extend(statistics.lags)
            return statistics

    mlroot.unit_root_test(WALK, Watching, lags="aic", method="sieve", replications=199)
    assert len(set(seen)) > 3


@pytest.mark.parametrize("name", ["ADF", "DF-GLS", "MZt", "PT", "WS", "PP"])
def test_every_test_warns_of_a_walk_under_noise(name):
    y = autoregression(1, 300, seed=1) + 5 * autoregression(0, 300, seed=2)
    result = mlroot.unit_root_test(y, name, replications=199)
    assert result.rejects()
    assert any("autocorrelated" in warning for warning in result.warnings)
    assert not mlroot.unit_root_test(NOISE, name, replications=199).warnings


def test_the_heading_says_whether_there_are_lags():
    assert mlroot.unit_root_test(WALK, "ADF").summary().startswith("Dickey-Fuller test without")
    assert mlroot.unit_root_test(WALK, "ADF", lags=1).summary().startswith("Augmented")
