"""A config past the limits is refused in one line, by whichever way it comes."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from conftest import ROOT

from mlroot import InputError
from mlroot.cli import main
from mlroot.pipeline.config_files import check_config_file
from mlroot.pipeline.startup import before_snakemake, default_configs


def nested(depth):
    return "[" * depth + "]" * depth


def aliased(levels, copies, first="x"):
    """A mapping on one line, in which each level lists the one before so many times."""
    entries = [f"k0: &a0 [{first}]"]
    for level in range(1, levels):
        entries.append(f"k{level}: &a{level} [{', '.join([f'*a{level - 1}'] * copies)}]")
    return "{" + ", ".join(entries) + "}"


PAST_A_LIMIT = {
    "aliases": (aliased(levels=10, copies=10), "at most 100,000 values"),
    "aliases of a long text": (aliased(3, 40, first="x" * 1000), "at most 1,000,000 characters"),
    "depth": (nested(5000), "at most 20 levels"),
    "depth through aliases": (aliased(levels=30, copies=1), "at most 20 levels"),
    "an alias of itself": ("&a [*a]", "needs a finished value"),
}


@pytest.fixture(autouse=True)
def in_a_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", os.environ.copy())
    monkeypatch.setattr(os, "execv", lambda *_: pytest.fail("Snakemake was started"))


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_each_way_in_refuses_in_a_line(name, capsys):
    value, cause = PAST_A_LIMIT[name]
    Path("config.yaml").write_text(f"seed: {value}\n")
    messages = []
    for words in (["--configfile", "config.yaml"], ["--config", f"seed={value}"]):
        assert main(["paper", "work", *words]) == 2
        messages.append(capsys.readouterr().err.rstrip())
        with pytest.raises(SystemExit) as stop:
            before_snakemake(["--cores", "2", *words])
        messages.append(stop.value.code)
    with pytest.raises(SystemExit) as stop:
        default_configs(given=[])
    for message in [*messages, stop.value.code]:
        assert cause in message
        assert "\n" not in message


def test_bare_snakemake_refuses_before_its_own_loader_recurses():
    Path("deep.yaml").write_text(f"seed: {nested(5000)}\n")
    command = [sys.executable, "-m", "snakemake", "--snakefile", ROOT / "Snakefile"]
    run = subprocess.run([*command, "--configfile", "deep.yaml"], capture_output=True, text=True)
    assert run.returncode == 1
    _, refusal = run.stderr.splitlines()  # Snakemake first names its profile
    assert refusal == "error: deep.yaml: a config may nest at most 20 levels deep"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("seed: 1\n" + "#" * 10**6, "at most 1,000,000 bytes"),
        (f"seed: {nested(20)}", "at most 20 levels"),
        ("a:\n  - rho: 1\n    name: a\n    rho: 0.9\n", "line 4: the key 'rho' is repeated"),
        ("start: 2020-13-01", "month must be in 1..12"),
        ("seed: !mine 1", "line 1: not YAML"),
        ("seed: " + "9" * 5000, "digits"),
    ],
    ids=lambda text: text[:20],
)
def test_a_fault_of_the_file_is_named(text, cause):
    Path("a.yaml").write_text(text)
    with pytest.raises(InputError, match=cause):
        check_config_file(Path("a.yaml"))


@pytest.mark.parametrize(
    "text",
    [
        f"seed: {nested(19)}",
        "table1: &base {rho: 1}\nexperiments: [{<<: *base, name: a}, {<<: *base, name: b}]",
        json.dumps({"table1": {"rho": [1]}}, indent="\t"),
        yaml.dump({"table1": {"rho": (0.9, 1)}}),
    ],
)
def test_ordinary_aliases_and_json_pass(text):
    Path("a.yaml").write_text(text)
    assert default_configs(given=[Path("a.yaml").absolute()]) == [ROOT / "config.yaml"]


def test_bare_snakemake_is_told_what_only_mlroot_paper_takes():
    Path("wide.yaml").write_text("seed: 1\n", "utf-16")
    with pytest.raises(SystemExit, match="not UTF-8"):
        before_snakemake(["--configfile", "wide.yaml"])
    with pytest.raises(SystemExit, match=r"write --config 'table1=\{level: 0\.1\}'"):
        before_snakemake(["--config", "table1.level=0.1"])
