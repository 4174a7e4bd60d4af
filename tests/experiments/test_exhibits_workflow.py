"""An experiment's labels stay text in every file that the workflow writes and reads back."""

import csv
import subprocess
import sys

import yaml

FORMULAS = ['=HYPERLINK("x")', "@walk ρ ≥ 物価", "-1+1"]


def test_no_result_file_holds_a_formula_and_no_job_warns_of_a_glyph(tmp_path):
    test, null, alternative = FORMULAS
    experiment = {
        "name": "labels",
        "lengths": 20,
        "replications": 100,
        "tests": [{"name": "DF", "label": test}],
        "cases": [{"label": null, "rho": 1}, {"label": alternative, "rho": 0.5}],
    }
    config = tmp_path / "labels.yaml"
    config.write_text(yaml.safe_dump({"experiments": [experiment], "split": {"power": 1}}))
    words = ["paper", tmp_path / "run", "experiments", "--configfile", config]
    done = subprocess.run([sys.executable, "-m", "mlroot", *words], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    logs = [log.read_text("utf-8") for log in tmp_path.rglob("*.log")]
    assert "Glyph" not in "".join([done.stderr, *logs])

    def rows(name):
        text = (tmp_path / "run/results/experiments/labels" / name).read_text("utf-8")
        return list(csv.DictReader(text.splitlines()))

    cells = [(row["test"], row["case"]) for row in rows("power.csv")]
    assert cells == [(f"'{test}", f"'{null}"), (f"'{test}", f"'{alternative}")]
    (means,) = rows("scorecard.csv")  # which was made from power.csv, read back
    assert (means["test"], means["power_pct"]) == (f"'{test}", rows("power.csv")[1]["power_pct"])
    size = tmp_path / "run/results/experiments/labels/tables/size.tex"
    assert r"\label{tab:labels-size}" in size.read_text("utf-8")
