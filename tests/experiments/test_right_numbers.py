"""Designs in which a wrong rate, error or workload would look as good as the right one."""

import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import yaml
from conftest import ROOT, binomial_error
from scipy.stats import binom

import mlroot
from mlroot.estimation.lags import choose_lags
from mlroot.experiments import study as study_module
from mlroot.experiments.critical_values import exhibits
from mlroot.experiments.critical_values.results import quantile_table, surface_table
from mlroot.experiments.critical_values.simulation import simulate_batches
from mlroot.experiments.critical_values.study import CriticalValueStudy
from mlroot.experiments.exhibits import tables
from mlroot.experiments.store import Store
from mlroot.experiments.study import Study
from mlroot.experiments.surfaces import evaluate, regressors
from mlroot.pipeline.config_files import keep_labels_as_written
from mlroot.sample.terms import Terms

STATISTIC = {"returns": "statistic", "per": "block"}


def walk_or_noise(rng, size, weights):
    return rng.standard_normal(size).cumsum(axis=0) * weights[1000] + rng.standard_normal(size)


def fixed_pvalue(y, trend, weights):
    return weights[1000]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("container", [np.array, pd.Series])
def test_long_arrays_that_print_alike_are_told_apart(container):
    one = container(np.ones(2001))
    other = container(np.where(np.arange(2001) == 1000, 0.0, 1.0))
    small = {"nobs": 50, "replications": 200, "rng": 1}
    processes = [{"kind": walk_or_noise, "parameters": {"weights": w}} for w in (one, other)]
    alone = [mlroot.power(tests="DF", process=each, **small)["power_pct"][0] for each in processes]
    assert alone[0] < 60 < alone[1]

    cases = [{"label": n, "process": process} for n, process in enumerate(processes)]
    assert list(mlroot.power(tests="DF", cases=cases, **small)["power_pct"]) == alone
    swept = mlroot.power(tests="DF", process=walk_or_noise, vary={"weights": [one, other]}, **small)
    assert list(swept["power_pct"]) == alone
    assert swept["weights"].nunique() == 2
    tests = [{"name": fixed_pvalue, "parameters": {"weights": w}} for w in (one, other)]
    assert list(mlroot.power(rho=1, tests=tests, **small)["power_pct"]) == [0, 100]


@pytest.mark.parametrize("rule", ["bic", "aic", "maic", "t-stat"])
def test_a_steep_trend_leaves_the_lags_of_a_block_as_they_are(rule):
    y = np.random.default_rng(0).standard_normal((100, 200)).cumsum(axis=0)
    steep = y + 1e7 * np.arange(100)[:, None]
    terms = Terms(100, "ct")
    one_by_one = [choose_lags(y[:, [series]], terms, rule)[0] for series in range(200)]
    assert list(choose_lags(steep, terms, rule)) == one_by_one


def rises(y, trend):
    """Binomial for a walk."""
    return (np.diff(y, axis=0) > 0).sum(axis=0)


@pytest.mark.parametrize("tail", ["left", "right"])
def test_ties_do_not_lift_the_size_above_the_level(tail):
    table = mlroot.power(25, 1, tests={"name": rises, "tail": tail, **STATISTIC}, rng=1)
    size, next_size = binom(24, 0.5).cdf([7, 8])
    assert size < 0.05 < next_size
    assert table["power_pct"][0] == pytest.approx(100 * size, abs=4.5 * table["se_pct"][0])
    assert table["adjusted_pct"][0] == pytest.approx(5)


def test_a_pvalue_of_zero_or_one_is_not_adjusted_by_lottery():
    def decision(y, trend):
        return 1.0 * (y.var(axis=0) > 3)

    with pytest.warns(UserWarning, match="size adjustment is left out"):
        table = mlroot.power(50, [0.9, 1], tests={"name": decision, "per": "block"}, rng=1)
    assert table["power_pct"][1] > 10
    assert table["adjusted_pct"].isna().all()


def test_auto_lags_are_simulated_as_bic_is():
    tests = [{"name": "DF", "lags": rule} for rule in ("auto", "bic")]
    auto, bic = mlroot.power(25, 1, tests=tests, trend="ct", rng=1).itertuples()
    assert auto.power_pct == bic.power_pct == pytest.approx(5, abs=4.5 * bic.se_pct)


def last_step(y, trend):
    return y[-1] - y[-2]


def test_the_error_includes_that_of_a_simulated_critical_value():
    """The size at a quantile of M null statistics has the binomial error of M series."""
    test = {"name": last_step, "null_replications": 5000, **STATISTIC}
    table = mlroot.power(10, 1, tests=test, replications=200_000, rng=1)
    expected = 100 * np.hypot(binomial_error(0.05, 5000), binomial_error(0.05, 200_000))
    # The estimate spans 2 sqrt(M level (1 - level)) = 31 null statistics, whose spacings vary.
    assert table["se_pct"][0] == pytest.approx(expected, rel=3 / np.sqrt(31))


def test_a_tables_note_says_where_each_critical_value_came_from():
    stated = {"name": "DF", "critical_value": -2, "label": "old"}
    tests = ["DF", "MLEp", "WS", "MLEp-wild", stated]
    keys = {"lengths": 20, "rho": 1, "tests": tests, "replications": 20, "resamples": 19}
    (table,) = tables.rejection_tables(Study.checked(keys), mlroot.power(**keys, rng=1))
    assert table.notes[0].endswith(
        "Critical values: for DF, MacKinnon's (2010) surfaces; for MLEp, response surface; "
        "for WS, simulated from 200,000 Gaussian series; for MLEp-wild, resampled for each "
        "series; for old, as stated."
    )


def test_the_workload_counts_burn_in_and_every_series_under_the_null():
    process = {"kind": "estar", "theta": 0.1, "burn_in": 1000}
    keys = {"lengths": 50, "process": process, "tests": ["WS", "MLEp-wild"], "replications": 100}
    cells = Study.checked(keys | {"resamples": 19}).cells()
    without_burn_in = 100 + 2 * 100 * 19 + 200_000  # walks, resamples, and for WS's critical value
    values = 100 * 1050 + without_burn_in * 50
    expected = f"1 cell; {100 + without_burn_in:,} series to simulate, with {values:,} values"
    assert Store(0).workload(cells) == expected


@pytest.mark.parametrize(
    "keys",
    [
        {"process": {"kind": "estar", "theta": 0.1, "burn_in": 100_000}},
        {"rho": 1, "tests": "MLEp-wild", "resamples": 10**6},
    ],
)
def test_so_does_its_limit(keys):
    with pytest.raises(mlroot.InputError, match="values, with burn-in"):
        Study.checked({"lengths": 10, "replications": 10**9, **keys})


def test_too_many_rows_are_refused_before_any_is_made(monkeypatch):
    monkeypatch.delattr(study_module, "cells_of")
    tests = [{"name": "DF", "critical_value": -value} for value in range(300)]
    with pytest.raises(mlroot.InputError, match="2,000 cells by 300 tests"):
        Study.checked({"lengths": range(10, 2010), "rho": 1, "tests": tests})


@pytest.mark.parametrize("log_is_full", [False, True])
def test_a_full_disk_gets_a_line(tmp_path, log_is_full):
    if not os.access("/dev/full", os.W_OK):
        pytest.skip("there is no /dev/full")
    script = "from pathlib import Path\ndef main(job): Path('/dev/full').write_text('x')"
    (tmp_path / "filler.py").write_text(script)
    words = [sys.executable, ROOT / "workflow/scripts/job.py", "filler", "", "{}", "--output", "x"]
    log = tmp_path / "log"
    if log_is_full:
        log.symlink_to("/dev/full")
    with log.open("w") as stdout:
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        done = subprocess.run(
            words, cwd=tmp_path, env=environment, stdout=stdout, stderr=subprocess.PIPE, text=True
        )
    (line,) = done.stderr.splitlines()
    assert (done.returncode, line.startswith("Error: there is no room for x")) == (1, True)


def test_a_label_that_looks_like_a_number_stays_as_written(tmp_path):
    file = tmp_path / "study.yaml"
    file.write_text(
        "experiments:\n"
        "- {tests: [{name: DF, label: 007, lags: 02}], cases: {label: 1.10}, labels: {rho: 010}}\n"
        "table1: {innovations: {label: 007}}"
    )
    config = yaml.safe_load(file.read_text())
    config["table1"]["innovations"]["label"] = 9  # as by --config
    keep_labels_as_written(config, [file])
    tests = [{"name": "DF", "label": "007", "lags": 2}]
    assert config == {
        "experiments": [{"tests": tests, "cases": {"label": "1.10"}, "labels": {"rho": "010"}}],
        "table1": {"innovations": {"label": 9}},
    }


def variance_ratio(y, trend):
    """Breitung's (2002), whose 5% point is near 0.01."""
    z = y - y.mean(axis=0)
    return (z.cumsum(axis=0) ** 2).sum(axis=0) / (z**2).sum(axis=0) / len(y) ** 2


def test_a_surface_as_printed_gives_the_fitted_critical_values():
    """At close lengths each coefficient is far less certain than their sum."""
    keys = {"lengths": [40, 42, 44], "levels": 0.05, "replications": 20_000}
    study = CriticalValueStudy.checked({"test": {"name": variance_ratio, **STATISTIC}, **keys})
    batches = simulate_batches(study, 0, range(study.batch_count()))
    quantiles, surfaces = quantile_table(study, batches), surface_table(study, batches)
    _, table = exhibits.tables(study, quantiles, surfaces)
    printed = [float(column.cells[0]) for column in table.columns[1::2]]
    fitted = evaluate(surfaces.iloc[0], study.lengths)
    tolerance = 1.5 * quantiles["se"].min()  # half a standard error for each coefficient
    assert regressors(study.lengths, 2) @ printed == pytest.approx(fitted, abs=tolerance), printed
