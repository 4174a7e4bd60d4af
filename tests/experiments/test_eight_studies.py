"""A corner of each example study shows what its paper is known for."""

import math

import pytest
import yaml
from conftest import ROOT

import mlroot
from mlroot.experiments.critical_values.results import quantile_table
from mlroot.experiments.critical_values.simulation import simulate_batches
from mlroot.experiments.critical_values.study import CriticalValueStudy

Z = 4.5


@pytest.fixture(autouse=True)
def examples_can_be_imported(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)


def example(file, name, section="experiments"):
    studies = yaml.safe_load((ROOT / f"examples/{file}.yaml").read_text())[section]
    (keys,) = [keys for keys in studies if keys.pop("name") == name]
    return keys


def run(file, name, by, **changes):
    """The rows by their test and their value of one key."""
    table = mlroot.power(**example(file, name) | {"replications": 4000, "seed": 1} | changes)
    return {(row.test, getattr(row, by)): row for row in table.itertuples()}


def assert_more(first, second):
    assert first.power_pct - second.power_pct > Z * math.hypot(first.se_pct, second.se_pct)


def assert_nominal_size(row):
    assert row.power_pct == pytest.approx(5, abs=Z * row.se_pct)


def test_schwert_a_negative_moving_average_needs_long_lags():
    rows = run("classics", "schwert", "ma", lengths=100, vary={"ma": [-0.8, 0]})
    assert_more(rows["PP(bandwidth=l4)", -0.8], rows["DF(lags=l4)", -0.8])
    assert_more(rows["DF(lags=l4)", -0.8], rows["DF(lags=l12)", -0.8])
    assert_nominal_size(rows["PP(bandwidth=l4)", 0])


def test_elliott_rothenberg_and_stock_gls_reaches_the_envelope():
    rows = run("classics", "elliott-rothenberg-stock", "rho", local_to_unity=-7)
    for test in ("PT", "DF-GLS"):
        row = rows[test, 0.93]
        assert row.power_pct == pytest.approx(rows["envelope", 0.93].power_pct, abs=Z * row.se_pct)
        assert_more(row, rows["DF", 0.93])


def test_kpss_and_phillips_perron_have_opposite_nulls():
    rows = run("classics", "kwiatkowski", "signal", vary={"signal": [0, 1], "bandwidth": 4})
    assert_nominal_size(rows["KPSS", 0])
    assert_more(rows["KPSS", 1], rows["KPSS", 0])
    assert_more(rows["PP", 0], rows["PP", 1])
    assert [key for key, row in rows.items() if row.hypothesis == "null"] == [
        ("KPSS", 0),
        ("PP", 1),
    ]


def test_lags_cost_power_against_long_memory():
    rows = run("fractional", "fractional", "d", lengths=100, vary={"d": [0.6, 1]})
    assert_more(rows["DF", 0.6], rows["DF(lags=4)", 0.6])
    assert_more(rows["GPH", 0.6], rows["GPH", 1])
    assert_nominal_size(rows["GPH", 1])


def test_the_cubic_statistic_beats_dickey_fuller_against_a_slow_transition():
    rows = run("estar", "estar", "theta", vary={"theta": [0, 0.01]})
    assert_more(rows["KSS", 0.01], rows["DF", 0.01])
    assert_nominal_size(rows["KSS", 0])


def test_outliers_make_a_walk_look_stationary():
    vary = {"outlier_size": [0, 6]}
    rows = run("classics", "franses-haldrup", "outlier_size", rho=1, vary=vary, tests="DF")
    assert_nominal_size(rows["DF", 0])
    assert_more(rows["DF", 6], rows["DF", 0])


def test_mueller_and_elliott_the_start_decides_the_best_test():
    rows = run("classics", "mueller-elliott", "start", vary={"start": [0, 8]})
    assert_more(rows["DF-GLS", 0], rows["DF", 0])
    assert_more(rows["DF", 8], rows["DF-GLS", 8])
    assert_more(rows["envelope", 8], rows["DF", 8])


def test_a_new_statistics_critical_value_gives_it_the_nominal_size():
    keys = example("classics", "kss", "critical_values") | {"lengths": 50, "levels": 0.05}
    study = CriticalValueStudy.checked(keys)
    batches = simulate_batches(study, 1, range(study.batch_count()))
    (quantile,) = quantile_table(study, batches)["quantile"]
    test = keys["test"] | {"critical_value": quantile}
    (row,) = mlroot.power(50, 1, tests=test, replications=4000, rng=1).itertuples()
    assert_nominal_size(row)
