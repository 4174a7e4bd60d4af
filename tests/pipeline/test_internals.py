"""A run goes on, and says what it loses, if a private part of Snakemake has gone."""

import logging
import subprocess
import sys
from types import SimpleNamespace

import pytest
from conftest import ROOT

from mlroot.pipeline import internals
from mlroot.pipeline.console import Console

WARNING = "Warning: with this version of Snakemake"
# The Snakefile's own `workflow` is what mlroot sees, so this hides every private part from it.
SNAKEFILE = """
from mlroot.pipeline import console, internals

def blinded(function):
    return lambda workflow, *words: function(object(), *words)

console.Console.of = blinded(console.Console.of)
for name in "is_main_process given_configs wildcards_to_run is_forced require_records".split():
    setattr(internals, name, blinded(getattr(internals, name)))

include: "{snakefile}"
"""


@pytest.fixture(autouse=True)
def no_warning_given_yet():
    internals._warn.cache_clear()


def test_a_study_is_built_without_any_private_part(tmp_path):
    (tmp_path / "Snakefile").write_text(SNAKEFILE.format(snakefile=ROOT / "Snakefile"))
    (tmp_path / "config.yaml").write_text(
        "experiments: [{name: a, lengths: 20, rho: 1, tests: MLEp, replications: 100}]"
    )
    target = "results/experiments/a/power.csv"
    command = [sys.executable, "-m", "snakemake", target, "--cores", "1"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert (tmp_path / target).exists()
    assert run.stderr.count(WARNING) == 5
    assert "may pass as current: add --forceall" in run.stderr


def test_a_forced_run_says_that_it_keeps_its_cells(capsys):
    assert not internals.is_forced(object(), "power_cells")
    assert "reuses parts/cells" in capsys.readouterr().err


def test_an_output_that_cannot_be_named_has_no_record(capsys):
    inputs = []
    rule = SimpleNamespace(
        output=["plain text"], shellcmd="$MLROOT_SCRIPTS", set_input=inputs.append
    )
    internals.require_records(SimpleNamespace(rules=[rule, rule]))
    assert [record({}) for record in inputs] == [[], []]
    assert capsys.readouterr().err.count(WARNING) == 1


def test_the_console_says_so_if_it_cannot_find_the_terminal(capsys):
    flags = ["dryrun", "verbose", "printshellcmds", "quiet", "log_handler_settings"]
    asked = SimpleNamespace(**dict.fromkeys(flags))
    Console.of(SimpleNamespace(output_settings=asked, is_main_process=True))
    assert "take the place of the progress bar" in capsys.readouterr().err


def test_the_console_steps_aside_at_an_event_that_it_cannot_read(capsys):
    console = Console(object())
    records = [
        logging.makeLogRecord({"event": event, "levelno": logging.INFO})
        for event in ("workflow_started", "run_info", "job_started")
    ]
    assert [console.filter(record) for record in records] == [False, True, True]
    assert WARNING in capsys.readouterr().err
