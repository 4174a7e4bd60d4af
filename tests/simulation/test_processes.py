"""Each process against its defining equation, and what it knows of its nulls."""

import warnings
from typing import Literal

import numpy as np
import pandas as pd
import pytest
from conftest import binomial_error
from scipy.signal import lfilter
from scipy.special import binom

import mlroot
from mlroot.experiments.study import Study
from mlroot.simulation.processes.base import Process
from mlroot.simulation.processes.registry import PROCESSES
from mlroot.simulation.streams import stream

SMALL = {"replications": 1999, "rng": 4}  # 5% of 2,000 ranks reject


def simulate(count=3, nobs=30, **keys):
    (cell,) = Study.checked({"lengths": nobs, **keys}).cells()
    return cell.dgp.simulate(stream(1), count)


@pytest.mark.parametrize("d", [-0.4, 0, 0.4, 1, 1.7])
def test_the_fractional_difference_gives_back_the_errors(d):
    z = simulate(process={"kind": "fractional", "d": d})
    j = np.arange(30)
    coefficients = binom(d, j) * (-1.0) ** j
    errors = stream(1).standard_normal((30, 3))
    assert lfilter(coefficients, 1, z, axis=0) == pytest.approx(errors)


def test_estar_follows_its_recursion_after_the_burn_in():
    z = simulate(process={"kind": "estar", "theta": 0.1, "gamma": -0.5})
    pull = -0.5 * z[:-1] * (1 - np.exp(-0.1 * z[:-1] ** 2))
    errors = stream(1).standard_normal((230, 3))
    assert np.diff(z, axis=0) - pull == pytest.approx(errors[201:])


def test_the_local_level_has_the_variance_of_noise_plus_a_walk():
    z = simulate(20_000, process={"kind": "local-level", "signal": 0.5})
    expected = 1 + 0.25 * np.arange(1, 31)
    assert z.var(axis=1) == pytest.approx(expected, rel=4.5 * np.sqrt(2 / 20_000))


@pytest.mark.parametrize("keys", [{"rho": 1}, {"process": {"kind": "fractional", "d": 0.5}}])
def test_outliers_are_added_to_the_same_series(keys):
    plain = simulate(2000, **keys)
    added = simulate(2000, outlier_rate=0.1, outlier_size=7, outlier_at=0.5, **keys) - plain
    assert added[15] == pytest.approx(7)
    random = np.delete(added, 15, axis=0).round(9)
    assert set(np.unique(random)) == {-7, 0, 7}
    for size in (-7, 7):
        error = binomial_error(0.05, random.size)
        assert np.mean(random == size) == pytest.approx(0.05, abs=4.5 * error)


@pytest.mark.parametrize(
    ("keys", "unit_root", "stationary"),
    [
        ({"rho": [0, 0.5, 1, 1.1]}, "aana", "nnaa"),
        ({"process": "fractional", "vary": {"d": [0, 0.3, 1]}}, "aan", "naa"),
        ({"process": "estar", "vary": {"theta": [0, 0.1]}}, "na", "an"),
        ({"process": "local-level", "vary": {"signal": [0, 0.1]}}, "an", "na"),
    ],
)
def test_a_process_knows_which_hypothesis_holds(keys, unit_root, stationary):
    rows = Study.checked({"lengths": 30, "tests": ["DF", "KPSS"], **keys}).rows()
    initials = rows.groupby("test")["hypothesis"].agg(lambda words: "".join(words.str[0]))
    assert dict(initials) == {"DF": unit_root, "KPSS": stationary}


@pytest.mark.parametrize(
    ("process", "parameter", "values", "test"),
    [
        ("fractional", "d", [1, 0.7], "DF"),
        ("fractional", "d", [0, 0.3], "KPSS"),
        ("estar", "theta", [0, 0.02], "DF"),
        ("local-level", "signal", [0, 0.2], "KPSS"),
    ],
)
def test_size_is_adjusted_under_the_processs_own_null(process, parameter, values, test):
    keys = {"process": process, "tests": test, **SMALL}
    table = mlroot.power(50, vary={parameter: values}, **keys)
    size, power = table.itertuples()
    assert list(table["hypothesis"]) == ["null", "alternative"]
    assert size.power_pct == pytest.approx(5, abs=450 * binomial_error(0.05, 1999))
    assert size.adjusted_pct == pytest.approx(100 * 100 / 1999)
    # The test has its nominal size, so the adjustment changes its power by chance alone.
    assert power.adjusted_pct == pytest.approx(power.power_pct, abs=4.5 * power.adjusted_se_pct)
    assert power.power_pct > 10
    alone = mlroot.power(50, vary={parameter: values[1]}, **keys)
    assert alone["adjusted_pct"][0] == power.adjusted_pct


def pulled(rng, size, pull=0.0):
    return lfilter([1], [1, pull - 1], rng.standard_normal(size), axis=0)


def test_an_own_process_is_told_its_null():
    keys = {"process": pulled, "vary": {"pull": [0, 0.2]}, "null_at": {"pull": 0}}
    with warnings.catch_warnings(action="error"):
        table = mlroot.power(50, tests="MLEn", **keys, **SMALL)
    assert list(table["hypothesis"]) == ["null", "alternative"]
    assert table["rho"].isna().all()
    exact = 100 * mlroot.exact_power(50, 0.8, start="zero")
    assert table["adjusted_pct"][1] == pytest.approx(exact, abs=4.5 * table["adjusted_se_pct"][1])


def test_without_a_null_the_adjustment_is_left_out():
    with pytest.warns(UserWarning, match="No null is known.*null_at"):
        table = mlroot.power(30, process=pulled, tests="DF", **SMALL)
    assert list(table["hypothesis"]) == ["unknown"]
    assert table[["adjusted_pct", "adjusted_se_pct"]].isna().all(axis=None)


def test_each_null_can_be_given_its_own_point():
    nulls = {"unit root": {"pull": 0}, "stationary": {"pull": 1}}
    keys = {"process": pulled, "vary": {"pull": [0, 1]}, "tests": ["DF", "KPSS"], "lengths": 30}
    rows = Study.checked({**keys, "null_at": nulls}).rows()
    assert list(rows["hypothesis"]) == ["null", "alternative", "alternative", "null"]
    rows = Study.checked({**keys, "null_at": {"pull": 0}}).rows()
    assert list(rows["hypothesis"]) == ["null", "unknown", "alternative", "unknown"]


def driven(rng, size, errors, rho):
    return lfilter([1], [1, -rho], errors, axis=0)


def test_an_own_process_can_take_the_experiments_rho_and_errors():
    keys = {"rho": 0.5, "innovations": {"kind": "t", "df": 3}}
    assert simulate(process=driven, **keys) == pytest.approx(simulate(start="zero", **keys))


def test_cases_can_mix_processes():
    cases = [{"label": "AR"}, {"label": "long memory", "process": {"kind": "fractional", "d": 0.6}}]
    table = mlroot.power(30, 0.8, start="zero", cases=cases, tests="DF", **SMALL)
    assert list(table["rho"].fillna(-1)) == [0.8, -1]
    alone = mlroot.power(30, process=cases[1]["process"], tests="DF", **SMALL)
    pd.testing.assert_series_equal(table.iloc[1].drop("case"), alone.iloc[0], check_names=False)


def test_a_shared_name_is_qualified():
    keys = {"lengths": 30, "process": {"kind": "estar", "theta": 1}, "innovations": "garch"}
    with pytest.raises(mlroot.InputError, match=r"write process\.gamma or innovations\.gamma"):
        Study.checked({**keys, "vary": {"gamma": [0]}})
    vary = {"process.gamma": [-0.5], "innovations.gamma": [0.1]}
    (cell,) = Study.checked({**keys, "vary": vary}).cells()
    assert (cell.dgp.process.gamma, cell.dgp.law.gamma) == (-0.5, 0.1)


def test_a_new_process_takes_one_class_and_one_line(monkeypatch):
    class Twice(Process):
        kind: Literal["twice"] = "twice"
        sums: int = 2

        def simulate(self, rng, law, size):
            z = law.draw(rng, size, size[0])
            for _ in range(self.sums):
                z = z.cumsum(axis=0)
            return z

        def satisfies(self, null):
            return self.sums == 1

        def under(self, null):
            return self.with_parameters({"sums": 1})

    monkeypatch.setitem(PROCESSES, "twice", Twice)
    table = mlroot.power(30, process="twice", vary={"sums": [0, 1]}, tests="DF", **SMALL)
    assert list(table["hypothesis"]) == ["alternative", "null"]
    assert table["adjusted_pct"][0] > 95


def transposed(rng, size):
    return rng.standard_normal(size).T


def unseeded(rng, size):
    return np.random.default_rng().standard_normal(size)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"process": "fractionl"}, "did you mean 'fractional'"),
        ({"process": "fractional"}, r"process\.d"),
        ({"process": ["ar1", "estar"]}, "not a list"),
        ({"process": {"kind": "estar", "teta": 1}}, "did you mean 'theta'"),
        ({"process": {"kind": "ar1", "rho": 1}}, "give it beside `process`"),
        ({"process": "fractional", "vary": {"d": [1, 3]}}, "at d = 3"),
        ({"process": {"kind": "estar", "theta": 1}, "rho": 1}, "estar takes no rho"),
        ({"process": {"kind": "estar", "theta": 1}, "vary": {"start": [1]}}, "takes no start"),
        ({"process": {"kind": "estar", "theta": 1}, "tests": "envelope"}, r"needs an AR\(1\)"),
        ({"process": {"kind": "estar", "theta": 1}, "interval": 0.9}, r"of an AR\(1\)"),
        ({"process": "nowhere:f"}, "cannot load"),
        ({"process": pulled, "innovations": "garch"}, "takes no innovations"),
        ({"process": pulled, "null_at": {"pul": 0}}, "did you mean 'pull'"),
        ({"process": pulled, "null_at": {"unitroot": {"pull": 0}}}, "did you mean 'unit root'"),
        ({"process": {"kind": pulled, "parameters": {"push": 1}}}, "unexpected keyword"),
        ({"process": driven}, "give rho"),
        ({"process": transposed}, r"must return shape \(50, 2\)"),
        ({"process": unseeded}, "from `rng` alone"),
        ({"rho": 1, "vary": {"process": ["ar1"]}}, "under `cases`"),
        ({"rho": 0.5, "innovations": {"kind": "garch", "h0": 0}}, "no past"),
    ],
)
def test_a_fault_in_a_process_is_named(keys, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        Study.checked({"lengths": 50, **keys})
