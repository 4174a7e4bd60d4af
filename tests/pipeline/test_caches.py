"""A run whose home folder cannot be written."""

import os
import subprocess
import sys

import pytest
from conftest import ROOT

from mlroot.pipeline.caches import keep_caches_writable

VARIABLES = {"XDG_CACHE_HOME", "XDG_CONFIG_HOME", "MPLCONFIGDIR"}


@pytest.fixture
def home(monkeypatch, tmp_path):
    kept = {name: value for name, value in os.environ.items() if name not in VARIABLES}
    monkeypatch.setattr(os, "environ", kept | {"HOME": str(tmp_path / "home")})
    return tmp_path / "home"


def test_a_writable_home_keeps_its_caches(home, tmp_path):
    keep_caches_writable(tmp_path / "run")
    assert not VARIABLES & os.environ.keys()


def test_only_the_cache_that_cannot_be_written_moves(home, tmp_path):
    home.mkdir()
    (home / ".config").touch()
    keep_caches_writable(tmp_path / "run")
    assert VARIABLES & os.environ.keys() == {"MPLCONFIGDIR"}


def test_bare_snakemake_draws_a_figure_without_a_warning(home, tmp_path):
    home.touch()  # a file, so that not even root can make a folder in it
    command = [sys.executable, "-m", "snakemake", "figures/figure2_velocity.png", "--cores", "1"]
    command += ["--snakefile", ROOT / "Snakefile", "--directory", tmp_path / "run"]
    run = subprocess.run(command, env=os.environ, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert (tmp_path / "run/figures/figure2_velocity.png").exists()
    log = (tmp_path / "run/logs/figure/figure2_velocity.log").read_text()
    assert "MPLCONFIGDIR" not in run.stderr + log
