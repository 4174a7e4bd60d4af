"""The command runs any test of the registry, with its options, and knows none by name."""

import csv
import json
import re
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import ADF, KPSS
from conftest import autoregression

import mlroot
from mlroot import Statistics, UnitRootTest
from mlroot.cli import main
from mlroot.inference import results
from mlroot.unitroot.procedure import Procedure
from mlroot.unitroot.registry import TESTS, find_test

FRAME = pd.DataFrame({"noise": autoregression(0.1, 60), "walk": autoregression(1.0, 60, seed=3)})


@dataclass(frozen=True, kw_only=True)
class Ratio(UnitRootTest):
    name = "ratio"
    title = "Variance ratio test"

    step_length: int = field(default=1, metadata={"help": "periods in a difference, 100% yours"})
    start: int = 0  # the command has a flag of this name

    def compute(self, y, terms):
        y = y[self.start :]
        return Statistics(
            y.var(axis=0) / (y[self.step_length :] - y[: -self.step_length]).var(axis=0)
        )


@dataclass(frozen=True)
class TwoResults:
    name: str
    nobs: int
    results: tuple
    warnings = ("Mind the gap.",)

    def records(self):
        first, second = (result.records()[0] for result in self.results)
        return [replace(first, part="no lags"), replace(second, part="two lags", suffix="_two")]

    def findings(self, level):
        return {"rejections": sum(record.rejects(level) for record in self.records())}


@dataclass(frozen=True, kw_only=True)
class TwoHypotheses(Procedure):
    name = "two"
    title = "Two hypotheses"


@results.run.register
def run_both(two: TwoHypotheses, series, terms, rng):
    tests = [find_test("ADF", lags=lags, replications=two.replications) for lags in (0, 2)]
    return TwoResults(series.name, terms.nobs, [results.run(t, series, terms, rng) for t in tests])


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(TESTS, "ratio", Ratio())
    monkeypatch.setitem(TESTS, "two", TwoHypotheses())
    file = tmp_path / "data.csv"
    FRAME.to_csv(file, index=False)

    def command(flags):
        status = main(["test", *flags.replace("FILE", str(file)).split()])
        out, err = capsys.readouterr()
        assert status == 0, err
        return json.loads(out) if "--json" in flags else out

    return command


def adf(name, lags):
    return pytest.approx(ADF(FRAME[name], lags=lags).stat)


@pytest.mark.parametrize(
    "name", [name for name, test in TESTS.items() if not isinstance(test, mlroot.PanelTest)]
)
def test_every_registered_test_gives_the_librarys_numbers(run, name):
    options = {"replications": 99}
    if name.startswith("Perron"):
        options["breaks"] = FRAME.index[30]
    elif TESTS[name].specify().seasons is not None:
        options["seasons"] = 4
    flags = " ".join(f"--{option} {value}" for option, value in options.items())
    flags = flags.replace("--breaks", "--break")
    (walk,) = run(f"FILE --column walk --test {name} {flags} --seed 1 --json")
    table = mlroot.screen(FRAME[["walk"]], test=name, rng=1, **options)
    assert walk["pvalue"] == pytest.approx(table["pvalue"].iloc[0], rel=1e-6)


def test_a_test_of_stationarity_is_worded_as_one(run):
    _, walk = run("FILE --test kpss --trend ct --json")
    assert walk["stat"] == pytest.approx(KPSS(FRAME["walk"], trend="ct").stat)
    text = run("FILE --test KPSS")
    assert "Null hypothesis: The series is stationary" in text
    count = sum(KPSS(FRAME[name]).pvalue <= 0.05 for name in FRAME)
    assert f"Stationarity is rejected for {count} of the 2 series. If all 2 series were st" in text
    assert "rho" not in text
    assert "Stars: stationarity is rejected" in run("FILE --test KPSS --latex")


def test_a_new_tests_options_become_flags(run):
    y = FRAME["walk"].to_numpy()[5:]
    _, walk = run("FILE --test ratio:start=5 --step-length 3 --json")
    assert walk["stat"] == pytest.approx(np.var(y) / np.var(y[3:] - y[:-3]))
    assert "Variance ratio test, step length 3." in run("FILE --test ratio --step-length 3 --latex")
    assert "--step-length VALUE periods in a difference, 100% yours [ratio]" in " ".join(
        run("--help").split()
    )


def test_several_hypotheses_get_a_row_each_in_a_table_and_columns_in_csv(run):
    flags = "FILE --test two --replications 99"
    assert re.search(r"\nnoise +no lags +60 +0 .*\n +two lags +60 +2 .*\nwalk ", run(flags))
    _, walk = run(f"{flags} --json")
    assert [row["stat"] for row in walk["hypotheses"]] == [adf("walk", 0), adf("walk", 2)]
    noise, _ = csv.DictReader(run(f"{flags} --csv").splitlines())
    assert float(noise["stat_two"]) == adf("noise", 2)
    pvalues = [float(noise["pvalue"]), float(noise["pvalue_two"])]
    assert int(noise["rejections"]) == sum(pvalue <= 0.05 for pvalue in pvalues)


def test_the_comparison_takes_named_tests_with_their_options(run):
    flags = "FILE --column walk --compare ADF:lags=3,ratio ADF"
    (walk,) = run(f"{flags} --json")
    assert [row["test"] for row in walk["comparison"]] == ["MLE", "ADF", "ratio", "ADF"]
    (row,) = csv.DictReader(run(f"{flags} --csv").splitlines())
    assert (float(row["adf_stat"]), float(row["adf2_stat"])) == (adf("walk", 3), adf("walk", 0))


@pytest.mark.parametrize("flags", ["--compare", "--compare KPSS"])
def test_the_comparison_may_come_before_the_file(run, flags):
    assert run(f"{flags} FILE") == run(f"FILE {flags}")
