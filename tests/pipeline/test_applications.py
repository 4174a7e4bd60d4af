"""An entry under `applications` gives what the library gives on the same series."""

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, autoregression

import mlroot
from mlroot.pipeline.applications import describe, own_series, run_tests
from mlroot.pipeline.config_applications import Application

QUARTERS = pd.period_range("2000Q1", periods=80, freq="Q")
SALES = pd.Series(autoregression(0.5, 80) + np.tile([3, 0, -3, 0], 20), QUARTERS).round(4)
SALES["2010Q1":] += 9
SALES["2004Q2"] = np.nan


@pytest.fixture
def entry(tmp_path):
    members = {"north": SALES.fillna(-9.99), "south": SALES.fillna(0) * 2}
    long = pd.concat(members, names=["region", "quarter"]).rename("sales")
    long.to_csv(tmp_path / "sales.csv")
    keys = {"where": {"region": "north"}, "missing": -9.99, "gaps": "keep"}
    return {"name": "north", "file": str(tmp_path / "sales.csv"), **keys}


@pytest.mark.parametrize(("seasons", "breaks"), [(4, "2010Q1"), ("auto", "auto")])
def test_seasons_breaks_gaps_and_the_robust_test(entry, seasons, breaks):
    given = Application.checked(entry | {"seasons": seasons, "breaks": breaks, "robust": True})
    series = own_series(Application.checked(given.model_dump()))
    tests = run_tests(series, 0, 99).set_index("test")
    expected = mlroot.mle_test(SALES, seasons=4, breaks=breaks, gaps="keep", replications=9)
    assert tests.loc["MLEp", "stat"] == pytest.approx(expected.stat)
    assert tests.loc["robust", "pvalue"] <= 0.05
    assert set(tests["nobs"]) == {79}
    assert set(tests["breaks"]) == {"2010Q1"}
    assert not {"DF", "MLEn-exact", "MLEp-2011"} & set(tests.index)
    assert [str(describe(series)[end]) for end in ("first", "last")] == ["2000Q1", "2019Q4"]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"break_in": "slope"}, "needs breaks"),
        ({"robust": True, "trend": "n"}, "trend"),
        ({"seasons": 1}, "seasons"),
        ({"gaps": "fill"}, "gaps"),
        ({"season": 4}, "did you mean 'seasons'"),
    ],
)
def test_a_fault_is_named_before_the_file_is_read(entry, keys, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        Application.checked(entry | keys)


def test_the_diagnostics_keep_their_released_columns():
    entry = {"name": "ur", "file": str(ROOT / "data/nelson_plosser.csv"), "column": "ur"}
    row = describe(own_series(Application.checked(entry)))
    assert " ".join(row) == (
        "series first last shapiro_pvalue least_ljung_box_pvalue arch_pvalue level rho lower "
        "upper half_life half_life_lower half_life_upper warnings notes"
    )
