"""What `mlroot paper` hands to Snakemake."""

import os
from pathlib import Path

import pytest
import yaml
from snakemake.cli import parse_config

from mlroot.cli import main, paper

CONFIG = "# Côte d’Ivoire\napplications: [{name: a, column: Prix à la consommation}]\n"


@pytest.fixture
def passed(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "execv", lambda _, words: words[words.index("--directory") + 2 :])
    return lambda *words: paper.run(["work", *words])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("words", [["--configfile", "a.yaml"], ["--configfile=a.yaml"]])
def test_a_config_is_read_in_any_encoding(passed, encoding, words):
    saved = CONFIG.replace("\n", "\r\n").encode(encoding)
    Path("a.yaml").write_bytes(saved)
    flag, file = passed(*words)
    assert flag == "--configfile"
    assert yaml.safe_load(Path(file).read_text("utf-8")) == yaml.safe_load(CONFIG)
    assert Path("a.yaml").read_bytes() == saved


def test_dotted_keys_become_mappings(passed):
    entries = ["table1.replications=500", "table1.vary.start=[0, 8]", "output=a.b", "seed=3"]
    words = passed("table1", "--config", *entries, "--until", "a.b=c")
    assert (words[:2], words[-2:]) == (["table1", "--config"], ["--until", "a.b=c"])
    table1 = {"replications": "500", "vary": {"start": ["0", "8"]}}
    assert parse_config(words[2:-2]) == {"table1": table1, "output": "a.b", "seed": 3}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--config", "table1.rho=0.9,1"], "'table1.rho=[0.9,1]'"),
        (["--config", "seed=1", "table1"], "A target goes before --config"),
        (["--config", "experiments[0].rho=1"], "a list is replaced whole"),
        (["--configfile", "none.yaml"], "there is no config file none.yaml"),
        (["--configfile", "tabs.yaml"], "tabs.yaml, line 2: not YAML"),
        (["--configfile", "empty.yaml"], "empty.yaml has no settings"),
    ],
)
def test_a_wrong_spelling_is_named(passed, capsys, words, cause):
    Path("tabs.yaml").write_text("table1:\n\tlevel: 0.1\n")
    Path("empty.yaml").write_text("# nothing yet\n")
    assert main(["paper", "work", *words]) == 2
    assert cause in capsys.readouterr().err
