"""docs/study.md, followed as it is written, and then what a change to that study reruns."""

import hashlib
import json
import re
import shlex
import shutil
import subprocess
import sys

import pandas as pd
import pytest
from conftest import ROOT
from pypdf import PdfReader

from mlroot.pipeline.config import Split, StudyConfig
from mlroot.pipeline.work import power_work
from mlroot.support import code_digest

PAGE = (ROOT / "docs/study.md").read_text("utf-8")
OWN_RULE = """

rule copy:
    input: "results/experiments/rivals/power.csv"
    output: "copy.csv"
    shell: "cp {input} {output}"
"""


def run(folder, command):
    words = [sys.executable, "-m", *shlex.split(command)]
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    new, cd, build = "".join(re.findall(r"```sh\n(.*?)```", PAGE, re.S)).splitlines()
    top = tmp_path_factory.mktemp("Ada's studies")
    run(top, new)
    folder = top / cd.removeprefix("cd ")
    shutil.copy(ROOT / "data/nelson_plosser.csv", folder)
    for name, text in re.findall(r"```\w+ (\S+)\n(.*?)```", PAGE, re.S):
        (folder / name).write_text(text)
    (folder / "weights.txt").write_text("1")
    with (folder / "config.yaml").open("a") as config, (folder / "Snakefile").open("a") as rules:
        config.write("data: weights.txt\n")
        rules.write(OWN_RULE)
    assert "report.pdf" in run(folder, f"{build} all copy")
    return folder


def test_the_page_is_true(study):
    results = study / "results"
    for file in re.findall(r"^\| `([\w/]+\.\w+)` \|", PAGE, re.M):
        assert (results / file).stat().st_size
    power = pd.read_csv(results / "experiments/rivals/power.csv").query("rho == 0.8")
    assert power.sort_values("adjusted_pct")["test"].tolist() == ["Ratio", "ADF"]
    tests = pd.read_csv(results / "applications/history/tests.csv")
    assert tests.query("series == 'Real GNP'")["pvalue"].min() > 0.05


def test_the_report_and_the_provenance(study):
    text = " ".join(page.extract_text() for page in PdfReader(study / "results/report.pdf").pages)
    for words in ("Printed numbers (2): 2 reproduced", "tables/adjusted.tex", "power_figures"):
        assert words in " ".join(text.split())
    provenance = json.loads((study / "results/provenance.json").read_text())
    assert (provenance["seed"], provenance["config"]["experiments"][0]["name"]) == (1, "rivals")
    files = provenance["code"] | provenance["data"]
    assert files.keys() == {"Snakefile", "mine.py", "nelson_plosser.csv", "weights.txt"}
    for name, checksum in files.items():
        assert checksum == hashlib.sha256((study / name).read_bytes()).hexdigest()


def test_changed_data_rerun_only_the_tests_of_one_s_own(study):
    assert "Nothing to be done" in run(study, "snakemake all copy --dry-run")
    stored = set((study / "parts/cells").iterdir())
    (study / "weights.txt").write_text("2")
    run(study, "snakemake parts/experiments/rivals/power/0.csv --cores 1")
    assert len(set((study / "parts/cells").iterdir()) - stored) == len(stored) / 2


def test_layout_is_no_part_of_a_test_that_imports_mlroot(monkeypatch):
    monkeypatch.setattr(code_digest, "_digest", lambda code: code.files)
    files = code_digest.module_digest("mlroot")
    assert "mlroot.estimation.regression" in files
    assert [name for name in files if re.search(r"report\.(tables|plots)|exhibits", name)] == []


def test_jobs_grow_with_the_work_and_a_trial_run_is_smaller():
    def jobs(**keys):
        experiment = {"name": "a", "lengths": 100, "rho": [0.9, 1], "replications": 10**7}
        config = StudyConfig.checked({"seed": 1, "experiments": experiment, **keys}).at_its_scale()
        return Split().jobs_for(power_work(config.experiments[0].cells()), at_most=4)

    assert (jobs(), jobs(max_replications=1000)) == (4, 1)
