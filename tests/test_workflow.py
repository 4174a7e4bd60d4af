"""The workflow from end to end, in a copy whose path has a space and an apostrophe."""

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

QUICK = yaml.safe_load((ROOT / "examples/quick.yaml").read_text())
QUICK["applications"] = yaml.safe_load((ROOT / "examples/own.yaml").read_text())["applications"]
AFTER_ANY_RESULT = {"claims", "paper", "verdict", "all"}


def start(project, *words, **changes):
    (project / "try.yaml").write_text(yaml.safe_dump(QUICK | changes))
    return subprocess.Popen(
        [sys.executable, "-m", "snakemake", "--configfile", "try.yaml", "--cores", "2", *words],
        cwd=project,
        env=os.environ | {"PYTHONPATH": str(project / "src")},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    )


def run(project, *words, status=0, **changes):
    process = start(project, *words, **changes)
    output = process.communicate()[0]
    assert process.returncode == status, output
    return output


def would_run(project, **changes):
    return set(re.findall(r"^(?:local)?rule (\w+):", run(project, "--dry-run", **changes), re.M))


def contents(folder):
    files = [*folder.glob("results/**/*"), *folder.glob("figures/*")]
    return {str(file.relative_to(folder)): file.read_bytes() for file in files if file.is_file()}


@contextmanager
def edited(path, old, new):
    original, times = path.read_text(), path.stat()
    assert old in original
    path.write_text(original.replace(old, new))
    try:
        yield
    finally:
        path.write_text(original)
        os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workflow") / "Ada's copy"
    for name in ("src", "workflow", "profiles", "data", "examples"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("Snakefile", "config.yaml"):
        shutil.copy(ROOT / name, folder)
    run(folder)
    return folder


def test_quick_run_builds_everything_and_then_nothing(project):
    out = project / "out/quick"
    assert contents(project) == {}
    assert {file.name for file in (out / "figures").iterdir()} == {
        file.name for file in (ROOT / "figures").iterdir()
    }
    claims = pd.read_csv(out / "results/claims.csv")
    assert claims["claim"].is_unique
    assert claims["claim"].str.startswith("table1/cell/").sum() == 180
    assert "table1.replications is not 25000" in (out / "results/summary.txt").read_text()
    assert "real-gnp" in set(pd.read_csv(out / "results/applications.csv")["series"])
    assert would_run(project) == set()


@pytest.mark.parametrize(
    ("changes", "rules"),
    [
        ({"limit_laws": {"paths": 30_000}}, {"limit_laws", "figure"} | AFTER_ANY_RESULT),
        ({"student_t": {"df": 4}}, {"power_cells", "power_table"} | AFTER_ANY_RESULT),
        (
            {"experiments": [*QUICK["experiments"], {"name": "new", "lengths": 20, "rho": 1}]},
            {"power_cells", "power_table", "power_figures", "all"},
        ),
        ({"table1": {"replications": "1e3"}, "sources": {"timeout": 5}}, set()),
    ],
)
def test_a_changed_setting_reruns_just_what_depends_on_it(project, changes, rules):
    assert would_run(project, **changes) == rules


def test_a_changed_source_file_reruns_what_imports_it(project):
    with edited(project / "src/mlroot/simulation/fast_normals.py", "Standard", "Unit"):
        rules = would_run(project)
    assert "surface_batches" in rules
    assert not {"power_cells", "derivations"} & rules
    with edited(project / "src/mlroot/inference/results/mlroot.mplstyle", "size: 10", "size: 11"):
        assert "figure" in would_run(project)


def test_a_bad_config_is_named_before_any_job(project):
    experiments = [{"name": "../up", "lengths": 50, "rho": 1, "tests": ["MLEP"]}]
    output = run(project, status=1, surface={"batchs": 3}, seed="x", experiments=experiments)
    for part in ("'batches'", "seed", "experiments[0].name", "did you mean 'MLEp'"):
        assert part in output
    assert "Traceback" not in output
    assert "rule " not in output


def test_lint_has_only_the_stated_exception(project):
    """No rule has a conda environment of its own: all share the pinned one."""
    lints = re.findall(r"\* (.+):", run(project, "--lint", status=1))
    assert set(lints) == {"Specify a conda environment or container for each rule."}


def test_report_holds_the_figures_and_the_paper(project):
    output = run(project, "--report", "report.html")
    assert "Adding paper.pdf" in output
    assert (project / "report.html").stat().st_size > 1e6


def test_killed_runs_on_one_core_with_another_split_give_the_same_bytes(project):
    out = project / "out/broken"
    changes = {"output": "out/broken", "split": {"surface": 3, "power": 2}}
    for landmark in ("logs/surface_batches/*.log", "parts/table1/*.csv", "figures/*.png"):
        process, deadline = (
            start(project, "--cores", "1", "--quiet", "all", **changes),
            time.time() + 600,
        )
        while not any(out.glob(landmark)) and process.poll() is None and time.time() < deadline:
            time.sleep(0.02)
        if landmark.startswith("logs"):
            assert "another run is writing" in run(project, status=1, **changes)
        os.killpg(process.pid, signal.SIGKILL)
        process.communicate()
    finished = {file: file.stat().st_mtime_ns for file in out.glob("parts/surface/*.npy")}
    assert len(finished) == 3
    run(project, **changes)
    assert finished == {file: file.stat().st_mtime_ns for file in finished}
    assert contents(out) == contents(project / "out/quick")


def test_a_changed_design_leaves_claims_out_and_a_failed_claim_fails_the_run(project):
    table1 = {
        "lengths": [25],
        "rho": [0.5],
        "innovations": ["garch"],
        "tests": ["WS"],
        "trend": "ct",
    }
    with edited(project / "data/published/surfaces.csv", "-2.531", "-2.631"):
        output = run(project, status=1, table1=table1 | {"replications": 100})
    assert "FAILED   surface/pivotal/5%/theta_inf" in output
    assert "table1.trend is not c" in output
    assert (project / "out/quick/results/paper.pdf").stat().st_size > 100_000
