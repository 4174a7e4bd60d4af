"""docs/check_the_paper.md, followed as it is written."""

import re
import shlex
import subprocess
import sys

import pandas as pd
from conftest import ROOT

PAGE = (ROOT / "docs/check_the_paper.md").read_text("utf-8")


def test_the_page_is_true(tmp_path):
    (tmp_path / "check.yaml").write_text(re.search("```yaml\n(.*?)```", PAGE, re.S)[1])
    words = shlex.split(re.search("```sh\n(.*?)```", PAGE, re.S)[1])
    command = [sys.executable, "-m", *words, "--snakefile", ROOT / "Snakefile"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "left out" in done.stdout + done.stderr

    results = tmp_path / "out/check/results/experiments"
    for file in re.findall(r"^\| `([\w/]+\.\w+)` \|", PAGE, re.M):
        assert (results / file).stat().st_size
    assert pd.read_csv(results / "printed/claims.csv")["verdict"].tolist() == ["reproduced"] * 10
    power = pd.read_csv(results / "start/power.csv").set_index(["start", "test"])["power_pct"]
    assert power[0, "MLEp"] > power[0, "DF"] + 15
    assert power[8, "DF"] > power[8, "MLEp"] + 30
