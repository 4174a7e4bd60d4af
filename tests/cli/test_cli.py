"""`mlroot test`, from its words to its output and exit status."""

import csv
import io
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import mlroot
from mlroot.cli import main, testing

INPUTS = Path(__file__).parents[1] / "data" / "inputs"
EXPECTED = list(csv.DictReader((INPUTS / "expected.csv").read_text("utf-8").splitlines()))
PANEL = pd.read_csv(INPUTS / "long-panel.csv").pivot(index="year", columns="region", values="value")


@pytest.fixture
def run(capsys):
    def command(file, flags=""):
        status = main(["test", "-" if file == "-" else str(INPUTS / file), *shlex.split(flags)])
        return status, *capsys.readouterr()

    return command


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: f"{case['file']} {case['options']}")
def test_samples(run, case):
    status, out, err = run(case["file"], case["options"] + " --json")
    if refusal := case["refusal_names_one_of"]:
        assert status == 2
        assert re.search(refusal, err.rpartition(".csv")[2])
        assert [set(record) for record in json.loads(out)] == [{"series", "error"}]
    else:
        named = [each for each in json.loads(out) if case["series_contains"] in each["series"]]
        (record,) = (each for each in named if each["nobs"] == int(case["nobs"]))
        assert status == 0
        assert record["stat"] == pytest.approx(float(case["stat"]), abs=1e-6)


def test_one_series_gets_the_summary_with_its_period(run):
    _, out, err = run("quarterly-blank-ends.csv", "--log --diff")
    assert "diff log RATE, 2010-07-01 to 2020-01-01" in out
    assert "n = 39" in out
    assert not err


def test_several_series_get_a_table_and_keep_their_warnings(run, tmp_path):
    frame = PANEL.assign(Drifting=PANEL["North"] + PANEL.index, Flat=1.5)
    frame.to_csv(tmp_path / "wide.csv")
    status, out, err = run(tmp_path / "wide.csv")
    assert status == 0
    assert re.search(r"South +1980 to 2019 +40 .* -2\.109", out)
    assert re.search(r"\nDrifting\n  Warning: The series drifts", out)
    assert re.fullmatch(r"note: .* 4 annual series.*\nerror: Flat: .*constant.*\n", err)


def test_options_reach_the_test_and_the_seed_ignores_other_series(run):
    flags = "--trend ct --statistic normalized --lags 1 --method wild --replications 99 --seed 3"
    records = json.loads(run("long-panel.csv", f"--by region --json {flags}")[1])
    options = {"trend": "ct", "statistic": "normalized", "lags": 1, "method": "wild"}
    alone = mlroot.mle_test(PANEL["South"], **options, replications=99, rng=3)
    assert records[1]["critical_values"] == pytest.approx(alone.critical_values)
    assert records[1]["pvalue"] == alone.pvalue


def test_comparison_and_interval_in_every_form(run):
    flags = "--by region --compare --interval 0.9"
    result = mlroot.mle_test(PANEL["South"])
    adf = mlroot.compare(result).table["stat"][1]
    assert run("long-panel.csv", flags)[1].count("90% interval") == 4

    out = run("long-panel.csv", f"{flags} --json")[1]
    record = json.loads(out, parse_constant=pytest.fail)[1]
    assert [row["test"] for row in record["comparison"]] == ["MLE", "ADF", "DF-GLS", "KPSS"]
    assert record["interval"]["half_life_upper"] is None

    row = pd.read_csv(io.StringIO(run("long-panel.csv", f"{flags} --csv")[1])).iloc[1]
    assert row["adf_stat"] == pytest.approx(adf)
    assert row["interval_lower"] == pytest.approx(result.conf_int(0.9)[0])
    assert pd.isna(row["interval_half_life_upper"])


def test_standard_input_and_names_that_look_like_formulas(run, monkeypatch):
    data = PANEL.set_axis(["=1+1", "@x"], axis=1).to_csv().encode()
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    rows = list(csv.DictReader(run("-", "--csv")[1].splitlines()))
    assert [row["series"] for row in rows] == ["'=1+1", "'@x"]
    assert float(rows[1]["stat"]) == pytest.approx(-2.109125)


def test_a_plot_for_each_series(run, tmp_path):
    for name in ("p.svg", "p.pdf"):
        assert run("long-panel.csv", f"--by region --plot '{tmp_path / name}'")[0] == 0
    names = sorted(path.name for path in tmp_path.iterdir())
    assert names == ["p-1-North-value.svg", "p-2-South-value.svg", "p.pdf"]
    assert b"/Count 2" in (tmp_path / "p.pdf").read_bytes()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("", "No such file"),
        ("--lags 2 --method surface", "only without lags"),
        ("--break auto --interval", "unknown date"),
        ("--lags many", "'many'"),
        ("--lags 1.5", "1.5"),
        ("--seasons many", "whole number or auto"),
        ("--level 5", "--level must be"),
        ("--test KPS", "did you mean 'KPSS'"),
        ("--test KPSS --robust", "give one of them"),
        ("--test KPSS --method wild", "a bootstrap imposes a unit root"),
        ("--test KPSS --trend n", "trend"),
        ("--test KPSS --interval", "gives no interval"),
        ("--seasonal-roots --robust", "alone or with --order"),
        ("--seasonal-roots --compare", "leave out --order and --seasonal-roots"),
        ("--seasonal-roots --break auto", "no breaks"),
        ("--seasonal-roots --frequency 0.5", "unrecognized"),
        ("--compare HEGY", "not HEGY"),
        ("--max-order 1", "takes no max_order"),
        ("--compare ADF KPS", "did you mean 'KPSS'"),
        ("--compare ADF:4", "as in ADF:lags=4"),
        ("--interval 95", "--interval must be"),
        ("--seed -1", "--seed must be"),
        ("--plot figure.doc", ".pdf"),
        ("--plot absent/figure.pdf", "no folder"),
        ("--json --csv", "not allowed"),
        ("--latex --markdown", "not allowed"),
        ("--robust --lags 2", "chooses its own lags"),
        ("--order --compare", "leave out --order"),
        ("--break-in slope", "needs --break"),
        ("--break auto --break 1990", "not both"),
        ("--seasons 4 --method surface", "only without seasons"),
        ("--where South", "NAME=VALUE"),
    ],
)
def test_bad_flags_are_refused_before_the_file_is_read(run, flags, message):
    status, out, err = run("absent.csv", flags)
    assert (status, out) == (2, "")
    assert message in err


def test_help_and_version(capsys):
    assert main(["--help"]) == main(["--version"]) == 0
    out = capsys.readouterr().out
    assert all(text in out for text in ("examples:", "paper", f"mlroot {mlroot.__version__}"))


def test_an_interrupt_ends_quietly(run, monkeypatch):
    def interrupt(arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(testing, "run", interrupt)
    assert run("short.csv") == (130, "", "")


def test_a_plain_run_imports_little_and_survives_a_closed_pipe():
    words = [sys.executable, "-X", "importtime", "-m", "mlroot", "test", "-"]
    pipe = subprocess.PIPE
    with subprocess.Popen(words, stdin=pipe, stdout=pipe, stderr=pipe) as process:
        process.stdout.close()
        _, err = process.communicate((INPUTS / "one-column.txt").read_bytes())
    assert process.returncode == 141
    assert b"Traceback" not in err
    heavy = "scipy|matplotlib|numba|arch|pydantic|tqdm|charset_normalizer|python_calamine"
    assert not re.findall(rf"\| +({heavy})$", err.decode(), re.MULTILINE)


def test_numbers_that_are_not_finite_are_null_or_empty(run):
    flags = "--method wild --replications 50 --seed 1"
    (record,) = json.loads(run("quarterly-blank-ends.csv", f"{flags} --json")[1])
    (row,) = csv.DictReader(run("quarterly-blank-ends.csv", f"{flags} --csv")[1].splitlines())
    assert (record["critical_values"]["1%"], row["critical_1"]) == (None, "")


def test_the_list_tests_nothing_and_shows_gaps(run):
    status, out, _ = run("interior-gap.csv", "--list --json")
    listed = json.loads(out)
    assert (status, [part["role"] for part in listed["parts"]][-2:]) == (0, ["time", "series"])
    shown = [listed["series"][0][key] for key in ("start", "frequency", "nobs", "missing")]
    assert shown == ["1980", "annual", 39, 1]
    assert re.search(
        r"variable +left out.*--by\sregion", run("panel-two-keys.csv", "--list")[1], re.S
    )


def test_many_like_errors_are_one_line(run, tmp_path):
    columns = {f"s{i}": PANEL["North"].drop(1990 + i) for i in range(9)}
    pd.DataFrame(columns).to_csv(tmp_path / "holes.csv")
    assert re.fullmatch(r"error: 9 series .*no value.*\n", run(tmp_path / "holes.csv")[2])
    assert re.fullmatch(r"note: 9 series .*\n", run(tmp_path / "holes.csv", "--gaps drop")[2])


def test_files_are_utf8_whatever_the_code_page(tmp_path, monkeypatch):
    PANEL.set_axis(["物価", "Łódź"], axis=1).to_csv(tmp_path / "names.csv")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert main(["test", str(tmp_path / "names.csv"), "--csv"]) == 0
    assert "\n物価,40," in sys.stdout.buffer.getvalue().decode()
