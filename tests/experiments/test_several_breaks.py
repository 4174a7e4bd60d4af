"""Experiments with several shifts, the dates that tests estimate, and printed moments."""

from pathlib import Path

import pytest
import yaml

import mlroot
from mlroot.experiments.published.estimates import judge_moments
from mlroot.experiments.published.settings import Published
from mlroot.experiments.study import Study
from mlroot.pipeline.application_checks import judge_results
from mlroot.pipeline.application_table import results_of
from mlroot.pipeline.config_applications import Application

TWO_SHIFTS = {"shift": [30, -30], "shift_at": [0.3, 0.7], "rng": 0}


def test_each_date_has_its_own_shift_and_one_bend_serves_all():
    keys = {"lengths": 10, "rho": 1, "shift": [10, -20], "bend": 1, "shift_at": [0.3, 0.7]}
    (cell,) = Study.checked(keys).cells()
    assert cell.dgp.mean.values(10).tolist() == [0, 0, 0, 11, 12, 13, 14, -4, -2, 0]


def test_known_dates_take_out_every_shift():
    tests = [{"name": "DF"}, {"name": "Perron", "trend": "ct"}]
    tests = [test | {"null_replications": 2000} for test in tests]
    table = mlroot.power(
        40,
        0.6,
        tests=tests,
        breaks="known",
        shift_at=[0.3, 0.7],
        vary={"shift": [0, [9, -4]]},
        replications=300,
        rng=0,
    )
    without, shifted = table["power_pct"].to_numpy().reshape(2, 2)
    assert without[0] == shifted[0]  # Perron's pulse leaves a trace, under the alternative
    assert shifted.min() > 10


@pytest.mark.parametrize(
    "test",
    [
        {"name": "MLEp", "critical_value": -4},
        {"name": "DF", "critical_value": -4},
        {"name": "Lee-Strazicich", "critical_value": -4},
        {"name": "robust", "resamples": 19},
    ],
)
def test_the_dates_of_any_search_are_summarised(test):
    keys = {"max_breaks": 2, "estimates": "breaks", "replications": 8}
    table = mlroot.power(40, 0, tests=[test], **keys, **TWO_SHIFTS)
    assert table["estimate"].tolist() == ["breaks_1", "breaks_2"]
    assert table["true"].tolist() == table["median"].tolist() == [12, 28]


def test_zivot_andrews_takes_the_trend_that_it_has_anyway():
    test = {"name": "Zivot-Andrews", "trend": "ct", "critical_value": -4.8}
    table = mlroot.power(40, 0, tests=[test], shift=30, estimates="breaks", replications=20, rng=0)
    assert table.loc[0, ["true", "rmse"]].tolist() == [20, 0]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"shift": [1, 2]}, "shift has 2 values, and shift_at 1"),
        ({"shift": 1, "shift_at": [0.7, 0.3]}, "rising dates"),
        ({"shift": 1, "shift_at": [0.5, 1.2]}, "shift_at"),
        ({"max_breaks": 3}, "Give their dates"),
        ({"max_breaks": 2, "tests": "DF-GLS"}, "takes no breaks"),
        ({"tests": "Perron"}, "breaks: known"),
    ],
)
def test_bad_keys_name_their_cause(keys, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.power(40, 1, **keys)


def test_printed_moments_pass_from_another_seed_and_fail_when_they_are_wrong(tmp_path):
    keys = {"lengths": 30, "rho": [0.5, 1], "tests": "DF", "estimates": "rho"}
    keys["replications"] = 20_000
    ours, theirs = (mlroot.power(**keys, rng=seed) for seed in (0, 1))

    def verdicts(mean_off=0.0, variance_times=1.0):
        printed = theirs[["rho", "estimate"]].assign(
            mean=theirs["mean"] + mean_off * theirs["sd"],
            variance=variance_times * theirs["sd"] ** 2,
        )
        printed.round(5).to_csv(tmp_path / "printed.csv", index=False)
        published = Published.checked({"file": str(tmp_path / "printed.csv")})
        claims = judge_moments(Study.checked(keys), published, ours).claims
        return claims["verdict"].tolist()

    assert verdicts() == ["reproduced"] * 4
    assert verdicts(mean_off=0.1) == ["failed", "reproduced"] * 2
    assert verdicts(variance_times=1.2) == ["reproduced", "failed"] * 2


@pytest.mark.parametrize("name", ["perron-table7", "za-tables1and6"])
def test_the_nelson_plosser_tables_reproduce_to_the_printed_digit(name, monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2] / "examples/perron1989")
    entries = yaml.safe_load(Path("config.yaml").read_text())["applications"]
    application = Application.checked(next(each for each in entries if each["name"] == name))
    claims = judge_results(results_of(application, seed=0, resamples=9), application.published)
    assert claims["verdict"].tolist() == ["reproduced"] * 39
