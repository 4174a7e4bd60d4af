"""Applications that name their tests, and their checks against print."""

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import ADF
from conftest import ROOT

import mlroot
from mlroot.pipeline.application_checks import judge_results
from mlroot.pipeline.application_table import results_of
from mlroot.pipeline.config_applications import Application

FILE = ROOT / "data/nelson_plosser.csv"
ENTRY = {
    "name": "history",
    "file": str(FILE),
    "log": True,
    "trend": "ct",
    "tests": [
        "ADF",
        {"name": "ADF", "label": "short", "lags": 0, "trend": "c"},
        {"name": "ADF", "label": "broken", "breaks": 1930},
    ],
    "series": {"gnp.r": {"lags": 8}, "bnd": {"lags": 2, "log": False, "label": "Bonds"}},
}


@pytest.fixture(scope="module")
def results():
    return results_of(Application.checked(ENTRY), seed=0, resamples=99)


def test_a_test_s_keys_come_before_those_of_its_series(results):
    data = pd.read_csv(FILE)
    stats = results.set_index(["series", "test"])["stat"]
    for name, y, lags in (("gnp.r", np.log(data["gnp.r"]), 8), ("Bonds", data["bnd"], 2)):
        assert stats[name, "ADF"] == pytest.approx(ADF(y.dropna(), lags, "ct").stat)
        assert stats[name, "short"] == pytest.approx(ADF(y.dropna(), 0, "c").stat)


@pytest.mark.parametrize(
    ("column", "text", "verdict"),
    [
        ("stat", "0.686", "reproduced"),
        ("stat", "0.69", "reproduced"),
        ("stat", "0.690", "failed"),
        ("lags", "3", "failed"),
        ("breaks", "1930", "reproduced"),
        ("breaks", "1929", "failed"),
        ("last_before_break", "1929", "reproduced"),
    ],
)
def test_a_result_must_agree_to_the_printed_digit(results, tmp_path, column, text, verdict):
    test = "broken" if "break" in column else "ADF"
    (tmp_path / "print.csv").write_text(f"series,test,{column}\nBonds,{test},{text}\n")
    published = Application.checked(ENTRY | {"published": str(tmp_path / "print.csv")}).published
    assert judge_results(results, published)["verdict"].tolist() == [verdict]


@pytest.mark.parametrize(("other", "verdict"), [("ADF", "differs"), ("broken", "failed")])
def test_a_difference_is_excused_only_by_its_evidence(results, tmp_path, other, verdict):
    (tmp_path / "print.csv").write_text("series,test,stat\nBonds,short,0.686\n")
    difference = {"where": {"test": "short"}, "instead": {"test": other}, "reason": "lags"}
    keys = {"file": str(tmp_path / "print.csv"), "differences": difference}
    published = Application.checked(ENTRY | {"published": keys}).published
    assert judge_results(results, published)["verdict"].tolist() == [verdict]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"tests": []}, "series needs tests"),
        ({"tests": "ADFF"}, "did you mean 'ADF'"),
        ({"tests": {"name": "ADF", "kernel": "parzen"}}, "takes no kernel"),
        ({"tests": ["ADF", "ADF"]}, "two are called 'ADF'"),
        ({"series": {"bnd": {"lag": 2}}}, "series bnd: .*did you mean 'lags'"),
        ({"published": str(FILE)}, "add the column 'series'"),
    ],
)
def test_a_fault_is_named_before_any_test_runs(keys, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        Application.checked(ENTRY | keys)
