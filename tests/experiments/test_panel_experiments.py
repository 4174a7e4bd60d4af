"""`members` makes a panel of any process, in experiments and for critical values."""

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, binomial_error

import mlroot
from mlroot.experiments.critical_values.results import quantile_table
from mlroot.experiments.critical_values.simulation import simulate_batches
from mlroot.experiments.critical_values.study import CriticalValueStudy
from mlroot.experiments.study import Study


def panels(count=4000, **keys):
    (cell,) = Study.checked({"lengths": 40, "members": 4, "tests": "IPS"} | keys).cells()
    return cell.dgp.simulate(np.random.default_rng(0), count)


def roots(y):
    return (y[1:] * y[:-1]).sum(axis=(0, 2)) / (y[:-1] ** 2).sum(axis=(0, 2))


def test_the_roots_may_differ_and_a_share_of_members_be_stationary():
    assert roots(panels(rho=0.8, rho_spread=1)) == pytest.approx([0.95, 0.85, 0.75, 0.65], abs=0.01)
    assert roots(panels(rho=0.5, stationary_share=0.5)) == pytest.approx([0.5, 0.5, 1, 1], abs=0.01)
    assert roots(panels(rho=1, rho_spread=1)) == pytest.approx([1] * 4, abs=0.01)


def test_the_factor_is_in_the_errors_of_members_with_any_root():
    """Loadings uniform on 0 to 2 have the mean 1 and the mean square 4/3."""
    y = panels(rho=0.5, stationary_share=0.5, loadings=[0, 2], innovations={"kind": "t", "df": 10})
    errors = y[1:] - np.array([0.5, 0.5, 1, 1])[:, None] * y[:-1]
    correlations = np.corrcoef(errors.transpose(1, 0, 2).reshape(4, -1))
    assert correlations[np.triu_indices(4, 1)] == pytest.approx([3 / 7] * 6, abs=0.03)


@pytest.mark.parametrize(
    "keys",
    [
        {"process": {"kind": "fractional", "d": 0.8}},
        {"process": {"kind": "estar", "gamma": -0.5, "theta": 0.1}},
        {"rho": 1, "drift": 2, "outlier_rate": 0.01},
    ],
)
def test_any_process_makes_a_panel_with_unequal_spans(keys):
    y = panels(500, loadings=3, shortest_span=0.7, **keys)
    assert np.isfinite(y).sum(axis=0).T.tolist() == [[40, 36, 32, 28]] * 500
    changes = y[20] - y[19]
    assert np.corrcoef(changes)[0, 1] > 0.7
    assert changes.mean() == pytest.approx(keys.get("drift", 0), abs=0.6)


def mean_ratio(y, trend):
    return np.mean(np.nanvar(y, axis=0) / np.nanvar(np.diff(y, axis=0), axis=0), axis=0)


def test_ours_and_a_users_statistic_have_size_and_power_in_one_experiment():
    count = 200
    own = {"name": mean_ratio, "returns": "statistic", "per": "block", "label": "own"}
    tests = ["robust", {"name": "CIPS", "null_replications": 2000}, own | {"method": "wild"}]
    keys = {"members": 6, "loadings": [0, 2], "shortest_span": 0.8, "resamples": 19}
    table = mlroot.power(30, [0.3, 1], tests=tests, replications=count, rng=0, **keys)
    rates = table.pivot(index="test", columns="rho", values="power_pct") / 100
    assert rates[1].tolist() == pytest.approx([0.05] * 3, abs=3.5 * binomial_error(0.05, count))
    assert rates[0.3].min() > 0.4
    assert not table["failed"].any()


def test_the_robust_test_of_a_panel_takes_the_experiments_trend():
    keys = {"members": 5, "drift": 1, "tests": "robust", "resamples": 19, "replications": 40}
    table = mlroot.power(40, 0.3, vary={"trend": ["c", "ct"]}, rng=0, **keys)
    without, with_trend = table["power_pct"]
    assert without < 10 and with_trend > 70


def test_critical_values_vary_with_the_members_as_pesaran_prints():
    keys = {"test": "CIPS", "lengths": 15, "levels": 0.05, "replications": 3000}
    study = CriticalValueStudy.checked(keys | {"vary": {"members": [10, 30], "trend": ["n", "ct"]}})
    ours = quantile_table(study, simulate_batches(study, 0, range(study.batch_count())))
    both = ours.merge(
        pd.read_csv(ROOT / "examples/pesaran2007/published/table2.csv"),
        on=["nobs", "level", "members", "trend"],
    )
    assert len(both) == 4
    assert ((both["quantile_x"] - both["quantile_y"]).abs() < 4 * both["se"] + 0.005).all()


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"tests": "IPS"}, "give an experiment `members`"),
        ({"loadings": 1}, "loadings is for a panel"),
        ({"members": 5, "tests": "MLEp"}, "is for one series"),
        ({"members": 5, "tests": "envelope"}, "not for a panel"),
        ({"members": 1, "tests": "IPS"}, "members"),
        ({"members": 5, "tests": "IPS", "loadings": [1, 0]}, "least and the greatest"),
        ({"members": 5, "tests": "IPS", "missing": 3}, "missing is for single series"),
        ({"members": 5, "tests": "IPS", "stationary_share": 0.01}, "leaves none"),
        ({"members": 5, "tests": "robust", "shortest_span": 0.3}, "at least 20"),
    ],
)
def test_a_design_that_is_no_panel_is_refused(keys, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.power(40, 0.9, **keys)
