"""The workflow from end to end, in a copy whose path has a space and an apostrophe.

One small run changes every key of the config but those of table1, which are changed in this
process, on that run's other results.
"""

import fcntl
import hashlib
import importlib
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import pandas as pd
import pytest
import yaml
from conftest import ROOT
from pypdf import PdfReader

import mlroot
from mlroot.experiments.keys import Summaries
from mlroot.experiments.presentation import Presentation
from mlroot.experiments.study import Study

DEFAULTS = yaml.safe_load((ROOT / "config.yaml").read_text())
SMALL = yaml.safe_load("""
seed: 77
output: out/small
surface:
  lengths: [20, 30, 50, 90, 200, 510]
  short_lengths: [12]
  batches: 11
  replications: 2100
agreement: {lengths: [40], rho: [0.9], series: 7, resamples: 99}
limit_laws: {paths: 12000, steps: 22}
table1: {replications: 150}
student_t: {df: 6, gap_replications: 321}
resamples: 119
applications: [{name: real-gnp, file: data/nelson_plosser.csv, column: gnp.r, log: true, trend: ct}]
experiments: [{name: tails, lengths: 50, rho: [0.8, 1], innovations: stable, replications: 100}]
split: {surface: 1, power: 1, critical_values: 1}
""")
AFTER_ANY_RESULT = {"claims", "paper", "verdict", "all"}


def start(project, *words, **changes):
    """Through `mlroot paper`, with the config as Windows' Notepad can save it."""
    (project / "try.yaml").write_text(yaml.safe_dump(SMALL | changes), "utf-16")
    command = [sys.executable, "-m", "mlroot", "paper", ".", *words, "--configfile", "try.yaml"]
    return subprocess.Popen(
        [*command, "--cores", "2"],
        cwd=project,
        env=os.environ | {"PYTHONPATH": str(project / "src")},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def run(project, *words, status=0, **changes):
    process = start(project, *words, **changes)
    output = process.communicate()[0]
    assert process.returncode == status, output
    return output


def would_run(project, *words, **changes):
    output = run(project, *words, "--dry-run", **changes)
    return set(re.findall(r"^(?:local)?rule (\w+):", output, re.M))


def text_of(pdf):
    """With the words that a line's end broke put together again."""
    text = " ".join(page.extract_text() for page in PdfReader(pdf).pages)
    return " ".join(re.sub(r"(?<=[a-z])\s?[-\xad]\n(?=[a-z])", "", text).split())


@contextmanager
def edited(path, old, new):
    original, times = path.read_bytes(), path.stat()
    assert old in original
    path.write_bytes(original.replace(old, new))
    try:
        yield
    finally:
        path.write_bytes(original)
        os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workflow") / "Ada's copy"
    for name in ("src", "workflow", "profiles", "data", "figures"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("Snakefile", "config.yaml"):
        shutil.copy(ROOT / name, folder)
    (folder / "printed.txt").write_text(run(folder))
    return folder


def test_a_run_builds_everything_and_says_so_briefly(project):
    out, printed = project / "out/small", (project / "printed.txt").read_text()
    drawn, committed = ({file.name for file in top.glob("figures/*")} for top in (out, ROOT))
    assert drawn == committed
    assert len(printed.splitlines()) <= 70
    assert "out/small/results/: claims.csv, paper.pdf" in printed
    assert "out/small/results/experiments/tails/:" in printed
    assert "Cells of its Table 1 (180): 180 inconclusive." in printed
    verdicts = pd.read_csv(out / "results/claims.csv").set_index("claim")
    assert verdicts.index.is_unique
    assert verdicts.loc["statement/theorem-1", "verdict"] == "inconclusive"
    assert verdicts.loc["algebra/theorem-1-pivotal", "decides"] == "statement/theorem-1"
    assert "with this version of Snakemake" not in printed
    need_a_large_run = ["size/inflated-stable", "power/pivotal-better"]
    assert set(verdicts.loc[need_a_large_run, "verdict"]) == {"inconclusive"}


def test_the_paper_describes_every_changed_setting(project):
    for key, default in DEFAULTS.items():
        # test_download.py and test_study_rules.py have the last three.
        if key not in ("table1", "download", "sources", "critical_values"):
            inner = default.items() if isinstance(default, dict) else ()
            assert SMALL[key] != default
            assert all(SMALL[key][name] != value for name, value in inner)
    results = project / "out/small/results"
    text = text_of(results / "paper.pdf")
    for words in (
        "seed 77",
        "Table R2. Response surfaces",
        "Size-adjusted power in percent",
        "11 batches of 2100 Gaussian random walks, at 6 lengths from 20 to 510",
        "On 7 simulated series",
        "12,000 paths of 22 steps",
        "321 series in each cell",
        "119 resamples",
        "is not on five degrees of freedom",
        "are not fitted to the authors",
        "Replications: 150",
        hashlib.sha256((results / "design.json").read_bytes()).hexdigest(),
    ):
        assert words in text
    assert re.search(r"real-.?gnp 62 trend", text)
    assert "omega=" not in text
    for default in ("25,000", "200,000", "9999", "250,000", "We reproduce the algebra, the sim"):
        assert default not in text


def test_the_recorded_settings_are_those_of_the_run(project):
    design = json.loads((project / "out/small/results/design.json").read_text())
    assert would_run(project, **design) == set()


@pytest.mark.parametrize(
    ("words", "rules"),
    [
        (["limit_laws.paths=30000"], {"limit_laws", "figure"} | AFTER_ANY_RESULT),
        (["student_t.df=4"], {"power_cells", "power_table", "student_gap"} | AFTER_ANY_RESULT),
        (
            ["experiments=[{name: new, lengths: 20, rho: 1}]", "table1.replications=1.5e2"],
            {"power_cells", "power_table", "power_figures", "all"},
        ),
    ],
)
def test_a_changed_setting_reruns_just_what_depends_on_it(project, words, rules):
    assert would_run(project, "--config", *words) == rules


def test_a_changed_source_file_reruns_what_imports_it(project):
    with (
        edited(project / "src/mlroot/simulation/fast_normals.py", b'"""', b'""" '),
        edited(project / "src/mlroot/report/mlroot.mplstyle", b"size: 10", b"size: 11"),
    ):
        rules = would_run(project)
    assert {"surface_batches", "application_figure"} <= rules
    assert not {"raw_data", "derivations"} & rules


def test_a_figure_that_the_workflow_did_not_draw_is_out_of_date(project):
    committed = would_run(project, "figures/power_curves.png", output=".")
    assert committed == {"power_cells", "power_table", "figure"}
    figures = project / "out/small/figures"
    drawn = (figures / "figure2_velocity.png").read_bytes()
    for _ in range(2):
        shutil.copy(ROOT / "figures/envelope.png", figures / "figure2_velocity.png")
        run(project, "out/small/figures/figure2_velocity.png")
        assert (figures / "figure2_velocity.png").read_bytes() == drawn


def test_a_bad_config_is_named_before_any_job(project):
    experiments = [{"name": "../up", "lengths": 50, "rho": 1, "tests": ["MLEpp"]}]
    output = run(project, status=1, surface={"batchs": 3}, seed="x", experiments=experiments)
    for part in ("'batches'", "seed", "experiments[0].name", "did you mean 'MLEp'"):
        assert part in output
    assert "Traceback" not in output
    assert "No rule to produce tabel1" in run(project, "tabel1", status=1)


def test_rules_are_described_and_pass_the_lint(project):
    """All rules share the pinned environment. Those of studies have helpers beside them."""
    reports = run(project, "--lint", status=1).split("Lints for ")
    with_helpers = r"snakefile .*(power|critical_values|published|applications|report)\.smk"
    kept = "".join(report for report in reports if not re.match(with_helpers, report))
    assert set(re.findall(r"\* (.+):", kept)) == {
        "Specify a conda environment or container for each rule."
    }
    listed = re.findall(r"^(\w+)( \(.+\))?$", run(project, "--list-rules"), re.M)
    assert all(words for _, words in listed)
    assert {"table1", "surfaces", "figures", "applications", "theory"} <= dict(listed).keys()


def test_report_holds_the_paper(project):
    assert "Adding paper.pdf" in run(project, "--report", "report.html")


def test_stopped_runs_with_another_split_give_the_same_bytes(project):
    out, names = project / "out/broken", ("surface_paper.csv", "table1.csv")
    targets = [f"out/broken/results/{name}" for name in names]
    changes = {"output": "out/broken", "split": {"surface": 2, "power": 2, "least_work": 1}}
    stops = (("logs/**/*.log", signal.SIGINT), ("parts/surface/?.npy", signal.SIGKILL))
    for landmark, how in stops:
        process = start(project, *targets, **changes)
        while process.poll() is None and not any(out.glob(landmark)):
            time.sleep(0.02)
        os.killpg(process.pid, how)
        printed = process.communicate()[0]
        if how == signal.SIGINT:
            assert printed.endswith("run the same command to resume.\n")
            assert "Traceback" not in printed
    run(project, *targets, **changes)
    for name in names:
        assert (out / "results" / name).read_bytes() == (
            project / "out/small/results" / name
        ).read_bytes()


def test_a_second_run_in_the_same_folder_is_refused(project):
    with (project / "out/small/logs/.lock").open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert "another run is writing" in run(project, "series", "--force", status=1)


# Changes to table1: words that the paper must then have, whether its cells are still compared
# with the published ones, and what the reason must name if they are not.
CHANGES = yaml.safe_load("""
- change:
    innovations: {kind: normal, ma: 0.5, label: normal}
    tests: {name: DF-2011, level: 0.1, label: DF-2011}
  words: [level=0.1, none of the published cells]
- change: {rho: [0.85, 0.5], local_to_unity: [-3.3], innovations: {kind: normal, label: Gauss},
           replications: 61, resamples: 39, interval: 0.9, tests: [DF-2011, MLEp-wild]}
  words: [Over the one cell, "0.89", The Gauss errors are independent and standard normal,
          "Replications: 61", "Resamples: 39", "Confidence: 90%"]
  compared: true
- change: {level: 0.1, start: zero, lengths: [45]}
  words: ["Level: 10%", "Start: zero", The curves are exact]
  named: [significance level, first value]
- change: {trend: ct, lags: 2, drift: 0.25, pattern: [1, -1], shift: 3, shift_at: 0.3, bend: 0.5,
           missing: 4, missing_at: 0.3, gaps: drop, seasons: 2, breaks: known, break_in: both,
           start: 2, start_at: 1, outlier_rate: 0.01, outlier_at: 0.2, outlier_size: 4, tests: DF}
  words: ["Trend: linear", "Lags: 2", "Drift: 0.25", "Level shift: 3", "Gaps: drop",
          "Break in: both"]
  named: [trend, lags, drift, seasonal pattern, level shift, change of slope, missing values,
          seasons, break, outliers]
- change: {cases: [{label: afar, drift: 8}, {label: near}], vary: {start: [stationary, 8]},
           across: start, along: start, lines: test, labels: {case: Setting},
           caption: Power, math: true, figure_notes: false}
  words: [afar, Setting, "Start: stationary, 8"]
  named: [cases, sweep]
- change: {process: {kind: fractional, d: 0.6}, null_at: {d: 1}, rho: [], warp_speed: true}
  words: [Size-adjusted power]
  named: [process, warp-speed]
- change: {breaks: auto, max_breaks: 2, tests: {name: DF, null_replications: 100}}
  words: [Size-adjusted power]
  named: [break]
""")


def test_every_key_of_table1_is_changed_below():
    changed = {key for case in CHANGES for key in case["change"]}
    of_a_panel = {"members", "loadings", "rho_spread", "stationary_share", "shortest_span"}
    assert changed >= Study.model_fields.keys() - Summaries.model_fields.keys() - of_a_panel


def run_script(name, *job):
    importlib.import_module(name).main(importlib.import_module("job").Job(*job))


@pytest.mark.parametrize("case", CHANGES, ids=lambda case: next(iter(case["change"])))
def test_the_paper_is_true_of_a_changed_table1(project, case, tmp_path, monkeypatch):
    change, compared = case["change"], case.get("compared", False)
    monkeypatch.syspath_prepend(ROOT / "workflow/scripts")
    for folder in ("results", "figures"):
        shutil.copytree(project / "out/small" / folder, tmp_path, dirs_exist_ok=True)
    tests = ["DF-2011", "DF", "MLEn", "MLEp"]
    keys = {"lengths": [30], "rho": [0.85, 1], "tests": tests, "replications": 50} | change
    design = json.loads((tmp_path / "design.json").read_text())
    design["table1"] = Study.checked(keys).model_dump()
    grid = keys.pop("lengths"), keys.pop("rho")
    keys = {key: value for key, value in keys.items() if key not in Presentation.model_fields}
    table = mlroot.power(*grid, innovation=keys.pop("innovations", "normal"), rng=0, **keys)
    table.to_csv(tmp_path / "table1.csv", index=False)

    tables = [*tmp_path.glob("*.csv"), ROOT / "data/published/table1.csv"]
    for name in ("gain_over_dickey_fuller", "power_curves", "table1_against_published"):
        run_script("figure", design, tables, [tmp_path / f"{name}.pdf"], name)
    run_script("pivotal_edge", design, tables, [tmp_path / "pivotal_edge.csv"], "")
    outputs = ("claims.csv", "summary.txt", "design.json", "claims.md")
    run_script("claims", design, tables, [tmp_path / name for name in outputs], "")
    inputs = [*tables, ROOT / "data/published/surfaces.csv", tmp_path / "design.json"]
    inputs += [*tmp_path.glob("*.pdf"), *(ROOT / "workflow/paper").iterdir()]
    run_script("paper", {"version": "", "libraries": {}}, inputs, [tmp_path / "paper.pdf"], "")

    text, figure = (text_of(tmp_path / f"{n}.pdf") for n in ("paper", "table1_against_published"))
    assert [words for words in case["words"] if words not in text] == []
    assert ("in italics, is that of the authors" in text) == compared
    assert ("We do not compare them" in text) == ("is left out, as" in figure) == (not compared)
    cells = pd.read_csv(tmp_path / "claims.csv").query("group == 'cell'")
    assert cells.empty == (not compared)
    assert not re.search("The main result stands|The gain over DF|Replications: 150", text)
    assert [words for words in case.get("named", []) if words not in figure] == []
    assert not re.search(r"table1\.|exact_power|nobs|omega=", text)


def test_a_failed_claim_fails_the_run_and_keeps_the_paper(project):
    """It comes last, because it leaves the results changed."""
    with edited(project / "data/published/table1.csv", b",59.6", b",19.6"):
        output = run(project, status=1)
    assert "FAILED   table1/cell/normal/MLEp-2011/n=30/rho=0.65" in output
    assert "This run contradicts" in text_of(project / "out/small/results/paper.pdf")
