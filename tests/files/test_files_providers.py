"""Made-up files in the layouts of real providers, against statistics computed from their values."""

import csv
import json
import shlex
from pathlib import Path

import pytest

from mlroot.cli import main

INPUTS = Path(__file__).parents[1] / "data" / "inputs"
PROVIDERS = INPUTS / "providers"
EXPECTED = list(csv.DictReader((PROVIDERS / "expected.csv").read_text("utf-8").splitlines()))


@pytest.fixture
def run(capsys):
    def command(file, flags=""):
        status = main(["test", str(file), *shlex.split(flags)])
        return status, capsys.readouterr().out

    return command


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_each_file_gives_its_statistic_or_names_the_cause(run, case):
    status, output = run(PROVIDERS / case["file"], f"{case['options']} --json")
    records = json.loads(output)
    if case["cause"]:
        (record,) = records
        assert status == 2
        assert case["cause"] in record["error"]
        return
    record = next(record for record in records if case["series"] in record["series"])
    assert status == 0
    assert record["nobs"] == int(case["nobs"])
    assert record["stat"] == pytest.approx(float(case["stat"]), abs=1e-6)


def test_the_list_gives_the_refusal_that_the_test_would(run):
    file = INPUTS / "interior-gap.csv"
    (refused,) = json.loads(run(file, "--json")[1])
    (listed,) = json.loads(run(file, "--list --json")[1])["series"]
    assert (listed["nobs"], listed["missing"], listed["error"]) == (39, 1, refused["error"])
    assert "joined" not in run(file, "--list")[1]
    assert "joined" in run(file, "--list --gaps drop")[1]
