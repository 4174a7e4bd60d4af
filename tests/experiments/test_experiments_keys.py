"""Sweeps, cases, ranges, and tests with options of their own."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import ZivotAndrews
from conftest import binomial_error
from scipy.stats import norm

import mlroot
from mlroot.experiments.analyse import analyse
from mlroot.experiments.generate import Samples
from mlroot.experiments.study import Study
from mlroot.experiments.summarise import RATES
from mlroot.simulation.streams import stream

SMALL = {"replications": 300, "rng": 5}


def assert_same_rates(first, second):
    assert len(first)
    np.testing.assert_array_equal(first[RATES], second[RATES])


def test_a_sweep_equals_one_study_for_each_value():
    vary = {"start": ["zero", 8], "level": ["1e-2", 0.1], "df": [3, 5]}
    law = {"kind": "t", "label": "fat tails"}
    table = mlroot.power(30, [0.8, 1], innovation=law, vary=vary, **SMALL)
    assert list(table) == ["nobs", "rho", "innovation", *vary, "test", *RATES]
    assert set(table["innovation"]) == {"fat tails"}
    groups = table.groupby(list(vary), sort=False)
    assert groups.ngroups == 8
    for (start, level, df), rows in groups:
        alone = {"innovation": {"kind": "t", "df": df}, "start": start, "level": level}
        assert_same_rates(rows, mlroot.power(30, [0.8, 1], **alone, **SMALL))


def test_cases_and_own_options_equal_separate_studies():
    cases = [
        {"label": "noisy", "rho": 1, "innovations": {"ma": -0.5}, "quoted": {"rival": 4.5}},
        {"label": "far", "lengths": 40, "start": 6},
    ]
    tests = ["DF", {"name": "DF", "lags": 2, "trend": "ct"}, {"name": "MLEp", "label": "ours"}]
    table = mlroot.power(30, 0.8, cases=cases, tests=tests, **SMALL).set_index(["case", "test"])
    own = mlroot.power(30, 1, innovation={"ma": -0.5}, tests="DF", lags=2, trend="ct", **SMALL)
    assert_same_rates(table.loc[[("noisy", "DF(trend=ct, lags=2)")]], own)
    far = mlroot.power(40, 0.8, start=6, tests=["DF", "MLEp"], **SMALL)
    assert_same_rates(table.loc[[("far", "DF"), ("far", "ours")]], far)
    assert list(table.loc["noisy", "rival (quoted)"][["power_pct", "replications"]]) == [4.5, 0]


@pytest.mark.filterwarnings("ignore:Under the null")
def test_a_test_with_fewer_replications_sees_the_first_of_the_same_series():
    seen = {"all": [], "few": []}

    def spy(y, trend, into):
        seen[into].append(y[-1])
        return 0.5

    tests = [{"name": spy, "parameters": {"into": "all"}}]
    tests += [{"name": spy, "parameters": {"into": "few"}, "replications": 150}]
    table = mlroot.power(1000, 1, tests=tests, **SMALL)  # in blocks of 131
    assert list(table["replications"]) == [300, 150]
    assert seen["few"][-150:] == seen["all"][-300:-150]


@pytest.mark.parametrize(
    ("given", "values"),
    [
        ({"from": 0.8, "to": 1, "step": 0.05}, [0.8, 0.85, 0.9, 0.95, 1]),
        ({"from": 1, "to": 0.7, "step": "1e-1"}, [1, 0.9, 0.8, 0.7]),
        ([0.5, {"from": -1, "to": 1}], [0.5, -1, 0, 1]),
    ],
)
def test_a_range_has_the_values_that_one_would_type(given, values):
    study = Study.checked({"lengths": 20, "rho": given, "vary": {"drift": given}})
    assert study.rho == study.vary["drift"] == values


def trial_keys(study):
    return [cell.key(analysis) for cell in study.cells() for analysis in cell.analyses]


def test_settings_survive_being_written_out():
    study = Study.checked(
        {
            "lengths": 30,
            "innovations": ["normal", "t"],
            "tests": ["DF", {"name": "DF", "lags": 0}],
            "vary": {"df": [3, 4], "lags": [1, "auto"], "rho": [0.9, 1]},
            "cases": [{"label": 1}, {"label": "b", "innovations": "garch", "start": 2}],
        }
    )
    assert len(study.cells()) == (2 + 1) * 2 * 2 * 2
    read_back = Study.checked(json.loads(json.dumps(study.model_dump())))
    assert trial_keys(read_back) == trial_keys(study)
    pd.testing.assert_frame_equal(read_back.rows(), study.rows())
    assert len(study.with_law({"kind": "t", "df": 5}).cells()) == 2 * 2 * 2


def test_the_mean_has_a_pattern_a_shift_and_a_bend():
    keys = {"pattern": [1, -1, 0], "shift": 10, "bend": 0.5, "shift_at": 0.7}
    plain, moved = (
        Study.checked({"lengths": 10, "rho": 1, **each}).cells()[0].dgp for each in ({}, keys)
    )
    y, z = (each.simulate(np.random.default_rng(0), 1)[:, 0] for each in (moved, plain))
    assert y - z == pytest.approx([1, -1, 0, 1, -1, 0, 1, 9.5, 11, 12.5])


def late_start(rng, size, presample, scale=1):
    shocks = scale * rng.standard_normal(size)
    shocks[: presample + 3] = 0
    return shocks


def test_an_own_law_is_told_where_the_sample_starts_and_can_be_swept():
    keys = {"innovations": f"{__name__}:late_start", "vary": {"scale": [1, 2]}}
    cells = Study.checked({"lengths": 10, "rho": 0.9, **keys}).cells()
    y, doubled = (cell.dgp.simulate(np.random.default_rng(0), 1)[:, 0] for cell in cells)
    assert list(y == 0) == [True] * 3 + [False] * 7
    assert doubled == pytest.approx(2 * y)


def white_noise(y, trend):
    return norm.sf(np.corrcoef(y[1:], y[:-1])[0, 1] * np.sqrt(len(y)))


def test_a_null_of_stationarity_is_declared_or_warned_of():
    with pytest.warns(UserWarning, match="null_hypothesis: stationarity"):
        mlroot.power(30, [0, 1], tests=white_noise, **SMALL)
    declared = {"name": white_noise, "null_hypothesis": "stationarity"}
    with warnings.catch_warnings(action="error"):
        table = mlroot.power(30, [0, 1], tests=declared, **SMALL)
    assert table["adjusted_pct"][0] == 5
    assert table["adjusted_pct"][1] > 90


def test_dropped_values_leave_a_shorter_series():
    seen = []
    tests = [
        {"name": lambda y, _: seen.append(y) or 0.5, "gaps": gaps} for gaps in ("keep", "drop")
    ]
    mlroot.power(30, 1, missing=10, missing_at=0.25, tests=tests, replications=1, rng=1)
    kept, dropped = seen[-2:]
    assert list(np.flatnonzero(np.isnan(kept))) == list(range(5, 15))
    assert list(pd.Series(kept).dropna()) == list(dropped)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"vary": {"strat": [1]}}, "did you mean 'start'"),
        ({"vary": {"df": [3]}}, "unknown key or parameter 'df'"),
        ({"vary": {"alfa": [1]}, "innovations": "stable"}, "did you mean 'alpha'"),
        ({"vary": {"alpha": [1, 3]}, "innovations": "stable"}, "at alpha = 3"),
        ({"vary": {"start": ["zeor"]}}, "did you mean 'zero'"),
        ({"vary": {"trend": ["c", "tc"]}}, "trend: unknown value 'tc'"),
        ({"vary": {"lags": [0, 30]}}, "at lags = 30: .* at most 23 lags"),
        ({"vary": {"critical_value": ["low"]}}, "expected a number"),
        ({"null_at": {"start": "zeor"}}, "did you mean 'zero'"),
        ({"cases": [3]}, "expected a mapping"),
        ({"vary": {"ma": []}}, "at least one value"),
        ({"vary": {"replications": [10]}}, "cannot be varied"),
        ({"vary": {"lags": [1]}, "tests": {"name": "DF", "lags": 2}}, "its own lags"),
        ({"vary": {key: {"from": 1, "to": 50} for key in ("start", "drift")}}, "2,500 cells"),
        ({"rho": {"form": 0, "to": 1}}, "did you mean 'from'"),
        ({"rho": {"from": 0, "to": 1, "step": 0.3}}, "do not lead"),
        ({"rho": {"from": 0, "to": 1, "step": 0}}, "not 0"),
        ({"rho": {"from": 0, "to": 1, "step": 1e-9}}, "at most 2,000"),
        ({"tests": {"name": "DF", "lag": 1}}, "did you mean 'lags'"),
        ({"tests": {"name": "DF", "label": "MLEp"}}, "another test"),
        ({"tests": [{"name": name, "label": "a"} for name in ("DF", "WS")]}, "called 'a'"),
        ({"tests": {"name": "DF", "null_hypothesis": "stationarity"}}, "function of your own"),
        ({"innovations": {"kind": "stable", "lable": "a"}}, "did you mean 'label'"),
        ({"cases": [{"rho": 0.5}]}, r"cases\[0\].label"),
        ({"cases": [{"label": "a", "strat": 1}]}, "did you mean 'start'"),
        ({"cases": [{"label": "a", "rho": 2}]}, "at case = a: rho must be"),
        ({"cases": [{"label": "a", "rho": [0, 1], "quoted": {"b": 5}}]}, "one cell"),
        ({"cases": [{"label": "a", "drift": 1}], "vary": {"drift": 2}}, "sets drift too"),
        ({"breaks": "know"}, "did you mean 'known'"),
        ({"breaks": "known", "shift_at": 0.01}, "a regime needs at least"),
        ({"seasons": 24}, "whole cycles"),
        ({"seasons": 4, "tests": "DF-GLS"}, "takes no seasons; list it as"),
        ({"tests": {"name": "robust", "lags": 1}}, "takes no lags"),
        ({"tests": "robust", "lengths": 15}, "at least 20 observations"),
        ({"missing": 45}, "leaves 5 observations"),
        ({"missing": 50}, "must lie inside"),
        ({"shift": 1, "tests": "envelope"}, "envelope needs"),
    ],
)
def test_a_fault_is_named(settings, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        Study.checked({"lengths": 50, "rho": 1, **settings})


@pytest.mark.parametrize(
    ("keys", "options"),
    [
        ({"seasons": 4, "trend": "ct"}, {"seasons": 4, "trend": "ct"}),
        ({"breaks": "known", "break_in": "both"}, {"breaks": 20, "break_in": "both"}),
        ({"breaks": "auto", "missing": 6}, {"breaks": "auto", "gaps": "keep"}),
        ({"breaks": "known", "missing": 6}, {"breaks": 23, "gaps": "keep"}),
        ({"breaks": "known", "missing": 6, "gaps": "drop"}, {"breaks": 17}),
    ],
)
def test_tests_are_told_what_a_user_would_tell_them(keys, options):
    study = Study.checked({"lengths": 40, "rho": 0.7, "tests": ["MLEp", "robust"], **keys})
    (cell,) = study.cells()
    whole = cell.dgp.simulate(np.random.default_rng(0), 1)
    y = whole[:, 0].copy()
    y[17 : 17 + keys.get("missing", 0)] = np.nan
    y = y[np.isfinite(y)] if keys.get("gaps") == "drop" else y
    statistics = analyse(cell.analyses, Samples(whole, 0, (1,)))
    mle, robust = (analysis.to_judge(statistics[analysis])[0] for analysis in cell.analyses)
    assert mle == pytest.approx(mlroot.mle_test(y, **options, replications=19).stat)
    untold = {key: value for key, value in options.items() if key != "trend"}
    expected = mlroot.robust_test(y, **untold, replications=199, rng=stream(1, "robust"))
    assert robust == pytest.approx(expected.pvalue)


def test_terms_that_are_allowed_for_leave_the_size_right():
    series = {"pattern": [2, 0, -2], "shift": 8, "drift": 0.5, "missing": 5, "missing_at": 0.2}
    told = {"seasons": 3, "breaks": "known", "trend": "ct"}
    tests = ["MLEp", "DF", {"name": "MLEp", "seasons": "none"}]
    *right, wrong = mlroot.power(30, 1, tests=tests, rng=1, **series, **told)["power_pct"]
    error = 100 * binomial_error(0.05, 25_000) * np.sqrt(1 + 25_000 / 200_000)  # and the cutoff's
    assert right == pytest.approx([5, 5], abs=4.5 * error)
    assert wrong > 20


def test_zivot_andrews_is_archs_on_the_same_series():
    def own(y, trend):
        return ZivotAndrews(y, lags=1, trend="ct").pvalue

    keys = {"lags": 1, "break_in": "both", "level": 0.3}
    table = mlroot.power(30, 1, tests=["Zivot-Andrews", own], replications=40, rng=1, **keys)
    assert 0 < table["power_pct"][0] == table["power_pct"][1] < 100
